"""Every rescoring feature, and the marks' part in the first score, against the equations of docs/model.md."""

import math
import random
import struct
from array import array
from collections import Counter

import pytest
from bitexts import NO_PINS, rarities, rough_path
from hypothesis import given, settings
from marked_texts import marked_texts

from paralign._core.aligner import BeadScorer, Direction, LexiconCounts, Refiner, Rescorer
from paralign._core.common import Table
from paralign.sentences.passes import shapes
from paralign.settings import Settings

EDGE = struct.Struct("iihhiifff")
WEIGHTS = dict(Settings.rescoring)
UNPRUNED = {"beam": 1e4, "least_share": 0, "least_lift": 0}


class Lexicon:
    """Random counts for some pairs of words. ``counts[side]`` is by the given word, then by its own."""

    def __init__(self, case):
        rng, sizes = random.Random(0), [text.n_words for text in case.texts]
        pairs = {(rng.randrange(sizes[0]), rng.randrange(sizes[1])): rng.randint(1, 5) for _ in range(9)}
        self.counts = Counter({pair[::-1]: n for pair, n in pairs.items()}), Counter(pairs)
        table = Table(
            *sizes, *(array("i", ids) for ids in zip(*pairs, strict=True)), array("f", pairs.values())
        )
        self.linked = table.margins()
        self.totals = tuple(array("f", [n + rng.randint(1, 3) for n in sums]) for sums in self.linked)
        self.rarity = [rarities(case.bitext, side) for side in (0, 1)]
        self.kernel = LexiconCounts(table, self.totals)

    def trust(self, side, word):
        total, linked = self.totals[side][word], self.linked[side][word]
        trust = Settings.trust * (Settings.bare_trust + (1 - Settings.bare_trust) * linked / total)
        return trust * (linked > 0) * total / (total + Settings.hesitancy)

    def lift(self, side, given, word):
        rarity = self.rarity[side][word]
        return self.counts[side][given, word] * rarity / (self.totals[1 - side][given] + Settings.smoothing)

    def rest(self, side, given):
        share = self.linked[1 - side][given] / (self.totals[1 - side][given] + Settings.smoothing)
        return max(1 - share, Settings.least_rest)


def recorded(case, lexicon, **changes):
    """For the source and target span of each edge, its features by name and its new score."""
    constants, record = Settings(**UNPRUNED, **changes), []
    directions = [Direction(*case.sides, lexicon.kernel, reverse, constants) for reverse in (False, True)]
    scorer = BeadScorer(case.rates(), shapes(3), directions, NO_PINS, constants)
    path = rough_path(case.bitext, case.bitext.corners)
    path.open_range(0, len(path), 20)
    Refiner(scorer, Rescorer(scorer, constants, record), constants).refine(path, 0, len(path))
    _, _, edges, values, _ = record[0]
    return [
        (
            range(i - a, i),
            range(j - b, j),
            dict(zip(WEIGHTS, values[k * len(WEIGHTS) :], strict=False)),
            score,
        )
        for k, (i, j, a, b, _, _, score, *_) in enumerate(EDGE.iter_unpack(edges))
    ]


def word_features(lexicon, words):
    features, area = Counter(), len(words[0]) * len(words[1])
    for side, (tokens, givens) in enumerate([words, words[::-1]]):
        rest = sum(lexicon.rest(side, given) for given in givens) / len(givens)
        for place, word in enumerate(tokens):
            trust, lifts = lexicon.trust(side, word), [lexicon.lift(side, given, word) for given in givens]
            means = {"flat": sum(lifts) / len(givens), "best": 0.07 * max(lifts)}
            for name, reach in (("wide", Settings.wide), ("narrow", Settings.narrow)):
                gaps = [(k + 0.5) / len(givens) - (place + 0.5) / len(tokens) for k in range(len(givens))]
                weighted = sum(
                    lift / (1 + area * (gap / reach) ** 2) for lift, gap in zip(lifts, gaps, strict=True)
                )
                means[name] = weighted / len(givens) * math.sqrt(1 + area / (6 * reach**2))
            features["trust"] += trust
            for name, mean in means.items():
                features[name] += math.log(1 - trust + trust * (mean + rest))
    return features


def form_features(case, rates, spans):
    tables, (s, t) = rates.log_ratios(), spans
    x, y = sum(tables["scaled_lengths"][k] for k in s), case.texts[1].length(t)
    sides = list(enumerate(case.texts))
    return {
        "shape": tables["shapes"][len(s)][len(t)],
        "length": -math.log(1 + (x - y) ** 2 / (4 * rates.variance * ((x + y) / 2 + 5))),
        "inside": sum(tables["inside"][n][text.boundary_class(k)] for n, text in sides for k in spans[n][1:]),
        "quotes": sum(text.sentences[k].count('"') for n, text in sides for k in spans[n]) % 2,
        "bead": 1,
        "sentences": len(s) + len(t) - 2,
        "both": min(len(s), len(t)) - 1,
    }


@given(marked_texts)
@settings(max_examples=15)
def test_each_feature_is_its_formula_and_the_score_is_their_weighted_sum(case):
    lexicon, rates = Lexicon(case), case.rates()
    edges = recorded(case, lexicon)
    for *spans, features, score in random.Random(0).sample(edges, min(len(edges), 40)):
        expected = dict.fromkeys(WEIGHTS, 0) | {"search": features["search"]}
        if all(spans):
            words = [[word for k in spans[n] for word in case.texts[n].words[k]] for n in (0, 1)]
            expected |= form_features(case, rates, spans) | word_features(lexicon, words)
        else:
            side = 0 if spans[0] else 1
            text, k = case.texts[side], spans[side][0]
            expected |= {
                "search": rates.log_ratios()["omitted"][side][text.size_class(k)],
                "omission": 1,
                "omission_length": math.log(text.lengths[k] / text.mean),
                "omission_unclosed": int(text.closings[k] < 2),
            }
        assert features == pytest.approx(expected, abs=0.01)
        assert score == pytest.approx(sum(WEIGHTS[name] * features[name] for name in WEIGHTS), abs=1e-3)


@given(marked_texts)
@settings(max_examples=15)
def test_the_first_score_adds_the_agreement_of_the_first_marks_and_of_the_last(case):
    lexicon, tables, (source, target) = Lexicon(case), case.rates().log_ratios(), case.texts
    without, found = (
        {
            (s, t): features["search"]
            for s, t, features, _ in recorded(case, lexicon, mark_weight=weight)
            if s and t
        }
        for weight in (0, 0.7)
    )
    assert found.keys() & without.keys()
    for s, t in found.keys() & without.keys():
        agreement = tables["openings"][source.openings[s[0]]][target.openings[t[0]]]
        agreement += tables["closings"][source.closings[s[-1]]][target.closings[t[-1]]]
        assert found[s, t] - without[s, t] == pytest.approx(0.7 * agreement, abs=1e-3)
