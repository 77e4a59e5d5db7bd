from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from paralign.filters.bitext import Side

_Ints = NDArray[np.int32]

def elsewhere(keys: _Ints, weights: NDArray[np.float32], parts: _Ints) -> array[float]: ...
def longer_ngrams(ngrams: _Ints, offsets: _Ints) -> array[int]: ...
def count_matches(
    output: _Ints, output_offsets: _Ints, reference: _Ints, reference_offsets: _Ints, n_words: int
) -> array[int]: ...

class PhraseTable:
    def __init__(
        self,
        phrases: _Ints,
        n_phrases: int,
        links: _Ints,
        target: _Ints,
        target_offsets: _Ints,
        n_options: int,
    ) -> None: ...
    def options(self, phrase: int) -> list[tuple[tuple[int, ...], int]]: ...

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

def measure(
    points: NDArray[np.uint32],
    ends: NDArray[np.int64],
    kinds: NDArray[np.int8],
    shares: NDArray[np.uint8],
    folded: NDArray[np.uint32],
) -> tuple[array[int], array[int], array[int], array[int]]: ...
