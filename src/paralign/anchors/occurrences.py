"""The things that may be matched between two running texts, and where they occur."""

from __future__ import annotations

from typing import NamedTuple
from unicodedata import normalize

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paralign._core.anchors import spell
from paralign._core.common import Vocabulary
from paralign.anchors.running import code_points
from paralign.lexicon.dictionary import Dictionary
from paralign.lexicon.matching import Matcher, Terms
from paralign.settings import Settings
from paralign.text.tokens import Tokens


class Occurrences(NamedTuple):
    """Each text has a row of key, start and stop for each occurrence. Equal keys match."""

    source: NDArray[np.int32]
    target: NDArray[np.int32]
    n_keys: int


def joined(kinds: list[Occurrences]) -> Occurrences:
    """Occurrences of several kinds with their keys kept apart, by start."""
    shifts = np.cumsum([[0, 0, 0], *([kind.n_keys, 0, 0] for kind in kinds)], axis=0, dtype=np.int32)

    def by_start(parts: list[NDArray[np.int32]]) -> NDArray[np.int32]:
        rows: NDArray[np.int32] = np.concatenate([part + shifts[k] for k, part in enumerate(parts)])
        return rows[np.argsort(rows[:, 1], kind="stable")]

    return Occurrences(
        by_start([kind.source for kind in kinds]), by_start([kind.target for kind in kinds]), shifts[-1, 0]
    )


def folded_words(tokens: tuple[Tokens, Tokens]) -> Occurrences:
    """Tokens, which match whatever their case and accents. The two sides share a vocabulary."""
    source, target = (_rows(side.ids, side.starts, side.stops) for side in tokens)
    return Occurrences(source, target, len(tokens[0].vocabulary))


def homographs(texts: tuple[str, str], tokens: tuple[Tokens, Tokens]) -> Occurrences:
    """Words match only as they are written. Digits and punctuation match across scripts, as tokens do."""
    spellings, forms = Vocabulary(), Vocabulary()
    spelled = [spell(code_points(texts[k]), tokens[k].starts, tokens[k].stops, spellings) for k in (0, 1)]
    form_of = np.array([forms.add(normalize("NFC", word)) for word in spellings.words()], np.int32)
    is_word = np.array([word[0].isalpha() for word in tokens[0].vocabulary.words()], bool)
    source, target = (
        _rows(np.where(is_word[side.ids], len(is_word) + form_of[written], side.ids), side.starts, side.stops)
        for written, side in zip(spelled, tokens, strict=True)
    )
    return Occurrences(source, target, len(is_word) + len(forms))


def entries(dictionary: Dictionary, tokens: tuple[Tokens, Tokens]) -> tuple[Occurrences, str]:
    """A key for each entry that occurs, matched as the aligner matches it; and a note of how many do."""
    stem_length = Settings.stem_length
    terms = Terms(tokens[0], stem_length), Terms(tokens[1], stem_length)
    n_stems = len(terms[0].vocabulary)
    matches = Matcher(dictionary, stem_length).match(*terms)
    pairs = np.column_stack([matches.sources, matches.targets])
    pairs = np.unique(pairs[pairs.min(axis=1) >= 0], axis=0)
    source, target = (_occurrences(pairs[:, k], terms[k], tokens[k], n_stems) for k in (0, 1))
    return Occurrences(source, target, len(pairs)), matches.note


def _occurrences(wanted: NDArray[np.int32], terms: Terms, tokens: Tokens, n_stems: int) -> NDArray[np.int32]:
    """Rows with the key k for each occurrence of the term ``wanted[k]``."""
    ids = np.asarray(terms.ids)
    # A phrase has an id above the stems', and stands in the text after its first token.
    firsts = np.cumsum(ids < n_stems) - 1
    lasts = firsts + np.array([term.count(" ") for term in terms.vocabulary.words()], int)[ids]
    by_term = np.argsort(ids, kind="stable")
    starts, stops = (np.searchsorted(ids[by_term], wanted, side) for side in ("left", "right"))
    sizes = stops - starts
    places = by_term[np.arange(sizes.sum()) + np.repeat(stops - np.cumsum(sizes), sizes)]
    keys = np.repeat(np.arange(len(wanted)), sizes)
    return _rows(keys, np.asarray(tokens.starts)[firsts[places]], np.asarray(tokens.stops)[lasts[places]])


def _rows(keys: ArrayLike, starts: ArrayLike, stops: ArrayLike) -> NDArray[np.int32]:
    return np.column_stack([keys, starts, stops]).astype(np.int32, copy=False)
