"""Aligns the document pairs in groups, as `batch` does, and keeps each group as a checkpoint."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from paralign.batch import groups
from paralign.corpus.folder import digest
from paralign.corpus.run import Run
from paralign.formats.pairs import SentencePair, pairs_of
from paralign.formats.table import BeadTable, Numbers
from paralign.sentences.alignment import Alignment
from paralign.sentences.model import Model
from paralign.sentences.pairs import Pair
from paralign.text.document import Document

Names = tuple[str, str]


@dataclass(frozen=True)
class AlignedPair:
    """Two documents, with one of `sentence_pairs` for each bead that has any text."""

    names: Names
    source: Document
    target: Document
    sentence_pairs: list[SentencePair]


@dataclass
class AlignedCorpus:
    """`failures` has the reason for each document that could not be aligned. `key` stands for it all."""

    pairs: list[AlignedPair]
    failures: dict[str, str]
    notes: list[str]
    model: Model | None
    key: str


def align_pairs(
    run: Run, pairs: list[Names], progress: Callable[[float], object], *, learn: bool
) -> AlignedCorpus:
    """Aligns the groups that have no checkpoint. The result has a model if it is to `learn` one."""
    library, folder, engine, executor = run.library, run.folder, run.engine, run.executor

    def texts(names: Names) -> tuple[Document, Document]:
        return library.documents[names[0]], library.documents[names[1]]

    def to_align(k: int) -> list[Pair]:
        return [Pair(*texts(names)) for names in members[k]]

    def is_done(k: int) -> bool:
        records[k] = folder.recall("beads", keys[k])
        needs_model = learn or (k == 0 and teach)
        return records[k] is not None and not (needs_model and folder.recall_model(keys[k]) is None)

    def keep(k: int, aligned: groups.Aligned) -> None:
        if "out of memory" in aligned.alignments:  # Another run may have more, so this is no result.
            raise MemoryError
        if aligned.model is not None:
            folder.keep_model(keys[k], aligned.model)
        record = {"beads": list(map(_record, aligned.alignments)), "notes": aligned.notes}
        records[k] = folder.keep("beads", keys[k], record)
        progress((k + 1) / len(members))

    members = list(groups.grouped(pairs, lambda names: groups.size_of(texts(names)), groups.SIZES.together))
    contents = [digest([library.digests[name] for names in group for name in names]) for group in members]
    # A later group depends on the first, and on no other.
    keys = [digest(run.key, contents[0], content, k > 0) for k, content in enumerate(contents)]
    records: list[Any] = [None] * len(members)
    teach = len(members) > 1 and groups.is_teachable(engine)
    missing = [k for k in range(len(members)) if not is_done(k)]
    if missing[:1] == [0]:
        first = groups.align_first(
            engine,
            to_align(0),
            learn=learn or teach,
            executor=executor,
            progress=lambda done: progress(done / len(members)),
        )
        keep(missing.pop(0), first)
    later = groups.taught(engine, folder.recall_model(keys[0]) if teach else None)
    results = groups.align_groups(later, map(to_align, missing), learn=learn, executor=executor)
    for aligned, k in zip(results, missing, strict=True):
        keep(k, aligned)

    corpus = AlignedCorpus([], {}, records[0]["notes"] if records else [], None, digest(keys))
    for group, record, key in zip(members, records, keys, strict=True):
        for names, beads in zip(group, record["beads"], strict=True):
            if isinstance(beads, str):
                corpus.failures.update(dict.fromkeys(names, f"could not be aligned: {beads}"))
            else:
                corpus.pairs.append(_restored(beads, names, *texts(names)))
        if learn:
            corpus.model = groups.summed(corpus.model, folder.recall_model(key))
    return corpus


def _record(alignment: Alignment | str) -> object:
    if isinstance(alignment, str):
        return alignment
    beads = BeadTable.of(alignment)
    sides = [[side.numbers.tolist(), side.offsets.tolist()] for side in (beads.source, beads.target)]
    return [*sides, beads.scores.tolist()]


def _restored(record: list[Any], names: Names, source: Document, target: Document) -> AlignedPair:
    sides = [Numbers(array("i", numbers), array("i", offsets)) for numbers, offsets in record[:2]]
    pairs = pairs_of(BeadTable(sides[0], sides[1], array("f", record[2])), source, target, documents=names)
    return AlignedPair(names, source, target, [p for p in pairs if p.source.strip() or p.target.strip()])
