"""Finds the marks that refer to notes in plain text.

The same characters can be an index, an exponent or a manual's section, as in a[1], m² and ls(1). So they are
taken for note marks only where the text has the notes, or where their numbers count up.
"""

from __future__ import annotations

import re
from itertools import pairwise

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.edits import Edit

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN_DIGITS = str.maketrans(_SUPERSCRIPTS, "0123456789")
_MIN_MARKS = 3  # It takes this many numbers to show that they count up.
_COUNTING = 0.6  # Then this share of them are one more than the one before.
_STAR_REACH = 3000  # A starred note stands within this many characters of its mark.

_NOTE = re.compile(
    r"\n[ \t\xa0]*\^?(?:\[(?:(?:Foot)?[Nn]ote )?(\w{1,4})[\]:]|\{(\d{1,4})\}|([⁰¹²³⁴-⁹]+) ?\w)"
)
# Each of these kinds of mark has the characters that show it may occur, and a pattern whose group is its
# label.
_KINDS = (
    ("[", r"\[(?<=[^\s\[]\[)(?<!\s\^\[)(\d{1,4}|[A-Za-z])\](?!\()"),
    ("(", r"\((?<=[^\s(]\()(\d{1,3})\)"),
    ("{", r"\{(?<=[^\s{]\{)(\d{1,4})\}"),
    ("¹", r"([⁰¹²³⁴-⁹](?<=\S.)[⁰¹²³⁴-⁹]{0,3})"),
)
_MARKDOWN = re.compile(r"\[\^(?<=[\w.,;:!?\"”»)\]]\[\^)\w{1,20}\](?![*+?:])")
_AFTER_STOP = re.compile(r"[.,](?<=[^\W\d_]{3}[.,])(\d{1,3})(?=\s)")
_FIRST_AFTER_STOP = re.compile(r"1(?<=[^\W\d_][.,]1)\s")
_STARS = re.compile(r"\*(?<=[^\s*]\*)\*{0,3}(?![\w*])")
_STARRED_NOTE = re.compile(r"\n[ \t\r]*\n[ \t]*\*(?:\*{1,3} ?)?[^\W\d][^*]*?(?:\n[ \t\r]*\n|\Z)")


def note_mark_edits(text: str) -> list[Edit]:
    """Edits that delete the note marks."""
    spans = []
    labels: set[str] | None = None
    for sign, pattern in _KINDS:
        if sign in text and (marks := list(re.finditer(pattern, text))):
            if labels is None:
                labels = {"".join(groups).translate(_PLAIN_DIGITS) for groups in _NOTE.findall("\n" + text)}
            found = [mark[1].translate(_PLAIN_DIGITS) for mark in marks]
            if _counts_up(found) or (
                sign != "(" and sum(label in labels for label in found) >= _COUNTING * len(found)
            ):
                spans += [(mark.start() - (text[mark.start() - 1] == "^"), mark.end()) for mark in marks]
    if _FIRST_AFTER_STOP.search(text):
        marks = list(_AFTER_STOP.finditer(text))
        if _counts_up([mark[1] for mark in marks]):
            spans += [mark.span(1) for mark in marks]
    if "^" in text:
        spans += [mark.span() for mark in _MARKDOWN.finditer(text)]
    if "*" in text:
        spans += [mark.span() for mark in _STARS.finditer(text) if _is_starred(text, mark)]
    return [(start, stop, "") for start, stop in spans]


def _counts_up(labels: list[str]) -> bool:
    numbers = [int(label) for label in labels if label.isdecimal()]
    n_steps = sum(second == first + 1 for first, second in pairwise(numbers))
    return len(numbers) >= _MIN_MARKS and n_steps >= _COUNTING * (len(numbers) - 1)


def _is_starred(text: str, mark: re.Match[str]) -> bool:
    """Whether the stars follow a word, close no emphasis, and have a note soon after."""
    before = text[max(0, mark.start() - 200) : mark.start()]
    if not (before[-1].isalpha() or (before[-1] in '.,;!?”’"' and before[-2:-1].isalpha())) or re.search(
        r"(?<!\S)\*+\w", before
    ):
        return False
    return bool(_STARRED_NOTE.search(text, mark.end(), mark.end() + _STAR_REACH))
