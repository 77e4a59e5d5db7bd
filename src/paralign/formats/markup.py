"""Text inside XML and HTML."""

from __future__ import annotations

from paralign.formats.pairs import two_sided

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from paralign.formats.pairs import SentencePair

# XML 1.0 forbids most of these; the rest are line breaks, which no segment may hold.
_UNWRITABLE = {
    **dict.fromkeys([*range(0x09), *range(0x0A, 0x20), 0x85, 0x2028, 0x2029], " "),
    **dict.fromkeys([0xFFFE, 0xFFFF], "\ufffd"),
}


def escape(text: str) -> str:
    """`text` as the content of an element, or of an attribute in double quotes."""
    if not text.isprintable():
        text = text.translate(_UNWRITABLE)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")


def two_sided_in_xml(pairs: Iterable[SentencePair], format: str, notes: list[str]) -> Iterator[SentencePair]:
    """As `two_sided`. A side of nothing but control characters is empty too."""
    return two_sided(pairs, format, notes, lambda text: text if text.isprintable() else escape(text))


def direction_of(texts: Iterable[str]) -> str:
    """That of most letters. ``dir="auto"`` would follow a Latin name that starts a line."""
    from unicodedata import bidirectional

    kinds = [bidirectional(character) for text in texts for character in text[:240:11]]
    return "rtl" if kinds.count("R") + kinds.count("AL") > kinds.count("L") else "ltr"
