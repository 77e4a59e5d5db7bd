"""Character sequences that are typical of a text and its translation, and where they occur."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paralign._core.anchors import MAX_LENGTH, SYMBOL_BITS, Sequences
from paralign.anchors.running import code_points, running_text
from paralign.text.document import Document
from paralign.text.tokens import Tokens
from paralign.threads import map_threads, n_cores

_GAP, _SPACE = "_", "•"  # The paper prints them so.
_N_SYMBOLS = 1 << SYMBOL_BITS


class Cognate(NamedTuple):
    """A typical sequence, in lower case and without accents. ``_`` is any character and ``•`` a space."""

    sequence: str
    mutual_expectation: float
    n_source: int
    n_target: int


def find_cognates(
    source: str | Document, target: str | Document, *, threads: int | None = None
) -> list[Cognate]:
    """The sequences of 4 to 7 characters that are typical of the running texts `source` and `target`.

    The best come first.
    `threads` is the number of cores to use, all by default; the result does not depend on it.
    """
    return SequenceIndex(running_text(source), running_text(target), threads or n_cores()).cognates()


class SequenceIndex:
    """Every occurrence of every typical sequence. Sequences are numbered from 0."""

    def __init__(self, source: str, target: str, n_threads: int) -> None:
        (source_points, source_origins), (target_points, target_origins) = _fold(source), _fold(target)
        padding = np.zeros(MAX_LENGTH, np.int32)
        self._points = np.concatenate([padding, source_points, padding, target_points, padding])
        self._origins = np.concatenate([padding, source_origins, padding[1:], target_origins])
        self._n_characters = len(source_points) + len(target_points)
        self._alphabet = _alphabet(source_points, target_points)
        boundary = len(source_points) + 2 * MAX_LENGTH

        symbols = range(1, max(len(self._alphabet), 1) + 1)
        symbol_of = np.zeros(self._points.max() + 1, np.uint16)
        symbol_of[self._alphabet] = symbols
        sequences = Sequences(symbol_of[self._points], boundary)
        map_threads(sequences.count, symbols, n_threads)
        sequences.lay_out()
        map_threads(sequences.index, symbols, n_threads)
        found = map_threads(sequences.typical, symbols, n_threads)
        keys, self._values, counts, self._positions = map(np.concatenate, zip(*found, strict=True))

        self._tails = keys[:, None] >> SYMBOL_BITS * np.arange(MAX_LENGTH, dtype=np.uint64)
        self._numbers = np.repeat(np.arange(len(keys), dtype=np.int32), counts)
        self._in_source = self._positions < boundary

    def __len__(self) -> int:
        return len(self._values)

    def cognates(self) -> list[Cognate]:
        letters = [_GAP, *(chr(point).replace(" ", _SPACE) for point in self._alphabet)]
        spellings = ("".join([letters[tail % _N_SYMBOLS] for tail in row]) for row in self._tails.tolist())
        found = map(
            Cognate,
            (unicodedata.normalize("NFC", spelling.rstrip(_GAP)) for spelling in spellings),
            (self._values / max(self._n_characters, 1)).tolist(),
            np.bincount(self._numbers[self._in_source]).tolist(),
            np.bincount(self._numbers[~self._in_source]).tolist(),
        )
        return sorted(found, key=lambda cognate: (-cognate.mutual_expectation, cognate.sequence))

    def occurrences(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """For each text, a row of sequence, start and stop for each occurrence that lies within a word.

        A space or a punctuation mark at either end is matched but left out. An occurrence that straddles
        words mostly does so by chance, and would only merge two anchors into one.
        """
        breaks = [point for point in np.unique(self._points) if unicodedata.category(chr(point))[0] in "PSZ"]
        is_break = np.isin(self._points, breaks)
        n_breaks = np.cumsum(is_break)
        first, last = self._positions, self._positions + (self._tails > 0).sum(axis=1)[self._numbers] - 1
        first, last = first + is_break[first], last - is_break[last]
        in_word = n_breaks[first - 1] == n_breaks[last]
        stops = np.maximum(self._origins[last + 1], self._origins[last] + 1)
        rows = np.column_stack([self._numbers, self._origins[first], stops]).astype(np.int32)
        return rows[in_word & self._in_source], rows[in_word & ~self._in_source]


def _fold(text: str) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """The text folded as tokens are, with single spaces; and each character's offset, then the end."""
    points = code_points(text)
    distinct = np.flatnonzero(np.bincount(points))
    characters = list(map(chr, distinct))
    tokens = Tokens(characters)
    folds = [
        " "
        if character.isspace() or character in (_GAP, _SPACE)
        else "".join([tokens.vocabulary[word] for word in tokens.ids[start:stop]])
        for character, start, stop in zip(characters, tokens.offsets, tokens.offsets[1:], strict=False)
    ]
    sizes = np.zeros(0x110000, np.uint8)
    sizes[distinct] = list(map(len, folds))
    folded = code_points(text.translate(dict(zip(distinct.tolist(), folds, strict=True))))
    origins = np.repeat(np.arange(len(points)), sizes[points])
    kept = folded != ord(" ")
    kept[1:] |= kept[:-1].copy()
    return folded[kept], np.append(origins[kept], len(text))


def _alphabet(source: NDArray[np.int32], target: NDArray[np.int32]) -> NDArray[np.int64]:
    """The characters that get a symbol. Only Chinese and Japanese have more than fit in a key."""
    size = int(max(source.max(initial=0), target.max(initial=0))) + 1
    in_source, in_target = np.bincount(source, minlength=size), np.bincount(target, minlength=size)
    present = np.flatnonzero(in_source + in_target)
    order = np.lexsort((-(in_source + in_target)[present], -np.minimum(in_source, in_target)[present]))
    return present[order[: _N_SYMBOLS - 1]]
