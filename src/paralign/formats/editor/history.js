// The rows as they are now, and the edits that led there.

class Work {
  /** @param {Row[]} rows As they were aligned. */
  constructor(rows) {
    this.rows = [...rows];
    /** @type {{edit: Edit, inverse: Change}[]} */
    this.done = [];
    /** @type {Edit[]} The edits that were undone, the latest last. */
    this.undone = [];
  }

  /**
   * Carries out a new edit, and returns where the cursor goes.
   * @param {Edit} edit
   */
  apply(edit) {
    const cursor = this.perform(edit);
    this.undone = [];
    return cursor;
  }

  undo() {
    const last = this.done.pop();
    if (!last) throw new Refusal("There is nothing to undo.");
    this.splice(last.inverse);
    this.undone.push(last.edit);
    return last.edit.cursor;
  }

  redo() {
    const edit = this.undone.pop();
    if (!edit) throw new Refusal("There is nothing to redo.");
    return this.perform(edit);
  }

  /** The edits as text. They are far smaller than the rows, and a browser stores only a few megabytes. */
  stored() {
    return JSON.stringify({ done: this.done.map(({ edit }) => edit), undone: this.undone });
  }

  /**
   * Becomes the work that was `stored`, and returns the cursor after its last edit.
   * @param {string} stored
   */
  restore(stored) {
    /** @type {{done: Edit[], undone: Edit[]}} */
    const { done, undone } = JSON.parse(stored);
    while (this.done.length) this.undo();
    const cursors = done.map((edit) => this.perform(edit));
    this.undone = undone;
    return cursors.pop();
  }

  /**
   * @private
   * @param {Edit} edit
   * @returns {Cursor}
   */
  perform(edit) {
    const change = EDITS[edit.name](this.rows, edit);
    this.done.push({ edit, inverse: this.splice(change) });
    const { side } = edit.cursor;
    const { follow } = change;
    if (!follow) return edit.cursor;
    const k = change.rows.findIndex((row) => row.sides[side].includes(follow));
    return { row: change.at + k, side, sentence: change.rows[k].sides[side].indexOf(follow) };
  }

  /**
   * @private
   * @param {Change} change
   * @returns {Change} Its inverse.
   */
  splice({ at, count, rows }) {
    const removed = this.rows.slice(at, at + count);
    // A call cannot take all the rows of a long text as its arguments.
    if (count === this.rows.length) this.rows = [...rows];
    else this.rows.splice(at, count, ...rows);
    return { at, count: rows.length, rows: removed };
  }
}
