"""Many documents as flat arrays over one vocabulary."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np

from paralign._core.common import Vocabulary
from paralign.documents.ragged import Ints, Mask, Ragged, offsets_of
from paralign.documents.settings import ALIGNER_SETTINGS, SETTINGS
from paralign.errors import InputError
from paralign.text.tokens import Tokens

BLOCK = 100_000  # sentences tokenised at a time
MOST_TOKENS = 500_000_000  # With its phrases, a side must stay within 32-bit offsets.


class Collection:
    """Sentences are numbered through all the texts: document d has those from ``starts[d]`` up to the next.

    For each sentence, `tokens` has its words, `lengths` its size in letters, `owners` its document, and
    `kinds` a number that it shares with its copies.
    """

    def __init__(self, texts: Sequence[Sequence[str]]) -> None:
        self.sentences = list(chain.from_iterable(texts))
        self.starts = offsets_of([len(text) for text in texts])
        self.owners = np.repeat(np.arange(len(texts)), np.diff(self.starts))
        self.words = Vocabulary()
        blocks = [
            Tokens(self.sentences[start : start + BLOCK], self.words)
            for start in range(0, len(self.sentences) + 1, BLOCK)
        ]
        self.tokens = Ragged(
            offsets_of(np.concatenate([np.diff(block.offsets) for block in blocks])),
            np.concatenate([block.ids for block in blocks]),
        )
        if max(len(self.tokens.ids), len(self.sentences)) > MOST_TOKENS:
            raise InputError(f"the documents have over {MOST_TOKENS:,} words; take them in several parts")
        self.lengths = np.concatenate([block.lengths for block in blocks])
        self.stems, stem_of = self.words.stems(ALIGNER_SETTINGS.stem_length)
        self.stem_of = np.asarray(stem_of)
        self.has_text = self.tokens.sizes() > 0
        self.kinds = np.unique(self.tokens.fingerprints(), return_inverse=True)[1].astype(np.int32)

    def __len__(self) -> int:
        """The number of documents."""
        return len(self.starts) - 1

    def counted_sentences(self, documents: Ints, is_counted: Mask) -> Ragged:
        """A row for each of `documents`, with the numbers of its counted sentences."""
        return (
            Ragged(self.starts, np.arange(len(self.kinds), dtype=np.int32)).where(is_counted).take(documents)
        )

    def sizes(self, is_counted: Mask) -> Ints:
        """The letters in each document's counted sentences."""
        return np.bincount(self.owners, self.lengths * is_counted, len(self)).astype(np.int64)

    def document_tokens(self, documents: Ints, is_counted: Mask) -> Ragged:
        """A row for each of `documents`, with the words of its counted sentences."""
        sentences = self.counted_sentences(documents, is_counted)
        tokens = self.tokens.take(sentences.ids)
        return Ragged(tokens.offsets[sentences.offsets], tokens.ids)

    def firsts(self, documents: Ints) -> Ints:
        """For each of `documents`, the first of them that has the same sentences."""
        contents = Ragged(self.starts, self.kinds).where(self.has_text).take(documents).fingerprints()
        _, firsts, same = np.unique(contents, return_index=True, return_inverse=True)
        return np.asarray(documents[firsts[same]])

    def recurrence(self, documents: Ints) -> Ints:
        """For each sentence, how many of `documents` hold it."""
        held = Ragged(self.starts, self.kinds).take(documents).bags(np.arange(len(self.kinds)))
        return np.bincount(held.ids, minlength=len(self.kinds))[self.kinds]

    def content(self, documents: Ints) -> Mask:
        """Marks the sentences that are neither blank nor boilerplate among `documents`.

        Boilerplate recurs far more than the average sentence, so overlapping excerpts of a text are none.
        """
        recurrence = self.recurrence(documents)
        distinct = np.unique(self.kinds, return_index=True)[1]
        distinct = distinct[recurrence[distinct] > 0]
        counts, lengths = recurrence[distinct], self.lengths[distinct].astype(float)
        usual = np.exp((np.log(counts) * lengths).sum() / max(lengths.sum(), 1))
        least = round(SETTINGS.boilerplate * usual)
        letters = counts * lengths
        if letters[counts < least].sum() < SETTINGS.least_content * letters.sum():
            return self.has_text
        return np.asarray(self.has_text & (recurrence < least))
