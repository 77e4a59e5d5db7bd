import pytest
from scratch import saved

from paralign.errors import InputError
from paralign.text.anchor_files import read_anchors
from paralign.text.document import Document
from paralign.text.splitting import split_text


def as_lines(*lines):
    return Document("\n".join(lines), list(lines))


SOURCE = as_lines("Chapter 1", "It’s a well-known inn, they say.", "Chapter 10", "The end.")
TARGET = as_lines("Capítulo 1", "", "Es una posada conocida.", "Capítulo 10", "Fin.")


@pytest.mark.parametrize(
    "line",
    [
        *("2\t3", "2 3", "2,3", "2 = 3", "2 -> 3", "2:3  # the inn", "2.0\t3.0", '"2","3"'),
        "it's a WELL known\tposada",
        '"inn, they say" "una posada"',
        "“well-known inn” «Es una posada»",
        '2 "posada"',
        "inn <> posada",
    ],
)
def test_a_place_is_a_line_number_or_a_snippet(tmp_path, line):
    assert read_anchors(saved(tmp_path, f"source\ttarget\n# mine\n\n{line}\n"), SOURCE, TARGET) == [(1, 2)]


def test_a_whole_sentence_beats_a_part_and_anchors_come_sorted(tmp_path):
    path = saved(tmp_path, "4 5\nChapter 1\tCapi\u0301tulo 1\n4 5".encode("utf-16"))
    assert read_anchors(path, SOURCE, TARGET) == [(0, 0), (3, 4)]


def test_in_running_text_a_number_is_a_line_of_the_file(tmp_path):
    text = split_text("One. This goes\non and on and\non. Three.\n\nFour.\n", margin=14)
    found = [read_anchors(saved(tmp_path, f"{k} 1"), text, TARGET)[0][0] for k in range(1, 6)]
    assert found == [0, 1, 2, 3, 3]


def test_markup_has_no_line_numbers(tmp_path):
    book = split_text("One.")
    book.format = "EPUB"
    with pytest.raises(InputError, match="quote a snippet"):
        read_anchors(saved(tmp_path, "1 1"), book, TARGET)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0 1", "line 1: .* no line 0; its lines count from 1 to 4"),
        ("1 1\n2 6", "line 2: .* no line 6"),
        ("castle\tposada", "'castle' does not occur"),
        ("Chapter\tFin", "occurs in 2 sentences"),
        ("1 3\n2 1", "lines 1 and 2 cross"),
        ("just some words", "expected two"),
    ],
)
def test_a_bad_anchor_is_refused_with_its_line(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_anchors(saved(tmp_path, content), SOURCE, TARGET)


@pytest.mark.parametrize(
    "content",
    [
        *('"2"\t"3"', '"2";3', '"2","3","a note"', "source\ttarget\tnote\n2\t3\tok"),
        '"Source","Target","Note"\n"inn, they",posada,"ok, sure"',
    ],
)
def test_a_table_may_quote_its_numbers_and_have_more_columns(tmp_path, content):
    assert read_anchors(saved(tmp_path, content), SOURCE, TARGET) == [(1, 2)]


def test_a_note_shows_what_line_numbers_chose_where_they_are_not_sentence_numbers(tmp_path):
    text = split_text("One. Two.\nThree.\n")
    assert read_anchors(saved(tmp_path, "1 1"), text, TARGET).notes == []
    (note,) = read_anchors(saved(tmp_path, "2 3"), text, TARGET).notes
    assert note.endswith("line 1 pairs 'Three.' with 'Es una posada conocida.'")
