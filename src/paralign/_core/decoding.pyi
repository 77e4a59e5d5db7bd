from array import array

from paralign._core.lattice import Lattice, Scorer

class Decoder:
    def decode(
        self, lattice: Lattice, scorer: Scorer, beam: float, toll: float
    ) -> tuple[array[int], array[int], array[float]]: ...
