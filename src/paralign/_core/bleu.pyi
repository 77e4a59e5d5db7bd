from array import array

import numpy as np
from numpy.typing import NDArray

_Ints = NDArray[np.int32]

def count_matches(
    output: _Ints, output_offsets: _Ints, reference: _Ints, reference_offsets: _Ints, n_words: int
) -> array[int]: ...
