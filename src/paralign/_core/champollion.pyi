from array import array

from paralign._core.lattice import Scorer
from paralign._core.rows import Rows

class TermScorer(Scorer):
    def __init__(
        self,
        source: Rows,
        target: Rows,
        translations: Rows,
        source_ends: array[float],
        target_ends: array[float],
        penalties: array[float],
        short_length: float,
    ) -> None: ...

def translated_shares(
    text: Rows, rungs: array[int], other: Rows, other_rungs: array[int], translations: Rows
) -> array[float]: ...
