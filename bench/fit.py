"""Fits the weights of the last pass's score, `Settings.rescoring`, and the calibration of its probabilities.

The aligner records the beads that it chooses among, with their features. The weights maximise the
likelihood of the gold paths through those beads.

weights: prints the constants for settings.py.
leave-out: prints each set's F1 with weights that were fitted on the other sets.
calibration: prints how often beads of each score are right, on the gold sets and then for pairs in damaged
texts.
"""

import argparse
from functools import cache
from itertools import pairwise

import numpy as np
import sets
from scipy.optimize import minimize

from paralign.lexicon.dictionary import as_dictionary
from paralign.sentences import outcome
from paralign.sentences.aligner import Aligner
from paralign.settings import Settings

# Each group is left out as a whole. "/alone" aligns each document by itself, and "/dict" adds a dictionary.
GROUPS = {
    "textberg-dev": ["textberg-dev", "textberg-dev/dict", "textberg-dev+cut60/alone"],
    "mac-dev": ["mac-dev", "mac-dev/alone", "mac-dev/dict", "mac-dev+noise20"],
    "ldc": ["ldc", "ldc+cut50/alone"],
    "academic": ["academic"],
    "magazine": ["magazine", "magazine+cut40/alone"],
    "maligna": ["maligna", "maligna/alone"],
    "orwell": ["orwell", "orwell+cut90+first30+noise20/alone", "orwell+noise50"],
    "news": [f"news-{language}+reshaped+cut200/alone" for language in ("arb", "deu", "jpn", "tha")],
}
REPORTED = [
    *(name for name in GROUPS if name != "news"),
    "mac-dev/alone",
    "mac-dev/dict",
    "textberg-dev/dict",
]
DAMAGED = [
    f"{name}+{change}@SEED/alone"
    for name in ("orwell", "ldc", "mac-dev", "academic")
    for change in ("unrelated", "resorted", "moved", "noise20", "pieces30", "overlap90")
]
FIT_SEED, REPORT_SEED = "2", "1"
EDGE = np.dtype(
    [("i", "i4"), ("j", "i4"), ("a", "i2"), ("b", "i2"), ("before", "i4"), ("after", "i4"), ("scores", "3f4")]
)
WRONG = -3.0  # what a wrong bead costs a gold path; finite, since gold has slips and crossings
RIDGE = 2.0
MADE_UP = 0.25  # the weight of made-up omissions and merges against those of translators


@cache
def dictionary(name):
    return as_dictionary(sets.dictionary(name))


def align(name, settings):
    """The alignments of a set, and for each run of the aligner its documents and what it recorded."""
    base, _, mode = name.partition("/")
    aligner = Aligner(dictionary=dictionary(base) if "dict" in mode else None, threads=1)
    aligner._engine = aligner._engine.replace(settings=settings)
    documents, alignments, runs = sets.documents(base), [], []
    finish = outcome.alignments
    for group in [[document] for document in documents] if "alone" in mode else [documents]:

        def spy(passes, *rest, group=group, **options):
            runs.append((group, passes.record))
            return finish(passes, *rest, **options)

        outcome.alignments = spy
        alignments += aligner.align_many((document.source, document.target) for document in group)
    outcome.alignments = finish
    return alignments, runs


def gold_beads(documents):
    beads, n, m = set(), 0, 0
    for document in documents:
        beads |= {(tuple(i + n for i in s), tuple(j + m for j in t)) for s, t in document.gold}
        n, m = n + len(document.source), m + len(document.target)
    return beads


def choices(name, settings):
    """Each part of the recorded lattices in which there is more than one path, as a list of arcs."""
    for documents, record in align(name, settings)[1]:
        gold = gold_beads(documents)
        for i0, j0, edges, features, transitions in record:
            edges = np.frombuffer(edges, EDGE)[::-1]
            features = np.frombuffer(features, "f4").reshape(len(edges), -1)[::-1]
            yield from split(edges, features, np.array(transitions), gold, i0, j0)


def split(edges, features, transitions, gold, i0, j0):
    rows = edges[["i", "j", "a", "b", "before", "after"]].tolist()
    begins = np.array([((i - a) << 20) + j - b for i, j, a, b, _, _ in rows])
    earliest = np.minimum.accumulate(np.r_[begins, 2**60][::-1])[::-1]
    first = 0
    for k, (i, j, *_) in enumerate(rows):
        if earliest[k + 1] < (i << 20) + j:
            continue
        if 0 < k - first < 4000:
            kinds, arcs = {rows[first][4]: {0}}, []
            for at in range(first, k + 1):
                i, j, a, b, before, after = rows[at]
                bead = tuple(range(i0 + i - a, i0 + i)), tuple(range(j0 + j - b, j0 + j))
                kind = 1 if not b else 2 if not a else 0
                for last in kinds.get(before, ()):
                    way_out = transitions[kind, 0] - transitions[0, 0] if after == rows[k][5] else 0
                    row = np.append(features[at], transitions[last, kind] + way_out)
                    stop = None if after == rows[k][5] else (after, kind)
                    arcs.append(((before, last), stop, row, bead not in gold))
                kinds.setdefault(after, set()).add(kind)
            yield arcs
        first = k + 1


class Objective:
    """The negative log-likelihood of one set's gold, by forward-backward over all its choices at once."""

    def __init__(self, parts):
        start, stop, depth, rows, wrong, ends = [], [], [], [], [], []
        for arcs in parts:
            numbers = {}
            for before, after, row, is_wrong in arcs:
                for state in (before, after):
                    if state not in numbers:
                        numbers[state] = len(depth)
                        depth.append(0)
                start.append(numbers[before])
                stop.append(numbers[after])
                depth[stop[-1]] = max(depth[stop[-1]], depth[start[-1]] + 1)
                rows.append(row)
                wrong.append(is_wrong)
            ends.append(numbers[None])
        depth = np.array(depth)
        order = np.lexsort((stop, depth[stop]))
        self.start, self.stop = np.array(start)[order], np.array(stop)[order]
        self.features, self.wrong = np.array(rows, "f8")[order], np.array(wrong)[order]
        self.ends, self.n_states = np.array(ends), len(depth)
        bounds = np.r_[0, np.flatnonzero(np.diff(depth[self.stop])) + 1, len(order)]
        self.levels = [
            (slice(low, high), np.r_[0, np.flatnonzero(np.diff(self.stop[low:high])) + 1])
            for low, high in pairwise(bounds)
        ]

    def sums(self, scores):
        forward, through, arcs = np.zeros(self.n_states), np.zeros(self.n_states), np.zeros(len(scores))
        for level, firsts in self.levels:
            forward[self.stop[level][firsts]] = np.logaddexp.reduceat(
                forward[self.start[level]] + scores[level], firsts
            )
        shares = np.exp(forward[self.start] + scores - forward[self.stop])
        through[self.ends] = 1
        for level, _ in reversed(self.levels):
            arcs[level] = shares[level] * through[self.stop[level]]
            np.add.at(through, self.start[level], arcs[level])
        return forward[self.ends].sum(), arcs

    def __call__(self, weights):
        scores = self.features @ weights
        (whole, expected), (gold, wanted) = self.sums(scores), self.sums(scores + WRONG * self.wrong)
        return whole - gold, (expected - wanted) @ self.features


def fit(objectives):
    names = [*dict(Settings.rescoring), "transitions"]
    origin = np.array([name in ("search", "transitions") for name in names], float)
    scale = 1 / np.sqrt(1 + objectives[0][2].features.var(0))

    def loss(steps):
        value, slope = RIDGE * ((steps * scale) ** 2).sum(), 2 * RIDGE * steps * scale
        for _, share, objective in objectives:
            more = objective(origin + steps * scale)
            value, slope = value + share * more[0], slope + share * more[1]
        return value, slope * scale

    found = minimize(loss, 0 * origin, jac=True, method="L-BFGS-B", options={"maxiter": 60, "maxcor": 30})
    weights = dict(zip(names, np.round(origin + found.x * scale, 3).tolist(), strict=True))
    return {"transition_weight": weights.pop("transitions"), "rescoring": tuple(weights.items())}


def objectives_by_set(settings):
    """For each set its group, its share of the loss, and its objective."""
    return [
        (
            group,
            (MADE_UP if "noise" in name or "reshaped" in name else 1) / len(names),
            Objective(choices(name, settings)),
        )
        for group, names in GROUPS.items()
        for name in names
    ]


def verdicts(name, settings, pairs_only=False):
    """Each bead's score, and whether it is right."""
    documents = sets.documents(name.partition("/")[0])
    return [
        (bead.score, (tuple(bead.source), tuple(bead.target)) in gold)
        for document, alignment in zip(documents, align(name, settings)[0], strict=True)
        for gold in [set(document.gold)]
        for bead in alignment
        if not pairs_only or (bead.source and bead.target)
    ]


def calibrate(weights):
    """Logistic regression, with a ceiling, of being right on the log odds. A set of n weighs √n."""
    names = REPORTED + [name.replace("SEED", FIT_SEED) for name in DAMAGED]
    found = [
        np.array(verdicts(name, Settings(**weights, calibration=(1, 0, 1)), pairs_only=True))
        for name in names
    ]
    shares = np.concatenate([np.full(len(rows), len(rows) ** -0.5) for rows in found])
    scores, right = np.concatenate(found).T
    scores = np.clip(scores, 1e-6, 1 - 1e-6)
    odds = np.log(scores / (1 - scores))

    def loss(guess):
        probabilities = guess[2] / (1 + np.exp(-guess[0] * odds - guess[1]))
        return -shares @ np.log(np.where(right, probabilities, 1 - probabilities))

    best = minimize(loss, [1, 0, 0.997], bounds=[(0.1, 2), (-2, 2), (0.995, 0.999)])
    return tuple(np.round(best.x, 3).tolist())


def report_calibration(names, pairs_only):
    scores, right = np.concatenate([verdicts(name, Settings(), pairs_only) for name in names]).T
    print("| score | beads | mean score | right |\n|---|---|---|---|")
    error = 0
    for low, high in pairwise([0, 0.5, 0.6, 0.7, 0.8, 0.85, 0.95, 0.99, 1.001]):
        inside = (low <= scores) & (scores < high)
        error += abs((scores - right)[inside].sum()) / len(scores)
        means = f"{scores[inside].mean():.3f} | {right[inside].mean():.3f}"
        print(f"| {low} to {min(high, 1)} | {inside.sum():,} | {means} |")
    order = np.argsort(-scores, kind="stable")
    kept = np.flatnonzero(np.cumsum(right[order]) >= 0.99 * np.arange(1, len(order) + 1))[-1]
    print(f"\nexpected calibration error {error:.4f}")
    print(f"99% precision keeps {(kept + 1) / len(order):.1%}, from score {scores[order[kept]]:.3f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["weights", "leave-out", "calibration"])
    task = parser.parse_args().task
    if task == "calibration":
        report_calibration([name for name in REPORTED if "/" not in name], pairs_only=False)
        return report_calibration([name.replace("SEED", REPORT_SEED) for name in DAMAGED], pairs_only=True)
    objectives = objectives_by_set(Settings(record=True))
    if task == "weights":
        weights = fit(objectives)
        return print(weights | {"calibration": calibrate(weights)})
    for name in REPORTED:
        base = name.partition("/")[0]
        weights = fit([entry for entry in objectives if entry[0] != base])
        print(f"{name}: {sets.f1(base, align(name, Settings(**weights))[0]):.3f}", flush=True)


if __name__ == "__main__":
    main()
