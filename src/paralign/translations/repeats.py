"""Runs of words, or of characters, that repeat: the candidates for terms and for unspaced words."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paralign._core.anchors import APART, TOUCHING
from paralign._core.translations import RunFinder
from paralign.translations.counting import Floats, Ints, largest
from paralign.translations.settings import SETTINGS
from paralign.translations.written import Words


class Repeats(NamedTuple):
    """Run r has `lengths[r]` words, and starts at ``places[starts[r]:starts[r] + counts[r]]`` in the sample.

    `bound` is the largest share of those occurrences that have one and the same word before or after.
    """

    lengths: Ints
    counts: Ints
    bound: Floats
    starts: Ints
    places: Ints

    @property
    def firsts(self) -> Ints:
        return self.places[self.starts]

    def where(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> Repeats:
        return Repeats(
            self.lengths[chosen], self.counts[chosen], self.bound[chosen], self.starts[chosen], self.places
        )

    def finder(self, words: Words, continues: NDArray[np.bool_]) -> RunFinder:
        return RunFinder(words.ids, continues.view(np.uint8), len(words.forms), self.firsts, self.lengths)

    def at_edges(self, values: Floats | Ints, words: Words) -> Floats:
        """For each run, the larger of its first and its last word's value."""
        ends = words.ids[self.firsts], words.ids[self.firsts + self.lengths - 1]
        return np.maximum(values[ends[0]], values[ends[1]], dtype=np.float64)

    def words_of(self, run: int, words: Words) -> list[int]:
        first = self.places[self.starts[run]]
        return list(words.ids[first : first + self.lengths[run]].tolist())

    def form(self, run: int, words: Words, n_examples: int) -> str:
        """The run's usual spelling in its first few occurrences."""
        votes: Counter[str] = Counter()
        for first in self.places[self.starts[run] :][: min(self.counts[run], n_examples)].tolist():
            span = slice(first, first + self.lengths[run])
            parts = zip(words.joints[span].tolist(), words.spelled[span].tolist(), strict=True)
            form = "".join([" " * (joint != TOUCHING) + words.spellings[k] for joint, k in parts]).lstrip()
            votes[form] += 1 if words.joints[first] == APART else n_examples
        return votes.most_common(1)[0][0]


def sample_step(*sides: Words) -> int:
    """One segment in so many makes a sample of bounded size."""
    return 1 + max(len(words.ids) for words in sides) // SETTINGS.sample_size


def _stable_order(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    """Sorting numbers that carry their place is several times faster than a stable `argsort`."""
    n_bits = len(keys).bit_length()
    if int(keys.max(initial=0)).bit_length() + n_bits > 63:
        return np.argsort(keys, kind="stable")
    return np.sort(keys << n_bits | np.arange(len(keys))) & (1 << n_bits) - 1


def find_repeats(
    words: Words, continues: NDArray[np.bool_], step: int, longest: int, least: int, needed: Floats
) -> Repeats:
    """The runs of 1 to `longest` words that occur `least` times or more in every `step`-th segment.

    A run goes on over a word only where `continues` is set for it. A word is a neighbour for `bound`
    only if the longer run occurs as often as is `needed` for that word.
    """
    is_sampled = np.repeat(np.arange(words.n_segments) % step == 0, np.diff(words.offsets))
    places = np.flatnonzero(is_sampled).astype(np.int32)
    ids, goes_on = words.ids[places], np.append(continues[places], False)
    alive, keys = np.arange(len(places)), ids.astype(np.int64)
    run_at = np.zeros(0, np.int32)  # This has the run of the length before, at each place of the sample.
    levels: list[Repeats] = []
    n_places = 0
    for length in range(1, longest + 2):
        order = _stable_order(keys)
        sizes = np.diff(np.flatnonzero(np.diff(keys[order], prepend=-1, append=-1)))
        counts, alive = sizes[sizes >= least], alive[order][np.repeat(sizes >= least, sizes)]
        starts = np.cumsum(counts) - counts
        if levels:
            shorter, firsts = levels[-1], alive[starts]
            for part, neighbour in ((firsts, firsts + length - 1), (firsts + 1, firsts)):
                counted = counts * (counts >= needed[ids[neighbour]])
                shares = largest(run_at[part], counted, len(shorter.counts)) / shorter.counts
                np.maximum(shorter.bound, shares, out=shorter.bound)
        if length > longest:
            break
        n = len(counts)
        levels.append(
            Repeats(np.full(n, length, np.int32), counts, np.zeros(n), n_places + starts, places[alive])
        )
        n_places += len(alive)
        run_at = np.full(len(places) + 1, -1, np.int32)
        run_at[alive] = np.repeat(np.arange(n), counts)
        alive = np.flatnonzero(run_at >= 0)
        alive = alive[goes_on[alive + length] & (run_at[alive + 1] >= 0)]
        keys = run_at[alive].astype(np.int64) * len(words.forms) + ids[alive + length]
    return Repeats(*map(np.concatenate, zip(*levels, strict=True)))
