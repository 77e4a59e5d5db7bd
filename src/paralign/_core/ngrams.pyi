from array import array

from paralign._core.vocabulary import Vocabulary

class NgramIndex:
    def __init__(
        self,
        source: Vocabulary,
        target: Vocabulary,
        shortest: int,
        respelling: array[int] | None = None,
        part: int = 0,
        n_parts: int = 1,
    ) -> None: ...
    def similar(self, least: float) -> tuple[array[int], array[int], array[float]]: ...

def cognate_weights(dice: array[float], weight: float) -> array[float]: ...
def homograph_weights(
    words: Vocabulary, shortest: int, weight: float, short_weight: float
) -> array[float]: ...
