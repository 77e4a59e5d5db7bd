// The rows as files. Each is what `paralign convert` makes of the saved one, and a test holds them to that.

/**
 * A checked row is sure.
 * @param {Row} row
 */
function scoreOf(row) {
  return row.checked ? 1 : row.score;
}

/** @param {Row} row */
function scoreText(row) {
  const score = scoreOf(row);
  return score === null ? "" : score.toFixed(3);
}

/**
 * From the earliest start to the latest stop, or null.
 * @param {(number[] | undefined)[]} spans
 */
function spanned(spans) {
  const known = spans.flatMap((span) => span || []);
  return known.length ? [Math.min(...known), Math.max(...known)] : null;
}

/**
 * The fields of formats/jsonl.py.
 * @param {Row} row
 * @param {Data} about
 * @param {boolean} isFirst
 */
function recordOf(row, about, isFirst) {
  /** @type {Record<string, unknown>} */
  const record = { source: joined(row.sides[0]), target: joined(row.sides[1]), score: scoreOf(row) };
  /** @type {(field: string, values: unknown[]) => void} */
  const both = (field, values) => {
    if (values.every((value) => value === null || value === undefined)) return;
    SIDES.forEach((name, side) => {
      record[`${name}_${field}`] = values[side] === undefined ? null : values[side];
    });
  };
  const indices = row.sides.map(indicesOf);
  if (indices[0].length || indices[1].length) both("indices", indices);
  both("offsets", row.sides.map((sentences) => spanned(sentences.map((sentence) => sentence.offsets))));
  for (const field of /** @type {const} */ (["chapter", "paragraph", "heading"])) {
    both(field, row.sides.map((sentences) => sentences[0] && sentences[0][field]));
  }
  both("times", row.sides.map((sentences) => spanned(sentences.map((sentence) => sentence.times))));
  both("document", row.documents || []);
  record.checked = Boolean(row.checked);
  if (row.edited) record.edited = true;
  both("sentences", row.sides);
  record.version = about.version;
  SIDES.forEach((name, side) => {
    if (isFirst && about.names[side]) record[`${name}_name`] = about.names[side];
    if (isFirst && about.languages[side]) record[`${name}_lang`] = about.languages[side];
  });
  record.signature = about.signature;
  return record;
}

/**
 * @param {Row[]} rows
 * @param {Data} about
 */
function asJsonl(rows, about) {
  return rows.map((row, k) => `${JSON.stringify(recordOf(row, about, k === 0))}\n`).join("");
}

/** @param {Row[]} rows */
function asTsv(rows) {
  const cells = (/** @type {Row} */ row) => row.sides.map((side) => joined(side).replace(/\t/g, " "));
  return rows.map((row) => `${cells(row).join("\t")}\t${scoreText(row)}\n`).join("");
}

/**
 * XML forbids most control characters.
 * @param {string} text
 */
function inXml(text) {
  return text
    .replace(/[\0-\x08\n-\x1f\x85\u2028\u2029]/g, " ")
    .replace(/[\ufffe\uffff]/g, "\ufffd")
    .replace(/&/g, "&amp;")
    .replace(/</g, "&lt;")
    .replace(/>/g, "&gt;")
    .replace(/"/g, "&quot;");
}

/** @param {Row} row */
function isUnit(row) {
  return row.sides.every((sentences) => inXml(joined(sentences)).trim());
}

/**
 * @param {Row[]} rows
 * @param {Data} about
 */
function asTmx(rows, about) {
  const languages = about.languages.map((code) => inXml(code.replace(/_/g, "-")));
  const unit = (/** @type {Row} */ row) => {
    const [source = "", target = ""] = row.documents || [];
    const values = { score: scoreText(row), "source-document": source, "target-document": target };
    const properties = Object.entries(values)
      .filter(([, value]) => value)
      .map(([name, value]) => `      <prop type="x-${name}">${inXml(value)}</prop>\n`);
    const variants = row.sides.map(
      (sentences, side) => `      <tuv xml:lang="${languages[side]}"><seg>${inXml(joined(sentences))}</seg></tuv>\n`
    );
    return `    <tu>\n${properties.join("")}${variants.join("")}    </tu>\n`;
  };
  return `<?xml version="1.0" encoding="UTF-8"?>
<tmx version="1.4">
  <header creationtool="paralign" creationtoolversion="${about.release}" segtype="sentence" o-tmf="paralign"
          adminlang="en" srclang="${languages[0]}" datatype="plaintext">
    <prop type="x-signature">${inXml(about.signature)}</prop>
  </header>
  <body>
${rows.filter(isUnit).map(unit).join("")}  </body>
</tmx>
`;
}
