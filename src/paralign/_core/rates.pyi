from array import array

from paralign._core.path import Path
from paralign._core.side import Side
from paralign.settings import Settings

N_COUNTS: int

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
