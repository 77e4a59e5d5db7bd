from itertools import pairwise

import pytest

from paralign.cli.hunalign_ladder import Ladder, bounds_of
from paralign.sentences.alignment import Alignment


def diagonal(scores):
    return Ladder([(k, k) for k in range(len(scores) + 1)], list(scores))


def kept(ladder):
    return [i for i, _ in ladder.rungs]


@pytest.mark.parametrize("flag", ["thresh", "ppthresh", "headerthresh"])
def test_a_higher_threshold_is_never_a_lower_probability(flag):
    bounds = [bounds_of({flag: n})[flag] for n in range(1, 1000)]
    assert all(0 < low <= high <= 1 for low, high in pairwise(bounds))
    assert bounds_of({flag: 0}) == bounds_of({flag: -30}) == {}


def test_a_doubtful_bead_joins_the_one_before_and_the_first_rung_stays():
    ladder = diagonal([0.1, 1.0, 0.2, 0.9, 0.1]).above(0.5)
    assert kept(ladder) == [0, 1, 3, 5]
    assert ladder.scores == pytest.approx([0.1, 0.6, 0.5])


def test_ppthresh_drops_doubtful_stretches_anywhere_and_headerthresh_only_at_the_ends():
    ladder = diagonal([0] * 10 + [1] * 20 + [0] * 10 + [1] * 20 + [0] * 10)
    assert kept(ladder.filtered({"ppthresh": 0.05})) == [0, *range(10, 30), *range(40, 60), 70]
    assert kept(ladder.filtered({"headerthresh": 0.05})) == [0, *range(10, 60), 70]


def test_topothresh_drops_stretches_with_few_one_to_one_beads():
    target = [*range(20), *range(20, 40, 2), *range(40, 61)]
    ladder = Ladder(list(enumerate(target)), [1.0] * 50)
    assert kept(ladder.filtered({"topothresh": 0.1})) == [*range(20), *range(30, 51)]


def test_a_paragraph_mark_is_parted_from_a_blank_line():
    ladder = Ladder.of(Alignment([0, 3], [0, 1], [0.9]), {0, 2}, {0})
    assert ladder.rungs == [(0, 0), (1, 1), (2, 1), (3, 1)]
    assert Ladder.of(Alignment([0, 1], [0, 1], [0.9]), {0}, set()).rungs == [(0, 0), (0, 1), (1, 1)]
