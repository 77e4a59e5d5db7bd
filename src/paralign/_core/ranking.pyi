from array import array

from paralign._core.rows import Rows

class Overlap:
    def __init__(self, source: Rows, target: Rows, partners: Rows) -> None: ...

def link_sentences(
    source_lengths: array[float],
    target_lengths: array[float],
    overlaps: list[Overlap],
    near_enough: float,
    max_uses: int,
) -> tuple[array[int], array[float]]: ...
