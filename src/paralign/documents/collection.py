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

BLOCK = 100_000  # So many sentences are tokenised at a time.
MOST_TOKENS = 500_000_000  # With its phrases, a side must stay within 32-bit offsets.


class Collection:
    """Sentences are numbered through all the texts: document d has those from ``starts[d]`` up to the next.

    For each sentence, `tokens` has its words, `lengths` its size in letters, `owners` its document, and
    `kinds` a number that it shares with its copies in the same site. `sites` numbers each document's site.
    """

    def __init__(self, texts: Sequence[Sequence[str]], sites: Ints | None = None) -> None:
        self.sites = np.zeros(len(texts), np.int64) if sites is None else sites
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
        prints = self.tokens.fingerprints() + self.sites[self.owners].astype(np.uint64)
        self.kinds = np.unique(prints, return_inverse=True)[1].astype(np.int32)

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

    def firsts(self, documents: Ints, classes: Ints | None = None) -> Ints:
        """For each of `documents`, the first of them that has the same sentences, and the same class."""
        contents = Ragged(self.starts, self.kinds).where(self.has_text).take(documents).fingerprints()
        if classes is not None:
            contents = contents + classes.astype(np.uint64)
        _, firsts, same = np.unique(contents, return_index=True, return_inverse=True)
        return np.asarray(documents[firsts[same]])

    def recurrence(self, documents: Ints) -> Ints:
        """For each sentence, how many of `documents` hold it."""
        held = Ragged(self.starts, self.kinds).take(documents).bags(np.arange(len(self.kinds)))
        return np.bincount(held.ids, minlength=len(self.kinds))[self.kinds]

    def menus(self, documents: Ints) -> Mask:
        """Marks the sentences that stand in so many of a site's `documents` that they belong to none."""
        n_documents = np.bincount(self.sites[documents], minlength=int(self.sites.max(initial=0)) + 1)
        least = np.maximum(SETTINGS.menu_share * n_documents, SETTINGS.least_menu)[self.sites[self.owners]]
        is_menu = self.has_text & (self.recurrence(documents) >= least)
        # Where little would be left, the documents are versions of a few.
        everything, rest = (
            np.bincount(self.sites[documents], self.sizes(mask)[documents], len(n_documents))
            for mask in (self.has_text, ~is_menu)
        )
        return np.asarray(is_menu & (rest >= SETTINGS.least_content * everything)[self.sites[self.owners]])

    def telling(self, documents: Ints, is_allowed: Mask) -> Mask:
        """Marks the allowed `content`. A document with little of it adds all else but its menus."""
        is_content = self.content(documents) & is_allowed
        spare = np.flatnonzero(self.has_text & is_allowed & ~is_content & ~self.menus(documents))
        spare = spare[(self.sizes(is_content) < SETTINGS.telling_content)[self.owners[spare]]]
        is_content[spare] = True
        return is_content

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
