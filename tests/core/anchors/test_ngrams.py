"""The bigram index against a comparison of all pairs of words."""

from array import array
from itertools import pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign._core.anchors import NgramIndex
from paralign._core.common import Vocabulary
from paralign.lexicon.cognates import cognates
from paralign.settings import Settings

words = st.lists(st.text("abc", min_size=1, max_size=7), unique=True, max_size=12)


@given(words, words, st.sampled_from([0.25, 0.5, 0.75]))
def test_the_index_finds_every_pair_that_reaches_the_dice_coefficient(sources, targets, least):
    expected = {}
    for (s, source), (t, target) in product(enumerate(sources), enumerate(targets)):
        if min(len(source), len(target)) >= 3:
            left, right = set(pairwise(source)), set(pairwise(target))
            if (dice := 2 * len(left & right) / (len(left) + len(right))) >= least:
                expected[s, t] = dice
    found = NgramIndex(Vocabulary(sources), Vocabulary(targets), 3).similar(least)
    assert {(s, t): dice for s, t, dice in zip(*found, strict=True)} == pytest.approx(expected)


@given(words, words, st.integers(2, 4))
def test_the_parts_of_an_index_find_together_what_the_whole_does(sources, targets, n_parts):
    def found(*part):
        index = NgramIndex(Vocabulary(sources), Vocabulary(targets), 3, array("i", range(128)), *part)
        return list(zip(*index.similar(0.5), strict=True))

    assert sorted(pair for k in range(n_parts) for pair in found(k, n_parts)) == sorted(found())


def test_cognates_are_found_across_alphabets_and_numbers_only_match_themselves():
    sources, targets = ["president", "window", "1984", "1985"], ["окно", "1984", "президент"]
    rows, columns, _ = cognates(Vocabulary(sources), Vocabulary(targets), Settings()).entries()
    assert sorted(zip(rows, columns, strict=True)) == [(0, 2), (2, 1)]
