"""DOCX: paragraphs, tables and text boxes with their changes accepted, and then the notes."""

from __future__ import annotations

import re

from paralign.errors import InputError
from paralign.text.draft import HIDDEN, NOTE_MARKS, RUBY, Draft
from paralign.text.readers.archives import Archive
from paralign.text.readers.symbol_fonts import symbol_text
from paralign.text.readers.xml_events import Attributes, Handler

_RELATIONS = "_rels/.rels"
_STYLES = "word/styles.xml"
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "\u2011"}
_REFERENCES = ("footnoteReference", "endnoteReference")
# These hold tracked deletions, the formatting before a tracked change, ruby, and tab stops.
_UNSEEN = ("del", "moveFrom", "pPrChange", "rPrChange", "rt", "tabs")
_HEADING = re.compile(r"(?i)heading ?([1-9])")
_NOTE_STYLE = re.compile(r"(?i)(?:foot|end)note ?reference")
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_BODY_TEXT = "9"  # This outline level is that of no heading.


def read_docx(archive: Archive) -> Draft:
    main = "word/document.xml"
    if _RELATIONS in archive.members:
        for relation in archive.elements(_RELATIONS, "Relationship"):
            if relation.get("Type", "").endswith("/officeDocument"):
                main = relation.get("Target", "").lstrip("/")
    if not (main.startswith("word/") and main in archive.members):
        raise InputError(
            f"{archive.name}: this zip file is neither EPUB nor DOCX; unpack "
            "it, or save it as DOCX or plain text"
        )
    styles = _Styles()
    if _STYLES in archive.members:
        archive.parse(_STYLES, styles)
    body = _Body(styles)
    for part in (main, "word/footnotes.xml", "word/endnotes.xml"):
        if part in archive.members:
            archive.parse(part, body)
    return body.draft


def _value(attributes: Attributes, name: str = "val") -> str:
    return next((value for key, value in attributes.items() if key.rpartition(":")[2] == name), "")


def _properties(tag: str, attributes: Attributes) -> dict[str, str]:
    """What an element says about hiding, raising, the font or the outline level."""
    if tag == "vanish":
        return {tag: "" if _value(attributes) in ("0", "false", "off") else "on"}
    if tag == "rFonts":
        return {tag: font} if (font := _value(attributes, "ascii")) else {}
    return {tag: _value(attributes)} if tag in ("outlineLvl", "vertAlign") else {}


class _Styles(Handler):
    def __init__(self) -> None:
        self._own: dict[str, dict[str, str]] = {}
        self._style: dict[str, str] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "style":
            self._style = self._own[_value(attributes, "styleId")] = {}
        elif tag in ("basedOn", "name"):
            self._style[tag] = _value(attributes)
        else:
            self._style.update(_properties(tag, attributes))

    def of(self, style: str) -> dict[str, str]:
        """The properties of a style, with those that it inherits. Word's own styles are known by name."""
        name = self._own.get(style, {}).get("name", style)
        properties = {"outlineLvl": str(int(heading[1]) - 1)} if (heading := _HEADING.fullmatch(name)) else {}
        if _NOTE_STYLE.fullmatch(name):
            properties["reference"] = "on"
        for _ in range(20):  # Styles may be based on each other in a circle.
            own = self._own.get(style, {})
            properties = own | properties
            if not (style := own.get("basedOn", "")):
                break
        return properties


class _Paragraph:
    """With `runs_on` the next one continues it, since its end is deleted or hidden, or it is a drop cap."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self.properties: dict[str, str] = {}
        self.runs_on = False


class _Body(Handler):
    """Gathers the paragraphs of WordprocessingML. Those of a text box come before the one that holds it."""

    def __init__(self, styles: _Styles) -> None:
        self.draft = Draft("DOCX")
        self._styles = styles
        self._open: list[_Paragraph] = []
        self._carried: list[str] = []
        self._run: dict[str, str] = {}
        self._n_unseen = self._n_pieces = 0
        self._choices: list[int] = []  # Each open AlternateContent has the number of pieces before it.
        self._skipped: list[bool] = []  # Each open Fallback says whether a choice before it gave text.
        self._in_text = self._in_properties = self._custom_mark = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._in_text = tag == "t"
        if tag == "AlternateContent":
            self._choices.append(self._n_pieces)
        elif tag in ("Choice", "Fallback"):
            self._skipped.append(bool(self._choices) and self._choices[-1] < self._n_pieces)
            self._n_unseen += self._skipped[-1]
        elif tag == "p":
            self._open.append(_Paragraph())
        elif self._open and not self._n_unseen:
            if self._in_properties:
                self._describe_paragraph(self._open[-1], tag, attributes)
            else:
                self._start_in_run(tag, attributes)
        self._n_unseen += tag in _UNSEEN

    def _describe_paragraph(self, paragraph: _Paragraph, tag: str, attributes: Attributes) -> None:
        if tag == "pStyle":
            paragraph.properties = self._styles.of(_value(attributes))
        elif tag == "outlineLvl":
            paragraph.properties[tag] = _value(attributes)
        elif tag in ("del", "moveFrom") or _properties(tag, attributes).get("vanish"):
            paragraph.runs_on = True
        elif tag == "framePr":
            paragraph.runs_on = _value(attributes, "dropCap") in ("drop", "margin")

    def _start_in_run(self, tag: str, attributes: Attributes) -> None:
        if tag == "pPr":
            self._in_properties = True
        elif tag == "r":
            self._run = dict(self._open[-1].properties)
        elif tag == "rStyle":
            self._run.update(self._styles.of(_value(attributes)))
        elif tag in _REFERENCES:
            self._custom_mark = _value(attributes, "customMarkFollows") in ("1", "true", "on")
            self.draft.leave_out(NOTE_MARKS, not self._custom_mark)
        elif tag == "rt":
            self.draft.leave_out(RUBY)
        elif tag in ("sym", "symEx") and re.fullmatch("[0-9A-Fa-f]{1,5}", code := _value(attributes, "char")):
            if not 0xD800 <= int(code, 16) <= 0xDFFF:
                self._put(symbol_text(chr(int(code, 16)), _value(attributes, "font")))
        elif tag == "br" and _value(attributes, "type") in ("page", "column"):
            self._put(" ")
        elif tag in _CHARACTERS:
            self._put(_CHARACTERS[tag])
        else:
            self._run.update(_properties(tag, attributes))

    def end(self, tag: str) -> None:
        self._n_unseen -= tag in _UNSEEN
        self._in_text = False
        if tag == "AlternateContent":
            self._choices.pop()
        elif tag in ("Choice", "Fallback"):
            self._n_unseen -= self._skipped.pop()
        elif tag == "pPr" and not self._n_unseen:
            self._in_properties = False
        elif tag == "p":
            paragraph = self._open.pop()
            if self._open:
                self._finish(paragraph.parts, paragraph.properties)
            else:
                self._carried += paragraph.parts
                if not paragraph.runs_on:
                    self._finish(self._carried, paragraph.properties)
        elif tag in ("body", "endnote", "footnote", "tc") and not self._open:
            self._finish(self._carried, {})

    def _finish(self, parts: list[str], properties: dict[str, str]) -> None:
        level = properties.get("outlineLvl", _BODY_TEXT)
        self.draft.add_paragraph("".join(parts), level=int(level) + 1 if level in [*"012345678"] else 0)
        parts.clear()

    def add(self, text: str) -> None:
        if self._in_text and self._open and not self._n_unseen:
            if self._run.get("vertAlign") == "superscript" and text.strip().removeprefix("-").isdecimal():
                text = text.translate(_SUPERSCRIPTS)
            self._put(symbol_text(text, self._run.get("rFonts", "")))

    def _put(self, text: str) -> None:
        self._n_pieces += 1
        if self._run.get("vanish"):
            self.draft.leave_out(HIDDEN)
        elif text.strip() and (self._custom_mark or (self._run.get("reference") and len(text.strip()) < 5)):
            self.draft.leave_out(NOTE_MARKS)
            self._custom_mark = False
        else:
            self._open[-1].parts.append(text)
