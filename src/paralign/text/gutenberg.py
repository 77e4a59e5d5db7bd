"""Project Gutenberg's header and licence, which stand around each of its books in any format."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from re import Match

_NAMES = ("GUTENBERG", "SMALL PRINT")
_HEAD, _TAIL = 20_000, 40_000  # The header and the licence have fewer characters than these.
_MARKER = (
    r"\*(?:\*\* ?(?P<side>START|END) OF (?:TH(?:E|IS) )?(?:COPYRIGHTED )?PROJECT GUTENBERG[^*]{0,300}\**"
    r"|END\*? ?THE SMALL PRINT.*)"
)
_CREDIT = (
    r"\s*(?:Produced by|E-?text prepared by|This e-?(?:text|book) was (?:produced|prepared)).*(?:\n.*\S.*)*"
)
_FAREWELL = r"(?m)^[ \t]*End of (?:the |this )?Project Gutenberg"
_FAREWELL_REACH = 500  # The older closing line stands at most this many characters above the marker.


def _markers(text: str) -> Iterator[Match[str]]:
    """Stars are rare, and `find` passes over a book many times faster than a pattern does."""
    import re

    pattern, at = re.compile(_MARKER), text.find("*")
    while at >= 0:
        marker = pattern.match(text, at)
        if marker:
            yield marker
        at = text.find("*", marker.end() if marker else at + 1)


def asides(text: str) -> list[tuple[int, int]]:
    """The start and stop of each stretch that is Project Gutenberg's and not the book's."""
    if "*" not in text or not any(
        text.find(name, 0, _HEAD) >= 0 or text.find(name, -_TAIL) >= 0 for name in _NAMES
    ):
        return []
    import re

    found: list[tuple[int, int]] = []
    outside: int | None = 0  # The text has been Project Gutenberg's from here on.
    for marker in _markers(text):
        if marker["side"] == "END":
            if outside is None or not found:
                farewell = re.compile(_FAREWELL).search(
                    text, max(0, marker.start() - _FAREWELL_REACH), marker.end()
                )
                outside = (farewell or marker).start() or 1
        elif outside is not None and (marker["side"] or (not outside and marker.start() < _HEAD)):
            after = text[marker.end() : marker.end() + _FAREWELL_REACH]
            credit = re.match(_CREDIT, after)
            found.append((outside, marker.end() + (credit.end() if credit else 0)))
            outside = None
    if outside is None and (
        farewell := re.compile(_FAREWELL).search(text, max(found[-1][1], len(text) - _TAIL))
    ):
        outside = farewell.start()
    return [*found, (outside, len(text))] if outside else found
