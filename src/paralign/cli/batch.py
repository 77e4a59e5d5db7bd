"""``paralign batch``: a list of jobs to their output files."""

from __future__ import annotations

from paralign.batch.files import Batch
from paralign.cli import options, terminal
from paralign.executors import Cluster
from paralign.text.jobs import read_jobs

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

_EXAMPLES = """\
A job that fails is reported, the others finish, and the exit status is 1.

examples:
  paralign batch jobs.tsv
  paralign batch jobs.tsv --format beads --save-model en-es.model
  paralign batch jobs.tsv --model en-es.model --scheduler tcp://HOST:8786"""

_LEFT_OUT = ": left out of its sentences: "
_N_SHOWN = 3  # Most web pages have that note, so only this many are shown.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    options.add_jobs(parser, "source, target and output on each line, with tabs between; - is standard input")
    options.add_quiet(parser)
    reading = parser.add_argument_group("input")
    options.add_input(reading)
    options.add_encoding(reading)
    options.add_abbreviations(reading)
    aligning = parser.add_argument_group("alignment")
    aligning.add_argument(
        "--separate", action="store_true", help="align each job alone, as when their languages differ"
    )
    options.add_aligner(aligning)
    aligning.add_argument("--scheduler", metavar="ADDRESS", help="align on this Dask cluster")
    options.add_format(parser.add_argument_group("output"))


def run(args: argparse.Namespace) -> int:
    jobs = read_jobs(args.jobs, 3, args.jobs_encoding)
    terminal.show_notes(jobs.notes, quiet=args.quiet)
    # A model may be saved over the one that it started from, but no job may write there.
    model = [] if args.model in (None, args.save_model) else [args.model]
    protected = [args.jobs, *args.dict, *model, *filter(None, [args.abbreviations])]
    reading = args.input, args.encoding, options.abbreviations_from(args)
    batch = Batch(jobs, *reading, options.format_options(args), args.save_model, protected)
    engine = options.engine_from(args)
    n_failed, n_read = 0, {"lines": 0, "text": 0}
    trimmed: list[str] = []
    with Cluster(args.scheduler) as executor, terminal.Progress("aligning", quiet=args.quiet) as progress:
        for job in batch.run(engine, args.separate, executor, progress):
            trimmed += [note for note in job.notes if _LEFT_OUT in note]
            terminal.show_notes(_unusual(job.notes, n_read), quiet=args.quiet)
            if job.error is not None:
                terminal.complain(job.error)
                n_failed += 1
    if any(n_read.values()):
        tally = ", ".join(f"as {kind}: {count:,}" for kind, count in n_read.items() if count)
        terminal.show_notes([f"files read {tally} (--input chooses lines or text)"], quiet=args.quiet)
    terminal.show_notes(trimmed[:_N_SHOWN], quiet=args.quiet)
    if len(trimmed) > _N_SHOWN:
        terminal.show_notes(
            [f"other files of which parts were left out: {len(trimmed) - _N_SHOWN:,}"], quiet=args.quiet
        )
    if n_failed:
        terminal.complain(f"{n_failed:,} of {len(jobs):,} jobs failed")
        return terminal.FAILED
    terminal.show_notes([f"{len(jobs):,} job{'' if len(jobs) == 1 else 's'} done"], quiet=args.quiet)
    return 0


def _unusual(notes: list[str], n_read: dict[str, int]) -> list[str]:
    """Every file has a note on how it was read. Those are counted, so that they do not bury the others."""
    unusual = []
    for note in notes:
        kind = note.rpartition(": read as ")[2].partition(",")[0]
        if kind in n_read:
            n_read[kind] += 1
        elif _LEFT_OUT not in note:
            unusual.append(note)
    return unusual
