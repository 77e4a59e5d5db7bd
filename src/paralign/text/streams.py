"""A path to bytes: files, standard input and gzip, within the size limit."""

from __future__ import annotations

import os
import sys
from stat import S_ISREG

from paralign.errors import InputError
from paralign.text.limits import LIMITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import BinaryIO

    StrPath = str | os.PathLike[str]

_BLOCK = 1 << 20
_SMALL_BLOCK = 1 << 16  # Asking for a megabyte costs more than reading a short file.
_GZIP = b"\x1f\x8b"


def name_of(path: StrPath) -> str:
    """What messages call `path`."""
    name = os.fsdecode(path)
    return "standard input" if name == "-" else name


def read_bytes(path: StrPath) -> bytes:
    """The content of `path`, unpacked if it is gzip. ``-`` is standard input."""
    content = _small_file(path)
    return b"".join(iter_blocks(path, whole=True)) if content is None else unpacked(content, name_of(path))


def _small_file(path: StrPath) -> bytes | None:
    """The content of an ordinary small file, in the fewest system calls. Whatever else it is gives None."""
    if os.fspath(path) == "-":
        return None
    try:
        status = os.stat(path)
        if not (S_ISREG(status.st_mode) and 0 < status.st_size <= min(_BLOCK, LIMITS.file_bytes)):
            return None
        descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
        try:
            content = os.read(descriptor, status.st_size + 1)
        finally:
            os.close(descriptor)
    except (OSError, ValueError):
        return None
    return content if len(content) == status.st_size else None


def iter_blocks(path: StrPath, *, whole: bool = False) -> Iterator[bytes]:
    """The same in blocks of up to a megabyte. The size limits apply if it is to be kept `whole`."""
    name = os.fsdecode(path)
    try:
        if name == "-":
            if sys.stdin is None:
                raise InputError("standard input: it is closed")
            yield from _blocks(sys.stdin.buffer, name_of(path), whole)
        else:
            with open(name, "rb", buffering=4096) as stream:
                if whole:
                    check_size(os.fstat(stream.fileno()).st_size, LIMITS.file_bytes, name, "a file")
                yield from _blocks(stream, name, whole)
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(name) else error.strerror or error
        raise InputError(f"{name_of(path)}: cannot read: {cause}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{name!r}: cannot read: no file can have this name") from None


def unpacked(content: bytes, name: str) -> bytes:
    """The content of the file `name`, unpacked if it is gzip."""
    if not content.startswith(_GZIP):
        return content
    import io

    return b"".join(_blocks(io.BytesIO(content), name, True))


def check_size(n_bytes: int, limit: int, name: str, what: str) -> None:
    """Refuses the file `name` if `n_bytes` is past `limit`, which is the limit for `what`."""
    if n_bytes > limit:
        raise InputError(f"{name}: over the limit of {limit >> 20} MB for {what}; cut it into parts")


def _blocks(stream: BinaryIO, name: str, whole: bool) -> Iterator[bytes]:
    first = stream.read(_SMALL_BLOCK)
    if first.startswith(_GZIP):
        blocks, size, limit, what = _inflated(first, stream, name), 0, LIMITS.unpacked_bytes, "unpacked text"
    else:
        yield first
        if len(first) < _SMALL_BLOCK:
            return
        blocks, size, limit, what = (
            iter(lambda: stream.read(_BLOCK), b""),
            len(first),
            LIMITS.file_bytes,
            "a file",
        )
    for block in blocks:
        size += len(block)
        if whole:
            check_size(size, limit, name, what)
        yield block


def _inflated(packed: bytes, stream: BinaryIO, name: str) -> Iterator[bytes]:
    import zlib

    while packed:
        member = zlib.decompressobj(wbits=31)
        while not member.eof:
            packed = packed or stream.read(_SMALL_BLOCK)
            try:
                block = member.decompress(packed, _BLOCK)
            except zlib.error:
                raise InputError(f"{name}: the gzip data is damaged") from None
            if not (packed or block or member.eof):
                raise InputError(f"{name}: the gzip data is cut short")
            packed = member.unconsumed_tail
            if block:
                yield block
        packed = (member.unused_data or stream.read(_SMALL_BLOCK)).lstrip(b"\0")
