import io
import zipfile
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st
from sample_beads import aligned_texts, book, from_shapes

from paralign import Document, write_alignment
from paralign.formats import epub

XHTML = {"": "http://www.w3.org/1999/xhtml"}


def made(*case, **options):
    """The table of contents, each part, and the notes."""
    stream = io.BytesIO()
    notes = write_alignment(*case, stream, format="epub", **options)
    archive = zipfile.ZipFile(stream)
    contents, *parts = (ElementTree.fromstring(archive.read(x)) for x in archive.namelist() if "xhtml" in x)
    return contents, parts, notes


def blocks(part):
    """The language, tag and lines of each paragraph and heading."""
    sides = part.iterfind(".//div/div", XHTML)
    return [(side.get("lang"), x.tag.partition("}")[2], *x.itertext()) for side in sides for x in side]


def test_each_paragraph_is_followed_by_its_translation_in_chapters():
    _, parts, notes = made(*book(), source_lang="en", target_lang="es_MX")
    assert notes == []
    assert [[block[1:] for block in blocks(part)] for part in parts] == [
        [("p", "Preface <b>.")],
        [
            *[
                ("h1", "Part"),
                ("h1", "Parte"),
                ("h3", "One"),
                ("h3", "Uno"),
                ("p", "A. B."),
                ("p", "Aa y bb."),
            ],
            *[("p", "Line one", "line two.", "Three."), ("p", "Verso.")],
        ],
        [
            *[("h2", "Two"), ("h2", "Dos"), ("p", "C."), ("p", "Cc."), ("p", "D."), ("p", "Nota. Dd.")],
            *[("p", "E ."), ("p", "Ee.")],
        ],
    ]
    assert [block[0] for block in blocks(parts[1])] == ["en", "es-MX"] * 4


def test_the_contents_nest_by_level():
    def entries(items):
        return [("".join(item[0].itertext()), *(entries(item[1]) if len(item) > 1 else ())) for item in items]

    assert entries(made(*book())[0].find(".//ol", XHTML)) == [
        ("Parallel text",),
        ("Part / Parte", ("One / Uno",), ("Two / Dos",)),
    ]


def test_moved_text_and_the_place_that_it_left_link_to_each_other():
    parts = made(*book())[1]
    passages = {
        f"part{k}.xhtml#{passage.get('id')}": passage
        for k, part in enumerate(parts, 1)
        for passage in part.iterfind("body/div", XHTML)
    }
    links = [(x, passages[link.get("href")]) for x in passages.values() for link in x.iterfind("p/a", XHTML)]
    assert [(here[0][0].text, there[0][0].text) for here, there in links] == [("One", "E ."), ("E .", "One")]


def test_a_book_without_headings_or_languages_is_divided_and_warned_of(monkeypatch):
    monkeypatch.setattr(epub, "_CHARACTERS_A_FILE", 3)
    contents, parts, notes = made(from_shapes([(1, 1)] * 4, [1] * 4), list("abcd"), list("wxyz"))
    assert ["".join(link.itertext()) for link in contents.iterfind(".//a", XHTML)] == ["a / w", "c / y"]
    assert blocks(parts[1]) == [("und", "p", text) for text in "cydz"]
    assert "--source-lang" in notes[0]


@given(aligned_texts(), st.sets(st.integers(1, 9)), st.sets(st.integers(1, 9)))
def test_all_text_is_in_the_book_once_and_in_order(case, source_starts, target_starts):
    alignment, *texts = case
    documents = [Document("", sentences) for sentences in texts]
    for document, starts in zip(documents, (source_starts, target_starts), strict=True):
        document.paragraphs = [0, *sorted(starts)] if starts else []
        document.headings = [(k, k) for k in sorted(starts)[::2]]
    parts = made(alignment, *documents, source_lang="en", target_lang="es")[1]
    for language, sentences in zip(("en", "es"), texts, strict=True):
        found = "".join("".join(x[2:]) for part in parts for x in blocks(part) if x[0] == language)
        assert "".join(found.split()) == "".join("".join(sentences).replace("\0", "").split())


def test_a_printed_list_of_chapters_is_in_the_text_but_not_in_the_contents():
    source = Document("", ["1. One", "2. Two", "One", "Text."], paragraphs=range(4))
    source.headings = [(0, 1), (1, 1), (2, 1)]
    contents, parts, _ = made(
        from_shapes([(1, 0), (1, 0), (1, 1), (1, 1)], [1] * 4), source, ["Uno", "Texto."]
    )
    assert ["".join(link.itertext()) for link in contents.iterfind(".//a", XHTML)][1:] == ["One / Uno"]
    assert blocks(parts[0])[1][2] == "2. Two"
