"""Where the benchmarks' data is, and how its files are read and written.

A gold set is a folder of DOC.src, DOC.tgt and DOC.gold. The first two have one sentence a line, and the last
has one bead a line, such as ``[0, 1]:[2]``. Where the gold is by verse, DOC.src.verse and DOC.tgt.verse name
the verse of each line.
"""

import os
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("PARALIGN_DATA") or ROOT / "build" / "data").absolute()
MISSING = f"the gold data is not in {DATA}; `python bench/data.py` puts it there"

# The numbers of a bead's sentences, and the sentences themselves. Each has the source first.
Bead = tuple[tuple[int, ...], tuple[int, ...]]
Unit = tuple[list[str], list[str]]


def read_lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").split("\n")[:-1]


def write_lines(path: Path, lines: Iterable[str], encoding: str = "utf-8") -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes("".join(line + "\n" for line in lines).encode(encoding, "replace"))
    return path


def numbers(text: str, first: int = 0) -> tuple[int, ...]:
    """The sentence numbers in `text`, which counts from `first`, as numbers from 0."""
    return tuple(int(number) - first for number in re.findall(r"\d+", text))


def parse_beads(lines: Iterable[str], separator: str = ":", first: int = 0) -> list[Bead]:
    rows = (line.split(separator) for line in lines if line.strip())
    return [(numbers(row[0], first), numbers(row[1], first)) for row in rows]


def read_beads(path: Path) -> list[Bead]:
    return parse_beads(read_lines(path))


def bead_lines(beads: Iterable[Bead]) -> list[str]:
    return [f"{list(source)}:{list(target)}" for source, target in beads if source or target]


def ladder_beads(lines: Iterable[str]) -> list[Bead]:
    rungs = [tuple(map(int, line.split()[:2])) for line in lines if line]
    return [(tuple(range(i, k)), tuple(range(j, m))) for (i, j), (k, m) in pairwise(rungs)]


def is_by_verse(gold: Path) -> bool:
    return gold.with_suffix(".src.verse").exists()


def read_units(gold: Path) -> list[Unit]:
    source, target = read_lines(gold.with_suffix(".src")), read_lines(gold.with_suffix(".tgt"))
    return [([source[i] for i in s], [target[j] for j in t]) for s, t in read_beads(gold)]


class Caption(str):
    """A line that stands inside a unit's target and is no part of it."""


def write_units(
    stem: Path, units: Iterable[Unit], by_verse: bool = False, order: Sequence[int] | None = None
) -> None:
    """Writes one document of a gold set. `order` is that of the units in the target, if it differs."""
    units = [unit for unit in units if any(unit)]
    places: tuple[dict[int, list[int]], ...] = ({}, {})
    captions = []
    for side, suffix in enumerate((".src", ".tgt")):
        lines, verses = [], []
        for k in order if side and order else range(len(units)):
            places[side][k] = []
            for line in units[k][side]:
                (captions if isinstance(line, Caption) else places[side][k]).append(len(lines))
                verses.append(f"caption{len(lines)}" if isinstance(line, Caption) else str(k))
                lines.append(line)
        write_lines(stem.with_name(stem.name + suffix), lines)
        if by_verse:
            write_lines(stem.with_name(stem.name + suffix + ".verse"), verses)
    beads = [(places[0][k], places[1][k]) for k in range(len(units))] + [([], [j]) for j in captions]
    write_lines(stem.with_name(stem.name + ".gold"), bead_lines(beads))
