"""What each character is to the layout and splitter kernels."""

from __future__ import annotations

import unicodedata

from paralign._core import text as kernel

UNMARKED = "าາ"  # These are the commonest vowels of Thai and of Lao, which have no final marks.
_LAST_POINT = 0xFFFF

_LISTED = {
    character: kind
    for kind, characters in {
        kernel.NEWLINE: "\n\r\v\f\x1c\x1d\x1e\x85\u2028\u2029",
        kernel.DOT: ".",
        kernel.ELLIPSIS: "…",
        kernel.STOP: "?!‼⁇⁈⁉‽؟۔։።፧᙮᠃꓿܂",
        kernel.WIDE_STOP: "。｡．！？︒﹒।॥৷။។៕།༎᱾꯫",
        kernel.QUOTE: "\"'“”‘’«»‹›",
        kernel.COMMA: ",;:\u037e،؛、，；：|፡၊",
        kernel.OPEN: "¿¡„‚",
        kernel.CLOSE: "¹²³⁴⁵⁶⁷⁸⁹⁰†‡_*",  # These refer to notes, or mark emphasis in plain text.
        kernel.OTHER: chr(_LAST_POINT),
    }.items()
    for character in characters
}
_BY_CATEGORY = {
    "Ps": kernel.OPEN,
    "Pe": kernel.CLOSE,
    "Pd": kernel.DASH,
    "Nd": kernel.DIGIT,
    "Lu": kernel.UPPER,
    "Lt": kernel.UPPER,
    "Ll": kernel.LOWER,
}


def running(text: str) -> kernel.Text:
    """`text` as the kernels take it."""
    return kernel.Text(text, _describe)


def folded(word: str) -> str:
    """A word as the splitter spells it: its base letters in lower case, so that both normal forms agree."""
    described = map(_describe, word)
    return "".join([chr(base) for kind, base in described if kernel.LOWER <= kind <= kernel.DIGIT])


def _describe(character: str) -> tuple[int, int]:
    base = unicodedata.normalize("NFD", character)[0].lower()[0]
    return _LISTED.get(character) or _kind_of(character), min(ord(base), _LAST_POINT)


def _kind_of(character: str) -> int:
    category, point = unicodedata.category(character), ord(character)
    if character.isspace():
        return kernel.SPACE
    if 0x0E01 <= point <= 0x0EFF and category[0] == "M":
        return kernel.UNCASED  # Thai and Lao have one normal form, and programs wrap them by characters.
    if category[0] == "M" or category == "Cf" or 0x1160 <= point <= 0x11FF:
        return kernel.ACCENT  # The range has the vowels and finals of decomposed Hangul.
    if 0x10D0 <= point <= 0x10FF and category[0] == "L":
        return kernel.UNCASED  # Georgian has capitals, and starts no sentence with them.
    if category in _BY_CATEGORY:
        return _BY_CATEGORY[category]
    if category[0] != "L":
        return kernel.OTHER
    is_wide = 0x3005 <= point <= 0x312F or 0x3400 <= point <= 0x9FFF or 0xF900 <= point <= 0xFAFF
    return kernel.WIDE if is_wide or 0xFF66 <= point <= 0xFF9F else kernel.UNCASED
