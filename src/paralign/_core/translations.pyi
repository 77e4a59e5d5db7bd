from array import array
from typing import Protocol, Self, final, type_check_only

import numpy as np
from numpy.typing import NDArray

from paralign._core.common import Vocabulary

@type_check_only
class _Units(Protocol):
    ids: NDArray[np.int32]
    offsets: NDArray[np.int32]
    counts: NDArray[np.int32]

LOGLIKE: int
COSINE: int
COEFFICIENTS: int

def count_segments(ids: NDArray[np.int32], offsets: NDArray[np.int32], n_units: int) -> array[int]: ...

@final
class Likeness:
    def __new__(cls, source: Vocabulary, target: Vocabulary) -> Self: ...
    def of(self, sources: NDArray[np.int32], targets: NDArray[np.int32]) -> array[float]: ...

@final
class Contingency:
    def __new__(
        cls,
        source: _Units,
        target: _Units,
        measure: int,
        least_both: int,
        least_count: int,
        likeness: Likeness | None,
    ) -> Self: ...
    def best(
        self, first: int, step: int, n_best: int
    ) -> tuple[array[int], array[int], array[int], array[float]]: ...

def count_links(
    source: _Units,
    target: _Units,
    starts: NDArray[np.int32],
    partners: NDArray[np.int32],
    weights: NDArray[np.float32],
    pull: float,
    slack: float,
    first: int,
    last: int,
) -> array[int]: ...

@final
class RunFinder:
    def __new__(
        cls,
        ids: NDArray[np.int32],
        continues: NDArray[np.uint8],
        n_words: int,
        firsts: NDArray[np.int32],
        lengths: NDArray[np.int32],
    ) -> Self: ...
    def locate(
        self, offsets: NDArray[np.int32], step: int, shortest: int
    ) -> tuple[array[int], array[int]]: ...
    def cut(
        self, starts: NDArray[np.int32], stops: NDArray[np.int32], values: NDArray[np.float64]
    ) -> array[int]: ...
