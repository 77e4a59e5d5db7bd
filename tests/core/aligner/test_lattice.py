"""The search and the decoder against an enumeration of every path."""

import math
from array import array
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign._core.aligner import Decoder, Lattice, TableScorer

SHAPES = [(1, 1), (1, 2), (2, 1), (2, 2), (1, 4), (3, 1)]


def name(i, j, a, b):
    return tuple(range(i, i + a)), tuple(range(j, j + b))


class Case:
    def __init__(self, n, m, radius, seed):
        rng = np.random.default_rng(seed)
        self.n, self.m = n, m
        self.table = rng.normal(0, 2, (n + 1, m + 1, len(SHAPES))).astype("f")
        self.omit = [array("f", rng.normal(0, 1, size)) for size in (n, m)]
        self.transitions = rng.normal(-1, 1, 9).tolist()
        self.lo = array("i", [max(0, i * m // (n + 1) - radius) for i in range(n + 1)])
        self.hi = array("i", [min(m, (i + 1) * m // (n + 1) + radius) for i in range(n + 1)])
        self.lattice = Lattice(SHAPES, self.transitions)
        self.lattice.set_corridor(self.lo, self.hi, *self.omit)

    def steps(self, i, j):
        for k, (a, b) in enumerate([*SHAPES, (1, 0), (0, 1)]):
            if i + a <= self.n and self.lo[i + a] <= j + b <= self.hi[i + a]:
                if a and b:
                    yield a, b, 0, float(self.table[i + a, j + b, k])
                else:
                    yield a, b, 1 + b, self.omit[b][j if b else i]

    def paths(self, i=0, j=0, before=0):
        if (i, j) == (self.n, self.m):
            yield (), 0.0
        for a, b, kind, score in self.steps(i, j):
            for rest, tail in self.paths(i + a, j + b, kind):
                yield (name(i, j, a, b), *rest), score + self.transitions[3 * before + kind] + tail


def beads(source, target):
    return tuple(name(i, j, k - i, n - j) for (i, j), (k, n) in pairwise(zip(source, target, strict=True)))


small = st.builds(Case, st.integers(0, 5), st.integers(0, 5), st.integers(0, 5), st.integers(0, 999))


@given(small)
def test_the_best_path_is_the_best_of_all(case):
    scores = dict(case.paths())
    source, target, score = case.lattice.best_path(TableScorer(case.table))
    assert score == pytest.approx(max(scores.values()), abs=1e-3)
    assert scores[beads(source, target)] == pytest.approx(score, abs=1e-3)


@given(small)
def test_probabilities_and_the_chosen_path_match_an_enumeration(case):
    weights = {path: math.exp(score) for path, score in case.paths()}
    whole, expected = sum(weights.values()), Counter()
    for path, weight in weights.items():
        expected.update(dict.fromkeys(path, weight / whole))
    source, target, probabilities = Decoder().decode(case.lattice, TableScorer(case.table), 100, 0.3)
    assert list(probabilities) == pytest.approx([expected[bead] for bead in beads(source, target)], abs=1e-4)
    best = max(sum(expected[bead] - 0.3 for bead in path) for path in weights)
    assert sum(p - 0.3 for p in probabilities) == pytest.approx(best, abs=1e-4)


@given(st.builds(Case, st.integers(0, 40), st.integers(0, 40), st.integers(0, 12), st.integers(0, 999)))
def test_a_long_corridor_matches_a_textbook_programme(case):
    best = {(0, 0, 0): 0.0}
    for i in range(case.n + 1):
        for j in range(case.lo[i], case.hi[i] + 1):
            for before in range(3):
                for a, b, kind, score in case.steps(i, j) if (i, j, before) in best else ():
                    value = best[i, j, before] + score + case.transitions[3 * before + kind]
                    best[i + a, j + b, kind] = max(value, best.get((i + a, j + b, kind), -math.inf))
    source, target, score = case.lattice.best_path(TableScorer(case.table))
    assert score == pytest.approx(max(best.get((case.n, case.m, k), -math.inf) for k in range(3)), abs=1e-3)
    narrow = Decoder().decode(case.lattice, TableScorer(case.table), 1e-3, 0.3)
    assert narrow[:2] == (source, target)


def test_a_broken_corridor_is_mended():
    lattice = Lattice([(1, 1)])
    lattice.set_corridor(
        array("i", [5, 9, -3]), array("i", [0, 99, 1]), array("f", [0] * 2), array("f", [0] * 7)
    )
    source, target, _ = lattice.best_path(TableScorer(np.ones((3, 8, 1), "f")))
    assert (source[0], target[0], source[-1], target[-1]) == (0, 0, 2, 7)
