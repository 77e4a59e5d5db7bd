from array import array

from paralign._core.lattice import Lattice, Scorer

class Fenced(Scorer):
    def __init__(
        self,
        scorer: Scorer,
        source_pins: array[int],
        target_pins: array[int],
        source_fragments: array[int],
        target_fragments: array[int],
    ) -> None: ...

def path_probabilities(
    lattice: Lattice, scorer: Scorer, source_rungs: array[int], target_rungs: array[int], beam: float
) -> array[float]: ...
