from array import array

from paralign._core.beads import BeadScorer
from paralign._core.path import Path

def sketch(scorer: BeadScorer, cells: array[int], thorough: bool = False) -> Path: ...
def locate(
    scorer: BeadScorer, i0: int, i1: int, j0: int, j1: int
) -> tuple[float, float, tuple[int, int]]: ...
