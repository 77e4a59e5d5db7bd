"""Lists of ids of unequal length: the tokens of sentences, the features of documents, an index."""

from __future__ import annotations

from array import array
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from paralign._core import common
from paralign._core import documents as bags

Ints: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.floating[Any]]
Mask: TypeAlias = NDArray[np.bool_]


def as_array(numbers: Ints) -> array[int]:
    """For the aligner's kernels, which do without NumPy."""
    return array("i", numbers.astype(np.int32, copy=False).tobytes())


def offsets_of(sizes: Ints | list[int]) -> NDArray[np.int64]:
    """Where each of the `sizes` starts when they are laid end to end, and where the last one stops."""
    return np.concatenate([np.zeros(1, np.int64), np.cumsum(sizes, dtype=np.int64)])


def ranges(starts: Ints, stops: Ints) -> Ints:
    """The numbers from each start to its stop, end to end."""
    offsets = offsets_of(stops - starts)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], stops - starts)


def pair_keys(pairs: Ints) -> Ints:
    """One number for each row of two numbers below 2 ** 31."""
    return np.asarray(pairs[:, 0].astype(np.int64) << 32 | pairs[:, 1])


def distinct_pairs(pairs: Ints) -> Ints:
    """The rows of two numbers below 2 ** 31, sorted and each once."""
    keys = np.unique(pair_keys(pairs))
    return np.column_stack([keys >> 32, keys & 0xFFFFFFFF])


def evenly(n: int, most: int) -> Ints:
    """At most `most` of the numbers below `n`, evenly spaced."""
    return np.arange(min(n, most)) * n // max(min(n, most), 1)


@dataclass(frozen=True)
class Ragged:
    """Row r is ``ids[offsets[r]:offsets[r + 1]]``."""

    offsets: NDArray[np.int64]
    ids: NDArray[np.int32]

    @classmethod
    def grouped(cls, owners: Ints, ids: Ints, n_rows: int) -> Ragged:
        """Puts each id in the row of its owner, keeping their order."""
        order = np.argsort(owners, kind="stable")
        return cls(offsets_of(np.bincount(owners, minlength=n_rows)), ids[order].astype(np.int32))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def sizes(self) -> Ints:
        return np.diff(self.offsets)

    def owners(self) -> Ints:
        """The row of each id."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.sizes())

    def sums(self, values: Floats | Ints | Mask) -> Floats:
        """Each row's sum of `values`, of which there is one for each id."""
        sums, is_filled = np.zeros(len(self)), self.sizes() > 0
        sums[is_filled] = np.add.reduceat(values, self.offsets[:-1][is_filled], dtype=np.float64)
        return sums

    def take(self, rows: Ints) -> Ragged:
        offsets = offsets_of(self.offsets[rows + 1] - self.offsets[rows])
        ids = np.empty(offsets[-1], np.int32)
        bags.taken(self.offsets, self.ids, np.ascontiguousarray(rows, np.int64), ids)
        return Ragged(offsets, ids)

    def times(self, table: Floats, weights: Floats | None = None) -> NDArray[np.float32]:
        """For each row, the sum of the rows of `table` that its ids name, each times its weight."""
        sums = np.zeros((len(self), table.shape[1]), np.float32)
        singles = None if weights is None else weights.astype(np.float32, copy=False)
        bags.add_rows(self.offsets, self.ids, singles, np.ascontiguousarray(table, np.float32), sums)
        return sums

    def totals(self, values: Floats) -> NDArray[np.float32]:
        """For each row, the sum of ``values[id]``."""
        return self.times(values[:, None])[:, 0]

    def where(self, is_kept: Mask) -> Ragged:
        """The same rows with only some of their ids."""
        return Ragged(np.searchsorted(np.flatnonzero(is_kept), self.offsets), self.ids[is_kept])

    def transposed(self, n_ids: int) -> Ragged:
        """For each id below `n_ids`, the rows that hold it."""
        starts, rows = common.postings(as_array(self.ids), as_array(self.offsets), n_ids)
        return Ragged(np.asarray(starts, np.int64), np.asarray(rows))

    def counted(self, feature_of: Ints) -> tuple[Ragged, Ints]:
        """Each row's distinct ``feature_of[id]``, bar negative ones, and how often each occurs in it."""
        n_features = int(feature_of.max(initial=-1)) + 1
        offsets, ids, counts = bags.distinct(self.offsets, self.ids, feature_of.astype(np.int32), n_features)
        return Ragged(np.asarray(offsets), np.asarray(ids)), np.asarray(counts)

    def bags(self, feature_of: Ints) -> Ragged:
        return self.counted(feature_of)[0]

    def fingerprints(self) -> NDArray[np.uint64]:
        """A hash of each row."""
        return np.asarray(bags.fingerprints(self.offsets, self.ids))
