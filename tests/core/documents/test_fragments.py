import functools
from math import log, pi, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign._core.documents import Search
from paralign.documents.ragged import Ragged, offsets_of
from paralign.documents.scoring import Passages, Scoring
from paralign.documents.settings import SETTINGS

N_PHRASES = 12
SPREAD = 0.7


def random_case(seed, n, m):
    """Two sides, and p(t|s) and p(s|t) as dense tables."""
    rng = np.random.default_rng(seed)
    is_entry = np.eye(N_PHRASES, dtype=bool) | (rng.random((N_PHRASES, N_PHRASES)) < 0.1)
    tables = (is_entry * rng.uniform(0.05, 0.6, (2, N_PHRASES, N_PHRASES))).astype(np.float32)
    rates = tuple(rng.uniform(1e-4, 1e-2, (2, N_PHRASES)).astype(np.float32))
    unexplained = tuple(rng.uniform(0.3, 0.9, (2, N_PHRASES)).astype(np.float32))
    entries = Ragged.grouped(*np.nonzero(is_entry), N_PHRASES)
    scoring = Scoring(entries, tables[0][is_entry], tables[1][is_entry], rates, unexplained, SPREAD)
    sides = []
    for side, size in enumerate((n, m)):
        rows = [rng.permutation(N_PHRASES)[: rng.integers(9)] for _ in range(size)]
        phrases = Ragged(offsets_of(list(map(len, rows))), np.concatenate([[], *rows]).astype(np.int32))
        n_tokens, lengths = rng.uniform(9, 20, size), rng.uniform(20, 120, size)
        numbers = np.array(
            [n_tokens, lengths, phrases.sums(np.log(unexplained[side])[phrases.ids])], np.float32
        )
        sides.append(Passages(phrases, *numbers, rng.integers(20, size=size, dtype=np.int32)))
    return sides, scoring, tables


def reference(sides, scoring, tables):
    """The best score of a fragment for each place where one can end."""
    rows = [np.split(side.phrases.ids, side.phrases.offsets[1:-1]) for side in sides]
    n, m = (len(side.lengths) for side in sides)

    @functools.cache
    def gain(side, own, other):
        table, total = tables[0].T if side else tables[1], 0
        for phrase in rows[side][own]:
            local = (list(sides[side].phrases.ids).count(phrase) - 1) / (sides[side].n_tokens.sum() + 1)
            chance = max(scoring.rates[side][phrase], local) * sides[1 - side].n_tokens[other]
            total += log(
                1 + table[phrase, rows[1 - side][other]].sum() / chance / scoring.unexplained[side][phrase]
            )
        return total

    def density(a, b):
        return 2 / (pi * sqrt(3) * SPREAD) / (1 + (sqrt(a) - sqrt(b)) ** 2 / (3 * SPREAD**2)) ** 2

    def bead(source, target):
        words = 0
        for side, own, others in ((0, source, target), (1, target, source)):
            dilution = SETTINGS.dilution if len(others) > 1 else 1
            words += sum(
                sides[side].misses[k] + dilution * sum(gain(side, k, o) for o in others) for k in own
            )
        offered = sum(density(sides[0].lengths[source[-1]], length) for length in sides[1].lengths)
        offered = (offered + SETTINGS.usual_weight * SETTINGS.usual_density) / (SETTINGS.usual_weight + m)
        fit = density(sides[0].lengths[source].sum(), sides[1].lengths[target].sum())
        fit = SETTINGS.misfit + (1 - SETTINGS.misfit) * fit / max(offered, SETTINGS.usual_density)
        return words / 2 + log(fit) - SETTINGS.merge * (len(source) + len(target) - 2)

    @functools.cache
    def ending(i, j):
        """The best score of a fragment whose last bead ends before these sentences."""
        if sides[0].kinds[i - 1] in sides[1].kinds and sides[1].kinds[j - 1] in sides[0].kinds:
            return 0
        shapes = [(a, b) for a, b in ((1, 1), (2, 1), (1, 2)) if a <= i and b <= j]
        return max(upto(i - a, j - b) + bead(list(range(i - a, i)), list(range(j - b, j))) for a, b in shapes)

    @functools.cache
    def upto(i, j):
        if not (i and j):
            return 0
        past_copy = upto(i - 1, j - 1) if sides[0].kinds[i - 1] == sides[1].kinds[j - 1] else 0
        return max(0, past_copy, ending(i, j), upto(i - 1, j) - SETTINGS.skip, upto(i, j - 1) - SETTINGS.skip)

    return {(i, j): ending(i, j) for i in range(1, n + 1) for j in range(1, m + 1)}


@given(st.integers(0, 10**6), st.integers(0, 7), st.integers(0, 11))
def test_the_search_finds_the_best_fragment_of_the_plain_recurrence(seed, n, m):
    sides, scoring, tables = random_case(seed, n, m)
    (score,), found = Search(*sides, scoring, SETTINGS).run(np.array([[0, n, 0, m]], np.int64))
    endings = reference(sides, scoring, tables)
    assert score == pytest.approx(max([0, *endings.values()]), abs=0.01)
    assert endings.get((found[1], found[3]), 0) == pytest.approx(score, abs=0.01)
    assert found[4] <= min(found[1] - found[0], found[3] - found[2])


@given(st.integers(0, 10**6))
def test_a_result_does_not_depend_on_what_was_searched_before(seed):
    sides, scoring, _ = random_case(seed, 20, 20)
    spans = np.sort(np.random.default_rng(seed).integers(21, size=(6, 2, 2))).reshape(-1, 4)
    scores, found = Search(*sides, scoring, SETTINGS).run(spans)
    for k in range(len(spans)):
        alone = Search(*sides, scoring, SETTINGS).run(spans[k : k + 1])
        assert alone == (scores[k : k + 1], found[5 * k : 5 * k + 5])
