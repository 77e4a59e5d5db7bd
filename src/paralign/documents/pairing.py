"""Separates documents by language and pairs each with its translation."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass

from paralign.documents.choosing import Wish
from paralign.documents.labels import normal_code
from paralign.documents.matching import Matching, left_out_notes
from paralign.documents.reading import Documents, Reader
from paralign.sentences.aligner import Aligner, engine_of, with_model

NONE_FOUND = "no translations were found; are the documents in two languages?"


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
    source_document: str | os.PathLike[str] | None = None,
    target_document: str | os.PathLike[str] | None = None,
    source_lang: str | None = None,
    target_lang: str | None = None,
    input: str = "auto",
    encoding: str | None = None,
    threads: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> Pairing:
    """Pairs the documents of two languages, and leaves those of any other unpaired.

    Unless the two are chosen, they are those of the aligner's model, or else the two commonest, and the
    source is that of the first document.

    documents: a folder, a list of paths or of `Document`, or a mapping from names to sentences.
    targets: the same for the target language, if `documents` has only the source language.
    aligner: may bring a dictionary or a model.
    source_document: the name of any document in the source language.
    target_document: the name of any document in the target language.
    source_lang: the code of the source language, as pages declare it or paths show it.
    target_lang: the code of the target language.
    input: how files are cut into sentences, as in `read_document`.
    encoding: that of the files, which by default is found out for each.
    threads: all cores by default. The result does not depend on it.
    progress: is called with the share that is done.
    """
    aligner = aligner or Aligner(threads=threads)
    engine = engine_of(aligner)
    engine = engine.replace(threads=threads or engine.threads)
    reader = Reader(input, encoding)
    if targets is None:
        labels = reader.add_all(documents, -1)
    else:
        labels = reader.add_all(documents, 0) + reader.add_all(targets, 1)
    names = [label.name for label in labels]
    examples = _named(source_document, names), _named(target_document, names)
    wish = Wish(examples, (normal_code(source_lang), normal_code(target_lang)))
    found = Matching(reader.texts, labels, engine, wish, progress or (lambda share: None))
    pairs = [DocumentPair(names[m.source], names[m.target], m.score, m.coefficients) for m in found.matches]
    unpaired = []
    for k, (side, reason) in found.unpaired.items():
        if k in reader.failures:
            reason = f"unreadable: {reader.failures[k].removeprefix(names[k] + ': ')}"
        unpaired.append(Unpaired(names[k], side, reason))
    notes = [*reader.notes(), *found.notes, *left_out_notes(found.left_out), *[NONE_FOUND] * (not pairs)]
    return Pairing(pairs, unpaired, with_model(aligner, found.model), notes)


def _named(example: str | os.PathLike[str] | None, names: list[str]) -> str:
    """The document that a user means: by its name, by the end of its path, or by another path to it."""
    written = os.fspath(example or "")
    if not written or written in names:
        return written
    whole, ending = os.path.abspath(written), os.sep + os.path.normpath(written)
    found = [name for name in names if os.path.abspath(name) == whole]
    found = found or sorted((name for name in names if name.endswith(ending)), key=len)
    return found[0] if found else written
