"""FictionBook 2: its bodies, of which the later ones hold the notes."""

from __future__ import annotations

from paralign.text.draft import NOTE_MARKS
from paralign.text.readers.xml import Element, Schema, is_label


class FictionBook(Schema):
    format = "FB2"
    unseen = frozenset(["binary", "description", "image", "stylesheet"])
    blocks = frozenset(["p", "subtitle", "td", "text-author", "th"])
    inline = frozenset(["a", "code", "emphasis", "strikethrough", "strong", "style", "sub", "sup"])
    words = notes = frozenset()
    sections = frozenset(["section"])
    headings = frozenset(["title"])
    stanzas = frozenset(["stanza"])
    lines = frozenset(["v"])

    def left_out(self, element: Element, parent: Element) -> str | None:
        if element.tag == "a" and is_label(element):
            return NOTE_MARKS
        if element.tag == "body" and element.attributes.get("name") in ("notes", "comments", "footnotes"):
            # The title of a note is its label, and no heading of the book.
            for note in element.children:
                if isinstance(note, Element) and note.tag == "section":
                    note.children = [
                        child
                        for child in note.children
                        if isinstance(child, str) or child.tag != "title" or not is_label(child)
                    ]
        return "" if element.tag in self.unseen else None
