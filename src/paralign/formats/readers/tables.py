"""Rows of tsv, csv and xlsx, as paralign writes them and as spreadsheets save them again."""

from __future__ import annotations

import csv
import re
from itertools import chain, islice

from paralign.errors import InputError
from paralign.formats.csv import unguarded
from paralign.formats.pairs import one_line
from paralign.formats.tsv import HEADER
from paralign.text.limits import LIMITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import Any, TypeAlias

    Rows: TypeAlias = Iterator[tuple[int, list[str]]]

_SAMPLE = 500  # lines that show whether a spreadsheet saved a tsv file
_MOST_BREAKS = 20  # in one cell; quotes that are further apart are stray
_FEW_CELLS = 4  # So few may all be speeches, each in its own quotation marks.
_QUOTED = r'"(?:[^"\t]|"")*+"'
_CELL = rf'(?:{_QUOTED}|[^"\t\n]*+)'
_ROW = re.compile(rf"{_CELL}(?:\t{_CELL})*+")
_OWN_SCORE = re.compile(r"-?\d+\.\d{3}")
_DECIMAL = re.compile(r"-?\d+(?:[.,]\d+)?")
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TEXT_FORMAT = "@"


def columns_named(cells: Sequence[str]) -> list[int | None] | None:
    """Where source, target and score are, if this row is a header."""
    titles = [cell.strip().lower() for cell in cells]
    if HEADER[0] not in titles or HEADER[1] not in titles:
        return None
    return [titles.index(title) if title in titles else None for title in HEADER]


def tsv_rows(lines: Iterator[tuple[int, str]], name: str, notes: list[str]) -> Rows:
    """paralign quotes nothing, so quotation marks are text unless the file shows a spreadsheet's quoting."""
    sample = list(islice(lines, _SAMPLE))
    rows = [text for _, text in _whole_rows(iter(sample))]
    quoted_rows = [row for row in rows if '"' in row]
    lines = chain(sample, lines)
    may_be_quoted = all(map(_ROW.fullmatch, quoted_rows[: -1 if len(sample) == _SAMPLE else None]))
    is_quoted = may_be_quoted and _shows_quoting([row.split("\t") for row in rows])
    note = f"{name}: a spreadsheet put its cells in quotation marks, which were taken off again"
    if is_quoted:
        notes.append(note)
        lines = _whole_rows(lines)
    for number, line in lines:
        cells = line.split("\t")
        # Three quotation marks in a row settle it for one row, even where the sample had none to go by.
        if '"' in line and (is_quoted or '"""' in line) and _ROW.fullmatch(line):
            cells = [one_line(cell[1:-1].replace('""', '"')) if cell[:1] == '"' else cell for cell in cells]
            if not is_quoted and note not in notes:
                notes.append(note)
        yield number, cells


def _whole_rows(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Joins the lines of each row that has a line break in a quoted cell."""
    held: list[tuple[int, str]] = []
    for number, line in lines:
        is_odd = line.count('"') % 2 == 1
        if not held and not is_odd:
            yield number, line
            continue
        held.append((number, line))
        if len(held) > _MOST_BREAKS or (is_odd and len(held) > 1):
            row = "\n".join(text for _, text in held)
            yield from [(held[0][0], row)] if _ROW.fullmatch(row) else held
            held = []
    yield from held


def _shows_quoting(rows: list[list[str]]) -> bool:
    """Whether rows whose quotation marks all could be a spreadsheet's really are."""
    quoted = [cell[1:-1] for row in rows for cell in row if cell[:1] == '"']
    if not quoted:
        return False
    scores = [row[2] for row in rows if len(row) > 2 and row[2]]
    if rows[0][0].lower() == '"source"' or any(x[0] == '"' and _DECIMAL.fullmatch(x[1:-1]) for x in scores):
        return True
    if any("\n" in text for text in quoted):
        return True
    if scores and all(map(_OWN_SCORE.fullmatch, scores)):
        # Two speeches that follow each other without a space have two marks between them, too.
        return any(text[:1] == '"' or text[-1:] == '"' or ' ""' in text for text in quoted)
    if any('""' in text for text in quoted):
        return True
    # LibreOffice can quote every cell, and Excel quotes just those with a comma.
    bare = [cell for row in rows for cell in row[:2] if cell and cell[0] != '"']
    is_by_comma = all("," in text for text in quoted) and not any("," in cell for cell in bare)
    return len(quoted) > _FEW_CELLS and (not bare or is_by_comma)


def csv_rows(lines: Iterator[tuple[int, str]], name: str) -> Rows:
    """The separator is a comma, or the semicolon that spreadsheets use where the decimal sign is a comma."""
    sample = list(islice(lines, _MOST_BREAKS))
    if sample and re.fullmatch("sep=.", sample[0][1]):
        separator = sample.pop(0)[1][-1]
    else:
        separator = max(";,", key=lambda one: _fit([text for _, text in sample], one))
    is_spaced = any(text.lower().startswith(f"{HEADER[0]}{separator} {HEADER[1]}") for _, text in sample)
    number = 0

    def texts() -> Iterator[str]:
        nonlocal number
        for number, line in chain(sample, lines):  # noqa: B007
            yield line.replace("\r", " ") + "\n"

    csv.field_size_limit(LIMITS.line_characters)
    try:
        for cells in csv.reader(texts(), delimiter=separator, skipinitialspace=is_spaced, strict=True):
            yield number, [unguarded(one_line(cell, keep_tabs=True)) for cell in cells]
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{name}: line {number}: a quotation mark is out of place for csv ({error})"
        ) from None


def _fit(lines: list[str], separator: str) -> int:
    """Counts the rows that this separator divides, and once more those that it gives a score or a header."""
    try:
        rows = list(csv.reader(lines, delimiter=separator))
    except csv.Error:
        return 0
    is_right = (columns_named(row) or (len(row) > 2 and _DECIMAL.fullmatch(row[2])) for row in rows)
    return sum(len(row) > 1 for row in rows) + sum(map(bool, is_right))


def xlsx_rows(blocks: Iterable[bytes], name: str) -> Rows:
    """The rows of every sheet. The archive is copied to disk first, because it is read from its end."""
    import tempfile
    import warnings
    import zipfile

    try:
        from openpyxl import load_workbook
    except ImportError:
        raise InputError(f"{name}: reading xlsx needs openpyxl: pip install 'paralign[xlsx]'") from None

    with tempfile.TemporaryFile() as copy:
        copy.writelines(blocks)
        try:
            members = zipfile.ZipFile(copy).infolist()
            if not any(member.filename.startswith("xl/") for member in members):
                raise InputError(f"{name}: is an archive but not xlsx; save the table as xlsx or csv")
            # Only the sheets are streamed.
            if sum(x.file_size for x in members if "worksheets/" not in x.filename) > LIMITS.file_bytes:
                raise InputError(f"{name}: holds over {LIMITS.file_bytes >> 20} MB of text; save it as csv")
            with warnings.catch_warnings(action="ignore"):
                book = load_workbook(copy, read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                for number, row in enumerate(sheet.iter_rows(), 1):
                    cells = list(map(_text_of, row))
                    yield number, cells + [""] * (2 - len(cells))
        except (InputError, MemoryError):
            raise
        except Exception as error:  # openpyxl lets the errors of zip, zlib and XML through as they are.
            raise InputError(f"{name}: the spreadsheet is damaged ({one_line(str(error))[:80]})") from None


def _text_of(cell: Any) -> str:
    if cell.value is None:
        return ""
    if not isinstance(cell.value, str):
        return str(cell.value).removesuffix(" 00:00:00")
    text = one_line(_ESCAPED.sub(lambda match: chr(int(match[1], 16)), cell.value), keep_tabs=True)
    # Our own cells are formatted as text and need no guard. Any other may have come by way of csv.
    return text if not text.startswith("'") or cell.number_format == _TEXT_FORMAT else unguarded(text)
