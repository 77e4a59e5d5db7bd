from array import array

import numpy as np
from numpy.typing import NDArray

from paralign.documents.rows import Rows
from paralign.documents.scoring import Passages, Scoring
from paralign.documents.settings import Settings

def fingerprints(offsets: NDArray[np.int64], ids: NDArray[np.int32]) -> array[int]: ...
def distinct(
    offsets: NDArray[np.int64], ids: NDArray[np.int32], feature_of: NDArray[np.int32], n_features: int
) -> tuple[array[int], array[int], array[int]]: ...
def overlaps(
    first: Rows, second: Rows, weights: NDArray[np.float32], pairs: NDArray[np.int64]
) -> array[float]: ...
def nearest(
    queries: Rows,
    index: Rows,
    weights: NDArray[np.float32],
    scales: NDArray[np.float32],
    n_best: int,
    budget: int,
) -> array[int]: ...

class Search:
    def __init__(self, source: Passages, target: Passages, scoring: Scoring, settings: Settings) -> None: ...
    def run(self, spans: NDArray[np.int64]) -> tuple[array[float], array[int]]: ...
