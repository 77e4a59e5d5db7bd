from array import array

import numpy as np
from numpy.typing import NDArray

_Ints = NDArray[np.int32]

def elsewhere(keys: _Ints, weights: NDArray[np.float32], parts: _Ints) -> array[float]: ...
def longer_ngrams(ngrams: _Ints, offsets: _Ints) -> array[int]: ...
