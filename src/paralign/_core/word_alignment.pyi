from array import array

import numpy as np
from numpy.typing import NDArray

from paralign.filters.bitext import Side

class WordAligner:
    def __init__(
        self, source: Side, target: Side, parts: NDArray[np.int32], n_words: int, same: float, null: float
    ) -> None: ...
    def propose(
        self,
        starts: array[int],
        tokens: array[int],
        sentences: NDArray[np.int32],
        rarity: NDArray[np.float32],
    ) -> None: ...
    def refine(self, cohesion: float, floor: float) -> None: ...
    def usual(self) -> tuple[memoryview, memoryview]: ...
    def links(self, least: float) -> array[int]: ...
