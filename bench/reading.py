"""The readers of formats: what survives of a manual in each, and how fast HTML is read.

usage: reading.py [manual] [html] [start] [--folder DIR] [--languages de ja] [--missed]  (default: manual)

manual  takes the sure prose pairs from the HTML of the Debian Reference, and counts those that come out the
        same from its wrapped text and from its PDF. It needs Debian's debian-reference-en, -de and -ja.
html    times parse_document on its pages against selectolax, which parses them and takes their text
start   times paralign-hunalign on 100 lines against an interpreter that does nothing
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import timeit
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path

from tables import print_table

import paralign

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
SURE = 0.9
MIN_WORDS = 10
N_LINES = 100


def pages(folder: Path, language: str) -> list[Path]:
    return [path for part in ("pr", "ch", "ap") for path in sorted(folder.glob(f"{part}*.{language}.html"))]


def key(text: str) -> str:
    """Typesetting changes quotation marks and spaces, so those are not compared. Hyphens are."""
    folded = unicodedata.normalize("NFKC", text)
    return "".join([sign for sign in folded if not (sign.isspace() or sign in "\"'`“”„‘’‚«»\u00ad\u200b")])


def pairs(source: Sequence[str], target: Sequence[str], least: float = 0) -> list[tuple[str, str]]:
    return [
        (" ".join([source[i] for i in bead.source]), " ".join([target[j] for j in bead.target]))
        for bead in paralign.align(source, target, threads=1)
        if bead.source and bead.target and bead.score >= least
    ]


def manual(folder: Path, languages: list[str], show_missed: bool) -> None:
    rows = []
    for language in languages:
        sides = "en", language
        whole = [b"".join([path.read_bytes() for path in pages(folder, side)]) for side in sides]
        found = pairs(*[paralign.parse_document(content, format="HTML") for content in whole], SURE)
        # Prose ends with a full stop, and is translated. The cells of tables mostly do not, and commands are
        # not.
        long = [pair for pair in found if len(pair[0].split()) >= MIN_WORDS and key(pair[0]) != key(pair[1])]
        prose = [pair for pair in long if pair[0].rstrip('")').endswith((".", "?", "!"))]
        for suffix in "txt.gz", "pdf":
            texts = [paralign.read_document(folder / f"debian-reference.{side}.{suffix}") for side in sides]
            keys = {(key(source), key(target)) for source, target in pairs(*texts)}
            missed = [
                [pair for pair in wanted if tuple(map(key, pair)) not in keys] for wanted in (prose, long)
            ]
            shares = [
                f"{1 - len(lost) / len(wanted):.1%}"
                for lost, wanted in zip(missed, (prose, long), strict=True)
            ]
            rows.append([f"en-{language}", suffix, len(prose), shares[0], len(long), shares[1]])
            if show_missed:
                print(*[f"{suffix}\t{source}\t{target}" for source, target in missed[0]], sep="\n")
    print_table(
        "Sure pairs of the HTML",
        ["languages", "file", "prose pairs", "the same", "with cells and headings", "the same"],
        rows,
    )


def best_times(calls: Sequence[Callable[[], object]], n_rounds: int) -> list[float]:
    """The calls take turns, so that a busy moment hits them alike."""
    rounds = [[timeit.timeit(call, number=1) for call in calls] for _ in range(n_rounds)]
    return [min(times) for times in zip(*rounds, strict=True)]


def html(folder: Path, languages: list[str]) -> None:
    from selectolax.lexbor import LexborHTMLParser

    rows = []
    for language in ["en", *languages]:
        contents = [path.read_bytes() for path in pages(folder, language)]
        ours, theirs = best_times(
            [
                lambda contents=contents: [paralign.parse_document(page, format="HTML") for page in contents],
                lambda contents=contents: [LexborHTMLParser(page).text() for page in contents],
            ],
            7,
        )
        rows.append([language, f"{1000 * ours:.0f} ms", f"{1000 * theirs:.0f} ms", f"{ours / theirs:.1f}"])
    print_table("Reading HTML", ["pages", "paralign", "selectolax", "times as long"], rows)


def start() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        command = [
            shutil.which("paralign-hunalign") or sys.exit("paralign-hunalign is not installed"),
            os.devnull,
        ]
        for language in "en", "es":
            lines = (EXAMPLES / f"story.{language}.txt").read_bytes().splitlines(keepends=True)
            Path(scratch, language).write_bytes(b"".join((lines * 3)[:N_LINES]))
            command.append(str(Path(scratch, language)))
        # An installed package has its bytecode, so the first round must be free to write it.
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": scratch}
        ours, bare = best_times(
            [
                lambda call=call: subprocess.run(call, check=True, capture_output=True, env=environment)
                for call in (command, [sys.executable, "-c", "pass"])
            ],
            40,
        )
    row = [f"{1000 * ours:.1f} ms", f"{1000 * bare:.1f} ms", f"{ours / bare:.2f}"]
    print_table("Starting", ["paralign-hunalign", "python -c pass", "times as long"], [row])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", default=["manual"])
    parser.add_argument("--folder", type=Path, default=Path("/usr/share/debian-reference"))
    parser.add_argument("--languages", nargs="+", default=["de", "ja"])
    parser.add_argument("--missed", action="store_true", help="print the prose pairs that did not come out")
    args = parser.parse_args()
    if {"manual", "html"} & set(args.parts) and not all(
        pages(args.folder, side) for side in ["en", *args.languages]
    ):
        sys.exit(f"{args.folder}: the Debian Reference is not there in all the languages")
    if "manual" in args.parts:
        manual(args.folder, args.languages, args.missed)
    if "html" in args.parts:
        html(args.folder, args.languages)
    if "start" in args.parts:
        start()


if __name__ == "__main__":
    main()
