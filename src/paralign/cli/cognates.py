"""``paralign cognates``: the character sequences that are typical of two texts."""

from __future__ import annotations

import argparse

from paralign.anchors.cognates import find_cognates
from paralign.cli import options, terminal

_EPILOG = """\
The columns are the sequence, its Mutual Expectation, and its counts in the source and in the target.
Case and accents are ignored. In a sequence, _ is any character and • is a space.

example:
  paralign cognates law.pt.txt law.en.txt | head"""

_HEADER = ("sequence", "mutual_expectation", "source_count", "target_count")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    options.add_texts(parser)
    options.add_encoding(parser)
    options.add_threads(parser)
    options.add_output(parser)
    options.add_header(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    options.protect_inputs([args.source, args.target], [args.output])
    cognates = find_cognates(*options.texts_from(args, input="text"), threads=args.threads)
    rows = ((sequence, f"{value:.6g}", *counts) for sequence, value, *counts in cognates)
    terminal.write_table(rows, args.output, header=_HEADER if args.header else None)
    if not cognates:
        terminal.show_notes(["the texts share no typical sequence"], quiet=args.quiet)
    return 0
