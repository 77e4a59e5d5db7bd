from array import array
from math import exp

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from term_rows import assert_best

from paralign._core.aligner import TableScorer
from paralign.errors import InputError
from paralign.sentences.methods.search import best_path

SHAPES = [(1, 1), (1, 2), (2, 1), (2, 2)]


@st.composite
def cases(draw):
    """A table of scores, and a source and a target sentence."""
    n, m = draw(st.integers(1, 7)), draw(st.integers(1, 7))
    table = np.random.default_rng(draw(st.integers(0, 999))).normal(size=(n + 1, m + 1, 4)).astype("f")
    return table, draw(st.integers(0, n - 1)), draw(st.integers(0, m - 1))


def search(table, anchors=(), cuts=()):
    n, m, _ = table.shape
    return best_path(TableScorer(table), SHAPES, [-1] * (n - 1), [-1] * (m - 1), anchors, cuts)


def plain(table, rows, columns):
    return table[rows.stop, columns.stop, SHAPES.index((len(rows), len(columns)))] if rows and columns else -1


@given(cases())
def test_the_path_is_the_best_that_keeps_an_anchor_in_one_bead(case):
    table, i, j = case
    alignment = search(table, anchors=[(i, j)])
    assert_best(alignment, SHAPES, lambda r, c: plain(table, r, c) if (i in r) == (j in c) else -1e6)


@given(cases())
def test_the_path_is_the_best_whose_beads_stay_on_one_side_of_a_cut(case):
    table, i, j = case

    def score(rows, columns):
        sides = {k < i for k in rows} | {k < j for k in columns}
        return plain(table, rows, columns) if len(sides) == 1 else -1e6

    assert_best(search(table, cuts=[(i, j)]), SHAPES, score)


def test_anchors_that_no_shape_can_hold_are_refused():
    with pytest.raises(InputError, match="anchor"):
        search(np.zeros((5, 5, 4), "f"), anchors=[(1, 0), (1, 3)])


def test_a_beads_score_is_its_share_of_all_paths():
    [bead] = best_path(TableScorer(np.ones((2, 2, 1), "f")), [(1, 1)], array("f", [-1]), array("f", [0]), [])
    assert bead.score == pytest.approx(exp(1) / (exp(1) + 2 * exp(-1)))
