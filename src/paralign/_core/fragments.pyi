from array import array

import numpy as np
from numpy.typing import NDArray

from paralign.documents.scoring import Passages, Scoring
from paralign.documents.settings import Settings

class Search:
    def __init__(self, source: Passages, target: Passages, scoring: Scoring, settings: Settings) -> None: ...
    def run(self, spans: NDArray[np.int64]) -> tuple[array[float], array[int]]: ...
