"""Groups rows into what a reader takes in at once: a paragraph and its translation."""

from __future__ import annotations

from itertools import pairwise

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from paralign.formats.places import Sentence, Sides

# Past this many characters a passage ends where the translation starts a paragraph, though the original
# goes on. Otherwise a translator who broke a page into twenty speeches would be a page behind.
_LONG = 1200


class Passage:
    """The numbers of some `rows`, and their sentences on both `sides`. Only a heading has a `level`."""

    __slots__ = ("level", "rows", "sides")

    def __init__(self, rows: Sequence[Sides], numbers: range) -> None:
        self.rows = numbers
        source, target = ([sentence for k in numbers for sentence in rows[k][side]] for side in (0, 1))
        self.sides = source, target
        self.level = min((x["heading"] for x in source + target if "heading" in x), default=0)


def passages_of(rows: Sequence[Sides]) -> list[Passage]:
    """A passage ends with each paragraph of the original, or of the translation if only that has them.

    No row is divided, so a bead that reaches across the end of a paragraph keeps both in one passage.
    """
    has_paragraphs = [any("paragraph" in x for row in rows for x in row[side]) for side in (0, 1)]
    lead = 1 if has_paragraphs == [False, True] else 0
    starts: list[int] = []
    last: list[Sentence | None] = [None, None]
    size = 0
    loose = None  # The first row of an untranslated opening of a paragraph on the other side.
    for k, row in enumerate(rows):
        opens = [bool(row[side]) and _opens(last[side], row[side][0]) for side in (0, 1)]
        if row[lead]:
            if opens[lead] or (opens[1 - lead] and size > _LONG):
                start = k if loose is None or opens[1 - lead] or not row[1 - lead] else loose
                starts.append(start)
                size = 0
            loose = None
        elif opens[1 - lead]:
            loose = k
            is_heading = "heading" in row[1 - lead][0]
            if is_heading or size > _LONG or not has_paragraphs[1 - lead]:
                starts.append(k)
                size, loose = 0, None
        size += sum(len(sentence["text"]) for side in row for sentence in side)
        last = [row[side][-1] if row[side] else last[side] for side in (0, 1)]
    bounds = sorted({0, *starts, len(rows)})
    return [Passage(rows, range(start, stop)) for start, stop in pairwise(bounds)]


def _opens(before: Sentence | None, sentence: Sentence) -> bool:
    return before is None or "paragraph" not in sentence or sentence["paragraph"] != before.get("paragraph")
