"""Plain running text: what stands in it that is not part of its sentences.

The text itself stays as it is, since offsets point into it. What is to be left out is given as edits.
"""

from __future__ import annotations

import re
from itertools import pairwise

from paralign.text.draft import NOTE_MARKS, PAGE_LINES
from paralign.text.hyphens import hyphen_edits
from paralign.text.note_marks import note_mark_edits
from paralign.text.splitter import PARAGRAPH_BREAK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.draft import Draft
    from paralign.text.edits import Edit

_BULLETS = "•◦▪‣●■*"
_INNER_BULLETS = "+o"  # These are bullets only in a list inside a list, below a blank line.
_ITEM = re.compile(r"\n([ \t\xa0]*+)([•◦▪‣●■*+o])(?=[ \t]+[^\s|])(?![ \t]+\*[\s*])")
_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")
_NUMBER_LINE = re.compile(
    r"\n[ \t]*((?:[-–—] ?|\[?(?:Page|Pg\.?|Seite) |\[)?(\d{1,4})(?: ?[-–—\]]| ?/ ?\d+)?)[ \t\r]*(?=\n)"
)
_PRINTED_PAGE = re.compile(r"\[(?:Pg\.?|Page|S\.|p\.) ?(?:\d{1,4}|[ivxlc]{1,7})\]")
_PAGE_CHARACTERS = range(300, 8000)  # A page has about this many characters.
_CUT_SENTENCES = (
    0.4  # Page numbers differ from the numbers of chapters in that this share of them cut a sentence.
)


def edits_of(draft: Draft, margin: int) -> list[Edit]:
    """Edits that leave the sentences of the text alone in it.

    `margin` is the column of its wrapping, or 0.
    """
    text = draft.text
    page_edits = _page_edits(text)
    draft.leave_out(PAGE_LINES, len(page_edits))
    edits = _joined(text, page_edits)
    if "[" in text:
        printed = [(*match.span(), "") for match in _PRINTED_PAGE.finditer(text)]
        draft.leave_out(PAGE_LINES, len(printed))
        edits += printed
    if margin and "-" in text:
        edits += _hyphen_edits(text, edits)
    marks = note_mark_edits(text)
    draft.leave_out(NOTE_MARKS, len(marks))
    if "+--" in text or "─" in text:
        from paralign.text.readers.ruled_tables import table_edits

        edits += table_edits(draft)
    if any(bullet in text for bullet in _BULLETS):
        items = [item for item in _ITEM.finditer(text) if item[2] in _BULLETS or _is_inner(item)]
        if sum(item[2] in _BULLETS for item in items) > 1:
            draft.leave_out("bullets", len(items))
            edits += [(item.start(1), item.end(2), f"{PARAGRAPH_BREAK}{item[1]} ") for item in items]
    return edits + marks


def _is_inner(item: re.Match[str]) -> bool:
    above = item.string[max(0, item.start() - 200) : item.start()].rpartition("\n")[2]
    return item[2] in _INNER_BULLETS and len(item[1]) > 3 and not above.strip()


def _hyphen_edits(text: str, page_edits: list[Edit]) -> list[Edit]:
    """A word may be broken over a page, so the page's furniture is blanked first."""
    parts, done = [], 0
    for start, stop, _ in sorted(page_edits):
        if start >= done:
            parts += [text[done:start], "\n" * (stop - start)]
            done = stop
    return hyphen_edits("".join([*parts, text[done:]]))


def _page_edits(text: str) -> list[Edit]:
    """An edit for each page number and running head."""
    cuts = [match.start() for match in re.finditer("\f", text)] if "\f" in text else _numbered_pages(text)
    if not cuts:
        return []
    from paralign.text.pages import furniture

    pages = [list(_LINE.finditer(text, start, stop)) for start, stop in pairwise([0, *cuts, len(text)])]
    found = furniture([[line[0] for line in lines] for lines in pages])
    return [(*pages[page][line].span(), "") for page, line in sorted(found)]


def _numbered_pages(text: str) -> list[int]:
    """Where the pages of a text without form feeds end, if lines with only a number show it."""
    lines = list(_NUMBER_LINE.finditer(text))
    steps = [
        (first, second)
        for first, second in pairwise(lines)
        if int(second[2]) == int(first[2]) + 1 and second.start() - first.start() in _PAGE_CHARACTERS
    ]
    numbers = sorted({line.span(1) for step in steps for line in step})
    n_cutting = 0
    for start, stop in numbers:
        # A running head may stand on either side of the number.
        around = [*_LINE.findall(text, stop, stop + 300)[:2]]
        n_cutting += (
            any(line[0].islower() for line in around[:1])
            or (len(around) > 1 and around[1][0].islower() and len(around[0]) < len(around[1]) / 2)
            or text[max(0, start - 20) : start].rstrip()[-1:].islower()
        )
    return [stop for _, stop in numbers] if numbers and n_cutting >= _CUT_SENTENCES * len(numbers) else []


def _joined(text: str, page_edits: list[Edit]) -> list[Edit]:
    """Edits that close each page break and its white space, as if the lines followed each other."""
    spans: list[tuple[int, int]] = []
    feeds = [match.span() for match in re.finditer("\f", text)] if "\f" in text else []
    for start, stop in sorted([*feeds, *[edit[:2] for edit in page_edits]]):
        floor = spans[-1][1] if spans else 0
        if stop <= floor:
            continue
        while start > floor and text[start - 1].isspace():
            start -= 1
        while stop < len(text) and text[stop].isspace():
            stop += 1
        spans.append((spans.pop()[0] if spans and start <= floor else start, stop))
    edits = []
    for start, stop in spans:
        indent = text[start:stop].rpartition("\n")[2].rpartition("\f")[2]
        is_finished = text[max(0, start - 3) : start].rstrip("\"'”’»)")[-1:] in ".!?:。"
        edits.append((start, stop, "\n" * (1 + is_finished) + (indent if indent.isspace() else "")))
    return edits
