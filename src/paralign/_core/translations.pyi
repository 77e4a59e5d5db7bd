from array import array

import numpy as np
from numpy.typing import NDArray

from paralign._core.common import Vocabulary
from paralign.translations.counting import Units

LOGLIKE: int
COSINE: int
COEFFICIENTS: int

def count_segments(ids: NDArray[np.int32], offsets: NDArray[np.int32], n_units: int) -> array[int]: ...

class Likeness:
    def __init__(self, source: Vocabulary, target: Vocabulary) -> None: ...
    def of(self, sources: NDArray[np.int32], targets: NDArray[np.int32]) -> array[float]: ...

class Contingency:
    def __init__(
        self,
        source: Units,
        target: Units,
        measure: int,
        least_both: int,
        least_count: int,
        likeness: Likeness | None,
    ) -> None: ...
    def best(
        self, first: int, step: int, n_best: int
    ) -> tuple[array[int], array[int], array[int], array[float]]: ...

def count_links(
    source: Units,
    target: Units,
    starts: NDArray[np.int32],
    partners: NDArray[np.int32],
    weights: NDArray[np.float32],
    pull: float,
    slack: float,
    first: int,
    last: int,
) -> array[int]: ...

class RunFinder:
    def __init__(
        self,
        ids: NDArray[np.int32],
        continues: NDArray[np.uint8],
        n_words: int,
        firsts: NDArray[np.int32],
        lengths: NDArray[np.int32],
    ) -> None: ...
    def locate(
        self, offsets: NDArray[np.int32], step: int, shortest: int
    ) -> tuple[array[int], array[int]]: ...
    def cut(
        self, starts: NDArray[np.int32], stops: NDArray[np.int32], values: NDArray[np.float64]
    ) -> array[int]: ...
