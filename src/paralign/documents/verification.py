"""Checks candidate pairs of documents for parallel text, after Antonova and Misyurev (2011)."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from paralign.documents import learning, verdicts
from paralign.documents.collection import Collection
from paralign.documents.ragged import Ints
from paralign.documents.reading import Reader, Text
from paralign.documents.scoring import Fragments, find_fragments
from paralign.documents.settings import SETTINGS
from paralign.documents.sides import Bilingual, Monolingual, is_reversed
from paralign.sentences.aligner import Aligner, engine_of, with_model
from paralign.sentences.engine import Engine
from paralign.sentences.model import Model

if TYPE_CHECKING:
    from paralign.executors import Workers


@dataclass(frozen=True, slots=True)
class Fragment:
    """The best parallel stretch of two documents, as ranges of sentence numbers, from 0.

    `score` is the log of how much likelier it is as a translation than as unrelated text.
    `is_parallel` says whether that is beyond chance.
    """

    is_parallel: bool
    score: float
    source: range
    target: range


@dataclass(frozen=True)
class Verification:
    """A fragment for each candidate, in order, and remarks for the user.

    `aligner` holds the model that was used, and `unreadable` the complaint about each file that was not.
    """

    fragments: list[Fragment]
    aligner: Aligner
    unreadable: list[str]
    notes: list[str]


def verify_pairs(
    candidates: Iterable[tuple[Text, Text]],
    *,
    aligner: Aligner | None = None,
    input: str = "auto",
    encoding: str | None = None,
    threads: int | None = None,
    executor: Workers | None = None,
    progress: Callable[[float], object] | None = None,
) -> Verification:
    """Finds the best parallel fragment of each (source, target) candidate.

    Each is a path or a sequence of sentences; all sources are in one language and all targets in another.

    candidates: the pairs of documents.
    aligner: its model is used as it is. Without one, a model is learned from the candidates.
    input: how files are cut into sentences, as in `read_document`.
    encoding: that of the files, which by default is found out for each.
    threads: all cores by default. The result does not depend on it.
    executor: a `concurrent.futures.Executor` or a Dask `Client` to search on, with the same result.
    progress: is called with the share that is done.
    """
    aligner = aligner or Aligner(threads=threads)
    engine = engine_of(aligner)
    threads = threads or engine.threads
    report = progress or (lambda share: None)
    reader = Reader(input, encoding)
    pairs = _read(candidates, reader)
    collection = Collection(reader.texts)
    order = -1 if is_reversed(collection, pairs[:, 0], pairs[:, 1], engine.model) else 1
    halves, spans = [], []
    for column in pairs.T[::order]:
        documents, places = np.unique(column, return_inverse=True)
        halves.append(
            Monolingual(collection, documents, collection.content(np.unique(collection.firsts(documents))))
        )
        spans.append(halves[-1].spans(places))
    sides, all_spans = Bilingual(halves[0], halves[1], engine.matcher), np.hstack(spans)

    def search(model: Model | None, start: float, stop: float) -> Fragments:
        return find_fragments(
            *sides.scoring(model),
            all_spans,
            threads=threads,
            executor=executor,
            progress=lambda share: report(start + share * (stop - start)),
        )

    if engine.model is not None:
        found = search(engine.model, 0, 1)
    else:
        found = search(None, 0, 0.4)
        engine = engine.replace(model=_bootstrap(engine, sides, found, threads))
        if engine.model is not None:
            found = search(engine.model, 0.6, 1)
    ranges = [_ranges(side, found, k) for k, side in enumerate(halves)][::order]
    flags = verdicts.is_parallel(found).tolist()
    fragments = list(map(Fragment, flags, found.scores.tolist(), *ranges))
    aligner = with_model(aligner, engine.model)
    return Verification(fragments, aligner, list(reader.failures.values()), reader.notes() + sides.notes)


def _read(candidates: Iterable[tuple[Text, Text]], reader: Reader) -> Ints:
    """The numbers of each candidate's documents. Each is read once, however many candidates it is in."""
    known: dict[object, tuple[int, Text]] = {}  # While a text is kept here, no other has its id.

    def number(text: Text) -> int:
        key = os.fspath(text) if isinstance(text, str | os.PathLike) else id(text)
        if key not in known:
            known[key] = len(reader.texts), text
            reader.add(text)
        return known[key][0]

    numbers = (number(text) for source, target in candidates for text in (source, target))
    return np.fromiter(numbers, np.int64).reshape(-1, 2)


def _bootstrap(engine: Engine, sides: Bilingual, found: Fragments, threads: int | None) -> Model | None:
    """Learns from the surest fragments and scores the best candidates again, until nothing changes."""
    found = found.take(np.argsort(-found.strengths(), kind="stable")[: SETTINGS.n_shortlisted])
    model, tried = None, set()
    for _ in range(SETTINGS.n_rounds):
        seeds = verdicts.seeds(found, has_model=model is not None)
        seeds = np.sort(seeds[learning.affordable(sides, found.bounds[seeds])])
        if seeds.tobytes() in tried or not len(seeds):
            break
        tried.add(seeds.tobytes())
        model = learning.learn(engine, sides, found.bounds[seeds])
        found = find_fragments(*sides.scoring(model), found.spans, threads=threads)
    return model


def _ranges(side: Monolingual, found: Fragments, k: int) -> list[range]:
    """The fragments' sentences on side `k`, as their documents number them."""
    is_found = found.n_beads > 0
    first, last = (
        side.sentences[found.bounds[is_found, 2 * k]],
        side.sentences[found.bounds[is_found, 2 * k + 1] - 1],
    )
    origins = side.collection.starts[side.collection.owners[first]]
    bounds = np.zeros((2, len(is_found)), np.int64)
    bounds[:, is_found] = first - origins, last + 1 - origins
    return list(map(range, *bounds.tolist()))
