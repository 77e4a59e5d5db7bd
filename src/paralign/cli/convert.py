"""``paralign convert``: an alignment from one format to another."""

from __future__ import annotations

import argparse
import math
from collections.abc import Iterator

from paralign.cli import options, terminal
from paralign.errors import InputError
from paralign.formats import INDEX_FORMATS
from paralign.formats.destination import Destination
from paralign.formats.pairs import SentencePair
from paralign.formats.reading import READABLE, AlignmentFile
from paralign.formats.table import is_selected
from paralign.formats.writing import UNSCORED, write_alignment, write_pairs

_EXAMPLES = """\
examples:
  paralign convert book.ladder --format beads
  paralign convert book.beads book.en.txt book.es.txt -o book.html
  paralign convert book.tsv -o book.tmx --source-lang en --target-lang es --min-score 0.9"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    parser.add_argument("alignment", metavar="ALIGNMENT", help="the file to convert; - is standard input")
    parser.add_argument(
        "source", nargs="?", metavar="SOURCE", help="the source text, to turn sentence numbers into sentences"
    )
    parser.add_argument("target", nargs="?", metavar="TARGET", help="the target text")
    parser.add_argument(
        "--from",
        dest="read_as",
        choices=READABLE,
        metavar="NAME",
        help=f"the format of ALIGNMENT: one of {', '.join(READABLE)} (default: detected)",
    )
    options.add_output(parser)
    options.add_format(parser)
    options.add_input(parser)
    options.add_encoding(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    inputs = [args.alignment, args.source, args.target]
    if args.source is not None and args.target is None:
        raise InputError("give both SOURCE and TARGET, or neither; the output's name goes after -o")
    if inputs.count("-") > 1:
        raise InputError("standard input can be only one of the inputs")
    chosen = options.format_options(args)
    destination = Destination(args.output, **chosen)
    options.protect_inputs(inputs, destination.paths)

    encoding = args.encoding[0] if args.source is None else None
    file = AlignmentFile(args.alignment, format=args.read_as, encoding=encoding)
    has_text = file.format not in INDEX_FORMATS or file.is_empty
    if args.source is not None:
        beads = file.beads()
        by_line = args.input == "auto" and file.format in INDEX_FORMATS
        source, target = options.texts_from(args, input="lines" if by_line else None)
        notes = write_alignment(beads, source, target, args.output, **chosen)
    elif destination.format in INDEX_FORMATS:
        notes = write_alignment(file.beads(), None, None, args.output, **chosen)
    elif has_text:
        notes = write_pairs(_selected(file, args, destination.notes), destination)
    else:
        raise InputError(
            f"{file.name}: holds only sentence numbers; for {destination.format}, give SOURCE and TARGET too"
        )
    terminal.show_notes([*file.notes, *notes], quiet=args.quiet)
    return 0


def _selected(file: AlignmentFile, args: argparse.Namespace, notes: list[str]) -> Iterator[SentencePair]:
    for pair in file.pairs():
        if args.one_to_one and pair.indices is None:
            raise InputError(
                f"{file.name}: does not say how many sentences a bead has, which --one-to-one needs"
            )
        if args.min_score and math.isnan(pair.score) and UNSCORED not in notes:
            notes.append(UNSCORED)
        if is_selected(*(pair.indices or ((), ())), pair.score, args.min_score, args.one_to_one):
            yield pair
