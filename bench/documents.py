"""Measures `paralign pair` and `paralign verify`.

usage: documents.py pairing       languages and pairs on the collections of sites.py
       documents.py hard          short documents, tiny folders, strays and few partners
       documents.py verification  one true pair among a hundred candidates, all padded
       documents.py growth        time and memory for 2,000 and 20,000 documents
       documents.py rate [PYTHON] candidates a second on one core, with a trained model; also those of
                                  an older paralign, if an interpreter that has one is named
"""

import functools
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import sets
import sites
from peers import measure, write_jobs
from tables import print_table

from paralign.documents.pairing import pair_documents
from paralign.documents.verification import verify_pairs
from paralign.sentences.aligner import Aligner

SEEDS = (1, 2, 3)
LATIN = [("eng", "spa"), ("eng", "fra"), ("eng", "deu"), ("fra", "spa"), ("por", "spa")]
DISTANT = [("eng", "rus"), ("eng", "arb"), ("eng", "zho-CN"), ("eng", "tha")]
PARALIGN = [sys.executable, "-m", "paralign"]


articles = functools.cache(sites.articles)


def tally(pairing, true_pairs, language_of):
    """`language_of` has 0 or 1 for each document's name, or None for a stray."""
    sides = {single.name: single.side for single in pairing.unpaired}
    for pair in pairing.pairs:
        sides[pair.source], sides[pair.target] = "source", "target"
    found = {frozenset((pair.source, pair.target)) for pair in pairing.pairs}
    placed = max(
        sum(language_of[name] == numbers.get(side) for name, side in sides.items())
        for numbers in ({"source": 0, "target": 1}, {"source": 1, "target": 0})
    )
    right = len(found & true_pairs)
    return Counter(documents=len(sides), placed=placed, true=len(true_pairs), found=len(found), right=right)


def pairing_cells(counts):
    f1 = 2 * counts["right"] / (counts["true"] + counts["found"])
    return f"{counts['placed'] / counts['documents']:.1%}", f"{f1:.3f}"


def pairing(scratch):
    def case(languages, seed):
        folder = scratch / f"{'-'.join(languages)}-{seed}"
        sites.collection(*languages, folder, seed)
        rows = [
            [name and str(folder / "docs" / name) for name in line.split("\t")]
            for line in sets.read_lines(folder / "pairs.tsv")
        ]
        language_of = {name: side for row in rows for side, name in enumerate(row)}
        return tally(pair_documents(folder / "docs"), set(map(frozenset, filter(all, rows))), language_of)

    for languages in LATIN + DISTANT:
        counts = [case(languages, seed) for seed in SEEDS]
        worst = min(pairing_cells(one)[1] for one in counts)
        yield "-".join(languages), *pairing_cells(sum(counts, Counter())), worst


def hard(_):
    def case(languages, seed, n_articles=123, n_sentences=None, lone=0.1, n_strays=0):
        rng, documents = random.Random(seed), []
        for k in rng.sample(range(123), n_articles):
            for side in [rng.randrange(2)] if rng.random() < lone else (0, 1):
                documents.append((side, k, articles(languages[side])[k][:n_sentences]))
        documents += [(None, k, articles("fra")[k]) for k in rng.sample(range(123), n_strays)]
        rng.shuffle(documents)
        names = {(side, k): f"{rng.getrandbits(48):012x}" for side, k, _ in documents}
        true = {frozenset((names[0, k], names[1, k])) for k in range(123) if {(0, k), (1, k)} <= set(names)}
        found = pair_documents({names[side, k]: text for side, k, text in documents})
        return tally(found, true, {name: side for (side, _), name in names.items()})

    for label, n_seeds, options in [
        ("10 French strays", 3, {"n_strays": 10}),
        ("70% of articles in one language", 3, {"lone": 0.7}),
        ("3 sentences each", 3, {"n_sentences": 3}),
        ("1 sentence each", 3, {"n_sentences": 1}),
        ("5 articles", 20, {"n_articles": 5}),
        ("2 articles", 20, {"n_articles": 2}),
    ]:
        row = [label]
        for languages in [("por", "spa"), ("eng", "rus"), ("eng", "zho-CN")]:
            counts = sum((case(languages, seed, **options) for seed in range(n_seeds)), Counter())
            row.append(pairing_cells(counts)[1])
        yield row


def padded(languages, numbers, rng):
    """By side and article, its text between unrelated sentences. The last 23 articles supply those."""
    texts = []
    for language, spare in zip(languages, (numbers[-23:-12], numbers[-12:]), strict=True):
        pool = [line for k in spare for line in articles(language)[k]]
        texts.append(
            [
                rng.sample(pool, rng.randint(2, 8))
                + articles(language)[k]
                + rng.sample(pool, rng.randint(2, 8))
                for k in numbers[:-23]
            ]
        )
    return texts


def verification(_):
    def case(languages, seed, kind):
        rng = random.Random(seed)
        numbers, aligner = rng.sample(range(123), 123), None
        if kind == "model":
            aligner = Aligner().fit([[articles(language)[k] for language in languages] for k in numbers[:40]])
            numbers = numbers[40:]
        sources, targets = padded(languages, numbers, rng)
        jobs = [(i, j) for i in range(len(sources)) for j in range(len(targets))]
        if kind == "apart":  # No false candidate has a document whose translation is there.
            false = [(i, j) for i in range(16, 100, 2) for j in range(17, 100, 2)]
            jobs = [(k, k) for k in range(16)] + rng.sample(false, 16 * 99)
        found = verify_pairs([(sources[i], targets[j]) for i, j in jobs], aligner=aligner).fragments
        return Counter((i == j, fragment.is_parallel) for (i, j), fragment in zip(jobs, found, strict=True))

    for languages in [LATIN[0], LATIN[-1], *DISTANT]:
        row = ["-".join(languages)]
        for kind in ("all", "apart", "model"):
            counts = sum((case(languages, seed, kind) for seed in SEEDS), Counter())
            right = counts[True, True]
            row.append(
                f"{right / (right + counts[False, True]):.3f} / {right / (right + counts[True, False]):.3f}"
            )
        yield row


def growth(scratch):
    """Documents of twelve beads. To have enough, each is two runs of six from anywhere in a book."""
    books = [[unit for text in sets.documents(name) for unit in text.units()] for name in ("bible", "orwell")]
    for n_documents in (2_000, 20_000):
        rng, folder = random.Random(1), scratch / str(n_documents)
        for _ in range(n_documents // 2):
            (book,) = rng.choices(books, list(map(len, books)))
            units = [
                unit for start in rng.sample(range(len(book) - 6), 2) for unit in book[start : start + 6]
            ]
            for side in (0, 1):
                lines = [line for unit in units for line in unit[side]]
                sets.write_lines(folder / f"{rng.getrandbits(48):012x}.txt", lines)
        cost = measure([*PARALIGN, "pair", folder, "--quiet"])
        yield f"{n_documents:,}", f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"


def rate(scratch, older=None):
    """Whole commands, reading included."""
    languages, model = ("eng", "rus"), scratch / "model"
    # The older version learns the model, since it may not read a later format.
    learning = "import json, sys, paralign; paralign.Aligner().fit(json.load(sys.stdin)).save(sys.argv[1])"
    pairs = json.dumps(list(zip(*map(articles, languages), strict=True)))
    subprocess.run([older or sys.executable, "-c", learning, model], input=pairs, text=True, check=True)

    def files(n):
        return [
            [
                sets.write_lines(scratch / language / f"{k}.txt", [*articles(language)[k % 123], str(k)])
                for k in range(n)
            ]
            for language in languages
        ]

    sources, targets = files(123 * 100)
    for label, jobs in [
        ("each document in 123 candidates", [(s, t) for s in sources[:123] for t in targets[:123]]),
        ("each document in one", list(zip(sources, reversed(targets), strict=True))),
    ]:
        listed = write_jobs(scratch / "jobs.tsv", jobs)
        command = ["-m", "paralign", "verify", listed, "--model", model, "--threads", 1, "--quiet"]
        rates = [
            len(jobs) / measure([python, *command]).seconds for python in (sys.executable, older) if python
        ]
        before = [f"{rates[1]:,.0f}", f"{rates[0] / rates[1]:.2f}"] if older else ["", ""]
        yield label, f"{len(jobs):,}", f"{rates[0]:,.0f}", *before


TABLES = {
    "pairing": (pairing, ["languages", "separation", "F1", "F1, worst seed"]),
    "hard": (hard, ["F1", "por-spa", "eng-rus", "eng-zho"]),
    "verification": (verification, ["precision / recall", "all with all", "apart", "with a model"]),
    "growth": (growth, ["documents", "time", "memory"]),
    "rate": (rate, ["", "candidates", "a second", "older version", "ratio"]),
}

if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or sys.argv[1] not in TABLES:
        sys.exit(__doc__)
    rows, header = TABLES[sys.argv[1]]
    with tempfile.TemporaryDirectory() as scratch:
        print_table(sys.argv[1], header, rows(Path(scratch), *sys.argv[2:]))
