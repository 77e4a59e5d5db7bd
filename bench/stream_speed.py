"""`paralign stream` against `hunalign -realign -batch`, on 2,000 short pairs, as whole processes."""

import argparse
import json
import tempfile
from pathlib import Path

import sets
from peers import SCRIPTS, Peers, Result, measure, median
from tables import print_table, ratio, summary

SHORT_PAIRS = "orwell+repeat10+cut33+first2000"
N_TURNS = 3


def stream(name: str, *options: object) -> Result:
    """Runs `stream` on the set, as lists of sentences. Writing its input is not timed."""
    with tempfile.TemporaryDirectory() as scratch:
        records = [
            {"source": document.source, "target": document.target} for document in sets.documents(name)
        ]
        given = sets.write_lines(
            Path(scratch, "in"), [json.dumps(record, ensure_ascii=False) for record in records]
        )
        cost = measure([SCRIPTS / "paralign", "stream", given, "-q", *options], output=Path(scratch, "out"))
        alignments = [
            [
                (tuple(bead["source_indices"]), tuple(bead["target_indices"]))
                for bead in json.loads(line)["beads"]
            ]
            for line in sets.read_lines(Path(scratch, "out"))
        ]
    return Result(cost.seconds, cost.megabytes, sets.f1(name, alignments))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hunalign", type=Path, metavar="PROGRAM")
    parser.add_argument("--set", default=SHORT_PAIRS, metavar="NAME")
    args = parser.parse_args()
    peers = Peers(args.hunalign, None)
    turns = [
        [
            *(stream(args.set, "--threads", n) for n in (1, 2)),
            peers.hunalign(args.set, "-realign", again=True),
        ]
        for _ in range(N_TURNS)
    ]
    one, two, peer = (runs[0] and median(runs) for runs in zip(*turns, strict=True))
    header = ["one thread", "two threads", "hunalign", "times as fast, one", "two"]
    print_table(args.set, header, [[*map(summary, (one, two, peer)), ratio(peer, one), ratio(peer, two)]])
