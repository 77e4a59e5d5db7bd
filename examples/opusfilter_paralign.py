"""An OpusFilter filter that keeps the pairs which paralign takes for translations.

Put this file on PYTHONPATH, and name it in a `filter` or `score` step:

    filters:
      - ParalignFilter: {model: en-es.model, threshold: 0.5}
        module: opusfilter_paralign
"""

import os
from collections.abc import Iterable, Iterator
from itertools import compress, islice
from typing import Any

import opusfilter

import paralign

Pair = tuple[str, str]
CHUNK = 2000  # Scoring many pairs at once is faster, and gives the same scores.


class ParalignFilter(opusfilter.FilterABC):
    """`model` is a saved model, in OpusFilter's output folder unless its path is absolute."""

    score_direction = opusfilter.CLEAN_HIGH
    accept_threshold = 0
    reject_threshold = 1 + 1e-6

    def __init__(self, model: str, threshold: float = 0.5, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.threshold = threshold
        self.aligner = paralign.Aligner.load(os.path.join(self.workdir, model), threads=1)

    def score(self, pairs: Iterable[Pair]) -> Iterator[float]:
        for chunk in _chunks(pairs):
            yield from self.aligner.score(chunk)

    def accept(self, score: float) -> bool:
        return score >= self.threshold

    def filter(self, pairs: Iterable[Pair]) -> Iterator[Pair]:
        """The inherited method would score one pair at a time."""
        for chunk in _chunks(pairs):
            yield from compress(chunk, self.decisions(chunk))


def _chunks(pairs: Iterable[Pair]) -> Iterator[list[Pair]]:
    pending = iter(pairs)
    while chunk := list(islice(pending, CHUNK)):
        yield chunk
