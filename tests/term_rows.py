"""Small random texts and dictionaries, and an exhaustive search, for the published methods' kernels."""

from array import array
from functools import cache
from itertools import accumulate

from hypothesis import strategies as st

from paralign._core.published import Rows

N_TERMS = 8
terms = st.integers(0, N_TERMS - 1)
texts = st.lists(st.lists(terms, max_size=5), max_size=7)
dictionaries = st.lists(st.lists(terms, max_size=3, unique=True), min_size=N_TERMS, max_size=N_TERMS)


def rows_of(lists):
    offsets = accumulate(map(len, lists), initial=0)
    return Rows(array("i", [term for row in lists for term in row]), array("i", offsets), N_TERMS)


def assert_best(alignment, shapes, score):
    """No path of these shapes and omissions beats `alignment`, by ``score(source_range, target_range)``."""

    @cache
    def best(i, j):
        moves = [(a, b) for a, b in [*shapes, (0, 1), (1, 0)] if a <= i and b <= j]
        return max(
            (best(i - a, j - b) + score(range(i - a, i), range(j - b, j)) for a, b in moves), default=0
        )

    total = sum(score(bead.source, bead.target) for bead in alignment)
    assert abs(total - best(alignment._source_rungs[-1], alignment._target_rungs[-1])) < 1e-2
