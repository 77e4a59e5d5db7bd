"""Finds the text that stands in another place in its own document than the rows show it in."""

from __future__ import annotations

from bisect import bisect_left

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from paralign.formats.places import Sides

SIDE_NAMES = ("original", "translation")


class Move:
    """A run of `rows` whose sentences on one `side` have moved. Their numbers are `first` to `last`.

    In their own text they come after the row `after`, which is None if they come before everything.
    """

    __slots__ = ("after", "first", "last", "rows", "side")

    def __init__(self, side: int, rows: list[int], first: int, last: int, after: int | None) -> None:
        self.side, self.rows, self.first, self.last, self.after = side, rows, first, last, after


def moves_of(rows: Sequence[Sides]) -> list[Move]:
    """The fewest paired rows that must be called moved for the rest to be in order, in runs."""
    paired = [k for k, (source, target) in enumerate(rows) if source and target]
    if not all(rows[k][0][0]["indices"] and rows[k][1][0]["indices"] for k in paired):
        return []
    moves: list[Move] = []
    for side in (0, 1):
        firsts = [rows[k][side][0]["indices"][0] for k in paired]
        in_order = set(longest_rise(firsts))
        by_place = sorted(range(len(paired)), key=firsts.__getitem__)
        before = dict(zip(by_place[1:], by_place, strict=False))
        for k, row in enumerate(paired):
            if k in in_order:
                continue
            last, previous = rows[row][side][-1]["indices"][-1], before.get(k)
            if previous == k - 1 and previous not in in_order:
                moves[-1].rows.append(row)
                moves[-1].last = last
            else:
                moves.append(
                    Move(side, [row], firsts[k], last, None if previous is None else paired[previous])
                )
    return moves


def longest_rise(values: Sequence[int]) -> list[int]:
    """The positions of a longest subsequence of `values` that never falls.

    The anchors' chain in the core weighs points and bounds their slope, which a list of rows has no use for.
    """
    ends: list[tuple[int, int]] = []  # For each length, the least value that ends it and its position.
    previous = []
    for position, value in enumerate(values):
        length = bisect_left(ends, (value, position))
        previous.append(ends[length - 1][1] if length else -1)
        ends[length : length + 1] = [(value, position)]
    chain, position = [], ends[-1][1] if ends else -1
    while position >= 0:
        chain.append(position)
        position = previous[position]
    return chain[::-1]
