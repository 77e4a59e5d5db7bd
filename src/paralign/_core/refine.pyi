from paralign._core.beads import BeadScorer
from paralign._core.path import Path
from paralign._core.rescore import Rescorer
from paralign.settings import Settings

class Refiner:
    n_cells: int
    def __init__(self, scorer: BeadScorer, rescorer: Rescorer | None, settings: Settings) -> None: ...
    def refine(self, path: Path, first: int, last: int) -> Path: ...
