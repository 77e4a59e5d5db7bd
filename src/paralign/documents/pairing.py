"""Separates documents by language and pairs each with its translation."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from paralign.documents import coefficients, index, languages
from paralign.documents.collection import Collection
from paralign.documents.reading import Documents, named_texts, read_text_or_path
from paralign.documents.rounds import Rounds
from paralign.documents.rows import Ints
from paralign.documents.sides import is_reversed
from paralign.errors import InputError
from paralign.sentences.aligner import Aligner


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
    names, texts, folders, reasons, notes = _read(
        [documents, *([] if targets is None else [targets])], input, encoding
    )
    collection = Collection(texts)
    has_text = collection.sizes(collection.has_text) > 0
    for document in np.flatnonzero(~has_text).tolist():
        reasons.setdefault(document, "no text")
    originals = np.arange(len(collection))
    groups = []
    for folder in folders:
        group = folder[has_text[folder]]
        originals[group] = index.originals(collection, group)
        groups.append(group[originals[group] == group])

    best: Rounds | None = None
    sides = np.full(len(collection), -1)
    for source, target in _separations(collection, groups):
        is_turned = is_reversed(collection, source, target, aligner._model)
        both = (target, source) if is_turned else (source, target)
        rounds = Rounds(collection, both, names, aligner, threads)
        if best is None or len(rounds.chosen) > len(best.chosen):
            best = rounds
            order = -1 if is_turned and targets is not None else 1
            sides[:] = -1
            sides[both[::order][0]], sides[both[::order][1]] = 0, 1
    assert best is not None
    best.repeat(progress or (lambda share: None))

    halves = best.sides.source.documents, best.sides.target.documents
    candidates = np.column_stack([halves[k][best.candidates[:, k]] for k in (0, 1)])[:, ::order]
    scores = best.probabilities()
    pairs = [
        DocumentPair(
            names[candidates[k, 0]],
            names[candidates[k, 1]],
            float(scores[k]),
            dict(zip(coefficients.NAMES, best.coefficients[k].tolist(), strict=True)),
        )
        for k in best.chosen[np.argsort(candidates[best.chosen, 0])]
    ]
    for k in np.argsort(-best.odds, kind="stable")[: np.count_nonzero(best.odds > 0)]:
        for document, partner in (candidates[k], candidates[k, ::-1]):
            reasons.setdefault(document, f"its best match, {names[partner]}, has a better partner")
    unpaired = []
    for document in np.setdiff1d(np.arange(len(collection)), candidates[best.chosen]).tolist():
        original = originals[document]
        if original != document:
            reason = f"duplicate of {names[original]}"
        else:
            reason = reasons.get(
                document, "no translation found" if sides[document] >= 0 else "another language"
            )
        unpaired.append(Unpaired(names[document], ("source", "target", None)[sides[original]], reason))
    return Pairing(pairs, unpaired, aligner._with_model(best.model), notes + best.sides.notes)


def _read(
    collections: list[Documents], input: str, encoding: str | None
) -> tuple[list[str], list[list[str]], list[Ints], dict[int, str], list[str]]:
    """Names, texts, the numbers of each collection's texts, why some could not be read, and notes."""
    names: list[str] = []
    folders: list[Ints] = []
    texts, failures, notes = [], {}, []
    for documents in collections:
        first = len(names)
        for name, text in named_texts(documents):
            try:
                sentences, remarks = read_text_or_path(text, input, encoding)
            except InputError as error:
                sentences, remarks = [], []
                failures[len(names)] = f"unreadable: {str(error).removeprefix(name + ': ')}"
            names.append(name)
            texts.append(sentences)
            notes += remarks
        folders.append(np.arange(first, len(names)))
    return names, texts, folders, failures, notes


def _separations(collection: Collection, groups: list[Ints]) -> Iterable[tuple[Ints, Ints]]:
    if len(groups) == 1:
        return languages.separations(collection, groups[0])
    source, target = (group[~languages.strays_among(collection, group)] for group in groups)
    return [(source, target)]
