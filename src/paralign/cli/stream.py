"""``paralign stream``: document pairs in, and the same pairs out, aligned."""

from __future__ import annotations

from paralign.batch.lines import numbered_lines
from paralign.batch.records import INPUTS, Records
from paralign.batch.stream import Stream
from paralign.cli import options, terminal
from paralign.errors import InputError
from paralign.formats.streams import open_output
from paralign.text.streams import name_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

    from paralign.batch.bitextor import Bitextor

_EPILOG = """\
Each line is a JSON object with a source and a target: strings of running text, or lists of sentences.
It comes out with beads added, in order. A bad one gets an error instead, and the exit status is then 1.

examples:
  paralign stream < pairs.jsonl > aligned.jsonl
  paralign stream --separate --model en-es.model
  zcat documents.gz | paralign stream --protocol bitextor | gzip > sentences.gz"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    add = parser.add_argument
    add(
        "records",
        nargs="?",
        default="-",
        metavar="FILE",
        help="UTF-8, gzipped or not (default: standard input)",
    )
    add(
        "--protocol",
        choices=("jsonl", "bitextor"),
        default="jsonl",
        help="of input and output (default: jsonl)",
    )
    add(
        "--input",
        choices=INPUTS,
        help="what a string holds: running text (default), a sentence a line, or paragraphs to keep whole",
    )
    add("--min-score", type=options.probability, metavar="P", help="keep beads that score P or more")
    options.add_abbreviations(parser)
    options.add_output(parser)
    options.add_quiet(parser)
    aligning = parser.add_argument_group("alignment")
    aligning.add_argument(
        "--separate", action="store_true", help="align each pair alone, and answer it at once"
    )
    options.add_aligner(aligning)
    add = parser.add_argument_group("as in bitextor's own script").add_argument
    add("--metadata-header-fields", metavar="NAME,...", help="the fields in src_metadata and trg_metadata")
    add("--print-sent-hash", metavar="COMMAND", help="add columns with what this prints for each sentence")


def run(args: argparse.Namespace) -> int:
    name = name_of(args.records)
    protocol = _protocol(args, name)
    options.protect_inputs([args.model], [args.output])
    options.protect_inputs([args.records, args.abbreviations, *args.dict], [args.output, args.save_model])
    stream = Stream(options.engine_from(args), separate=args.separate, learn=bool(args.save_model))
    requests = protocol.read(numbered_lines(args.records))
    n_pairs = n_failed = 0
    with open_output(args.output) as output:
        output.write(protocol.opening())
        output.flush()
        for group in stream.run(requests):
            if not n_pairs:
                terminal.show_notes(stream.notes, quiet=args.quiet)
            for request in group:
                output.write(protocol.answer(request))
                if request.error is not None:
                    terminal.complain(f"{name}: line {request.number}: {request.error}")
                    n_failed += 1
                elif notes := request.alignment.notes:
                    terminal.show_notes(
                        [f"{name}: line {request.number}: {n}" for n in notes], quiet=args.quiet
                    )
            n_pairs += len(group)
            output.flush()
    if args.save_model:
        if stream.model is None:
            raise InputError(f"{args.save_model}: not saved, because no pair was aligned")
        stream.model.save(args.save_model)
    if n_failed:
        terminal.complain(f"{n_failed:,} of {n_pairs:,} pairs failed")
        return terminal.FAILED
    terminal.show_notes([f"{n_pairs:,} pair{'' if n_pairs == 1 else 's'} aligned"], quiet=args.quiet)
    return 0


def _protocol(args: argparse.Namespace, name: str) -> Records | Bitextor:
    if args.protocol == "jsonl":
        if args.metadata_header_fields or args.print_sent_hash:
            raise InputError("--metadata-header-fields and --print-sent-hash need --protocol bitextor")
        return Records(args.input or "text", options.abbreviations_from(args), args.min_score)
    if args.input not in (None, "lines"):
        raise InputError("bitextor's texts have one sentence a line, so --input must be lines")
    import shlex

    from paralign.batch.bitextor import Bitextor

    try:
        hasher = shlex.split(args.print_sent_hash or "")
    except ValueError as error:
        raise InputError(f"--print-sent-hash: {str(error).lower()}") from None
    fields = args.metadata_header_fields.split(",") if args.metadata_header_fields else []
    return Bitextor(name, fields, hasher, args.min_score)
