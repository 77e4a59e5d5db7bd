from array import array

import numpy as np
from numpy.typing import NDArray

SYMBOL_BITS: int
MAX_LENGTH: int

class Sequences:
    def __init__(self, text: NDArray[np.uint16], boundary: int) -> None: ...
    def count(self, symbol: int) -> None: ...
    def typical(self, symbol: int) -> tuple[array[int], array[float], array[int], array[int]]: ...
