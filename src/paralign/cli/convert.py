"""``paralign convert``: an alignment from one format to another."""

from __future__ import annotations

import argparse
from collections.abc import Iterator

from paralign.cli import options, terminal
from paralign.errors import InputError
from paralign.formats import INDEX_FORMATS
from paralign.formats.destination import Destination
from paralign.formats.pairs import SentencePair
from paralign.formats.reading import READABLE, AlignmentFile
from paralign.formats.writing import write_alignment, write_selected

_EXAMPLES = """\
examples:
  paralign convert book.ladder --format beads
  paralign convert book.beads book.en.txt book.es.txt -o book.html
  paralign convert book.tsv -o book.tmx --source-lang en --target-lang es --min-score 0.9
  paralign convert saved.jsonl -o book.epub --source-lang en --target-lang es
  paralign convert memory.tmx -o memory.xlsx"""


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
    options.add_abbreviations(parser)
    options.add_encoding(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    inputs = [args.alignment, args.source, args.target]
    if args.source is not None and args.target is None:
        raise InputError("give both SOURCE and TARGET, or neither; the output's name goes after -o")
    if inputs.count("-") > 1:
        raise InputError("standard input can be only one of the inputs")
    file = AlignmentFile(
        args.alignment,
        format=args.read_as,
        encoding=args.encoding[0] if args.source is None else None,
        languages=(args.source_lang or "", args.target_lang or ""),
    )
    chosen = options.format_options(args)
    chosen["source_lang"], chosen["target_lang"] = file.languages
    destination = Destination(args.output, **chosen)
    destination.names = file.names
    options.protect_inputs(inputs, destination.paths)

    holds_text = destination.format not in INDEX_FORMATS
    if args.source is not None and file.is_corrected and holds_text:
        file.notes.append(
            f"{file.name}: has the text as it was corrected, so SOURCE and TARGET were not read"
        )
        notes = _write_text(file, args, destination)
    elif args.source is not None:
        beads = file.beads()
        by_line = args.input == "auto" and file.format in INDEX_FORMATS
        source, target = options.texts_from(args, input="lines" if by_line else None)
        notes = write_alignment(beads, source, target, args.output, **chosen)
    elif not holds_text:
        notes = write_alignment(file.beads(), None, None, args.output, **chosen)
    elif file.format not in INDEX_FORMATS or file.is_empty:
        notes = _write_text(file, args, destination)
    else:
        raise InputError(
            f"{file.name}: holds only sentence numbers; for {destination.format}, give SOURCE and TARGET too"
        )
    terminal.show_notes([*file.notes, *notes], quiet=args.quiet)
    return 0


def _write_text(file: AlignmentFile, args: argparse.Namespace, destination: Destination) -> list[str]:
    def pairs() -> Iterator[SentencePair]:
        for pair in () if file.is_empty else file.pairs():
            if args.one_to_one and pair.indices is None and pair.sentences is None:
                raise InputError(
                    f"{file.name}: does not say how many sentences a bead has, which --one-to-one needs"
                )
            yield pair

    return write_selected(pairs(), destination, args.min_score, args.one_to_one)
