"""What each character is to the tokeniser, and what it folds to.

Folding goes character by character through NFKD, so both normal forms give the same tokens and
offsets stay those of the text as it was given.
"""

from __future__ import annotations

import unicodedata
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# These match _core/tokens.pyx.
SEPARATOR, IGNORED, LETTER, NUMERAL, KATAKANA, SYLLABLE, IDEOGRAPH, PUNCTUATION = range(8)
BASE, LEAD, TAIL, JOINER = range(8, 12)
_LOWER, _MORE, _INNER = 1 << 25, 1 << 26, 1 << 27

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

_known: dict[int, list[int]] = {}


def table(points: array[int]) -> tuple[array[int], array[int]]:
    """The tokeniser's table for these code points: each one's first entry, and the entries."""
    first_entry = array("i", [0]) * (max(points, default=0) + 1)
    entries = array("i")
    for point in points:
        if point not in _known:
            _known[point] = _entries(chr(point))
        first_entry[point] = len(entries)
        entries.extend(_known[point])
    return first_entry, entries


def kind_of(character: str) -> int:
    """The kind of the first character that this one folds to."""
    return _entries(character)[0] >> 21 & 15


def spaced(words: Sequence[str]) -> str:
    """A phrase as it is written: with spaces, unless its words are Chinese or Japanese characters."""
    return ("" if all(len(word) == 1 and word > "\u3000" for word in words) else " ").join(words)


def _entries(character: str) -> list[int]:
    folded = unicodedata.normalize("NFKD", _UNIFIED.get(character, character))
    flags = (_LOWER if character.islower() else 0) | (_INNER if character in _JOINS_WORDS else 0)
    entries = []
    for part in unicodedata.normalize("NFKD", folded.casefold())[:_MAX_EXPANSION]:
        part = _UNIFIED.get(part, part)
        kind = _kind(part)
        point = ord("0") + unicodedata.decimal(part) if kind == NUMERAL else ord(part)
        entries.append(point | kind << 21 | flags | _MORE)
    entries[-1] &= ~_MORE
    return entries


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
