from array import array

import numpy as np
from numpy.typing import NDArray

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
