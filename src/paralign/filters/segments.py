"""The words and scripts of one side of a stream of sentence pairs."""

from __future__ import annotations

import sys
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paralign._core import filters as kernel
from paralign._core.filters import N_SCRIPTS, OTHER, SPACE

_UNSEEN = min(SPACE, OTHER) - 1
LATIN = 0

# Hundredths of a word for each letter of a script without spaces, by the first word of its Unicode name.
# With these a translated news text has about as many words as its English original.
_WORD_SHARES = {
    "CJK": 58,
    "IDEOGRAPHIC": 58,
    "HIRAGANA": 35,
    "KATAKANA": 25,
    "THAI": 19,
    "LAO": 19,
    "KHMER": 19,
    "MYANMAR": 19,
    "TIBETAN": 19,
}
_ONE_SCRIPT = {"IDEOGRAPHIC": "CJK", "HIRAGANA": "CJK", "KATAKANA": "CJK"}


class Traits(NamedTuple):
    """For each segment: its number of words, its scripts as bits, a hash of its caseless letters and digits,
    and their number (`sizes`), in hundredths of a letter of an alphabet.

    `n_letters` counts the letters of all segments, by script. `runs` has a key for each run of letters or
    digits, and segment k has those from ``run_offsets[k]``.
    """

    n_words: NDArray[np.int32]
    scripts: NDArray[np.uint64]
    codes: NDArray[np.uint64]
    sizes: NDArray[np.int64]
    n_letters: NDArray[np.int64]
    run_offsets: NDArray[np.int32]
    runs: NDArray[np.int32]


class Alphabet:
    """Measures segments, looking each character up when it is first seen."""

    def __init__(self) -> None:
        self._kinds = np.full(sys.maxunicode + 1, _UNSEEN, np.int8)
        self._shares = np.zeros(sys.maxunicode + 1, np.uint8)
        self._folded = np.zeros(sys.maxunicode + 1, np.uint32)
        self._scripts = {"LATIN": LATIN}

    def measure(self, segments: Sequence[str]) -> Traits:
        """A word is a run between spaces that holds a letter or a digit."""
        points = np.frombuffer("".join(segments).encode("utf-32-le", "surrogatepass"), "<u4")
        points = points.astype(np.uint32, copy=False)
        present = np.zeros(int(points.max(initial=0)) + 1, bool)
        present[points] = True
        for point in np.flatnonzero(present & (self._kinds[: len(present)] == _UNSEEN)).tolist():
            self._look_up(point)
        ends = np.fromiter(map(len, segments), np.int64, len(segments)).cumsum()
        return Traits(*map(np.asarray, kernel.measure(points, ends, self._kinds, self._shares, self._folded)))

    def _look_up(self, point: int) -> None:
        character = chr(point)
        category = unicodedata.category(character)
        self._kinds[point] = SPACE if character.isspace() else OTHER
        if category[0] not in "LMN":
            return
        self._folded[point] = ord(character.lower()[0])
        plain = unicodedata.normalize("NFKC", character)[0]
        name = unicodedata.name(plain, "").replace("-", " ").partition(" ")[0]
        if category[0] != "N":
            self._shares[point] = _WORD_SHARES.get(name, 0)
        # The micro and ohm signs and their like are symbols in any script, though they fold to Greek.
        if category in ("Lu", "Ll", "Lo") and (plain == character or name != "GREEK"):
            script = self._scripts.setdefault(_ONE_SCRIPT.get(name, name), len(self._scripts))
            self._kinds[point] = script if script < N_SCRIPTS else OTHER
