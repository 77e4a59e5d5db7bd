"""Sentences that were left untranslated but for a reference, a label or a word or two."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from paralign._core.filters import count_shared
from paralign.filters.segments import Alphabet, Traits

_LEAST_WORDS = (
    5  # A near copy shares this many ordinary words. Names, numbers and short commands are no sign.
)
_LEAST_ORDINARY = 0.75  # On each side, it shares this much of the ordinary words.
_LEAST_ALL = 0.6  # It also shares this much of all words.
_CLOSE = 0.35  # Two languages are close if their other pairs share this much of their ordinary words.
_DOUBT = 5  # The languages are taken to have had this many pairs that share nothing.
_CHUNK = 20_000  # This many pairs are measured at once.


class NearCopies:
    """Judges a stream of pairs. In close languages, where a translation may look like one, it finds none."""

    def __init__(self) -> None:
        self._sum_of_shares, self._n_pairs = 0.0, _DOUBT

    def find(self, source: Traits, target: Traits) -> NDArray[np.bool_]:
        is_copy, is_long = np.ones((2, len(source.n_words)), bool)
        for own, other in ((source, target), (target, source)):
            counts = count_shared(own.runs, own.run_offsets, other.runs, other.run_offsets)
            n_shared, n_ordinary, n_both = map(np.asarray, counts)
            shares = n_both / np.maximum(n_ordinary, 1)
            is_long &= n_ordinary >= _LEAST_WORDS
            is_copy &= (n_both >= _LEAST_WORDS) & (shares >= _LEAST_ORDINARY)
            is_copy &= n_shared >= _LEAST_ALL * np.diff(own.run_offsets)
        translated = shares[is_long & ~is_copy]
        self._sum_of_shares += float(translated.sum())
        self._n_pairs += len(translated)
        return np.logical_and(is_copy, self._sum_of_shares < _CLOSE * self._n_pairs)


def are_near_copies(pairs: Sequence[tuple[str, str]]) -> NDArray[np.bool_]:
    alphabet, near_copies, found = Alphabet(), NearCopies(), np.zeros(len(pairs), bool)
    for start in range(0, len(pairs), _CHUNK):
        sides = zip(*pairs[start : start + _CHUNK], strict=True)
        found[start : start + _CHUNK] = near_copies.find(*map(alphabet.measure, sides))
    return found
