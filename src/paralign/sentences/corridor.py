"""Finds a rough path through the texts, round which the first pass searches.

Anchors come from rare words that match and, where those are far apart, from windows of sentence lengths.
The rough search joins them. Later passes move freely off them.
"""

from __future__ import annotations

from array import array
from math import log

from paralign._core.aligner import BeadScorer, Path, Rates, locate, sketch
from paralign._core.anchors import Chainer, longest_chain
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from paralign._core.aligner import LexiconCounts
    from paralign._core.common import Side
    from paralign.sentences.bitext import Cell
    from paralign.settings import Settings

SKETCH_SHAPES = ((1, 1), (1, 2), (1, 3), (2, 1), (3, 1))
_SPACINGS_A_BOX = 4  # A box is searched for anchors if each side is this many times their spacing,
_SPACINGS_A_LONG_BOX = (
    8  # or this many among long texts, whose lexicon will be good enough to mend a small box.
)

# Choosing the ratio of lengths. A slope is the number of target sentences for one of the source.
_SLOPES = (1.0, 0.8, 1.25, 0.62, 1.6)  # These are tried where the totals may mislead.
_CLOSE = 60  # Two anchors are close if the shorter side has at most this many sentences between them,
_MOST_SKEW = 2  # and the other at most this many times more. Few languages differ by more, in letters either.
_ENOUGH_CLOSE = 20  # So many boxes between close anchors give one document's slope.
_LEVEL = 0.05  # Totals whose logarithms differ by less than this are believed at once.
_N_TRIALS = 6  # A slope is judged by this many windows,
_TRIAL_REACH, _SKEWED_TRIAL_REACH = 300, 1000  # each sought this many sentences either way.
_TOTALS_BONUS = 1.5  # Plausible totals have this head start for each sentence of a window.

# Following the texts by windows. A window is lost if it is found nowhere.
_FEWEST_WINDOWS = 6  # A box gets about this many windows at the least.
_WIDER = 32  # Each lost window widens the next search by this many sentences,
_PATIENCE = 4  # up to this many times. After that, a long box is searched for only
_THINNING = 3  # one window in this many.
_LONG_BOX, _VAST_BOX = 4000, 8000  # These are numbers of target sentences.
_FAR_AFTER = 3  # The search goes far after this many lost windows,
_FAR_AGAIN = (6, 12)  # and after these too unless the box is vast.
_FAR, _FARTHEST = 500, 100_000  # A far search reaches at least, and at most, this many sentences,
_DRIFT_PART = 8  # allowing for a drift of one part in this many of the box.
_REACH_STEP = 6  # It gets there in steps of this factor.
_CHANCE = 0.1  # If less than this share of the windows is found, each needs another to bear it out,
_NEAR = 4  # at most this many spacings away.

_BOXES_A_TASK = 200
_WINDOWS_A_TASK = 16
_SENTENCES_A_TASK = 2000


class Sketcher:
    """Draws rough paths. It need be `thorough` only if no later pass will find anchors."""

    def __init__(
        self, source: Side, target: Side, known: array[float], max_bead: int, settings: Settings
    ) -> None:
        self._source, self._target, self._known, self._settings = source, target, known, settings
        self._shapes = [shape for shape in SKETCH_SHAPES if max(shape) <= max_bead]
        self._natural_ratio = target.mean_length / source.mean_length
        self.thorough = False
        self.use_ratio(self._natural_ratio)

    def use_ratio(self, ratio: float) -> None:
        self.rates = Rates(self._source, self._target, None, self._known, ratio, self._settings)
        self._slope = self.rates.ratio / self._natural_ratio

    def first_path(
        self, corners: Sequence[Cell], pins: Sequence[Cell], prior: LexiconCounts, n_threads: int
    ) -> tuple[Path, list[Cell]]:
        """A path through the `corners` of the documents and the user's `pins`, and the anchors it had."""
        settings = self._settings
        fixed = fixed_cells(corners, pins)
        is_long = min(corners[-1]) > settings.long_text
        least = settings.anchor_spacing * (_SPACINGS_A_LONG_BOX if is_long else _SPACINGS_A_BOX)
        large = [box for box in _boxes(fixed) if min(size_of(box)) > least]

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
        close = [
            size
            for size in map(size_of, boxes)
            if 0 < max(size) <= _MOST_SKEW * min(size) <= _MOST_SKEW * _CLOSE
        ]
        n_close = sum(n for n, _ in close)
        if n_close >= max(self._source.n_sentences // 2, 1) or (
            len(close) >= _ENOUGH_CLOSE and len(documents) == 1
        ):
            self.use_ratio(self._natural_ratio * sum(m for _, m in close) / n_close)
            return
        documents = [box for box in documents if min(size_of(box))]
        if not documents or abs(log(total_slope)) < _LEVEL:
            self.use_ratio(self._natural_ratio * (total_slope if documents else 1))
            return
        plausible = 1 / _MOST_SKEW < self._natural_ratio * total_slope < _MOST_SKEW
        trials, reach = [], _TRIAL_REACH if plausible else _SKEWED_TRIAL_REACH
        for k in range(_N_TRIALS):
            (i0, j0), (i1, j1) = documents[k * len(documents) // _N_TRIALS]
            size, share = min(self._settings.window, i1 - i0, j1 - j0), (k + 0.5) / _N_TRIALS
            i, j = i0 + int(share * (i1 - i0 - size)), j0 + int(share * (j1 - j0))
            trials.append((i, i + size, max(j - reach, j0), min(j + reach, j1)))
        # Only clear evidence beats totals that are plausible.
        merits: list[tuple[float, float]] = []
        for slope in (total_slope, *_SLOPES) if plausible else (*_SLOPES, 1 / self._natural_ratio):
            self.use_ratio(self._natural_ratio * slope)
            results = map_threads(lambda window: locate(self._scorer(), *window), trials, n_threads)
            n_sure = sum(lead > self._settings.window_lead for _, lead, _ in results)
            if plausible and not merits and 2 * n_sure > _N_TRIALS:
                return
            merit = sum(score for score, _, _ in results)
            merits.append(
                (merit + (self._settings.window if plausible and not merits else 0) * _TOTALS_BONUS, slope)
            )
        self.use_ratio(self._natural_ratio * max(merits)[1])

    def _windows(self, boxes: list[tuple[Cell, Cell]], n_threads: int) -> list[Cell]:
        """Anchors from sentence lengths, for the boxes that are too large to search whole."""
        spacing = self._settings.window_spacing
        tasks = []
        for box in boxes:
            n, m = size_of(box)
            if min(n, m) > spacing and n * m > 4 * spacing**2:
                rows = range(
                    box[0][0] + spacing // 2,
                    box[1][0] - self._settings.window,
                    min(spacing, m // _FEWEST_WINDOWS),
                )
                tasks += [(box, rows[k : k + _WINDOWS_A_TASK]) for k in range(0, len(rows), _WINDOWS_A_TASK)]
        found = map_threads(lambda task: self._walk(*task), tasks, n_threads)
        cells = [cell for part in found for cell in part]
        cells = [cells[k] for k in longest_chain(array("i", [j for _, j in cells]), True)]
        if len(cells) < _CHANCE * sum(len(rows) for _, rows in tasks):
            seconded = [box for box in _boxes(cells) if self._is_straight(box)]
            return sorted({cell for box in seconded for cell in box})
        return cells

    def _is_straight(self, box: tuple[Cell, Cell]) -> bool:
        """Whether two windows are near each other, and the slope leads from one to the other."""
        n, m = size_of(box)
        return n <= _NEAR * self._settings.window_spacing and abs(m - n * self._slope) <= m / _DRIFT_PART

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
            reach = farthest = 2 * size + _WIDER * min(n_lost, _PATIENCE)
            # In a free translation many windows are found nowhere, so searches thin out, and few go far.
            if n_lost > _PATIENCE and n_lost % _THINNING and j1 - j0 > _LONG_BOX:
                continue
            if n_lost == _FAR_AFTER or (j1 - j0 < _VAST_BOX and (n_lost in _FAR_AGAIN or not cells)):
                excess = int(abs((i1 - i0) * self._slope - (j1 - j0)))
                farthest = min(excess + (j1 - j0) // _DRIFT_PART + _FAR, _FARTHEST)
            while True:
                first, last = max(expected - reach, j0), min(expected + reach + 2 * size, j1)
                _, lead, cell = locate(scorer, i, i + size, first, last)
                if lead > self._settings.window_lead:
                    cells.append(cell)
                    n_lost = 0
                if not n_lost or reach >= farthest:
                    break
                reach = min(_REACH_STEP * reach, farthest)
        return cells


def _boxes(cells: Sequence[Cell]) -> list[tuple[Cell, Cell]]:
    return [(cells[k - 1], cells[k]) for k in range(1, len(cells))]


def size_of(box: tuple[Cell, Cell]) -> tuple[int, int]:
    return box[1][0] - box[0][0], box[1][1] - box[0][1]


def fixed_cells(corners: Sequence[Cell], pins: Sequence[Cell]) -> list[Cell]:
    """The corners, and the cells before and after each pin unless a pin on the same sentence bars them."""
    cells, ends = sorted({*corners, *pins, *((i + 1, j + 1) for i, j in pins)}), set(corners)
    kept = cells[:1]
    for cell in cells[1:]:
        if cell[1] >= kept[-1][1] or cell in ends:
            kept.append(cell)
    return kept


def held_share(cells: list[Cell], widest: int) -> float:
    """The share of all sentences that lie between two of these cells at most `widest` sentences apart."""
    sizes = list(map(size_of, _boxes(sorted(cells))))
    return sum(sum(size) for size in sizes if max(size) <= widest) / max(sum(map(sum, sizes)), 1)
