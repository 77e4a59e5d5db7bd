import numpy as np
from numpy.typing import NDArray

_Ints = NDArray[np.int32]

class PhraseTable:
    def __init__(
        self,
        phrases: _Ints,
        n_phrases: int,
        links: _Ints,
        target: _Ints,
        target_offsets: _Ints,
        n_options: int,
    ) -> None: ...
    def options(self, phrase: int) -> list[tuple[tuple[int, ...], int]]: ...
