"""The kernels that find the corridor: chains of anchors, the rough search, and paths."""

import math
import random
from itertools import accumulate, pairwise

import pytest
from bitexts import NO_COUNTS, bitext_of, ciphered, rough_path, rough_scorer, rungs
from hypothesis import given
from hypothesis import strategies as st

from paralign._core.aligner import Path, Rates, locate
from paralign._core.anchors import Chainer
from paralign.settings import Settings


def of_lengths(lengths, letter):
    return [letter * length for length in lengths]


def random_lengths(n, seed):
    rng = random.Random(seed)
    return [rng.randint(10, 200) for _ in range(n)]


@given(st.integers(0, 999), st.integers(1, 12))
def test_a_chain_keeps_true_matches_on_both_sides_of_a_gap_and_no_stray_one(seed, spacing):
    source = [f"a {k}" for k in range(400)]
    numbers = [*range(150), *range(250, 400)]
    rng = random.Random(seed)
    target = [f"b {k} {rng.randrange(150, 250) if k % 15 == 0 else ''}" for k in numbers]
    bitext = bitext_of(source, target)
    anchors = Chainer(bitext.source, bitext.target, bitext.prior, 0.5, 0.2).anchors(0, 0, 400, 300, spacing)
    assert all(numbers[j] == i for i, j in anchors)
    assert anchors == sorted(set(anchors))
    assert len(anchors) > 150 // spacing
    assert anchors[0][0] < 20 and anchors[-1][0] > 380


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1, max_size=5))
def test_a_rough_path_goes_through_every_cell_by_allowed_steps(steps):
    cells = list(zip(*(accumulate(side, initial=0) for side in zip(*steps, strict=True)), strict=True))
    bitext = bitext_of(*map(of_lengths, [random_lengths(n, n) for n in cells[-1]], "ab"))
    found = rungs(rough_path(bitext, cells))
    assert set(cells) <= set(found)
    assert {(k - i, m - j) for (i, j), (k, m) in pairwise(found)} <= {(1, 1), (1, 2), (2, 1), (1, 0), (0, 1)}


@given(st.integers(0, 500), st.integers(0, 999))
def test_a_window_is_located_by_its_lengths(start, seed):
    lengths = random_lengths(564, seed)
    bitext = bitext_of(of_lengths(lengths[start : start + 64], "a"), of_lengths(lengths, "b"))
    _, lead, (i, j) = locate(rough_scorer(bitext), 0, 64, 0, 564)
    assert j - i == start
    assert lead > Settings.window_lead


def test_rates_count_the_beads_of_the_path():
    source, target, beads = ciphered(200)
    bitext = bitext_of(source, target)
    path = rough_path(bitext, [(0, 0), *((s.stop, t.stop) for s, t in beads)])
    steps = list(pairwise(rungs(path)))
    paired = [(start, stop) for start, stop in steps if start[0] < stop[0] and start[1] < stop[1]]
    rates = Rates(bitext.source, bitext.target, path, NO_COUNTS, 1, Settings())
    shapes = [(stop[0] - start[0], stop[1] - start[1]) for start, stop in paired]
    assert list(rates.counts[:49]) == [shapes.count(divmod(k, 7)) for k in range(49)]
    letters = [
        sum(sum(half.tokens.lengths[start[k] : stop[k]]) for start, stop in paired)
        for k, half in enumerate(bitext.halves)
    ]
    assert list(rates.counts[-4:-1]) == [*letters, len(paired)]
    assert rates.ratio == pytest.approx(letters[1] / letters[0], abs=1e-3)


@given(st.integers(0, 999), st.floats(-1, 1), st.floats(0.5, 1))
def test_a_part_of_a_path_is_counted_from_its_start_and_calibrated(seed, shift, ceiling):
    bitext = bitext_of(of_lengths(random_lengths(30, seed), "a"), of_lengths(random_lengths(24, seed), "b"))
    path, other = rough_path(bitext, [(0, 0), (30, 24)]), rough_path(bitext, [(0, 0), (9, 14), (30, 24)])
    cells = rungs(path)
    assert path.n_changed(other) == len(set(cells) - set(rungs(other)))
    part = Path(*cells[3])
    part.extend(path, 3, 12)
    assert rungs(part) == cells[3:13]
    source, target, scores = path.between(cells[3], cells[12], 1, shift, ceiling)
    assert [(cells[3][0] + i, cells[3][1] + j) for i, j in zip(source, target, strict=True)] == cells[3:13]
    assert list(scores) == pytest.approx([ceiling / (1 + math.exp(-shift))] * 9, abs=1e-6)
