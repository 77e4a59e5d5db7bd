from array import array

import numpy as np
from numpy.typing import NDArray

from paralign.lexicon.counting import Units

def count_links(
    source: Units,
    target: Units,
    starts: NDArray[np.int32],
    partners: NDArray[np.int32],
    weights: NDArray[np.float32],
    pull: float,
    slack: float,
    first: int,
    last: int,
) -> array[int]: ...
