"""Accuracy, whole-process time and peak memory of paralign, beside whichever peers are given.

    python bench/compare.py --hunalign PATH/hunalign --champollion PATH [SECTION ...]

It measures the paralign that is installed beside this Python. For times, install a wheel: an editable
install adds its own import hook to every start. Champollion takes minutes on each set; see --sets.
The sections speed, startup and stages together give every ratio of speed.
"""

import argparse
import os
import platform
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import sets
from peers import SCRIPTS, Peers, measure, median, paralign, tokenised
from tables import cost, f1, print_table, ratio, seconds, section_parser, summary

# hunalign -realign and Champollion are not run on these, which would take them many minutes or hours.
LONG = {"bible"}
SHORT_PAIRS = "orwell+repeat10+cut33+first2000"
MILLION = "orwell+repeat149"
# A base, a change and the options for it. `{n}` stands for the number of beads in the whole text.
GROWTH = [
    ("orwell", "", []),
    *(("orwell", change, []) for change in ("+noise20", "+gaps", "+unrelated", "+excerpt", "+overlap{n}")),
    *(("orwell", change, ["--reorder"]) for change in ("+moved", "+resorted")),
    *(("testament-sw-gu", change, []) for change in ("", "+gaps", "+excerpt")),
]
SCANNED = ("+captions", "+swapped", "+scraps")
HARD_BASES = ["orwell", "ldc", "mac-dev", *sets.TESTAMENTS]
HARD_CHANGES = [
    "",
    "+gaps",
    "+excerpt",
    "+overlap90",
    "+pieces30",
    "+unrelated",
    "+resorted",
    "+moved",
    *SCANNED,
]
THREADS = (1, 2)
N_TURNS, N_STARTS = 3, 31


def sized(name: str, args: argparse.Namespace) -> str:
    """With --small, the set is derived from the first 300 beads of its base."""
    base, plus, changes = name.partition("+")
    return f"{base}+cut300+first1{plus}{changes}" if args.small else name


def accuracy(peers: Peers, args: argparse.Namespace) -> None:
    """every gold set, and the novel with noise, with gaps and as an excerpt"""
    rows = (
        [
            name,
            summary(paralign(name, repeat=False)),
            summary(peers.hunalign(name)),
            summary(None if name in LONG else peers.hunalign(name, "-realign")),
            summary(peers.champollion(name) if name not in LONG else None),
        ]
        for name in args.sets or [*sets.GOLD, *sets.TESTAMENTS, *sets.DERIVED]
    )
    header = ["set", "paralign", "hunalign", "hunalign -realign", "Champollion, with its dictionary"]
    print_table("Strict F1 with no dictionary (time, peak memory)", header, rows)


def news(peers: Peers, args: argparse.Namespace) -> None:
    """noise and gaps in English against Chinese, Russian, Arabic and Thai"""
    rows = (
        [
            name,
            f1(paralign(name, repeat=False)),
            f1(peers.hunalign(name)),
            f1(peers.hunalign(name, "-realign")),
        ]
        for name in args.sets or sets.NEWS
    )
    print_table("Strict F1 across scripts", ["set", "paralign", "hunalign", "hunalign -realign"], rows)


def hard(peers: Peers, args: argparse.Namespace) -> None:
    """damaged and reordered texts, each document alone: F1, and the false pairs among the sure ones"""
    bases = args.sets or HARD_BASES
    cases = [(change, []) for change in HARD_CHANGES] + [
        (c, ["--reorder"]) for c in ("", "+resorted", "+moved", *SCANNED)
    ]
    results = {
        " ".join([change[1:] or "undamaged", *options]): [
            paralign(
                sized(base, args) + (change and f"{change}@{args.seed}"), "--separate", *options, repeat=False
            )
            for base in bases
        ]
        for change, options in cases
    }
    for title, cell in [
        ("Strict F1 on hard cases", f1),
        ("False pairs in a thousand that score 0.9 or more", lambda result: f"{result.sure[0]:.1f}"),
        ("Share of the gold pairs that a true one of those touches", lambda result: f"{result.sure[1]:.3f}"),
    ]:
        print_table(title, ["case", *bases], ([case, *map(cell, row)] for case, row in results.items()))


def effort(peers: Peers, args: argparse.Namespace) -> None:
    """the time of the hard cases and of --reorder, as a multiple of that of the undamaged text"""
    bases = args.sets or [*HARD_BASES, "bible"]

    def cell(base: str, change: str, *options: str) -> str:
        name = sized(base, args)
        changed = name + (change and f"{change}@{args.seed}")
        return ratio(paralign(changed, "--separate", *options), paralign(name, "--separate"))

    cases = [["", "--reorder"], ["+gaps"], ["+excerpt"], ["+unrelated"], ["+moved"], ["+moved", "--reorder"]]
    rows = (
        [" ".join([change[1:] or "undamaged", *options]), *(cell(base, change, *options) for base in bases)]
        for change, *options in cases
    )
    print_table("Time, as a multiple of that of the undamaged text", ["case", *bases], rows)


def dictionaries(peers: Peers, args: argparse.Namespace) -> None:
    """with CC-CEDICT or FreeDict, and with each document aligned alone"""

    def rows() -> Iterator[list[str]]:
        for name in args.sets or ["textberg-dev", "mac-dev", "ldc", "academic"]:
            path = sets.dictionary(name)
            for options in ([], ["--separate"]) if len(sets.stems(name)) > 1 else ([],):
                yield [
                    name + ", each document alone" * len(options),
                    f1(paralign(name, *options, repeat=False)),
                    f1(paralign(name, *options, "--dict", path, repeat=False)) if path else "not installed",
                    f1(peers.hunalign(name, "-realign", dictionary=True) if path else None),
                ]

    header = ["set", "paralign", "with the dictionary", "hunalign -realign with it"]
    print_table("Strict F1 with CC-CEDICT or FreeDict", header, rows())


def speed(peers: Peers, args: argparse.Namespace) -> None:
    """a novel, the Bible and 2,000 short pairs, on one thread and on two"""

    def rows() -> Iterator[list[str]]:
        for label, name, command, options, flags in [
            ("orwell", "orwell", "align", [], ["-realign"]),
            ("orwell, `--passes 1`", "orwell", "align", ["--passes", 1], []),
            ("bible", "bible", "align", [], []),
            ("2,000 pairs of 33 beads", SHORT_PAIRS, "batch", [], ["-realign"]),
        ]:
            name = sized(name, args)
            # The programs take turns, since a shared machine's speed drifts from minute to minute.
            turns = [
                [
                    *(paralign(name, *options, "--threads", n, command=command) for n in THREADS),
                    peers.hunalign(name, *flags, again=True),
                ]
                for _ in range(N_TURNS)
            ]
            one, two, peer = (runs[0] and median(runs) for runs in zip(*turns, strict=True))
            theirs = " ".join([*flags, summary(peer)]) if peer else ""
            yield [
                label,
                f1(two),
                cost(one),
                cost(two),
                ratio(one, two),
                theirs,
                ratio(peer, one),
                ratio(peer, two),
            ]

    header = ["text", "F1", "one thread", "two threads", "gain", "hunalign", "times as fast, one", "two"]
    print_table("Speed", header, rows())


def growth(peers: Peers, args: argparse.Namespace) -> None:
    """ten times the text, with a vocabulary that grows, also on the hard cases"""

    def rows() -> Iterator[list[str]]:
        for base, change, options in GROWTH:
            short = sized(base, args)
            n_beads = len(sets.documents(short)[0].gold)
            names = short + change.format(n=n_beads), f"{short}+grow10{change.format(n=10 * n_beads)}"
            for n_threads in THREADS:
                once, tenfold = (
                    paralign(n, *options, "--threads", n_threads, command="align") for n in names
                )
                label = " ".join([base + change.format(n=""), *options])
                memory = f"{tenfold.megabytes / once.megabytes:.1f}"
                yield [label, n_threads, summary(once), summary(tenfold), ratio(tenfold, once), memory]

    header = ["set", "threads", "once", "ten times", "time ratio", "memory ratio"]
    print_table("Ten times the text: strict F1 (time, peak memory)", header, rows())


def million(peers: Peers, args: argparse.Namespace) -> None:
    """a million sentences a side"""
    result = paralign(sized(MILLION, args), command="align")
    print_table("A million sentences a side", ["set", "F1", "cost"], [[MILLION, f1(result), cost(result)]])


def plot(peers: Peers, args: argparse.Namespace) -> None:
    """time against length, drawn to --plot"""
    from matplotlib import pyplot, rcParams

    names = [
        *(f"orwell+cut{n}+first1" for n in (300, 1000, 3000)),
        "orwell",
        "orwell+repeat2",
        "orwell+repeat10",
    ]
    sizes = [len(sets.documents(name)[0].source) for name in names]
    curves = {
        "hunalign -realign": [peers.hunalign(name, "-realign") for name in names[:-2]] + [None] * 2,
        "hunalign": [peers.hunalign(name) for name in names[:-1]] + [None],
        "paralign, one thread": [paralign(name, "--threads", 1, command="align") for name in names],
        "paralign, two threads": [paralign(name, "--threads", 2, command="align") for name in names],
    }
    rows = (
        [f"{size:,}", *map(seconds, results)] for size, *results in zip(sizes, *curves.values(), strict=True)
    )
    print_table("Time against length", ["sentences", *curves], rows)
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "paralign"})
    figure, axes = pyplot.subplots(figsize=(5.5, 3.4), layout="constrained")
    for label, results in curves.items():
        if points := [(size, result.seconds) for size, result in zip(sizes, results, strict=True) if result]:
            axes.loglog(*zip(*points, strict=True), "o--" if "hunalign" in label else "o-", label=label)
    axes.set(xlabel="sentences a side", ylabel="seconds, whole process")
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")
    figure.savefig(args.plot, metadata={"Date": None})
    print(f"\nThe plot is in {args.plot}.")


def startup(peers: Peers, args: argparse.Namespace) -> None:
    """paralign-hunalign on 100 lines against a bare interpreter"""
    [pair] = tokenised("orwell+cut100+first1")
    commands = [sys.executable, "-c", "pass"], [SCRIPTS / "paralign-hunalign", "-realign", os.devnull, *pair]
    turns = [[measure(command) for command in commands] for _ in range(N_STARTS)]
    bare, ours = map(median, zip(*turns, strict=True))
    header = ["`python -c pass`", "`paralign-hunalign`, 100 lines", "ratio"]
    print_table("Start-up", header, [[seconds(bare), seconds(ours), ratio(ours, bare)]])


def stages(peers: Peers, args: argparse.Namespace) -> None:
    """stream against hunalign, HTML against selectolax, and corpus and verify against --older"""
    hunalign = ["--hunalign", args.hunalign] if args.hunalign else []
    older = [args.older.absolute()] if args.older else []
    # Each script with its arguments, and those that make it small, if it can be.
    scripts = [
        ("stream_speed.py", hunalign, ["--set", sized(SHORT_PAIRS, args)]),
        ("reading.py", ["html", "--languages", "es"], []),
        (
            "languages.py",
            ["pages", f"--help-folder={args.help_folder}", *(f"--older={p}" for p in older)],
            ["--step", "100"],
        ),
        ("documents.py", ["rate", *older], None),
    ]
    failed = []
    for script, arguments, small in scripts:
        if args.small and small is None:
            continue
        command = [
            sys.executable,
            Path(__file__).with_name(script),
            *arguments,
            *(small if args.small else []),
        ]
        if subprocess.run(command).returncode:
            failed.append(script)
    if failed:
        sys.exit(f"failed: {', '.join(failed)}")


SECTIONS = {
    f.__name__: f
    for f in (accuracy, news, hard, effort, dictionaries, speed, startup, growth, million, plot, stages)
}


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    model = next(
        (line.partition(": ")[2] for line in lines if line.startswith("model name")), platform.machine()
    )
    return f"{model}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def main() -> None:
    parser = section_parser(__doc__, SECTIONS)
    parser.add_argument("--hunalign", type=Path, help="the hunalign binary")
    parser.add_argument("--champollion", type=Path, help="the folder of Champollion 1.2")
    parser.add_argument(
        "--sets", type=lambda text: text.split(","), help="sets for the F1 tables, with commas"
    )
    parser.add_argument("--older", type=Path, metavar="PYTHON", help="an interpreter with an older paralign")
    parser.add_argument(
        "--help-folder", default="/usr/share/libreoffice/help", metavar="FOLDER", help="of LibreOffice"
    )
    parser.add_argument("--seed", type=int, default=1, help="the draw of the hard cases")
    parser.add_argument("--small", action="store_true", help="try the timed sections on small texts")
    parser.add_argument("--reuse", action="store_true", help="take the peers' results from earlier runs")
    parser.add_argument("--plot", type=Path, default=Path("time.svg"), help="where to draw the plot")
    args = parser.parse_args()
    print(machine(), flush=True)
    for peer in ("hunalign", "champollion"):
        path = getattr(args, peer)
        if path is None or not path.exists():
            reason = f"nothing at {path}" if path else f"no --{peer}"
            print(f"{peer} is missing ({reason}), so its cells are empty.")
            setattr(args, peer, None)
    peers = Peers(args.hunalign, args.champollion, reuse=args.reuse)
    for section in args.sections or SECTIONS.values():
        section(peers, args)


if __name__ == "__main__":
    main()
