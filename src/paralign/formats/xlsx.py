"""A spreadsheet in which every sentence is text, never a formula, a number or a link."""

from __future__ import annotations

import math
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from itertools import chain, islice, zip_longest
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from paralign.formats.destination import Destination
from paralign.formats.pairs import SentencePair, one_line, utf8
from paralign.formats.streams import open_output

# Excel's limits. It counts a cell in UTF-16 units, of which a character may take two.
_ROWS_A_SHEET = 1_048_575
_UNITS_A_CELL = 32_767

_COLUMNS = {"source": 70, "target": 70, "score": 8, "source document": 30, "target document": 30}

Row = tuple[str | float, ...]


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    rows = _rows(pairs, destination.notes)
    with (
        open_output(destination.output) as stream,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
    ):
        # An archive is written out of order, which a pipe or a file that is appended to does not allow.
        draft = os.path.join(scratch, "draft.xlsx")
        book = Workbook(draft, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        book.set_properties({"comments": destination.signature})
        try:
            first = next(rows, None)
            if first is None:
                _add_sheet(book, [], 3)
            while first is not None:
                _add_sheet(book, chain([first], islice(rows, _ROWS_A_SHEET - 1)), len(first))
                first = next(rows, None)
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()
        with open(draft, "rb") as packed:
            shutil.copyfileobj(packed, stream)


def _rows(pairs: Iterable[SentencePair], notes: list[str]) -> Iterator[Row]:
    n_cut = 0
    for pair in pairs:
        if pair.is_blank:
            continue
        pieces = list(zip_longest(_cells(pair.source), _cells(pair.target), fillvalue=""))
        n_cut += len(pieces) > 1
        names = [_cells(name)[0] for name in pair.documents or ()]
        for source, target in pieces:
            yield (source, target, pair.score, *names)
    if n_cut:
        notes.append(f"segments too long for a cell, which go on in the rows below: {n_cut:,}")


def _cells(text: str) -> list[str]:
    if not text.isprintable():
        text = utf8(one_line(text, keep_tabs=True)).decode()
    size = _UNITS_A_CELL // 2
    if len(text) <= size or len(text.encode("utf-16-le")) <= 2 * _UNITS_A_CELL:
        return [text]
    return [text[start : start + size] for start in range(0, len(text), size)]


def _add_sheet(book: Any, rows: Iterable[Row], n_columns: int) -> None:
    sheet = book.add_worksheet()
    bold = book.add_format({"bold": True})
    # The format "@" keeps a cell text even after someone has edited it.
    text = book.add_format({"text_wrap": True, "valign": "top", "num_format": "@"})
    number = book.add_format({"valign": "top", "num_format": "0.000"})
    for column, (title, width) in enumerate(islice(_COLUMNS.items(), n_columns)):
        sheet.set_column(column, column, width)
        sheet.write_string(0, column, title, bold)
    sheet.freeze_panes(1, 0)
    row = 0
    for row, cells in enumerate(rows, 1):
        for column, cell in enumerate(cells):
            if not isinstance(cell, str):
                if math.isfinite(cell):
                    sheet.write_number(row, column, round(cell, 3), number)
            elif cell.startswith("<r>") and cell.endswith("</r>"):
                # XlsxWriter would take this for its own XML and leave it unescaped.
                sheet.write_rich_string(row, column, "<", "r", cell[2:], text)
            elif cell:
                sheet.write_string(row, column, cell, text)
    sheet.autofilter(0, 0, row, n_columns - 1)
