"""``paralign filter``: applies the sentence-pair rules to a table."""

from __future__ import annotations

import argparse
import math
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack

from paralign.cli import options, terminal
from paralign.cli.pair_table import PairTable, TableRow, add_table, scored_by_model
from paralign.cli.rule_options import add_rules, rule_options
from paralign.errors import InputError
from paralign.filters.rules import RULES, Row, Rules, judge
from paralign.formats.destination import misnamed_tsv
from paralign.formats.pairs import utf8
from paralign.formats.streams import open_output
from paralign.formats.tsv import HEADER

_EPILOG = """\
A row is rejected for the first rule that it breaks:
  columns    it lacks the source's or the target's column
  empty      a side is blank
  score      its score, or with --model its probability of being a translation, is below --min-score
  length     a side has more than --max-words
  ratio      the shorter side has less than --min-ratio of the longer side's words, and of its letters
  copy       the sides differ only in case, spaces and punctuation, or in a few words of a sentence
  script     a side has letters of the other's script; Latin may stand beside a side's own letters
  duplicate  another row has the same text and a better score

examples:
  paralign filter book.tsv -o clean.tsv --rejected rejected.tsv
  paralign filter sentences.tsv --columns 3,4 --model en-es.model
  paralign align a.txt b.txt | paralign filter - --skip ratio,duplicate --min-score 0.9"""

_NOT_WHOLE = "columns"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    add = parser.add_argument
    add_table(parser)
    add("--model", metavar="FILE", help="score the rows by this saved model, in place of their own scores")
    options.add_output(parser)
    add("--rejected", metavar="FILE", help="write the other rows here, each with its reason as a last column")
    add_rules(parser)
    options.add_threads(parser)
    options.add_header(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    rules = Rules(**rule_options(args))
    options.protect_inputs([args.pairs, args.model], [args.output, args.rejected])
    notes = [*misnamed_tsv(args.output), *misnamed_tsv(args.rejected)]
    table = PairTable(args, notes)
    filled = (row for row in table.rows() if len(row[3]) > 1 or row[4].strip())
    if args.model:
        rows: Iterable[Row] = (
            (source, target, round(score, 3), cells)
            for chunk, scores in scored_by_model(filled, options.engine_from(args), args.model, notes)
            for (source, target, _, cells, _), score in zip(chunk, scores, strict=True)
        )
    else:
        rows = _with_own_scores(filled, table, rules)
    header = table.header if not table.is_plain else list(HEADER) if args.header else None
    if args.header and header is None:
        raise InputError(
            f"{table.name}: has no header to pass on, and --header cannot name its other columns"
        )
    counts: Counter[str | None] = Counter()
    with ExitStack() as stack:
        kept = stack.enter_context(open_output(args.output))
        rejected = stack.enter_context(open_output(args.rejected or os.devnull))
        if header:
            kept.write(utf8("\t".join(header) + "\n"))
            rejected.write(utf8("\t".join([*header, "reason"]) + "\n"))
        for (source, target, _, cells), reason in judge(rows, rules):
            reason = reason if source or table.is_whole(cells) else _NOT_WHOLE
            counts[reason] += 1
            if reason is None:
                cells[table.columns[0]], cells[table.columns[1]] = (
                    source,
                    target,
                )  # They may have been lowered.
                kept.write(utf8("\t".join(cells) + "\n"))
            elif args.rejected:
                padding = [""] * (max(table.columns) + 1 - len(cells))
                rejected.write(utf8("\t".join([*cells, *padding, reason]) + "\n"))
    causes = "".join(f"; {reason} {counts[reason]}" for reason in (_NOT_WHOLE, *RULES) if counts[reason])
    terminal.show_notes([*notes, f"kept {counts[None]} of {counts.total()} pairs{causes}"], quiet=args.quiet)
    return 0


def _with_own_scores(rows: Iterable[TableRow], table: PairTable, rules: Rules) -> Iterator[Row]:
    place = table.columns[2] if len(table.columns) > 2 else None
    for source, target, number, cells, _ in rows:
        cell = cells[place].strip() if place is not None and place < len(cells) else ""
        score = _number(cell) if cell else None
        if place is not None and cell and score is None and "score" not in rules.skip:
            column = "the third column" if table.is_plain else f"column {place + 1}"
            raise InputError(
                f"{table.name}: line {number}: {column}, {cell[:20]!r}, is not a score; "
                "--columns chooses others, and --skip score lets it pass"
            )
        yield source, target, score, cells


def _number(cell: str) -> float | None:
    try:
        number = float(cell.strip('"').replace(",", "."))  # As spreadsheets may write it.
    except ValueError:
        return None
    return None if math.isnan(number) else number
