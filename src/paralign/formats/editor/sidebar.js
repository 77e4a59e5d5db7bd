// Ways to find a row: the lists beside the table, the chapters, and the search.

/**
 * The runs of rows that `isWanted`, where up to `bridge` others between them do not end a run.
 * @param {Row[]} rows
 * @param {(row: Row) => boolean} isWanted
 * @param {number} bridge
 */
function runsOf(rows, isWanted, bridge) {
  /** @type {number[][]} */
  const runs = [];
  let last = -Infinity;
  rows.forEach((row, k) => {
    if (!isWanted(row)) return;
    if (k - last > bridge + 1) runs.push([]);
    runs[runs.length - 1].push(k);
    last = k;
  });
  return runs;
}

/**
 * Makes a list of formats/overview.py show these runs. Only the items that differ are touched.
 * @param {string} id
 * @param {Row[]} rows
 * @param {number[][]} runs
 * @param {(run: number[]) => string} remark
 */
function fillList(id, rows, runs, remark) {
  const list = document.getElementById(id);
  if (!list || !list.previousElementSibling) return;
  list.previousElementSibling.textContent = runs.length ? "" : "None.";
  const old = new Map([...list.children].map((item) => [item.textContent, item]));
  const items = runs.map((run) => {
    const side = run.some((k) => rows[k].sides[0].length) ? 0 : 1;
    const numbers = run.flatMap((k) => rows[k].sides[side].flatMap((sentence) => sentence.indices));
    const ends = new Set([numbers[0] + 1, numbers[numbers.length - 1] + 1]);
    const where = numbers.length ? `${SIDES[side]} ${[...ends].join("–")}` : `row ${run[0] + 1}`;
    const href = numbers.length ? `#${SIDES[side]}${numbers[0]}` : `#b${rows[run[0]].origin}`;
    const key = `${where} ${remark(run)}`;
    const kept = old.get(key);
    if (old.delete(key) && kept) return kept;
    const note = element("span", { className: "muted" }, remark(run));
    return element("li", {}, element("a", { href }, element("span", {}, where), " ", note));
  });
  const wanted = new Set(items);
  [...list.children].forEach((item) => wanted.has(item) || item.remove());
  let next = list.firstElementChild;
  for (const item of items) {
    if (item === next) next = item.nextElementSibling;
    else list.insertBefore(item, next);
  }
}

/**
 * @param {Row[]} rows
 * @param {Data} data
 */
function fillLists(rows, data) {
  const scores = (/** @type {number[]} */ run) => run.map((k) => rows[k].score || 0);
  const regions = runsOf(rows, (row) => isDoubtful(row, data.doubtful), data.bridge)
    .map((run) => ({ run, errors: scores(run).reduce((sum, score) => sum + 1 - score, 0) }))
    .sort((a, b) => b.errors - a.errors)
    .map(({ run }) => run);
  fillList("doubts", rows, regions, (run) =>
    run.some((k) => rows[k].edited) ? "edited" : `lowest ${scores(run).reduce((a, b) => Math.min(a, b)).toFixed(2)}`
  );
  const stretches = runsOf(rows, isAlone, 0).sort((a, b) => b.length - a.length);
  fillList("gaps", rows, stretches, (run) => (run.length > 1 ? `${run.length.toLocaleString("en")} in all` : ""));
}

/**
 * The row that starts each chapter, by the headings of the side that has more. In a corpus, each document.
 * @param {Row[]} rows
 */
function chaptersOf(rows) {
  const found = [0, 1].map((side) => {
    /** @type {{row: number, title: string}[]} */
    const chapters = [];
    let last = 0;
    rows.forEach((row, k) => {
      if (row.documents) {
        if (!isOfSameTexts(row, rows[k - 1])) chapters.push({ row: k, title: row.documents[side] });
        return;
      }
      for (const { heading, chapter = 0 } of row.sides[side]) {
        if (!heading || chapter === last) continue;
        const words = joined(row.sides[side].filter((sentence) => sentence.chapter === chapter));
        chapters.push({ row: k, title: words.slice(0, 60) });
        last = chapter;
      }
    });
    return chapters;
  });
  return found[1].length > found[0].length ? found[1] : found[0];
}

/**
 * Without what differs when words are typed again: case, accents, the shape of quotes, and spacing.
 * @param {string} text
 */
function folded(text) {
  const bare = text.normalize("NFKD").replace(/[\u0300-\u036f\u0591-\u05c7\u064b-\u0652\u00ad]/g, "");
  return bare.toLowerCase().replace(/[‘’]/g, "'").replace(/[“”„«»]/g, '"').replace(/\s+/g, " ");
}

/** @type {WeakMap<Sentence[], string>} */
const foldedCells = new WeakMap();

/**
 * Each cell that holds `words`, with the cursor on the first of its sentences that does.
 * @param {Row[]} rows
 * @param {string} words
 */
function matchesOf(rows, words) {
  const wanted = folded(words).trim();
  /** @type {Cursor[]} */
  const matches = [];
  rows.forEach(({ sides }, row) => {
    sides.forEach((sentences, side) => {
      const text = foldedCells.get(sentences) || folded(joined(sentences));
      foldedCells.set(sentences, text);
      if (!wanted || !text.includes(wanted)) return;
      matches.push({ row, side, sentence: sentences.findIndex((one) => folded(one.text).includes(wanted)) });
    });
  });
  return matches;
}
