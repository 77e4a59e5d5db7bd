"""A file of any supported kind to a `Document`."""

from __future__ import annotations

from paralign.text.decoding import check_line_length, decode, split_lines
from paralign.text.document import Document
from paralign.text.layout import Survey
from paralign.text.limits import LIMITS
from paralign.text.streams import name_of, read_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.streams import StrPath

# How the note on the usual decision ends. A command that reads many files may count these and not show them.
AS_LINES = "read as lines, one sentence each (--input text would split them)"

_HTML_SUFFIXES = (".html", ".htm", ".xhtml")
_HTML_OPENINGS = (b"<!doctype html", b"<html", b"<head>", b"<body", b"<meta ")
_HEAD = 2048  # bytes in which HTML shows itself


def read_document(path: StrPath, *, input: str = "auto", encoding: str | None = None) -> Document:
    """Reads the sentences of plain text, HTML, EPUB or DOCX, gzipped or not. ``-`` is standard input.

    `input` is "lines" if each line (in markup, each paragraph) is a sentence, "text" if the text is to be
    split into sentences, or "auto". Without `encoding` it is found out. The result's `notes` say what was
    guessed and decided. Raises `InputError` if the file cannot be used.
    """
    if input not in ("auto", "lines", "text"):
        raise ValueError(f"input must be 'auto', 'lines' or 'text', not {input!r}")
    name, content = name_of(path), read_bytes(path)
    markup, format = None, ""
    if content.startswith(b"PK\x03\x04"):
        from paralign.text.archives import archive_text

        text, format, notes = archive_text(content, name, encoding)
    elif _is_html(content[:_HEAD], name):
        from paralign.text.markup import decode_markup, html_text

        markup, notes = decode_markup(content, name, encoding)
        text, format = html_text(markup, name), "HTML"
    else:
        text, notes = decode(content, name, encoding)
    del content
    if format and input == "lines":
        text = "".join([line + "\n" for line in split_lines(text, name) if line.strip()])
    document, decision = _sentences(text, name, input, format)
    if len(text) > LIMITS.line_characters:
        check_line_length(max(map(len, document.sentences), default=0), name)
    if input == "auto":
        notes.append(f"{name}: {decision}")
    document.name, document.notes, document.markup, document.format = name, notes, markup, format or "plain"
    return document


def _sentences(text: str, name: str, input: str, format: str) -> tuple[Document, str]:
    """The document, and the way in which it was read in the words of a note."""
    lines = split_lines(text, name)
    margin, layout = 0, format
    if input == "lines":
        return Document(text, lines), AS_LINES
    if not format:
        survey = Survey(lines)
        margin = survey.wrapped_at()
        if input == "auto" and not margin and not survey.holds_paragraphs():
            return Document(text, lines), AS_LINES
        layout = f"wrapped at about {margin} columns" if margin else "one paragraph a line"
    del lines
    from paralign.text.splitting import split_text

    document = split_text(text, margin=margin)
    counts = f"sentences: {len(document):,}, paragraphs: {len(document.paragraphs):,}"
    return document, f"read as text, {layout} ({counts}; --input lines would not split it)"


def _is_html(head: bytes, name: str) -> bool:
    if b"<" not in head:
        return False
    if name.lower().removesuffix(".gz").endswith(_HTML_SUFFIXES):
        return not head.startswith(b"%PDF-")
    # Without its zeros and its mark, UTF-16 reads like ASCII.
    head = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if head.startswith((b"<?xml", b"<!--")):
        return b"<html" in head or b"<!doctype html" in head
    return head.startswith(_HTML_OPENINGS)
