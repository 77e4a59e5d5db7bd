"""Changes to a text that keep the way back to its offsets."""

from __future__ import annotations

from bisect import bisect_left

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    Edit = tuple[int, int, str]  # The text from a start to a stop is replaced with a string.


class Edited:
    """`text` is the original after the edits. Of edits that overlap, the one that starts first is made."""

    __slots__ = ("_new_starts", "_new_stops", "_old_starts", "_old_stops", "text")

    def __init__(self, original: str, edits: Iterable[Edit]) -> None:
        self._old_starts, self._old_stops, self._new_starts, self._new_stops = [0], [0], [0], [0]
        parts, done, size = [], 0, 0
        for start, stop, replacement in sorted(edits, key=lambda edit: (edit[0], -edit[1])):
            if start >= done:
                parts += [original[done:start], replacement]
                size += start - done
                self._old_starts.append(start)
                self._old_stops.append(stop)
                self._new_starts.append(size)
                size += len(replacement)
                self._new_stops.append(size)
                done = stop
        self.text = "".join([*parts, original[done:]])

    def original_bounds(self, bounds: Sequence[int]) -> list[int]:
        """Starts and stops in turn, as offsets into the original.

        What was deleted goes with the text before it. An offset inside a replacement moves to its outer edge.
        """
        moved: list[int] = []
        ends = [*[bisect_left(bounds, start) for start in self._new_starts[1:]], len(bounds)]
        for edit, end in enumerate(ends):
            while len(moved) < end and bounds[len(moved)] < self._new_stops[edit]:
                is_stop = len(moved) % 2 and bounds[len(moved)] > self._new_starts[edit]
                moved.append(self._old_stops[edit] if is_stop else self._old_starts[edit])
            if len(moved) < end:
                shift = self._old_stops[edit] - self._new_stops[edit]
                moved += [offset + shift for offset in bounds[len(moved) : end]]
        return moved

    def new_offset(self, offset: int) -> int:
        """The place in `text` of an offset into the original."""
        edit = max(bisect_left(self._old_starts, offset) - 1, 0)
        return self._new_stops[edit] + max(offset - self._old_stops[edit], 0)
