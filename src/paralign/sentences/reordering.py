"""Pairs what has moved: first whole stretches, then single beads that clearly beat their rivals.

The target is rearranged so that what has been paired follows the source's order. The path through the
rearranged texts is then searched and judged like any other.
"""

from __future__ import annotations

import itertools
from array import array
from bisect import bisect_left
from operator import sub

from paralign._core.aligner import Path, Rivals, loose, n_believed, omit_to
from paralign._core.anchors import longest_chain
from paralign._core.common import renumber
from paralign.sentences.mending import cross_boxes, doubted_runs, mend

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from paralign.sentences.bitext import Cell
    from paralign.sentences.passes import Passes

    Run: TypeAlias = tuple[int, int]  # The rungs before and after some beads.
    Sides: TypeAlias = tuple[
        int, int, int, int
    ]  # The start and stop of a bead in the source, and in the target.

_SHORTEST_STRETCH = 3  # Fewer pairs in a row than this are left to compete singly.
_NARROWEST = 48  # A source sentence meets at least this many of the loose target sentences.
_LEAST_CLAIM = 0.3  # A single bead that is less probable than this is not made,
_STRONG_CLAIM = 0.5  # and one that is less probable than this displaces no bead of the path.


class _Piece:
    """The beads of a `path` between two rungs.

    They start with source sentence `i` and, in the whole, target `j`.
    """

    __slots__ = ("first", "i", "j", "last", "m", "path")

    def __init__(self, i: int, j: int, path: Path, first: int, last: int) -> None:
        self.i, self.j, self.path, self.first, self.last = i, j, path, first, last
        self.m = path.cell(last)[1] - path.cell(first)[1]


def rearranged(ordered: Passes, n_rounds: int, least: float = 0) -> Passes:
    """Passes over a bitext whose target may be rearranged, from those over the whole with a judged path.

    An order that displaces fewer pairs than `least` is not tried.
    """
    passes, settings = ordered, ordered.settings

    def is_worth_trying(new: Passes) -> bool:
        return not least or n_displaced(new, (0, 0), new.bitext.corners[-1]) >= least

    # A story that is told twice leaves a believed island at the wrong telling. Islands are contested first.
    islands = True
    for _ in range(n_rounds):
        runs = doubted_runs(passes, islands=islands)
        new, gain = passes, 0.0
        if found := _Leftovers(passes, runs).stretches():
            new = _arranged(ordered, passes, _between(passes, runs) + found)
            is_new = _target_order(new) != _target_order(passes)
            if (is_new or passes.believed_share() < settings.poor_share) and is_worth_trying(new):
                new.polish(1)
                mend(new)
                gain = n_sure(new) - n_sure(passes)
        is_done = not islands or runs == doubted_runs(passes, islands=False)
        passes = new if gain > 0 else passes
        if gain < 2 * _SHORTEST_STRETCH:
            if is_done:
                break
            islands = False
    for _ in range(min(n_rounds, settings.rival_rounds)):
        runs = loose(passes.path, settings.loose_belief, settings.loose_probability, passes.bitext.pins[0])
        runs, found = _Leftovers(passes, runs).singles()
        if not found:
            break
        new = _arranged(ordered, passes, _between(passes, runs) + found)
        if not is_worth_trying(new):
            break
        new.learn(new.path)
        new.judge()
        gain, passes = n_sure(new) - n_sure(passes), new
        if gain < settings.harmless_share * n_sure(passes):
            break
    return passes


def n_displaced(passes: Passes, start: Cell, stop: Cell) -> int:
    """How many believed pairs between two corners stand outside the longest run in the texts' own order."""
    path, order, least = passes.path, _target_order(passes), passes.settings.least_belief
    places = array("i")
    for rung in range(path.rung_at(*start), path.rung_at(*stop)):
        (i0, j0), (i1, j1) = path.cell(rung), path.cell(rung + 1)
        if i1 > i0 and j1 > j0 and path.belief(rung + 1) >= least:
            places.append(order[j0])
    return len(places) - len(longest_chain(places, True))


def n_sure(passes: Passes) -> float:
    return sum(n_believed(passes.path, (0, 0), passes.bitext.corners[-1]))


def _target_order(passes: Passes) -> array[int]:
    origins = passes.bitext.origins
    return origins[1] if origins else array("i", range(passes.bitext.target.n_sentences))


def _between(passes: Passes, runs: list[Run]) -> list[_Piece]:
    """The pieces of the path outside these runs of beads.

    They are cut at corners, and where the target jumps.
    """
    path, order = passes.path, _target_order(passes)
    jumps = (j for j in range(1, len(order) if passes.bitext.origins else 0) if order[j] != order[j - 1] + 1)
    cuts = {0, len(path), *(rung for run in runs for rung in run)}
    cuts.update(path.rung_at(*corner) for corner in passes.bitext.corners)
    cuts.update(bisect_left(range(len(path)), j, key=lambda rung: path.cell(rung)[1]) for j in jumps)
    rungs, pieces, skipped = sorted(cuts), [], iter(runs)
    run = next(skipped, None)
    for first, last in itertools.pairwise(rungs):
        while run and run[1] <= first:
            run = next(skipped, None)
        (i, j), stop = path.cell(first), path.cell(last)
        if not (run and run[0] <= first) and stop[0] > i and stop[1] > j:
            pieces.append(_Piece(i, order[j], path, first, last))
    return pieces


def _arranged(ordered: Passes, latest: Passes, pieces: list[_Piece]) -> Passes:
    """Puts the target in the order of the pieces.

    Sentences in none stay beside the longer pieces near them.
    """
    corners, path, order = ordered.bitext.corners, Path(), array("i")
    pieces = sorted(pieces, key=lambda piece: piece.i)
    starts = [piece.i for piece in pieces]
    for (i0, j0), (i1, j1) in itertools.pairwise(corners):
        own = pieces[bisect_left(starts, i0) : bisect_left(starts, i1)]
        by_target = sorted(range(len(own)), key=lambda k: own[k].j)
        lows, highs = [j0] * len(own), [j1] * len(own)
        for before, after in itertools.pairwise(by_target):
            low, high = own[before].j + own[before].m, own[after].j
            shares = [piece.last - piece.first > 1 for piece in (own[before], own[after])]
            highs[before] = lows[after] = low + (high - low) * (1 + shares[0] - shares[1]) // 2
        for piece, low, high in zip(own, lows, highs, strict=True):
            omit_to(path, piece.i, len(order) + piece.j - low)
            path.follow(piece.path, piece.first, piece.last)
            order.extend(range(low, high))
        order.extend(range(len(order), j1))
        omit_to(path, i1, j1)
        path.fix(i1, j1)
    orders = array("i", range(corners[-1][0])), order
    passes = ordered.over(ordered.bitext.part(orders, corners, seams=((), _seams(order)), pinned=True))
    passes.path, passes.rates = path, latest.rates
    return passes


def _seams(order: array[int]) -> list[int]:
    return [k for k in range(1, len(order)) if order[k] != order[k - 1] + 1]


class _Leftovers:
    """The sentences of some runs of beads, as a bitext of their own.

    The target's are in their first order.
    """

    def __init__(self, passes: Passes, runs: list[Run]) -> None:
        self._passes, self._runs = passes, runs
        path, order = passes.path, _target_order(passes)
        spans = [(*path.cell(first), *path.cell(last)) for first, last in runs]
        self._source = array("i", [i for i0, _, i1, _ in spans for i in range(i0, i1)])
        self._target = array(
            "i", sorted((j for _, j0, _, j1 in spans for j in range(j0, j1)), key=order.__getitem__)
        )
        self._origins = renumber(self._target, order)
        self._corners = [
            (bisect_left(self._source, i), bisect_left(self._origins, j)) for i, j in passes.bitext.corners
        ]
        self._seams = set(_seams(self._source)), {*_seams(self._origins), *_seams(self._target)}

    def _documents(self, least: int) -> list[tuple[Cell, Cell]]:
        boxes = zip(self._corners, self._corners[1:], strict=False)
        return [
            (start, stop) for start, stop in boxes if min(stop[0] - start[0], stop[1] - start[1]) >= least
        ]

    def _search(self) -> Passes:
        orders = self._source, self._target
        return self._passes.over(self._passes.bitext.part(orders, self._corners, seams=self._seams), orders)

    def stretches(self) -> list[_Piece]:
        """The runs of pairs on the best ordered path through each document's leftovers."""
        boxes = self._documents(_SHORTEST_STRETCH)
        pieces = []
        for path in cross_boxes(self._search(), boxes) if boxes else ():
            first = 0
            for rung in range(1, len(path) + 2):
                (i0, j0), (i1, j1) = path.cell(rung - 1), path.cell(min(rung, len(path)))
                is_pair = i1 > i0 and j1 > j0
                if not is_pair or i0 in self._seams[0] or j0 in self._seams[1]:
                    if rung - 1 - first >= _SHORTEST_STRETCH:
                        i, j = path.cell(first)
                        pieces.append(_Piece(self._source[i], self._origins[j], path, first, rung - 1))
                    first = rung - is_pair
        return pieces

    def singles(self) -> tuple[list[Run], list[_Piece]]:
        """The runs in which some bead is out of order, and the beads that win the sentences of those runs."""
        if not self._documents(1):
            return [], []
        places, held = self._standing()
        claims = sorted(self._rivals(places, held).decide(_LEAST_CLAIM), reverse=True)
        strong = [claim for claim in claims if claim[0] >= _STRONG_CLAIM]
        taken: tuple[set[int], set[int]] = set(), set()
        winners = {}
        for probability, score, i0, i1, j0, j1 in [*strong, *((0.0, 0.0, *bead) for bead in held), *claims]:
            if taken[0].isdisjoint(range(i0, i1)) and taken[1].isdisjoint(range(j0, j1)):
                taken[0].update(range(i0, i1))
                taken[1].update(range(j0, j1))
                winners[i0, i1, j0, j1] = probability, score
        # In any other run the ordered search has had the same choice, and it knew more.
        ends, disturbed, before = [last for _, last in self._runs], set(), (-1, -1)
        homes = {}
        for bead in sorted(winners):
            run, other = homes[bead] = (
                bisect_left(ends, places[0][bead[0]]),
                bisect_left(ends, places[1][bead[2]]),
            )
            if run != other or (run == before[0] and self._target[bead[2]] < before[1]):
                disturbed |= {run, other}
            before = run, self._target[bead[2]]
        pieces = []
        for bead, (probability, score) in winners.items():
            if homes[bead][0] in disturbed:
                i0, i1, j0, j1 = bead
                if bead in held:
                    pieces.append(
                        _Piece(
                            self._source[i0], self._origins[j0], self._passes.path, held[bead] - 1, held[bead]
                        )
                    )
                else:
                    path = Path()
                    path.add(i1 - i0, j1 - j0, probability, score)
                    pieces.append(_Piece(self._source[i0], self._origins[j0], path, 0, 1))
        return [self._runs[run] for run in sorted(disturbed)], pieces

    def _rivals(self, places: list[array[int]], held: dict[Sides, int]) -> Rivals:
        """All claims.

        If there are too many cells, each source sentence meets only the target's that are near.
        """
        settings = self._passes.settings
        table = array("i", [0]) * (3 * len(self._source))
        for i0, i1, j0, j1 in held:
            table[3 * i1 - 3 : 3 * i1] = array("i", [j1, i1 - i0, j1 - j0])
        rows = memoryview(table).cast("B").cast("i", (len(self._source), 3))
        order = min(max(self._passes.bitext.corners[-1]) / settings.few_lines, 1)
        rivals = Rivals(
            self._search().scorer(settings.rival_widest), places[0], places[1], rows, order, settings
        )
        sizes = self._passes.bitext.corners[-1]
        n_unpaired = min(map(sub, sizes, n_believed(self._passes.path, (0, 0), sizes)))
        n_cells = min(
            max(settings.box_cells, settings.rival_cells * sum(sizes)),
            max(int(settings.unpaired_cells * n_unpaired), settings.least_rival_cells),
        )
        width = max(n_cells // len(self._source), _NARROWEST)
        n_rows = min(width // 2, settings.rival_rows)
        by_place = sorted(range(len(self._target)), key=places[1].__getitem__)
        for (i0, j0), (i1, j1) in self._documents(1):
            for top in range(i0, i1, n_rows):
                bottom = min(top + n_rows, i1)
                nearest = bisect_left(by_place, places[0][(top + bottom) // 2], key=places[1].__getitem__)
                left = max(min(by_place[min(nearest, j1 - 1)] - width // 2, j1 - width), j0)
                rivals.collect(max(top - settings.rival_widest, i0), top, bottom, left, min(left + width, j1))
        return rivals

    def _standing(self) -> tuple[list[array[int]], dict[Sides, int]]:
        """Each sentence's rung on the path, and the rung of each believed pair by its sides here."""
        path, least = self._passes.path, self._passes.settings.least_held
        places = [array("i"), array("i", [0]) * len(self._target)]
        column = {j: k for k, j in enumerate(self._target)}
        held = {}
        for first, last in self._runs:
            for rung in range(first + 1, last + 1):
                (i0, j0), (i1, j1) = path.cell(rung - 1), path.cell(rung)
                places[0].extend([rung] * (i1 - i0))
                for j in range(j0, j1):
                    places[1][column[j]] = rung
                if i1 > i0 and j1 > j0 and path.belief(rung) >= least:
                    held[len(places[0]) - (i1 - i0), len(places[0]), column[j0], column[j0] + j1 - j0] = rung
        return places, held
