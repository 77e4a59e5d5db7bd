from array import array
from collections.abc import Callable
from typing import Self, final

import numpy as np
from numpy.typing import NDArray

from paralign._core.aligner import LexiconCounts
from paralign._core.common import Side, Vocabulary

@final
class NgramIndex:
    def __init__(
        self,
        source: Vocabulary,
        target: Vocabulary,
        shortest: int,
        respelling: array[int] | None = None,
        part: int = 0,
        n_parts: int = 1,
    ) -> None: ...
    def similar(self, least: float) -> tuple[array[int], array[int], array[float]]: ...

def bigram_sets(words: Vocabulary, grams: Vocabulary) -> tuple[array[int], array[int]]: ...
def cognate_weights(dice: array[float], weight: float) -> array[float]: ...
def homograph_weights(
    words: Vocabulary, shortest: int, weight: float, short_weight: float
) -> array[float]: ...

APART: int
SPACED: int
TOUCHING: int

def spell(
    text: NDArray[np.int32], starts: array[int], stops: array[int], spellings: Vocabulary
) -> array[int]: ...

@final
class Cutter:
    def __new__(cls, spellings: Vocabulary, classify: Callable[[str], int]) -> Self: ...
    def cut(
        self, text: NDArray[np.int32], lengths: array[int]
    ) -> tuple[array[int], array[int], array[int]]: ...

def multiplier(n_points: int) -> float: ...
def regression_line(x: array[int], y: array[int]) -> tuple[float, float, float]: ...
def passing(
    x: array[int], y: array[int], *, histogram: bool = True, band: bool = True, prediction: bool = False
) -> array[int]: ...
def longest_chain(heights: array[int], strict: bool) -> array[int]: ...

@final
class Chainer:
    def __init__(
        self, source: Side, target: Side, counts: LexiconCounts, least: float, share: float
    ) -> None: ...
    def anchors(self, i0: int, j0: int, i1: int, j1: int, spacing: int) -> list[tuple[int, int]]: ...

SYMBOL_BITS: int
MAX_LENGTH: int

@final
class Sequences:
    def __new__(cls, text: NDArray[np.uint16], boundary: int) -> Self: ...
    def count(self, symbol: int) -> None: ...
    def lay_out(self) -> None: ...
    def index(self, symbol: int) -> None: ...
    def typical(self, symbol: int) -> tuple[array[int], array[float], array[int], array[int]]: ...

def correspondences(
    source: NDArray[np.int32], target: NDArray[np.int32], n_keys: int, both_ends: bool
) -> array[int]: ...
def copied_sentences(
    source: array[int],
    source_offsets: array[int],
    source_starts: array[int],
    target: array[int],
    target_offsets: array[int],
    target_starts: array[int],
    n_words: int,
) -> tuple[array[int], array[int]]: ...

@final
class Ear:
    def __init__(
        self, likeness: memoryview[float], gaps: array[float], endings: array[float], families: bytes
    ) -> None: ...
    def nearest(
        self, letters: bytes, offsets: array[int], n_names: int, n_best: int
    ) -> tuple[array[int], array[float]]: ...

def spelt_runs(
    ids: array[int], sounds: array[int], syllables: Vocabulary, names: Vocabulary
) -> list[tuple[int, ...]]: ...
def neighbours(ids: array[int], is_name: bytearray) -> list[tuple[int, int]]: ...
