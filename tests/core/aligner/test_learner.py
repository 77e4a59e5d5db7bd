"""The learner against the same linking done over all pairs of words."""

import math
import random
from array import array
from collections import Counter
from itertools import product

import pytest
from bitexts import bitext_of, ciphered, rarities, rough_path
from hypothesis import assume, given
from hypothesis import strategies as st

from paralign._core.aligner import LexiconCounts
from paralign._core.common import Table
from paralign.lexicon.learned import learn
from paralign.settings import Settings

WEIGHT = 0.5  # of a bead on a rough path


def plain_links(beads, prior, rarity, settings):
    """One sweep, in which every pair of words is a candidate."""
    counts = [Counter(word for bead in beads for word in bead[side]) for side in (0, 1)]
    totals = [
        {
            word: WEIGHT * n + sum(c for pair, c in prior.items() if pair[side] == word)
            for word, n in own.items()
        }
        for side, own in enumerate(counts)
    ]

    def meetings(source, target):
        for (s, x), (t, y) in product(enumerate(source), enumerate(target)):
            distance = abs((s + 0.5) / len(source) - (t + 0.5) / len(target))
            yield s, t, (x, y), 1 - settings.pull + 3 * settings.pull * (1 - distance) ** 4

    guesses = [Counter() for _ in beads]
    for guess, (source, target) in zip(guesses, beads, strict=True):
        for _, _, pair, nearness in meetings(source, target):
            guess[pair] += 0.87 * WEIGHT * nearness / math.sqrt(len(source) * len(target))
    links, everywhere = Counter(prior), sum(guesses, Counter())
    for guess, bead in zip(guesses, beads, strict=True):
        scales = [[1 / (totals[k][word] - WEIGHT + settings.smoothing) for word in bead[k]] for k in (0, 1)]
        sums = [
            [settings.unlinked * len(bead[1 - k]) + settings.link_floor * sum(scales[1 - k])] * len(bead[k])
            for k in (0, 1)
        ]
        lifts = []
        for s, t, pair, nearness in meetings(*bead):
            others = prior[pair] + everywhere[pair] - guess[pair]
            forward = others * rarity[1][pair[1]] * scales[0][s]
            backward = others * rarity[0][pair[0]] * scales[1][t]
            sums[1][t] += nearness * forward
            sums[0][s] += nearness * backward
            lifts.append(
                (forward + settings.link_floor * scales[0][s])
                * (backward + settings.link_floor * scales[1][t])
            )
        for (s, t, pair, nearness), lift in zip(meetings(*bead), lifts, strict=True):
            count = WEIGHT * nearness * math.sqrt(lift / sums[0][s] / sums[1][t])
            links[pair] += count * (count > 0.03)
    return links, totals


@given(st.integers(1, 8), st.integers(0, 999))
def test_links_are_those_of_the_formula(n_beads, seed):
    rng = random.Random(seed)
    texts = [
        [" ".join([*rng.choices(words, k=rng.randint(1, 5)), f"{words[0]}{k * 'z'}"]) for k in range(n_beads)]
        for words in ("abcd", "uvwx")
    ]
    bitext, settings = bitext_of(*texts), Settings(n_sweeps=1, least_count=0, least_lift=0)
    terms = [half.terms for half in bitext.halves]
    beads = [[t.ids[t.offsets[k] : t.offsets[k + 1]] for t in terms] for k in range(n_beads)]
    sizes = [len(t.vocabulary) for t in terms]
    prior = dict.fromkeys(product(*map(range, sizes)), 0.125)
    table = Table(*sizes, *(array("i", ids) for ids in zip(*prior, strict=True)), array("f", prior.values()))
    path = rough_path(bitext, [(k, k) for k in range(n_beads + 1)])
    assume(len(path) == n_beads)
    learned = learn(bitext.source, bitext.target, path, LexiconCounts(table, table.margins()), settings, 1)
    links, totals = plain_links(beads, prior, [rarities(bitext, side) for side in (0, 1)], settings)
    assert [dict(enumerate(side)) for side in learned.totals] == totals
    found = {(s, t): count for s, t, count in zip(*learned.table.entries(), strict=True)}
    assert found == pytest.approx(links, abs=1e-3)


def test_the_strongest_links_are_the_true_translations():
    source, target, beads = ciphered(300)
    pairs = [(source[s.start], target[t.start]) for s, t in beads if len(s) == len(t)]
    truth = {(x[:5], y[:5]) for pair in pairs for x, y in zip(*(s[:-1].split() for s in pair), strict=True)}
    bitext = bitext_of(*zip(*pairs, strict=True))
    path = rough_path(bitext, [(k, k) for k in range(len(pairs) + 1)])
    learned = learn(bitext.source, bitext.target, path, bitext.prior, Settings(), 1)
    best = sorted(zip(*learned.table.entries(), strict=True), key=lambda entry: -entry[2])[:100]
    found = {(bitext.vocabularies[0][s], bitext.vocabularies[1][t]) for s, t, _ in best}
    assert len(found & truth) >= 95
