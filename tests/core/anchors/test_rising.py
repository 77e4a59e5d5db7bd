from array import array
from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st

from paralign._core.anchors import longest_chain


def rises(heights, strict):
    return all(low + strict <= high for low, high in pairwise(heights))


@given(st.lists(st.integers(0, 5), max_size=8), st.booleans())
def test_no_chain_is_longer(heights, strict):
    places = longest_chain(array("i", heights), strict)
    assert rises(places, True) and rises([heights[k] for k in places], strict)
    assert not any(rises(longer, strict) for longer in combinations(heights, len(places) + 1))
