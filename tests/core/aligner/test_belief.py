"""The judge's kernels, and those that work on its verdict, against plain versions."""

import math
import random
from array import array
from collections import Counter
from itertools import combinations, groupby, pairwise, product

import pytest
from bitexts import NO_COUNTS, NO_PINS, bitext_of, ciphered, rungs
from hypothesis import given
from hypothesis import strategies as st

from paralign._core import aligner as kernel
from paralign.sentences.judge_weights import WEIGHTS
from paralign.sentences.passes import Passes
from paralign.settings import Settings

SETTINGS = Settings()
steps = st.lists(st.sampled_from([(1, 1), (1, 1), (1, 2), (2, 2), (1, 0), (0, 1)]), min_size=1, max_size=6)


def judged(sizes, evidence):
    """A path with beads of these sizes, whose beliefs come from this evidence."""
    path = kernel.Path()
    for a, b in sizes:
        i, j = path.cell(len(path))
        path.add(i + a, j + b, 0.8, 0)
    bitext = bitext_of(*(["Word."] * n for n in path.cell(len(path))))
    rates = kernel.Rates(bitext.source, bitext.target, None, NO_COUNTS, 1, SETTINGS)
    gain = kernel.believe(path, array("f", evidence[: len(sizes)]), rates, 0.6, 0.1, 0.2, (1, 1))
    return path, gain


evidences = st.lists(st.integers(-4, 4), min_size=6, max_size=6)


@given(steps, evidences)
def test_a_belief_is_the_share_of_all_sequences_of_states_that_have_the_bead_translated(sizes, evidence):
    path, gain = judged(sizes, evidence)
    moves = {(1, 1): 0.9, (1, 0): 0.1, (0, 1): 0.2, (0, 0): 0.8}
    weights = {
        states: (0.6 if states[0] else 0.4)
        * math.prod(moves[move] for move in pairwise(states))
        * math.exp(sum(state * own for state, own in zip(states, evidence, strict=False)))
        for states in product((0, 1), repeat=len(sizes))
    }
    total = sum(weights.values())
    wanted = [
        sum(weight for states, weight in weights.items() if states[k]) / total for k in range(len(sizes))
    ]
    assert [path.belief(k + 1) for k in range(len(sizes))] == pytest.approx(wanted, abs=1e-5)
    if all(map(all, sizes)):
        assert gain == pytest.approx(math.log(total), abs=1e-5)


@given(steps, evidences)
def test_the_doubted_runs_are_undone_and_nothing_else(sizes, evidence):
    path, _ = judged(sizes, evidence)
    cells, beads = rungs(path), range(len(sizes))
    is_believed = [all(sizes[k]) and path.belief(k + 1) >= 0.5 for k in beads]
    runs = [list(run) for flag, run in groupby(beads, is_believed.__getitem__) if not flag]
    assert kernel.doubted(path, 0.5) == [(run[0], run[-1] + 1) for run in runs]
    kept = rungs(kernel.believed(path, 0.5))
    pairs = [(start, stop) for start, stop in pairwise(kept) if stop[0] > start[0] and stop[1] > start[1]]
    assert (pairs, kept[-1]) == ([(cells[k], cells[k + 1]) for k in beads if is_believed[k]], cells[-1])
    wanted = [sum(path.belief(k + 1) * sizes[k][side] for k in beads if all(sizes[k])) for side in (0, 1)]
    assert kernel.n_believed(path, cells[0], cells[-1]) == pytest.approx(wanted)
    loose = [k for first, last in kernel.loose(path, 0.5, 0.7, array("i")) for k in range(first, last)]
    assert loose == [k for k in beads if not all(is_believed[max(k - 1, 0) : k + 2]) or sizes[k] == (2, 2)]


@pytest.fixture(scope="module")
def passes():
    source, target, _ = ciphered(200)
    passes = Passes(bitext_of(source, target), NO_COUNTS, 6, SETTINGS, 1)
    passes.run(3, None)
    passes.learn(passes.path)
    return passes


def signs_of(passes, counts, settings=SETTINGS, cuts=()):
    signs = kernel.blank_signs(passes.path)
    for first, last in pairwise([0, *cuts, len(passes.path)]):
        kernel.Witness(passes.rates, counts, settings).testify(passes.path, first, last, signs)
    return signs


def column(signs, name):
    return [row[kernel.SIGNS.index(name)] for row in memoryview(signs).tolist()]


def test_the_word_signs_are_the_word_term_flat_and_by_nearness(passes):
    counts = kernel.LexiconCounts(
        passes.counts.table, passes.counts.totals
    )  # It knows no examples to hold out.
    signs, cells = signs_of(passes, counts), rungs(passes.path)
    entries = {(s, t): count for s, t, count in zip(*counts.table.entries(), strict=True)}
    terms, linked = [half.terms for half in passes.bitext.halves], counts.table.margins()
    frequencies = [Counter(own.ids) for own in terms]

    def term(sides, side, pull):
        given, total = sides[1 - side], 0
        scales = [1 / (counts.totals[1 - side][word] + SETTINGS.smoothing) for word in given]
        rests = [
            max(1 - linked[1 - side][word] * scale, SETTINGS.least_rest)
            for word, scale in zip(given, scales, strict=True)
        ]
        for at, word in enumerate(sides[side]):
            own, lifts = counts.totals[side][word], 0
            for k, other in enumerate(given):
                close = 1 - abs((at + 0.5) / len(sides[side]) - (k + 0.5) / len(given))
                lift = entries.get((other, word) if side else (word, other), 0) * scales[k]
                lifts += (
                    lift * len(terms[side].ids) / frequencies[side][word] * (1 - pull + 3 * pull * close**4)
                )
            if linked[side][word]:
                trust = SETTINGS.trust * (0.5 + 0.5 * min(linked[side][word] / own, 1)) * own / (own + 1)
                total += math.log(1 - trust + trust * (lifts + sum(rests)) / len(given))
        return total

    for k in range(20):
        sides = [
            own.ids[own.offsets[start] : own.offsets[stop]]
            for own, start, stop in zip(terms, cells[k], cells[k + 1], strict=True)
        ]
        for name, pull in (("flat", 0), ("near", SETTINGS.pull)):
            wanted = math.asinh((term(sides, 0, pull) + term(sides, 1, pull)) / 3)
            assert column(signs, name)[k] == pytest.approx(wanted, abs=1e-3)


def test_holding_out_more_leaves_less_evidence_wherever_the_work_is_cut(passes):
    whole, parted = (column(signs_of(passes, passes.counts, cuts=cuts), "near") for cuts in ((), (7, 90)))
    assert parted == pytest.approx(whole, abs=1e-4)
    narrow, wide = (
        column(signs_of(passes, passes.counts, Settings(held_sentences=n, held_part=1)), "trust")
        for n in (0, 1000)
    )
    assert sum(narrow) > sum(column(signs_of(passes, passes.counts), "trust")) > 10 * sum(wide)


def test_the_evidence_is_the_network_applied_to_the_signs(passes):
    signs = signs_of(passes, passes.counts)
    evidence, (*rows, outer) = kernel.weigh_signs(signs, WEIGHTS), WEIGHTS.tolist()
    usual = sum(column(signs, "yield")) / (sum(column(signs, "paired")) + 3)
    assert column(signs, "usual_yield")[0] == pytest.approx(usual, rel=1e-4)
    for found, own in zip(memoryview(evidence).tolist(), memoryview(signs).tolist(), strict=True):
        first, *units = (sum(x * row[k] for x, row in zip(own, rows, strict=True)) for k in range(len(outer)))
        hidden = sum(
            weight * unit / math.hypot(1, unit) for weight, unit in zip(outer[1:], units, strict=True)
        )
        assert found == pytest.approx(max(min(first + own[0] * hidden, 12), -12), abs=1e-3)


def test_a_window_has_its_best_place_where_it_belongs_and_a_box_gives_the_path(passes):
    cells = rungs(passes.path)
    (i0, j0), (i1, j1) = cells[100], cells[120]
    scorer = passes.scorer(4, SETTINGS.gap_transitions)
    places = kernel.best_places(scorer, i0, i1, 0, cells[-1][1], 4, 25)
    assert places[0][1] == j1
    assert places == sorted(places, reverse=True)
    assert all(abs(x[1] - y[1]) > 25 for x, y in combinations(places, 2))
    path = kernel.Path(i0, j0 - 30)
    kernel.search_box(scorer, path, i1 + 30, j1)
    assert set(cells[101:120]) <= set(rungs(path))


def test_the_rivals_for_one_sentence_share_its_probability_by_their_merit():
    bitext = bitext_of(
        ["A line of some length."], ["Una línea de cierta longitud.", "Otra más breve.", "Sí."]
    )
    rates = kernel.Rates(bitext.source, bitext.target, None, NO_COUNTS, 1, SETTINGS)
    scorer = kernel.BeadScorer(rates, [(1, 1)], None, NO_PINS, SETTINGS)
    held = memoryview(array("i", [2, 1, 1])).cast("B").cast("i", (1, 3))
    rivals = kernel.Rivals(scorer, array("i", [1]), array("i", [0, 1, 2]), held, 0.3, SETTINGS)
    rivals.collect(0, 0, 1, 0, 3)
    claims = rivals.decide(0)
    costs = [0.3 * (SETTINGS.move_cost + math.log(2)) * (claim[4] != 1) for claim in claims]
    odds = [
        math.exp(SETTINGS.rival_sharpness * claim[1] + 2 * SETTINGS.rival_omission - cost)
        for claim, cost in zip(claims, costs, strict=True)
    ]
    assert len(claims) >= 2
    assert [claim[0] for claim in claims] == pytest.approx([own / (1 + sum(odds)) for own in odds], rel=1e-4)


@given(st.integers(0, 99), st.integers(-600, 600))
def test_the_best_offset_is_the_one_by_which_most_times_meet(seed, shift):
    rng = random.Random(seed)
    source = array("f", sorted(rng.uniform(0, 900) for _ in range(150)))
    target = array("f", [1.04 * time + shift for time in source[::2]])
    offset, n_met, by_chance = kernel.best_offset(source, target, 1.04)
    assert abs(offset - shift) < 0.5
    assert n_met == pytest.approx(
        sum(abs(y - 1.04 * x - offset) < 0.375 for x in source for y in target), abs=2
    )
    assert by_chance < 15
