// What the keys and buttons do, and the start of the editor. controls.html says which key is which button's.

const LISTS_DELAY = 200; // milliseconds after the last edit, so that the lists never hold one up
const ROWS_A_PAGE = 10;

class Editor {
  /** @param {HTMLElement} holder The element with the data. */
  constructor(holder) {
    /** @type {Data} */
    this.data = JSON.parse(holder.textContent || "");
    this.work = new Work(unpacked(this.data.packed));
    this.view = new View(this.data, this.work);
    this.key = `paralign:${holder.dataset.identity}`;
    this.isAtRisk = false;
    this.timer = 0;
    this.chapters = chaptersOf([]);
    this.menu = part("#chapters", HTMLSelectElement);
    this.search = part("#search", HTMLInputElement);
  }

  start() {
    let cursor;
    try {
      cursor = this.work.restore(localStorage.getItem(this.key) || this.work.stored());
    } catch (error) {
      this.say("This browser cannot keep your work between visits. Save before you leave.", true);
    }
    const count = this.work.done.length;
    if (count) this.say(`Restored ${counted(count, "edit")} from your last visit.`);
    this.update(cursor || this.view.cursor);
    this.view.pane.focus();
  }

  /**
   * @param {string} message
   * @param {boolean} isComplaint
   */
  say(message, isComplaint = false) {
    Object.assign(part("#message", HTMLElement), { textContent: message, className: isComplaint ? "complaint" : "" });
  }

  /**
   * Does what the user asked for, or says why not.
   * @param {() => void} action
   */
  attempt(action) {
    this.say("");
    try {
      action();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.say(error.message, true);
    }
  }

  /** @param {Edit} edit */
  apply(edit) {
    this.changed(this.work.apply(edit));
  }

  /** @param {Cursor} cursor */
  changed(cursor) {
    try {
      localStorage.setItem(this.key, this.work.stored());
      this.isAtRisk = false;
    } catch (error) {
      this.isAtRisk = true;
      this.say("The browser could not store this edit. Save before you leave or reload the page.", true);
    }
    this.update(cursor);
  }

  /**
   * Shows rows that have changed.
   * @param {Cursor} cursor
   */
  update(cursor) {
    const { rows, done, undone } = this.work;
    const left = rows.filter((row) => isDoubtful(row, this.data.doubtful)).length;
    const checked = rows.filter((row) => row.checked).length.toLocaleString("en");
    part("#left", HTMLElement).textContent = `${counted(left, "doubtful row")} left to check`;
    part("#checked", HTMLElement).textContent = `${checked} of ${counted(rows.length, "row")} checked`;
    part("[data-command=undo]", HTMLButtonElement).disabled = !done.length;
    part("[data-command=redo]", HTMLButtonElement).disabled = !undone.length;
    const titles = String(this.chapters.map(({ title }) => title));
    this.chapters = chaptersOf(rows);
    if (titles !== String(this.chapters.map(({ title }) => title))) {
      this.menu.length = 1;
      this.chapters.forEach(({ title }) => this.menu.add(new Option(title)));
    }
    this.menu.hidden = !this.chapters.length;
    this.go(cursor);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => fillLists(this.work.rows, this.data), LISTS_DELAY);
  }

  /** @param {Partial<Cursor>} where */
  go(where) {
    this.view.show({ ...this.view.cursor, sentence: 0, ...where });
    this.menu.selectedIndex = this.chapters.filter(({ row }) => row <= this.view.cursor.row).length;
  }

  /**
   * Goes to the next or the previous sentence on the same side.
   * @param {number} step
   */
  stepSentence(step) {
    const { row, side, sentence } = this.view.cursor;
    const { shown } = this.view;
    const next = shown[shown.indexOf(row) + step];
    if (sentence + step in this.work.rows[row].sides[side]) this.go({ sentence: sentence + step });
    else if (next !== undefined) this.go({ row: next, sentence: step > 0 ? 0 : Infinity });
  }

  /** @param {number} step */
  stepRows(step) {
    const { shown, cursor } = this.view;
    this.go({ row: shown[Math.max(0, Math.min(shown.indexOf(cursor.row) + step, shown.length - 1))] });
  }

  /**
   * Goes to the next or the previous doubtful row, round the end of the text if need be.
   * @param {number} step
   */
  stepDoubt(step) {
    const { rows } = this.work;
    for (let distance = 1; distance <= rows.length; distance++) {
      const row = (this.view.cursor.row + step * distance + rows.length) % rows.length;
      if (isDoubtful(rows[row], this.data.doubtful)) {
        const { side } = this.view.cursor;
        this.go({ row, side: rows[row].sides[side].length ? side : 1 - side });
        return;
      }
    }
    this.say("No doubtful row is left to check.");
  }

  /** @param {number} step */
  stepChapter(step) {
    const ahead = this.chapters.filter(({ row }) => (row - this.view.cursor.row) * step > 0);
    if (!ahead.length) throw new Refusal("There is no further chapter.");
    this.go({ row: ahead[step > 0 ? 0 : ahead.length - 1].row });
  }

  /** @param {number} step */
  stepMatch(step) {
    const matches = matchesOf(this.work.rows, this.search.value);
    if (!matches.length) throw new Refusal(`“${this.search.value}” was not found.`);
    const { row, side } = this.view.cursor;
    const ahead = matches.filter((match) => (2 * (match.row - row) + match.side - side) * step > 0);
    const among = ahead.length ? ahead : matches;
    const match = among[step > 0 ? 0 : among.length - 1];
    this.go(match);
    this.say(`Match ${matches.indexOf(match) + 1} of ${matches.length}. Enter finds the next; Esc goes to the row.`);
  }

  /**
   * Follows a link to a row as first aligned, such as #b12, or to a sentence, such as #target12.
   * @param {string} link
   */
  visit(link) {
    const [, kind, digits] = /^#(b|source|target)(\d+)$/.exec(link) || [];
    const [side, number] = [SIDES.indexOf(kind), Number(digits)];
    const holds = (/** @type {Sentence} */ sentence) => sentence.indices.includes(number);
    const { rows } = this.work;
    if (!kind) return;
    const row = rows.findIndex((one) => (side < 0 ? one.origin >= number : one.sides[side].some(holds)));
    if (side < 0) this.go({ row: row < 0 ? Infinity : row });
    else if (row >= 0) this.go({ row, side, sentence: rows[row].sides[side].findIndex(holds) });
  }

  /**
   * @param {string} extension
   * @param {string} content
   * @param {string} remark
   */
  download(extension, content, remark) {
    const name = `${this.data.names[0].replace(/(\.[^.]+)?(\.gz)?$/, "") || "alignment"}.corrected.${extension}`;
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    element("a", { href, download: name }).click();
    this.say(`Downloaded ${name}. ${remark}`);
  }

  downloadTmx() {
    const units = this.work.rows.filter(isUnit);
    const unsure = units.filter((row) => isDoubtful(row, this.data.doubtful)).length;
    const remark =
      `Pairs: ${units.length}, of which doubtful and unchecked: ${unsure}. ` +
      `Untranslated rows left out: ${this.work.rows.length - units.length}.`;
    this.download("tmx", asTmx(units, this.data), remark);
  }

  /** @param {File} file */
  async open(file) {
    const content = await file.text();
    this.attempt(() => {
      const rows = openedRows(content, this.work.rows, this.data.version);
      this.say(`Opened ${file.name}. Undo brings back the rows that were here.`);
      this.apply({ name: "open", cursor: this.view.cursor, rows });
    });
  }
}

/**
 * @param {Editor} editor
 * @returns {Record<string, () => void>}
 */
function commandsOf(editor) {
  const { view, work, data } = editor;
  const edit = (/** @type {Edit["name"]} */ name) => () => editor.apply({ name, cursor: view.cursor });
  const typed = (/** @type {"correct" | "cut"} */ name) => () =>
    askAboutSentence(view, name, (made) => editor.apply(made));
  return {
    merge: edit("merge"),
    split: edit("split"),
    up: edit("up"),
    down: edit("down"),
    unpair: edit("unpair"),
    check: edit("check"),
    cut: typed("cut"),
    correct: typed("correct"),
    undo: () => editor.changed(work.undo()),
    redo: () => editor.changed(work.redo()),
    next: () => editor.stepDoubt(1),
    previous: () => editor.stepDoubt(-1),
    accept: () => {
      if (!work.rows[view.cursor.row].checked) edit("check")();
      editor.stepDoubt(1);
    },
    filter: () => {
      view.isFiltered = !view.isFiltered;
      part("[data-command=filter]", HTMLElement).setAttribute("aria-pressed", String(view.isFiltered));
      editor.go(view.cursor);
    },
    search: () => {
      editor.search.focus();
      editor.search.select();
    },
    visit: () => {
      const link = document.querySelector(".current .move");
      if (!link) throw new Refusal("This row has no link to moved text.");
      editor.visit(link.getAttribute("href") || "");
    },
    "sentence-before": () => editor.stepSentence(-1),
    "sentence-after": () => editor.stepSentence(1),
    "page-before": () => editor.stepRows(-ROWS_A_PAGE),
    "page-after": () => editor.stepRows(ROWS_A_PAGE),
    "chapter-before": () => editor.stepChapter(-1),
    "chapter-after": () => editor.stepChapter(1),
    start: () => editor.go({ row: 0 }),
    end: () => editor.go({ row: Infinity }),
    source: () => editor.go({ side: 0 }),
    target: () => editor.go({ side: 1 }),
    save: () => {
      editor.download("jsonl", asJsonl(work.rows, data), "Open brings it back, and paralign reads it.");
      editor.isAtRisk = false;
    },
    open: () => part("#file", HTMLElement).click(),
    tsv: () => editor.download("tsv", asTsv(work.rows), ""),
    tmx: () =>
      askForLanguages(data.languages, (languages) => {
        data.languages = languages;
        editor.downloadTmx();
      }),
    help: () => ask("help", () => {}),
  };
}

/**
 * The key as controls.html spells it. On a keyboard without Latin letters it is known by its place.
 * @param {KeyboardEvent} event
 */
function keyName(event) {
  const isForeign = /^[^ -~]$/.test(event.key) && event.code.startsWith("Key");
  const key = isForeign ? event.code.slice(3) : event.key === " " ? "Space" : event.key;
  const isSign = /^[^a-z]$/i.test(key);
  // Some keyboards need AltGr, which is reported as Control with Alt, to type a bracket.
  if (isSign && event.ctrlKey === event.altKey && !event.metaKey) return key;
  const modifiers = { Control: event.ctrlKey || event.metaKey, Alt: event.altKey, Shift: event.shiftKey };
  const held = Object.entries(modifiers).flatMap(([name, isHeld]) => (isHeld ? name : []));
  return [...held, key.length === 1 ? key.toUpperCase() : key].join("+");
}

/** @param {Editor} editor */
function listen(editor) {
  const commands = commandsOf(editor);
  const { view, menu, search } = editor;
  /** @type {Map<string, string>} */
  const keys = new Map();
  for (const control of document.querySelectorAll("[data-command]")) {
    const shortcuts = (control.getAttribute("aria-keyshortcuts") || "").split(" ");
    shortcuts.forEach((key) => keys.set(key, control.getAttribute("data-command") || ""));
  }

  addEventListener("keydown", (event) => {
    const key = keyName(event);
    const command = commands[keys.get(key) || ""];
    const isIn = (/** @type {string} */ selector) => event.target instanceof Element && event.target.closest(selector);
    // The key that closed a dialog is not a command as well.
    if (event.defaultPrevented || event.isComposing || document.querySelector("dialog[open]")) return;
    if (key === "Escape") view.pane.focus();
    else if (event.target === search && event.key === "Enter") {
      editor.attempt(() => editor.stepMatch(event.shiftKey ? -1 : 1));
    } else if (isIn("input, select") && key !== "Control+S") return;
    else if (!command || (isIn("button, a") && ["Enter", "Space"].includes(key))) return;
    else editor.attempt(command);
    event.preventDefault();
  });
  addEventListener("click", (event) => {
    if (!(event.target instanceof Element) || event.target.closest("dialog")) return;
    const [button, link] = [event.target.closest("[data-command]"), event.target.closest("a[href^='#']")];
    const cursor = view.cursorAt(event.target);
    if (button || link) view.pane.focus();
    if (button) editor.attempt(commands[button.getAttribute("data-command") || ""]);
    else if (link) {
      event.preventDefault();
      editor.visit(link.getAttribute("href") || "");
    } else if (cursor) {
      editor.go(cursor);
      if (event.target.matches("td:last-child")) editor.attempt(commands.check);
      else if (event.detail === 2) editor.attempt(commands.correct);
    }
  });
  menu.addEventListener("change", () => {
    editor.go({ row: menu.selectedIndex ? editor.chapters[menu.selectedIndex - 1].row : 0 });
    view.pane.focus();
  });
  const chooser = part("#file", HTMLInputElement);
  chooser.addEventListener("change", () => {
    if (chooser.files && chooser.files[0]) editor.open(chooser.files[0]);
    chooser.value = "";
  });
  // The same page in another tab has stored an edit, which the next edit here would otherwise erase.
  addEventListener("storage", (event) => {
    if (event.key !== editor.key || !event.newValue) return;
    document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
    editor.update(editor.work.restore(event.newValue) || view.cursor);
  });
  addEventListener("beforeunload", (event) => editor.isAtRisk && event.preventDefault());
}

function main() {
  const editor = new Editor(part("#data", HTMLElement));
  if (!editor.work.rows.length) return;
  document.body.classList.add("editing");
  listen(editor);
  editor.start();
  editor.visit(location.hash);
}

main();
