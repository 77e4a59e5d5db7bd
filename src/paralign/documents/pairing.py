"""Separates documents by language and pairs each with its translation."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from paralign.documents import coefficients, index, languages
from paralign.documents.collection import Collection
from paralign.documents.ragged import Ints
from paralign.documents.reading import Documents, Reader, named_texts
from paralign.documents.rounds import Rounds
from paralign.documents.sides import is_reversed
from paralign.sentences.aligner import Aligner, engine_of, with_model
from paralign.sentences.engine import Engine

NO_TEXT = "no text"


@dataclass(frozen=True, slots=True)
class DocumentPair:
    """The names of a document and its translation.

    `score`, from 0 to 1, is the pair's odds as a share of those of its rivals and of having no partner.
    `coefficients` has Nazar's l, lNm, sim, voc and bvoc.
    """

    source: str
    target: str
    score: float
    coefficients: dict[str, float]


@dataclass(frozen=True, slots=True)
class Unpaired:
    """A document without a partner. `side` is "source", "target", or None if it is in neither language."""

    name: str
    side: str | None
    reason: str


@dataclass(frozen=True)
class Pairing:
    """Each document is in `pairs` or in `unpaired`, once. `aligner` holds the model that was learned."""

    pairs: list[DocumentPair]
    unpaired: list[Unpaired]
    aligner: Aligner
    notes: list[str]


def pair_documents(
    documents: Documents,
    targets: Documents | None = None,
    *,
    aligner: Aligner | None = None,
    input: str = "auto",
    encoding: str | None = None,
    threads: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> Pairing:
    """Pairs documents in two unknown languages.

    `documents` is a folder, a list of paths or of `Document`, or a mapping from names to sentences.
    If `targets` is given too, each of the two holds one language. Otherwise the source language is
    that of the aligner's model, or else of the first document.
    `aligner` may bring a dictionary or a model. `progress` is called with the share that is done.
    """
    aligner = aligner or Aligner(threads=threads)
    engine = engine_of(aligner)
    threads = threads or engine.threads
    reader, names = Reader(input, encoding), []
    folders = []
    for given in (documents,) if targets is None else (documents, targets):
        texts = list(named_texts(given))
        names += [name for name, _ in texts]
        folders.append(np.array([reader.add(text) for _, text in texts], np.int64))
    collection = Collection(reader.texts)
    has_text = collection.sizes(collection.has_text) > 0
    reasons = dict.fromkeys(np.flatnonzero(~has_text).tolist(), NO_TEXT)
    for document, complaint in reader.failures.items():
        reasons[document] = f"unreadable: {complaint.removeprefix(names[document] + ': ')}"

    copies = np.arange(len(collection))
    for folder in folders:
        copies[folder] = collection.firsts(folder)
    groups = [folder[has_text[folder] & (copies[folder] == folder)] for folder in folders]
    attempts = (
        _Attempt(collection, separation, names, engine, threads, is_order_fixed=targets is not None)
        for separation in _separations(collection, groups)
    )
    best = max(attempts, key=lambda attempt: len(attempt.rounds.chosen))
    best.rounds.repeat(progress or (lambda share: None))
    notes = reader.notes() + best.rounds.sides.notes
    if not len(best.rounds.chosen):
        notes.append("no translations were found; are the documents in two languages?")
    aligner = with_model(aligner, best.rounds.model)
    return Pairing(best.pairs(), best.unpaired(copies, reasons), aligner, notes)


def _separations(collection: Collection, groups: list[Ints]) -> Iterable[tuple[Ints, Ints]]:
    if len(groups) == 1:
        return languages.separations(collection, groups[0])
    source, target = (group[~languages.strays_among(collection, group)] for group in groups)
    return [(source, target)]


class _Attempt:
    """The pairing of one separation into two languages, in terms of the collection's documents."""

    def __init__(
        self,
        collection: Collection,
        separation: tuple[Ints, Ints],
        names: list[str],
        engine: Engine,
        threads: int | None,
        *,
        is_order_fixed: bool,
    ) -> None:
        self._names = names
        # Near duplicates are sought within a language, since a page that is hardly translated is none.
        self._originals = np.arange(len(collection))
        for documents in separation:
            self._originals[documents] = index.originals(collection, documents)
        source, target = (documents[self._originals[documents] == documents] for documents in separation)
        is_turned = is_reversed(collection, source, target, engine.model)
        self._documents = (target, source) if is_turned else (source, target)
        self._order = -1 if is_turned and is_order_fixed else 1
        self.rounds = Rounds(collection, self._documents, names, engine, threads)

    def pairs(self) -> list[DocumentPair]:
        rounds, candidates = self.rounds, self._candidates()
        scores = rounds.probabilities()
        return [
            DocumentPair(
                self._names[candidates[k, 0]],
                self._names[candidates[k, 1]],
                float(scores[k]),
                dict(zip(coefficients.NAMES, rounds.coefficients[k].tolist(), strict=True)),
            )
            for k in rounds.chosen[np.argsort(candidates[rounds.chosen, 0])]
        ]

    def unpaired(self, copies: Ints, reasons: dict[int, str]) -> list[Unpaired]:
        """`copies` has each document's first exact copy, and `reasons` has those that are known already."""
        rounds, candidates, names = self.rounds, self._candidates(), self._names
        sides: dict[int, str] = {}
        for documents, side in zip(self._documents[:: self._order], ("source", "target"), strict=True):
            sides.update(dict.fromkeys(documents.tolist(), side))
        matches = {}
        for source, target in candidates[rounds.odds > 0][np.argsort(rounds.odds[rounds.odds > 0])].tolist():
            matches[source], matches[target] = target, source
        unpaired = []
        for document in np.setdiff1d(np.arange(len(names)), candidates[rounds.chosen]).tolist():
            original = int(self._originals[copies[document]])
            if document in reasons:
                reason = reasons[document]
            elif original != document:
                reason = f"duplicate of {names[original]}"
            elif document not in sides:
                reason = "another language"
            elif document in matches:
                reason = f"its best match, {names[matches[document]]}, has a better partner"
            else:
                reason = "no translation found"
            unpaired.append(Unpaired(names[document], sides.get(original), reason))
        return unpaired

    def _candidates(self) -> Ints:
        columns = [self._documents[k][self.rounds.candidates[:, k]] for k in (0, 1)]
        return np.column_stack(columns[:: self._order])
