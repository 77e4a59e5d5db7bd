"""Lines to rows of cells, as editors and spreadsheets save them."""

from __future__ import annotations

from paralign.text.decoding import split_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_MAX_BREAKS = 20  # Quotes that are more lines apart are stray, and enclose no cell.


def table_lines(text: str, name: str) -> list[str]:
    """The lines of a table. Comments and a spreadsheet's ``sep=`` line are blanked, to keep the numbering."""
    lines = split_lines(text, name)
    if lines and len(lines[0].strip()) <= len("sep=,") and lines[0].startswith("sep="):
        lines[0] = ""
    if "#" in text:
        # A cell may start with the sign too, but then a tab follows it on the line.
        lines = [
            "" if line[:1] == "#" and (line[1:2] in " !#" or "\t" not in line) else line for line in lines
        ]
    return lines


def join_broken_cells(lines: list[str]) -> None:
    """Mends each row that has line breaks in a quoted cell. They become semicolons; the numbering stays."""
    from itertools import pairwise

    odd = [k for k, line in enumerate(lines) if line.count('"') % 2]
    joined = -1
    for first, last in pairwise(odd):
        before, _, inside = lines[first].replace('""', "").rpartition('"')
        rest, _, after = lines[last].replace('""', "").partition('"')
        is_cell = before[-1:] in "\t,;" and after[:1] in "\t,;" and "\t" not in inside + rest
        if is_cell and first > joined and last - first <= _MAX_BREAKS:
            lines[first : last + 1] = ["; ".join(lines[first : last + 1]), *[""] * (last - first)]
            joined = last


def cells(line: str, separator: str) -> list[str]:
    """The trimmed cells of one row. A cell in double quotes loses them, and may hold the separator."""
    pieces = line.split(separator)
    if '"' in line:
        pieces = list(_unquoted(pieces, separator))
    return [piece.strip() for piece in pieces]


def _unquoted(pieces: list[str], separator: str) -> Iterator[str]:
    """Joins the pieces of each quoted cell. A stray quote is text, where `csv` would swallow rows."""
    held: list[str] = []
    for piece in pieces:
        odd = piece.count('"') % 2 == 1
        if held or (odd and piece.lstrip().startswith('"') and (separator, piece) != ("\t", '"')):
            held.append(piece)
            if len(held) == 1 or not odd:
                continue
            piece, held = separator.join(held), []
        bare = piece.strip()
        inner = bare[1:-1]
        quoted = len(bare) > 2 and bare[0] == bare[-1] == '"' and '"' not in inner.replace('""', "")
        yield inner.replace('""', '"') if quoted else "" if bare == '""' else piece
    yield from held
