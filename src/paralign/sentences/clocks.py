"""Brings the times of two subtitle files to one clock, when one is shifted or runs at another frame rate."""

from __future__ import annotations

from array import array

from paralign._core.aligner import best_offset

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    Times = Sequence[tuple[float, float]]

_FRAME_RATES = (23.976, 24, 25, 29.97, 30)
_RATES = (1.0, *{round(x / y, 5): None for x in _FRAME_RATES for y in _FRAME_RATES if x != y})
_MOST_VOTERS = 3000  # So many source sentences vote on the offset.
_LEAST_SURPRISE = 5.0  # The best offset must have this many standard deviations more votes than chance gives.


def on_one_clock(source: Times | None, target: Times | None) -> tuple[Times, Times] | None:
    """Both sides' times by the target's clock, or None if no shift and rate make them agree."""
    if not source or not target:
        return None
    starts = array("f", sorted({start for start, _ in source}))
    voters, others = (
        starts[:: 1 + len(starts) // _MOST_VOTERS],
        array("f", sorted({start for start, _ in target})),
    )
    tried = [(*best_offset(voters, others, rate), rate) for rate in _RATES]
    offset, n_met, by_chance, rate = max(tried, key=lambda result: result[1])
    if n_met - by_chance < _LEAST_SURPRISE * (by_chance + 1) ** 0.5:
        return None
    return [(rate * start + offset, rate * stop + offset) for start, stop in source], target
