"""Tries several starts where next to nothing is believed, and keeps the one with the best evidence.

Windows of the shorter text are placed in the longer one by their lengths and by the words that are known
beforehand. The text round each of the best places is aligned on its own, with a lexicon of its own, and
judged.
"""

from __future__ import annotations

from array import array

from paralign._core.aligner import (
    N_COUNTS,
    BeadScorer,
    Direction,
    Path,
    Rates,
    best_places,
    omit_to,
)
from paralign.sentences.corridor import SKETCH_SHAPES, size_of
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from paralign.sentences.bitext import Cell
    from paralign.sentences.passes import Passes

_FEWEST_SENTENCES = 12  # A shorter text holds too little evidence to tell one start from another.
_MOST_DOCUMENTS = (
    3  # Starts are tried in this many of the largest pairs. What one teaches serves all the others.
)
_SMALL_WINDOW = 20  # A window has at least this many sentences, if the text has.
_EVEN, _PLAUSIBLE = (
    1.3,
    2.2,
)  # Texts whose sizes differ by more than these factors may, and must, lack something.
_SHORT_TEXT = (
    300  # Below this many sentences, texts of even size are taken to have the slope of their totals.
)
_LONG_TEXT = 1000  # Two texts of more sentences than this,
_EXCERPT = 4  # whose sizes differ by less than this factor,
_THRIFT = 3  # get fewer starts by this factor.
_SLOPES = (1.0, 0.85, 1.18, 0.71, 1.4, 0.6, 1.66)  # These are tried where the totals may mislead.
_WIDE = 8  # A text of this many windows is long.
_LIKE_SLOPES = 0.07  # Two slopes that differ by less than this share are one.
_APART_PART, _LEAST_APART = 8, 3  # Two places differ by this part of a window, and by this many sentences.
_DRIFT = 0.08  # Two windows on one path are off its slope by at most this share of their distance.


class _Place:
    """A window ends in cell (i, j) of the texts as they are searched, where the path has this `slope`."""

    __slots__ = ("i", "j", "merit", "slope")

    def __init__(self, merit: float, i: int, j: int, slope: float) -> None:
        self.merit, self.i, self.j, self.slope = merit, i, j, slope


def restart(passes: Passes) -> bool:
    """Replaces a judged path that has little evidence by a better start, if there is one, and judges that."""
    settings, bitext = passes.settings, passes.bitext
    if bitext.pins[0]:
        return False
    documents = sorted(
        zip(bitext.corners, bitext.corners[1:], strict=False), key=lambda box: -min(size_of(box))
    )
    best, best_gain = None, passes.gain + settings.start_margin
    for document in documents[:_MOST_DOCUMENTS]:
        if min(size_of(document)) < _FEWEST_SENTENCES or best_gain > settings.enough_gain:
            break
        budget = settings.start_budget * sum(size_of(document)) / _thrift(*size_of(document))
        for start, stop in _candidates(passes, *document):
            orders = [array("i", range(start[side], stop[side])) for side in (0, 1)]
            trial = passes.over(bitext.part(orders, [(0, 0), size_of((start, stop))], alone=True))
            trial.n_threads = 1
            trial.run_briefly(settings.start_passes)
            trial.judge()
            if trial.gain > best_gain:
                best, best_gain = (trial, start, document), trial.gain
            budget -= sum(size_of((start, stop)))
            if budget <= 0 or best_gain > settings.enough_gain:
                break
    if best is None:
        return False
    trial, start, (first, last) = best
    old, passes.path = passes.path, Path()
    passes.path.extend(old, 0, old.rung_at(*first))
    omit_to(passes.path, *start)
    passes.path.follow(trial.path, 0, len(trial.path))
    omit_to(passes.path, *last)
    passes.path.fix(*last)
    passes.path.extend(old, old.rung_at(*last))
    passes.rates, passes.anchors = trial.rates, []
    passes.polish(1, everywhere=True)
    return True


def _thrift(n: int, m: int) -> int:
    """Two long texts of like size get fewer starts. Most are unrelated, and the rest overlap widely."""
    return _THRIFT if min(n, m) > _LONG_TEXT and max(n, m) < _EXCERPT * min(n, m) else 1


def _candidates(passes: Passes, start: Cell, stop: Cell) -> Iterator[tuple[Cell, Cell]]:
    """Boxes whose two sides may correspond, the likeliest first."""
    settings = passes.settings
    n, m = size_of((start, stop))
    turned = m < n
    (i0, j0), (i1, j1) = (start[::-1], stop[::-1]) if turned else (start, stop)
    window = min(
        max(int((i1 - i0) * settings.start_share), min(i1 - i0, _SMALL_WINDOW)), settings.start_window
    )
    apart = max(window // _APART_PART, _LEAST_APART)
    places: list[_Place] = []
    # Windows that agree on one path lend their merit to the best of them.
    for place in sorted(
        _places(passes, (i0, j0), (i1, j1), window, apart, turned), key=lambda place: -place.merit
    ):
        for other in places:
            rows = place.i - other.i
            if abs(rows) <= 3 * window and abs(
                place.j - other.j - rows * other.slope
            ) <= apart + _DRIFT * abs(rows):
                other.merit += place.merit if rows else 0
                break
        else:
            places.append(place)
    for place in sorted(places, key=lambda place: -place.merit):
        i, j, slope = place.i, place.j, place.slope
        back, on = min(i - i0, (j - j0) / slope, 2 * window), min(i1 - i, (j1 - j) / slope, window)
        first, last = (i - round(back), j - round(back * slope)), (i + round(on), j + round(on * slope))
        if 2 * min(size_of((first, last))) >= min(window, _SMALL_WINDOW):
            yield (first[::-1], last[::-1]) if turned else (first, last)


def _places(passes: Passes, start: Cell, stop: Cell, window: int, apart: int, turned: bool) -> list[_Place]:
    """The best places of each window. If the texts are `turned`, the target gives the rows."""
    settings, bitext = passes.settings, passes.bitext
    rows, columns = (bitext.target, bitext.source) if turned else (bitext.source, bitext.target)
    n, m = size_of((start, stop))
    slopes = [m / n] if m < _PLAUSIBLE * n else []
    if m > _EVEN * n or n > _SHORT_TEXT:
        slopes += [slope for slope in _SLOPES if not slopes or abs(slope / slopes[0] - 1) > _LIKE_SLOPES]
    n_windows = min(max(2 * n // window - 1, 1), settings.start_windows)
    shapes = [shape for shape in SKETCH_SHAPES if max(shape) <= passes.max_bead]
    unknown, natural = array("d", [0]) * N_COUNTS, columns.mean_length / rows.mean_length
    all_rates = [Rates(rows, columns, None, unknown, natural * slope, settings) for slope in slopes]
    directions = broad = None
    n_places = settings.start_places // _thrift(n, m)
    if window * m * n_windows <= settings.start_cells:
        forward, backward = (
            Direction(bitext.source, bitext.target, bitext.prior, reverse, settings)
            for reverse in (turned, not turned)
        )
        directions = forward, backward
        if len(slopes) > 1 and m > _WIDE * window:
            broad = Rates(
                rows, columns, None, unknown, natural, settings.replace(variance=settings.start_variance)
            )
    else:
        n_places = max(n_places, m // (_WIDE * window))

    def search(rates: Rates, first: int, low: int, high: int, n_best: int) -> list[tuple[float, int]]:
        scorer = BeadScorer(rates, shapes, directions, bitext.pins, settings, settings.sketch_transitions)
        return best_places(
            scorer, first, first + window, max(low, start[1]), min(high, stop[1]), n_best, apart
        )

    def place(number: int) -> list[_Place]:
        """The words cost far more than the lengths, so a long text is searched once for all slopes."""
        first = start[0] + (n - window) * number // max(n_windows - 1, 1)
        ranges = [(start[1], stop[1], n_places)]
        if broad is not None:
            ranges = [
                (j - 2 * window, j + apart, 1) for _, j in search(broad, first, start[1], stop[1], n_places)
            ]
        found = [
            (score, j, slope)
            for slope, rates in zip(slopes, all_rates, strict=True)
            for reach in ranges
            for score, j in search(rates, first, *reach)
        ]
        best: list[tuple[float, int, float]] = []
        for score, j, slope in sorted(found, reverse=True):
            if len(best) <= n_places and all(abs(j - other[1]) > apart for other in best):
                best.append((score, j, slope))
        return [_Place(score - best[-1][0], first + window, j, slope) for score, j, slope in best]

    return [found for part in map_threads(place, range(n_windows), passes.n_threads) for found in part]
