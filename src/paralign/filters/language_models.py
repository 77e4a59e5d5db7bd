"""The test for rule-based output: a language model of machine text against one of human text."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paralign._core.common import Vocabulary
from paralign._core.filters import longer_ngrams
from paralign.filters.blocks import Floats, Ints, bounds, elsewhere
from paralign.filters.settings import SETTINGS
from paralign.text.tokens import Tokens

_PROBE = 2000  # This many sentences tell a text's language.


def log_ratios(parts: Sequence[Sequence[str]], labels: Sequence[bool | None]) -> Floats:
    """Two rows, with a column a sentence: its log probability as machine text less that as human text,
    and its number of tokens.

    `labels` has, for each sentence, whether it trains the machine model, the human one or neither.
    A sentence is scored by models that have not seen its part.
    """
    tokens = Tokens([sentence for part in parts for sentence in part])
    ids, offsets = np.asarray(tokens.ids), np.asarray(tokens.offsets)
    sizes = np.diff(offsets)
    ngrams = [ids]
    while len(ngrams) < SETTINGS.ngram_order:
        ngrams.append(np.asarray(longer_ngrams(ngrams[-1], offsets)))
    token_parts = offsets[bounds([len(part) for part in parts])]
    everything = np.zeros_like(ids)
    counts = [
        [elsewhere(keys, token_parts, trains).astype(float) for keys in (everything, *ngrams)]
        for trains in (np.repeat([label is kind for label in labels], sizes) for kind in (True, False))
    ]
    # Both models back off to their pooled words, so that a word that neither has seen favours neither.
    pooled = (counts[0][1] + counts[1][1] + 1) / (counts[0][0] + counts[1][0] + len(tokens.vocabulary))
    machine, human = (_probabilities(each, ngrams, pooled, len(tokens.vocabulary)) for each in counts)
    sentences = np.repeat(np.arange(len(sizes)), sizes)
    nats = np.log(machine / human).clip(-SETTINGS.max_nats, SETTINGS.max_nats)
    return np.array([np.bincount(sentences, nats, len(sizes)), sizes])


def _probabilities(counts: Sequence[Floats], ngrams: Sequence[Ints], pooled: Floats, n_words: int) -> Floats:
    """Each token's probability, with Dirichlet smoothing. ``counts[n]`` is for the n tokens from each."""
    probabilities = (counts[1] + n_words * pooled) / (counts[0] + n_words)
    for n in range(2, len(counts)):
        starts = np.flatnonzero(ngrams[n - 1] >= 0)
        prior = SETTINGS.backoff * probabilities[starts + n - 1]
        probabilities[starts + n - 1] = (counts[n][starts] + prior) / (
            counts[n - 1][starts] + SETTINGS.backoff
        )
    return probabilities


def shared_words(sample: Sequence[str], text: Sequence[str]) -> float:
    """How far the two have the same words equally often, from 0 to 1. It is high in one language."""
    words = Vocabulary()
    sides = [Tokens(side[:: len(side) // _PROBE + 1], words).ids for side in (sample, text)]
    is_word = [word.isalpha() for word in words.words()]
    counts = np.array([np.bincount(np.asarray(ids), minlength=len(words)) for ids in sides]) * is_word
    return float((counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)).min(axis=0).sum())
