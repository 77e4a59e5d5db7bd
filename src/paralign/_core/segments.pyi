from array import array

import numpy as np
from numpy.typing import NDArray

def measure(
    points: NDArray[np.uint32],
    ends: NDArray[np.int64],
    kinds: NDArray[np.int8],
    shares: NDArray[np.uint8],
    folded: NDArray[np.uint32],
) -> tuple[array[int], array[int], array[int], array[int]]: ...
