"""Finds the words of Chinese, Japanese, Thai and other scripts without spaces, by their translations.

A run of characters is likely to be a word if it keeps company with a word of the other language. Each
segment is cut into the runs that do so best.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from paralign._core.anchors import TOUCHING
from paralign.threads import map_threads
from paralign.translations.counting import Floats, Ints, Units, best_pairs
from paralign.translations.repeats import Repeats, find_repeats, sample_step
from paralign.translations.settings import SETTINGS
from paralign.translations.written import Words

# Particles of Japanese and Chinese. They have no translation of their own, and so cling to their neighbours.
_PARTICLES = frozenset("はをがのにへもとで的了")


def join_characters(source: Words, target: Words, n_threads: int) -> tuple[Words, Words]:
    """The two sides with their characters joined into words. A side with spaces is returned as it is."""
    if not (_continues(source).any() or _continues(target).any()):
        return source, target
    step = sample_step(source, target)
    sides = map_threads(lambda words: _Candidates(words, step), (source, target), n_threads)
    return sides[0].joined(sides[1].units, n_threads), sides[1].joined(sides[0].units, n_threads)


def _continues(words: Words) -> NDArray[np.bool_]:
    is_unspaced = words.is_unspaced()[words.ids]
    continues: NDArray[np.bool_] = (words.joints == TOUCHING) & is_unspaced
    continues[1:] &= is_unspaced[:-1]
    return continues


class _Candidates:
    """The runs that may be words, and as `units` where they are in every `step`-th segment."""

    def __init__(self, words: Words, step: int) -> None:
        self._words, continues = words, _continues(words)
        self._is_particle = np.array([form in _PARTICLES for form in words.forms], float)
        needed = np.where(self._is_particle, np.inf, 0)
        runs = find_repeats(words, continues, step, SETTINGS.longest_word, 2, needed)
        self._runs = runs.where(runs.bound < 1)
        self._finder = self._runs.finder(words, continues)
        self.units = Units(*self._finder.locate(words.offsets, step, 1), len(self._runs.counts))

    def joined(self, other: Units, n_threads: int) -> Words:
        words, runs = self._words, self._runs
        if runs.lengths.max(initial=0) < 2:
            return words
        pairs = best_pairs(self.units, other, n_threads)
        association = np.zeros(len(runs.counts))
        association[pairs.sources] = pairs.scores * (pairs.n_both - 1) / (pairs.n_both + 1)
        values = association * runs.lengths**SETTINGS.length_power
        values *= 1 - SETTINGS.particle_cost * runs.at_edges(self._is_particle, words)
        # A run that is worth less than its parts is never chosen, and most are such.
        covers = np.asarray(self._finder.cut(runs.firsts, runs.firsts + runs.lengths, values))
        is_whole = covers[np.cumsum(runs.lengths) - runs.lengths] == np.arange(len(values))
        useful = is_whole | (runs.lengths == 1)
        return _joined(words, runs.where(useful), values[useful], n_threads)


def _joined(words: Words, runs: Repeats, values: Floats, n_threads: int) -> Words:
    """The text cut into the runs of most worth. Each run becomes a new spelling."""
    finder = runs.finder(words, _continues(words))

    def join(segments: range) -> tuple[Ints, NDArray[np.uint8], Ints]:
        offsets = words.offsets[segments.start : segments.stop + 1]
        chosen = np.asarray(finder.cut(offsets[:-1], offsets[1:], values))
        span, kept = slice(offsets[0], offsets[-1]), chosen != -2
        spelled = np.where(chosen >= 0, len(words.spellings) + chosen, words.spelled[span])
        sizes = np.diff(np.insert(np.cumsum(kept), 0, 0)[offsets - offsets[0]])
        return spelled[kept], words.joints[span][kept], sizes

    spelled, joints, sizes = map(
        np.concatenate, zip(*map_threads(join, words.tasks(), n_threads), strict=True)
    )
    spellings = words.spellings + [runs.form(run, words, 1) for run in range(len(values))]
    return Words(spelled, joints, sizes, spellings, np.append(words.uses, runs.counts))
