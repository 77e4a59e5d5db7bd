"""Small texts in the form that the aligner's kernels take, and texts with a known alignment."""

import random
from array import array
from collections import Counter

from paralign._core.aligner import N_COUNTS, BeadScorer, Rates, sketch
from paralign.sentences.bitext import Bitext
from paralign.sentences.pairs import Pair
from paralign.settings import Settings

NO_COUNTS = array("d", [0]) * N_COUNTS
NO_PINS = array("i"), array("i")


def bitext_of(source, target):
    return Bitext([Pair(source, target)], None, None, Settings(), 1)


def rough_scorer(bitext, shapes=((1, 1), (1, 2), (2, 1))):
    rates = Rates(bitext.source, bitext.target, None, NO_COUNTS, 1, Settings())
    return BeadScorer(rates, shapes, None, NO_PINS, Settings())


def rough_path(bitext, cells):
    return sketch(rough_scorer(bitext), array("i", [k for cell in cells for k in cell]))


def rungs(path):
    return [path.cell(k) for k in range(len(path) + 1)]


def ciphered(n_beads, seed=0):
    """A text, its translation into another alphabet word by word, and the beads. Some are 2-1 or 1-2."""
    rng = random.Random(seed)
    spellings = [
        ["".join(rng.choices(letters, k=rng.randint(2, 8))) for _ in range(400)]
        for letters in ("abdefgiklmnoprstu", "აბგდევზთიკლმნოპრს")
    ]
    weights = [1 / (rank + 3) for rank in range(400)]
    texts, beads = ([], []), []
    for _ in range(n_beads):
        words = rng.choices(range(400), weights, k=rng.randint(6, 30))
        split, bead = rng.randrange(16), []
        for side, text in enumerate(texts):
            parts = [words[:3], words[3:]] if side == split else [words]
            bead.append(range(len(text), len(text) + len(parts)))
            text += [" ".join(spellings[side][k] for k in part) + "." for part in parts]
        beads.append(tuple(bead))
    return *texts, beads


def rarities(bitext, side):
    """The rarity of each word that occurs on one side."""
    terms = bitext.halves[side].terms
    found = {}
    for word, n in Counter(terms.ids).items():
        spelling = terms.vocabulary[word]
        found[word] = max(
            len(terms.ids) / n, 200 / n**2 if len(spelling) >= 4 or spelling[0].isdigit() else 0
        )
    return found
