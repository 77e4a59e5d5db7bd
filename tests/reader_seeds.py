"""Sound inputs for each of `reader_checks.READERS`, from which the fuzzer starts."""

import gzip

from containers import docx, epub, paragraph
from ferry import PARAGRAPHS, WRAPPED
from pdfs import column, pdf

PROSE = (
    'Mr. Li left… "Why?" Ann said.[1] « Non ! » Am 3. Mai, z.B. hier.\r\n\n'
    "  他来了。「行こう。」と า กา Τι; e\u0301-\nx"
)
SEEDS = {
    "splitter": [PROSE],
    "document": [
        PROSE,
        PROSE.encode("utf-16"),
        PROSE.encode("utf-16-be"),
        PROSE.encode("utf-32"),
        b"caf\xe9\r\x1a",
        b"\x1b$B$3$s\x1b(B",
        b'<html><meta charset="utf-7"><p>\xe9+2AA-',
        gzip.compress(PROSE.encode()),
        docx(paragraph("One. Two.")),
        epub({"a": "<p>One. Two.</p>"}),
    ],
    "html": [
        "<!-- c --><div a='>' hidden/><pre>A\n b</pre><script>x</script><table><td><b>B&amp;<br/><svg><p>C"
    ],
    "plain": [
        WRAPPED.replace("borrowed", "bor-\n\n1\n\fA\nrowed[1]") + "\n2\n\fA\n[1] B*\n\n*C\n\n * d\n * e",
        "+---+\n|a|b|\n| |c|\n+---+\n\nI\n\nA. Yes,\nno.\n\n*** END OF THE PROJECT GUTENBERG ***",
        "［＃「一」は中見出し］｜船《ふね》※［＃U+6AE4］。\n底本：",
    ],
    "pdf": [pdf(column(PARAGRAPHS[:1], 30), [(9, 9, 20, "• A-"), (90, 12, 6, "2")])],
    "subtitles": [
        "1\n00:00:01,0 --> 00:00:02,0\n- <i>A,</i> [b]\n- C: d\n\n2\n00:00:02,0 --> 00:00:01,0\ne. F",
        "WEBVTT\n\nNOTE a\n\n00:01.000 --> 00:02.000\n<v A>B<rt>c</rt>&amp;",
        "[Script Info]\n[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,S,,0,0,0,,{\\p1}A\\Nb",
    ],
    "xml": [
        "<TEI><div><head>A</head><sp><speaker>B.</speaker>"
        "<l>c<note>d</note><lb break='no'/></l></sp></div></TEI>",
        "<FictionBook><body name='notes'><section><title>1</title>"
        "<p>A<a>2</a></p></section></body></FictionBook>",
    ],
    "markdown": ["---\na: b\n---\n# A {#b}\n\n> *C*[^1] `d`\n\n|a|\n|-|\n\n[^1]: <b>E</b>"],
    "parts": [
        paragraph("One.") + "<w:p><w:del><w:t>x</w:t></w:del><w:tab/><w:br/><w:p/></w:p>",
        '<?xml version="1.0" encoding="utf-8"?><p><item id="a" href="a#b"/><itemref idref="a"/></p>',
    ],
    "dictionary": [
        "casa @ house\nb @ c\n",
        "house <> casa\n",
        "# note\nsource\ttarget\tscore\nhouse (n)\tcasa; hogar\t0.5\n",
        'sep=,\nid,English,Spanish\n1,"a, ""b""",c\n',
        "書 书 [Shu1 a5] /to book; (old) sb, x/CL:本[ben3]/\n",
    ],
    "dictd": ["00databaseinfo\tA\tB\nbank\tB\tl\n\0\nBank /b/ <n>\n1. banc, b\nSitz\n2. c 2.\n 3.\n"],
    "jobs": ['source\ttarget\n# c\na\tb\tc\n"a b",c,d\né f g\n'],
    "anchors": ['source,target\n1 1\n"rained" -> “all day”\nThe end\t4\n'],
}
SEEDS = {
    reader: [seed.encode() if isinstance(seed, str) else seed for seed in seeds]
    for reader, seeds in SEEDS.items()
}
