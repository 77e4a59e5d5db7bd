from array import array

import numpy as np
from numpy.typing import NDArray

def correspondences(
    source: NDArray[np.int32], target: NDArray[np.int32], n_keys: int, both_ends: bool
) -> array[int]: ...
