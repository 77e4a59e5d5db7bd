"""Builds corpora from folders of randomly named documents, and prints their cost and how much is right.

The large folders hold 800,000 English words and their Chinese translation, from the gold sets, cut into
documents. The others hold two languages of Debian's debian-reference-LANGUAGE packages, if installed.
"""

import argparse
import random
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import peers
import sets
import tables

N_WORDS = 800_000
ENGLISH_CHINESE = ("bible", "academic", "ldc", "news-zho")
DEBIAN_REFERENCE = Path("/usr/share/debian-reference")


def english_and_chinese() -> list[sets.Unit]:
    units, n_words = [], 0
    for unit in (u for name in ENGLISH_CHINESE for text in sets.documents(name) for u in text.units()):
        units.append(unit)
        n_words += sum(len(sentence.split()) for sentence in unit[0])
        if n_words >= N_WORDS:
            return units
    raise SystemExit(f"the gold sets have only {n_words:,} words")


def cut(units: list[sets.Unit], n_beads: int) -> Iterator[list[bytes]]:
    for start in range(0, len(units), n_beads):
        part = units[start : start + n_beads]
        yield ["".join(f"{line}\n" for unit in part for line in unit[side]).encode() for side in (0, 1)]


def debian_pages(source: str, target: str) -> list[list[bytes]]:
    pages = sorted(DEBIAN_REFERENCE.glob(f"*.{source}.html"))
    pairs = [(page, page.with_name(page.name.replace(f".{source}.", f".{target}."))) for page in pages]
    return [[page.read_bytes() for page in pair] for pair in pairs if pair[1].exists()]


def build(documents: Iterable[list[bytes]], gold: list[sets.Unit], *options: str) -> list[object]:
    """Time and memory, right and wrong document pairs, sentence pairs, and the share of those in `gold`."""
    names, truth = random.Random(1), []
    with tempfile.TemporaryDirectory() as scratch:
        folder, out = Path(scratch, "documents"), Path(scratch, "out")
        folder.mkdir()
        for contents in documents:
            truth.append([f"{names.getrandbits(48):012x}" for _ in contents])
            for name, content in zip(truth[-1], contents, strict=True):
                (folder / name).write_bytes(content)
        command = [peers.SCRIPTS / "paralign", "corpus", folder, "-o", out, "--source-document", truth[0][0]]
        result = peers.measure([*command, "--quiet", *options])
        found, kept = (
            [line.split("\t")[:2] for line in sets.read_lines(out / name)]
            for name in ("pairs.tsv", "corpus.tsv")
        )
    n_right = sum(pair in truth for pair in found)
    beads = {tuple("".join("".join(side).split()) for side in unit) for unit in gold}
    n_in_gold = sum(tuple("".join(side.split()) for side in pair) in beads for pair in kept)
    return [
        tables.cost(result),
        f"{n_right} of {len(truth)}",
        sum(map(all, found)) - n_right,
        f"{len(kept):,}",
        f"{n_in_gold / len(kept):.1%}" if gold else "",
    ]


def rows(options: list[str]) -> Iterator[list[object]]:
    units = english_and_chinese()
    for n_beads in (40, 2000):
        yield [
            f"{N_WORDS:,} words, en-zh, {n_beads:,} beads a document",
            *build(cut(units, n_beads), units, *options),
        ]
    for languages in (("en", "es"), ("de", "ja")):
        if pages := debian_pages(*languages):
            yield [f"Debian Reference, {'-'.join(languages)}", *build(pages, [], *options)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to paralign corpus.")
    header = (
        "Folder",
        "Cost",
        "Document pairs found",
        "Wrong ones",
        "Sentence pairs",
        "Exactly as in the gold",
    )
    tables.print_table("Building a corpus", header, rows(parser.parse_known_args()[1]))
