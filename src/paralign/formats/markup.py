"""Text inside XML and HTML."""

from __future__ import annotations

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
