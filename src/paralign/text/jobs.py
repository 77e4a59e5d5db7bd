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


class Jobs(list[tuple[str, ...]]):
    """The rows of a job list, with `notes` for the user on how it was read."""

    notes: list[str]


def read_jobs(path: StrPath, n_fields: int, encoding: str | None = None) -> Jobs:
    """The first `n_fields` paths (2 or 3) on each line of `path`.

    Tabs separate them, or else commas, semicolons or spaces. Blank lines, comments and a header are skipped,
    and so is a document that ``paralign pair`` left without a partner. The paths are as written, except
    that an input which exists only in the other Unicode normal form is named in that form.
    """
    name, jobs = name_of(path), Jobs()
    text, jobs.notes = read_text(path, encoding)
    n_unpaired = 0
    for number, line in enumerate(table_lines(text, name), 1):
        row = _row(line, n_fields)
        if not any(row) or (not jobs and _is_header(row)):
            continue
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


def _is_header(row: list[str]) -> bool:
    return (
        len(row) > 1
        and row[0].lower().startswith(("source", "src"))
        and row[1].lower().startswith(("target", "tgt", "trg"))
        and not any(mark in row[0] for mark in "./\\")
        and not os.path.isfile(row[0])
    )


def _existing(path: str) -> str:
    if path.isascii() or os.path.exists(path):
        return path
    import unicodedata

    spellings = unicodedata.normalize("NFC", path), unicodedata.normalize("NFD", path)
    return next(filter(os.path.exists, spellings), path)
