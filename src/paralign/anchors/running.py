"""Running text: one string, with no sentence boundaries."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from paralign.text.document import Document


def running_text(text: object) -> str:
    """The string that offsets refer to."""
    if isinstance(text, Document):
        return text.text
    if not isinstance(text, str):
        raise TypeError(f"a running text is a str, not {type(text).__name__}; join sentences with newlines")
    return text


def code_points(text: str) -> NDArray[np.int32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<i4").astype(np.int32, copy=False)
