"""The published methods side by side, and the two experiments of the Fast-Champollion paper.

python bench/methods.py [--champollion PATH] [SECTION ...]
"""

import argparse
import statistics
import time
from collections.abc import Iterator
from math import log
from pathlib import Path

import sets
from peers import Peers, Result, paralign
from tables import f1, print_table, ratio, seconds, section_parser

from paralign.lexicon.dictionary import read_dictionary
from paralign.sentences.aligner import Aligner
from paralign.sentences.engine import METHODS
from paralign.sentences.methods.lengths import positive
from paralign.text.tokens import Tokens

DICTIONARY = sets.DATA / "dict" / "ldc-en-zh.txt"
WITHOUT_DICTIONARY = ["textberg-dev", "mac-dev", "magazine", "orwell"]
COMPARED = ["length", "champollion", "fast-champollion"]


def table(args: argparse.Namespace) -> None:
    """accuracy and whole-process time of every method, on one thread"""

    def row(method: str) -> list[str]:
        options = ["--method", method, "--threads", 1]
        ldc = paralign("ldc", *options, "--dict", DICTIONARY, repeat=False)
        others = [paralign(name, *options, repeat=False) for name in WITHOUT_DICTIONARY]
        return [f"`{method}`", *map(f1, [ldc, *others]), seconds(ldc), seconds(others[-1])]

    header = ["method", "ldc with its dictionary", *WITHOUT_DICTIONARY, "time, ldc", "time, orwell"]
    print_table("Strict F1 and time", header, map(row, METHODS))


def perl(args: argparse.Namespace) -> None:
    """champollion beside the Perl program, which takes minutes on all of ldc; see --set"""
    theirs = Peers(None, args.champollion, reuse=args.reuse).champollion(args.set)
    if theirs is None:
        print("\nChampollion is missing (no --champollion), so its cells are empty.")
    ours = paralign(args.set, "--method", "champollion", "--dict", DICTIONARY, "--threads", 1)
    row = [args.set, f1(theirs), seconds(theirs), f1(ours), seconds(ours), ratio(theirs, ours)]
    print_table("Beside the Perl program", ["set", "Perl", "time", "ours", "time", "times as fast"], [row])


def noise(args: argparse.Namespace) -> None:
    """the paper's first experiment: more and more untranslated sentences"""
    _experiment("Rising noise", [f"ldc+noise{percent}" for percent in (0, 10, 20, 30, 40, 50)])


def joined(args: argparse.Namespace) -> None:
    """the paper's second experiment: all documents as one text"""
    _experiment("One long text", ["ldc", "ldc+joined"])


def _experiment(title: str, names: list[str]) -> None:
    """As in the paper, the times leave out start-up and the reading of files."""
    dictionary = read_dictionary(DICTIONARY)

    def run(method: str, name: str) -> Result:
        aligner = Aligner(method=method, dictionary=dictionary, threads=1)
        pairs = [(document.source, document.target) for document in sets.documents(name)]
        start = time.perf_counter()
        alignments = aligner.align_many(pairs)
        return Result(time.perf_counter() - start, 0, sets.f1(name, alignments))

    def rows() -> Iterator[list[str]]:
        for name in names:
            results = [run(method, name) for method in COMPARED]
            yield [name, *(f"{f1(result)} ({seconds(result)})" for result in results), ratio(*results[1:])]

    print_table(title, ["set", *(f"`{method}`" for method in COMPARED), "gain in speed"], rows())


def deviation(args: argparse.Namespace) -> None:
    """the constant of the length method: the spread of the gold beads' log ratios of length"""

    def spread(name: str) -> float:
        ratios = []
        for document in sets.documents(name):
            source, target = (positive(Tokens(text).lengths) for text in (document.source, document.target))
            beads = filter(all, document.gold)
            ratios += [log(sum(target[j] for j in t) / sum(source[i] for i in s)) for s, t in beads]
        return statistics.pstdev(ratios)

    spreads = {name: spread(name) for name in sets.GOLD if name != "bible"}  # whose gold is by verse
    spreads["mean"] = statistics.mean(spreads.values())
    print_table("Standard deviation", ["set", "deviation"], [[n, f"{s:.2f}"] for n, s in spreads.items()])


SECTIONS = {section.__name__: section for section in (table, perl, noise, joined, deviation)}


def main() -> None:
    parser = section_parser(__doc__, SECTIONS)
    parser.add_argument("--champollion", type=Path, help="the folder of Champollion 1.2")
    parser.add_argument("--set", default="ldc", help="the set to run it on, such as ldc+first2")
    parser.add_argument("--reuse", action="store_true", help="take its result from an earlier run")
    args = parser.parse_args()
    for section in args.sections or SECTIONS.values():
        section(args)


if __name__ == "__main__":
    main()
