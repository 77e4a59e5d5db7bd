"""Whether two texts are translations at all.

A bead's probability is against other beads, so it is high even where nothing fits. A lexicon learned from
unrelated texts fits them too, and more so the longer they are. So the path is judged by several signs.
"""

from __future__ import annotations

from math import asinh, exp, log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.sentences.passes import Passes
    from paralign.settings import Settings

_FEWEST_SENTENCES = 8  # that can be judged
_SURE = 3.0  # log odds from which scores are left as they are


def signs_of(passes: Passes, pair: int) -> list[float] | None:
    """The features of a logistic regression, or None for a pair that is too short."""
    start, stop = passes.bitext.corners[pair : pair + 2]
    sizes = stop[0] - start[0], stop[1] - start[1]
    n = min(sizes)
    if n < _FEWEST_SENTENCES:
        return None
    means = [
        (half.terms.offsets[half.starts[pair + 1]] - half.terms.offsets[half.starts[pair]]) / size
        for half, size in zip(passes.bitext.halves, sizes, strict=True)
    ]
    n_tokens = min(max(sum(means) / 2, 1), 60)  # in a sentence
    score, n_paired, n_right, n_simple = passes.path.evidence(start, stop)
    return [
        1,
        log(min(n, 3000)),
        log(n_tokens),
        n_right / n,
        n_simple / n,
        asinh(20 * score / n_tokens / n),
        max(score / n_tokens / (n_paired + 20) - 0.2, 0),  # for texts of which only a part is translated
        asinh(2 * passes.unlearned_path.evidence(start, stop)[0] / n),
    ]


def relatedness_of(passes: Passes, pair: int, settings: Settings) -> float:
    """From near 0 to 1: a factor for the probabilities of a pair's beads."""
    signs = signs_of(passes, pair)
    if signs is None:
        return 1.0
    weights = settings.related_unlearned if passes.unlearned_path is passes.path else settings.related
    odds = sum(weight * sign for weight, sign in zip(weights, signs, strict=True))
    return 1.0 if odds > _SURE else (1 + exp(-_SURE)) / (1 + exp(-max(odds, -4)))
