"""Tables that are drawn with characters in plain text. Each cell becomes a paragraph."""

from __future__ import annotations

import re

from paralign.text.splitter import PARAGRAPH_BREAK, unwrapped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.draft import Draft
    from paralign.text.edits import Edit

_TABLE = re.compile(r"(?m)^(?:[ \t\xa0]*+[|+│║┌├└╔╠╚╞][^\n]*(?:\n|\Z)){2,}")
_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")
_BAR = re.compile("[|│║]")
_RULE = re.compile(r"[-=+|: \u2500-\u257f]*")
_PART_OF_RULE = re.compile(r"[-=+\u2500-\u257f]{3,}")


def table_edits(draft: Draft) -> list[Edit]:
    """Edits that take out the rules, and put together each cell that is wrapped over several lines."""
    edits: list[Edit] = []
    for table in _TABLE.finditer(draft.text):
        rows: list[list[re.Match[str]]] = [[]]
        rules = []
        for line in _LINE.finditer(draft.text, *table.span()):
            if _RULE.fullmatch(line[0]) and _PART_OF_RULE.search(line[0]):
                rules.append((*line.span(), PARAGRAPH_BREAK))
                rows.append([])
            else:
                rows[-1].append(line)
        rows = [row for row in rows if row]
        if not rules:
            continue
        draft.leave_out("rules of tables", len(rules))
        edits += rules
        for row in rows:
            # With no rules between the rows, each line is one.
            is_wrapped = len(row) > 1 and (len(rows) > 2 or not all(_cells(line[0])[0] for line in row))
            if is_wrapped and len({len(_cells(line[0])) for line in row}) == 1:
                columns = zip(*[_cells(line[0]) for line in row], strict=True)
                edits.append(
                    (
                        row[0].start(),
                        row[-1].end(),
                        PARAGRAPH_BREAK.join([*unwrapped(map("\n".join, columns)), ""]),
                    )
                )
            else:
                edits += [
                    (*bar.span(), PARAGRAPH_BREAK)
                    for line in row
                    for bar in _BAR.finditer(draft.text, *line.span())
                ]
    return edits


def _cells(line: str) -> list[str]:
    cells = [cell.strip() for cell in _BAR.split(line)[1:-1]] or [line]
    return ["" if _PART_OF_RULE.fullmatch(cell) else cell for cell in cells]
