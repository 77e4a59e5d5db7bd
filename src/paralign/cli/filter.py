"""``paralign filter``: applies the sentence-pair rules to a table."""

from __future__ import annotations

import argparse
import math
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack

from paralign.cli import options, terminal
from paralign.cli.rule_options import add_rules, rule_options
from paralign.errors import InputError
from paralign.filters.rules import RULES, Row, Rules, judge
from paralign.formats.pairs import utf8
from paralign.formats.streams import open_output
from paralign.formats.tsv import HEADER
from paralign.text.decoding import iter_lines
from paralign.text.streams import name_of

_EPILOG = """\
A row is rejected for the first rule that it breaks:
  columns    it has no tab
  empty      a side is blank
  score      it has a score, which is below --min-score
  length     a side has more than --max-words
  ratio      the shorter side has less than --min-ratio of the longer side's words, and of its letters
  copy       the sides differ only in case, spaces and punctuation, or in a few words of a sentence
  script     a side has letters of the other's script; Latin may stand beside a side's own letters
  duplicate  another row has the same text and a better score

examples:
  paralign filter book.tsv -o clean.tsv --rejected rejected.tsv
  paralign align a.txt b.txt | paralign filter - --skip ratio,duplicate --min-score 0.9"""

_WITHOUT_TAB = "columns"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    add = parser.add_argument
    add("pairs", metavar="PAIRS", help="source, target and an optional score, with tabs; - is standard input")
    options.add_output(parser)
    add("--rejected", metavar="FILE", help="write the other rows here, each with its reason as a last column")
    add_rules(parser)
    options.add_encoding(parser, sides=False)
    options.add_header(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> int:
    rules = Rules(**rule_options(args))
    options.protect_inputs([args.pairs], [args.output, args.rejected])
    notes: list[str] = []
    rows = _read_rows(iter_lines(args.pairs, args.encoding, notes), name_of(args.pairs), rules, notes)
    counts: Counter[str | None] = Counter()
    with ExitStack() as stack:
        kept = stack.enter_context(open_output(args.output))
        rejected = stack.enter_context(open_output(args.rejected or os.devnull))
        if args.header:
            kept.write(utf8("\t".join(HEADER) + "\n"))
            rejected.write(utf8("\t".join([*HEADER, "reason"]) + "\n"))
        for (source, target, _, tab, rest), reason in judge(rows, rules):
            reason = reason if tab else _WITHOUT_TAB
            counts[reason] += 1
            if reason is None:
                kept.write(utf8(f"{source}\t{target}{rest}\n"))
            elif args.rejected:
                rejected.write(utf8("\t".join([source, target, rest[1:], reason]) + "\n"))
    causes = "".join(f"; {reason} {counts[reason]}" for reason in (_WITHOUT_TAB, *RULES) if counts[reason])
    terminal.show_notes([*notes, f"kept {counts[None]} of {counts.total()} pairs{causes}"], quiet=args.quiet)
    return 0


def _read_rows(lines: Iterable[str], name: str, rules: Rules, notes: list[str]) -> Iterator[Row]:
    """Source, target, score, the tab between the sides if there is one, and all that follows the target."""
    has_text = has_tab = False
    for number, line in enumerate(lines, 1):
        source, tab, rest = line.partition("\t")
        target, next_tab, rest = rest.partition("\t")
        if not has_tab and (source.strip().lower(), target.strip().lower()) == HEADER[:2]:
            notes.append(f"{name}: line {number} is taken for a header")
            has_tab = True
            continue
        if not tab and not line.strip():
            continue
        has_text, has_tab = True, has_tab or bool(tab)
        cell = rest.partition("\t")[0].strip()
        score = _number(cell) if cell else None
        if cell and score is None and "score" not in rules.skip:
            raise InputError(
                f"{name}: line {number}: the third column, {cell[:20]!r}, is not a score; "
                "--skip score lets it pass"
            )
        yield source, target, score, tab, next_tab + rest
    if has_text and not has_tab:
        raise InputError(f"{name}: no line has a tab between a source and a target")


def _number(cell: str) -> float | None:
    try:
        number = float(cell.strip('"').replace(",", "."))  # As spreadsheets may write it.
    except ValueError:
        return None
    return None if math.isnan(number) else number
