"""Thai and Lao, which end a sentence with a space and put the same space between clauses.

A stretch is cut at the spaces that look most like an ending, into pieces of about a sentence's length.
"""

from __future__ import annotations

import re
from array import array

_GAP = re.compile(r"(?<=[\u0e01-\u0eff\"”)])\s+(?=[\"“]?[\u0e01-\u0eff])")
_MIN_CHARACTERS = 25  # A sentence has at least this many.
_USUAL_CHARACTERS = 80  # From this length on, any space between clauses ends a sentence.

# Words that open a sentence, that go on with one, that end one, and that cannot end one.
_OPENING = (
    "เขา",
    "เธอ",
    "ผม",
    "ฉัน",
    "เรา",
    "พวกเขา",
    "มัน",
    "นาย",
    "นาง",
    "อย่างไรก็",
    "นอกจากนี้",
    "นี่",
    '"',
    "“",
)
_LINKING = (
    *("และ", "ซึ่ง", "หรือ", "ที่", "ว่า", "เพื่อ", "โดย", "เพราะ", "ของ", "กับ", "จะ", "ได้", "ก็", "จึง"),
    *("กล่าว", "รวม", "เช่น", "แล้ว", "ให้", "เป็น", "คือ", "จน", "พร้อม", "เนื่องจาก", "ไม่", "ๆ", "ແລະ", "ຫຼື", "ທີ່"),
)
_CLOSING = ("ครับ", "ค่ะ", "แล้ว", "ด้วย", "กล่าว", "เลย")
_UNFINISHED = ("ว่า", "คือ", "และ", "หรือ", "เช่น", "ของ", "ก็ตาม", "ວ່າ")


def split_at_spaces(text: str, bounds: array[int], firsts: array[int]) -> tuple[array[int], array[int]]:
    """Refines sentences' starts and stops, and renumbers the first sentences of the paragraphs."""
    refined, numbers = array("i"), []
    for start, stop in zip(bounds[::2], bounds[1::2], strict=True):
        numbers.append(len(refined) // 2)
        refined.append(start)
        for gap in _GAP.finditer(text, start, max(start, stop - _MIN_CHARACTERS)):
            left, right = gap.span()
            if text.startswith(_LINKING, right) or text.endswith(_UNFINISHED, 0, left):
                continue
            marked = text.startswith(_OPENING, right) or text.endswith(_CLOSING, 0, left)
            if left - refined[-1] >= (_MIN_CHARACTERS if marked else _USUAL_CHARACTERS):
                refined.extend((left, right))
        refined.append(stop)
    return refined, array("i", [numbers[first] for first in firsts])
