from array import array
from typing import final

from paralign._core.aligner import Lattice, Scorer

class Rows:
    n_rows: int
    n_terms: int
    def __init__(self, terms: array[int], offsets: array[int], n_terms: int) -> None: ...
    def __getitem__(self, row: int, /) -> list[int]: ...
    def between(self, start: int, stop: int) -> Rows: ...
    def counts(self) -> array[int]: ...
    def transposed(self) -> Rows: ...
    def only(self, is_wanted: bytes, *, distinct: bool = False) -> Rows: ...
    def segmented(self, sizes: array[int]) -> Rows: ...
    def fingerprints(self) -> Rows: ...

class BrownScorer(Scorer):
    def __init__(
        self,
        source_lengths: array[float],
        target_lengths: array[float],
        priors: array[float],
        mean: float,
        deviation: float,
    ) -> None: ...

@final
class GaleChurchScorer(Scorer):
    def __init__(
        self, source_ends: array[float], target_ends: array[float], priors: array[float], variance: float
    ) -> None: ...
    def unmatched(self, length: float) -> float: ...

@final
class TermScorer(Scorer):
    def __init__(
        self,
        source: Rows,
        target: Rows,
        translations: Rows,
        source_ends: array[float],
        target_ends: array[float],
        penalties: array[float],
        short_length: float,
    ) -> None: ...

def translated_shares(
    text: Rows, rungs: array[int], other: Rows, other_rungs: array[int], translations: Rows
) -> array[float]: ...

class Fenced(Scorer):
    def __init__(
        self,
        scorer: Scorer,
        source_pins: array[int],
        target_pins: array[int],
        source_fragments: array[int],
        target_fragments: array[int],
    ) -> None: ...

def path_probabilities(
    lattice: Lattice, scorer: Scorer, source_rungs: array[int], target_rungs: array[int], beam: float
) -> array[float]: ...

@final
class Overlap:
    def __init__(self, source: Rows, target: Rows, partners: Rows) -> None: ...

def link_sentences(
    source_lengths: array[float],
    target_lengths: array[float],
    overlaps: list[Overlap],
    near_enough: float,
    max_uses: int,
) -> tuple[array[int], array[float]]: ...
