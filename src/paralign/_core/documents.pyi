from array import array

import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from paralign.documents.ragged import Ragged
from paralign.documents.scoring import Passages, Scoring
from paralign.documents.settings import Settings

def fingerprints(offsets: NDArray[np.int64], ids: NDArray[np.int32]) -> array[int]: ...
def distinct(
    offsets: NDArray[np.int64], ids: NDArray[np.int32], feature_of: NDArray[np.int32], n_features: int
) -> tuple[array[int], array[int], array[int]]: ...
def overlaps(
    first: Ragged, second: Ragged, weights: NDArray[np.float32], pairs: NDArray[np.int64]
) -> array[float]: ...
def taken(
    offsets: NDArray[np.int64], ids: NDArray[np.int32], rows: NDArray[np.int64], out: NDArray[np.int32]
) -> None: ...
def add_rows(
    offsets: NDArray[np.int64],
    ids: NDArray[np.int32],
    weights: NDArray[np.float32] | None,
    table: NDArray[np.float32],
    sums: NDArray[np.float32],
) -> None: ...
def nearest(
    queries: Ragged,
    index: Ragged,
    limits: NDArray[np.int64],
    weights: NDArray[np.float32],
    scales: NDArray[np.float32],
    budget: int,
    found: NDArray[np.int32],
) -> None: ...

@disjoint_base
class FragmentText:
    def __init__(
        self, passages: Passages, rates: NDArray[np.float32], unexplained: NDArray[np.float32]
    ) -> None: ...

@disjoint_base
class Search:
    def __init__(self, source: Passages, target: Passages, scoring: Scoring, settings: Settings) -> None: ...
    def run(self, spans: NDArray[np.int64]) -> tuple[array[float], array[int]]: ...
