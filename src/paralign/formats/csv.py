"""RFC 4180, for spreadsheets: a byte-order mark, a header, and no cell that they would take for a formula."""

from __future__ import annotations

import re
from itertools import chain, islice

from paralign.formats.pairs import one_line, score_text, utf8
from paralign.formats.streams import open_output
from paralign.formats.tsv import HEADER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from paralign.formats.destination import Destination
    from paralign.formats.pairs import SentencePair

# What a spreadsheet would not leave as it is: a formula, a truth value, or a number, date or time.
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_NOT_TEXT = re.compile(
    rf"'*+\s*+(?:[-=+@－＝＋＠]|(?:true|false)\s*+\Z|(?=\D*+\d)(?:[\W\d]|{_MONTH}|[ap]m|[etz])++\Z)", re.I
)


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    rows = (pair for pair in pairs if not pair.is_blank)
    first = list(islice(rows, 1))
    header = (*HEADER, "source document", "target document") if first and first[0].documents else HEADER
    with open_output(destination.output) as stream:
        # Without the mark Excel would read the file in a code page of its own.
        stream.write(utf8("\ufeff" + ",".join(header) + "\r\n"))
        for pair in chain(first, rows):
            cells = _cell(pair.source), _cell(pair.target), score_text(pair.score)
            stream.write(utf8(",".join([*cells, *map(_cell, pair.documents or ())]) + "\r\n"))


def _cell(text: str) -> str:
    text = one_line(text, keep_tabs=True).replace("\0", " ")
    guard = "'" if _NOT_TEXT.match(text) else ""
    return '"' + guard + text.replace('"', '""') + '"' if text else ""


def unguarded(cell: str) -> str:
    """`cell` without the apostrophe that kept it text."""
    return cell[1:] if cell.startswith("'") and _NOT_TEXT.match(cell) else cell
