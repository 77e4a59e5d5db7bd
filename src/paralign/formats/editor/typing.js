// The dialogs in which the user types: a sentence's text, the place of a cut, and the languages.

/**
 * Shows a dialog until `accept` takes what is in it, or the user gives up. A refusal keeps it open.
 * @param {string} id
 * @param {() => void} accept
 */
function ask(id, accept) {
  const dialog = part(`#${id}`, HTMLDialogElement);
  const complaint = part(`#${id} .complaint`, HTMLElement);
  complaint.textContent = "";
  part(`#${id} .cancel`, HTMLElement).onclick = () => dialog.close();
  part(`#${id} form`, HTMLFormElement).onsubmit = (event) => {
    event.preventDefault();
    try {
      accept();
      dialog.close();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      complaint.textContent = error.message;
    }
  };
  dialog.showModal();
}

/**
 * Where a sentence would most likely be cut: after the punctuation nearest its middle, or else at a space.
 * @param {string} text
 */
function likelyCut(text) {
  const middle = text.length / 2;
  for (const pattern of [/[.!?;:…]["'”’»)]*\s+|[。！？；]/g, /[,،—]\s+|[，、]/g, /\s+/g]) {
    const places = [...text.matchAll(pattern)]
      .map((match) => (match.index || 0) + match[0].length)
      .filter((place) => place < text.length);
    if (places.length) return places.reduce((a, b) => (Math.abs(b - middle) < Math.abs(a - middle) ? b : a));
  }
  return Math.floor(middle);
}

/**
 * Lets the user correct or cut the chosen sentence, with the other side of its row in sight.
 * @param {View} view
 * @param {"correct" | "cut"} name
 * @param {(edit: Edit) => void} apply
 */
function askAboutSentence(view, name, apply) {
  const { cursor, data, work } = view;
  const sentence = chosenSentence(work.rows, cursor);
  const isCut = name === "cut";
  const box = part("#typing textarea", HTMLTextAreaElement);
  const beside = part("#typing .beside", HTMLElement);
  part("#typing", HTMLElement).dataset.edit = name;
  beside.textContent = joined(work.rows[cursor.row].sides[1 - cursor.side]);
  part("#typing .original", HTMLElement).textContent = sentence.original || "";
  [box.dir, beside.dir] = [data.directions[cursor.side], data.directions[1 - cursor.side]];
  box.lang = data.languages[cursor.side].replace(/_/g, "-");
  box.value = sentence.text;
  // A box that is read-only would show no caret, so typing is undone instead.
  box.oninput = () => {
    if (!isCut) return;
    const place = box.selectionStart - Math.max(box.value.length - sentence.text.length, 0);
    box.value = sentence.text;
    box.setSelectionRange(place, place);
  };
  box.onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    part("#typing form", HTMLFormElement).requestSubmit();
  };
  ask("typing", () => {
    if (isCut) apply({ name, cursor, offset: box.selectionStart });
    else if (box.value !== sentence.text) apply({ name, cursor, text: box.value });
  });
  const caret = isCut ? likelyCut(sentence.text) : sentence.text.length;
  box.focus();
  box.setSelectionRange(caret, caret);
}

/**
 * @param {string[]} known
 * @param {(languages: string[]) => void} accept
 */
function askForLanguages(known, accept) {
  const fields = SIDES.map((name) => part(`#languages [name=${name}]`, HTMLInputElement));
  fields.forEach((field, side) => (field.value = known[side]));
  ask("languages", () => {
    const codes = fields.map((field) => field.value.trim());
    const wrong = codes.find((code) => !/^[a-z]{1,8}([-_][a-z0-9]{1,8})*$/i.test(code));
    if (wrong !== undefined) throw new Refusal(`“${wrong}” is not a language code such as en or pt-BR.`);
    accept(codes);
  });
}
