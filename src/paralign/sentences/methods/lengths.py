"""The two methods that look at nothing but sentence lengths."""

from __future__ import annotations

from array import array
from collections import Counter
from itertools import accumulate, pairwise
from math import exp, log

from paralign._core.published import BrownScorer, GaleChurchScorer
from paralign.sentences.methods.search import best_path, shapes_within

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.sentences.alignment import Alignment
    from paralign.sentences.methods.texts import Task


class Brown:
    """Brown, Lai and Mercer's model, as Li, Sun and Xue describe it."""

    __slots__ = ()

    # These are the shares of their Table 1, halved where a shape has a mirror image.
    priors = (((1, 1), 0.8319), ((1, 2), 0.0484), ((1, 3), 0.0044), ((1, 4), 0.0009), ((2, 2), 0.0037))
    omission = 0.0276
    # `python bench/methods.py deviation` measures this deviation of the log ratio of a bead's two sides.
    deviation = 0.22
    bin_width = 0.2  # The histogram of log lengths has bins of this width.


class GaleChurch:
    """Gale and Church's constants."""

    __slots__ = ()

    priors = (((1, 1), 0.89), ((1, 2), 0.089), ((2, 2), 0.011))
    omission = 0.0099
    variance = 6.8  # The difference in length has this variance for each character.


def brown(task: Task) -> Alignment:
    """The most probable path when the log ratio of a bead's two lengths is normal.

    Every path pays for each source length once, so that term is left out.
    """
    shapes, priors = shapes_within([(shape, log(p)) for shape, p in Brown.priors], task.max_bead)
    source, target = positive(task.source_lengths), positive(task.target_lengths)
    scorer = BrownScorer(
        source, target, priors, log(max(sum(target), 1) / max(sum(source), 1)), Brown.deviation
    )
    omission = log(Brown.omission)
    omit_target = [omission + chance for chance in _log_chances(target)]
    return best_path(scorer, shapes, [omission] * len(source), omit_target, task.anchors)


def gale_church(task: Task) -> Alignment:
    """The cheapest path when the difference of a bead's two lengths is normal."""
    shapes, priors = shapes_within([(shape, log(p)) for shape, p in GaleChurch.priors], task.max_bead)
    ends = comparable_ends(task)
    scorer = GaleChurchScorer(*ends, priors, GaleChurch.variance)
    omit_source, omit_target = (
        [log(GaleChurch.omission) + scorer.unmatched(stop - start) for start, stop in pairwise(side)]
        for side in ends
    )
    return best_path(scorer, shapes, omit_source, omit_target, task.anchors)


def positive(lengths: array[float]) -> array[float]:
    """Each length with its line end, so that a blank line has one too."""
    return array("f", [length + 1 for length in lengths])


def comparable_ends(task: Task) -> tuple[array[float], array[float]]:
    """For each side and k the length of the first k sentences, the target's scaled to the source's total."""
    source, target = task.source_lengths, task.target_lengths
    scale = max(sum(source), 1) / max(sum(target), 1)
    scaled = (length * scale for length in target)
    return array("d", accumulate(source, initial=0.0)), array("d", accumulate(scaled, initial=0.0))


def _log_chances(lengths: array[float]) -> list[float]:
    """The log probability of each length, by a histogram of them all."""
    bins = [int(log(length) / Brown.bin_width) for length in lengths]
    # A bin's share is spread over the lengths that fall into it.
    spread = len(lengths) * (exp(Brown.bin_width) - 1)
    chances = {k: log(n / spread) - k * Brown.bin_width for k, n in Counter(bins).items()}
    return [chances[k] for k in bins]
