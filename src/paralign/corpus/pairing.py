"""The table of document pairs: found, written, and read back once a user has corrected it."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from paralign.corpus.folder import PAIRS, digest
from paralign.corpus.library import Library
from paralign.corpus.run import Run
from paralign.documents.pairing import pair_documents
from paralign.errors import InputError
from paralign.formats.tsv import write_table
from paralign.sentences.aligner import aligner_over
from paralign.text.decoding import read_text
from paralign.text.tables import cells, table_lines

if TYPE_CHECKING:
    from paralign.text.streams import StrPath

_HEADER = ("source", "target", "score", "reason")


@dataclass
class PairTable:
    """Each name of a library is in `pairs`, whose values are scores, or in `unpaired`, with its reason.

    `sides` has 0 for each document that is known to be in the source language, and 1 for the target's.
    """

    pairs: dict[tuple[str, str], float | None]
    unpaired: dict[str, str]
    sides: dict[str, int]
    is_chosen: bool = False  # by the user
    notes: list[str] = field(default_factory=list)


def choose_pairs(
    run: Run,
    given: StrPath | None,
    source_document: StrPath | None,
    progress: Callable[[float], object],
    *,
    header: bool,
) -> PairTable:
    """The pairs in the table that is `given`, else in the folder's corrected one, else those that are found.

    The folder's table is brought up to date, unless it holds a user's corrections.
    """
    library, folder = run.library, run.folder
    own = folder.path / PAIRS
    is_corrected = folder.has_corrected_pairs()
    leader = None if source_document is None else library.find(os.fspath(source_document))
    if source_document is not None and leader not in library.documents:
        raise InputError(f"{source_document}: is not one of the readable documents")

    if given is not None:
        if is_corrected and not (os.path.exists(given) and own.samefile(given)):
            raise InputError(f"{own}: has corrections that {given} would override; move it away")
        table = _read_pairs(Path(given), library, {})
    elif is_corrected:
        table = _read_pairs(own, library, folder.recall("sides", "") or {})
    else:
        table = _find_pairs(run, leader, progress)
    if leader is not None and table.pairs and table.sides.get(leader) != 0:
        problem = "the pairs or the model have it on the target side" if leader in table.sides else None
        raise InputError(
            f"{leader}: cannot stand for the source language: {problem or table.unpaired[leader]}"
        )
    if not is_corrected:
        folder.keep("sides", "", table.sides)
        folder.write_pairs(_as_tsv(table, header=header))
    return table


def _find_pairs(run: Run, source_document: str | None, progress: Callable[[float], object]) -> PairTable:
    """Pairs the documents, unless that was done before."""
    library, folder, engine = run.library, run.folder, run.engine
    # The first document decides which language is the source.
    names = sorted(library.documents, key=lambda name: name != source_document)
    key = digest(run.key, [(name, library.digests[name]) for name in names])
    found = folder.recall("pairs", key) if names else {"pairs": [], "unpaired": []}
    if found is None:
        texts = {name: library.documents[name] for name in names}
        pairing = pair_documents(texts, aligner=aligner_over(engine), progress=progress)
        pairs = [(pair.source, pair.target, pair.score) for pair in pairing.pairs]
        unpaired = [(single.name, single.side, single.reason) for single in pairing.unpaired]
        found = folder.keep("pairs", key, {"pairs": pairs, "unpaired": unpaired})

    table = PairTable({}, dict(library.unreadable), {})
    for source, target, score in sorted(found["pairs"]):
        table.pairs[source, target] = score
        table.sides[source], table.sides[target] = 0, 1
    for name, side, reason in found["unpaired"]:
        table.unpaired[name] = reason
        if side is not None:
            table.sides[name] = ("source", "target").index(side)
    return table


def _as_tsv(table: PairTable, *, header: bool) -> bytes:
    rows: list[tuple[object, ...]] = [(*names, score, None) for names, score in table.pairs.items()]
    for name, reason in sorted(table.unpaired.items()):
        rows.append((*((None, name) if table.sides.get(name) else (name, None)), 0.0, reason))
    content = io.BytesIO()
    write_table(rows, content, header=_HEADER if header else None)
    return content.getvalue()


def _read_pairs(path: Path, library: Library, sides: dict[str, int]) -> PairTable:
    """The pairs that a user has chosen. The odd row that `sides` shows to be reversed is turned round."""
    rows = list(_rows(path, library))
    table = PairTable({}, dict.fromkeys(library.names, f"not listed in {path.name}"), dict(sides), True)
    table.notes.append(f"the document pairs are those in {path.name}")
    is_reversed = {
        (source, target): (sides.get(source), sides.get(target)) in ((1, 0), (1, None), (None, 0))
        for source, target, _, _ in rows
        if source and target
    }
    may_turn = 2 * sum(is_reversed.values()) < len(is_reversed)
    for source, target, score, reason in rows:
        if not (source and target):
            table.unpaired[source or target] = reason or f"has no partner in {path.name}"
            if target:
                table.sides.setdefault(target, 1)
        elif library.unreadable.keys() & {source, target}:
            table.unpaired.update(dict.fromkeys((source, target), "its partner is unreadable"))
        elif may_turn and is_reversed[source, target]:
            table.pairs[target, source] = score
            table.notes.append(f"{path.name}: {source} and {target} were in each other's columns")
        else:
            table.pairs[source, target] = score
    table.unpaired.update(library.unreadable)
    paired = {name: side for names in table.pairs for side, name in enumerate(names)}
    table.sides.update(paired)
    table.unpaired = {name: reason for name, reason in table.unpaired.items() if name not in paired}
    table.pairs = dict(sorted(table.pairs.items(), key=lambda item: item[0]))
    return table


def _rows(path: Path, library: Library) -> Iterator[tuple[str, str, float | None, str]]:
    """Source and target, of which one may be empty, score and reason."""
    lines = table_lines(read_text(path)[0], str(path))
    separator = next((mark for mark in "\t;," if any(mark in line for line in lines)), "\t")
    for number, line in enumerate(lines, 1):
        *written, score, reason = [*cells(line, separator), "", "", ""][:4]
        source, target = (library.find(cell) if cell else "" for cell in written)
        if source is None and tuple(map(str.lower, written)) == _HEADER[:2]:
            continue
        if source is None or target is None:
            if not all(written) and (separator in line or "." not in line):
                continue  # An unpaired document that has since been deleted, or a title.
            missing = written[source is not None]
            advice = f"; delete {PAIRS} to pair afresh" if path.name == PAIRS else ""
            raise InputError(f"{path}: line {number}: the folder has no document {missing!r}{advice}")
        if source and source == target:
            raise InputError(f"{path}: line {number}: {source} is paired with itself")
        if source or target:
            yield source, target, _score(score), reason


def _score(cell: str) -> float | None:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return None
