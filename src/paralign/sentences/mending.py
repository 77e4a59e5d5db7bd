"""Searches again where a path is not believed, and so grows it outwards from where it is.

The lexicon is learned from the believed pairs alone. Each box between them is then searched whole, with no
anchor of the first attempt, and with omissions that cost little once they have begun.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left
from math import sqrt

from paralign._core.aligner import (
    Path,
    believed,
    doubted,
    locate,
    n_believed,
    omit_to,
    open_pairs,
    search_box,
)
from paralign._core.anchors import Chainer, longest_chain
from paralign.sentences.corridor import fixed_cells, size_of
from paralign.sentences.passes import ANY
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.sentences.bitext import Cell
    from paralign.sentences.passes import Passes

_WIDEST = 4  # The most sentences in a bead of a box. The search that follows allows all shapes.
_MARGIN = 2  # A box takes in this many believed beads at each end, since those may have been bent towards it.
_LONGEST_ISLAND = (
    40  # A believed stretch of more beads than this is never searched again with its neighbours.
)
_PROBED_PART = 10  # The windows that probe a box hold at most one part in this many of either side.
_MOST_PROBED_CELLS = 2_000_000  # No window is sought in more cells than this, which bounds the memory.
_MOST_SKEW = (
    4  # A box whose source is this many times its target is not probed, since most windows would miss.
)
_BOXES_A_TASK = 50


def mend(passes: Passes) -> None:
    """Improves a judged path, round by round, until little more comes to be believed. It is judged again."""
    settings, corners = passes.settings, passes.bitext.corners
    n_gained, has_learned = 0.0, False
    for _ in range(settings.mending_rounds):
        boxes = _boxes(passes)
        if not boxes:
            break
        old = passes.path
        n_sure = sum(n_believed(old, corners[0], corners[-1]))
        trusted = believed(old, settings.least_belief)
        if has_learned or len(trusted) - len(old) > settings.harmless_share * len(old):
            passes.learn(trusted)
        gain = _search_again(passes, boxes)
        n_gained += gain
        enough = max(settings.least_growth, settings.harmless_share * n_sure)
        if gain > enough:
            passes.polish(1)
        elif passes.believed_share() < settings.poor_share and (gain := _venture(passes, enough)):
            n_gained += gain
        else:
            break
        has_learned = True
    if n_gained > settings.much_growth * sum(corners[-1]):
        passes.polish(2, everywhere=True)


def _venture(passes: Passes, enough: float) -> float:
    """Crosses the boxes, and learns from that path before it is judged, since its words may be new.

    The result stands if it gains `enough` believed sentences, and more than
    learning from false pairs can. Returns that gain, or 0.
    """
    old, whole = passes.path, ((0, 0), passes.bitext.corners[-1])
    trial = passes.copy()
    trial.path = _crossed(passes, _boxes(passes))
    trial.polish(1)
    gain = sum(n_believed(trial.path, *whole)) - sum(n_believed(old, *whole))
    if gain <= max(enough, passes.settings.venture_share * min(whole[1])):
        return 0
    vars(passes).update(vars(trial))
    return gain


def doubted_runs(passes: Passes, *, islands: bool) -> list[tuple[int, int]]:
    """The doubted stretches as pairs of rungs, with or without the small believed `islands` between them."""
    path, settings, pins = passes.path, passes.settings, passes.bitext.pins[0]
    runs: list[tuple[int, int]] = []
    for first, last in doubted(path, settings.least_belief):
        if runs and islands:
            before, end = runs[-1]
            is_small = first - end <= min((last - before) // settings.island_part, _LONGEST_ISLAND)
            is_pinned = bisect_left(pins, path.cell(end)[0]) < bisect_left(pins, path.cell(first)[0])
            if is_small and not is_pinned and not any(map(path.is_fixed, range(end, first + 1))):
                first = runs.pop()[0]
        runs.append((first, last))
    return runs


def _boxes(passes: Passes) -> list[tuple[int, int]]:
    """The doubted stretches that are worth a search, as pairs of rungs."""
    path, settings = passes.path, passes.settings
    boxes: list[tuple[int, int]] = []
    for first, last in doubted_runs(passes, islands=True):
        size = size_of((path.cell(first), path.cell(last)))
        if min(size) >= settings.least_box or max(size) >= settings.least_gap:
            for _ in range(_MARGIN):
                first -= not path.is_fixed(first)
                last += last < len(path) and not path.is_fixed(last)
            boxes.append((boxes.pop()[0] if boxes and first < boxes[-1][1] else first, last))
    return boxes


def _crossed(passes: Passes, boxes: list[tuple[int, int]]) -> Path:
    """The path with a new and open way through each box."""
    settings, old = passes.settings, passes.path
    corners = [(old.cell(first), old.cell(last)) for first, last in boxes]
    new, done = Path(), 0
    for (first, last), part in zip(boxes, cross_boxes(passes, corners), strict=True):
        new.extend(old, done, first)
        open_pairs(part, ANY, settings.radius, _MARGIN)
        new.extend(part)
        if old.is_fixed(last):
            new.fix(*old.cell(last))
        done = last
    new.extend(old, done)
    return new


def _search_again(passes: Passes, boxes: list[tuple[int, int]]) -> float:
    """Gives each box the better of its old and its new path. Returns how many more sentences are believed."""
    settings, old = passes.settings, passes.path
    corners = [(old.cell(first), old.cell(last)) for first, last in boxes]
    passes.path = _crossed(passes, boxes)
    passes.search()
    # The boxes' corners are still rungs, and the beads between the boxes are as they were.
    firsts = [(0, 0), *((last, passes.path.rung_at(*old.cell(last))) for _, last in boxes)]
    lasts = [*(first for first, _ in boxes), len(old)]
    passes.judge([(first, now, last - first) for (first, now), last in zip(firsts, lasts, strict=True)])
    new, best, done, n_gained = passes.path, Path(), 0, 0.0
    for (first, last), (start, stop) in zip(boxes, corners, strict=True):
        gain = sum(n_believed(new, start, stop)) - sum(n_believed(old, start, stop))
        best.extend(old, done, first)
        if gain > -settings.keep_margin:
            best.extend(new, new.rung_at(*start), new.rung_at(*stop))
            n_gained += max(gain, 0)
        else:
            best.extend(old, first, last)
        done = last
    best.extend(old, done)
    passes.path = best
    return n_gained


def cross_boxes(passes: Passes, boxes: list[tuple[Cell, Cell]]) -> list[Path]:
    """A rough path through each box, which pairs what fits and leaves the rest out."""
    passes.directions()

    def cross(task: list[tuple[Cell, Cell]]) -> list[Path]:
        crossing = _Crossing(passes)
        return [crossing.path(start, stop) for start, stop in task]

    tasks = [boxes[k : k + _BOXES_A_TASK] for k in range(0, len(boxes), _BOXES_A_TASK)]
    return [path for paths in map_threads(cross, tasks, passes.n_threads) for path in paths]


class _Crossing:
    """A workspace for one thread."""

    def __init__(self, passes: Passes) -> None:
        self._passes, self._settings = passes, passes.settings
        self._scorer = passes.scorer(_WIDEST, passes.settings.gap_transitions)
        self._chainer: Chainer | None = None
        self._pins = list(zip(*passes.bitext.pins, strict=True))
        source, target = passes.bitext.source, passes.bitext.target
        self._slope = passes.rates.ratio * source.mean_length / target.mean_length

    def path(self, start: Cell, stop: Cell) -> Path:
        path = Path(*start)
        for fixed in fixed_cells([start, stop], [pin for pin in self._pins if start[0] <= pin[0] < stop[0]])[
            1:
        ]:
            for cell in [*self._anchors(start, fixed), fixed]:
                self._lead(path, start, cell)
                start = cell
        return path

    def _anchors(self, start: Cell, stop: Cell) -> list[Cell]:
        n, m = size_of((start, stop))
        if n * m <= self._settings.box_cells:
            return []
        if self._chainer is None:
            bitext, counts, settings = self._passes.bitext, self._passes.counts, self._settings
            self._chainer = Chainer(
                bitext.source, bitext.target, counts, settings.mending_anchor_count, settings.anchor_share
            )
        return self._chainer.anchors(*start, *stop, self._settings.anchor_spacing) or self._probe(start, stop)

    def _probe(self, start: Cell, stop: Cell) -> list[Cell]:
        """Anchors from windows that are sought everywhere.

        They serve where the lexicon knows no rare word yet.
        """
        settings, (n, m) = self._settings, size_of((start, stop))
        n_windows = min(
            settings.probe_cells * (n + m) // (settings.probe * m), n // (_PROBED_PART * settings.probe)
        )
        if m < _PROBED_PART * settings.probe or settings.probe * m > _MOST_PROBED_CELLS or _MOST_SKEW * m < n:
            return []
        scorer, cells = self._passes.scorer(_WIDEST, settings.sketch_transitions), []
        for k in range(n_windows):
            first = start[0] + (n - settings.probe) * (2 * k + 1) // (2 * n_windows)
            _, lead, cell = locate(scorer, first, first + settings.probe, start[1], stop[1])
            if lead > settings.probe_lead:
                cells.append(cell)
        return [cells[k] for k in longest_chain(array("i", [j for _, j in cells]), True)]

    def _lead(self, path: Path, start: Cell, stop: Cell) -> None:
        """Of a box that is too large, only the two corners are searched. A later round may get farther."""
        (n, m), n_cells = size_of((start, stop)), self._settings.box_cells
        if n * m > n_cells:
            corner = n_cells // 4
            rows = min(n // 2, max(int(sqrt(corner / self._slope)), 2 * corner // m))
            columns = min(m // 2, corner // max(rows, 1))
            search_box(self._scorer, path, start[0] + rows, start[1] + columns)
            omit_to(path, stop[0] - rows, stop[1] - columns)
        search_box(self._scorer, path, *stop)
