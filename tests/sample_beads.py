"""Small alignments, and Hypothesis strategies for any, shared by the tests of the output."""

from itertools import accumulate
from types import SimpleNamespace

from hypothesis import strategies as st

from paralign import Alignment, Document

LINE_BREAKS = "\n\r\v\f\x1c\x1d\x1e\x85\u2028\u2029"

SOURCE = ["One.", "Two.", "Three.", "Only here.", "Five."]
TARGET = ["Uno y dos.", "Tres.", "Cin-", "co."]
ALIGNMENT = Alignment([0, 2, 3, 4, 5], [0, 1, 2, 2, 4], [0.98, 0.9, 0.25, 0.6], signature="paralign test")


def links(*rows):
    """Beads that need not be in order, from (source, target, score)."""
    return [SimpleNamespace(source=source, target=target, score=score) for source, target, score in rows]


def from_shapes(shapes, scores):
    rungs = ([0, *accumulate(shape[side] for shape in shapes)] for side in (0, 1))
    return Alignment(*rungs, scores)


@st.composite
def alignments(draw):
    shapes = draw(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)).filter(any), max_size=8))
    return from_shapes(shapes, [draw(st.floats(0, 1, width=32)) for _ in shapes])


# The last letters have bytes in common with the line breaks beyond ASCII.
sentences = st.text(LINE_BREAKS + "\t \x00<>&\"'=a中😀Åè…\u2027\u2a28", max_size=6)


@st.composite
def aligned_texts(draw):
    alignment = draw(alignments())
    source = [draw(sentences) for bead in alignment for _ in bead.source]
    return alignment, source, [draw(sentences) for bead in alignment for _ in bead.target]


# A spreadsheet would take each of these for something other than text, or must quote it.
AWKWARD = [
    *("=1+1", "+SUM(A1)", "- Hola, dijo.", "@home", " =A1", "'=1", "'Tis true.", "007", "1.", "1.50", "3/4"),
    *(
        "12:30 pm",
        "March 1987",
        "1e5",
        "50%",
        "TRUE",
        '"Stop," he said.',
        '"Yes."',
        "a; b, c",
        "日本語 😀",
        "<r>&amp;",
    ),
]


def book():
    """An alignment and two texts with headings, verse, untranslated text and a paragraph that has moved."""
    source = Document(
        "",
        [
            "Preface <b>.",
            "Part",
            "One",
            "A.",
            "B.",
            "Line one line two.",
            "Three.",
            "Two",
            "C.",
            "D.",
            "E\v.",
        ],
    )
    target = Document("", ["Parte", "Uno", "Ee.", "Aa y bb.", "Verso.", "Dos", "Cc.", "Nota.", "Dd."])
    source.paragraphs, source.headings = [0, 1, 2, 3, 5, 7, 8, 9, 10], [(1, 1), (2, 3), (7, 2)]
    target.paragraphs, target.headings = [0, 1, 2, 3, 4, 5, 6, 7], [(0, 1), (1, 3), (5, 2)]
    source.verse = {5: (0, 9), 6: (0,)}
    sides = (
        [[0], [1], [2], [3, 4], [5, 6], [7], [8], [], [9], [10]],
        [[], [0], [1], [3], [4], [5], [6], [7], [8], [2]],
    )
    return links(*((left, right, 0.9) for left, right in zip(*sides, strict=True))), source, target
