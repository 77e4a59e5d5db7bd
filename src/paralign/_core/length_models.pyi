from array import array

from paralign._core.lattice import Scorer

class BrownScorer(Scorer):
    def __init__(
        self,
        source_lengths: array[float],
        target_lengths: array[float],
        priors: array[float],
        mean: float,
        deviation: float,
    ) -> None: ...

class GaleChurchScorer(Scorer):
    def __init__(
        self, source_ends: array[float], target_ends: array[float], priors: array[float], variance: float
    ) -> None: ...
    def unmatched(self, length: float) -> float: ...
