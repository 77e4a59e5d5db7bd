from array import array
from collections.abc import Sequence

from paralign._core.lattice import Scorer
from paralign._core.rates import Rates
from paralign._core.words import Direction
from paralign.settings import Settings

class BeadScorer(Scorer):
    def __init__(
        self,
        rates: Rates,
        shapes: Sequence[tuple[int, int]],
        directions: tuple[Direction, Direction] | None,
        pins: tuple[array[int], array[int]],
        settings: Settings,
    ) -> None: ...
