"""The sparse table against a dict."""

import pickle
from array import array
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paralign._core.common import Table, add_at

triples = st.lists(st.tuples(st.integers(-1, 5), st.integers(-1, 6), st.sampled_from([-1, 0, 0.5, 1, 3])))


def table_of(entries, **options):
    columns = [array(kind, [entry[k] for entry in entries]) for k, kind in enumerate("iif")]
    return Table(5, 6, *columns, **options)


def as_dict(table, least=0):
    return {(row, column): value for row, column, value in zip(*table.entries(least), strict=True)}


@given(triples, st.booleans())
def test_repeated_pairs_are_summed_or_the_largest_is_kept(entries, largest):
    expected = Counter()
    for row, column, value in entries:
        if 0 <= row < 5 and 0 <= column < 6 and value > 0:
            known = expected[row, column]
            expected[row, column] = max(known, value) if largest else known + value
    table = table_of(entries, largest=largest)
    assert (as_dict(table), len(table)) == (expected, len(expected))
    assert as_dict(table, 1) == {pair: value for pair, value in expected.items() if value >= 1}
    assert as_dict(pickle.loads(pickle.dumps(table))) == expected


@given(triples)
def test_tempering_divides_by_a_power_of_the_margins(entries):
    table = table_of(entries)
    before = as_dict(table)
    rows = [sum(value for (r, _), value in before.items() if r == k) for k in range(5)]
    columns = [sum(value for (_, c), value in before.items() if c == k) for k in range(6)]
    assert list(map(list, table.margins())) == [rows, columns]
    table.temper(2, 0.25)
    expected = {(r, c): 2 * value / (rows[r] * columns[c]) ** 0.25 for (r, c), value in before.items()}
    assert as_dict(table) == pytest.approx(expected, rel=1e-5)


def test_values_are_added_only_at_places_that_exist():
    sums = array("f", [0, 0])
    add_at(sums, array("i", [1, -1, 1, 2]), array("f", [1, 2, 4, 8]))
    assert list(sums) == [0, 5]
