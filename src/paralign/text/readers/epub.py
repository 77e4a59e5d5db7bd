"""EPUB: the chapters in the order of its spine."""

from __future__ import annotations

import posixpath
from urllib.parse import unquote

from paralign.errors import InputError
from paralign.text.draft import Draft
from paralign.text.limits import LIMITS
from paralign.text.readers.archives import Archive
from paralign.text.readers.html import decode_html, read_html
from paralign.text.streams import check_size

CONTAINER = "META-INF/container.xml"
_ENCRYPTION = "META-INF/encryption.xml"
_MAX_STYLE = 1 << 18  # Style sheets of more bytes than this in all are not looked at.


def read_epub(archive: Archive, encoding: str | None) -> Draft:
    packages = [root.get("full-path", "") for root in archive.elements(CONTAINER, "rootfile")]
    if not packages:
        raise InputError(f"{archive.name}: this EPUB names no package file")
    entries = archive.elements(packages[0], "item", "itemref")
    items = {item.get("id"): item for item in entries if "href" in item}
    chapters = []
    for reference in (entry["idref"] for entry in entries if "idref" in entry):
        if reference not in items:
            raise InputError(f"{archive.name}: its spine names {reference!r}, which its manifest lacks")
        if not items[reference].get("media-type", "").startswith("image/"):
            chapters.append(_part(packages[0], items[reference]))
    if _ENCRYPTION in archive.members:
        locked = {
            unquote(cipher.get("URI", "")) for cipher in archive.elements(_ENCRYPTION, "CipherReference")
        }
        if locked.intersection(chapters):
            raise InputError(f"{archive.name}: this EPUB is locked with DRM; use a copy without it")
    archive.spend(chapters)
    sheets = {_part(packages[0], item) for item in items.values() if item.get("media-type") == "text/css"}
    sheets.intersection_update(archive.members)
    if sum(archive.members[sheet].file_size for sheet in sheets) > _MAX_STYLE:
        sheets.clear()
    styles = {
        posixpath.basename(sheet): archive.read(sheet).decode("utf-8", "replace") for sheet in sorted(sheets)
    }
    book = Draft("EPUB")
    for chapter in chapters:
        check_size(archive.members[chapter].file_size, LIMITS.markup_bytes, archive.name, "HTML")
        markup, notes = decode_html(archive.read(chapter), archive.name, encoding, xhtml=True)
        head = markup.partition("<body")[0]
        linked = "\n".join([style for sheet, style in styles.items() if sheet in head])
        draft = read_html(markup, archive.name, xhtml=True, style_sheet=linked)
        draft.notes, draft.menus = notes, []  # In a book, <aside> and <footer> hold notes and signatures.
        book.extend(draft)
    return book


def _part(package: str, item: dict[str, str]) -> str:
    address = unquote(item["href"].partition("#")[0])
    return posixpath.normpath(posixpath.join(posixpath.dirname(package), address))
