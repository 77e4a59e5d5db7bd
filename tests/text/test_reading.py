import gzip
import pickle
import subprocess
import sys
import textwrap

import pytest
from containers import docx, epub, paragraph, word_part, zipped
from scratch import saved

from paralign.errors import InputError
from paralign.text.reading import read_document

SENTENCES = [
    "The lamp went out a little after midnight.",
    "Nobody in the house had thought to buy more oil, and the shop would stay shut until Monday morning.",
    "They sat in the dark.",
]
PARAGRAPH = " ".join(SENTENCES)


def test_lines_come_out_unchanged_with_their_spans(tmp_path):
    lines = [" One. ", "", "Two\u2028and\fa\rhalf\x85.", "Three"]
    document = read_document(saved(tmp_path, "\r\n".join(lines)))
    assert list(document) == lines
    assert [document.text[start:stop] for start, stop in document.spans()] == lines
    assert (document.paragraphs, document.markup) == ((), None)
    assert pickle.loads(pickle.dumps(document))[1:] == lines[1:]


@pytest.mark.parametrize(
    ("text", "decision"),
    [
        ("\n".join(SENTENCES * 4), "read as lines"),
        ("\n".join([PARAGRAPH] * 4), "read as text, one paragraph a line"),
        (" ".join([PARAGRAPH] * 4), "read as text, one paragraph a line"),
        ("\n\n".join([textwrap.fill(PARAGRAPH, 60)] * 4), "read as text, wrapped at about"),
    ],
    ids=range(4),
)
def test_auto_finds_the_layout_and_says_so(tmp_path, text, decision):
    document = read_document(saved(tmp_path, text))
    assert document.sentences == SENTENCES * 4
    assert decision in document.notes[0]


@pytest.mark.parametrize(
    "lines",
    [
        [],
        ["Yes. No."],
        [f"this is segment number {k} of the file, with no final mark" for k in range(50)],
        ["<p>", "A sentence.", "<p>", "Another."],
        [*SENTENCES * 3, " ".join(SENTENCES * 6000)],
    ],
    ids=range(5),
)
def test_auto_leaves_odd_lines_alone(tmp_path, lines):
    assert read_document(saved(tmp_path, "\n".join(lines))).sentences == lines


def test_auto_takes_all_gold_and_news_files_for_lines(data):
    paths = [
        *data.glob("gold/*/*.src"),
        *data.glob("gold/*/*.tgt"),
        *data.glob("news/*"),
        *data.glob("mt/*/*"),
    ]
    assert paths
    assert [path for path in paths if read_document(path).paragraphs] == []


def test_the_decision_can_be_overridden(tmp_path):
    assert read_document(saved(tmp_path, PARAGRAPH), input="lines").sentences == [PARAGRAPH]
    document = read_document(saved(tmp_path, "Yes. No."), input="text")
    assert (document.sentences, document.notes) == (["Yes.", "No."], [])
    with pytest.raises(ValueError, match="input must be"):
        read_document("-", input="words")


def test_plain_lines_and_a_hunalign_dictionary_import_nothing_heavy(tmp_path):
    script = (
        "import sys; before = set(sys.modules)\n"
        "from paralign.text.reading import read_document\n"
        "from paralign.lexicon.dictionary import read_dictionary\n"
        "read_document(sys.argv[1]), read_dictionary(sys.argv[1]); print(*set(sys.modules) - before)"
    )
    path = saved(tmp_path, "casa @ house\n")
    imported = subprocess.check_output([sys.executable, "-c", script, path], text=True).split()
    assert not {"numpy", "chardet", "selectolax", "typing", "zipfile", "csv"} & set(imported)


PAGE = """<!DOCTYPE html><html><head><title>Tab</title><style>p {}</style></head><body>
<h1>Caf&eacute;</h1><p>One <b>bo</b>ld
word. Two &lt;three&gt;.<script>let a = "<p>";</script><!-- no --><p hidden>No<ul><li>Tea<li>Milk</ul>
<table><tr><td>A<td>B</table><p>Line<br/>Break<p><ruby>雨<rt>あめ</rt></ruby>が
降る。"""


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.html", PAGE), ("a", PAGE), ("a", PAGE.encode("utf-16")), ("a.htm.gz", gzip.compress(PAGE.encode()))],
    ids=range(4),
)
def test_html_gives_the_text_that_a_browser_shows(tmp_path, name, content):
    document = read_document(saved(tmp_path, content, name))
    assert "|".join(document) == "Café|One bold word.|Two <three>.|Tea|Milk|A|B|Line|Break|雨が降る。"
    assert document.paragraphs[:3] == [0, 1, 3]
    assert document.markup == PAGE
    assert [document.text[start:stop] for start, stop in document.spans()] == document.sentences


def test_as_lines_each_block_of_markup_is_a_sentence(tmp_path):
    path = saved(tmp_path, "<p>One. Two.</p><p>Three.</p>", "a.html")
    assert read_document(path, input="lines").sentences == ["One. Two.", "Three."]


def test_a_declared_encoding_is_heeded_unless_the_page_is_utf8(tmp_path):
    page = '<html><meta charset="koi8-r"><p>Да'
    for encoding in ("koi8-r", "utf-8"):
        document = read_document(saved(tmp_path, page.encode(encoding)), input="text")
        assert (document.sentences, document.notes) == (["Да"], [])


def test_tags_left_open_are_not_mistaken_for_nesting(tmp_path):
    page = "<html>" + "<div><span><font size=2>Word.</div><p><span>More.<li><a name=x>Item." * 1500
    assert len(read_document(saved(tmp_path, page))) == 4500


def test_epub_is_read_in_spine_order(tmp_path):
    book = epub({"a.xhtml": "<p>Third.</p>", "text/b c.xhtml": "<script/><p>First. Second.</p>"}, [1, 0])
    document = read_document(saved(tmp_path, book, "book.epub"))
    assert (document.sentences, document.paragraphs) == (["First.", "Second.", "Third."], [0, 2])


def test_docx_is_read_with_its_changes_accepted_and_its_notes_last(tmp_path):
    body = (
        "<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>One sp</w:t></w:r>"
        "<w:del><w:r><w:delText>gone</w:delText></w:r></w:del><w:ins><w:r><w:t>lit.</w:t><w:tab/></w:r></w:ins>"
        "<w:r><w:instrText>PAGE</w:instrText><w:t>Two &amp; three.</w:t></w:r></w:p><w:p/>"
        f"<w:tbl><w:tr><w:tc>{paragraph('Cell')}</w:tc></w:tr></w:tbl>"
    )
    content = docx(body, more={"word/footnotes.xml": word_part(paragraph("A note."))})
    assert read_document(saved(tmp_path, content)).sentences == [
        "One split.",
        "Two & three.",
        "Cell",
        "A note.",
    ]


def test_no_external_entity_is_resolved(tmp_path):
    outside = saved(tmp_path, "outside", "outside.txt").as_uri()
    with pytest.raises(InputError, match="declares XML entities"):
        read_document(
            saved(tmp_path, docx(paragraph("&x;"), f'<!DOCTYPE d [<!ENTITY x SYSTEM "{outside}">]>'))
        )
    dtd = saved(tmp_path, '<!ENTITY x "outside">', "outside.dtd").as_uri()
    document = read_document(saved(tmp_path, docx(paragraph("In&x;"), f'<!DOCTYPE d SYSTEM "{dtd}">')))
    assert document.sentences == ["In"]


LOCK = {"META-INF/encryption.xml": '<e><CipherReference URI="OPS/a"/></e>'}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"a.txt": "text"}), "neither EPUB nor DOCX"),
        (docx(paragraph("Text."))[:-30], "damaged"),
        (docx("<w:p>"), "not valid XML"),
        (epub({"a": "Text."}, [3]), "manifest lacks"),
        (epub({"../../a": "Text."}), "is missing"),
        (epub({"a": "Text."}, more=LOCK), "DRM"),
    ],
    ids=range(6),
)
def test_an_unusable_archive_is_refused_with_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=rf"text\.txt: .*{cause}"):
        read_document(saved(tmp_path, content))
