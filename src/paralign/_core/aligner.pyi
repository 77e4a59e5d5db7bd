from array import array
from collections.abc import Sequence
from typing import Any, final

from typing_extensions import Buffer as AnyBuffer

from paralign._core.common import Side, Table, Vocabulary
from paralign.settings import Settings

class Scorer: ...

class TableScorer(Scorer):
    def __init__(self, table: AnyBuffer) -> None: ...

@final
class Lattice:
    def __init__(self, shapes: Sequence[tuple[int, int]], transitions: Sequence[float] = ...) -> None: ...
    def set_corridor(
        self, lo: array[int], hi: array[int], omit_source: array[float], omit_target: array[float]
    ) -> None: ...
    def best_path(self, scorer: Scorer) -> tuple[array[int], array[int], float]: ...

@final
class Decoder:
    def decode(
        self, lattice: Lattice, scorer: Scorer, beam: float, toll: float
    ) -> tuple[array[int], array[int], array[float]]: ...

@final
class Path:
    def __init__(self, i: int = 0, j: int = 0) -> None: ...
    def __len__(self) -> int: ...
    def extend(self, other: Path, first: int = 0, last: int | None = None) -> None: ...
    def cell(self, rung: int) -> tuple[int, int]: ...
    def fix(self, i: int, j: int) -> None: ...
    def distance(self, i: int, j: int) -> int: ...
    def between(
        self,
        start: tuple[int, int],
        stop: tuple[int, int],
        slope: float = 1,
        shift: float = 0,
        ceiling: float = 1,
    ) -> tuple[array[int], array[int], array[float]]: ...
    def evidence(self, start: tuple[int, int], stop: tuple[int, int]) -> tuple[float, int, float, int]: ...
    def cuts(self, size: int) -> array[int]: ...
    def open_doubtful(self, certain: float, radius: int, margin: int) -> int: ...
    def open_range(self, first: int, last: int, radius: int) -> None: ...
    def collapses(self, share: float, depth: float, margin: int) -> list[tuple[int, int]]: ...
    def n_changed(self, other: Path) -> int: ...

N_COUNTS: int
RATE_COUNTS: tuple[tuple[str, tuple[int, ...]], ...]

@final
class Rates:
    counts: array[float]
    ratio: float
    variance: float
    def __init__(
        self,
        source: Side,
        target: Side,
        path: Path | None,
        known: array[float],
        ratio: float,
        settings: Settings,
    ) -> None: ...
    def log_ratios(self) -> dict[str, list[Any]]: ...

@final
class LexiconCounts:
    table: Table
    totals: tuple[array[float], array[float]]
    def __init__(self, table: Table, totals: tuple[array[float], array[float]]) -> None: ...

Counts = LexiconCounts

@final
class Learner:
    n_examples: int
    def __init__(
        self, source: Side, target: Side, path: Path, prior: LexiconCounts, settings: Settings
    ) -> None: ...
    def nominate(self, first: int, last: int) -> object: ...
    def gather(self, parts: list[object]) -> None: ...
    def link(self, first: int, last: int) -> object: ...
    def settle(self, parts: list[object]) -> None: ...
    def counts(self) -> LexiconCounts: ...

@final
class Direction:
    def __init__(
        self, source: Side, target: Side, counts: LexiconCounts, reverse: bool, settings: Settings
    ) -> None: ...

@final
class WordScores:
    def __init__(self, direction: Direction) -> None: ...

@final
class BeadScorer(Scorer):
    def __init__(
        self,
        rates: Rates,
        shapes: Sequence[tuple[int, int]],
        directions: tuple[Direction, Direction] | None,
        pins: tuple[array[int], array[int]],
        settings: Settings,
    ) -> None: ...

@final
class Rescorer:
    def __init__(self, scorer: BeadScorer, settings: Settings, record: list[Any] | None = None) -> None: ...

@final
class Refiner:
    n_cells: int
    def __init__(self, scorer: BeadScorer, rescorer: Rescorer | None, settings: Settings) -> None: ...
    def refine(self, path: Path, first: int, last: int) -> Path: ...

def sketch(scorer: BeadScorer, cells: array[int], thorough: bool = False) -> Path: ...
def locate(
    scorer: BeadScorer, i0: int, i1: int, j0: int, j1: int
) -> tuple[float, float, tuple[int, int]]: ...

@final
class KnownStems:
    def __init__(
        self,
        stems: Vocabulary,
        totals: array[float],
        linked: array[float],
        stem_length: int,
        settings: object,
    ) -> None: ...

@final
class PairSide:
    def __init__(self, tokens: object, known: KnownStems, other: KnownStems, settings: object) -> None: ...

@final
class PairJudge:
    def __init__(
        self,
        source: PairSide,
        target: PairSide,
        lexicon: Table,
        alike: Table,
        ratio: float,
        spread: float,
        settings: object,
    ) -> None: ...
    def signs_of(self, pair: int) -> tuple[int, list[float]]: ...
    def probabilities(self, weights: array[float], short_weights: array[float]) -> array[float]: ...
