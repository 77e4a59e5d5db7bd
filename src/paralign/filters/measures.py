"""The measures of machine translation, for each document of a corpus."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paralign.errors import InputError
from paralign.filters import language_models, rbleu, word_order
from paralign.filters.blocks import Block, Floats, Ints, Row
from paralign.filters.settings import SETTINGS
from paralign.threads import map_threads

Parts = Sequence[Sequence[Row]]


class Measure(NamedTuple):
    """For each document, a value and the number of tokens or links that it rests on, which may be 0."""

    values: Floats
    amounts: Floats

    @classmethod
    def mean(cls, sums: Floats, amounts: Floats) -> Measure:
        return cls(sums / np.maximum(amounts, 1), amounts)


def measure_literalness(parts: Parts, n_documents: int, n_threads: int) -> list[Measure]:
    """r-BLEU, order and choice. A large corpus is dealt into like blocks, each of which learns alone."""
    n_characters = sum(len(row.source) + len(row.target) for part in parts for row in part)
    n_blocks = n_characters // SETTINGS.block_characters + 1
    counts = np.zeros((13, n_documents))
    for documents, block in map_threads(_count, [parts[k::n_blocks] for k in range(n_blocks)], n_threads):
        counts[:, documents] += block
    bleu, order, choice = np.split(counts, [9, 11])
    return [Measure(rbleu.bleu(bleu), bleu[-1]), Measure.mean(*order), Measure.mean(*choice)]


def _count(parts: Parts) -> tuple[Ints, Floats]:
    """The documents in a block, and a column of counts for each."""
    text = Block(parts)
    if not len(text.source.ids):
        return text.documents[:0], np.zeros((13, 0))
    found = word_order.link_words(text)
    counts = [
        *rbleu.count_bleu(*rbleu.translate(text, found.targets), text.target, text.n_words),
        *word_order.count_order(text.source, found.targets),
        *word_order.count_choice(text.source, found.source_usual)
        + word_order.count_choice(text.target, found.target_usual),
    ]
    documents, columns = np.unique(text.documents, return_inverse=True)
    return documents, np.array([np.bincount(columns, row) for row in counts])


def measure_language(
    parts: Parts, labels: Sequence[bool | None], samples: tuple[Sequence[str], Sequence[str]] | None
) -> Measure:
    """The two-language-model test, in nats a token.

    The models learn from the machine and the human sample, and judge the side that is in their language.
    Without samples they learn from the targets of the labelled documents.
    """
    rows = [row for part in parts for row in part]
    if samples is None:
        texts = [[row.target for row in part] for part in parts]
        counts = language_models.log_ratios(texts, [labels[row.document] for row in rows])
    else:
        machine, human = _of_one_size(samples)
        sides = [row.target for row in rows], [row.source for row in rows]
        text = max(sides, key=lambda side: language_models.shared_words(machine, side))
        kinds = [None] * len(text) + [True] * len(machine) + [False] * len(human)
        counts = language_models.log_ratios([text, machine, human], kinds)[:, : len(text)]
    documents = np.array([row.document for row in rows], np.int32)
    return Measure.mean(*(np.bincount(documents, row, len(labels)).astype(float) for row in counts))


def _of_one_size(samples: Sequence[Sequence[str]]) -> list[list[str]]:
    """Thins the larger sample evenly, since the model that has read more would like any text better."""
    sizes = [sum(len(sentence.strip()) for sentence in sample) for sample in samples]
    if not min(sizes):
        raise InputError("the samples of machine and of human text must each have some words")
    return [
        [sentence for k, sentence in enumerate(sample) if k * min(sizes) % size < min(sizes)]
        for sample, size in zip(samples, sizes, strict=True)
    ]
