"""One language's half of the aligned segments, as whole words in the form in which they are written."""

from __future__ import annotations

import re
import unicodedata
from array import array
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paralign._core.anchors import APART, Cutter
from paralign._core.common import Vocabulary
from paralign._core.text import MEDIAL
from paralign.anchors.running import code_points
from paralign.text import characters
from paralign.translations.counting import Floats, Ints, Units

# Soft hyphens and marks of direction. The two joiners stay, because Persian and Hindi are spelt with them.
_INVISIBLE = re.compile("[\xad\u061c\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
# These vowel signs of Thai and Lao are only written before a final consonant. Words are built from clusters
# and shown to the user, so none may end at one. The tokeniser's clusters are fixed by saved models.
_BEFORE_FINALS = "\u0e31\u0eb1"


class WordReader:
    """Takes segments a chunk at a time, and keeps five bytes for each word of them."""

    def __init__(self) -> None:
        self._spellings = Vocabulary()
        self._cutter = Cutter(self._spellings, _kind)
        self._spelled, self._joints, self._sizes = array("i"), array("B"), array("i")
        self._uses = np.zeros(0)

    def add(self, segments: Sequence[str]) -> None:
        spelled, joints, sizes = self._cutter.cut(
            code_points("".join(segments)), array("i", map(len, segments))
        )
        if len(self._spelled) + len(spelled) > 0x7FFFFFFF:
            raise MemoryError("over two billion words cannot be counted at once")
        self._spelled += spelled
        self._joints += joints
        self._sizes += sizes
        # A capital after punctuation says little about how a word is spelt.
        weights = np.where(np.asarray(joints) == APART, 0.01, 1)
        uses = np.bincount(spelled, weights, len(self._spellings)).astype(float, copy=False)
        uses[: len(self._uses)] += self._uses
        self._uses = uses

    def words(self) -> Words:
        listing = _INVISIBLE.sub("", "\n".join([*self._spellings.words(), ""]))
        spellings = unicodedata.normalize("NFC", listing).split("\n")[:-1]
        return Words(np.asarray(self._spelled), np.asarray(self._joints), self._sizes, spellings, self._uses)


class Words(Units):
    """Words that differ only in case are one word. Accents tell words apart.

    For each place in the text, `spelled` has an index into `spellings`, and `joints` says how it follows the
    word before. For each word, `forms` has its usual spelling, and `keys` that in lower case.
    """

    def __init__(
        self, spelled: Ints, joints: NDArray[np.uint8], sizes: ArrayLike, spellings: list[str], uses: Floats
    ) -> None:
        self.spelled, self.joints, self.spellings, self.uses = spelled, joints, spellings, uses
        self.keys = Vocabulary()
        order = np.argsort(-uses, kind="stable")  # Common words get neighbouring ids, which suits the cache.
        ranked = [spellings[k] for k in order.tolist()]
        keys = "\n".join(ranked).replace("İ", "i").replace("’", "'").lower().split("\n")[: len(ranked)]
        word_of = np.zeros(len(spellings), np.int32)
        word_of[order] = list(map(self.keys.add, keys))
        self.forms = [ranked[k] for k in np.unique(word_of[order], return_index=True)[1].tolist()]
        super().__init__(word_of[spelled], np.insert(np.cumsum(sizes), 0, 0), len(self.keys))

    def is_unspaced(self) -> NDArray[np.bool_]:
        """For each word, whether it is of a script that puts no spaces between words."""
        return np.array([_kind(form[0]) >= characters.KATAKANA for form in self.forms], bool)


@cache
def _kind(character: str) -> int:
    if unicodedata.category(character)[0] == "S":  # The tokeniser takes ™ for two letters.
        return characters.PUNCTUATION
    if character in _BEFORE_FINALS:
        return MEDIAL
    return characters.kind_of(character)
