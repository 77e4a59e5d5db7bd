from array import array

import numpy as np
from numpy.typing import NDArray

from paralign._core.vocabulary import Vocabulary
from paralign.lexicon.counting import Units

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
