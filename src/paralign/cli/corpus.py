"""``paralign corpus``: documents or a crawl to a parallel corpus."""

from __future__ import annotations

import argparse

from paralign.cli import options, terminal
from paralign.cli.rule_options import add_rules, rule_options
from paralign.corpus.building import Corpus, Incomplete, build_corpus
from paralign.corpus.job import OWN_RULES
from paralign.executors import Cluster
from paralign.formats import TEXT_FORMATS

_EPILOG = """\
The two languages are the commonest, unless example documents or the codes that pages declare choose them.
OUT gets corpus.tsv, origins.tsv, lexicon.tsv, pairs.tsv, what was rejected and why, and report.html.
Run the same command again to resume, or to go on from your corrections to OUT/pairs.tsv.
'paralign filter --help' explains the rules. --skip also takes boilerplate and language.

examples:
  paralign corpus downloads -o corpus
  paralign corpus site/en site/fr -o corpus --format tmx --source-lang en --target-lang fr
  paralign corpus crawl.warc.gz -o corpus --source-lang en --target-lang fr
  paralign corpus crawl -o corpus --min-score 0.9 --drop-machine --scheduler tcp://HOST:8786"""

_PASSED_ON = (
    *("targets", "pairs", "source_document", "target_document", "input", "encoding", "save_model"),
    *("format", "source_lang", "target_lang", "header", "drop_machine"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.add_argument(
        "folder", metavar="INPUT", help="a folder or file of documents, JSON Lines, WARC or warc2text"
    )
    parser.add_argument("targets", metavar="INPUT", nargs="?", help="if given, each input holds one language")
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="the folder to build the corpus in"
    )
    options.add_quiet(parser)

    reading = parser.add_argument_group("input")
    for role in ("source", "target"):
        reading.add_argument(
            f"--{role}-document", metavar="NAME", help=f"a file or URL in the {role} language"
        )
    reading.add_argument("--pairs", metavar="FILE", help="use these document pairs: source, tab, target")
    options.add_input(reading)
    options.add_encoding(reading, sides=False)

    aligning = parser.add_argument_group("alignment")
    options.add_aligner(aligning)
    aligning.add_argument(
        "--scheduler", metavar="ADDRESS", help="work on this Dask cluster, which sees the same files"
    )

    cleaning = parser.add_argument_group("cleaning")
    cleaning.add_argument(
        "--drop-machine", action="store_true", help="leave out what is flagged as machine translation"
    )
    add_rules(cleaning, OWN_RULES)
    writing = parser.add_argument_group("output")
    formats = f"one of {', '.join(TEXT_FORMATS)} (default: tsv)"
    writing.add_argument("--format", choices=TEXT_FORMATS, default="tsv", metavar="NAME", help=formats)
    options.add_languages(writing)
    options.add_header(writing)


def run(args: argparse.Namespace) -> int:
    options.protect_inputs([args.pairs, *args.dict], [args.save_model])
    aligner = options.aligner_from(args)
    chosen = {name: getattr(args, name) for name in _PASSED_ON} | rule_options(args) | {"skip": args.skip}
    with Cluster(args.scheduler) as executor, terminal.Progress("building", quiet=args.quiet) as progress:
        try:
            corpus = build_corpus(
                args.folder, args.output, aligner=aligner, executor=executor, progress=progress, **chosen
            )
        except Incomplete as failure:
            terminal.show_notes([*failure.corpus.notes, *_summary(failure.corpus)], quiet=args.quiet)
            raise
    terminal.show_notes([*corpus.notes, *_summary(corpus)], quiet=args.quiet)
    if not corpus.counts["kept_pairs"]:
        terminal.complain(f"{args.folder}: gave no sentence pairs; {corpus.report} says why")
        return terminal.FAILED
    return 0


def _summary(corpus: Corpus) -> list[str]:
    lines = (
        "files: {files:,}, unreadable: {unreadable:,}, unpaired: {unpaired:,}",
        "document pairs: {document_pairs:,}, flagged as machine translation: {flagged_pairs:,}",
        "sentence pairs kept: {kept_pairs:,}, rejected: {rejected_pairs:,}",
    )
    return [*(line.format_map(corpus.counts) for line in lines), f"see {corpus.paths[0]} and {corpus.report}"]
