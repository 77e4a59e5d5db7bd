// What each edit does to the rows. None changes the order of a side's sentences, or drops one.

/**
 * An edit as it is stored. Carrying out the stored ones again restores the user's work.
 * @typedef {object} Edit
 * @property {keyof typeof EDITS} name
 * @property {Cursor} cursor
 * @property {string} [text] For "correct", the new text.
 * @property {number} [offset] For "cut", where in the sentence.
 * @property {(number | Row)[]} [rows] For "open", each row. A number stands for that present row, and its
 *   complement (~number) for the same row once it is checked.
 */

/**
 * The `count` rows from `at` give way to `rows`, and the cursor goes to the sentence `follow` if there is one.
 * @typedef {{at: number, count: number, rows: Row[], follow?: Sentence}} Change
 */

/**
 * Rows with these sides, in place of `like`. One that would be empty is left out.
 * @param {Row} like
 * @param {Sentence[][][]} allSides
 * @returns {Row[]}
 */
function regrouped(like, ...allSides) {
  const { documents, origin } = like;
  return allSides
    .filter((sides) => sides[0].length || sides[1].length)
    .map((sides) => ({ sides, score: null, edited: true, documents, origin }));
}

/**
 * @param {number} side
 * @param {Sentence[]} own The sentences for that side.
 * @param {Sentence[]} other Those for the other.
 */
function sidesWith(side, own, other) {
  return side ? [other, own] : [own, other];
}

/**
 * @param {Row} row
 * @param {Row | undefined} other
 * @returns {other is Row}
 */
function isOfSameTexts(row, other) {
  return other !== undefined && String(row.documents) === String(other.documents);
}

/**
 * @param {Row[]} rows
 * @param {Cursor} cursor
 */
function chosenSentence(rows, cursor) {
  const sentence = rows[cursor.row].sides[cursor.side][cursor.sentence];
  if (!sentence) throw new Refusal("This side of the row is empty. Choose a sentence first.");
  return sentence;
}

/** @type {(rows: Row[], edit: Edit) => Change} */
function merge(rows, { cursor }) {
  const [row, next] = rows.slice(cursor.row, cursor.row + 2);
  if (!isOfSameTexts(row, next)) throw new Refusal("This is the last row of its text.");
  const sides = row.sides.map((sentences, side) => sentences.concat(next.sides[side]));
  return { at: cursor.row, count: 2, rows: regrouped(row, sides) };
}

/**
 * The chosen sentence starts the second row, unless it is the first. The other side is divided where the
 * lengths agree best.
 * @type {(rows: Row[], edit: Edit) => Change}
 */
function split(rows, { cursor }) {
  const row = rows[cursor.row];
  const side = row.sides[cursor.side].length > 1 ? cursor.side : 1 - cursor.side;
  const [own, other] = [row.sides[side], row.sides[1 - side]];
  if (own.length < 2) throw new Refusal("Each side is one sentence. Cut one in two, or unpair the row.");
  const at = side === cursor.side ? Math.max(cursor.sentence, 1) : 1;
  /** @type {(sentences: Sentence[], count: number) => number} */
  const share = (sentences, count) => joined(sentences.slice(0, count)).length / joined(sentences).length;
  const misfit = (/** @type {number} */ count) => Math.abs(share(other, count) - share(own, at));
  // A side of several sentences gives each row at least one.
  const choices = other.length > 1 ? [...other.keys()].slice(1) : [other.length, 0];
  const otherAt = choices.reduce((best, count) => (misfit(count) < misfit(best) ? count : best));
  const made = regrouped(
    row,
    sidesWith(side, own.slice(0, at), other.slice(0, otherAt)),
    sidesWith(side, own.slice(at), other.slice(otherAt))
  );
  return { at: cursor.row, count: 1, rows: made, follow: row.sides[cursor.side][cursor.sentence] };
}

/**
 * Moves the chosen sentence to the row above or below, with any that stand in its way.
 * @param {Row[]} rows
 * @param {Cursor} cursor
 * @param {boolean} isUp
 * @returns {Change}
 */
function move(rows, cursor, isUp) {
  const { side } = cursor;
  const follow = chosenSentence(rows, cursor);
  const row = rows[cursor.row];
  const neighbour = rows[cursor.row + (isUp ? -1 : 1)];
  const hasNeighbour = isOfSameTexts(row, neighbour);
  const beside = hasNeighbour ? neighbour.sides : [[], []];
  const [upper, lower] = isUp ? [beside, row.sides] : [row.sides, beside];
  const both = upper[side].concat(lower[side]);
  const at = isUp ? upper[side].length + cursor.sentence + 1 : cursor.sentence;
  const first = cursor.row - Number(isUp && hasNeighbour);
  const made = regrouped(
    rows[first],
    sidesWith(side, both.slice(0, at), upper[1 - side]),
    sidesWith(side, both.slice(at), lower[1 - side])
  );
  if (!hasNeighbour && made.length === 1) throw new Refusal("There is no row to move it to.");
  return { at: first, count: hasNeighbour ? 2 : 1, rows: made, follow };
}

/** @type {(rows: Row[], edit: Edit) => Change} */
function unpair(rows, { cursor }) {
  const row = rows[cursor.row];
  if (isAlone(row)) throw new Refusal("This row has only one side already.");
  const made = regrouped(row, [row.sides[0], []], [[], row.sides[1]]);
  return { at: cursor.row, count: 1, rows: made, follow: chosenSentence(rows, cursor) };
}

/**
 * Puts `sentences` in place of the chosen one. The row pairs the same text as before, so it keeps its score.
 * @param {Row[]} rows
 * @param {Cursor} cursor
 * @param {Sentence[]} sentences
 * @returns {Change}
 */
function reworded(rows, cursor, sentences) {
  const row = rows[cursor.row];
  const own = [...row.sides[cursor.side]];
  own.splice(cursor.sentence, 1, ...sentences);
  const sides = sidesWith(cursor.side, own, row.sides[1 - cursor.side]);
  return { at: cursor.row, count: 1, rows: [{ ...row, sides }], follow: sentences[sentences.length - 1] };
}

/** @param {Sentence} sentence */
function originalOf(sentence) {
  return sentence.original === undefined ? sentence.text : sentence.original;
}

/** @type {(rows: Row[], edit: Edit) => Change} */
function cut(rows, { cursor, offset = 0 }) {
  const sentence = chosenSentence(rows, cursor);
  const { text, part = "" } = sentence;
  const [before, after] = [text.slice(0, offset).trimEnd(), text.slice(offset).trimStart()];
  if (!before || !after || /^[\udc00-\udfff]/.test(after)) {
    throw new Refusal("Put the caret inside the sentence, where the second part starts.");
  }
  const gap = text.slice(before.length, text.length - after.length);
  const first = { ...sentence, text: before, part: `${part}0`, original: originalOf(sentence) };
  const second = { ...sentence, text: after, part: `${part}1`, original: "", blanks: 0 };
  return reworded(rows, cursor, [first, { ...second, glued: !gap, verse: gap.includes("\n") }]);
}

/** @type {(rows: Row[], edit: Edit) => Change} */
function correct(rows, { cursor, text = "" }) {
  const sentence = chosenSentence(rows, cursor);
  // Only verse keeps its line breaks. Half a surrogate pair could not be saved.
  const breaks = sentence.verse || sentence.text.includes("\n") ? "" : "\n";
  const clean = text
    .replace(new RegExp(`[${breaks}\v\f\r\x1c-\x1e\x85\u2028\u2029]`, "g"), " ")
    .replace(/[\ud800-\udfff]/gu, "\ufffd")
    .trim();
  if (!clean) throw new Refusal("A sentence cannot be emptied. To keep it out of a memory, unpair it.");
  return reworded(rows, cursor, [{ ...sentence, text: clean, original: originalOf(sentence) }]);
}

/** @type {(rows: Row[], edit: Edit) => Change} */
function check(rows, { cursor }) {
  const row = rows[cursor.row];
  return { at: cursor.row, count: 1, rows: [{ ...row, checked: !row.checked }] };
}

/** @type {(rows: Row[], edit: Edit) => Change} */
function replaceAll(rows, edit) {
  const made = (edit.rows || []).map((row) => {
    if (typeof row !== "number") return row;
    return row < 0 ? { ...rows[~row], checked: true } : rows[row];
  });
  return { at: 0, count: rows.length, rows: made };
}

/** @type {(rows: Row[], edit: Edit) => Change} */
const up = (rows, { cursor }) => move(rows, cursor, true);
/** @type {(rows: Row[], edit: Edit) => Change} */
const down = (rows, { cursor }) => move(rows, cursor, false);

const EDITS = { merge, split, up, down, unpair, cut, correct, check, open: replaceAll };
