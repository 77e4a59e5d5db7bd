"""Precision, recall and F1 of an alignment against a gold one."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from paralign.errors import InputError
from paralign.formats import INDEX_FORMATS
from paralign.formats.reading import AlignmentFile
from paralign.text.decoding import read_text

if TYPE_CHECKING:
    from paralign.formats.table import AnyBead

    Beads: TypeAlias = str | os.PathLike[str] | Iterable[AnyBead | tuple[Sequence[int], Sequence[int]]]

_Sides = tuple[tuple[int, ...], tuple[int, ...]]

_EXTENSIONS = tuple(f".{name}" for name in (*INDEX_FORMATS, "jsonl"))
# Gold may stop a little short of the end of a text. Much more than that, and it is another text.
_SAME_EXTENT = 0.9


@dataclass(frozen=True, slots=True)
class Accuracy:
    """Three shares, each from 0 to 1."""

    precision: float
    recall: float
    f1: float


@dataclass(frozen=True, slots=True)
class Evaluation:
    """A bead is right in the `strict` sense if the gold has exactly that bead, and in the `lax` sense if
    it also counts that a gold bead shares a sentence with it on both sides.

    Precision is over all `n_predicted` beads, and recall over the `n_gold` gold beads that have two sides,
    as in the published Text+Berg tables. `notes` are remarks for the user.
    """

    strict: Accuracy
    lax: Accuracy
    n_gold: int
    n_predicted: int
    notes: tuple[str, ...]


def evaluate(gold: Beads, predicted: Beads) -> Evaluation:
    """Scores `predicted` against `gold`. Either may cross or leave sentences out.

    Each is an alignment, pairs of sentence numbers such as ``[([0, 1], [0]), ([2], [])]``, or the path of
    a file in any index format. Given two folders, DOC.gold goes with DOC.beads (or .ladder, .champollion,
    .jsonl), and the counts are summed over the documents.

    Where the gold is by verse, DOC.src.verse and DOC.tgt.verse beside it name each line's verse, and
    predicted beads inside one verse are joined first.
    """
    notes: list[str] = []
    counts: Counter[str] = Counter()
    for one_gold, one_predicted in _documents(gold, predicted):
        wanted, proposed = _read(one_gold, notes), _read(one_predicted, notes)
        if isinstance(one_gold, str | os.PathLike):
            proposed = _joined_by_verse(proposed, Path(one_gold), notes)
            notes += _misfit(wanted, proposed, os.fspath(one_gold))
        counts.update(_count(set(wanted), set(proposed)))

    def accuracy(sense: str) -> Accuracy:
        precision = counts[f"{sense} right"] / max(counts["predicted"], 1)
        recall = counts[f"{sense} found"] / max(counts["gold"], 1)
        return Accuracy(precision, recall, 2 * precision * recall / (precision + recall or 1))

    return Evaluation(accuracy("strict"), accuracy("lax"), counts["gold"], counts["predicted"], tuple(notes))


def _count(gold: set[_Sides], predicted: set[_Sides]) -> dict[str, int]:
    paired = {bead for bead in gold if all(bead)}
    right, found = predicted & gold, predicted & paired
    return {
        "predicted": len(predicted),
        "gold": len(paired),
        "strict right": len(right),
        "strict found": len(found),
        "lax right": len(right) + _n_overlapping(predicted - right, gold),
        "lax found": len(found) + _n_overlapping(paired - found, predicted),
    }


def _n_overlapping(beads: set[_Sides], others: set[_Sides]) -> int:
    """How many of `beads` share a source sentence and a target sentence with one of `others`."""
    holders: tuple[defaultdict[int, list[int]], ...] = (defaultdict(list), defaultdict(list))
    wanted = [{number for bead in beads for number in bead[side]} for side in (0, 1)]
    for k, other in enumerate(others):
        for side in (0, 1):
            for number in wanted[side].intersection(other[side]):
                holders[side][number].append(k)
    return sum(
        not {k for i in source for k in holders[0][i]}.isdisjoint(k for j in target for k in holders[1][j])
        for source, target in beads
    )


def _documents(gold: Beads, predicted: Beads) -> Iterator[tuple[Beads, Beads]]:
    folders = [Path(x) for x in (gold, predicted) if isinstance(x, str | os.PathLike) and os.path.isdir(x)]
    if not folders:
        yield gold, predicted
        return
    if len(folders) == 1:
        raise InputError(f"{folders[0]}: is a folder, and the other is not; give two files or two folders")
    for extension in (".gold", *_EXTENSIONS):
        if paths := sorted(folders[0].glob(f"*{extension}")):
            break
    else:
        raise InputError(f"{folders[0]}: has no file that ends in .gold or {', '.join(_EXTENSIONS)}")
    for path in paths:
        candidates = [folders[1] / f"{path.stem}{extension}" for extension in (*_EXTENSIONS, ".gold")]
        partner = next((candidate for candidate in candidates if candidate.exists()), None)
        if partner is None:
            raise InputError(f"{candidates[0]}: is missing, and {path} needs it")
        yield path, partner


def _read(beads: Beads, notes: list[str]) -> list[_Sides]:
    sides: Iterable[Sequence[Sequence[int]]]
    if isinstance(beads, str | os.PathLike):
        file = AlignmentFile(beads)
        sides = ((source, target) for source, target, _ in file.beads())
        notes += file.notes
    else:
        sides = (bead if isinstance(bead, Sequence) else (bead.source, bead.target) for bead in beads)
    return [(tuple(source), tuple(target)) for source, target in sides if len(source) or len(target)]


def _joined_by_verse(beads: list[_Sides], gold: Path, notes: list[str]) -> list[_Sides]:
    paths = [gold.parent / f"{gold.stem}.{side}.verse" for side in ("src", "tgt")]
    if not paths[0].exists():
        return beads
    verses = [read_text(path)[0].split() for path in paths]
    for path, labels, needed in zip(paths, verses, _extent(beads), strict=True):
        if len(labels) < needed:
            raise InputError(f"{path}: has {len(labels):,} lines, but the alignment needs {needed:,}")

    def verse(bead: _Sides) -> object:
        found = {verses[side][number] for side in (0, 1) for number in bead[side]}
        return found.pop() if len(found) == 1 else bead

    notes.append(f"{gold}: is by verse, so beads inside one verse of {paths[0].name} were joined")
    groups = (list(group) for _, group in groupby(beads, verse))
    return [
        (tuple(i for source, _ in group for i in source), tuple(j for _, target in group for j in target))
        for group in groups
    ]


def _extent(beads: list[_Sides]) -> list[int]:
    return [max((max(bead[side]) for bead in beads if bead[side]), default=-1) + 1 for side in (0, 1)]


def _misfit(gold: list[_Sides], predicted: list[_Sides], name: str) -> list[str]:
    wanted, given = _extent(gold), _extent(predicted)
    if not gold or not predicted:
        return []
    if all(min(sizes) + 1 >= _SAME_EXTENT * max(sizes) for sizes in zip(wanted, given, strict=True)):
        return []
    return [
        f"warning: {name}: covers {wanted[0]:,} and {wanted[1]:,} sentences, and the prediction "
        f"{given[0]:,} and {given[1]:,}; are they of the same texts, in the same order?"
    ]
