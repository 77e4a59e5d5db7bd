from array import array
from collections.abc import Sequence
from typing import Protocol, final, type_check_only

import numpy as np
from numpy.typing import NDArray

_Ints = NDArray[np.int32]

@type_check_only
class _Stems(Protocol):
    ids: _Ints
    offsets: _Ints
    longest: int
    places: NDArray[np.float32]
    n_elsewhere: NDArray[np.float32]

def elsewhere(keys: _Ints, weights: NDArray[np.float32], parts: _Ints) -> array[float]: ...
def longer_ngrams(ngrams: _Ints, offsets: _Ints) -> array[int]: ...
def count_matches(
    output: _Ints, output_offsets: _Ints, reference: _Ints, reference_offsets: _Ints, n_words: int
) -> array[int]: ...

@final
class PhraseTable:
    def __init__(
        self,
        phrases: _Ints,
        n_phrases: int,
        partners: _Ints,
        target: _Ints,
        target_offsets: _Ints,
        n_options: int,
    ) -> None: ...
    def options(self, phrase: int) -> list[tuple[tuple[int, ...], int]]: ...

@final
class Decoder:
    def __init__(
        self,
        table: PhraseTable,
        source: _Stems,
        reference: _Stems,
        n_words: int,
        rewards: Sequence[float],
        copying: float,
        beam: int,
    ) -> None: ...
    def translate(self, parts: NDArray[np.int32]) -> tuple[array[int], array[int]]: ...

@final
class WordAligner:
    def __init__(
        self, source: _Stems, target: _Stems, parts: NDArray[np.int32], n_words: int, same: float, null: float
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
    def partners(self, least: float) -> array[int]: ...

SPACE: int
OTHER: int
N_SCRIPTS: int

def measure(
    points: NDArray[np.uint32],
    ends: NDArray[np.int64],
    kinds: NDArray[np.int8],
    shares: NDArray[np.uint8],
    folded: NDArray[np.uint32],
) -> tuple[array[int], ...]: ...
def count_shared(
    runs: _Ints, offsets: _Ints, other_runs: _Ints, other_offsets: _Ints
) -> tuple[array[int], array[int], array[int]]: ...
