"""Finds a rough path through the texts, round which the first pass searches.

Anchors come from rare words that match and, where those are far apart, from windows of sentence lengths.
The rough search joins them. Later passes move freely off them.
"""

from __future__ import annotations

from array import array
from math import log

from paralign._core.aligner import BeadScorer, Path, Rates, locate, sketch
from paralign._core.anchors import Chainer
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    from paralign._core.aligner import Counts
    from paralign._core.common import Side
    from paralign.settings import Settings

    Cell: TypeAlias = tuple[int, int]

_SHAPES = ((1, 1), (1, 2), (1, 3), (2, 1), (3, 1))
_SLOPES = (1.0, 0.8, 1.25, 0.62, 1.6)  # target sentences for one of the source, tried if the totals mislead
_N_TRIALS = 6  # windows by which a ratio of lengths is judged
_BOXES_A_TASK = 200
_WINDOWS_A_TASK = 16
_SENTENCES_A_TASK = 2000


class Sketcher:
    """Draws rough paths. It need be `thorough` only if no later pass will find anchors."""

    def __init__(
        self, source: Side, target: Side, known: array[float], max_bead: int, settings: Settings
    ) -> None:
        self._source, self._target, self._known, self._settings = source, target, known, settings
        self._shapes = [shape for shape in _SHAPES if max(shape) <= max_bead]
        self._natural_ratio = target.mean_length / source.mean_length
        self.thorough = False
        self.use_ratio(self._natural_ratio)

    def use_ratio(self, ratio: float) -> None:
        self.rates = Rates(self._source, self._target, None, self._known, ratio, self._settings)
        self._slope = self.rates.ratio / self._natural_ratio

    def first_path(
        self, corners: Sequence[Cell], pins: Sequence[Cell], prior: Counts, n_threads: int
    ) -> tuple[Path, list[Cell]]:
        """A path through the `corners` of the documents and the user's `pins`, and the anchors it had."""
        settings = self._settings
        fixed = _rising(sorted({*corners, *pins, *((i + 1, j + 1) for i, j in pins)}), set(corners))
        large = [box for box in _boxes(fixed) if min(_size(box)) > 4 * settings.anchor_spacing]

        def chain(boxes: list[tuple[Cell, Cell]]) -> list[Cell]:
            chainer = Chainer(self._source, self._target, prior, settings.anchor_count, settings.anchor_share)
            spacing = settings.anchor_spacing
            return [cell for start, stop in boxes for cell in chainer.anchors(*start, *stop, spacing)]

        tasks = [large[k : k + _BOXES_A_TASK] for k in range(0, len(large), _BOXES_A_TASK)]
        anchors = [cell for cells in map_threads(chain, tasks, n_threads) for cell in cells]
        self._choose_ratio(_boxes(sorted(fixed + anchors)), _boxes(corners), n_threads)
        anchors += self._windows(_boxes(sorted(fixed + anchors)), n_threads)
        path = self.join(sorted(fixed + anchors), n_threads)
        for corner in corners:
            path.fix(*corner)
        return path, sorted(anchors)

    def join(self, cells: Sequence[Cell], n_threads: int = 1) -> Path:
        """The rough path through these cells."""
        tasks, begun = [array("i", cells[0])], sum(cells[0])
        for cell in cells[1:]:
            tasks[-1].extend(cell)
            if cell[0] + cell[1] - begun > _SENTENCES_A_TASK:
                tasks.append(array("i", cell))
                begun = cell[0] + cell[1]
        path = Path(*cells[0])
        for part in map_threads(lambda task: sketch(self._scorer(), task, self.thorough), tasks, n_threads):
            path.extend(part)
        return path

    def _scorer(self) -> BeadScorer:
        return BeadScorer(self.rates, self._shapes, None, (array("i"), array("i")), self._settings)

    def _choose_ratio(
        self, boxes: list[tuple[Cell, Cell]], documents: list[tuple[Cell, Cell]], n_threads: int
    ) -> None:
        """Takes the ratio from between close anchors if it can, since totals mislead when text is missing."""
        total_slope = max(self._target.n_sentences, 1) / max(self._source.n_sentences, 1)
        close = [size for size in map(_size, boxes) if 0 < max(size) <= 2 * min(size) <= 120]
        n_close = sum(n for n, _ in close)
        if n_close >= max(self._source.n_sentences // 2, 1) or (len(close) >= 20 and len(documents) == 1):
            self.use_ratio(self._natural_ratio * sum(m for _, m in close) / n_close)
            return
        documents = [box for box in documents if min(_size(box))]
        if not documents or abs(log(total_slope)) < 0.05:
            self.use_ratio(self._natural_ratio * (total_slope if documents else 1))
            return
        trials, reach = [], 1000 if abs(log(self._natural_ratio * total_slope)) > log(2) else 300
        for k in range(_N_TRIALS):
            (i0, j0), (i1, j1) = documents[k * len(documents) // _N_TRIALS]
            size, share = min(self._settings.window, i1 - i0, j1 - j0), (k + 0.5) / _N_TRIALS
            i, j = i0 + int(share * (i1 - i0 - size)), j0 + int(share * (j1 - j0))
            trials.append((i, i + size, max(j - reach, j0), min(j + reach, j1)))
        # Few languages take twice the letters of another. Within that, only clear evidence beats the totals.
        plausible = 1 / 2 < self._natural_ratio * total_slope < 2
        merits: list[tuple[float, float]] = []
        for slope in (total_slope, *_SLOPES) if plausible else (*_SLOPES, 1 / self._natural_ratio):
            self.use_ratio(self._natural_ratio * slope)
            results = map_threads(lambda window: locate(self._scorer(), *window), trials, n_threads)
            n_sure = sum(lead > self._settings.window_lead for _, lead, _ in results)
            if plausible and not merits and 2 * n_sure > _N_TRIALS:
                return
            merit = sum(score for score, _, _ in results)
            merits.append((merit + (self._settings.window if plausible and not merits else 0) * 1.5, slope))
        self.use_ratio(self._natural_ratio * max(merits)[1])

    def _windows(self, boxes: list[tuple[Cell, Cell]], n_threads: int) -> list[Cell]:
        """Anchors from sentence lengths, for the boxes that are too large to search whole."""
        spacing = self._settings.window_spacing
        tasks = []
        for box in boxes:
            n, m = _size(box)
            if min(n, m) > spacing and n * m > 4 * spacing**2:
                rows = range(
                    box[0][0] + spacing // 2, box[1][0] - self._settings.window, min(spacing, m // 6)
                )
                tasks += [(box, rows[k : k + _WINDOWS_A_TASK]) for k in range(0, len(rows), _WINDOWS_A_TASK)]
        found = map_threads(lambda task: self._walk(*task), tasks, n_threads)
        return _longest_chain([cell for cells in found for cell in cells])

    def _walk(self, box: tuple[Cell, Cell], rows: range) -> list[Cell]:
        """Looks for each window near where the last one leads, and then ever farther off."""
        (i0, j0), (i1, j1) = box
        scorer, size = self._scorer(), self._settings.window
        cells: list[Cell] = []
        n_lost = 0
        for i in rows:
            if cells:
                expected = min(cells[-1][1] + int((i - cells[-1][0]) * self._slope), j1)
            else:
                expected = j0 + (i - i0) * (j1 - j0) // (i1 - i0)
            n_lost += 1
            reach = farthest = 2 * size + 32 * min(n_lost, 4)
            # In a free translation many windows are found nowhere, so searches thin out, and few go far.
            if n_lost > 4 and n_lost % 3 and j1 - j0 > 4000:
                continue
            if n_lost == 3 or (j1 - j0 < 8000 and (n_lost in (6, 12) or not cells)):
                farthest = min(int(abs((i1 - i0) * self._slope - (j1 - j0))) + (j1 - j0) // 8 + 500, 100_000)
            while True:
                first, last = max(expected - reach, j0), min(expected + reach + 2 * size, j1)
                _, lead, cell = locate(scorer, i, i + size, first, last)
                if lead > self._settings.window_lead:
                    cells.append(cell)
                    n_lost = 0
                if not n_lost or reach >= farthest:
                    break
                reach = min(6 * reach, farthest)
        return cells


def _boxes(cells: Sequence[Cell]) -> list[tuple[Cell, Cell]]:
    return [(cells[k - 1], cells[k]) for k in range(1, len(cells))]


def _size(box: tuple[Cell, Cell]) -> tuple[int, int]:
    return box[1][0] - box[0][0], box[1][1] - box[0][1]


def _rising(cells: list[Cell], corners: set[Cell]) -> list[Cell]:
    """Drops the cells that no path could go on to, which two pins on one sentence make."""
    kept = cells[:1]
    for cell in cells[1:]:
        if cell[1] >= kept[-1][1] or cell in corners:
            kept.append(cell)
    return kept


def _longest_chain(cells: list[Cell]) -> list[Cell]:
    """The most cells whose columns rise with their rows."""
    if not cells:
        return []
    from bisect import bisect_left

    ends: list[int] = []
    before = []
    for k, (_, j) in enumerate(cells):
        length = bisect_left(ends, j, key=lambda end: cells[end][1])
        before.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [k]
    chain, k = [], ends[-1]
    while k >= 0:
        chain.append(cells[k])
        k = before[k]
    return chain[::-1]
