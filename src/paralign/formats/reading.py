"""Reads alignments back: the index formats, whoever wrote them, and our jsonl and tsv."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeVar

from paralign.errors import InputError
from paralign.formats import tsv
from paralign.formats.pairs import SentencePair
from paralign.formats.table import NO_SCORE, BeadTable
from paralign.text.decoding import iter_lines
from paralign.text.streams import name_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.formats.table import Row
    from paralign.text.streams import StrPath

Parsed = TypeVar("Parsed")

# A ladder of two lines can stand for any number of sentences, so this bounds the memory that it takes.
MOST_SENTENCES = 10_000_000
_TOO_LARGE = f"a sentence number is over the limit of {MOST_SENTENCES:,}"

_BEAD = re.compile(r"\[([^\[\]]*)\]\s*:\s*\[([^\[\]]*)\]\s*(?::(.*))?")
_RUNG = re.compile(r"(\d+)\s+(\d+)(?:\s+(\S+))?", re.ASCII)
_LINK = re.compile(r"(omitted\s*|[\d,\s]+)<=>(\s*omitted|[\d,\s]+)", re.ASCII)
_EXAMPLES = {
    "beads": "[0, 1]:[2]:0.98",
    "ladder": "two line counts and a score",
    "champollion": "1,2 <=> 3",
    "jsonl": '{"source": "...", "target": "...", "source_indices": [0], "target_indices": [0]}',
    "tsv": "source, target and score between tabs",
}
READABLE = tuple(_EXAMPLES)


class _Unfit(ValueError):
    """A line cannot be used. The message, if there is one, says why."""


class AlignmentFile:
    """An alignment whose `format` is known from its first line. Read it once, with `beads` or `pairs`."""

    def __init__(self, path: StrPath, *, format: str | None = None, encoding: str | None = None) -> None:
        self.name = name_of(path)
        self.notes: list[str] = []
        lines = enumerate(iter_lines(path, encoding, self.notes), 1)
        filled = ((number, line) for number, line in lines if line.strip())
        first = next(filled, None)
        self._lines: Iterator[tuple[int, str]] = chain([first] if first else [], filled)
        self.is_empty = first is None
        if self.is_empty:
            self.notes.append(f"warning: {self.name}: is empty")
        self.format = format or (self._recognise(*first) if first else "beads")

    def beads(self) -> BeadTable:
        if self.format == "tsv":
            raise InputError(f"{self.name}: tsv has no sentence numbers; align with --format beads or jsonl")
        if self.format == "jsonl":
            return BeadTable.from_rows(self._of_one_document())
        if self.format == "ladder":
            return BeadTable.from_rows(self._between_rungs())
        return BeadTable.from_rows(self._parsed(_bead if self.format == "beads" else _link))

    def pairs(self) -> Iterator[SentencePair]:
        """For tsv and jsonl, which hold the text."""
        if self.format == "tsv":
            self._lines = (item for item in self._lines if not _is_header(item[1]))
        return self._parsed(_record if self.format == "jsonl" else _row)

    def _recognise(self, number: int, line: str) -> str:
        for format, pattern in (("beads", _BEAD), ("ladder", _RUNG), ("champollion", _LINK)):
            if pattern.fullmatch(line.strip()):
                return format
        if "\t" in line.rstrip() or line.endswith("\t\t"):
            return "tsv"
        if line.lstrip().startswith("{"):
            return "jsonl"
        formats = ", ".join(READABLE)
        raise InputError(f"{self.name}: line {number}: {_excerpt(line)} is in none of the formats {formats}")

    def _parsed(self, parse: Callable[[str], Parsed]) -> Iterator[Parsed]:
        for number, line in self._lines:
            try:
                parsed = parse(line)
            except _Unfit as fault:
                cause = str(fault) or f"{_excerpt(line)} is not {self.format} ({_EXAMPLES[self.format]})"
                if self.format == "ladder" and "\t" in line and not _RUNG.fullmatch(line.strip()):
                    cause += "; if this is text that starts with a number, convert it with --from tsv"
                raise InputError(f"{self.name}: line {number}: {cause}") from None
            yield parsed

    def _between_rungs(self) -> Iterator[Row]:
        last: tuple[int, int, float] | None = None

        def climb(line: str) -> Row:
            nonlocal last
            i, j, score = _match(_RUNG, line)
            below, last = last, (_number(i, MOST_SENTENCES), _number(j, MOST_SENTENCES), _score(score))
            if below is None:
                return (), (), NO_SCORE
            if last[0] < below[0] or last[1] < below[1]:
                raise _Unfit(f"the rung {last[0]} {last[1]} is below the one before it")
            return range(below[0], last[0]), range(below[1], last[1]), below[2]

        return (row for row in self._parsed(climb) if row[0] or row[1])

    def _of_one_document(self) -> Iterator[Row]:
        documents = set()

        def indices(line: str) -> Row:
            pair = _record(line)
            if pair.indices is None:
                raise _Unfit("it has no source_indices and target_indices")
            documents.add(pair.documents)
            if len(documents) > 1:
                raise _Unfit("a second pair of documents starts here, whose sentence numbers are its own")
            return (*pair.indices, pair.score)

        return self._parsed(indices)


def _bead(line: str) -> Row:
    source, target, score = _match(_BEAD, line)
    return _numbers(source, 0), _numbers(target, 0), _score(score)


def _link(line: str) -> Row:
    source, target = ([] if "omitted" in side else _numbers(side, 1) for side in _match(_LINK, line))
    return source, target, NO_SCORE


def _is_header(line: str) -> bool:
    return tuple(cell.strip().lower() for cell in line.split("\t")[:3]) == tsv.HEADER


def _row(line: str) -> SentencePair:
    source, *rest = line.split("\t")
    if not rest:
        raise _Unfit
    return SentencePair(source, rest[0], _score(rest[1] if len(rest) > 1 else None))


def _record(line: str) -> SentencePair:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        raise _Unfit from None
    if not isinstance(record, dict):
        raise _Unfit

    def both(suffix: str, is_valid: Callable[[Any], bool]) -> Any:
        if f"source{suffix}" not in record and f"target{suffix}" not in record:
            return None
        values = record.get(f"source{suffix}"), record.get(f"target{suffix}")
        if not all(map(is_valid, values)):
            raise _Unfit
        return values

    def are_counts(value: object) -> bool:
        return isinstance(value, list) and all(type(number) is int and number >= 0 for number in value)

    texts, documents = (both(suffix, lambda value: isinstance(value, str)) for suffix in ("", "_document"))
    indices = both("_indices", are_counts)
    offsets = both("_offsets", lambda value: value is None or (are_counts(value) and len(value) == 2))
    if texts is None:
        raise _Unfit
    if indices and max(chain(*indices), default=0) >= MOST_SENTENCES:
        raise _Unfit(_TOO_LARGE)
    score = _score(None if record.get("score") is None else str(record["score"]))
    return SentencePair(texts[0], texts[1], score, indices=indices, offsets=offsets, documents=documents)


def _match(pattern: re.Pattern[str], line: str) -> Sequence[Any]:
    match = pattern.fullmatch(line.strip())
    if match is None:
        raise _Unfit
    return match.groups()


def _numbers(text: str, first: int) -> list[int]:
    numbers = [_number(word, MOST_SENTENCES - 1 + first) - first for word in text.replace(",", " ").split()]
    if -1 in numbers:
        raise _Unfit("this format counts lines from 1")
    return numbers


def _number(word: str, most: int) -> int:
    if not (word.isascii() and word.isdigit()):
        raise _Unfit
    if len(word) > 12 or int(word) > most:
        raise _Unfit(_TOO_LARGE)
    return int(word)


def _score(text: str | None) -> float:
    if text is None or not text.strip():
        return NO_SCORE
    try:
        score = float(text.replace(",", "."))  # A spreadsheet may have given it a decimal comma.
    except ValueError:
        raise _Unfit(f"the score {_excerpt(text)} is not a number") from None
    return score if math.isfinite(score) else NO_SCORE


def _excerpt(line: str) -> str:
    return repr(line if len(line) <= 40 else line[:40] + "...")
