"""XML by its text.

A `Schema` says what the elements of FB2 or TEI mean; any other XML is judged by its shape.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from html.entities import html5

from paralign.text.draft import NOTE_MARKS, Draft
from paralign.text.readers.xml_events import Attributes, Handler, parse_xml
from paralign.text.splitter import unwrapped

_LABEL = re.compile(r"[\[({]?(?:\d{1,4}|[*†‡]{1,3}|[a-z])?[\])}]?")
_SPACES = re.compile(r"[ \t\r\n]+")
_LINE_BREAK = "\0"  # XML cannot hold this character, so it can stand for a line break that is to stay.


@dataclass(slots=True)
class Element:
    tag: str
    attributes: Attributes
    children: list[Element | str] = field(default_factory=list)

    def text(self) -> str:
        parts, todo = [], self.children[::-1]
        while todo:
            child = todo.pop()
            if isinstance(child, str):
                parts.append(child)
            else:
                todo += child.children[::-1]
        return "".join(parts)


class Schema:
    """The meaning of elements. This one is for unknown XML, with names from DocBook, DITA and JATS.

    An element that is in none of the sets is inline if text stands beside it, and else a paragraph of its
    own.
    """

    format = "XML"
    unseen = frozenset(["indexterm", "rp", "script", "style"])
    blocks = frozenset(["p", "para", "li", "listitem", "item", "entry", "td", "th"])
    inline = frozenset(["b", "em", "emphasis", "i", "span", "strong", "u"])
    words = frozenset(["w"])  # Spaces stand between these even if the file has none.
    breaks = frozenset(["br"])
    notes = frozenset(["fn", "footnote"])  # These are moved behind their paragraph.
    sections = frozenset(["chapter", "part", "sec", "sect1", "sect2", "sect3", "section", "topic"])
    headings = frozenset(["head", "heading", "title"])
    stanzas: frozenset[str] = frozenset()
    lines: frozenset[str] = frozenset()
    speakers: frozenset[str] = frozenset()

    def left_out(self, element: Element, parent: Element) -> str | None:
        """None for an element that is read.

        Else what a note calls it, or "" if it is no text for a reader.
        """
        if element.tag == "xref" and element.attributes.get("ref-type") == "fn":
            return NOTE_MARKS
        return "" if element.tag in self.unseen else None


def is_label(element: Element) -> bool:
    """Whether its text is no more than the number or sign of a note."""
    return bool(_LABEL.fullmatch(element.text().strip()))


def parse_tree(text: str, name: str) -> Element:
    """The root element."""
    builder = _Builder()
    parse_xml(text.lstrip(), builder, name)
    return next(child for child in builder.path[0].children if isinstance(child, Element))


def read_xml(root: Element, schema: Schema) -> Draft:
    walker = _Walker(schema)
    walker.draft.language = root.attributes.get("xml:lang")
    walker.walk(root)
    return walker.draft


class _Builder(Handler):
    def __init__(self) -> None:
        self.path = [Element("", {})]

    def start(self, tag: str, attributes: Attributes) -> None:
        self.path.append(Element(tag, attributes))
        self.path[-2].children.append(self.path[-1])

    def end(self, tag: str) -> None:
        self.path.pop()

    def add(self, text: str) -> None:
        self.path[-1].children.append(text)

    def skip(self, entity: str) -> None:
        self.add(html5.get(f"{entity};", f"&{entity};"))


@dataclass(slots=True, frozen=True)
class _Place:
    """Where an element stands: in how many sections, and whether in a heading, a stanza or running text."""

    depth: int = 0
    in_heading: bool = False
    in_stanza: bool = False
    in_text: bool = False


class _Walker:
    def __init__(self, schema: Schema) -> None:
        self.draft, self._schema = Draft(schema.format), schema
        self._parts: list[str] = []
        self._notes: list[Element] = []
        self._speaker = ""
        self._is_glued = False  # The word goes on after a line break, so white space is passed over.
        # The work that is left, last first: text, an element with its parent, or the end of a paragraph.
        self._todo: list[tuple[Element | str | None, Element, _Place]] = []

    def walk(self, root: Element) -> None:
        self._todo = [(None, root, _Place()), (root, root, _Place())]
        while self._todo:
            item, parent, place = self._todo.pop()
            if item is None:
                self._end(parent, place)
            elif isinstance(item, str):
                self._parts.append(item.lstrip() if self._is_glued else item)
                self._is_glued = self._is_glued and not item.strip()
            elif (what := self._schema.left_out(item, parent)) is not None:
                self.draft.leave_out(what, bool(what and item.text().strip()))
            else:
                self._enter(item, place)

    def _enter(self, element: Element, place: _Place) -> None:
        schema, tag = self._schema, element.tag
        if element.attributes.get("break") == "no":
            self._parts = ["".join(self._parts).rstrip().removesuffix("-").removesuffix("\u00ad")]
            self._is_glued = True
            return
        if tag in schema.breaks:
            self._parts.append(" ")
        if tag in schema.speakers:
            self._flush(place)
            self._speaker = " ".join([*self._speaker.split(), *element.text().split()])
            return
        if tag in schema.notes and (place.in_text or place.in_stanza or place.in_heading):
            self._notes.append(Element("", {}, element.children))
            return
        is_line = place.in_stanza and (tag in schema.lines or tag in schema.blocks)
        is_stanza = tag in schema.stanzas or (
            not is_line and any(isinstance(c, Element) and c.tag in schema.lines for c in element.children)
        )
        is_block = (
            is_stanza
            or tag in schema.blocks
            or not (
                place.in_text
                or tag in schema.inline
                or tag in schema.words
                or tag in schema.breaks
                or not element.children
            )
        )
        inner = _Place(
            place.depth + (tag in schema.sections),
            place.in_heading or (tag in schema.headings and is_block),
            is_stanza or is_line or (place.in_stanza and not is_block),
            (place.in_text and not is_block)
            or any(
                child.strip() if isinstance(child, str) else child.tag in schema.words
                for child in element.children
            ),
        )
        if is_line:
            self._parts.append(_LINE_BREAK)
        elif is_block and place.in_heading:
            self._parts.append(" ")
        elif is_block:
            self._flush(place)
            self._todo.append((None, element, inner))
        elif tag in schema.words and self._parts and self._parts[-1][-1:].isalnum():
            self._parts.append(" ")
        self._todo += [(child, element, inner) for child in reversed(element.children)]

    def _end(self, element: Element, place: _Place) -> None:
        self._flush(place)
        self._todo += [(note, element, _Place(place.depth)) for note in reversed(self._notes)]
        self._notes.clear()

    def _flush(self, place: _Place) -> None:
        text = "".join(self._parts)
        self._parts.clear()
        lines = [line.strip() for line in text.split(_LINE_BREAK) if line.strip()]
        if not lines:
            return
        # Chinese and Japanese are wrapped without spaces, which the kernel that joins lines knows.
        lines = [_SPACES.sub(" ", line) if line.isascii() else line for line in lines]
        text = "\n".join(unwrapped(lines) if not text.isascii() else lines)
        if self._speaker:
            self.draft.speeches.append(self.draft.append(f"{self._speaker} "))
            self.draft.append(text, "")
            self._speaker = ""
            if len(lines) > 1:
                self.draft.verse.append((self.draft.speeches[-1], self.draft.size))
        else:
            self.draft.add_paragraph(
                text, level=max(place.depth, 1) * place.in_heading, verse=place.in_stanza
            )
