"""``paralign evaluate``: an alignment against a gold one."""

from __future__ import annotations

import argparse
import json
from dataclasses import asdict, astuple

from paralign import __version__
from paralign.cli import options, terminal
from paralign.errors import InputError
from paralign.evaluation import evaluate
from paralign.formats.streams import open_output

_EXAMPLES = """\
Prints two rows, strict and lax, each with precision, recall and F1.

examples:
  paralign evaluate story.gold story.beads --header
  paralign evaluate gold.ladder hunalign.ladder --json
  paralign evaluate gold/ predicted/       DOC.gold against DOC.beads, summed over documents"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    parser.add_argument(
        "gold", metavar="GOLD", help="beads, ladder, champollion or jsonl; or a folder of them"
    )
    parser.add_argument("predicted", metavar="PREDICTED", help="the same, in any format; - is standard input")
    parser.add_argument("--json", action="store_true", help="print one JSON object, with the counts")
    options.add_output(parser)
    options.add_header(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    if args.gold == args.predicted == "-":
        raise InputError("standard input can be only one of the two alignments")
    options.protect_inputs([args.gold, args.predicted], [args.output])
    result = evaluate(args.gold, args.predicted)
    terminal.show_notes(result.notes, quiet=args.quiet)
    if args.json:
        record = {**asdict(result), "signature": f"paralign:{__version__}"}
        with open_output(args.output) as stream:
            stream.write(json.dumps(record, indent=2).encode() + b"\n")
    else:
        rows = [("strict", *astuple(result.strict)), ("lax", *astuple(result.lax))]
        header = ("match", "precision", "recall", "f1") if args.header else None
        terminal.write_table(rows, args.output, header=header)
    return 0
