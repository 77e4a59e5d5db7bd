"""How well and how fast `paralign score` tells true pairs from wrong ones, and the fitting of its weights."""

import math
import random
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import peers
import sets
from tables import print_table, section_parser

import paralign
from paralign.sentences.aligner import engine_of
from paralign.sentences.scoring import WEIGHTS, PairScorer

LANGUAGES = ["arb", "deu", "fra", "jpn", "por", "rus", "spa", "tha", "zho-CN"]
FITTED_GOLD = ["orwell", "ldc", "mac-dev", "magazine", "academic", "testament-eu-cop", "testament-qu-chr"]
UNSEEN_GOLD = ["textberg-dev", "maligna", "testament-sw-gu"]
MOST_PAIRS, MOST_TESTED = 4000, 600
# The shares of the kinds of wrong pair in the fitting: of the same length, a neighbour, any, and half copied.
WRONG_SHARES = (0.75, 0.12, 0.12, 0.01)
RIDGE = 0.5
N_TIMED = 200_000

Pairs = Sequence[tuple[str, str]]


def news(target: str, source: str = "eng") -> Pairs:
    texts = (sets.read_lines(sets.DATA / "news" / f"{name}.txt") for name in (source, target))
    return list(zip(*texts, strict=True))


def gold(name: str) -> Pairs:
    units = (unit for document in sets.documents(name) for unit in document.units())
    return [(" ".join(source), " ".join(target)) for source, target in units if source and target][
        :MOST_PAIRS
    ]


def held_out(pairs: Pairs, quarter: int = 3) -> tuple[Pairs, Pairs]:
    start, stop = len(pairs) * quarter // 4, len(pairs) * (quarter + 1) // 4
    return [*pairs[:start], *pairs[stop:]], pairs[start:stop][:MOST_TESTED]


def fitted(pairs: Pairs) -> paralign.Aligner:
    return paralign.Aligner().fit([([pair[0] for pair in pairs], [pair[1] for pair in pairs])])


def of_same_length(pairs: Pairs) -> Pairs:
    """Each source with the other target whose length is nearest to that of its own."""
    order = sorted(pairs, key=lambda pair: len(pair[1]))
    return [(pair[0], order[k ^ 1 if k ^ 1 < len(order) else k - 1][1]) for k, pair in enumerate(order)]


def share_right(scores: Sequence[float], n_true: int) -> float:
    return float(np.mean((np.array(scores) >= 0.5) == (np.arange(len(scores)) < n_true)))


def accuracy() -> None:
    """true pairs against wrong ones of the same length, with a model and learned from the file"""

    def rows() -> Iterator[list[str]]:
        for name in [*LANGUAGES, *UNSEEN_GOLD]:
            pairs = news(name) if name in LANGUAGES else gold(name)
            shares = []
            for quarter in range(4):
                known, true = held_out(pairs, quarter)
                shares.append(share_right(fitted(known).score([*true, *of_same_length(true)]), len(true)))
            true, wrong = [pair for k, pair in enumerate(pairs) if k % 4], of_same_length(pairs[::4])
            alone = share_right(paralign.Aligner().score([*true, *wrong]), len(true))
            yield [name, *(f"{share:.1%}" for share in (shares[3], np.mean(shares), alone))]

    header = ["set", "model, last quarter", "model, mean of quarters", "no model, a quarter wrong"]
    print_table("Right at 0.5", header, rows())


def calibration() -> None:
    """the share of true pairs at each score, where half are true"""
    scored = []
    for name in [*LANGUAGES, *UNSEEN_GOLD]:
        known, true = held_out(news(name) if name in LANGUAGES else gold(name), 0)
        wrong = of_same_length(true)
        scored += [(score, k < len(true)) for k, score in enumerate(fitted(known).score([*true, *wrong]))]
    bins = [(0, 0.1), (0.1, 0.5), (0.5, 0.9), (0.9, 0.99), (0.99, 1)]
    found = [[is_true for score, is_true in scored if low <= score <= high] for low, high in bins]
    rows = [
        [f"{a} to {b}", len(some), f"{np.mean(some):.1%}"] for (a, b), some in zip(bins, found, strict=True)
    ]
    print_table("Calibration", ["score", "pairs", "true"], rows)


def speed() -> None:
    """the whole process on one core, with a model"""

    def rows() -> Iterator[list[str]]:
        for name in ("deu", "arb", "zho-CN"):
            with tempfile.TemporaryDirectory() as scratch:
                pairs, model = news(name), Path(scratch, "model")
                fitted(held_out(pairs)[0]).save(model)
                lines = ["\t".join(pairs[k % len(pairs)]) for k in range(N_TIMED)]
                table = sets.write_lines(Path(scratch, "pairs.tsv"), lines)
                cost = peers.measure(
                    [peers.SCRIPTS / "paralign", "score", table, "--model", model, "--threads", 1]
                )
                yield [name, f"{N_TIMED / cost.seconds:,.0f}", f"{cost.megabytes:.0f} MB"]

    print_table(f"{N_TIMED:,} pairs of news", ["language", "pairs a second", "memory"], rows())


def lessons() -> Iterator[tuple[Pairs, Pairs]]:
    """Pairs to learn from and pairs to score: models large and small, and from other kinds of text."""
    texts = {name: news(name) for name in LANGUAGES} | {name: gold(name) for name in FITTED_GOLD}
    texts |= {"spa-por": news("por", "spa"), "jpn-rus": news("rus", "jpn")}
    for k, pairs in enumerate(texts.values()):
        known, tested = held_out(pairs, 1)
        yield known, tested
        yield known[: (0, 200, 400)[k % 3]], tested[:200]
        yield known[:40], tested[-200:]
    for known, tested in (("ldc", "zho-CN"), ("zho-CN", "academic"), ("orwell", "magazine")):
        yield texts[known], texts[tested][:MOST_TESTED]


def fit() -> None:
    """prints WEIGHTS for sentences/scoring.py"""
    rows, truths, masses, rng = [], [], [], random.Random(0)
    for known, true in lessons():
        sources, targets = zip(*true, strict=True)
        kinds = [
            true,
            of_same_length(true),
            list(zip(sources[1:], targets, strict=False)),
            list(zip(sources, rng.sample(targets, len(targets)), strict=True)),
            [
                (source, source[: len(source) * 4 // 5] + target[len(target) * 4 // 5 :])
                for source, target in true
            ],
        ]
        scorer = PairScorer(engine_of(fitted(known)).model)
        for pairs, mass in zip(kinds, (1, *WRONG_SHARES), strict=True):
            judge = scorer.judge(pairs)
            for n_tokens, signs in map(judge.signs_of, range(len(pairs))):
                if n_tokens:
                    rows.append([*signs, *(sign / math.sqrt(n_tokens) for sign in signs)])
                    truths.append(pairs is true)
                    masses.append(mass)
    signs, truths, masses = np.array(rows), np.array(truths), np.array(masses)
    weights = np.zeros(signs.shape[1])
    for _ in range(15):  # These are Newton's steps for a logistic regression.
        odds = (signs @ weights).clip(-30, 30)
        scores = 1 / (1 + np.exp(-odds))
        curvature = (signs.T * (masses * scores * (1 - scores))) @ signs + RIDGE * np.eye(len(weights))
        weights += np.linalg.solve(curvature, signs.T @ (masses * (truths - scores)) - RIDGE * weights)
    for (name, *_), first, second in zip(WEIGHTS, *weights.reshape(2, -1), strict=True):
        print(f'    ("{name}", {first:.3f}, {second:.3f}),')


if __name__ == "__main__":
    sections = {section.__name__: section for section in (accuracy, calibration, speed, fit)}
    for section in section_parser(__doc__, sections).parse_args().sections or (accuracy, calibration, speed):
        section()
