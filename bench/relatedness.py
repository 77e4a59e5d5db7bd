"""Fits the test for unrelated texts, `Settings.related` and `related_unlearned`, and measures it.

Stretches of 10 to 3,000 beads meet their translation, a stretch that overlaps it in part, and a far stretch
of the same text, alone and in batches. Each text's figures come from weights fitted on the other texts.
"""

import random
from unittest import mock

import numpy as np
import sets
from scipy.optimize import minimize
from scipy.special import expit
from tables import print_table

from paralign import Aligner
from paralign.sentences import outcome
from paralign.sentences.relatedness import signs_of

TEXTS = [
    *(f"news-{language}" for language in ("spa", "deu", "rus", "zho", "tha", "arb", "jpn")),
    *("orwell", "orwell+short", "orwell+noise50", "news-zho+noise50", "news-tha+reshaped", "bible"),
    *(f"{name}+joined" for name in ("mac-dev", "ldc", "academic", "textberg-dev", "maligna")),
]
FALSE_ALARM = 4  # times as bad as a miss
UNRELATED, ASTRAY, RIGHT = range(3)


def batches(n_beads):
    """Lists of (first source bead, first target bead, beads)."""
    rng, half = random.Random(0), n_beads // 2
    for n in (10, 20, 40, 100, 200, 400, 950, 3000):
        for k in range(0 if n > half else 8 if n < 500 else 2):
            near, far = rng.randrange(half - n + 1), half + rng.randrange(half - n + 1)
            start, other = (near, far) if k % 2 else (far, near)
            yield [(start, start, n)]
            yield [(start, other, n)]
            if k < 2 and n >= 40:
                yield [(near, near + n * (2 + k) // 4, n)]
    starts = range(0, min(half - 25, 500), 25)
    yield [(start, start + half * (k % 4 == 0), 25) for k, start in enumerate(starts)]


def verdict(alignment, units, first_source, first_target, n):
    """Whether the stretches overlap, and if so whether most two-sided beads join what belongs together."""
    if abs(first_source - first_target) >= n:
        return UNRELATED
    source, target = (
        [k for k in range(first, first + n) for _ in units[k][side]]
        for side, first in enumerate((first_source, first_target))
    )
    joins = [source[b.source[0]] == target[b.target[0]] for b in alignment if b.source and b.target]
    return RIGHT if sum(joins) > 0.7 * len(joins) else ASTRAY


def samples(name, passes):
    units, signs = sets.documents(name)[0].units(), []

    def record(passes, pair, settings):
        signs.append(signs_of(passes, pair))
        return 1

    for batch in batches(len(units)):
        pairs = [
            [[s for unit in units[k : k + n] for s in unit[side]] for side, k in enumerate(firsts)]
            for *firsts, n in batch
        ]
        with mock.patch.object(outcome, "relatedness_of", record):
            alignments = Aligner(passes=passes).align_many(pairs)
        for found, alignment, place in zip(signs[-len(batch) :], alignments, batch, strict=False):
            if found is not None:
                yield name.partition("+")[0], verdict(alignment, units, *place), found


def fit(signs, kinds):
    is_right = kinds == RIGHT
    costs = np.choose(kinds, [1, 0, FALSE_ALARM])

    def loss(weights):
        odds = signs @ weights
        value = costs @ (np.logaddexp(0, odds) - is_right * odds) + 0.02 * weights @ weights
        return value, signs.T @ (costs * (expit(odds) - is_right)) + 0.04 * weights

    return minimize(loss, np.zeros(signs.shape[1]), jac=True).x


def main():
    rows = []
    for label, passes in (("related", None), ("related_unlearned", 1)):
        found = [sample for name in TEXTS for sample in samples(name, passes)]
        texts, kinds, signs = map(np.array, zip(*found, strict=True))
        print(label, "=", tuple(fit(signs, kinds).round(2).tolist()))
        odds = np.zeros(len(kinds))
        for text in set(texts):
            odds[texts == text] = signs[texts == text] @ fit(signs[texts != text], kinds[texts != text])
        shares = [f"{np.mean(odds[kinds == k] < 0):.1%} of {np.sum(kinds == k):,}" for k in range(3)]
        rows.append([passes or "default", *shares])
    header = ["passes", "unrelated", "translations, misaligned", "translations, aligned"]
    print_table("Pairs that get the warning", header, rows)


if __name__ == "__main__":
    main()
