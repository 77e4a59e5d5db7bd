// The table. Only the rows near the window exist as elements, so a long text costs no more than a short one.

const GUESSED_HEIGHT = 56; // pixels, of a row that is not built
const LEAST_HEIGHT = 30; // pixels, of any row
const SPARE_ROWS = 12; // built beyond each end of the window

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children A string is always text, never markup.
 */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * The part of the page that `selector` names.
 * @template {Element} Kind
 * @param {string} selector
 * @param {new () => Kind} kind
 */
function part(selector, kind) {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/**
 * Counted from 1.
 * @param {number[]} numbers
 */
function numbersText(numbers) {
  const [first, last] = [numbers[0] + 1, numbers[numbers.length - 1] + 1];
  const isRun = numbers.length > 1 && last - first === numbers.length - 1;
  return isRun ? `${first}–${last}` : numbers.map((number) => number + 1).join(", ");
}

class View {
  /**
   * @param {Data} data
   * @param {Work} work
   */
  constructor(data, work) {
    this.data = data;
    this.work = work;
    this.isFiltered = false;
    /** @type {Cursor} */
    this.cursor = { row: 0, side: 0, sentence: 0 };
    /** @type {number[]} The rows that the filter lets through. A "position" is an index into these. */
    this.shown = [];
    /** The position of the first row that is built. */
    this.first = 0;
    /** @type {Map<Row, HTMLTableRowElement>} */
    this.built = new Map();
    this.moved = new Set(data.moved.map(String));
    /** @type {Map<string, [string, number][]>} */
    this.links = new Map();
    for (const [side, number, words, other] of data.links) {
      const key = String([side, number]);
      this.links.set(key, [...(this.links.get(key) || []), [words, other]]);
    }

    this.titles = part(".titles", HTMLElement);
    this.body = element("tbody");
    this.above = element("div");
    this.below = element("div");
    const columns = part(".titles colgroup", HTMLElement).cloneNode(true);
    const table = element("table", { className: "beads", id: "rows" }, columns, this.body);
    this.pane = element("div", { id: "pane", tabIndex: 0 }, this.titles, this.above, table, this.below);
    part("main", HTMLElement).append(this.pane);
    this.pane.addEventListener("scroll", () => this.follow());
    addEventListener("resize", () => this.follow());
    addEventListener("beforeprint", () => this.build(0, this.shown.length));
    addEventListener("afterprint", () => this.show(this.cursor));
  }

  /**
   * Brings the table up to date, with the cursor in view. A row that was in view stays where it was.
   * @param {Cursor} wanted
   */
  show(wanted) {
    const { rows } = this.work;
    if (!rows.length) return;
    const row = Math.max(0, Math.min(wanted.row, rows.length - 1));
    const sentence = Math.max(0, Math.min(wanted.sentence, rows[row].sides[wanted.side].length - 1));
    const old = this.body.rows[this.shown.indexOf(row) - this.first];
    const height = this.pane.clientHeight;
    let top = old ? this.topOf(old) : Infinity;
    if (top < -height / 4 || top > height) top = height / 3;
    this.cursor = { row, side: wanted.side, sentence };

    const isWanted = (/** @type {number} */ k) => k in rows && isDoubtful(rows[k], this.data.doubtful);
    this.shown = [];
    for (let k = 0; k < rows.length; k++) {
      // A doubtful row cannot be judged without its neighbours.
      const isNear = !this.isFiltered || isWanted(k - 1) || isWanted(k) || isWanted(k + 1);
      if (isNear || k === row) this.shown.push(k);
    }
    this.place(this.shown.indexOf(row), top);
    const chosen = this.body.querySelector(".chosen") || this.body.querySelector(".current");
    if (chosen) chosen.scrollIntoView({ block: "nearest" });
  }

  /**
   * The place of a click, if it was in a row.
   * @param {Element} target
   * @returns {Cursor | undefined}
   */
  cursorAt(target) {
    const cell = target.closest("td");
    const line = target.closest("tr");
    if (!cell || !line || line.parentNode !== this.body) return undefined;
    const sentence = [...cell.querySelectorAll(".sentence")].indexOf(target);
    return { row: this.shown[this.first + line.sectionRowIndex], side: Number(cell.cellIndex > 1), sentence };
  }

  /**
   * Builds the rows that scrolling has brought near.
   * @private
   */
  follow() {
    const lines = [...this.body.rows];
    if (!lines.length) return;
    const k = lines.findIndex((line) => this.topOf(line) + line.offsetHeight > 0);
    const [start, stop] = [this.topOf(lines[0]), this.topOf(this.below)];
    if (k >= 0 && start < this.pane.clientHeight) {
      this.place(this.first + k, this.topOf(lines[k]));
      return;
    }
    // The scroll bar was dragged into the blank that stands for the rows above or below.
    const last = this.first + lines.length;
    const position =
      k < 0
        ? last + ((this.shown.length - last) * -stop) / (this.below.offsetHeight || 1)
        : (this.first * this.pane.scrollTop) / (this.above.offsetHeight || 1);
    this.place(Math.min(Math.floor(position), this.shown.length - 1), this.titles.offsetHeight);
  }

  /**
   * Builds the rows around `position`, and puts that one `top` pixels below the top of the pane.
   * @private
   * @param {number} position
   * @param {number} top
   */
  place(position, top) {
    const { pane, above, below } = this;
    const scrolled = pane.scrollTop;
    const before = Math.ceil(Math.max(top, 0) / LEAST_HEIGHT) + SPARE_ROWS;
    const after = Math.ceil(pane.clientHeight / LEAST_HEIGHT) + SPARE_ROWS;
    const first = Math.max(0, position - before);
    const stop = Math.min(this.shown.length, position + after);
    this.build(first, stop);
    below.style.height = `${(this.shown.length - stop) * GUESSED_HEIGHT}px`;
    // Setting the scroll position would stop a smooth scroll, so the blank above takes up the difference
    // for as long as its height stays believable.
    const line = this.body.rows[position - first];
    const inside = this.topOf(line) - this.topOf(this.body) + this.titles.offsetHeight;
    const needed = scrolled + top - inside;
    const guessed = first * GUESSED_HEIGHT;
    const height = Math.abs(needed - guessed) < Math.min(guessed / 2, 100 * GUESSED_HEIGHT) ? needed : guessed;
    above.style.height = `${height}px`;
    if (Math.abs(this.topOf(line) - top) >= 1) pane.scrollTop = height + inside - top;
  }

  /**
   * @private
   * @param {Element} inner
   */
  topOf(inner) {
    return inner.getBoundingClientRect().top - this.pane.getBoundingClientRect().top;
  }

  /**
   * Makes the table hold just the positions from `first` up to `stop`, and marks the cursor.
   * @private
   * @param {number} first
   * @param {number} stop
   */
  build(first, stop) {
    const { rows } = this.work;
    const numbers = this.shown.slice(first, stop);
    const wanted = new Map(numbers.map((k) => [rows[k], this.built.get(rows[k]) || this.line(rows[k])]));
    this.built.forEach((line, row) => wanted.has(row) || line.remove());
    for (const marked of this.body.querySelectorAll(".current, .chosen")) {
      marked.classList.remove("current", "chosen");
    }
    [...wanted.values()].reduce((next, line, k) => {
      const number = numbers[k];
      const previous = this.shown[first + k - 1];
      line.classList.toggle("after-gap", number > 0 && previous !== number - 1);
      line.classList.toggle("opening", !isOfSameTexts(rows[number], rows[previous]));
      line.classList.toggle("current", number === this.cursor.row);
      if (number === this.cursor.row) {
        const cell = line.cells[2 * this.cursor.side + 1];
        (cell.querySelectorAll(".sentence")[this.cursor.sentence] || cell).classList.add("chosen");
      }
      if (line === next) return line.nextSibling;
      this.body.insertBefore(line, next);
      return next;
    }, this.body.firstChild);
    [this.first, this.built] = [first, wanted];
  }

  /**
   * @private
   * @param {Row} row
   */
  line(row) {
    const { score } = row;
    const [shade = ""] = this.data.shades.find(([, limit]) => score !== null && score < limit) || [];
    const kind = row.checked ? "checked" : row.edited ? "edited" : isAlone(row) ? "alone" : shade;
    const mark = row.checked ? "✓" : row.edited ? "edited" : score === null ? "" : score.toFixed(2);
    // An untranslated row can be doubtful too.
    const tint = kind === "alone" ? shade : "";
    const cells = row.sides.flatMap((sentences, side) => [
      element("td", {}, numbersText(indicesOf(sentences))),
      this.cell(row, side),
    ]);
    return element("tr", { className: kind }, ...cells, element("td", { className: tint }, mark));
  }

  /**
   * @private
   * @param {Row} row
   * @param {number} side
   */
  cell(row, side) {
    const { directions, languages } = this.data;
    const cell = element("td", { dir: directions[side], lang: languages[side].replace(/_/g, "-") });
    if (row.documents) cell.append(element("bdi", { className: "document" }, row.documents[side]));
    for (const sentence of row.sides[side]) {
      const shown = element("div", { className: "sentence" }, sentence.text);
      shown.classList.toggle("heading", Boolean(sentence.heading));
      shown.classList.toggle("corrected", sentence.original !== undefined);
      cell.append(shown);
      const key = String([side, sentence.indices[0]]);
      if (this.moved.has(key)) cell.classList.add("moved");
      for (const [words, other] of (originalOf(sentence) && this.links.get(key)) || []) {
        const href = `#${SIDES[side]}${other}`;
        cell.append(element("a", { className: "move", dir: "ltr", lang: "en", href }, words));
      }
    }
    return cell;
  }
}
