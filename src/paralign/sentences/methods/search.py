"""The best path through a window about the diagonal, which every published method but one looks for."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from itertools import accumulate, pairwise

from paralign._core.aligner import Lattice
from paralign._core.published import Fenced, path_probabilities
from paralign.errors import InputError
from paralign.sentences.alignment import Alignment

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from paralign._core.aligner import Scorer

    Cell = tuple[int, int]
    Shape = tuple[int, int]


class Window:
    """How far from the diagonal the search goes, in sentences. The first four are Champollion 1.2's."""

    __slots__ = ()

    least, most = 10, 600
    share_of_size = 0.08
    share_of_difference = 0.75  # The window spans this share of the difference between the two sizes.
    rival_reach = 4  # A bead's probability is among the paths this near the best,
    rival_beam = 12.0  # whose scores are this near its score.
    omitted_anchor = -1e4  # This is worse than any bead, so that an anchor's sentences are paired.


def shapes_within(values: Iterable[tuple[Shape, float]], max_bead: int) -> tuple[list[Shape], array[float]]:
    """The shapes that `max_bead` allows, each with its mirror image, and their values."""
    allowed = {
        shape: value for (a, b), value in values if max(a, b) <= max_bead for shape in ((a, b), (b, a))
    }
    return list(allowed), array("f", allowed.values())


def best_path(
    scorer: Scorer,
    shapes: Sequence[Shape],
    omit_source: Iterable[float],
    omit_target: Iterable[float],
    anchors: Sequence[Cell],
    cuts: Sequence[Cell] = (),
) -> Alignment:
    """The path with the highest score, given the scores for leaving out each sentence.

    Each of `anchors` is a source and a target sentence that lie in one bead. `cuts` are rungs, in order,
    that split the texts into fragments which are aligned apart.
    """
    omissions = array("f", omit_source), array("f", omit_target)
    sizes = n_source, n_target = len(omissions[0]), len(omissions[1])
    for i, j in anchors:
        omissions[0][i] = omissions[1][j] = Window.omitted_anchor
    pins = [_running_count([anchor[side] + 1 for anchor in anchors], sizes[side]) for side in (0, 1)]
    fragments = [_running_count([cut[side] for cut in cuts], sizes[side]) for side in (0, 1)]
    scorer, lattice = Fenced(scorer, pins[0], pins[1], fragments[0], fragments[1]), Lattice(shapes)

    corners = sorted({(0, 0), *cuts, *anchors, (n_source, n_target)})
    # An anchor is somewhere inside a bead, so the path passes near it and not through it.
    margin = max(map(max, shapes)) if anchors else 0
    lattice.set_corridor(*_window(corners, margin), *omissions)
    source_rungs, target_rungs, _ = lattice.best_path(scorer)
    for i, j in anchors:
        if bisect_right(source_rungs, i) != bisect_right(target_rungs, j):
            raise InputError(f"no bead of this method can hold the anchor ({i}, {j}) as well as the others")

    lattice.set_corridor(*_around(source_rungs, target_rungs), *omissions)
    scores = path_probabilities(lattice, scorer, source_rungs, target_rungs, Window.rival_beam)
    return Alignment(source_rungs, target_rungs, scores)


def _running_count(places: Iterable[int], last: int) -> array[int]:
    """For each k up to `last`, how many of `places` are at most k."""
    counts = [0] * (last + 1)
    for place in places:
        counts[place] += 1
    return array("i", accumulate(counts))


def _window(corners: Sequence[Cell], margin: int) -> tuple[array[int], array[int]]:
    """Each row's first and last column: near the line between two corners, and inside their rectangle."""
    n_source, n_target = corners[-1]
    lo, hi = array("i", [n_target]) * (n_source + 1), array("i", [0]) * (n_source + 1)
    for (top, left), (bottom, right) in pairwise(corners):
        slope = (right - left) / max(bottom - top, 1)
        # A fragment that has no cut for long is a hard one, so it gets at least the whole text's radius.
        radius = max(_radius(n_source, n_target), _radius(bottom - top, right - left)) + slope
        for i in range(max(top - margin, 0), min(bottom + margin, n_source) + 1):
            centre = left + (i - top) * slope
            lo[i] = min(lo[i], max(int(centre - radius), left - margin))
            hi[i] = max(hi[i], min(int(centre + radius), right + margin))
    return lo, hi


def _radius(n_source: int, n_target: int) -> float:
    by_size = Window.share_of_size * max(n_source, n_target)
    return min(max(by_size, Window.share_of_difference * abs(n_source - n_target), Window.least), Window.most)


def _around(source_rungs: array[int], target_rungs: array[int]) -> tuple[array[int], array[int]]:
    """A thin corridor that holds the path."""
    lo, hi = array("i"), array("i")
    for k, (i, j) in enumerate(zip(source_rungs, target_rungs, strict=True)):
        while len(lo) <= i:
            lo.append(target_rungs[max(k - 1, 0)] - Window.rival_reach)
            hi.append(j + Window.rival_reach)
        hi[i] = j + Window.rival_reach
    return lo, hi
