"""A dictionary's wording to bare translations."""

from __future__ import annotations

import re

_REMARK = re.compile(r"\([^()\n]*\)|\[[^\[\]\n]*\]|\{[^{}\n]*\}|<[^<>\n]*>")
_BETWEEN = re.compile(r"[;|；，、]|,(?!\d)")
_MAX_ALTERNATIVES = 50


def without_remarks(text: str) -> str:
    """`text` without what is in brackets, to two levels."""
    return _REMARK.sub("", _REMARK.sub("", text))


def alternatives(gloss: str) -> list[str]:
    """The translations that `gloss` lists, without remarks."""
    if gloss.isalpha():
        return [gloss]
    parts = _BETWEEN.split(without_remarks(gloss))[:_MAX_ALTERNATIVES]
    return [" ".join(words) for part in parts if (words := part.split())]
