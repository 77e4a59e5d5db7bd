"""EPUB and DOCX to text, with a blank line between paragraphs. Nothing is unpacked to disk."""

from __future__ import annotations

import io
import posixpath
import struct
import zipfile
import zlib
from collections.abc import Callable
from urllib.parse import unquote
from xml.parsers import expat

from paralign.errors import InputError
from paralign.text.limits import LIMITS
from paralign.text.markup import decode_markup, html_text, too_deep
from paralign.text.streams import check_size

_CONTAINER = "META-INF/container.xml"
_ENCRYPTION = "META-INF/encryption.xml"
_RELATIONS = "_rels/.rels"
_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, OverflowError, RuntimeError)

Attributes = dict[str, str]


def archive_text(content: bytes, name: str, encoding: str | None) -> tuple[str, str, list[str]]:
    """The text of the zip file `name`, the name of its format, and notes for the user."""
    archive = _Archive(content, name)
    if _CONTAINER in archive.members:
        text, notes = _epub_text(archive, encoding)
        return text, "EPUB", notes
    main = "word/document.xml"
    if _RELATIONS in archive.members:
        for relation in archive.elements(_RELATIONS, "Relationship"):
            if relation.get("Type", "").endswith("/officeDocument"):
                main = relation.get("Target", "").lstrip("/")
    if not (main.startswith("word/") and main in archive.members):
        raise InputError(
            f"{name}: this zip file is neither EPUB nor DOCX; unpack it, or save it as DOCX or plain text"
        )
    paragraphs = _WordParagraphs()
    for part in (main, "word/footnotes.xml", "word/endnotes.xml"):
        if part in archive.members:
            archive.parse(part, paragraphs.start, paragraphs.end, paragraphs.add)
    return "\n\n".join(paragraphs.done), "DOCX", []


class _Archive:
    """A zip file whose members are read within one budget."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self._n_bytes = 0
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _DAMAGE:
            raise InputError(f"{name}: the zip archive is damaged or cut short") from None
        self.members = {member.filename.replace("\\", "/"): member for member in self._zip.infolist()}

    def spend(self, parts: list[str]) -> None:
        """Checks that `parts` are there, and takes their unpacked size from the budget."""
        for part in parts:
            if part not in self.members:
                raise InputError(f"{self.name}: its part {part!r} is missing")
            self._n_bytes += max(self.members[part].file_size, 1024)
        check_size(self._n_bytes, LIMITS.unpacked_bytes, self.name, "unpacked text")

    def read(self, part: str) -> bytes:
        member = self.members[part]
        if member.flag_bits & 1:
            raise InputError(f"{self.name}: it is locked with a password; save a copy without one")
        # The other methods are outside both formats, and unpack without bound.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{self.name}: its part {part!r} is packed in a way that the format forbids")
        try:
            with self._zip.open(member) as stream:
                return stream.read(member.file_size)
        except _DAMAGE:
            raise InputError(f"{self.name}: its part {part!r} is damaged") from None

    def parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        add: Callable[[str], None] | None = None,
    ) -> None:
        """Streams an XML part to the handlers, which get names without their prefixes.

        Entity declarations are refused, and with no handler for them expat opens no external entity or DTD.
        """
        depth = 0

        def enter(tag: str, attributes: Attributes) -> None:
            nonlocal depth
            depth += 1
            if depth > LIMITS.nesting:
                raise too_deep(self.name)
            start(tag.rpartition(":")[2], attributes)

        def leave(tag: str) -> None:
            nonlocal depth
            depth -= 1
            if end:
                end(tag.rpartition(":")[2])

        def refuse(*_: object) -> None:
            raise InputError(f"{self.name}: its part {part!r} declares XML entities, which are not read")

        self.spend([part])
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = enter, leave, add
        parser.EntityDeclHandler = refuse
        try:
            parser.Parse(self.read(part), True)
        except InputError:
            raise
        except (expat.ExpatError, LookupError, ValueError) as error:
            raise InputError(f"{self.name}: its part {part!r} is not valid XML: {error}") from None

    def elements(self, part: str, *tags: str) -> list[Attributes]:
        """The attributes of each element of an XML part that has one of `tags`."""
        found: list[Attributes] = []
        self.parse(part, lambda tag, attributes: found.append(attributes) if tag in tags else None)
        return found


def _epub_text(archive: _Archive, encoding: str | None) -> tuple[str, list[str]]:
    packages = [root.get("full-path", "") for root in archive.elements(_CONTAINER, "rootfile")]
    if not packages:
        raise InputError(f"{archive.name}: this EPUB names no package file")
    entries = archive.elements(packages[0], "item", "itemref")
    items = {item.get("id"): item for item in entries if "href" in item}
    chapters = []
    for reference in (entry["idref"] for entry in entries if "idref" in entry):
        if reference not in items:
            raise InputError(f"{archive.name}: its spine names {reference!r}, which its manifest lacks")
        if not items[reference].get("media-type", "").startswith("image/"):
            address = unquote(items[reference]["href"].partition("#")[0])
            chapters.append(posixpath.normpath(posixpath.join(posixpath.dirname(packages[0]), address)))
    if _ENCRYPTION in archive.members:
        locked = {
            unquote(cipher.get("URI", "")) for cipher in archive.elements(_ENCRYPTION, "CipherReference")
        }
        if locked.intersection(chapters):
            raise InputError(f"{archive.name}: this EPUB is locked with DRM; use a copy without it")
    archive.spend(chapters)
    texts, notes = [], {}
    for chapter in chapters:
        check_size(archive.members[chapter].file_size, LIMITS.markup_bytes, archive.name, "HTML")
        markup, found = decode_markup(archive.read(chapter), archive.name, encoding)
        notes.update(dict.fromkeys(found))
        texts.append(html_text(markup, archive.name))
    return "\n\n".join(filter(None, texts)), list(notes)


_WORD_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "\u2011"}
# Tracked deletions, the second copy of a text box, ruby, and tab stops.
_WORD_UNSEEN = ("del", "moveFrom", "Fallback", "rt", "pPr")


class _WordParagraphs:
    """Gathers the paragraphs of WordprocessingML. Those of a text box come before the one that holds it."""

    def __init__(self) -> None:
        self.done: list[str] = []
        self._open: list[list[str]] = []
        self._n_unseen = 0
        self._in_text = False

    def start(self, tag: str, _: Attributes) -> None:
        self._n_unseen += tag in _WORD_UNSEEN
        self._in_text = tag == "t"
        if tag == "p":
            self._open.append([])
        elif tag in _WORD_CHARACTERS and self._open and not self._n_unseen:
            self._open[-1].append(_WORD_CHARACTERS[tag])

    def end(self, tag: str) -> None:
        self._n_unseen -= tag in _WORD_UNSEEN
        self._in_text = False
        if tag == "p" and (paragraph := "".join(self._open.pop()).strip()):
            self.done.append(paragraph)

    def add(self, text: str) -> None:
        if self._in_text and self._open and not self._n_unseen:
            self._open[-1].append(text)
