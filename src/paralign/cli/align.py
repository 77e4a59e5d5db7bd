"""``paralign align``: two texts to an alignment."""

from __future__ import annotations

from paralign.cli import options, terminal
from paralign.formats import INDEX_FORMATS
from paralign.formats.destination import Destination
from paralign.formats.table import BeadTable, score_name
from paralign.formats.writing import write_alignment
from paralign.sentences.pairs import Pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse
    from collections.abc import Iterable

    from paralign.formats.table import AnyBead

_EXAMPLES = """\
examples:
  paralign align book.en.txt book.es.txt > book.tsv
  paralign align book.en.epub book.es.docx -o book.html
  paralign align book.en.txt book.es.txt -o book.tmx --source-lang en --target-lang es --min-score 0.9
  paralign align book.zh.txt book.en.txt --dict cedict.txt.gz --format beads"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    options.add_texts(parser)
    options.add_quiet(parser)
    reading = parser.add_argument_group("input")
    options.add_input(reading)
    options.add_encoding(reading)
    aligning = parser.add_argument_group("alignment")
    aligning.add_argument(
        "--anchors",
        metavar="FILE",
        help="places that correspond: two line numbers or two quoted snippets a line",
    )
    options.add_aligner(aligning)
    writing = parser.add_argument_group("output")
    options.add_output(writing)
    options.add_format(writing)


def run(args: argparse.Namespace) -> int:
    chosen = options.format_options(args)
    destination = Destination(args.output, **chosen)
    inputs = [args.source, args.target, args.anchors, *args.dict]
    options.protect_inputs([args.model], destination.paths)  # A model may be saved over the one it grew from.
    options.protect_inputs(inputs, [*destination.paths, args.save_model])

    by_line = args.input == "auto" and destination.format in INDEX_FORMATS
    source, target = options.texts_from(args, input="lines" if by_line else None)
    anchors: list[tuple[int, int]] = []
    if args.anchors:
        from paralign.text.anchor_files import read_anchors

        anchors = pins = read_anchors(args.anchors, source, target)
        terminal.show_notes(pins.notes, quiet=args.quiet)
    engine = options.engine_from(args)
    with terminal.Progress("aligning", quiet=args.quiet) as progress:
        outcome = engine.run([Pair(source, target, anchors)], progress)
    (alignment,) = outcome.alignments

    # The model comes first, because a reader that closes the pipe ends the run.
    if args.save_model:
        known, learned = engine.model, outcome.model()
        (learned if known is None else known.merged(learned)).save(args.save_model)
    notes = write_alignment(alignment, source, target, args.output, **chosen)
    if not args.quiet:
        summary = _summary(alignment, len(source) + len(target))
        terminal.show_notes(dict.fromkeys([*outcome.notes, *alignment.notes, *notes, summary]), quiet=False)
    return 0


def _summary(alignment: Iterable[AnyBead], n_sentences: int) -> str:
    beads = BeadTable.of(alignment)
    mean = beads.mean_score()
    return (
        f"{len(beads):,} bead{'' if len(beads) == 1 else 's'}, "
        f"{beads.unaligned_share(n_sentences):.1%} of sentences unaligned"
        + ("" if mean is None else f", mean {score_name(alignment)} {mean:.2f}")
    )
