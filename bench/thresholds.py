"""Fits the map from hunalign's thresholds to probabilities, and shows how strict both programs are.

    python bench/thresholds.py --hunalign PATH/hunalign [--write]

For each flag and value it finds the probability at which paralign-hunalign drops the same share of rungs
as hunalign, on average over the sets. Run it again whenever the aligner's scores change.
hunalign's shares are kept under build/, so only the first run is slow.
"""

import argparse
import json
import os
import re
import subprocess
from pathlib import Path
from statistics import mean

import sets
from peers import WORK, tokenised
from tables import print_table

from paralign.cli import hunalign_ladder
from paralign.cli.hunalign_ladder import Ladder, bounds_of
from paralign.sentences.aligner import Aligner

SETS = [
    "textberg-dev",
    "magazine",
    "maligna",
    "orwell+cut400+first1",
    "orwell+cut450+first1+noise20",
    "news-spa+cut300+first1",
    "news-rus+cut450+first1+noise20",
]
VALUES = {
    "thresh": (1, 10, 30, 50, 100, 200),
    "ppthresh": (10, 30, 50, 100, 200),
    "headerthresh": (30, 50, 100, 200),
}
USUAL = [
    ("thresh", 10),
    ("thresh", 30),
    ("thresh", 50),
    ("thresh", 100),
    ("ppthresh", 30),
    ("headerthresh", 100),
    ("topothresh", 30),
]


class Hunalign:
    """The share of its rungs that ``hunalign -realign`` drops, with no dictionary."""

    def __init__(self, program: Path) -> None:
        self._program = program.resolve()
        self._store = WORK / "rungs.json"
        self._counts = json.loads(self._store.read_text()) if self._store.exists() else {}

    def dropped(self, name: str, flag: str, value: int) -> float:
        return 1 - self._n_rungs(name, f"-{flag}={value}") / self._n_rungs(name)

    def _n_rungs(self, name: str, *flags: str) -> int:
        key = " ".join([name, *flags])
        if key not in self._counts:
            commands = [[self._program, "-realign", *flags, os.devnull, *pair] for pair in tokenised(name)]
            outputs = [
                subprocess.run(command, cwd=WORK, capture_output=True, check=True).stdout
                for command in commands
            ]
            self._counts[key] = sum(output.count(b"\n") for output in outputs)
            sets.write_lines(self._store, [json.dumps(self._counts, indent=1)])
        return self._counts[key]


def ladders_of(name: str) -> list[Ladder]:
    texts = [map(sets.read_lines, pair) for pair in tokenised(name)]
    return [Ladder.of(Aligner().align(source, target), set(), set()) for source, target in texts]


def dropped(ladders: list[Ladder], bounds: dict[str, float]) -> float:
    kept = [ladder.filtered(bounds).above(bounds.get("thresh", 0)) for ladder in ladders]
    return 1 - sum(len(ladder.rungs) for ladder in kept) / sum(len(ladder.rungs) for ladder in ladders)


def fit(ladders: dict[str, list[Ladder]], flag: str, value: int, share: float) -> float:
    """The lowest bound at which `flag` drops `share` of the rungs."""
    # As hunalign promises, -thresh=n lets through no bead that scores under n / 100.
    low, high = min(value / 100, 1.0) if flag == "thresh" else 0.0, 1.0
    for _ in range(20):
        middle = (low + high) / 2
        if mean(dropped(group, {flag: middle}) for group in ladders.values()) < share:
            low = middle
        else:
            high = middle
    return round(high, 6)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--hunalign", type=Path, required=True, help="the hunalign binary")
    parser.add_argument("--write", action="store_true", help="put the fitted map into the source")
    args = parser.parse_args()
    hunalign, ladders = Hunalign(args.hunalign), {name: ladders_of(name) for name in SETS}

    path = sets.ROOT / "src" / "paralign" / "cli" / "hunalign_ladder.py"
    for flag, values in VALUES.items():
        shares = [mean(hunalign.dropped(name, flag, value) for name in SETS) for value in values]
        points = (
            (0, 0.0),
            *((n, fit(ladders, flag, n, share)) for n, share in zip(values, shares, strict=True)),
        )
        print(f"{flag} = {points}")
        if args.write:
            setattr(hunalign_ladder.Strictness, flag, points)
            rows = "".join(f"        {point},\n" for point in points)
            assignment = rf"(?ms)^    {flag} = \(.*?\)\n"
            source = re.sub(assignment, f"    {flag} = (\n{rows}    )\n", path.read_text("utf-8"), count=1)
            path.write_text(source, "utf-8")

    def row(flag: str, value: int) -> list[str]:
        bounds = bounds_of({flag: value})
        theirs = [hunalign.dropped(name, flag, value) for name in SETS]
        ours = [dropped(ladders[name], bounds) for name in SETS]
        shares = [f"{mean(s):.0%} ({min(s):.0%} to {max(s):.0%})" for s in (theirs, ours)]
        return [f"`-{flag}={value}`", f"{bounds[flag]:.3f}", *shares]

    header = ["flag", "bound", "hunalign", "paralign-hunalign"]
    print_table("Rungs dropped: mean and range over the sets", header, [row(*usual) for usual in USUAL])


if __name__ == "__main__":
    main()
