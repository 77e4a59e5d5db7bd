"""A table of document pairs that a user has corrected or given, shared out among the batches."""

from __future__ import annotations

import json
import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from glob import escape, glob

from paralign.corpus.checkpoints import digest, name_of, packed, unpacked
from paralign.corpus.filing import pages_in
from paralign.corpus.folder import PAIRS, SIDES
from paralign.corpus.inputs import folded
from paralign.corpus.job import Batch, Job
from paralign.corpus.pages import Page
from paralign.corpus.pairing import Paired
from paralign.corpus.settings import SIZES
from paralign.documents.choosing import ROLES
from paralign.documents.matching import ANOTHER_LANGUAGE, NO_TEXT
from paralign.documents.misfits import misfits_of_pairs
from paralign.errors import InputError
from paralign.text.decoding import read_text
from paralign.text.tables import cells, table_lines

HEADER = ("source", "target", "score", "reason")
UNREADABLE = "unreadable: "


class _Directory:
    """The bucket of every page, by its name."""

    def __init__(self, job: Job, buckets: list[int]) -> None:
        self._inputs = job.inputs
        self.buckets: dict[str, int] = {}
        self.unreadable: set[str] = set()
        for bucket in buckets:
            for page in pages_in(job, bucket, bucket + 1):
                self.buckets[page.name] = bucket
                self.unreadable.update([page.name] if page.failure else ())
        self._unfolded = {folded(name): name for name in self.buckets if folded(name) != name}

    def find(self, written: str) -> str | None:
        if written in self.buckets:
            return written
        names = (
            name if name in self.buckets else self._unfolded.get(name)
            for name in self._inputs.spellings(written)
        )
        return next(filter(None, names), None)


def share_out(job: Job, path: str, shown: str, buckets: list[int], is_own: bool) -> tuple[str, list[str]]:
    """Keeps the table at `path` as a checkpoint with a shelf for each bucket. Returns its name, and notes.

    If it `is_own` table of the folder, the odd row that the last pairing shows to be reversed is turned.
    """
    directory, title = _Directory(job, buckets), os.path.basename(path)
    rows = list(_rows(path, shown, directory))
    known = _known_sides(job) if is_own else {}
    notes = [f"the document pairs are those in {title}"]
    reversed_rows = {
        (source, target): (known.get(source), known.get(target)) in ((1, 0), (1, None), (None, 0))
        for source, target, _, _ in rows
        if source and target
    }
    may_turn = 2 * sum(reversed_rows.values()) < len(reversed_rows)
    pairs: dict[tuple[str, str], float | None] = {}
    others: dict[str, tuple[int | None, str]] = {}
    for source, target, score, reason in rows:
        if not (source and target):
            others[source or target] = (
                known.get(source or target, 1 if target else None),
                reason or f"has no partner in {title}",
            )
        elif directory.unreadable & {source, target}:
            others.update(dict.fromkeys((source, target), (None, "its partner is unreadable")))
        elif may_turn and reversed_rows[source, target]:
            pairs[target, source] = score
            notes.append(f"{title}: {source} and {target} were in each other's columns")
        else:
            pairs[source, target] = score
    others |= {name: (side, "") for names in pairs for side, name in enumerate(names)}
    _check_examples(job, directory, others if pairs else None)
    shelves: dict[int, tuple[list[object], dict[str, object]]] = defaultdict(lambda: ([], {}))
    for (source, target), score in sorted(pairs.items(), key=lambda item: item[0]):
        shelves[directory.buckets[source]][0].append((source, target, score, directory.buckets[target]))
    for name, fate in others.items():
        shelves[directory.buckets[name]][1][name] = fate
    contents = [packed(shelves[k]) if k in shelves else b"" for k in range(SIZES.n_buckets)] + [packed(title)]
    name = name_of("table", digest(b"".join(contents)))
    job.checkpoints.keep(name, contents)
    return name, notes


def listed_pairs(job: Job, batch: Batch, pages: dict[str, Page]) -> Paired:
    """The table's pairs whose sources are among `pages`. Targets from other sites are added to those."""
    title = job.checkpoints.value(job.table, SIZES.n_buckets)
    paired = Paired([], dict.fromkeys(pages, (None, f"not listed in {title}")), {}, {}, ("", ""))
    elsewhere = defaultdict(set)
    for shelf in filter(None, job.checkpoints.shelves(job.table, batch.start, batch.stop)):
        pairs, fates = unpacked(shelf)
        for source, target, score, bucket in pairs:
            if source in pages:
                paired.pairs.append((source, target, score, 1.0))
                elsewhere[bucket].update([] if target in pages else [target])
        for name in fates.keys() & pages.keys():
            paired.unpaired[name] = fates[name]
            if not fates[name][1]:
                del paired.unpaired[name]
    for bucket, names in elsewhere.items():
        if names:
            pages.update(
                {page.name: page for page in pages_in(job, bucket, bucket + 1) if page.name in names}
            )
    names_in_turn = [name for pair in paired.pairs for name in pair[:2]]
    sites = [pages[source].site for source, *_ in paired.pairs]
    misfits = misfits_of_pairs([pages[name].text() for name in names_in_turn], sites)
    paired.misfits.update(zip(names_in_turn, misfits, strict=True))
    return paired


def _check_examples(job: Job, directory: _Directory, fates: dict[str, tuple[int | None, str]] | None) -> None:
    for side, written in enumerate(job.examples):
        name = written and directory.find(written)
        if name is None or name in directory.unreadable:
            raise InputError(f"{written}: is not one of the readable documents")
        if name and fates is not None and (fate := fates.get(name, (None, "")))[0] == 1 - side:
            problem = f"the pairs have it on the {ROLES[1 - side]} side"
            raise InputError(f"{name}: cannot stand for the {ROLES[side]} language: {fate[1] or problem}")


def _known_sides(job: Job) -> dict[str, int]:
    """The side that each document had when the folder's table was written."""
    folder, sides = job.checkpoints.folder, {}
    with suppress(OSError), open(os.path.join(folder, SIDES), encoding="utf-8", errors="replace") as lines:
        for line in lines:
            source, target, _, reason = [*line.rstrip("\n").split("\t"), "", "", ""][:4]
            if not reason.startswith((ANOTHER_LANGUAGE, NO_TEXT, UNREADABLE, "not listed", "has no partner")):
                sides[source], sides[target] = 0, 1
        return sides
    # Format 1 kept them as a line with a digest, and then JSON.
    for path in glob(os.path.join(escape(folder), "sides-*.json")):
        with suppress(OSError, ValueError), open(path, "rb") as stream:
            checksum, _, content = stream.read().partition(b"\n")
            if checksum == digest(content).encode():
                job.checkpoints.used.add(os.path.basename(path))
                return dict(json.loads(content))
    return sides


def _rows(path: str, shown: str, directory: _Directory) -> Iterator[tuple[str, str, float | None, str]]:
    """Source and target, of which one may be empty, score and reason."""
    lines = table_lines(read_text(path)[0], shown)
    separator = next((mark for mark in "\t;," if any(mark in line for line in lines)), "\t")
    for number, line in enumerate(lines, 1):
        *written, score, reason = [*cells(line, separator), "", "", ""][:4]
        source, target = (directory.find(cell) if cell else "" for cell in written)
        if source is None and tuple(map(str.lower, written)) == HEADER[:2]:
            continue
        if source is None or target is None:
            if not all(written) and (separator in line or "." not in line):
                continue  # This is an unpaired document that has since been deleted, or a title.
            missing = written[source is not None]
            advice = f"; delete {PAIRS} to pair afresh" if os.path.basename(path) == PAIRS else ""
            raise InputError(f"{shown}: line {number}: the folder has no document {missing!r}{advice}")
        if source and source == target:
            raise InputError(f"{shown}: line {number}: {source} is paired with itself")
        if source or target:
            yield source, target, _score(score), reason


def _score(cell: str) -> float | None:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return None
