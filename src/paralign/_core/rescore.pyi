from typing import Any

from paralign._core.beads import BeadScorer
from paralign.settings import Settings

class Rescorer:
    def __init__(self, scorer: BeadScorer, settings: Settings, record: list[Any] | None = None) -> None: ...
