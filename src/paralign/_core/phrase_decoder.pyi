from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from paralign._core.phrase_table import PhraseTable
from paralign.filters.bitext import Side

class Decoder:
    def __init__(
        self,
        table: PhraseTable,
        source: Side,
        reference: Side,
        n_words: int,
        rewards: Sequence[float],
        copying: float,
        beam: int,
    ) -> None: ...
    def translate(self, parts: NDArray[np.int32]) -> tuple[array[int], array[int]]: ...
