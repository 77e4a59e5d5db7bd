"""``paralign pair``: separates documents by language and pairs them."""

from __future__ import annotations

import argparse
from collections.abc import Iterator

from paralign.cli import options, terminal
from paralign.documents.coefficients import NAMES
from paralign.documents.matching import NO_TEXT
from paralign.documents.pairing import Pairing, pair_documents

COLUMNS = ("source", "target", "score")
MOST_REASONS = 100  # At most so many go to standard error.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", help="documents in two or more languages, at any depth")
    parser.add_argument(
        "targets", metavar="FOLDER", nargs="?", help="if given, each folder holds one language"
    )
    options.add_output(parser)
    options.add_header(parser)
    parser.add_argument(
        "--explain", action="store_true", help="add columns: why a document is unpaired, and the coefficients"
    )
    for role in ("source", "target"):
        parser.add_argument(f"--{role}-document", metavar="NAME", help=f"a document in the {role} language")
    for role in ("source", "target"):
        parser.add_argument(
            f"--{role}-lang", metavar="CODE", help=f"the {role} language, as pages declare it"
        )
    options.add_input(parser)
    options.add_encoding(parser, sides=False)
    options.add_dictionary(parser)
    options.add_model(parser)
    options.add_threads(parser)
    options.add_quiet(parser)
    parser.epilog = (
        "Prints source, target and a score from 0 to 1. An unpaired document has an empty partner.\n\n"
        "examples:\n  paralign pair downloads -o pairs.tsv\n"
        "  paralign pair site/en site/fr --explain --header"
    )


def run(args: argparse.Namespace) -> int:
    with terminal.Progress("pairing", quiet=args.quiet) as progress:
        pairing = pair_documents(
            args.folder,
            args.targets,
            aligner=options.aligner_from(args),
            source_document=args.source_document,
            target_document=args.target_document,
            source_lang=args.source_lang,
            target_lang=args.target_lang,
            input=args.input,
            encoding=args.encoding,
            threads=args.threads,
            progress=progress,
        )
    documents = [name for pair in pairing.pairs for name in (pair.source, pair.target)]
    documents += [single.name for single in pairing.unpaired if single.reason != NO_TEXT]
    options.protect_inputs([*documents, *args.dict], [args.output, args.save_model])
    terminal.show_notes([*pairing.notes, *_summary(pairing, args.explain)], quiet=args.quiet)
    columns = (*COLUMNS, "reason", *NAMES) if args.explain else COLUMNS
    rows = (row[: len(columns)] for row in _rows(pairing))
    terminal.write_table(rows, args.output, header=columns if args.header else None)
    options.save_learned(pairing.aligner, args.save_model)
    return 0


def _rows(pairing: Pairing) -> Iterator[tuple[object, ...]]:
    for pair in pairing.pairs:
        yield pair.source, pair.target, pair.score, None, *pair.coefficients.values()
    for single in pairing.unpaired:
        names = (None, single.name) if single.side == "target" else (single.name, None)
        yield *names, 0.0, single.reason, *[None] * len(NAMES)


def _summary(pairing: Pairing, is_explained: bool) -> Iterator[str]:
    shown = [] if is_explained else pairing.unpaired[:MOST_REASONS]
    for single in shown:
        yield f"{single.name}: {single.reason}"
    hint = "; --explain gives every reason" if 0 < len(shown) < len(pairing.unpaired) else ""
    yield f"pairs: {len(pairing.pairs):,}, unpaired documents: {len(pairing.unpaired):,}{hint}"
