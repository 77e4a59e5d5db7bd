"""Lines of the index formats, whoever wrote them."""

from __future__ import annotations

import re

from paralign.formats.readers import values
from paralign.formats.readers.values import TOO_LARGE, Unfit, score_of
from paralign.formats.table import NO_SCORE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from paralign.formats.table import Row

PATTERNS = {
    "beads": re.compile(r"\[([^\[\]]*)\]\s*:\s*\[([^\[\]]*)\]\s*(?::(.*))?"),
    "ladder": re.compile(r"(\d+)\s+(\d+)(?:\s+(\S+))?", re.ASCII),
    "champollion": re.compile(r"(omitted\s*|[\d,\s]+)<=>(\s*omitted|[\d,\s]+)", re.ASCII),
}


def bead(line: str) -> Row:
    source, target, score = _match("beads", line)
    return _numbers(source, 0), _numbers(target, 0), score_of(score)


def link(line: str) -> Row:
    source, target = ([] if "omitted" in side else _numbers(side, 1) for side in _match("champollion", line))
    return source, target, NO_SCORE


class Climber:
    """Called with each line of a ladder, it gives the bead below that rung, which may be empty."""

    def __init__(self) -> None:
        self._last: tuple[int, int, float] | None = None

    def __call__(self, line: str) -> Row:
        i, j, score = _match("ladder", line)
        below, most = self._last, values.MOST_SENTENCES
        rung = self._last = _number(i, most), _number(j, most), score_of(score)
        if below is None:
            return (), (), NO_SCORE
        if rung[0] < below[0] or rung[1] < below[1]:
            raise Unfit(f"the rung {rung[0]} {rung[1]} is below the one before it")
        return range(below[0], rung[0]), range(below[1], rung[1]), below[2]


def _match(format: str, line: str) -> Sequence[Any]:
    match = PATTERNS[format].fullmatch(line.strip())
    if match is None:
        raise Unfit
    return match.groups()


def _numbers(text: str, first: int) -> list[int]:
    most = values.MOST_SENTENCES - 1 + first
    numbers = [_number(word, most) - first for word in text.replace(",", " ").split()]
    if -1 in numbers:
        raise Unfit("this format counts lines from 1")
    return numbers


def _number(word: str, most: int) -> int:
    if not (word.isascii() and word.isdigit()):
        raise Unfit
    if len(word) > 12 or int(word) > most:
        raise Unfit(TOO_LARGE)
    return int(word)
