"""Aligned documents as flat arrays, in parts that are held out of what is learned one at a time."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paralign._core import filters as kernel
from paralign._core.common import Vocabulary
from paralign.filters.copies import are_near_copies
from paralign.filters.settings import SETTINGS
from paralign.text.tokens import Tokens

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
AlignedLines = tuple[Sequence[str], Sequence[str]]


class Row(NamedTuple):
    source: str
    target: str
    document: int


def cut_into_parts(pairs: Sequence[AlignedLines]) -> list[list[Row]]:
    """The sentence pairs that tell how a document was translated, in parts that share no source text.

    A part is usually a document. Several translations of one source would vouch for each other, so they
    make one part. Boilerplate, blanks, untranslated lines and lists are left out.
    """
    n_sentences = sum(len(source) for source, _ in pairs)
    size = min(max(n_sentences // SETTINGS.min_parts, 1), SETTINGS.max_part)
    parts: dict[tuple[str, ...], list[tuple[tuple[str, str], int]]] = {}
    for document, (source, target) in enumerate(pairs):
        for start in range(0, len(source), size):
            sources = tuple(source[start : start + size])
            rows = dict.fromkeys(zip(sources, target[start : start + size], strict=True), document)
            parts.setdefault(sources, []).extend(rows.items())
    n_parts = Counter(pair for part in parts.values() for pair in dict(part))
    telling = [
        (source, target)
        for (source, target), count in n_parts.items()
        if source and target and source != target and count < SETTINGS.boilerplate
    ]
    kept = set(compress(telling, ~are_near_copies(telling)))
    told = [[Row(*pair, document) for pair, document in part if pair in kept] for part in parts.values()]
    is_prose = _is_prose([row for part in told for row in part], len(pairs))
    return [[row for row in part if is_prose[row.document]] for part in told]


def _is_prose(rows: Sequence[Row], n_documents: int) -> list[bool]:
    """Whether each document is mostly sentences. A person translates a list as literally as a machine does.

    The entries of a list or a contents page are told by their lack of a final mark, unless that is usual.
    """
    sizes, finished = [0] * n_documents, [0] * n_documents
    for source, target, document in rows:
        sizes[document] += len(source)
        if _is_finished(source) or _is_finished(target):
            finished[document] += len(source)
    least = SETTINGS.prose if sum(finished) >= SETTINGS.usual_prose * sum(sizes) else 0
    return [part >= least * size for part, size in zip(finished, sizes, strict=True)]


def _is_finished(segment: str) -> bool:
    for character in reversed(segment):
        category = unicodedata.category(character)
        if category not in ("Pe", "Pf", "Pi", "Zs", "Cf", "Cc") and character not in "\"'":
            return category == "Po" and character not in "*/#%&@"
    return False


def bounds(sizes: ArrayLike) -> Ints:
    """Where runs of these sizes start, and where the last one ends."""
    return np.append(0, np.cumsum(sizes)).astype(np.int32)


def elsewhere(keys: Ints, parts: Ints, weights: ArrayLike | None = None) -> NDArray[np.float32]:
    """For each token, the number or the weight of the tokens with its key in the other parts."""
    weights = np.ones(len(keys), np.float32) if weights is None else np.asarray(weights, np.float32)
    return np.asarray(kernel.elsewhere(keys, weights, parts))


class Stems:
    """One language's tokens. Sentence k is ``ids[offsets[k]:offsets[k + 1]]``.

    For each token, `sentences` has its sentence, `places` its place in it from 0 to 1, and `n_elsewhere`
    its word's count in the other parts. `parts` bounds the parts in tokens.
    """

    def __init__(self, ids: Ints, sizes: Ints, parts: Ints) -> None:
        self.ids, self.sizes, self.offsets = ids, sizes, bounds(sizes)
        self.longest = int(sizes.max(initial=0))
        self.parts = self.offsets[parts]
        self.sentences = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
        places = np.arange(0.5, len(ids)) - np.repeat(self.offsets[:-1], sizes)
        self.places = (places / np.repeat(sizes, sizes)).astype(np.float32)
        self.n_elsewhere = elsewhere(ids, self.parts)

    def by_sentence(self, values: ArrayLike) -> Floats:
        """The sum of a value for each token, over each sentence."""
        return np.bincount(self.sentences, np.asarray(values), len(self.sizes)).astype(float)


class Block:
    """Both sides in one vocabulary of stems. `parts` bounds the parts in sentences.

    `documents` has each sentence pair's document. A pair that cannot be linked has no tokens.
    """

    def __init__(self, parts: Sequence[Sequence[Row]]) -> None:
        rows = [row for part in parts for row in part]
        self.parts = bounds([len(part) for part in parts])
        self.documents = np.array([row.document for row in rows], np.int32)
        words = Vocabulary()
        sides = Tokens([row.source for row in rows], words), Tokens([row.target for row in rows], words)
        stems, stem_of = words.stems(SETTINGS.stem_length)
        self.n_words = len(stems)
        sizes = np.array([np.diff(side.offsets) for side in sides], np.int32)
        usable = (sizes.min(axis=0) > 0) & (sizes.max(axis=0) <= SETTINGS.max_tokens)
        self.source, self.target = (
            Stems(
                np.asarray(stem_of)[np.asarray(side.ids)[np.repeat(usable, size)]], size * usable, self.parts
            )
            for side, size in zip(sides, sizes, strict=True)
        )
