"""Pairs of units that share segments. A unit is a word, a term, or a run of characters."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paralign._core.translations import COSINE, Contingency, Likeness, count_segments
from paralign.threads import map_threads

Ints: TypeAlias = NDArray[np.int32]
Floats: TypeAlias = NDArray[np.float64]

_UNITS_A_TASK = 1_000_000


class Units:
    """Segment k holds ``ids[offsets[k]:offsets[k + 1]]``. `counts` has the segments that hold each unit."""

    def __init__(self, ids: ArrayLike, offsets: ArrayLike, n_units: int) -> None:
        self.ids: Ints = np.asarray(ids, np.int32)
        self.offsets: Ints = np.asarray(offsets, np.int32)
        self.counts: Ints = np.asarray(count_segments(self.ids, self.offsets, n_units))

    @property
    def n_segments(self) -> int:
        return len(self.offsets) - 1

    def tasks(self) -> list[range]:
        """The segments in parts, so that threads can share them and Ctrl-C is heard."""
        bounds = np.linspace(0, self.n_segments, 3 + len(self.ids) // _UNITS_A_TASK).astype(int)
        return [range(start, stop) for start, stop in pairwise(bounds)]


class Pairs(NamedTuple):
    """Parallel arrays: two units, the segments that hold both, and the pair's score."""

    sources: Ints
    targets: Ints
    n_both: Ints
    scores: Floats

    def where(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> Pairs:
        return Pairs(self.sources[chosen], self.targets[chosen], self.n_both[chosen], self.scores[chosen])

    def turned(self) -> Pairs:
        return self._replace(sources=self.targets, targets=self.sources)


def best_pairs(
    source: Units,
    target: Units,
    n_threads: int,
    *,
    measure: int = COSINE,
    n_best: int = 1,
    least_both: int = 2,
    least_count: int = 2,
    likeness: Likeness | None = None,
) -> Pairs:
    """Each source unit with its `n_best` target units, by source and then best first."""
    table = Contingency(source, target, measure, least_both, least_count, likeness)
    n_tasks = len(source.tasks())
    parts = map_threads(lambda first: table.best(first, n_tasks, n_best), range(n_tasks), n_threads)
    pairs = Pairs(*map(np.concatenate, zip(*parts, strict=True)))
    return pairs.where(np.argsort(pairs.sources, kind="stable"))


def largest(groups: Ints, values: ArrayLike, n_groups: int) -> Floats:
    """The largest value in each group, or 0."""
    result = np.zeros(n_groups)
    np.maximum.at(result, groups, values)
    return result
