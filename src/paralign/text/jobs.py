"""Job lists: a few paths on each line."""

from __future__ import annotations

import os

from paralign.errors import InputError
from paralign.text.decoding import read_text
from paralign.text.streams import name_of
from paralign.text.tables import cells, table_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.streams import StrPath

_FIELDS = ("source", "target", "output")
_LABELS = (("source", "src"), ("target", "tgt", "trg"), ("out",))  # A header's cells start so.


class Jobs(list[tuple[str, ...]]):
    """The rows of a job list, with `notes` for the user on how it was read."""

    notes: list[str]


def read_jobs(path: StrPath, n_fields: int, encoding: str | None = None) -> Jobs:
    """The first `n_fields` paths (2 or 3) on each line of `path`.

    Tabs separate them, or else commas, semicolons or spaces. A header may order the columns. Blank lines
    and comments are skipped, and so is a document that ``paralign pair`` left without a partner. The paths
    are as written, but an input that exists only in the other Unicode normal form is named in that form.
    """
    name, jobs = name_of(path), Jobs()
    text, jobs.notes = read_text(path, encoding, option="--jobs-encoding")
    columns, n_unpaired = list(range(n_fields)), 0
    for number, line in enumerate(table_lines(text, name), 1):
        row = _row(line, n_fields)
        if not any(row):
            continue
        if not jobs and (named := _header_columns(row, n_fields)):
            columns = named
            continue
        row = [row[column] for column in columns if column < len(row)] + row[n_fields:]
        if n_fields == 2 and len(row) > 2 and not (row[0] and row[1]):
            n_unpaired += 1
        elif len(row) < n_fields or not all(row[:n_fields]) or "\0" in line:
            wanted = ", ".join(_FIELDS[:n_fields])
            raise InputError(f"{name}: line {number}: expected {n_fields} paths with tabs between: {wanted}")
        else:
            jobs.append((_existing(row[0]), _existing(row[1]), *row[2:n_fields]))
    if n_unpaired:
        jobs.notes.append(f"{name}: lines skipped for want of a partner: {n_unpaired:,}")
    return jobs


def _row(line: str, n_fields: int) -> list[str]:
    if "\t" in line:
        row = cells(line, "\t")
        # Typists line columns up with several tabs.
        filled = [cell for cell in row if cell]
        return filled if len(filled) >= n_fields > 2 else row
    for separator in ",;":
        if len(row := cells(line, separator)) >= n_fields:
            return row
    row = [cell for cell in cells(line, " ") if cell]
    return row if len(row) == n_fields else [line.strip()]


def _header_columns(row: list[str], n_fields: int) -> list[int]:
    """The column of each field if `row` is a header, else nothing."""
    if any(mark in cell for cell in row for mark in "./\\"):
        return []
    source, target, output = (
        [k for k, cell in enumerate(row) if cell.lower().startswith(labels)] for labels in _LABELS
    )
    if not (source and target) or os.path.isfile(row[source[0]]):
        return []
    others = output or [k for k in range(len(row) + 1) if k not in (source[0], target[0])]
    return [source[0], target[0], others[0]][:n_fields]


def _existing(path: str) -> str:
    if path.isascii() or os.path.exists(path):
        return path
    import unicodedata

    spellings = unicodedata.normalize("NFC", path), unicodedata.normalize("NFD", path)
    return next(filter(os.path.exists, spellings), path)
