"""Tells a file's format from its name and its start, and refuses structured text that no reader takes."""

from __future__ import annotations

from paralign.errors import InputError

_HEAD = 2048  # A format shows itself within this many bytes or characters.
_HTML_SUFFIXES = ("html", "htm", "xhtml")
_HTML_OPENINGS = (b"<!doctype html", b"<html", b"<head>", b"<body", b"<meta ")
_FRAGMENT_TAGS = ("article", "div", "h1", "h2", "h3", "main", "ol", "p", "section", "table", "ul")
_BY_SUFFIX = {
    "ass": "ASS",
    "fb2": "XML",
    "markdown": "Markdown",
    "md": "Markdown",
    "mdown": "Markdown",
    "mkd": "Markdown",
    "srt": "SRT",
    "ssa": "ASS",
    "vtt": "WebVTT",
}

_PANDOC = "convert it first, as with `pandoc FILE -o FILE.html`"
_FIELD = "take its text out first, or give records to `paralign stream` or `paralign corpus`"
_TO_SRT = "convert it to SRT, as with `ffmpeg -i FILE FILE.srt`"
_STRINGS = "take its texts out first, one a line"
_COLUMN = "save the column of text alone, as with `cut -f 2`; `paralign convert` reads aligned pairs"
# These are told by the extension alone, so --input lines overrules them.
_REFUSED_SUFFIXES = {
    "adoc": ("AsciiDoc", "convert it first, as with `asciidoctor FILE`"),
    "eml": ("an e-mail", "save its body as plain text or HTML"),
    "ini": ("a settings file", _STRINGS),
    "json": ("JSON", _FIELD),
    "jsonl": ("JSON Lines", _FIELD),
    "lrc": ("timed lyrics", _TO_SRT),
    "mht": ("a web archive", "save the page as HTML"),
    "mhtml": ("a web archive", "save the page as HTML"),
    "org": ("an Org file", _PANDOC),
    "rst": ("reStructuredText", _PANDOC),
    "sami": ("SAMI subtitles", _TO_SRT),
    "sbv": ("SubViewer subtitles", _TO_SRT),
    "smi": ("SAMI subtitles", _TO_SRT),
    "sub": ("MicroDVD or SubViewer subtitles", _TO_SRT),
    "tex": ("LaTeX", _PANDOC),
    "toml": ("TOML", _STRINGS),
    "yaml": ("YAML", _STRINGS),
    "yml": ("YAML", _STRINGS),
}
_TABLE_ROWS = 0.8  # In a table, this share of the rows have as many cells as the first.


def suffix_of(name: str) -> str:
    stem, dot, suffix = name.lower().removesuffix(".gz").rpartition(".")
    return suffix if dot and stem else ""


def binary_format(content: bytes, name: str) -> str | None:
    """Returns "PDF", "zip" or "HTML", which are read from bytes, or else None."""
    head = content[:_HEAD]
    if head.startswith(b"%PDF-") or (b"%PDF-" in head[:1024] and suffix_of(name) == "pdf"):
        return "PDF"
    if head.startswith(b"PK\x03\x04"):
        return "zip"
    if b"<" not in head:
        return None
    if suffix_of(name) in _HTML_SUFFIXES:
        return "HTML"
    # Without its zeros and its byte-order mark, UTF-16 reads like ASCII.
    head = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if head.startswith((b"<?xml", b"<!--")):
        return "HTML" if b"<html" in head or b"<!doctype html" in head else None
    return "HTML" if head.startswith(_HTML_OPENINGS) else None


def text_format(text: str, name: str, *, as_lines: bool) -> str:
    """The format of a decoded file. `as_lines` says that the user takes each line for a sentence."""
    head, suffix = text[:_HEAD].lstrip(), suffix_of(name)
    if head.startswith("WEBVTT"):
        return "WebVTT"
    if head.startswith("[Script Info]"):
        return "ASS"
    if "-->" in head and any(_is_timing(line) for line in head.splitlines()[:3]):
        return "SRT"
    if suffix in _BY_SUFFIX and (_BY_SUFFIX[suffix] != "XML" or head.startswith("<")):
        return "plain" if as_lines and _BY_SUFFIX[suffix] == "Markdown" else _BY_SUFFIX[suffix]
    if head.startswith("<"):
        tag = (head[1:80].replace(">", " ").split() or [""])[0]
        if suffix in ("xml", "tei") or tag in ("?xml", "!DOCTYPE", "FictionBook", "TEI", "TEI.2"):
            return "XML"
        if not as_lines and tag.lower() in _FRAGMENT_TAGS and f"</{tag}>" in text:
            return "HTML"
        if not as_lines and text[-_HEAD:].rstrip().endswith(f"</{tag}>") and text.count(f"</{tag}>") == 1:
            return "XML"
    refusal = _structure(text, head) or (
        None if as_lines else _REFUSED_SUFFIXES.get(suffix) or _table(head, suffix)
    )
    if refusal:
        raise InputError(f"{name}: this is {refusal[0]}, not running text; {refusal[1]}")
    return "plain"


def _is_timing(line: str) -> bool:
    start, arrow, stop = line.partition("-->")
    return bool(arrow) and ":" in start and not start.strip("0123456789:,. \t") and stop.strip()[:1].isdigit()


def _structure(text: str, head: str) -> tuple[str, str] | None:
    """What the file is and what to do with it, if its content leaves no doubt."""
    if head.startswith("WARC/"):
        return "a web crawl", "give it to `paralign corpus`"
    if head.startswith(("\\documentclass", "%", "\\chapter{", "\\section{", "\\begin{", "\\input")) and (
        "\\documentclass" in head or "\\begin{" in head or "\\section{" in head or "\\chapter{" in head
    ):
        return "LaTeX", _PANDOC
    if head.startswith(("#", "msg")) and '\nmsgstr "' in head and 'msgid "' in head:
        return "a gettext catalogue", "it is aligned already, and `po2tmx` converts it"
    if head.startswith("%!PS"):
        return "PostScript", "convert it to PDF, as with `ps2pdf`"
    if head.startswith("{") and head[1:].partition("}{")[0].isdecimal():
        return _REFUSED_SUFFIXES["sub"]
    if head.startswith(("{", "[")) and head[1:].lstrip().startswith(('"', "{", "[")):
        import json

        for piece, what in (
            (head.partition("\n")[0], "JSON Lines" if "\n" in head.strip() else "JSON"),
            (text, "JSON"),
        ):
            try:
                json.JSONDecoder().raw_decode(piece.lstrip())
            except (ValueError, RecursionError):
                continue
            return what, _FIELD
    return None


def _table(head: str, suffix: str) -> tuple[str, str] | None:
    if suffix not in ("csv", "tsv"):
        return None
    rows = ["".join(row.split('"')[::2]) for row in head.splitlines()[:-1]]
    for separator in "\t" if suffix == "tsv" else ",;\t":
        counts = [row.count(separator) for row in rows]
        if len(counts) > 1 and counts[0] and counts.count(counts[0]) >= _TABLE_ROWS * len(counts):
            return "a table", _COLUMN
    return None
