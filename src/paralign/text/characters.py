"""What each character is to the tokeniser, and what it folds to.

Folding goes character by character through NFKD, so both normal forms give the same tokens and
offsets stay those of the text as it was given.
"""

from __future__ import annotations

import unicodedata

from paralign._core.text import (
    BASE,
    IDEOGRAPH,
    IGNORED,
    JOINER,
    LEAD,
    LETTER,
    NUMERAL,
    SEPARATOR,
    SYLLABLE,
    TAIL,
)
from paralign._core.text import KATAKANA as KATAKANA
from paralign._core.text import PUNCTUATION as PUNCTUATION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_SAME_AS = {
    '"': "'`´‘’‚‛“”„‟«»‹›「」『』〝〞＇",
    "-": "‐‑‒–—―−־",
    ".": "。।॥۔։።။។",
    ",": "、،፣၊",
    "?": "؟፧",
    ";": "؛፤",
    "(": "[【〔",
    ")": "]】〕",
    " ": "\u200b་",
    "o": "ø",
    "l": "ł",
    "d": "đ",
    "i": "ı",
    "ه": "ة",
    "ي": "ىی",
    "ك": "ک",
}
_UNIFIED = {variant: plain for plain, variants in _SAME_AS.items() for variant in variants}
_JOINS_WORDS = "'’‘`´-‐‑"
_MAX_EXPANSION = 4

# Thai, Lao, Myanmar and Khmer, which put no spaces between words.
_UNSPACED = ((0x0E00, 0x0EFF), (0x1000, 0x109F), (0x1780, 0x17FF))
_LEADING_VOWELS = "เแโใไເແໂໃໄ"
_TRAILING_VOWELS = "ะาๅๆະາ"
_STACKERS = "\u17d2\u1039"


def fold(character: str) -> tuple[list[tuple[int, int]], bool, bool]:
    """The (code point, kind) of each part that it folds to, if it is lower case, and if it joins words."""
    folded = unicodedata.normalize("NFKD", _UNIFIED.get(character, character))
    parts = []
    for part in unicodedata.normalize("NFKD", folded.casefold())[:_MAX_EXPANSION]:
        part = _UNIFIED.get(part, part)
        kind = _kind(part)
        parts.append((ord("0") + unicodedata.decimal(part) if kind == NUMERAL else ord(part), kind))
    return parts, character.islower(), character in _JOINS_WORDS


def kind_of(character: str) -> int:
    """The kind of the first character that this one folds to."""
    return fold(character)[0][0][1]


def spaced(words: Sequence[str]) -> str:
    """A phrase as it is written: with spaces, unless its words are Chinese or Japanese characters."""
    return ("" if all(len(word) == 1 and word > "\u3000" for word in words) else " ").join(words)


def _kind(character: str) -> int:
    category, point = unicodedata.category(character), ord(character)
    if category[0] == "Z" or category == "Cc":
        return SEPARATOR
    if category == "Cf" or character == "ـ":
        return IGNORED
    if category == "Nd":
        return NUMERAL
    if category[0] in "PS":
        return PUNCTUATION
    if any(first <= point <= last for first, last in _UNSPACED):
        if character in _STACKERS:
            return JOINER
        if category[0] == "M" or character in _TRAILING_VOWELS:
            return TAIL
        return LEAD if character in _LEADING_VOWELS else BASE
    if category[0] == "M":
        # The vowel signs of Indic scripts spell the word. Accents and vowel points do not.
        return LETTER if 0x0900 <= point <= 0x0FFF else IGNORED
    if 0x3040 <= point <= 0x309F:
        return SYLLABLE
    if 0x30A0 <= point <= 0x30FF:
        return KATAKANA
    if 0x3400 <= point <= 0x9FFF or 0x20000 <= point <= 0x3FFFF or 0x3005 <= point <= 0x3007:
        return IDEOGRAPH
    return LETTER
