"""Measures `paralign anchors` and `paralign lexicon` on the news texts.

A pair of words counts if FreeDict has its source word. It is right if FreeDict lists the target for it.
The others are looked up in judged.tsv, where names drop out; `unjudged` prints those that it lacks.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from peers import SCRIPTS, measure, median
from sets import DATA, read_lines
from tables import cost, print_table

from paralign.anchors.search import Anchor, find_anchors
from paralign.lexicon.dictionary import read_dictionary
from paralign.translations.extraction import extract_lexicon

RUNS = [("links", "beads"), ("loglike", "beads"), ("loglike", "anchors"), ("coefficients", "beads")]


def news(language: str) -> Path:
    return DATA / "news" / f"{language}.txt"


def anchor_figures(texts: list[str], anchors: list[Anchor]) -> list[str]:
    """Their number, the share that start in corresponding lines, and the mean distance between them."""
    rows = np.array(anchors)
    ends = [[k for k, character in enumerate(text) if character == "\n"] for text in texts]
    right = np.searchsorted(ends[0], rows[:, 0]) == np.searchsorted(ends[1], rows[:, 2])
    return [f"{len(rows):,}", f"{right.mean():.1%}", f"{(rows[1:, 0] - rows[:-1, 1]).mean():.1f}"]


def anchors() -> None:
    def rows(languages: list[tuple[str, str]], learn: bool) -> Iterator[list[str]]:
        for pair in languages:
            lines = [read_lines(news(language)) for language in pair]
            texts = ["\n".join(side) for side in lines]
            learned = [entry[:2] for entry in extract_lexicon(*lines)] if learn else None
            plain, more = find_anchors(*texts), find_anchors(*texts, cognates=not learn, dictionary=learned)
            gain = f"{len(more) / len(plain) - 1:+.0%}"
            yield ["-".join(pair), *anchor_figures(texts, plain), *anchor_figures(texts, more), gain]

    for option, languages in (
        ("--cognates", [("por", "eng"), ("por", "spa"), ("por", "fra")]),
        ("--learn", [("eng", other) for other in ("rus", "arb", "zho-CN", "jpn", "tha")]),
    ):
        header = ["Pair", "Anchors", "Right", "Distance", f"With `{option}`", "Right", "Distance", "Gain"]
        print_table("Anchors", header, rows(languages, option == "--learn"))


def covered_pairs(dictd: Path) -> Iterator[tuple[str, str, str, list[tuple[str, str, bool]]]]:
    """For each run, its best 500 pairs of single words that count, and whether FreeDict lists each."""
    judged = judgements()
    for languages in ("por-spa", "eng-spa"):
        listed = defaultdict(set)
        for source, target in read_dictionary(dictd / f"freedict-{languages}.dict.dz"):
            listed[source.lower()].add(target.lower())
        lines = [read_lines(news(language)) for language in languages.split("-")]
        for name, over in RUNS:
            found = extract_lexicon(*lines, measure=name, over=over)
            pairs = [(entry.source.lower(), entry.target.lower()) for entry in found]
            pairs = [pair for pair in pairs if judged.get((languages, *pair)) != "name"]
            covered = [(a, b, b in listed[a]) for a, b in pairs if a in listed and " " not in a + b]
            yield languages, name, over, covered[:500]


def judgements() -> dict[tuple[str, ...], str]:
    rows = (line.split("\t") for line in read_lines(Path(__file__).with_name("judged.tsv")) if line[0] != "#")
    return {tuple(row[:3]): row[3] for row in rows}


def lexicon(dictd: Path) -> None:
    judged = judgements()

    def rows() -> Iterator[list[str]]:
        for languages, name, over, pairs in covered_pairs(dictd):
            listed = [is_listed for _, _, is_listed in pairs]
            right = [is_listed or judged.get((languages, a, b)) == "right" for a, b, is_listed in pairs]
            figures = [f"{np.mean(marks[:n]):.1%}" for n in (100, 500) for marks in (listed, right)]
            n_unjudged = sum(not is_listed and (languages, a, b) not in judged for a, b, is_listed in pairs)
            yield [languages, f"`{name}` over {over}", *figures, str(n_unjudged)]

    header = ["Pair", "Measure", "Best 100: listed", "right", "Best 500: listed", "right", "Unjudged"]
    print_table("Word translations", header, rows())


def unjudged(dictd: Path) -> None:
    lacking = {(run[0], a, b) for run in covered_pairs(dictd) for a, b, is_listed in run[3] if not is_listed}
    for row in sorted(lacking - judgements().keys()):
        print(*row, sep="\t")


def speed() -> None:
    def rows() -> Iterator[list[str]]:
        for other in ("eng", "spa", "fra"):
            command = [SCRIPTS / "paralign", "anchors", news("por"), news(other), "--cognates"]
            yield [f"por-{other}", cost(median([measure(command) for _ in range(3)]))]

    print_table("`anchors --cognates`", ["Pair", "Time and peak memory"], rows())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=("anchors", "lexicon", "unjudged", "speed"))
    parser.add_argument("--dictd", type=Path, default=Path("/usr/share/dictd"), help="FreeDict's folder")
    args = parser.parse_args()
    if args.table in ("lexicon", "unjudged"):
        (lexicon if args.table == "lexicon" else unjudged)(args.dictd)
    else:
        (anchors if args.table == "anchors" else speed)()


if __name__ == "__main__":
    main()
