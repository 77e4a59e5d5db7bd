from paralign._core.beads import BeadScorer
from paralign._core.path import Path
from paralign.settings import Settings

class Refiner:
    def __init__(self, scorer: BeadScorer, settings: Settings) -> None: ...
    def refine(self, path: Path, first: int, last: int) -> Path: ...
