"""r-BLEU (Antonova and Misyurev, 2011): how near a phrase-based system can come to a given translation."""

from __future__ import annotations

import numpy as np

from paralign._core.filters import Decoder, PhraseTable, count_matches, longer_ngrams
from paralign.filters.blocks import Block, Floats, Ints, Stems, elsewhere
from paralign.filters.settings import SETTINGS

ORDER = 4


def number_phrases(source: Stems) -> Ints:
    """``phrases[n, i]`` identifies the n + 1 tokens from i. It is -1 unless another part has them too."""
    phrases = np.empty((SETTINGS.max_phrase, len(source.ids)), np.int32)
    phrases[0] = np.where(source.n_elsewhere > 0, source.ids, -1)
    for n in range(1, len(phrases)):
        ngrams = np.asarray(longer_ngrams(phrases[n - 1], source.offsets))
        phrases[n] = np.where(elsewhere(ngrams, source.parts) > 0, ngrams + phrases[:n].max() + 1, -1)
    return phrases


def translate(text: Block, partners: Ints) -> tuple[Ints, Ints]:
    """The words and offsets of the decoder's output. Each part is translated with the others' phrases."""
    phrases, target = number_phrases(text.source), text.target
    table = PhraseTable(phrases, phrases.max() + 1, partners, target.ids, target.offsets, SETTINGS.n_options)
    decoder = Decoder(
        table, text.source, target, text.n_words, SETTINGS.rewards, SETTINGS.copying, SETTINGS.beam
    )
    words, offsets = decoder.translate(text.parts)
    return np.asarray(words), np.asarray(offsets)


def count_bleu(output: Ints, offsets: Ints, reference: Stems, n_words: int) -> Floats:
    """Nine rows, with a column a sentence: matched n-grams, all n-grams, and the reference's length."""
    matches = count_matches(output, offsets, reference.ids, reference.offsets, n_words)
    totals = np.maximum(np.diff(offsets) - np.arange(ORDER)[:, None], 0)
    return np.vstack([np.reshape(matches, (-1, ORDER)).T, totals, reference.sizes], dtype=float)


def bleu(counts: Floats) -> Floats:
    """BLEU, from 0 to 100, for each column of summed `count_bleu`.

    As in sacrebleu, the k-th order without a match counts as 1 / 2^k of one.
    """
    matches, totals, n_reference = counts[:ORDER], counts[ORDER:-1], counts[-1]
    smoothed = np.where(matches > 0, matches, 0.5 ** np.cumsum(matches == 0, axis=0))
    log_precision = np.log(smoothed / np.maximum(totals, 1)).mean(axis=0)
    log_brevity = np.minimum(1 - n_reference / np.maximum(totals[0], 1), 0)
    return np.where((matches[0] > 0) & (totals[-1] > 0), 100 * np.exp(log_precision + log_brevity), 0.0)
