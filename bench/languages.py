"""Measures `paralign corpus` and `pair` on folders of many languages, with every file renamed at random.

LibreOffice's help comes from Debian's libreoffice-help-LANGUAGE packages. Its pages have the same paths in
all languages, and its paragraphs the same ids.
"""

import argparse
import random
import re
import resource
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

import sets
import sites
import tables
from selectolax.lexbor import LexborHTMLParser

from paralign.documents.pairing import pair_documents

NEWS = ("arb", "deu", "eng", "fra", "jpn", "por", "rus", "spa", "tha", "zho-CN")
OFFICE = ("en-US", "de", "es", "ca", "pt")
EXAMPLE = "text/shared/01/01010000.html"
_DECLARATION = re.compile(rb'<html lang="[^"]*"')


def news(args: argparse.Namespace) -> None:
    """The articles in ten languages in one folder, of which each two are asked for by example."""
    rng, origins = random.Random(1), {}
    texts = {}
    for language in NEWS:
        for k, article in enumerate(sites.articles(language)):
            if k == 0 or rng.random() > sites.LONE_SHARE / 2:
                origins[name := f"{rng.getrandbits(48):012x}"] = language, k
                texts[name] = article
    names, texts = {origin: name for name, origin in origins.items()}, dict(sorted(texts.items()))

    def row(source: str, target: str) -> tuple[str, str]:
        found = pair_documents(texts, source_document=names[source, 0], target_document=names[target, 0])
        pairs = {(pair.source, pair.target) for pair in found.pairs}
        true = {
            (name, names[target, k])
            for (own, k), name in names.items()
            if own == source and (target, k) in names
        }
        return f"{source} {target}", f"{2 * len(pairs & true) / (len(pairs) + len(true)):.3f}"

    tables.print_table(
        "Ten languages", ("Asked for", "F1"), (row(*two) for two in list(combinations(NEWS, 2))[:: args.step])
    )


class Help:
    """The help in some languages, copied to `folder`. `origins` has each one's language and path."""

    def __init__(self, args: argparse.Namespace, languages: list[str], folder: Path) -> None:
        self.folder, self.origins, rng = folder / "pages", {}, random.Random(1)
        self.folder.mkdir()
        for language in languages:
            home = args.help_folder / language
            if not (home / EXAMPLE).exists():
                sys.exit(f"{home}: needs Debian's libreoffice-help-{language.lower()}")
            for path in {home / EXAMPLE: None} | dict.fromkeys(sorted(home.rglob("*.html"))[:: args.step]):
                self.origins[name := f"{rng.getrandbits(48):012x}.html"] = (
                    language,
                    path.relative_to(home).as_posix(),
                )
                content = path.read_bytes()
                (self.folder / name).write_bytes(
                    _DECLARATION.sub(b"<html", content) if args.undeclared else content
                )
        self.names = {origin: name for name, origin in self.origins.items()}

    def build(self, out: Path, source: str, target: str | None, python: object = sys.executable) -> float:
        """Returns the CPU seconds of all processes."""
        command = [python, "-m", "paralign", "corpus", self.folder, "-o", out, "--quiet"]
        command += ["--source-document", self.names[source, EXAMPLE]]
        command += ["--target-document", self.names[target, EXAMPLE]] if target else []
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(command, check=True, cwd=self.folder)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    def paragraphs(self, name: str) -> dict[str, set[str]]:
        """The ids of a page's paragraphs, by their text without spaces."""
        page, ids = LexborHTMLParser((self.folder / name).read_bytes()), defaultdict(set)
        for node in reversed(page.css("[hidden]")):
            node.decompose()
        for node in page.css('[id^="par_id"], [id^="hd_id"]'):
            ids["".join(node.text().split())].add(node.id)
        return ids


def rows_of(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in sets.read_lines(path)]


def pages(args: argparse.Namespace) -> None:
    """LibreOffice's English and German help alone: pages, paragraphs, and CPU time against --older."""
    with tempfile.TemporaryDirectory() as scratch:
        office, out = Help(args, ["en-US", "de"], Path(scratch)), Path(scratch, "out")
        seconds = office.build(out, "en-US", None)
        found = [
            [office.origins[name][1] for name in row[:2]]
            for row in rows_of(out / "pairs.tsv")
            if all(row[:2])
        ]
        n_right = sum(source == target for source, target in found)
        counts, last, ids = Counter(), None, []
        for pair, origin in zip(rows_of(out / "corpus.tsv"), rows_of(out / "origins.tsv"), strict=True):
            if origin[:2] != last:
                last, ids = origin[:2], list(map(office.paragraphs, origin[:2]))
            source, target = (side.get("".join(text.split())) for side, text in zip(ids, pair, strict=False))
            if source and target:
                counts[source.isdisjoint(target)] += 1
                if args.show and source.isdisjoint(target):
                    print(office.origins[origin[0]][1], *pair, sep=" | ")
        rows = [
            (
                "Pages found",
                f"{n_right:,} of {len(office.names) // 2:,}, {n_right / (len(office.names) // 2):.1%}",
            ),
            ("Wrong pairs of pages", len(found) - n_right),
            ("Kept pairs of whole paragraphs", f"{counts.total():,}"),
            ("Of those, with different ids", f"{counts[True] / counts.total():.2%}"),
            ("CPU time", f"{seconds:.1f} s"),
        ]
        if args.older:
            older = office.build(Path(scratch, "older"), "en-US", None, args.older)
            rows.append(
                ("CPU time of the older version", f"{older:.1f} s, {older / seconds:.2f} times as much")
            )
    tables.print_table("English and German", ("", ""), rows)


def mirror(args: argparse.Namespace) -> None:
    """LibreOffice's help in several languages, of which the first and each other are asked for."""

    def rows(office: Help, scratch: Path) -> Iterator[list[object]]:
        for target in args.ask or args.languages[1:]:
            out, asked = scratch / target, [args.languages[0], target]
            office.build(out, *asked)
            documents = [row[:2] for row in rows_of(out / "pairs.tsv") if all(row[:2])]
            row: list[object] = [" ".join(asked)]
            for pairs in (documents, [row[:2] for row in rows_of(out / "origins.tsv")]):
                n_others = sum([office.origins[name][0] for name in pair] != asked for pair in pairs)
                row += [f"{len(pairs):,}", f"{n_others / len(pairs):.2%}"]
            yield [
                *row,
                sum(office.origins[source][1] != office.origins[target][1] for source, target in documents),
            ]

    header = (
        "Asked for",
        "Page pairs",
        "In another language",
        "Sentence pairs",
        "In another language",
        "Wrong pages",
    )
    with tempfile.TemporaryDirectory() as scratch:
        tables.print_table("A mirror", header, rows(Help(args, args.languages, Path(scratch)), Path(scratch)))


SECTIONS = {function.__name__: function for function in (news, pages, mirror)}

if __name__ == "__main__":
    parser = tables.section_parser(__doc__, SECTIONS)
    add = parser.add_argument
    add("--help-folder", type=Path, default=Path("/usr/share/libreoffice/help"), metavar="FOLDER")
    add(
        "--languages", nargs="+", default=OFFICE, metavar="CODE", help="those of the mirror, the source first"
    )
    add("--ask", nargs="+", metavar="CODE", help="the targets to ask the mirror for (default: all)")
    add("--undeclared", action="store_true", help="take each page's declared language away")
    add(
        "--step", type=int, default=1, metavar="N", help="take only every Nth page, or pair of news languages"
    )
    add("--older", metavar="PYTHON", help="an interpreter that has an older paralign, to compare with")
    add("--show", action="store_true", help="print the kept paragraphs whose ids differ")
    arguments = parser.parse_args()
    for section in arguments.sections or SECTIONS.values():
        section(arguments)
