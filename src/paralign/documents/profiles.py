"""The features of words by which languages are told apart, counted for each document."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from paralign.documents.collection import Collection
from paralign.documents.ragged import Floats, Ints, Mask, Ragged, offsets_of, ranges
from paralign.documents.settings import SETTINGS

ENDING = 3  # A long word is known by so many letters at each end.
SHORT_WORD = 4  # A word of at most so many letters is a feature as it stands.
ENOUGH_TEXT = 300  # So many letters of a document's own show its language.
# These are the kinds of feature, which the last digit of a key tells in base N_KINDS.
WORD, END, LAST_LETTER, START, LONG_WORD, N_KINDS = range(6)
NO_FEATURE = -1


@dataclass(frozen=True)
class Profiles:
    """How often each document has each feature: a short word, a long word's ending, or a last letter.

    `keys` stand for the features in any collection, in rising order.
    """

    features: Ragged
    counts: Ints
    keys: NDArray[np.int64]

    @property
    def is_word(self) -> Mask:
        return np.asarray(self.keys % N_KINDS == WORD)

    def take(self, documents: Ints) -> Profiles:
        counts = Ragged(self.features.offsets, self.counts.astype(np.int32, copy=False)).take(documents).ids
        return Profiles(self.features.take(documents), counts, self.keys)

    def totals(self, weights: Floats | Ints | None = None) -> Floats:
        """For each feature, the sum of its `weights`, or the number of documents that hold it."""
        return np.bincount(self.features.ids, weights, len(self.keys)).astype(np.float64)

    def common_words(self) -> Ints:
        """The whole words that are both frequent and widespread."""
        weights = self.totals(np.sqrt(self.counts)) * self.is_word
        return np.argsort(-weights, kind="stable")[: min(SETTINGS.n_common_words, np.count_nonzero(weights))]


class Wording:
    """The words of some `documents` of a collection, as evidence of their languages.

    `word_keys` has four features for each word: those of `Profiles`, and a long word's start and whole.
    A sentence `is_own` if no other document has it. What recurs may be a menu or left untranslated, so it
    `is_counted` only in a document that has little else.
    """

    def __init__(self, collection: Collection, documents: Ints) -> None:
        self.collection, self.documents = collection, documents
        self.is_own = collection.recurrence(documents) == 1
        enough = np.minimum(collection.sizes(collection.has_text) / 4, ENOUGH_TEXT)
        self.is_counted = self.is_own | (collection.sizes(self.is_own) < enough)[collection.owners]
        self.word_keys = _word_keys(collection.words.words())
        self._keys, places = np.unique(self.word_keys[:, :2].ravel(), return_inverse=True)
        self._feature_of = np.where(self._keys[places] == NO_FEATURE, -1, places).reshape(-1, 2)

    def tokens(self, documents: Ints, is_counted: Mask, most: int) -> Ragged:
        """Up to `most` tokens of each document, from its middle."""
        tokens = self.collection.document_tokens(documents, is_counted)
        sizes = np.minimum(tokens.sizes(), most)
        starts = tokens.offsets[:-1] + (tokens.sizes() - sizes) // 2
        return Ragged(offsets_of(sizes), tokens.ids[ranges(starts, starts + sizes)])

    def profiles(self, tokens: Ragged) -> Profiles:
        features = Ragged(2 * tokens.offsets, self._feature_of.astype(np.int32)[tokens.ids].ravel() + 1)
        return Profiles(*features.counted(np.arange(-1, len(self._keys))), self._keys)

    def short_words(self, tokens: Ragged) -> Profiles:
        """Profiles that have whole words alone."""
        is_short = self.word_keys[:, 0] % N_KINDS == WORD
        return Profiles(*tokens.counted(np.where(is_short, self._feature_of[:, 0], -1)), self._keys)


def places_of(keys: Ints, known: Ints) -> Ints:
    """The place of each of `keys` among the rising `known` ones, or their number if it is not there."""
    places = np.searchsorted(known, keys)
    return np.where(np.append(known, NO_FEATURE)[places] == keys, places, len(known))


def _word_keys(words: list[str]) -> NDArray[np.int64]:
    points = np.frombuffer("".join(words).encode("utf-32-le", "surrogatepass"), "<i4").astype(np.int32)
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    bounds = offsets_of(lengths)
    starts, stops = bounds[:-1], bounds[1:]

    def keys(firsts: Ints, lasts: Ints, kind: int | Ints) -> Ints:
        hashes = Ragged(offsets_of(lasts - firsts), points[ranges(firsts, lasts)]).fingerprints()
        return np.asarray((hashes >> np.uint64(4)).astype(np.int64) * N_KINDS + kind)

    is_long = lengths > SHORT_WORD
    columns = [
        keys(np.where(is_long, stops - ENDING, starts), stops, np.where(is_long, END, WORD)),
        keys(stops - 1, stops, LAST_LETTER),
        np.where(is_long, keys(starts, np.minimum(starts + ENDING, stops), START), NO_FEATURE),
        np.where(is_long, keys(starts, stops, LONG_WORD), NO_FEATURE),
    ]
    initials, same = np.unique(points[starts], return_inverse=True)
    is_alphabetic = np.array([chr(point).isalpha() for point in initials.tolist()], bool)[same]
    return np.where(is_alphabetic[:, None], np.column_stack(columns), NO_FEATURE)
