"""What each character is to the layout and splitter kernels. The table fills as characters are met."""

from __future__ import annotations

import unicodedata
from array import array

from paralign._core import text as kernel

# These match _core/marks.pxd.
SPACE, NEWLINE, ACCENT, LOWER, UPPER, UNCASED, WIDE, DIGIT = range(1, 9)
DOT, ELLIPSIS, STOP, WIDE_STOP, OPEN, CLOSE, QUOTE, DASH, COMMA, OTHER = range(9, 19)
_N_POINTS = 0x10000

UNMARKED = "าາ"  # the commonest vowels of Thai and of Lao, which have no final marks

_LISTED = {
    NEWLINE: "\n\r\v\f\x1c\x1d\x1e\x85\u2028\u2029",
    DOT: ".",
    ELLIPSIS: "…",
    STOP: "?!‼⁇⁈⁉‽؟۔։።፧᙮᠃꓿܂",
    WIDE_STOP: "。｡．！？︒﹒।॥။។៕།༎᱾꯫",
    QUOTE: "\"'“”‘’«»‹›",
    COMMA: ",;:\u037e،؛、，；：",
    OPEN: "¿¡„‚",
    CLOSE: "¹²³⁴⁵⁶⁷⁸⁹⁰†‡_*",  # notes' marks, and emphasis in plain text
    OTHER: "\uffff",
}
_BY_CATEGORY = {"Ps": OPEN, "Pe": CLOSE, "Pd": DASH, "Nd": DIGIT, "Lu": UPPER, "Lt": UPPER, "Ll": LOWER}

KINDS = bytearray(_N_POINTS)
KINDS[0x3400:0xA000] = bytes([WIDE]) * (0xA000 - 0x3400)
for _kind, _characters in _LISTED.items():
    for _character in _characters:
        KINDS[ord(_character)] = _kind


def code_points(text: str) -> memoryview:
    """`text` as the kernels take it. Afterwards `KINDS` covers it."""
    points = memoryview(text.encode("utf-32", "surrogatepass"))[4:].cast("I")
    for point in kernel.unknown_points(points, KINDS):
        KINDS[point] = _kind_of(chr(point))
    return points


def folding(points: memoryview) -> array[int]:
    """For each code point that occurs, its base letter in lower case, so that both normal forms agree."""
    folded = array("H", [0]) * _N_POINTS
    for point in kernel.unknown_points(points, bytearray(_N_POINTS)):
        folded[point] = min(ord(unicodedata.normalize("NFD", chr(point))[0].lower()[0]), _N_POINTS - 1)
    return folded


def _kind_of(character: str) -> int:
    category, point = unicodedata.category(character), ord(character)
    if character.isspace():
        return SPACE
    if 0x0E01 <= point <= 0x0EFF and category[0] == "M":
        return UNCASED  # Thai and Lao have one normal form, and programs wrap them by characters.
    if category[0] == "M" or category == "Cf" or 0x1160 <= point <= 0x11FF:
        return ACCENT  # The range is the vowels and finals of decomposed Hangul.
    if 0x10D0 <= point <= 0x10FF and category[0] == "L":
        return UNCASED  # Georgian has capitals, and starts no sentence with them.
    if category in _BY_CATEGORY:
        return _BY_CATEGORY[category]
    if category[0] != "L":
        return OTHER
    return (
        WIDE
        if 0x3005 <= point <= 0x312F or 0xF900 <= point <= 0xFAFF or 0xFF66 <= point <= 0xFF9F
        else UNCASED
    )
