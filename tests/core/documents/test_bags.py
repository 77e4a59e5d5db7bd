from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign.documents import index
from paralign.documents.ragged import Ragged, offsets_of

N_IDS = 8
lists = st.lists(st.lists(st.integers(0, N_IDS - 1), max_size=8), min_size=1, max_size=6)
bags = lists.map(lambda rows: [sorted(set(row)) for row in rows])
weights = st.lists(st.integers(0, 5), min_size=N_IDS, max_size=N_IDS).map(lambda row: np.array(row, float))


def packed(rows):
    return Ragged(
        offsets_of([len(row) for row in rows]), np.array([k for row in rows for k in row], np.int32)
    )


@given(lists, st.lists(st.integers(-1, 3), min_size=N_IDS, max_size=N_IDS))
def test_bags_count_each_feature_in_order_of_appearance(rows, feature_of):
    found, counts = packed(rows).counted(np.array(feature_of))
    expected = [Counter(feature_of[k] for k in row if feature_of[k] >= 0) for row in rows]
    assert found.sizes().tolist() == list(map(len, expected))
    assert list(zip(found.ids, counts, strict=True)) == [item for bag in expected for item in bag.items()]


@given(lists)
def test_only_equal_rows_share_a_fingerprint(rows):
    codes = packed(rows).fingerprints()
    assert (codes[:, None] == codes).tolist() == [[a == b for a in rows] for b in rows]


@given(bags, bags, weights)
def test_overlap_is_the_weight_of_the_intersection(first, second, weights):
    pairs = np.argwhere(np.ones((len(first), len(second))))
    shared, _ = index.overlap(packed(first), packed(second), weights, pairs)
    assert shared.tolist() == [sum(weights[k] for k in first[i] if k in second[j]) for i, j in pairs]


@given(bags, bags, weights, st.integers(1, 3))
def test_the_index_finds_what_comparing_all_with_all_finds(queries, others, weights, n_best):
    def similarity(i, j):
        return (
            sum(weights[k] for k in queries[i] if k in others[j]) / (weights[others[j]].sum() + 1e-9) ** 0.5
        )

    found = index.neighbours(packed(queries), packed(others), weights, n_best)
    for i in range(len(queries)):
        best = sorted(filter(None, (similarity(i, j) for j in range(len(others)))), reverse=True)[:n_best]
        assert [similarity(*pair) for pair in found if pair[0] == i] == pytest.approx(best)


def test_a_rare_feature_is_followed_before_a_common_one_spends_the_budget():
    others = packed([[0]] * 10_000 + [[0, 1]])
    assert index.neighbours(packed([[0, 1]]), others, np.array([0.1, 5.0]), 1).tolist() == [[0, 10_000]]


@given(lists, st.lists(st.integers(0, 100), max_size=5), weights)
def test_rows_are_taken_and_multiplied_as_lists_are(rows, chosen, weights):
    chosen = [k % len(rows) for k in chosen]
    taken = packed(rows).take(np.array(chosen, int))
    assert [row.tolist() for row in np.split(taken.ids, taken.offsets[1:])[:-1]] == [rows[k] for k in chosen]
    table, ragged = np.column_stack([weights, weights + 1]), packed(rows)
    expected = [[sum(k * column[k] for k in row) for column in table.T] for row in rows]
    assert ragged.times(table, ragged.ids.astype(float)).tolist() == expected


@given(bags, bags, weights, st.integers(0, 6), st.integers(0, 6))
def test_limits_give_what_an_index_of_those_bags_alone_gives(queries, others, weights, start, size):
    inside = others[start : start + size]
    limits = np.tile([start, start + len(inside)], (len(queries), 1))
    found = index.neighbours(packed(queries), packed(others), weights, 6, limits)
    expected = index.neighbours(packed(queries), packed(inside), weights, 6) + np.array([0, start])
    assert sorted(found.tolist()) == sorted(expected.tolist())
