// A saved file, read back into the page that it was saved from or another of the same texts.

const OPEN_ELSEWHERE = "“paralign convert FILE.jsonl -o FILE.html” makes a page of its own for it.";

/**
 * @param {any} sentence
 * @returns {sentence is Sentence}
 */
function isSentence(sentence) {
  const { text, indices, original = "", part = "", blanks = 0 } = sentence || {};
  const areTexts = [text, original, part].every((value) => typeof value === "string");
  return areTexts && Array.isArray(indices) && [...indices, blanks].every(Number.isInteger);
}

/**
 * @param {string} line
 * @param {number} number
 * @param {number} version
 * @returns {Row}
 */
function savedRow(line, number, version) {
  /** @type {Record<string, any>} */
  let record;
  try {
    record = JSON.parse(line) || {};
  } catch (error) {
    throw new Refusal(`Line ${number} of that file is not JSON. Choose a file that this editor saved.`);
  }
  const sides = SIDES.map((name) => record[`${name}_sentences`]);
  const isWhole = (/** @type {unknown} */ sentences, /** @type {number} */ side) =>
    Array.isArray(sentences) && sentences.every(isSentence) && joined(sentences) === record[SIDES[side]];
  if (record.version !== version || !sides.every(isWhole)) {
    throw new Refusal(`Line ${number} of that file is not as this editor saves it. ${OPEN_ELSEWHERE}`);
  }
  return {
    sides,
    score: typeof record.score === "number" ? record.score : null,
    checked: record.checked === true,
    edited: record.edited === true,
    documents: record.source_document === undefined ? undefined : SIDES.map((name) => record[`${name}_document`]),
    origin: 0,
  };
}

/**
 * One side's text before any correction, in its own order and without spaces.
 * @param {Row[]} rows
 * @param {number} side
 */
function textAsRead(rows, side) {
  const sentences = rows.flatMap((row) => row.sides[side]).filter(originalOf);
  if (!rows.some((row) => row.documents)) sentences.sort((a, b) => a.indices[0] - b.indices[0] || 0);
  return sentences.map(originalOf).join("").replace(/\s/g, "");
}

/**
 * The `rows` of an edit that turns the present rows into those of a saved file.
 * @param {string} content
 * @param {Row[]} present
 * @param {number} version
 * @returns {(number | Row)[]}
 */
function openedRows(content, present, version) {
  const saved = content
    .split("\n")
    .flatMap((line, k) => (line.trim() ? savedRow(line, k + 1, version) : []))
    .filter((row) => row.sides[0].length || row.sides[1].length);
  if ([0, 1].some((side) => textAsRead(saved, side) !== textAsRead(present, side))) {
    throw new Refusal(`That file does not hold the same sentences as this page. ${OPEN_ELSEWHERE}`);
  }
  const key = (/** @type {Row} */ row) => JSON.stringify([row.sides, Boolean(row.edited), row.documents]);
  const numbers = new Map(present.map((row, k) => [key(row), k]));
  let origin = 0;
  return saved.map((row) => {
    const k = numbers.get(key(row));
    if (k === undefined) return { ...row, origin };
    origin = present[k].origin;
    if (row.checked) return ~k;
    return present[k].checked || present[k].score !== row.score ? { ...row, origin } : k;
  });
}
