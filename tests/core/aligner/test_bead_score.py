"""The bead score and the rescorer's features against the formulas, one bead at a time."""

import math
import random
import struct
from array import array
from collections import Counter

import pytest
from bitexts import NO_COUNTS, NO_PINS, bitext_of, rarities, rough_path
from hypothesis import given, settings
from hypothesis import strategies as st

from paralign._core.aligner import BeadScorer, Direction, LexiconCounts, Rates, Refiner, Rescorer
from paralign._core.common import Table
from paralign.sentences.passes import shapes
from paralign.settings import Settings

EDGE = struct.Struct("iihhiifff")
FEATURES = [name for name, _ in Settings.rescoring]
# No entry and no bead is pruned.
PLAIN = {"beam": 1e4, "mark_weight": 0, "least_share": 0, "least_lift": 0}


class Case:
    def __init__(self, n, m, seed):
        rng = random.Random(seed)
        texts = [
            [" ".join(rng.choices(words.split(), k=rng.randint(1, 11))) for _ in range(size)]
            for words, size in (("a bb ccc dddd eeeee", n), ("v ww xxx yyyy", m))
        ]
        self.bitext = bitext_of(*texts)
        terms = [half.terms for half in self.bitext.halves]
        self.words = [
            [t.ids[t.offsets[k] : t.offsets[k + 1]] for k in range(len(t.offsets) - 1)] for t in terms
        ]
        self.lengths = [half.tokens.lengths for half in self.bitext.halves]
        sizes = [len(t.vocabulary) for t in terms]
        self.links = {(rng.randrange(sizes[0]), rng.randrange(sizes[1])): rng.randint(1, 5) for _ in range(6)}
        ids = [array("i", [pair[k] for pair in self.links]) for k in (0, 1)]
        table = Table(*sizes, *ids, array("f", self.links.values()))
        self.totals = tuple(array("f", [x + rng.randint(1, 3) for x in sums]) for sums in table.margins())
        self.counts = LexiconCounts(table, self.totals)

    def features(self, radius=20, **changes):
        """By name, for each two-sided bead in the corridor: (source start, stop, target start, stop)."""
        constants, record = Settings(**PLAIN, **changes), []
        sides = self.bitext.source, self.bitext.target
        self.rates = Rates(*sides, None, NO_COUNTS, 1, constants)
        directions = [Direction(*sides, self.counts, reverse, constants) for reverse in (False, True)]
        scorer = BeadScorer(self.rates, shapes(6), directions, NO_PINS, constants)
        path = rough_path(self.bitext, self.bitext.corners)
        path.open_range(0, len(path), radius)
        Refiner(scorer, Rescorer(scorer, constants, record), constants).refine(path, 0, len(path))
        _, _, edges, values, _ = record[0]
        return {
            (i - a, i, j - b, j): dict(zip(FEATURES, values[k * len(FEATURES) :], strict=False))
            for k, (i, j, a, b, *_) in enumerate(EDGE.iter_unpack(edges))
            if a and b
        }

    def word_term(self, bead):
        spans = [[w for words in self.words[k][bead[2 * k] : bead[2 * k + 1]] for w in words] for k in (0, 1)]
        return sum(self.explain(spans[1 - side], spans[side], side) for side in (0, 1))

    def explain(self, givens, tokens, side):
        links = {pair[:: 1 if side else -1]: count for pair, count in self.links.items()}
        rarity = rarities(self.bitext, side)
        explained = Counter()
        for (word, _), count in links.items():
            explained[word] += count
        score = 0
        for token, n_uses in Counter(tokens).items():
            total, linked = self.totals[side][token], sum(n for (_, t), n in links.items() if t == token)
            trust = Settings.trust * (Settings.bare_trust + (1 - Settings.bare_trust) * linked / total)
            trust *= (linked > 0) * total / (total + Settings.hesitancy)
            mean = 0
            for word, n_given in Counter(givens).items():
                uses = self.totals[1 - side][word] + Settings.smoothing
                lift = links.get((word, token), 0) / uses * rarity[token]
                rest = max(1 - explained[word] / uses, Settings.least_rest)
                mean += n_given * (lift + rest) / len(givens)
            score += n_uses * math.log(1 - trust + trust * mean)
        return score

    def length_term(self, bead):
        spans = [self.lengths[k][bead[2 * k] : bead[2 * k + 1]] for k in (0, 1)]
        x, y = map(sum, spans)
        scale = math.sqrt(self.rates.variance * ((x + y) / 2 + 5))
        score = math.log(3 / 8 / scale * (1 + ((x - y) / scale) ** 2 / 4) ** -2.5)
        for span, lengths in zip(spans, self.lengths, strict=True):
            n_all, mean = len(lengths), sum(lengths) / len(lengths)
            spread = (sum(math.log(mean / n) for n in lengths) + 1.25) / (n_all + 5)
            shape = max(0.5 / spread + 0.15, 1)
            rate = shape / mean
            chance = sum((shape - 1) * math.log(n) - rate * n + shape * math.log(rate) for n in span)
            cuts = math.lgamma(len(span)) - (len(span) - 1) * math.log(sum(span))
            score += (cuts - chance + len(span) * math.lgamma(shape)) / 2
        return score


cases = st.builds(Case, st.integers(1, 10), st.integers(1, 10), st.integers(0, 999))


@given(cases)
def test_without_words_a_bead_scores_its_shape_its_lengths_and_its_inner_boundaries(case):
    found = case.features(word_weight=0)
    assert found
    for bead, features in found.items():
        expected = features["shape"] + features["inside"] + case.length_term(bead)
        assert features["search"] == pytest.approx(expected, abs=0.01)


@given(cases, st.sampled_from([1, 2, 20]))
@settings(max_examples=25)
def test_the_word_term_is_the_formulas_but_for_wide_beads_at_the_corridors_edge(case, radius):
    without, found = case.features(radius, word_weight=0), case.features(radius, word_weight=1)
    assert found
    for bead in found.keys() & without.keys():
        expected, score = case.word_term(bead), found[bead]["search"] - without[bead]["search"]
        assert found[bead]["flat"] == pytest.approx(expected, abs=0.02)
        assert score < expected + 0.01
        if radius == 20 or bead[1] - bead[0] + bead[3] - bead[2] < 5:
            assert score > expected - 0.01
