"""Hands the content of a file to the reader of its format. Each reader is imported on use."""

from __future__ import annotations

from paralign.errors import InputError
from paralign.text import detection
from paralign.text.decoding import decode
from paralign.text.draft import Draft
from paralign.text.limits import LIMITS
from paralign.text.streams import check_size

FORMATS = ("plain", "HTML", "EPUB", "DOCX", "PDF", "SRT", "WebVTT", "ASS", "FB2", "TEI", "XML", "Markdown")
SUBTITLES = ("SRT", "WebVTT", "ASS")
_BINARY = ("EPUB", "DOCX", "PDF", "zip")
_XML = ("FB2", "TEI", "XML")
_ALIGNED = "holds both languages already; `paralign convert` reads aligned pairs"
_REFUSED_ROOTS = {
    "tmx": f"a TMX file, which {_ALIGNED}",
    "xliff": f"an XLIFF file, which {_ALIGNED}",
    "cesAlign": "a file of links between two others; give those two instead",
    "svg": "a drawing; save its text as plain text",
    "wordDocument": "an old Word file; save it as DOCX",
}


def draft_of(
    content: str | bytes,
    name: str,
    format: str | None,
    encoding: str | None,
    as_lines: bool,
    declared: str | None,
) -> Draft:
    """The text and structure of `content`. `format` is one of `FORMATS`, or None to have it found out."""
    notes: list[str] = []
    if isinstance(content, str):
        text = content.removeprefix("\ufeff")
        format = format or detection.binary_format(text[:4096].encode("utf-8", "replace"), name)
        if format in _BINARY:
            raise InputError(f"{name}: this format is binary, so it must be given as bytes")
    else:
        format = format or detection.binary_format(content, name)
        if format in _BINARY:
            return _binary_draft(content, name, format, encoding)
        if format == "HTML" or (format in (None, *_XML) and content[:64].lstrip().startswith(b"<?xml")):
            from paralign.text.readers.html import decode_html

            text, notes = decode_html(content, name, encoding, declared, xhtml=format != "HTML")
        else:
            text, notes = decode(content, name, encoding, declared)
    draft = _text_draft(text, name, format or detection.text_format(text, name, as_lines=as_lines), as_lines)
    draft.notes = notes + draft.notes
    return draft


def _binary_draft(content: bytes, name: str, format: str | None, encoding: str | None) -> Draft:
    if format == "PDF":
        from paralign.text.readers.pdf import read_pdf

        return read_pdf(content, name)
    from paralign.text.readers import archives, docx, epub

    archive = archives.Archive(content, name)
    if epub.CONTAINER in archive.members:
        return epub.read_epub(archive, encoding)
    books = [part for part in archive.members if detection.suffix_of(part) == "fb2"]
    if len({id(archive.members[part]) for part in books}) == 1:  # FictionBooks are usually handed out zipped.
        archive.spend(books[:1])
        return draft_of(archive.read(books[0]), name, "FB2", encoding, False, None)
    return docx.read_docx(archive)


def _text_draft(text: str, name: str, format: str, as_lines: bool) -> Draft:
    if format == "HTML":
        from paralign.text.readers.html import read_html

        return read_html(text, name, xhtml=detection.suffix_of(name) == "xhtml")
    if format == "Markdown":
        from paralign.text.readers.markdown import read_markdown

        return read_markdown(text, name)
    if format in SUBTITLES:
        from paralign.text.readers.subtitles import read_subtitles

        return read_subtitles(text, name, format, by_cue=as_lines)
    if format in _XML:
        from paralign.text.readers import fb2, tei, xml

        check_size(len(text), LIMITS.markup_bytes, name, "XML")
        root = xml.parse_tree(text, name)
        if root.tag in _REFUSED_ROOTS:
            raise InputError(f"{name}: this is {_REFUSED_ROOTS[root.tag]}")
        is_tei = root.tag in ("TEI", "TEI.2", "teiCorpus")
        schema = tei.Tei() if is_tei else fb2.FictionBook() if root.tag == "FictionBook" else xml.Schema()
        return xml.read_xml(root, schema)
    return Draft("plain", text)
