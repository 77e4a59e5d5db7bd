import textwrap

import pytest
from ferry import PARAGRAPHS, SENTENCES, WRAPPED
from scratch import saved

from paralign import parse_document
from paralign.cli import main
from paralign.text.reading import read_pair

VERSE = """\
I walked beside the water in the dark,
  And counted every lantern on the quay,
  Until a dog behind me gave a bark.

The boats were tied and nodding to the sea,
  The nets were hung like curtains out to dry,
  And no one in the harbour looked at me.
"""
TABLE = """\
+------------------------+
|name |what it is        |
|-----+------------------|
|     |An old boat that  |
|ferry|coughs.           |
|-----+------------------|
|ice  |Cold              |
+------------------------+
"""


def assert_spans_hold(document, text):
    assert document.text == text
    for sentence, (start, stop) in zip(document, document.spans(), strict=True):
        assert text[start] == sentence[0]
        assert sentence[-1] in text[stop - 8 : stop]


@pytest.mark.parametrize(
    "seam", ["\n\fThe Ferry\n\n{} / 9\n\n", "\n- {} -\n\f", "\n\f{}  THE FERRY\n", "\n{}\n\n"]
)
def test_a_sentence_runs_over_a_page_break(seam):
    lines = textwrap.wrap(" ".join(SENTENCES * 3), 60)
    text = "".join(f"{line}\n" + seam.format(k // 7 + 2) * (k % 7 == 6) for k, line in enumerate(lines))
    document = parse_document(text)
    assert document.sentences == SENTENCES * 3
    assert_spans_hold(document, text)
    assert "page numbers and running heads" in document.notes[-1]


def test_the_numbers_of_chapters_are_no_page_numbers():
    document = parse_document("".join(f"\n{k}\n\n{WRAPPED}" for k in (1, 2, 3)))
    assert [document[k] for k, _ in document.headings] == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("broken", "joined"),
    [
        ("bor-\nrowed", "borrowed"),
        ("well-\nknown", "well-known"),
        ("Anglo-\nSaxon", "Anglo-Saxon"),
        ("in-\nund", "in- und"),
    ],
)
def test_only_the_typesetters_hyphens_go(broken, joined):
    last = f"The harbour master had waited since the early morning for the {broken} boat."
    assert parse_document(f"{WRAPPED}\n{last}")[-1] == last.replace(broken, joined)


def test_a_text_that_breaks_only_its_compounds_keeps_their_hyphens():
    text = "The tea-pot and the door-mat stood by the old coal-box, near a tea-\n"
    text += "pot and a very old and very dusty and very large and heavy fire-\niron."
    assert parse_document(f"{WRAPPED}\n{text}")[-1] == text.replace("\n", "")


def test_justified_lines_lose_their_extra_spaces():
    assert parse_document(WRAPPED.replace(" the ", "  the ")).sentences == SENTENCES


@pytest.mark.parametrize("mark", ["[{}]", "({})", "[^n{}]"])
def test_note_marks_go_and_offsets_stay(mark):
    text = WRAPPED
    for k, word in enumerate(["1921", "green.", "1929"], 1):
        text = text.replace(word, word + mark.format(k))
    document = parse_document(text)
    assert document.sentences == SENTENCES
    assert_spans_hold(document, text)
    assert "note marks (3)" in document.notes[-1]


def test_what_only_looks_like_a_note_mark_stays():
    line = "Run ls(1), mount(8) and cp(1) on a[1], linux* and 5 m¹ of it."
    assert parse_document(f"{line}\n\n * One\n", input="text")[0] == line


def test_prose_among_tables_and_lists_is_read_as_prose():
    contents = "".join(f"  1.{k}. Section number {k}\n" for k in range(1, 30))
    document = parse_document(f"{contents}\n{TABLE * 6}\n{WRAPPED}\n  * one boat\n  * two oars\n")
    assert document[28:35] == [
        "1.29. Section number 29",
        "name",
        "what it is",
        "ferry",
        "An old boat that coughs.",
        "ice",
        "Cold",
    ]
    assert document[-14:] == [*SENTENCES, "one boat", "two oars"]


def test_verse_keeps_its_lines_and_stanzas_beside_prose():
    document = parse_document(f"{VERSE}\n{WRAPPED}\n{VERSE}")
    assert document[0] == " ".join(VERSE.split("\n\n")[0].split())
    assert document[2:14] == SENTENCES
    assert list(document.verse) == [0, 1, 14, 15]
    assert document.verse[0] == (0, 39, 78)
    assert len(parse_document(VERSE)) == 2


def test_both_sides_are_read_alike_unless_one_is_plainly_sentences(tmp_path):
    wrapped, lines = saved(tmp_path, WRAPPED, "a"), saved(tmp_path, "\n".join(SENTENCES * 2), "b")
    assert [bool(side.paragraphs) for side in read_pair(wrapped, lines)] == [True, False]
    ragged = saved(
        tmp_path, "Andavo lungo l'acqua nella sera\ncontando le lanterne sopra il molo\ne poi tornai.\n", "c"
    )
    assert [len(side) for side in read_pair(ragged, saved(tmp_path, VERSE, "d"))] == [1, 2]


@pytest.mark.parametrize("turn", ["{}. {}", "{}.\n{}", "{}.\n\n{}"])
def test_a_speakers_name_goes_with_the_speech(turn):
    turns = list(
        zip(
            ["Marta", "Bruno"] * 2,
            ["Who is it?", "Your uncle.", "Come in, then.", "I will not!"],
            strict=True,
        )
    )
    document = parse_document("\n\n".join(turn.format(*said) for said in turns), input="text")
    assert document.sentences == ["{}. {}".format(*said) for said in turns]


@pytest.mark.parametrize("input", ["text", "lines"])
def test_project_gutenbergs_frame_is_an_aside(input):
    marker = "*** {} OF THE PROJECT GUTENBERG EBOOK THE FERRY ***"
    head, tail = (
        f"Title: The Ferry\n\n{marker.format('START')}\n\nProduced by Ann\n",
        f"{marker.format('END')}\n\nCopy it.",
    )
    document = parse_document(f"{head}\n{WRAPPED}\nEnd of Project Gutenberg's Ferry\n\n{tail}", input=input)
    own = [line for k, line in enumerate(document) if not any(k in aside for aside in document.asides)]
    assert " ".join(own).split() == WRAPPED.split()


def test_aozoras_notation_is_left_out():
    text = "［＃５字下げ］一［＃「一」は中見出し］\n　古い｜渡し船《わたしぶね》を買った。"
    text += "※［＃「木＋國」、第3水準1-86-6］だ。\n底本：全集\n"
    document = parse_document(text)
    assert document[:3] == ["一", "古い渡し船を買った。", "槶だ。"]
    assert (document.headings, document.asides, document.text) == ([(0, 1)], [range(3, 4)], text)
    assert parse_document("他读了《红楼梦》和《西游记》。").sentences == ["他读了《红楼梦》和《西游记》。"]


def test_headings_are_found_by_their_words():
    document = parse_document(f"PREMIÈRE PARTIE\n\nChapitre I\n\n{WRAPPED}\nChapitre II\n\n{WRAPPED}")
    assert document.headings == [(0, 1), (1, 2), (14, 2)]


@pytest.mark.parametrize(
    "text",
    [WRAPPED, "\n".join(PARAGRAPHS), "\n".join(s + "\n" * (k % 4 == 3) for k, s in enumerate(SENTENCES))],
    ids=range(3),
)
def test_paragraphs_can_be_the_units(text):
    assert parse_document(text, input="paragraphs").sentences == PARAGRAPHS


def test_the_users_abbreviations_end_no_sentence(tmp_path, capsys):
    text = saved(tmp_path, "We met Advok. Hansen and the advok. Then we left.", "a")
    words = saved(tmp_path, "# titles\nAdvok.\n", "b")
    assert (
        main(
            [
                "align",
                str(text),
                str(text),
                "--input",
                "text",
                "--abbreviations",
                str(words),
                "--max-bead",
                "1",
            ]
        )
        == 0
    )
    assert "We met Advok. Hansen and the advok.\t" in capsys.readouterr().out
