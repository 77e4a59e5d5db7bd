"""Random texts whose sentences open and close in every way, with the classes that the aligner should see."""

import random
from itertools import pairwise

from bitexts import NO_COUNTS, rough_path, rungs
from hypothesis import strategies as st

from paralign._core.aligner import Rates
from paralign.sentences.bitext import Bitext
from paralign.sentences.pairs import Pair
from paralign.settings import Settings

OPENERS = ("Z", "z", '" Z', "7 z")  # by opening class
MARKS = ("", ".", "?", "!", ":", ";", ",")  # by half the closing class


class MarkedText:
    def __init__(self, n, words, rng):
        self.paragraphs = sorted(rng.sample(range(n), rng.choice([0, n // 3])))
        self.openings = [rng.randrange(4) + 4 * (k in self.paragraphs) for k in range(n)]
        self.closings = [rng.choice([0, 2, 2, rng.randrange(2, 14)]) for _ in range(n)]
        self.sentences = [
            " ".join([OPENERS[opening % 4], *rng.choices(words, k=rng.choice([1, 2, 5, 9]))])
            + MARKS[closing // 2]
            + '"' * (closing % 2)
            for opening, closing in zip(self.openings, self.closings, strict=True)
        ]

    def take_tokens(self, half):
        self.lengths, self.mean = half.tokens.lengths, sum(half.tokens.lengths) / len(self.sentences)
        self.words = [half.terms.ids[start:stop] for start, stop in pairwise(half.terms.offsets)]
        self.n_words = len(half.terms.vocabulary)

    def length(self, span):
        return sum(self.lengths[k] for k in span)

    def boundary_class(self, k):
        return 8 * self.closings[k - 1] + self.openings[k]

    def size_class(self, k):
        size = sum(6 * self.lengths[k] / self.mean >= limit for limit in (1, 3, 7))
        return 2 * size + (self.closings[k] < 2)


class MarkedTexts:
    """Two texts, and a rough `path` through them. It has a fixed rung at `corner`, as between documents."""

    def __init__(self, n, m, seed):
        rng = random.Random(seed)
        source, target = self.texts = [
            MarkedText(n, ["a", "bb", "ccc", "dddd", "eeeee"], rng),
            MarkedText(m, ["v", "ww", "xxx", "yyyy"], rng),
        ]
        pair = Pair(source.sentences, target.sentences)
        pair.paragraphs = source.paragraphs, target.paragraphs
        self.bitext = Bitext([pair], None, None, Settings(), 1)
        self.sides = self.bitext.source, self.bitext.target
        for text, half in zip(self.texts, self.bitext.halves, strict=True):
            text.take_tokens(half)
        self.corner = rng.randint(0, n), rng.randint(0, m)
        self.path = rough_path(self.bitext, [(0, 0), self.corner, (n, m)])
        self.path.fix(*self.corner)

    def is_after_corner(self, bead):
        return bead[0].start + bead[1].start >= sum(self.corner)

    def rates(self):
        return Rates(*self.sides, self.path, NO_COUNTS, 1, Settings())


def plain_beads(path):
    return [(range(i, k), range(j, n)) for (i, j), (k, n) in pairwise(rungs(path))]


marked_texts = st.builds(MarkedTexts, st.integers(1, 14), st.integers(1, 14), st.integers(0, 9999))
