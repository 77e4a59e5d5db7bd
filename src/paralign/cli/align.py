"""``paralign align``: two texts to an alignment."""

from __future__ import annotations

from paralign.cli import options, terminal
from paralign.formats import INDEX_FORMATS
from paralign.formats.destination import Destination
from paralign.formats.summary import Summary, score_name
from paralign.formats.table import BeadTable
from paralign.formats.writing import write_alignment
from paralign.sentences.pairs import Pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

_EXAMPLES = """\
Each row of the result is a bead: one or more sentences, the sentences that translate them, and the
probability that this is right.

examples:
  paralign align book.en.txt book.es.txt > book.tsv
  paralign align book.en.epub book.es.docx -o book.html
  paralign align book.en.epub book.es.docx --anchors saved.jsonl -o again.html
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
        help="what you know to correspond: the jsonl that the html report saved, whose checked rows are "
        "kept, or a list with two quoted snippets or two line numbers on each line",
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
    corrections = None
    if args.anchors:
        from paralign.text.anchor_files import is_saved_alignment, read_anchors

        if is_saved_alignment(args.anchors):
            from paralign.formats.corrections import Corrections

            corrections = Corrections(args.anchors, source, target)
            terminal.show_notes(corrections.notes, quiet=args.quiet)
        else:
            anchors = listed = read_anchors(args.anchors, source, target)
            terminal.show_notes(listed.notes, quiet=args.quiet)
    pair = corrections.pair(args.method) if corrections else Pair(source, target, anchors)
    engine = options.engine_from(args)
    with terminal.Progress("aligning", quiet=args.quiet) as progress:
        outcome = engine.run([pair], progress)
    (alignment,) = outcome.alignments

    # The model comes first, because a reader that closes the pipe ends the run.
    if args.save_model:
        known, learned = engine.model, outcome.model()
        (learned if known is None else known.merged(learned)).save(args.save_model)
    summary: Summary | None
    if corrections:
        notes, summary = corrections.write(alignment, args.output, chosen)
    else:
        notes = write_alignment(alignment, source, target, args.output, **chosen)
        summary = None if args.quiet else Summary.of(BeadTable.of(alignment), source, target)
    if summary:
        notes = [*outcome.notes, *alignment.notes, *notes, summary.line(score_name(alignment))]
        terminal.show_notes(dict.fromkeys(notes), quiet=args.quiet)
    return 0
