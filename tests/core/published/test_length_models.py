from array import array
from itertools import accumulate
from math import erfc, factorial, log, sqrt
from statistics import NormalDist

from hypothesis import given
from hypothesis import strategies as st
from term_rows import assert_best

from paralign._core.published import BrownScorer, GaleChurchScorer
from paralign.sentences.methods.search import best_path

PRIORS = {(1, 1): -0.2, (1, 2): -2.0, (2, 1): -2.5, (2, 2): -4.0, (1, 3): -3.0, (4, 1): -3.5}
lengths = st.lists(st.integers(10, 90), max_size=8)


def check(scorer, source, target, match):
    def score(rows, columns):
        if not rows or not columns:
            return -9
        sides = sum(source[i] for i in rows), sum(target[j] for j in columns)
        return PRIORS[len(rows), len(columns)] + match(*sides, len(columns))

    assert_best(best_path(scorer, list(PRIORS), [-9] * len(source), [-9] * len(target), []), PRIORS, score)


@given(lengths, lengths)
def test_browns_path_is_the_best_by_the_log_normal_density(source, target):
    def match(s, t, n_sentences):
        density = NormalDist(0.1, 0.3).pdf(log(t / s)) / t
        return log(density * factorial(n_sentences - 1) / t ** (n_sentences - 1))

    scorer = BrownScorer(array("f", source), array("f", target), array("f", PRIORS.values()), 0.1, 0.3)
    check(scorer, source, target, match)


@given(lengths, lengths)
def test_gale_and_churchs_path_is_the_best_by_the_two_normal_tails(source, target):
    ends = [array("d", accumulate(side, initial=0)) for side in (source, target)]
    scorer = GaleChurchScorer(*ends, array("f", PRIORS.values()), 6.8)
    check(scorer, source, target, lambda s, t, _: log(erfc(abs(s - t) / sqrt(6.8 * (s + t)))))
