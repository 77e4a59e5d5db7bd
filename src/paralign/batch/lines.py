"""The lines of a stream as bytes, so that one bad line spoils no other."""

from __future__ import annotations

import sys
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from io import BufferedReader

from paralign.errors import InputError
from paralign.text.limits import LIMITS
from paralign.text.streams import iter_blocks, name_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_BLOCK = 1 << 16
_GZIP_START = b"\x1f"


def numbered_lines(path: str) -> Iterator[tuple[int, bytes | None]]:
    """Each line that is not blank, without its end, and its number from 1. One that is too long is None.

    A line is given as soon as it is complete, since the writer may be waiting for the answer to it.
    """
    parts: list[bytes] = []
    number, size = 1, 0
    for block in _blocks(path):
        *ends, rest = block.split(b"\n")
        for end in ends:
            line = b"".join([*parts, end]) if size + len(end) <= LIMITS.file_bytes else None
            if line and number == 1:
                line = _without_mark(line, path)
            if line is None or (line and not line.isspace()):
                yield number, line and line.removesuffix(b"\r")
            parts, number, size = [], number + 1, 0
        size += len(rest)
        if size <= LIMITS.file_bytes:
            parts.append(rest)


def decoded(line: bytes | None) -> str:
    if line is None:
        raise InputError(f"the line is over the limit of {LIMITS.file_bytes >> 20} MB")
    try:
        return line.decode()
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start + 1} is not UTF-8") from None


def _without_mark(line: bytes, path: str) -> bytes:
    if line.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        raise InputError(f"{name_of(path)}: it is UTF-16; a stream must be UTF-8")
    return line.removeprefix(BOM_UTF8)


def _blocks(path: str) -> Iterator[bytes]:
    """The content, and a final line feed. Plain standard input gives whatever it has at the moment."""
    stdin = sys.stdin.buffer if path == "-" and sys.stdin is not None else None
    if isinstance(stdin, BufferedReader) and not stdin.peek(1).startswith(_GZIP_START):
        yield from iter(lambda: stdin.read1(_BLOCK), b"")
    else:
        yield from iter_blocks(path)
    yield b"\n"
