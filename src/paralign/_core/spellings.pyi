from array import array
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from paralign._core.vocabulary import Vocabulary

APART: int
SPACED: int
TOUCHING: int

def spell(
    text: NDArray[np.uint32], starts: array[int], stops: array[int], spellings: Vocabulary
) -> array[int]: ...

class Cutter:
    def __init__(self, spellings: Vocabulary, classify: Callable[[str], int]) -> None: ...
    def cut(
        self, text: NDArray[np.uint32], lengths: array[int]
    ) -> tuple[array[int], array[int], array[int]]: ...
