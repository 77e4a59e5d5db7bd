// The rows of an alignment. The scripts of this folder are put into the page one after another, in the
// order of _SCRIPTS in html.py, and share one scope. The first five do not touch the page.

/**
 * `Sentence` in formats/places.py explains the fields.
 * @typedef {object} Sentence
 * @property {string} text
 * @property {number[]} indices
 * @property {number[]} [offsets]
 * @property {number} [chapter]
 * @property {number} [paragraph]
 * @property {number} [heading]
 * @property {number[]} [times]
 * @property {boolean} [glued]
 * @property {boolean} [verse]
 * @property {boolean} [aside]
 * @property {number} [blanks]
 * @property {string} [part]
 * @property {string} [original]
 */

/**
 * A row is never changed. An edit makes new ones, so the old ones serve to undo it.
 * @typedef {object} Row
 * @property {Sentence[][]} sides The source's sentences, and the target's.
 * @property {number | null} score
 * @property {boolean} [checked]
 * @property {boolean} [edited] The user has changed which sentences it holds, so it has no score.
 * @property {string[]} [documents] In a corpus, the two files that it comes from.
 * @property {number} origin The number of the row, as first aligned, from which it was made.
 */

/**
 * What html.py puts into the page.
 * @typedef {object} Data
 * @property {string} release
 * @property {number} version Of the saved file.
 * @property {string} signature
 * @property {string[]} names
 * @property {string[]} languages
 * @property {string[]} directions
 * @property {[string, number][]} shades Each class, and the score below which it is used.
 * @property {number} doubtful The score below which a row should be checked.
 * @property {number} bridge Doubtful rows with no more than this many between them are one region.
 * @property {number[][]} moved The side and number of each sentence that starts a cell of moved text.
 * @property {[number, number, string, number][]} links A side, a sentence, a remark, and where that leads.
 * @property {[(Sentence | string)[], (Sentence | string)[], number | null, Partial<Row>?][]} packed The rows.
 */

/** @typedef {{row: number, side: number, sentence: number}} Cursor */

const SIDES = ["source", "target"];

/** Something that the user asked for cannot be done. The message says why, or what to do instead. */
class Refusal extends Error {}

/**
 * A sentence that is given as its text alone follows the last in the way that `_following` in html.py says.
 * @param {Data["packed"]} packed
 * @returns {Row[]}
 */
function unpacked(packed) {
  /** @type {Sentence[]} */
  const previous = [];
  /** @type {(item: Sentence | string, side: number) => Sentence} */
  const whole = (item, side) => {
    if (typeof item !== "string") return (previous[side] = item);
    const { indices, offsets = [], chapter, paragraph } = previous[side];
    const [number, start] = [indices[indices.length - 1] + 1, offsets[1] + 1];
    previous[side] = { text: item, indices: [number], offsets: [start, start + item.length], chapter, paragraph };
    return previous[side];
  };
  return packed.map(([source, target, score, extra], origin) => {
    const sides = [source.map((item) => whole(item, 0)), target.map((item) => whole(item, 1))];
    return { sides, score, origin, ...extra };
  });
}

/**
 * The one line that these sentences make.
 * @param {Sentence[]} sentences
 */
function joined(sentences) {
  const pieces = sentences.map((sentence, k) => (k && !sentence.glued ? " " : "") + sentence.text);
  return pieces.join("").replace(/\n/g, " ");
}

/**
 * Their numbers, with those of the blank lines between them.
 * @param {Sentence[]} sentences
 */
function indicesOf(sentences) {
  const numbers = new Set(sentences.flatMap((sentence) => sentence.indices));
  sentences.slice(1).forEach((after, k) => {
    const start = Math.max(...sentences[k].indices) + 1;
    const stop = after.indices[0];
    if (stop - start <= (after.blanks || 0)) {
      for (let number = start; number < stop; number++) numbers.add(number);
    }
  });
  return [...numbers].sort((a, b) => a - b);
}

/** @param {Row} row */
function isAlone(row) {
  return !row.sides[0].length || !row.sides[1].length;
}

/**
 * @param {Row} row
 * @param {number} limit
 */
function isDoubtful(row, limit) {
  return !row.checked && (Boolean(row.edited) || (row.score !== null && row.score < limit));
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
