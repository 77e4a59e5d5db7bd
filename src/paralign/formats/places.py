"""Where the sentences of a `Document` stand: their chapters, paragraphs and times.

`Place` and `Sentence` are plain mappings, since they go unchanged into the editor's page and its saved file.
"""

from __future__ import annotations

from bisect import bisect_right

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Required, TypeAlias, TypedDict

    from paralign.text.document import Document

    class Place(TypedDict, total=False):
        """A key is absent where the text does not say.

        `chapter` is the number of headings up to here, and `paragraph` counts from 0. `heading` is the level
        of the heading that this is, or is part of. `times` are the start and stop in seconds.
        """

        chapter: int
        paragraph: int
        heading: int
        times: Sequence[float]

    class Sentence(Place, total=False):
        """A key is absent where its value would be false or unknown. editor/rows.js has the same type.

        text: a line feed in it starts a line of verse, and stands for a space in a segment.
        indices: its number in its text. A segment whose sentences are not known apart has several.
        offsets: its start and stop in that text.
        glued: no space stands before it.
        verse: it starts a line of verse.
        aside: it is not the work's own text.
        blanks: the number of blank lines just before it.
        part: it was cut from a sentence, whose `indices` and `offsets` it keeps. Parts sort in text order.
        original: the text before it was corrected or cut. Of the parts only the first has any.
        """

        text: Required[str]
        indices: Required[list[int]]
        offsets: Sequence[int]
        glued: bool
        verse: bool
        aside: bool
        blanks: int
        part: str
        original: str

    Sides: TypeAlias = tuple[list[Sentence], list[Sentence]]


PLACE_FIELDS = ("chapter", "paragraph", "heading", "times")


class Places:
    def __init__(self, document: Document) -> None:
        self._paragraphs, self._times = document.paragraphs, document.times
        self._headings = [number for number, _ in document.headings]
        self._levels = [level for _, level in document.headings]

    def of(self, numbers: Sequence[int]) -> Place:
        """The place of the first of these sentences, and the times of them all."""
        place: Place = {}
        if not numbers:
            return place
        first = min(numbers)
        paragraph = bisect_right(self._paragraphs, first) - 1
        if self._headings:
            chapter = place["chapter"] = bisect_right(self._headings, first)
            start = self._paragraphs[paragraph] if paragraph >= 0 else first
            if chapter and self._headings[chapter - 1] >= start:
                place["heading"] = self._levels[chapter - 1]
        if paragraph >= 0:
            place["paragraph"] = paragraph
        if self._times is not None:
            place["times"] = spanned([self._times[k] for k in numbers])
        return place


def spanned(times: Sequence[Sequence[float]]) -> list[float]:
    """The earliest start and the latest stop, to a millisecond."""
    return [round(min(start for start, _ in times), 3), round(max(stop for _, stop in times), 3)]
