"""The rates against the equations of docs/model.md, counted and smoothed one at a time."""

import math
from collections import Counter
from itertools import product

import pytest
from hypothesis import given, settings
from marked_texts import marked_texts, plain_beads

from paralign._core.aligner import RATE_COUNTS, Rates
from paralign.sentences.model import count_tables
from paralign.settings import Settings

S = Settings(known_beads=5, ratio_beads=2)  # These make the known counts and the local ratio matter.
CLOSINGS, OPENINGS = range(14), range(8)


def plain_counts(case):
    """A Counter for each table of RATE_COUNTS but the deviation, by its indices."""
    counts, before, run = {name: Counter() for name, _ in RATE_COUNTS}, 0, 0
    for spans in plain_beads(case.path):
        kind = 1 if not spans[1] else 2 if not spans[0] else 0
        run = run + 1 if kind else 0
        if run <= 4:
            counts["transitions"][before, kind] += 1
            for side, text in enumerate(case.texts):
                for k in spans[side]:
                    counts["omissions"][side, text.size_class(k), int(kind > 0)] += 1
                    counts["lengths"][side,] += 0 if kind else text.lengths[k]
                    if k:
                        counts["boundaries"][side, text.boundary_class(k), int(k > spans[side][0])] += 1
        if not kind:
            (source, target), (s, t) = case.texts, spans
            counts["n_paired"][0,] += 1
            counts["shapes"][len(s), len(t)] += 1
            counts["closings"][source.closings[s[-1]], target.closings[t[-1]]] += 1
            counts["openings"][source.openings[s[0]], target.openings[t[0]]] += 1
        before = kind
    return counts


def by_indices(flat):
    tables = count_tables(flat)
    return {
        name: Counter(dict(zip(product(*map(range, shape)), tables[name], strict=True)))
        for name, shape in RATE_COUNTS
    }


def estimated(case, other):
    """The rates of `case` when the counts of `other` are known, and the counts that they should come from."""
    known = other.rates().counts
    rates = Rates(*case.sides, case.path, known, 1.25, S)
    own, prior = by_indices(rates.counts), by_indices(known)
    weight = min(1, S.known_beads / max(prior["n_paired"][0,], 1))
    return rates, {name: {k: n + weight * prior[name][k] for k, n in own[name].items()} for name in own}


def close(expected):
    return pytest.approx(expected, rel=1e-4, abs=1e-5)


@given(marked_texts)
def test_the_counts_are_those_of_the_path(case):
    found, expected = by_indices(case.rates().counts), plain_counts(case)
    for name in found.keys() - {"deviation"}:
        assert +found[name] == +expected[name], name


@given(marked_texts, marked_texts)
@settings(max_examples=25)
def test_lengths_are_scaled_by_the_ratio_in_their_own_document(case, other):
    rates, counts = estimated(case, other)
    source, target = case.texts
    ratio = (counts["lengths"][1,] + 10 * 1.25) / (counts["lengths"][0,] + 10)
    assert rates.ratio == close(ratio)
    inertia, expected = S.ratio_beads * source.mean, []
    for is_second in (False, True):
        beads = [bead for bead in plain_beads(case.path) if is_second == case.is_after_corner(bead)]
        x, y = (sum(case.texts[k].length(bead[k]) for bead in beads if all(bead)) for k in (0, 1))
        local = (y + inertia * ratio) / (x + inertia)
        expected += [local * source.lengths[k] for s, _ in beads for k in s]
    assert rates.log_ratios()["scaled_lengths"] == close(expected)

    pairs = [(sum(expected[k] for k in s), target.length(t)) for s, t in plain_beads(case.path) if s and t]
    squares = [(x - y) ** 2 / ((x + y) / 2 + 5) for x, y in pairs]
    fitted = guess = S.variance * math.sqrt(target.mean / 80)
    for _ in range(6):
        fitted = max(sum(5 * d / (4 + d / fitted) for d in squares) / max(len(squares), 1), 0.05)
    assert count_tables(rates.counts)["deviation"][0] == close(fitted * len(squares))
    variance = S.variance_margin * (counts["deviation"][0,] + 4 * guess) / (counts["n_paired"][0,] + 4)
    assert rates.variance == close(min(variance, 3 * guess))


@given(marked_texts, marked_texts)
@settings(max_examples=25)
def test_shapes_and_transitions_are_smoothed_towards_their_priors(case, other):
    rates, counts = estimated(case, other)
    tilt = min(max(rates.ratio * case.texts[0].mean / case.texts[1].mean, 0.4), 2.5)

    def side_prior(n):
        return 1 if n == 1 else S.merge_rate * S.further_rate ** (n - 2)

    prior = {
        (a, b): side_prior(a) * side_prior(b) * S.both_rate ** (min(a, b) > 1) * tilt ** (2 * excess)
        for a, b in product(range(1, 7), repeat=2)
        for excess in [min(max(b - a, -2), 2)]
    }
    found = rates.log_ratios()
    for (a, b), weight in prior.items():
        seen = counts["shapes"][a, b] + S.shape_beads * weight / sum(prior.values())
        assert found["shapes"][a][b] == close(math.log(seen / (counts["n_paired"][0,] + S.shape_beads)))
    for before, row in enumerate(S.transitions):
        seen = [counts["transitions"][before, kind] + row[kind] for kind in range(3)]
        assert found["transitions"][before] == close([math.log(n / sum(seen)) for n in seen])


@given(marked_texts, marked_texts)
@settings(max_examples=25)
def test_boundaries_and_omissions_are_scored_against_the_whole_side(case, other):
    rates, counts = estimated(case, other)
    found = rates.log_ratios()
    for side in (0, 1):

        def odds(classes, prior, weight, side=side):
            between, inside = (sum(counts["boundaries"][side, c, k] for c in classes) for k in (0, 1))
            return (inside + weight * prior / (1 + prior)) / (between + weight / (1 + prior))

        base, expected = odds(range(112), 0.1, 10), []
        for closing in CLOSINGS:
            classes = range(8 * closing, 8 * closing + 8)
            alike = odds(classes, base * S.inside_after[closing // 2], S.boundary_beads)
            for opening in OPENINGS:
                lift = S.inside_before[opening % 4] * S.inside_paragraph ** (opening >= 4)
                expected.append(math.log(odds([classes[opening]], alike * lift, S.boundary_beads) / base))
        assert found["inside"][side] == close(expected)

        paired, omitted = ([counts["omissions"][side, c, k] for c in range(8)] for k in (0, 1))
        rate = (sum(omitted) + 1) / (sum(paired) + sum(omitted) + 50)
        expected = [math.log((o + 2) / ((p + o) * rate + 2)) for p, o in zip(paired, omitted, strict=True)]
        assert found["omitted"][side] == close(expected)


@given(marked_texts, marked_texts)
@settings(max_examples=25)
def test_marks_agree_by_how_much_more_often_than_by_chance_they_meet(case, other):
    rates, counts = estimated(case, other)
    both_have_paragraphs = all(max(text.openings[1:], default=0) >= 4 for text in case.texts)

    def closing_lift(x, y):
        if x // 2 != y // 2:
            return S.same_mark**-0.5
        return 1 if x // 2 in (0, 1) else S.same_mark

    def opening_lift(x, y):
        lift = S.same_mark if (x % 4, y % 4) in ((2, 2), (3, 3)) else 1
        n_paragraphs = x // 4 + y // 4 if both_have_paragraphs else 0
        return lift * [1, 1 / S.same_paragraph, S.same_paragraph][n_paragraphs]

    for name, classes, lift in (("closings", CLOSINGS, closing_lift), ("openings", OPENINGS, opening_lift)):
        table, found = counts[name], rates.log_ratios()[name]
        whole = sum(table.values()) or 1
        for x, y in table:
            chance = sum(table[x, k] for k in classes) * sum(table[k, y] for k in classes) / whole
            expected = (table[x, y] + S.mark_beads * lift(x, y)) / (chance + S.mark_beads)
            assert found[x][y] == close(math.log(expected))
