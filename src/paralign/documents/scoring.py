"""What the search for fragments needs, in a form that can be sent to a worker, and the search itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from paralign._core.documents import Search
from paralign.documents.ragged import Floats, Ints, Ragged, offsets_of, ranges
from paralign.documents.settings import SETTINGS
from paralign.executors import map_chunks

if TYPE_CHECKING:
    from paralign.executors import Workers

Singles = NDArray[np.float32]


@dataclass(frozen=True)
class Scoring:
    """A probabilistic dictionary and a distribution of lengths.

    Row s of `translations` has the target phrases t of source phrase s. For each such entry, `forward` is
    p(t|s) and `backward` is p(s|t). By side and phrase, `rates` is its share of the tokens, and `unexplained`
    is the share of its occurrences that no entry accounts for. `spread` is the scale of the difference
    between the square roots of two sentences' lengths.
    """

    translations: Ragged
    forward: Singles
    backward: Singles
    rates: tuple[Singles, Singles]
    unexplained: tuple[Singles, Singles]
    spread: float


@dataclass(frozen=True)
class Passages:
    """Sentences of one language.

    Each has its distinct `phrases` that are in the dictionary, the score of finding none of them translated
    (`misses`), its length in the target's letters, and a number that it shares with its copies (`kinds`).
    """

    phrases: Ragged
    n_tokens: Singles
    lengths: Singles
    misses: Singles
    kinds: NDArray[np.int32]

    def cut(self, spans: Ints) -> tuple[Passages, Ints]:
        """Only the sentences of `spans`, which are starts and stops, and the spans' places among them."""
        _, firsts, same = np.unique(spans[:, 0] << 32 | spans[:, 1], return_index=True, return_inverse=True)
        starts, stops = spans[firsts].T
        kept, offsets = ranges(starts, stops), offsets_of(stops - starts)
        part = Passages(
            self.phrases.take(kept),
            self.n_tokens[kept],
            self.lengths[kept],
            self.misses[kept],
            self.kinds[kept],
        )
        return part, np.column_stack([offsets[same], offsets[same + 1]])


@dataclass(frozen=True)
class Fragments:
    """The best fragment within each row of `spans`, with its `bounds` in the same form as they have.

    That is a start and a stop among the source's sentences, then among the target's.
    """

    spans: Ints
    scores: Floats
    bounds: Ints
    n_beads: Ints

    def sizes(self) -> Ints:
        """The number of sentences searched on each side."""
        return np.asarray(self.spans[:, 1::2] - self.spans[:, ::2])

    def chance(self) -> Floats:
        """The score that luck reaches in so many places."""
        return np.asarray(np.log(self.sizes().prod(axis=1) + 1.0))

    def strengths(self) -> Floats:
        return self.scores - self.chance()

    def take(self, rows: Ints) -> Fragments:
        return Fragments(self.spans[rows], self.scores[rows], self.bounds[rows], self.n_beads[rows])


Chunk = tuple[Passages, Passages, NDArray[np.int64]]


def find_fragments(
    scoring: Scoring,
    passages: tuple[Passages, Passages],
    spans: Ints,
    *,
    threads: int | None,
    executor: Workers | None = None,
    progress: Callable[[float], object] | None = None,
) -> Fragments:
    """Searches each row of `spans`. Its result depends neither on the others nor on who does the work."""
    scores, found = np.zeros(len(spans)), np.zeros((len(spans), 5), np.int64)
    n_done = 0
    for part in map_chunks(_search, scoring, _chunks(passages, spans), executor=executor, threads=threads):
        done = slice(n_done, n_done + len(part[0]))
        scores[done], found[done] = part
        n_done = done.stop
        if progress:
            progress(n_done / len(spans))
    return Fragments(spans, scores, found[:, :4] + spans[:, [0, 0, 2, 2]], found[:, 4])


def _chunks(passages: tuple[Passages, Passages], spans: Ints) -> Iterator[Chunk]:
    n_cells = (spans[:, 1] - spans[:, 0]) * (spans[:, 3] - spans[:, 2])
    work = offsets_of(n_cells + SETTINGS.chunk_cells // SETTINGS.chunk_pairs)
    start = 0
    while start < len(spans):
        stop = int(np.searchsorted(work, work[start] + SETTINGS.chunk_cells))
        source, source_spans = passages[0].cut(spans[start:stop, :2])
        target, target_spans = passages[1].cut(spans[start:stop, 2:])
        yield source, target, np.hstack([source_spans, target_spans])
        start = stop


def _search(scoring: Scoring, chunk: Chunk) -> tuple[Floats, Ints]:
    source, target, spans = chunk
    scores, found = Search(source, target, scoring, SETTINGS).run(spans)
    return np.asarray(scores), np.asarray(found).reshape(-1, 5)
