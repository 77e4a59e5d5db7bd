"""One language's half of the aligned segments, as whole words in the form in which they are written."""

from __future__ import annotations

import re
import unicodedata
from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from paralign._core.spellings import APART, MARK, SPACED_SCRIPT, UNSPACED_SCRIPT, cut_words
from paralign._core.vocabulary import Vocabulary
from paralign.anchors.running import code_points
from paralign.lexicon.counting import Floats, Ints, Units
from paralign.text import characters
from paralign.text.tokens import Tokens

# Soft hyphens and marks of direction. The two joiners stay, because Persian and Hindi are spelt with them.
_INVISIBLE = re.compile("[\xad\u061c\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")


class WordReader:
    """Takes segments a chunk at a time, and keeps five bytes for each word of them."""

    def __init__(self) -> None:
        self._tokens, self._spellings, self._kinds = Vocabulary(), Vocabulary(), bytearray()
        self._spelled, self._joints, self._sizes = array("i"), array("B"), array("i")
        self._uses = np.zeros(0)

    def add(self, segments: Sequence[str]) -> None:
        tokens = Tokens(segments, self._tokens, spans=True)
        self._kinds.extend(_kind(self._tokens[k][0]) for k in range(len(self._kinds), len(self._tokens)))
        text = code_points("\n".join([*segments, ""]))
        spelled, joints, sizes = cut_words(text, tokens, self._kinds, self._spellings)
        if len(self._spelled) + len(spelled) > 0x7FFFFFFF:
            raise MemoryError("over two billion words cannot be counted at once")
        self._spelled += spelled
        self._joints += joints
        self._sizes += sizes
        # A capital after punctuation says little about how a word is spelt.
        uses = np.bincount(spelled, np.where(np.asarray(joints) == APART, 0.01, 1), len(self._spellings))
        self._uses = np.pad(self._uses, (0, len(uses) - len(self._uses))) + uses

    def words(self) -> Words:
        spellings = [
            unicodedata.normalize("NFC", _INVISIBLE.sub("", word)) for word in self._spellings.words()
        ]
        offsets = np.concatenate([[0], np.cumsum(self._sizes)])
        return Words(np.asarray(self._spelled), np.asarray(self._joints), offsets, spellings, self._uses)


class Words(Units):
    """Words that differ only in case are one word. Accents tell words apart.

    For each place in the text, `spelled` has an index into `spellings`, and `joints` says how it follows the
    word before. For each word, `forms` has its usual spelling, and `keys` that in lower case.
    """

    def __init__(
        self, spelled: Ints, joints: NDArray[np.uint8], offsets: Ints, spellings: list[str], uses: Floats
    ) -> None:
        self.spelled, self.joints, self.spellings, self.uses = spelled, joints, spellings, uses
        self.keys = Vocabulary()
        self.forms: list[str] = []
        word_of = np.zeros(len(spellings), np.int32)
        for k in np.argsort(-uses, kind="stable").tolist():
            word_of[k] = self.keys.add(spellings[k].replace("İ", "i").replace("’", "'").lower())
            if len(self.forms) < len(self.keys):
                self.forms.append(spellings[k])
        super().__init__(word_of[spelled], offsets, len(self.keys))

    def is_unspaced(self) -> NDArray[np.bool_]:
        """For each word, whether it is of a script that puts no spaces between words."""
        return np.array([_kind(form[:1] or " ") == UNSPACED_SCRIPT for form in self.forms], bool)


def _kind(character: str) -> int:
    kind = characters._kind(character)
    if kind in (characters.LETTER, characters.DIGIT):
        return SPACED_SCRIPT
    return MARK if kind in (characters.PUNCTUATION, characters.SPACE, characters.IGNORED) else UNSPACED_SCRIPT
