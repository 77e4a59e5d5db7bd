"""``paralign verify``: finds the best parallel fragment of each candidate pair."""

from __future__ import annotations

import argparse

from paralign.cli import options, terminal
from paralign.documents.verification import Fragment, verify_pairs
from paralign.executors import Cluster
from paralign.text.jobs import read_jobs

COLUMNS = (
    "source",
    "target",
    "parallel",
    "score",
    "source_start",
    "source_end",
    "target_start",
    "target_end",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_jobs(parser, "on each line a source's path, a tab and a target's; - is standard input")
    options.add_output(parser)
    options.add_header(parser)
    options.add_input(parser)
    options.add_encoding(parser, sides=False)
    options.add_dictionary(parser)
    options.add_model(parser)
    options.add_threads(parser)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="search on a Dask cluster: tcp://HOST:8786")
    options.add_quiet(parser)
    parser.epilog = (
        "Prints source, target, 1 if they are parallel or else 0, the score, and the fragment's start\n"
        "and end in each. Sentences count from 0, and the end is the first one outside.\n"
        "Without --model, a model is learned from the candidates.\n\n"
        "examples:\n  paralign verify candidates.tsv --save-model en-fr.model\n"
        "  paralign verify more.tsv --model en-fr.model -o verdicts.tsv"
    )


def run(args: argparse.Namespace) -> int:
    jobs = read_jobs(args.jobs, 2, args.jobs_encoding)
    terminal.show_notes(jobs.notes, quiet=args.quiet)
    if args.output or args.save_model:
        paths = {path for job in jobs for path in job}
        options.protect_inputs([args.jobs, *paths, *args.dict], [args.output, args.save_model])
    aligner = options.aligner_from(args)
    with Cluster(args.scheduler) as executor, terminal.Progress("verifying", quiet=args.quiet) as progress:
        verification = verify_pairs(
            ((source, target) for source, target in jobs),
            aligner=aligner,
            input=args.input,
            encoding=args.encoding,
            threads=args.threads,
            executor=executor,
            progress=progress,
        )
    for complaint in verification.unreadable:
        terminal.complain(complaint)
    n_parallel = sum(fragment.is_parallel for fragment in verification.fragments)
    summary = f"candidates: {len(jobs):,}, parallel: {n_parallel:,}"
    terminal.show_notes([*verification.notes, summary], quiet=args.quiet)
    rows = map(_row, jobs, verification.fragments)
    terminal.write_table(rows, args.output, header=COLUMNS if args.header else None)
    options.save_learned(verification.aligner, args.save_model)
    return terminal.FAILED if verification.unreadable else 0


def _row(job: tuple[str, ...], fragment: Fragment) -> tuple[object, ...]:
    source, target = fragment.source, fragment.target
    return (
        *job,
        int(fragment.is_parallel),
        fragment.score,
        source.start,
        source.stop,
        target.start,
        target.stop,
    )
