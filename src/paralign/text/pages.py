"""Page numbers and running heads: the lines at the edges of pages that recur from page to page."""

from __future__ import annotations

import re

from paralign.text.headings import rank_of

_DEPTH = 3  # A page has at most this many such lines at each edge.
_REACH = 4  # A running head recurs within this many pages.
_MIN_SHARE = 0.4  # A place on the page holds such lines if it does so on this share of the pages.
_MAX_CHARACTERS = 120

_NUMBERS = re.compile(r"\d{1,6}")
_FOLIO = re.compile(
    r"(?i)[-–—\[(|· ]*(?:[^\W\d]{1,8}\.? ?)??(?:\d{1,4}|(?<!\w)[ivx]{1,6})"
    r"(?: ?(?:/|of|von|de|sur|di|из) ?\d{1,4})?[-–—\])|· ]*"
)


def is_page_number(line: str) -> bool:
    """Whether the line is like "12", "- 12 -", "Page 12 of 80" or "xiv"."""
    return bool(_FOLIO.fullmatch(line)) and not (line[:1].isalpha() and rank_of(line) is not None)


def furniture(pages: list[list[str]]) -> set[tuple[int, int]]:
    """The (page, line) of each page number and running head.

    `pages` has each page's lines that are not blank.
    """
    found: set[tuple[int, int]] = set()
    needed = max(1, _MIN_SHARE * (sum(map(bool, pages)) - 1))
    for step in 1, -1:
        places = {page: 0 if step == 1 else len(lines) - 1 for page, lines in enumerate(pages) if lines}
        for _ in range(_DEPTH):
            edge = {
                page: " ".join(pages[page][k].split())
                for page, k in places.items()
                if 0 <= k < len(pages[page]) and len(pages[page][k].strip()) <= 2 * _MAX_CHARACTERS
            }
            recurring = [page for page in edge if _is_furniture(edge, page)]
            if len(recurring) < needed:
                break
            found.update((page, places[page]) for page in recurring)
            places = {page: places[page] + step for page in recurring}
    return found


def _is_furniture(edge: dict[int, str], page: int) -> bool:
    line = edge[page]
    if len(line) > _MAX_CHARACTERS:
        return False
    if is_page_number(line):
        return True
    numbers = _NUMBERS.findall(line)
    for distance in range(-_REACH, _REACH + 1):
        other = edge.get(page + distance) if distance else None
        if other is None:
            continue
        if other == line or other.rstrip("ivxl") == line.rstrip("ivxl"):
            return True
        # The words may change with the chapter, while a number at either end goes up with the page.
        theirs = _NUMBERS.findall(other)
        is_chapter = line[0].isalpha() and len(numbers) == 1 and rank_of(line) is not None
        is_alike = _NUMBERS.sub("", line) == _NUMBERS.sub("", other)
        if not is_chapter and (is_alike or _has_outer_number(line)):
            mine = numbers if is_alike else numbers[:1] + numbers[-1:]
            if any(str(int(number) + distance) in theirs for number in mine):
                return True
    return False


def _has_outer_number(line: str) -> bool:
    words = line.split()
    return (words[0].isdecimal() or words[-1].isdecimal()) and line[-1] != "."
