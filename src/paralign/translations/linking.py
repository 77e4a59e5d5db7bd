"""The default measure: how often two words are linked when each word may have only one link."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from paralign._core.translations import Likeness, count_links
from paralign.threads import map_threads
from paralign.translations.counting import Floats, Pairs, Units, best_pairs, largest
from paralign.translations.settings import SETTINGS
from paralign.translations.written import Words


def linked_pairs(source: Words, target: Words, n_threads: int) -> tuple[Pairs, NDArray[np.bool_]]:
    """The pairs in which one word is the other's best link, and for each whether it is a guess.

    A guess has a rival that comes in the same segments and fits as well.
    """
    pairs = best_pairs(source, target, n_threads, n_best=SETTINGS.n_candidates)
    sizes = mean_counts(pairs, source, target)
    likeness = 1 + SETTINGS.likeness * np.asarray(
        Likeness(source.keys, target.keys).of(pairs.sources, pairs.targets)
    )
    weights = pairs.scores * likeness * sizes / (sizes + SETTINGS.doubt)
    is_guess = _is_tied(pairs, weights, source, target) | _is_tied(pairs.turned(), weights, target, source)
    kept = weights >= SETTINGS.least_weight * _weaker_best(pairs, weights, source, target)
    for _ in range(SETTINGS.n_rounds):
        pairs, sizes, likeness, is_guess = pairs.where(kept), sizes[kept], likeness[kept], is_guess[kept]
        n_links = np.minimum(_count_links(pairs, weights[kept], source, target, n_threads), pairs.n_both)
        pairs = pairs._replace(scores=n_links / (sizes + SETTINGS.doubt))
        weights, kept = pairs.scores * likeness, n_links > 1
    kept &= pairs.scores >= np.maximum(
        _weaker_best(pairs, pairs.scores, source, target), SETTINGS.least_score
    )
    return pairs.where(kept), is_guess[kept]


def _weaker_best(pairs: Pairs, values: Floats, source: Units, target: Units) -> Floats:
    """For each pair, its source word's largest value or its target word's, whichever is less."""
    return np.minimum(
        largest(pairs.sources, values, len(source.counts))[pairs.sources],
        largest(pairs.targets, values, len(target.counts))[pairs.targets],
    )


def mean_counts(pairs: Pairs, source: Units, target: Units) -> Floats:
    """The geometric mean of the two units' counts."""
    return np.sqrt(source.counts[pairs.sources].astype(np.float64) * target.counts[pairs.targets])


def _count_links(
    pairs: Pairs, weights: Floats, source: Units, target: Units, n_threads: int
) -> NDArray[np.int64]:
    starts = np.searchsorted(pairs.sources, np.arange(len(source.counts) + 1)).astype(np.int32)
    table = starts, pairs.targets, weights.astype(np.float32)

    def count(task: range) -> NDArray[np.int32]:
        return np.asarray(
            count_links(source, target, *table, SETTINGS.pull, SETTINGS.slack, task.start, task.stop)
        )

    n_links, tasks = np.zeros(len(weights), np.int64), source.tasks()
    for first in range(0, len(tasks), n_threads):  # Each result is as large as the table.
        n_links += sum(map_threads(count, tasks[first : first + n_threads], n_threads))
    return n_links


def _is_tied(pairs: Pairs, weights: Floats, source: Units, target: Units) -> NDArray[np.bool_]:
    """Whether the source word has another constant companion that fits as well and has no better use."""
    is_constant = pairs.n_both >= SETTINGS.inseparable * source.counts[pairs.sources]
    is_free = weights * SETTINGS.tie >= largest(pairs.targets, weights, len(target.counts))[pairs.targets]
    claims = np.where(is_constant & is_free, weights, 0)
    n_sources = len(source.counts)
    best = largest(pairs.sources, claims, n_sources)[pairs.sources]
    is_best = claims == best
    n_best = np.bincount(pairs.sources[is_best], minlength=n_sources)[pairs.sources]
    second = largest(pairs.sources, np.where(is_best, 0, claims), n_sources)[pairs.sources]
    return is_constant & (np.where(is_best & (n_best == 1), second, best) * SETTINGS.tie >= weights)
