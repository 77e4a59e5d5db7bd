"""The options of the sentence-pair rules, which ``filter`` and ``corpus`` share."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from functools import partial
from typing import Any

from paralign.cli import options
from paralign.filters.rules import DUPLICATE_KEYS, RULES, Rules


def add_rules(parser: options.Options, more_rules: Sequence[str] = ()) -> None:
    """``--skip`` also takes the command's own `more_rules`, which `rule_options` leaves out."""
    add = parser.add_argument
    for flag, kind, metavar, default, help in (
        ("--min-score", float, "X", Rules.min_score, "the least score"),
        ("--min-ratio", options.probability, "X", Rules.min_ratio, "the least ratio of the sides' sizes"),
        ("--max-words", options.positive, "N", Rules.max_words, "the most words on a side"),
    ):
        add(flag, type=kind, default=default, metavar=metavar, help=f"{help} (default: {default})")
    add(
        "--unique",
        choices=DUPLICATE_KEYS,
        default=Rules.unique,
        help="what duplicates have in common (default: pair)",
    )
    add("--lowercase", action="store_true", help="lower the kept pairs, and ignore case in duplicates")
    names = partial(_rule_names, (*RULES, *more_rules))
    add("--skip", type=names, action="extend", default=[], metavar="RULE,...", help="switch rules off")


def rule_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `Rules`."""
    names = ("min_score", "min_ratio", "max_words", "unique", "lowercase")
    return {name: getattr(args, name) for name in names} | {"skip": frozenset(args.skip).intersection(RULES)}


def _rule_names(known: Sequence[str], text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in known:
            raise argparse.ArgumentTypeError(f"'{name}' is not one of {', '.join(known)}")
    return names
