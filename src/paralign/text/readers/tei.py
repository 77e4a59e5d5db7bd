"""TEI: the reading text, with the editor's corrections made, and each note behind its paragraph."""

from __future__ import annotations

from paralign.text.draft import NOTE_MARKS, PAGE_LINES, RUBY
from paralign.text.readers.xml import Element, Schema, is_label

# Of the alternatives in a <choice> or an <app>, the first of these is read, or else the first of all.
_PREFERRED = ("corr", "reg", "expan", "lem")
_INLINE = (
    "abbr add app c choice corr date emph expan foreign hi lem name orig pc persName placeName rdg ref "
    "reg rb rs ruby s seg sic subst supplied term unclear"
)


class Tei(Schema):
    format = "TEI"
    unseen = frozenset(
        ["desc", "facsimile", "figDesc", "fsdDecl", "index", "sourceDoc", "standOff", "teiHeader"]
    )
    blocks = frozenset(["ab", "cell", "head", "item", "p", "sp"])
    inline = frozenset(_INLINE.split())
    breaks = frozenset(["cb", "lb"])
    notes = frozenset(["figure", "note"])
    sections = frozenset(["div", *[f"div{level}" for level in range(1, 8)]])
    headings = frozenset(["head"])
    stanzas = frozenset(["lg"])
    lines = frozenset(["l"])
    speakers = frozenset(["speaker"])

    def left_out(self, element: Element, parent: Element) -> str | None:
        tag = element.tag
        if tag in ("app", "choice", "subst"):
            options = [child for child in element.children if isinstance(child, Element)]
            preferred = [option for option in options if option.tag in _PREFERRED]
            element.children = [*(options if tag == "subst" else (preferred or options)[:1])]
        elif tag == "ref" and is_label(element) and element.attributes.get("target", "").startswith("#"):
            kind = element.attributes.get("type", "") + element.attributes.get("rend", "")
            if any(word in kind.lower() for word in ("note", "sup")) or not element.text().strip().isalnum():
                return NOTE_MARKS
        return {"fw": PAGE_LINES, "rt": RUBY, "del": "deleted passages"}.get(
            tag, "" if tag in self.unseen else None
        )
