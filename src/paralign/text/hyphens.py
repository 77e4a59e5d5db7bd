"""Tells the typesetter's hyphens at the ends of lines from those that belong to a word."""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.edits import Edit

SOFT_HYPHEN = "\u00ad"  # At the end of a line, the kernel that joins lines drops it.

# Each pattern starts with the hyphen, which makes the search many times faster.
_BROKEN = re.compile(r"-(?<=[^\W\d_]-)([ \t]*)[\r\n\f]\s*(?=([^\W\d_]{1,40}))")
_COMPOUND = re.compile(r"-(?<=[^\W\d_]-)(?=([^\W\d_]{1,40}))")
_HEAD = re.compile(r"[^\W\d_]{1,40}")
_MAX_SEARCHES = 60  # For more broken words than this, it is quicker to list the text's words.
_LINE_WORDS = 10  # One compound in this many breaks at its own hyphen by chance.

# Where the text shows nothing, these keep the hyphen that follows them or that comes before them.
_FIRST_PARTS = (
    "all anti ex half ill self well twenty thirty forty fifty sixty seventy eighty ninety grand peut"
)
_LAST_PARTS = "like known based elle elles il ils je là même mêmes moi nous toi vous то либо нибудь"
# A hyphen before these stands for a word's missing end, as in "Ein- und Ausgang".
_CONJUNCTIONS = "and und oder bzw sowie och og eller"


def hyphen_edits(text: str, *, typeset: bool = False) -> list[Edit]:
    """Edits that make each typesetter's hyphen a soft one. With `typeset`, such are likely.

    A word that the text has elsewhere is spelt as it is there. Those words show whether the text was
    hyphenated at all, and that decides the others.
    """
    broken = [(match, _head(text, match.start()), match[2].lower()) for match in _BROKEN.finditer(text)]
    if not broken:
        return []
    compounds = [(_head(text, match.start()), match[1]) for match in _COMPOUND.finditer(text)]
    hyphenated = {(head, tail.lower()) for head, tail in compounds}
    words = _Words(text, len(broken))
    n_joined = sum(head + tail in words for _, head, tail in broken)
    n_kept = sum((head, tail) in hyphenated for _, head, tail in broken)
    if n_joined != n_kept:
        is_hyphenated = n_joined > n_kept or (typeset and n_joined > 0)
    else:
        is_hyphenated = typeset or len(broken) > 2 * len(compounds) / _LINE_WORDS + n_kept
    heads = {head for head, tail in compounds if tail.islower()}.union(_FIRST_PARTS.split())
    tails = {tail for _, tail in compounds}.union(_LAST_PARTS.split())
    edits = []
    for match, head, tail in broken:
        if match[2] in _CONJUNCTIONS.split() and head + tail not in words and (head, tail) not in hyphenated:
            replacement = "- "
        elif (head, tail) in hyphenated or (match[2][0].isupper() and not text[match.start() - 1].isupper()):
            replacement = "-"
        elif head + tail in words:
            replacement = SOFT_HYPHEN
        else:
            is_compound = len(head) < 2 or (head in heads and len(head) > 3) or head in ("ex", "all", "ill")
            is_compound = is_compound or (tail in tails and (len(tail) > 4 or tail in _LAST_PARTS.split()))
            replacement = SOFT_HYPHEN if is_hyphenated and not is_compound else "-"
        if replacement != "-" + match[1]:
            edits.append((match.start(), match.end(1), replacement))
    return edits


def _head(text: str, hyphen: int) -> str:
    """The letters before the hyphen, in lower case."""
    match = _HEAD.match(text[max(0, hyphen - 40) : hyphen][::-1])
    return match[0][::-1].lower() if match else ""


class _Words:
    """Tells whether a text has a word, in any case."""

    def __init__(self, text: str, n_searches: int) -> None:
        self._text = text.lower()
        self._words = None
        if n_searches > _MAX_SEARCHES:
            self._words = set(_HEAD.findall(" ".join(set(self._text.split()))))

    def __contains__(self, word: str) -> bool:
        if self._words is not None:
            return word in self._words
        at = self._text.find(word)
        while at >= 0 and (
            self._text[at - 1 : at].isalpha() or self._text[at + len(word) : at + len(word) + 1].isalpha()
        ):
            at = self._text.find(word, at + 1)
        return at >= 0
