from paralign._core.links import Counts
from paralign._core.side import Side
from paralign.settings import Settings

class Direction:
    def __init__(
        self, source: Side, target: Side, counts: Counts, reverse: bool, settings: Settings
    ) -> None: ...

class WordScores:
    def __init__(self, direction: Direction) -> None: ...
