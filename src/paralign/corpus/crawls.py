"""Reads the files that hold many pages: JSON Lines, WARC and the output of warc2text, compressed or not."""

from __future__ import annotations

import binascii
import io
import json
import os
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, redirect_stderr
from itertools import repeat
from typing import IO, Any, NamedTuple

from paralign.corpus.settings import SIZES
from paralign.errors import InputError

JSON_LINES, WARC, WARC2TEXT = "JSON Lines", "WARC", "warc2text"
SUFFIXES = ("", ".gz", ".zst", ".xz", ".bz2")
COMPANIONS = ("url", "mime", "html", "file", "date", "metadata", "metadata.jsonl", "langid")

_DAMAGE = OSError, EOFError
_HEAD = 1 << 12  # A file shows its kind within so many bytes.
_JSON_START = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{[ \t]*"[^"\n]*"[ \t]*:')
_JSON_FIELD = re.compile(rb'[^\n]*"(?:url|text|html|u|p)"\s*:')
_BASE64_LINES = re.compile(rb"[A-Za-z0-9+/=\r\n]*")
_CHARSET = re.compile(r"""charset\s*=\s*["']?([\w.:-]+)""", re.I)
_FORMATS = {"text/html": "HTML", "application/xhtml+xml": "HTML", "text/plain": "plain", "": None}


class Record(NamedTuple):
    """A page, named by its URL or else by its place. `format` is None where it has to be found out.

    One that cannot be read has only a name and the `failure`.
    """

    name: str
    content: str | bytes = ""
    format: str | None = None
    language: str = ""
    charset: str | None = None
    failure: str = ""


def kind_of(path: str) -> tuple[str | None, bool]:
    """Which of the three a file is, if any, and whether it is compressed."""
    if path.endswith((".html", ".htm")):  # A mirror has many, and looking into each would take a second read.
        return None, False
    try:
        with ExitStack() as stack:
            stream, is_compressed = _opened(path, stack)
            head = stream.read(_HEAD)
    except _DAMAGE:
        return None, False
    stem = _stem(os.path.basename(path))
    if head.lstrip().startswith(b"WARC/"):
        return WARC, is_compressed
    if stem.endswith((".jsonl", ".ndjson")) or (_JSON_START.match(head) and _JSON_FIELD.match(head.lstrip())):
        return JSON_LINES, is_compressed
    if stem in ("text", "plain_text") and _BASE64_LINES.fullmatch(head):
        return WARC2TEXT, is_compressed
    return None, is_compressed


def is_companion(path: str) -> bool:
    """Whether this is one of the other columns that warc2text writes beside its text."""
    folder, name = os.path.split(path)
    texts = (_beside(folder, stem) for stem in ("text", "plain_text"))
    return _stem(name) in COMPANIONS and any(text and kind_of(text)[0] == WARC2TEXT for text in texts)


def urls_of(path: str) -> str | None:
    """The file with the URLs of warc2text's `path`, if it is named like one and has them."""
    folder, name = os.path.split(path)
    return _beside(folder, "url") if _stem(name) in ("text", "plain_text") else None


def records(
    path: str, name: str, kind: str, span: tuple[int, int] | None, skipped: Counter[str]
) -> Iterator[Record]:
    """The pages of the file at `path`, or those whose lines start in a `span` of its bytes.

    `skipped` counts what is no page. Damage ends the file, with a record that says so.
    """
    try:
        with ExitStack() as stack:
            stream, _ = _opened(path, stack)
            if kind == JSON_LINES:
                yield from _json_lines(stream, name, span)
            elif kind == WARC:
                yield from _warc(stream, name, skipped)
            else:
                urls = urls_of(path)
                language = os.path.basename(os.path.dirname(os.path.abspath(path)))
                yield from _warc2text(stream, _opened(urls, stack)[0] if urls else None, name, language)
    except _DAMAGE as error:
        cause = getattr(error, "strerror", None) or str(error).strip().partition("\n")[0][:100]
        yield Record(name, failure=f"its {kind} is damaged or cut short, and the rest is lost: {cause}")


def _stem(name: str) -> str:
    stem, suffix = os.path.splitext(name)
    return stem if suffix in SUFFIXES else name


def _beside(folder: str, stem: str) -> str | None:
    return next(filter(os.path.isfile, (os.path.join(folder, stem + suffix) for suffix in SUFFIXES)), None)


class _Unpacking(io.RawIOBase):
    """Gives all the failures of a decompressor one type."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            block = self._stream.read1(len(buffer))
        except MemoryError:
            raise
        except Exception as error:
            raise OSError(str(error)) from None
        buffer[: len(block)] = block
        return len(block)


def _opened(path: str, stack: ExitStack) -> tuple[IO[bytes], bool]:
    raw = stack.enter_context(open(path, "rb"))  # noqa: SIM115
    magic = raw.peek(8)
    for start, module in (
        (b"\x1f\x8b", "gzip"),
        (b"BZh", "bz2"),
        (b"\xfd7zXZ\0", "lzma"),
        (b"\x28\xb5\x2f\xfd", "zstd"),
    ):
        if magic.startswith(start) and (module != "bz2" or magic[4:7] == b"1AY"):
            unpacker = stack.enter_context(_module(module, path).open(raw))
            return io.BufferedReader(_Unpacking(unpacker), 1 << 16), True
    return raw, False


def _module(name: str, path: str) -> Any:
    from importlib import import_module
    from sys import version_info

    if name == "zstd":
        name = "compression.zstd" if version_info >= (3, 14) else "backports.zstd"
    try:
        return import_module(name)
    except ImportError:
        advice = "pip install 'paralign[zstd]'" if "zstd" in name else "unpack it first"
        raise InputError(f"{path}: this Python cannot unpack it without {name}; {advice}") from None


def _lines(stream: IO[bytes]) -> Iterator[tuple[int, bytes | None]]:
    """Each line's size, with the line, or with None if it is past the limit."""
    while line := stream.readline(SIZES.record):
        size = len(line)
        if size < SIZES.record:
            yield size, line
            continue
        while line and not line.endswith(b"\n"):
            line = stream.readline(SIZES.record)
            size += len(line)
        yield size, None


def _too_long() -> str:
    return f"over the limit of {SIZES.record // 1_000_000} MB for a record"


def _json_lines(stream: IO[bytes], name: str, span: tuple[int, int] | None) -> Iterator[Record]:
    place, stop = span or (0, None)
    lines = _lines(stream)
    if place:  # The line that runs into the span belongs to the one before.
        stream.seek(place - 1)
        place += next(lines, (1, None))[0] - 1
    for number, (size, line) in enumerate(lines, 1):
        if stop is not None and place >= stop:
            return
        where = f"{name}: line {number}" if span is None else f"{name}: byte {place}"
        place += size
        if line is None:
            yield Record(where, failure=_too_long())
        elif not line.isspace():
            yield _json_record(line, where)


def _json_record(line: bytes, where: str) -> Record:
    try:
        fields = json.loads(line.decode("utf-8-sig" if line[0] == 0xEF else "utf-8"))
    except (ValueError, RecursionError) as error:
        return Record(where, failure="not UTF-8" if isinstance(error, UnicodeError) else "not JSON")
    if not isinstance(fields, dict):
        return Record(where, failure="not a JSON object")
    url, text, html, language = (
        next((fields[key] for key in keys if isinstance(fields.get(key), str)), None)
        for keys in (("url", "u"), ("text", "p"), ("html",), ("lang", "l"))
    )
    if text is None and html is None:
        return Record(url or where, failure='it has neither "text" nor "html" as a string')
    return Record(url or where, html or text or "", "HTML" if html else "plain", language or "")


def _warc2text(texts: IO[bytes], urls: IO[bytes] | None, name: str, language: str) -> Iterator[Record]:
    addresses = repeat((0, b"")) if urls is None else _lines(urls)
    for number, (_, line) in enumerate(_lines(texts), 1):
        address = next(addresses, None)
        if address is None:
            raise EOFError("it has more texts than there are URLs")
        url = (address[1] or b"").decode("utf-8", "replace").strip() or f"{name}: line {number}"
        try:
            content = binascii.a2b_base64((line or b"").strip(), strict_mode=True)
        except binascii.Error:
            yield Record(url, failure="not base64")
        else:
            yield (
                Record(url, failure=_too_long())
                if line is None
                else Record(url, content, "plain", language, "utf-8")
            )


def _warc(stream: IO[bytes], name: str, skipped: Counter[str]) -> Iterator[Record]:
    from warcio.archiveiterator import WARCIterator
    from warcio.exceptions import ArchiveLoadFailed

    entries = WARCIterator(stream)
    while True:
        try:
            with redirect_stderr(io.StringIO()):  # warcio prints its complaints.
                entry = next(entries, None)
                record = entry and _warc_record(entry, name, skipped)
        except (ArchiveLoadFailed, AttributeError, ValueError) as error:
            raise EOFError(str(error)) from None
        if entry is None:
            return
        if record:
            yield record


def _warc_record(entry: Any, name: str, skipped: Counter[str]) -> Record | None:
    http, record = entry.http_headers, None
    content_type = (http.get_header("Content-Type") if http else entry.content_type) or ""
    media_type = content_type.partition(";")[0].strip().lower()
    if entry.rec_type not in ("response", "resource", "conversion"):
        pass
    elif http and not http.get_statuscode().startswith("2"):
        skipped["WARC records passed over as errors or redirects"] += 1
    elif media_type not in _FORMATS or (
        url := entry.rec_headers.get_header("WARC-Target-URI") or name
    ).startswith("metadata:"):
        skipped["WARC records passed over as neither HTML nor plain text"] += 1
    else:
        content, charset = entry.content_stream().read(SIZES.record), _CHARSET.search(content_type)
        language = (http.get_header("Content-Language") if http else None) or ""
        record = Record(
            url, content, _FORMATS[media_type], "" if "," in language else language, charset and charset[1]
        )
        if len(content) >= SIZES.record:
            record = Record(url, failure=_too_long())
    while entry.raw_stream.read(1 << 16):
        pass
    if entry.length is None or entry.raw_stream.limit > 0:
        raise EOFError("a record is incomplete")
    return record
