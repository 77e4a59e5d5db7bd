"""Puts the lines of a PDF's pages in reading order, and joins them into paragraphs."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

LARGER = 1.12  # Fonts whose sizes differ by more than this factor set different paragraphs.

# These distances are in units of the font's size.
_SAME_ROW = 0.4
_MAX_LEADING = 2.6
_INDENT = 0.7
_LONGEST_WORD = 8
_LOOSE = 1.22  # A gap of this many usual line distances ends a paragraph.

_MIN_COLUMN_LINES = 3  # A column has at least this many lines of prose,
_PROSE_CHARACTERS = 20  # which have at least this many characters.
_MIN_FILLED = 0.5  # This share of a column's lines span most of it, which those of a table do not.
_MAX_CROSSING = 0.6  # At most this share of the lines on a page in columns cross the gap between them.
_MAX_SPLITS = 3
_CHAPTER_TITLE = 1.6  # The title of a chapter is this many times as large as the text.
_MIN_CELLS = 4
_MAX_STRAYS = 3  # This many lines of cells in a row may be taken for paragraphs of their own.

_FINISHED = re.compile(r"[.!?:…。！？：؟।][\"'”’»」)]*$")
_LABEL = re.compile(r"[-–—*] |\(?(?:\d{1,3}(?:\.\d{1,3})*|[a-z])[.)] ")
_CAPTION = re.compile(r"[^\W\d]{1,12}\.? ?\d{1,3}(?:[.-]\d{1,3})* ?[:：.–—] ?\S")
_LEADER = re.compile(r"(?: ?\.){5,} ?")


@dataclass(slots=True)
class Line:
    """A line, or the part of one in a cell or column. `baseline` grows down the page."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    first_word: float  # This is the width of its first word.
    is_item: bool  # A bullet stood before it.


@dataclass(slots=True)
class Paragraph:
    lines: list[Line]
    n_beside: int  # Its first line has this many others beside it, as in a table.
    left: float  # These are the edges of the column in which its last line stands.
    right: float

    @property
    def size(self) -> float:
        return self.lines[0].size


def rows_of(lines: list[Line]) -> list[list[Line]]:
    """The lines that share a baseline, from the top down and from left to right."""
    rows: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.baseline):
        if rows and line.baseline - rows[-1][0].baseline < _SAME_ROW * line.size:
            rows[-1].append(line)
        else:
            rows.append([line])
    return [sorted(row, key=lambda line: line.left) for row in rows]


def paragraphs_of(pages: list[list[Line]], body_size: float) -> list[Paragraph]:
    """The paragraphs in reading order. A note at the foot of a page comes after the paragraph that it cut.

    A table with a caption floats to wherever there is room, which differs between a text and its translation.
    So such tables come after the text of their chapter.
    """
    for lines in pages:
        if _is_right_to_left(lines):
            for line in lines:
                line.left, line.right = -line.right, -line.left
    columns = [column for lines in pages for column in _columns(lines, _MAX_SPLITS)]
    leading = _usual_leading(columns)
    done: list[Paragraph] = []
    floats: list[Paragraph] = []
    last: Paragraph | None = None
    for column in columns:
        found, tables = _without_floats(_column_paragraphs(column, leading))
        if found and found[0].size > _CHAPTER_TITLE * body_size:
            done += floats
            floats = []
        floats += tables
        if last and found and _runs_over(last, found[0]):
            last.lines += found[0].lines
            last.left, last.right = found[0].left, found[0].right
            del found[0]
        done += found
        last = next((paragraph for paragraph in reversed(found) if paragraph.size * LARGER > body_size), last)
    return done + floats


def _is_right_to_left(lines: list[Line]) -> bool:
    directions = Counter(unicodedata.bidirectional(line.text[len(line.text) // 2]) for line in lines)
    return directions["R"] + directions["AL"] > directions["L"]


def _columns(lines: list[Line], n_splits: int) -> list[list[Line]]:
    """The lines in groups that are read one after another.

    A line across the columns starts a new band of them.
    """
    gutter = _gutter(lines) if n_splits else None
    if gutter is None:
        return [lines] if lines else []
    bands: list[tuple[bool, list[Line]]] = []
    for row in rows_of(lines):
        crosses = any(line.left < gutter < line.right for line in row)
        if not bands or bands[-1][0] != crosses:
            bands.append((crosses, []))
        bands[-1][1].extend(row)
    groups: list[list[Line]] = []
    is_open = False  # The last group spans the page, and takes further lines that do.
    for crosses, band in bands:
        sides = (
            [line for line in band if line.right <= gutter],
            [line for line in band if line.right > gutter],
        )
        if not crosses and min(map(len, sides)) > 0 and len(band) > _MIN_COLUMN_LINES:
            groups += [group for side in sides for group in _columns(side, n_splits - 1)]
            is_open = False
        elif is_open:
            groups[-1] += band
        else:
            groups.append(band)
            is_open = True
    return groups


def _gutter(lines: list[Line]) -> float | None:
    """A place on the x axis that has a column of prose on either side, or None."""
    prose = [line for line in lines if len(line.text.encode()) >= _PROSE_CHARACTERS]
    starts = Counter(round(line.left / line.size) * line.size for line in prose)
    best, best_count = None, 0
    for start, count in starts.most_common(8):
        if count < _MIN_COLUMN_LINES:
            break
        gutter = min(line.left for line in prose if abs(line.left - start) <= line.size) - 1
        sides = (
            [line for line in lines if line.right <= gutter],
            [line for line in lines if line.left >= gutter],
        )
        n_beside = sum(map(len, sides))
        if n_beside > max(best_count, (1 - _MAX_CROSSING) * len(lines)) and all(map(_is_prose, sides)):
            best, best_count = gutter, n_beside
    return best


def _is_prose(lines: list[Line]) -> bool:
    widths = sorted(
        line.right - line.left
        for line in lines
        if len(line.text.encode()) >= _PROSE_CHARACTERS
        and (line.text.count(" ") > 2 or not line.text.isascii())
    )
    if len(widths) < _MIN_COLUMN_LINES:
        return False
    n_filled = sum(width > 0.8 * widths[len(widths) * 3 // 4] for width in widths)
    return n_filled >= max(_MIN_COLUMN_LINES, _MIN_FILLED * len(lines))


def _usual_leading(columns: list[list[Line]]) -> float:
    """The distance from a line that breaks off to the next, in units of the font's size."""
    distances = sorted(
        distance
        for column in columns
        for [above, *_], [below, *_] in pairwise(rows_of(column))
        if not _FINISHED.search(above.text)
        and (distance := (below.baseline - above.baseline) / above.size) > 0.8
    )
    return min(distances[len(distances) // 3], _MAX_LEADING) if distances else 1.2


def _column_paragraphs(lines: list[Line], leading: float) -> list[Paragraph]:
    rights = sorted(line.right for line in lines)
    left, right = min(line.left for line in lines), rights[len(rights) * 19 // 20]
    found: list[Paragraph] = []
    recent: list[Paragraph] = []
    for row in rows_of(lines):
        reach = row[0].baseline - _LOOSE * leading * max(line.size for line in row)
        recent = [paragraph for paragraph in recent if paragraph.lines[-1].baseline >= reach][-50:]
        above = list(recent)
        for line in row:
            if _LEADER.search(line.text):  # This is an entry in a table of contents.
                line.text = _LEADER.sub(" ", line.text).strip() or line.text
                found.append(Paragraph([line], 1, left, right))
                continue
            over = [p for p in above if p.lines[-1].left < line.right and line.left < p.lines[-1].right]
            if over and len(over) < 3 and _continues(over[-1], line, row):
                over[-1].lines.append(line)
                above.remove(over[-1])
            else:
                found.append(Paragraph([line], len(row) - 1, left, right))
                recent.append(found[-1])
    return found


def _without_floats(paragraphs: list[Paragraph]) -> tuple[list[Paragraph], list[Paragraph]]:
    """The paragraphs of a column that are not in a table with a caption, and those that are."""
    floating: set[int] = set()
    for k, caption in enumerate(paragraphs):
        if caption.n_beside or not _CAPTION.match(caption.lines[0].text):
            continue
        for step in -1, 1:
            cells, at = [k], k + step
            while 0 <= at < len(paragraphs) and at not in floating and abs(at - cells[-1]) <= _MAX_STRAYS + 1:
                paragraph = paragraphs[at]
                if paragraph.n_beside:
                    cells.append(at)
                elif (
                    paragraph.lines[0].left < paragraph.left + paragraph.size / 4
                    or paragraph.lines[0].is_item
                ):
                    break
                at += step
            if len(cells) > _MIN_CELLS:
                floating.update(range(min(cells), max(cells) + 1))
                break
    kept = [paragraph for k, paragraph in enumerate(paragraphs) if k not in floating]
    return kept, [paragraphs[k] for k in sorted(floating)]


def _is_alike(paragraph: Paragraph, line: Line) -> bool:
    sizes = paragraph.lines[-1].size, line.size
    return not line.is_item and max(sizes) <= LARGER * min(sizes)


def _is_full(paragraph: Paragraph, line: Line) -> bool:
    """Whether the first word of `line` would not have fitted on the paragraph's last line."""
    last = paragraph.lines[-1]
    # A passage that is indented on the left may be indented as much on the right.
    slack = (
        min(line.first_word, _LONGEST_WORD * line.size)
        + line.size
        + min(last.left - paragraph.left, 4 * line.size)
    )
    return last.right + slack > paragraph.right


def _continues(paragraph: Paragraph, line: Line, row: list[Line]) -> bool:
    last = paragraph.lines[-1]
    if not _is_alike(paragraph, line):
        return False
    if paragraph.n_beside:  # The lines that go on with the cells of a row are fewer than its cells.
        return (
            len(row) <= paragraph.n_beside and abs(line.left - last.left) < line.size and len(last.text) > 8
        )
    is_full = _is_full(paragraph, line)
    if _FINISHED.search(last.text):
        is_indented = line.left - last.left > _INDENT * line.size and not (
            len(paragraph.lines) == 1 and last.is_item
        )
        return is_full and not is_indented and not _LABEL.match(line.text)
    if line.text[0].islower() and not _LABEL.match(line.text):
        return (
            is_full
            or last.right - last.left > (paragraph.right - paragraph.left) / 2
            or last.text[-1] in ",-"
        )
    return is_full and not (line.text[0] in "-–—*" and _LABEL.match(line.text))


def _runs_over(paragraph: Paragraph, following: Paragraph) -> bool:
    """Whether a paragraph at the foot of a column or page goes on at the top of the next."""
    last, line = paragraph.lines[-1], following.lines[0]
    if following.n_beside or not _is_alike(paragraph, line) or _LABEL.match(line.text):
        return False
    if _FINISHED.search(last.text):
        return line.text[0].islower() and _is_full(paragraph, line)
    return (_is_full(paragraph, line) and len(last.text) > _PROSE_CHARACTERS / 2) or (
        line.text[0].islower() and not paragraph.n_beside and last.text.count(" ") > 3
    )
