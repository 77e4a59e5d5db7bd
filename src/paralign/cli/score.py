"""``paralign score``: appends to each sentence pair the probability that it is a translation."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator

from paralign.cli import options, terminal
from paralign.cli.pair_table import PairTable, TableRow, add_table, chunks_of, scored_by_model
from paralign.errors import InputError
from paralign.formats.destination import misnamed_tsv
from paralign.formats.pairs import utf8
from paralign.formats.streams import open_output
from paralign.sentences.engine import Engine

_EPILOG = """\
With --model, a row's score depends on no other row. Without it, each row is judged by what the others teach,
so they should be in the same two languages, and mostly right.

examples:
  paralign score pairs.tsv --model en-es.model > scored.tsv
  paralign score pairs.tsv --save-model en-es.model -o scored.tsv
  zcat sentences.gz | paralign score - --columns 3,4 --model en-es.model"""

_SPOOL = 32 << 20  # This many bytes of rows wait in memory while a model is learned; more go to a file.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    add_table(parser)
    parser.add_argument("--model", metavar="FILE", help="score by this saved model, and learn nothing")
    parser.add_argument("--save-model", metavar="FILE", help="save what the likely rows teach")
    options.add_dictionary(parser)
    options.add_threads(parser)
    options.add_output(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    if args.model and (args.save_model or args.dict):
        terminal.complain("--save-model and --dict are for learning, which --model turns off")
        return terminal.BAD_USAGE
    options.protect_inputs([args.pairs, args.model, *args.dict], [args.output, args.save_model])
    engine, notes = options.engine_from(args), misnamed_tsv(args.output)
    table = PairTable(args, notes)
    if args.model:
        scored = scored_by_model(table.rows(), engine, args.model, notes)
    else:
        scored = _scored_by_themselves(table.rows(), engine, args.save_model, notes)
    n_pairs = n_likely = n_broken = 0
    with open_output(args.output) as output:
        if table.header:
            output.write(utf8("\t".join([*table.header, "probability"]) + "\n"))
        for rows, scores in scored:
            lines = []
            for (source, _, _, cells, line), score in zip(rows, scores, strict=True):
                if len(cells) > 1 or line.strip():  # A blank line stays as it is.
                    line = f"{line}\t{score:.3f}"
                    n_pairs += 1
                    n_likely += score >= 0.4995  # This is printed as 0.500.
                    n_broken += not source and not table.is_whole(cells)
                lines.append(line)
            output.write(utf8("\n".join([*lines, ""])))
    if n_broken:
        notes.append(f"warning: {table.name}: rows that lack a column, and score 0: {n_broken:,}")
    terminal.show_notes([*notes, f"{n_likely:,} of {n_pairs:,} pairs score 0.5 or more"], quiet=args.quiet)
    return 0


def _scored_by_themselves(
    rows: Iterable[TableRow], engine: Engine, save_model: str | None, notes: list[str]
) -> Iterator[tuple[list[TableRow], list[float]]]:
    """Reads the rows once, for a sample to learn from, and scores them from a temporary copy."""
    import pickle
    from tempfile import SpooledTemporaryFile

    from paralign.sentences.self_scoring import FEWEST_PAIRS, SelfScorer, sample_of

    def spooled() -> Iterator[tuple[str, str]]:
        for chunk in chunks_of(rows):
            try:
                pickle.dump(chunk, spool)
            except OSError as error:
                raise InputError(f"cannot write a temporary file: {error.strerror or error}") from None
            yield from (row[:2] for row in chunk)

    with SpooledTemporaryFile(_SPOOL) as spool:
        sample = sample_of(spooled())
        scorer = SelfScorer(engine, sample)
        if sample and len(sample) < FEWEST_PAIRS:
            notes.append(f"warning: under {FEWEST_PAIRS} pairs teach little; --model would give surer scores")
        if save_model and not scorer.likely:
            raise InputError(f"{save_model}: not saved, because no pair seems to be a translation")
        if save_model:
            scorer.model().save(save_model)
        end = spool.tell()
        spool.seek(0)
        while spool.tell() < end:
            chunk = pickle.load(spool)
            yield chunk, scorer.score([row[:2] for row in chunk], engine.n_threads)
