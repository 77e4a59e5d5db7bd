import sys

import pytest
from ferry import PARAGRAPHS, SENTENCES
from pdfs import LEADING, LEFT, TOP, column, pdf

from paralign import InputError, parse_document

pytest.importorskip("pypdfium2")


def test_a_sentence_runs_over_heads_numbers_and_footnotes():
    lines, pages = column(PARAGRAPHS), []
    for page, first in enumerate((0, 3, 7)):
        part = lines[first : (3, 7, None)[page]]
        pages.append([(x, y + first * LEADING, size, text) for x, y, size, text in part])
        pages[-1] += [(250, 760, 9, "The Ferry"), (300, 40, 9, str(page + 11))]
    pages[0].append((LEFT, 80, 7, "A note at the foot."))
    document = parse_document(pdf(*pages))
    assert document.sentences == [*SENTENCES[:4], "A note at the foot.", *SENTENCES[4:]]
    assert document.paragraphs == [0, 4, 5, 9]
    assert "page numbers and running heads (6)" in document.notes[-1]


@pytest.mark.parametrize("drawn", ["by columns", "by rows", "backwards"])
def test_columns_are_read_in_turn_below_their_title(drawn):
    lines = column(PARAGRAPHS, 36)
    lines[12:] = [(x + 240, y + 12 * LEADING, size, text) for x, y, size, text in lines[12:]]
    if drawn != "by columns":
        lines.sort(key=lambda line: (-line[1], line[0]), reverse=drawn == "backwards")
    document = parse_document(pdf([(200, 750, 18, "The Ferry at Lenz"), *lines]))
    assert document.sentences == ["The Ferry at Lenz", *SENTENCES]
    assert document.headings == [(0, 1)]


def test_hyphens_and_note_marks_leave_the_words_whole():
    lines = [
        "In the winter of 1950 the weather was so unpredict-",
        "able that even the best of the ferrymen, a well-",
    ]
    page = [
        (LEFT, TOP - k * LEADING, 10, line)
        for k, line in enumerate([*lines, "known man, stayed at home until 1951"])
    ]
    page += [(LEFT + 36 * 6, TOP - 20, 6, "2"), (LEFT + 38 * 6, TOP - 24, 10, "came.")]
    assert parse_document(pdf(page)).sentences == [
        "In the winter of 1950 the weather was so unpredictable that even the "
        "best of the ferrymen, a well-known "
        "man, stayed at home until 1951 came."
    ]


def test_a_floating_table_comes_after_the_text():
    cells = [(100 + 150 * (k % 3), TOP - 14 * (k // 3), 10, f"cell{k}") for k in range(6)]
    table = [*cells, (200, TOP - 40, 10, "Table 1: Fares")]
    document = parse_document(pdf([*table, *column(PARAGRAPHS, top=TOP - 80)]))
    assert document.sentences == [*SENTENCES, *[cell[3] for cell in table]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (pdf(b"q 600 0 0 780 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q"), "may be a scan.*ocrmypdf"),
        (pdf(column(PARAGRAPHS))[:200], "damaged"),
    ],
    ids=["scan", "cut short"],
)
def test_an_unusable_pdf_is_refused_with_advice(content, cause):
    with pytest.raises(InputError, match=rf"^a\.pdf: .*{cause}"):
        parse_document(content, name="a.pdf")


def test_without_its_library_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "paralign.text.readers.pdf_lines", None)
    with pytest.raises(InputError, match=r"paralign\[pdf\]"):
        parse_document(pdf([]))
