"""``paralign lexicon``: word translations from texts, a job list or aligned lines."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator
from itertools import chain

from paralign.anchors.search import find_anchors
from paralign.cli import options, terminal
from paralign.errors import InputError
from paralign.formats.destination import misnamed_tsv
from paralign.formats.reading import pair_lines
from paralign.sentences.pairs import Pair
from paralign.text.decoding import iter_lines
from paralign.text.document import Document
from paralign.text.jobs import read_jobs
from paralign.text.reading import AS_LINES, read_pair
from paralign.text.streams import name_of
from paralign.threads import n_cores
from paralign.translations import segments
from paralign.translations.extraction import MEASURES, SEGMENTS, translations

_EPILOG = """\
The columns are source, target, score, and the numbers of segments that hold both, the source and the target.

examples:
  paralign lexicon book.en.txt book.es.txt > words.tsv
  paralign lexicon corpus.en corpus.es --aligned --min-score 0.4 -o en-es.dic
  paralign lexicon --jobs jobs.tsv
  paralign lexicon law.pt.txt law.es.txt --measure loglike --over anchors"""

_HEADER = ("source", "target", "score", "both_count", "source_count", "target_count")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    add = parser.add_argument
    add(
        "source",
        metavar="SOURCE",
        nargs="?",
        help="a text; or, alone with --aligned, a table or memory of pairs",
    )
    add("target", metavar="TARGET", nargs="?", help="its translation")
    add("--jobs", metavar="FILE", help="in their place, a list with a source and a target file on each line")
    add("--jobs-encoding", type=options.encoding, metavar="NAME", help="its encoding (default: detected)")
    add("--aligned", action="store_true", help="line k of the source translates line k of the target")
    add("--measure", choices=MEASURES, default="links", help="how pairs are scored (default: links)")
    add("--over", choices=SEGMENTS, default="beads", help="the segments that are counted (default: beads)")
    add("--min-score", type=float, default=0, metavar="X", help="keep translations that score X or more")
    add("--format", choices=("tsv", "hunalign"), help="default: hunalign for an output named *.dic, else tsv")
    options.add_input(parser)
    options.add_encoding(parser)
    options.add_abbreviations(parser)
    options.add_dictionary(parser)
    options.add_model(parser, save=False)
    options.add_threads(parser)
    options.add_output(parser)
    options.add_header(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    if mistake := _mistake(args):
        terminal.complain(f"{mistake} (see 'paralign lexicon --help')")
        return terminal.BAD_USAGE
    notes = [] if args.format else misnamed_tsv(args.output)
    jobs: list[tuple[str, ...]] = [(args.source, args.target)]
    if args.jobs:
        jobs = listed = read_jobs(args.jobs, 2, args.jobs_encoding)
        notes += listed.notes
        if not jobs:
            raise InputError(f"{name_of(args.jobs)}: lists no documents")
    options.protect_inputs(
        [args.jobs, args.model, args.abbreviations, *args.dict, *chain(*jobs)], [args.output]
    )

    found = translations(_segments(args, jobs, notes), args.measure, args.threads or n_cores(), notes)
    found = [entry for entry in found if entry.score >= args.min_score]
    is_dic = os.path.splitext((args.output or "").lower().removesuffix(".gz"))[1] == ".dic"
    if args.format == "hunalign" or (args.format is None and is_dic):
        terminal.write_table(([f"{entry.target} @ {entry.source}"] for entry in found), args.output)
    else:
        terminal.write_table(found, args.output, header=_HEADER if args.header else None)
    terminal.show_notes(dict.fromkeys([*notes, f"translations written: {len(found):,}"]), quiet=args.quiet)
    return 0


def _mistake(args: argparse.Namespace) -> str | None:
    if (args.jobs is None) == (args.source is None):
        return "give either SOURCE and TARGET, or --jobs FILE"
    if args.source is not None and args.target is None and not args.aligned:
        return "TARGET is missing; a job list needs --jobs, and a file of sentence pairs needs --aligned"
    if args.source == args.target == "-":
        return "standard input can be only one of the two texts"
    if args.aligned and (args.over != "beads" or args.dict or args.model or args.input == "text"):
        return "--aligned lines are counted as they are, without --over, --dict, --model or --input text"
    if args.over == "anchors" and args.model:
        return "--over anchors does not use a --model"
    return None


def _segments(args: argparse.Namespace, jobs: list[tuple[str, ...]], notes: list[str]) -> segments.Segments:
    if args.source is not None and args.target is None:
        yield from _columns(args.source, args.encoding[0], notes)
    elif args.aligned:
        for job in jobs:
            source, target = (iter_lines(job[k], args.encoding[k], notes) for k in (0, 1))
            yield from segments.of_lines(source, target, (name_of(job[0]), name_of(job[1])))
    elif args.over == "anchors":
        dictionary = options.dictionary_from(args)
        for left, right in _documents(args, jobs, notes):
            anchors = find_anchors(left, right, dictionary=dictionary)
            yield from segments.of_anchors(left.text, right.text, anchors)
    else:
        pairs = (Pair(*documents) for documents in _documents(args, jobs, notes))
        yield from segments.of_beads(pairs, options.engine_from(args), notes)


def _documents(
    args: argparse.Namespace, jobs: list[tuple[str, ...]], notes: list[str]
) -> Iterator[tuple[Document, Document]]:
    abbreviations = options.abbreviations_from(args)
    with terminal.Progress("reading", quiet=args.quiet or len(jobs) == 1) as progress:
        for n_done, job in enumerate(jobs):
            progress(n_done / len(jobs))
            source, target = read_pair(
                job[0], job[1], input=args.input, encodings=args.encoding, abbreviations=abbreviations
            )
            notes += [note for note in source.notes + target.notes if not (args.jobs and AS_LINES in note)]
            yield source, target


def _columns(path: str, encoding: str | None, notes: list[str]) -> segments.Segments:
    for number, line in enumerate(pair_lines(path, encoding, notes), 1):
        cells = line.split("\t", 2)
        if len(cells) > 1:
            yield cells[0], cells[1]
        elif line.strip():
            raise InputError(
                f"{name_of(path)}: line {number}: expected a source and a target with a tab between"
            )
