"""The time of the README's first command in a new checkout, against that of another commit (Unix only).

    python bench/first_run.py [--against COMMIT] [--runs N]

Each side runs the command of its own README, on its committed files. The two take turns. The command makes a
virtual environment and downloads the dependencies, so run it once beforehand to fill pip's cache.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tables import print_table

ROOT = Path(__file__).resolve().parent.parent
RELEASED = "5ec5867"


def first_run(commit: str) -> tuple[float, float]:
    """The seconds on the clock and of the processor."""
    with tempfile.TemporaryDirectory() as checkout:
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "-x"], cwd=checkout, input=archive.stdout, check=True)
        command = re.findall(r"```sh\n(.*?)```", Path(checkout, "README.md").read_text("utf-8"), re.DOTALL)[0]
        used, start = os.times(), time.perf_counter()
        done = subprocess.run(["bash", "-ec", command], cwd=checkout, capture_output=True, text=True)
        seconds, now = time.perf_counter() - start, os.times()
    if done.returncode:
        sys.exit(f"the first command of {commit} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return seconds, now.children_user + now.children_system - used.children_user - used.children_system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--against", default=RELEASED, metavar="COMMIT")
    parser.add_argument("--runs", type=int, default=1, metavar="N", help="of each; the median counts")
    args = parser.parse_args()
    turns = [(first_run("HEAD"), first_run(args.against)) for _ in range(args.runs)]
    rows = []
    for k, name in enumerate(("wall", "CPU")):
        ours, theirs = (statistics.median(turn[side][k] for turn in turns) for side in (0, 1))
        rows.append([name, f"{ours:.1f} s", f"{theirs:.1f} s", f"{ours / theirs:.0%}"])
    print_table("The README's first command", ["time", "HEAD", args.against, "share"], rows)


if __name__ == "__main__":
    main()
