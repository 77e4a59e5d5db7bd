"""The notation of the Japanese library Aozora Bunko: ruby, editor's tags, legend and colophon."""

from __future__ import annotations

import re

from paralign.text.draft import RUBY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.draft import Draft
    from paralign.text.edits import Edit

_KANA_READING = re.compile(r"《(?<=[\u3400-\u9fff々]《)[ぁ-ゖァ-ヺー]{1,30}》")
_READING = re.compile(r"《[^《》\n]{1,80}》")
_BASE_START = re.compile(r"｜(?=[^｜《\n]{1,80}《)")
_TAG = re.compile(r"(※?)［＃((?:[^［］\n]|［[^［］\n]{0,200}］){0,400})］")
_LEGEND = re.compile(r"-{20,}\s*【テキスト中に現れる記号について】.{0,5000}?-{20,}", re.S)
_COLOPHON = re.compile(r"(?m)^底本[：:]")
_HEADING = re.compile(r"([大中小])見出し$")
_JIS_PLACE = re.compile(r"(?<!\d)([12])-(\d\d?)-(\d\d?)")
_CODE_POINT = re.compile(r"U\+([0-9A-F]{4,5})")
_MIN_READINGS = 2  # Chinese and Japanese also put titles in these brackets, so one proves nothing.


def is_aozora(text: str) -> bool:
    return "［＃" in text or len(_KANA_READING.findall(text, 0, 100_000)) >= _MIN_READINGS


def aozora_edits(draft: Draft) -> list[Edit]:
    """Edits that take out the notation. Headings and asides are added to `draft`."""
    text = draft.text
    legend = _LEGEND.search(text)
    body = legend.end() if legend else 0
    if legend:
        draft.asides.append(legend.span())
    if colophon := _COLOPHON.search(text, body):
        draft.asides.append((colophon.start(), len(text)))
    edits = [(*reading.span(), "") for reading in _READING.finditer(text, body)]
    draft.leave_out(RUBY, len(edits))
    edits += [(*bar.span(), "") for bar in _BASE_START.finditer(text, body)]
    for tag in _TAG.finditer(text, body):
        edits.append((*tag.span(), _rare_character(tag[2]) if tag[1] else ""))
        draft.leave_out("editor's tags")
        if heading := _HEADING.search(tag[2]):
            draft.headings.append((text.rfind("\n", 0, tag.start()) + 1, "大中小".index(heading[1])))
    levels = sorted({level for _, level in draft.headings})
    draft.headings = [(start, levels.index(level) + 1) for start, level in draft.headings]
    return edits


def _rare_character(description: str) -> str:
    """The character that a tag describes by its code, or else the sign that stands for it."""
    if (code := _CODE_POINT.search(description)) and chr(int(code[1], 16)).isprintable():
        return chr(int(code[1], 16))
    if (place := _JIS_PLACE.search(description)) and max(int(place[2]), int(place[3])) <= 94:
        encoded = b"\x8f" * (place[1] == "2") + bytes([0xA0 + int(place[2]), 0xA0 + int(place[3])])
        character = encoded.decode("euc_jis_2004", "replace")
        return "※" if "\ufffd" in character else character
    return "※"
