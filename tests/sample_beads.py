"""Small alignments, and Hypothesis strategies for any, shared by the tests of the output."""

from itertools import accumulate
from types import SimpleNamespace

from hypothesis import strategies as st

from paralign import Alignment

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
