import numpy as np
import pytest

from paralign.documents import assignment

SQUARE = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])


def test_two_pairs_exchange_partners_where_the_best_candidate_misleads():
    odds = np.array([10.0, 11, 2, 10])
    assert assignment.greedy(SQUARE, odds).tolist() == [1, 2]
    assert assignment.assigned(SQUARE, odds).tolist() == [0, 3]


def test_a_probability_weighs_the_other_ways_to_pair_the_documents():
    odds, everyone = np.array([20.0, 20, 19, 20]), [np.ones(4, bool)] * 2
    chosen = assignment.assigned(SQUARE, odds)
    found = assignment.probabilities(odds, chosen, assignment.Exchanges(SQUARE, odds, chosen), everyone)
    assert found == pytest.approx([1 / (1 + np.exp(-1))] * 2)
