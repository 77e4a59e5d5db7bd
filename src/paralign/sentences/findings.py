"""What a judged path says of each pair of texts: its beads' final scores, and the notes for the user."""

from __future__ import annotations

import itertools
from array import array
from bisect import bisect_left

from paralign._core.aligner import believed, doubted, n_believed
from paralign.sentences import remarks
from paralign.sentences.corridor import size_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign._core.aligner import Path
    from paralign.sentences.bitext import Cell
    from paralign.sentences.passes import Passes

_FEWEST_JUDGED = 8  # Texts with fewer sentences than this get low scores if they must, but no warning.
_RELATED_SHARE = 0.4  # Texts are unrelated if less than this share of the shorter one is believed,
_SOME_RELATED = 20.0  # unless this many of its sentences are. Then they are mostly so.
_FACING = 3  # So many doubted sentences on each side face each other: they are unrelated, or have moved.
_LONG_GAP = 20  # So many in a row on one side are worth a note.


class Finding:
    """One pair's rungs and scores, in positions from its first corner.

    It `has_leftovers` if much is unpaired.
    """

    __slots__ = ("has_leftovers", "notes", "scores", "source_rungs", "target_rungs")

    def __init__(
        self, passes: Passes, pair: int, path: Path, runs: list[tuple[int, int]], share: float
    ) -> None:
        settings, (start, stop) = passes.settings, passes.bitext.corners[pair : pair + 2]
        self.source_rungs, self.target_rungs, self.scores = path.between(start, stop, *settings.calibration)
        n_fewer, origin = min(size_of((start, stop))), path.rung_at(*start)
        is_unrelated = share < _RELATED_SHARE and n_fewer >= _FEWEST_JUDGED
        stretches, n_left = [], [0, 0]
        for first, last in runs:
            box = path.cell(first), path.cell(last)
            size = size_of(box)
            n_left = [n_left[0] + size[0], n_left[1] + size[1]]
            if min(size) >= _FACING or is_unrelated:
                for k in range(first - origin, last - origin):
                    self.scores[k] = min(self.scores[k], settings.apart_score)
            if min(size) >= _FACING or max(size) >= _LONG_GAP:
                stretches.append(box)
        self.has_leftovers = min(n_left) >= max(settings.leftover_share * n_fewer, settings.least_moved)
        self.notes = remarks.set_aside(passes.bitext.halves, pair)
        if is_unrelated and share * n_fewer < _SOME_RELATED:
            self.notes.append(remarks.UNRELATED)
            self.scores = array("f", [min(score, settings.apart_score) for score in self.scores])
        elif stretches and (
            is_unrelated or share > settings.least_belief or share * n_fewer >= _FEWEST_JUDGED
        ):
            self.notes.append(remarks.unmatched(passes.bitext, pair, stretches, mostly=is_unrelated))

    def doubt(self, boxes: list[tuple[Cell, Cell]], origin: Cell, most: float) -> None:
        """No pair in these boxes scores over `most`. They may be a second telling of what has moved."""
        rungs = self.source_rungs, self.target_rungs
        for (i0, _), (i1, _) in boxes:
            for k in range(*(bisect_left(rungs[0], i - origin[0]) for i in (i0, i1))):
                if rungs[0][k] < rungs[0][k + 1] and rungs[1][k] < rungs[1][k + 1]:
                    self.scores[k] = min(self.scores[k], most)


def findings(passes: Passes) -> list[Finding]:
    """A pair in which nothing is believed keeps its best guess.

    Elsewhere, pairs that are surely false are undone.
    """
    settings, corners = passes.settings, passes.bitext.corners
    paths = passes.path, believed(passes.path, settings.least_kept, settings.apart_score)
    all_runs = [doubted(path, settings.least_belief)[::-1] for path in paths]
    found = []
    for pair, (start, stop) in enumerate(itertools.pairwise(corners)):
        sure, sizes = n_believed(passes.path, start, stop), size_of((start, stop))
        share = max(n_sure / max(size, 1) for n_sure, size in zip(sure, sizes, strict=True))
        runs: list[list[tuple[int, int]]] = [[], []]
        for path, pending, own in zip(paths, all_runs, runs, strict=True):
            while pending and pending[-1][1] <= path.rung_at(*stop):
                own.append(pending.pop())
        choice = min(sure) >= _FEWEST_JUDGED
        found.append(Finding(passes, pair, paths[choice], runs[choice], share))
    return found
