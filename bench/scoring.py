"""Scores the alignments of a gold set. It shares no code with `paralign evaluate`, so each checks the other.

For each GOLD_SET/DOC.gold it reads PREDICTED/DOC.beads. As in the published Text+Berg tables, counts are
summed over documents, precision is over all predicted beads, and recall is over the gold beads that have
two sides. Where the gold is by verse, neighbouring predicted beads inside one verse are joined first.
"""

import argparse
from collections.abc import Iterable, Mapping
from itertools import groupby
from pathlib import Path

from layout import Bead, is_by_verse, read_beads, read_lines

# The score from which a pair counts as sure.
SURE = 0.9


def read_scored(path: Path) -> list[tuple[Bead, float]]:
    scores = [float(line.split(":")[2]) for line in read_lines(path)]
    return list(zip(read_beads(path), scores, strict=True))


def join_by_verse(beads: Iterable[Bead], gold: Path) -> list[Bead]:
    source, target = (read_lines(gold.with_suffix(f".{side}.verse")) for side in ("src", "tgt"))

    def verse(bead: Bead) -> object:
        verses = {source[i] for i in bead[0]} | {target[j] for j in bead[1]}
        return verses.pop() if len(verses) == 1 else bead

    groups = (list(group) for _, group in groupby(beads, verse))
    return [(sum((b[0] for b in group), ()), sum((b[1] for b in group), ())) for group in groups]


def score(gold_set: Path, predicted: Mapping[str, Iterable[Bead]]) -> tuple[float, float, float]:
    """Strict precision, recall and F1 of the beads that `predicted` has under each document's name."""
    n_right = n_proposed = n_found = n_wanted = 0
    for path in sorted(gold_set.glob("*.gold")):
        beads = join_by_verse(predicted[path.stem], path) if is_by_verse(path) else predicted[path.stem]
        gold, guess = set(read_beads(path)), set(beads) - {((), ())}
        paired = set(filter(all, gold))
        n_right += len(guess & gold)
        n_proposed += len(guess)
        n_found += len(guess & paired)
        n_wanted += len(paired)
    if not n_found:
        return 0.0, 0.0, 0.0
    precision, recall = n_right / n_proposed, n_found / n_wanted
    return precision, recall, 2 * precision * recall / (precision + recall)


def sure_pairs(gold_set: Path, predicted: Mapping[str, Iterable[tuple[Bead, float]]]) -> tuple[float, float]:
    """The false pairs in a thousand sure ones, and the share of the gold's pairs that a true one touches.

    A pair is false if its two sides share no gold bead.
    """
    n_sure = n_false = n_touched = n_wanted = 0
    for path in sorted(gold_set.glob("*.gold")):
        gold = read_beads(path)
        homes = [{i: k for k, bead in enumerate(gold) for i in bead[side]} for side in (0, 1)]
        shared = [
            ({homes[0].get(i) for i in source} & {homes[1].get(j) for j in target}) - {None}
            for (source, target), value in predicted[path.stem]
            if source and target and value >= SURE
        ]
        n_sure += len(shared)
        n_false += shared.count(set())
        n_touched += len(set().union(*shared))
        n_wanted += sum(map(all, gold))
    return 1000 * n_false / max(n_sure, 1), n_touched / max(n_wanted, 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold_set", type=Path, metavar="GOLD_SET")
    parser.add_argument("predicted", type=Path, metavar="PREDICTED")
    parser.add_argument("--sure", action="store_true", help=f"judge the pairs that score {SURE} or more")
    args = parser.parse_args()
    paths = {gold.stem: args.predicted / f"{gold.stem}.beads" for gold in args.gold_set.glob("*.gold")}
    if not paths:
        parser.error(f"{args.gold_set} has no .gold file")
    if absent := [path for path in paths.values() if not path.exists()]:
        parser.error(f"{absent[0]} is missing")
    if args.sure:
        figures = sure_pairs(args.gold_set, {name: read_scored(path) for name, path in paths.items()})
        print("false in a thousand {:.1f} gold pairs touched {:.3f}".format(*figures))
    else:
        figures = score(args.gold_set, {name: read_beads(path) for name, path in paths.items()})
        print("precision {:.3f} recall {:.3f} F1 {:.3f}".format(*figures))


if __name__ == "__main__":
    main()
