from array import array

import numpy as np
from numpy.typing import NDArray

from paralign._core.vocabulary import Vocabulary
from paralign.text.tokens import Tokens

MARK: int
SPACED_SCRIPT: int
UNSPACED_SCRIPT: int
APART: int
SPACED: int
TOUCHING: int

def spell(
    text: NDArray[np.uint32], starts: array[int], stops: array[int], spellings: Vocabulary
) -> array[int]: ...
def cut_words(
    text: NDArray[np.uint32], tokens: Tokens, kinds: bytearray, spellings: Vocabulary
) -> tuple[array[int], array[int], array[int]]: ...
