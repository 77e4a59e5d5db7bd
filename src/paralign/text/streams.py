"""A path to bytes: files, standard input and gzip, within the size limit."""

from __future__ import annotations

import os
import sys

from paralign.errors import InputError
from paralign.text.limits import LIMITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import BinaryIO

    StrPath = str | os.PathLike[str]

_BLOCK = 1 << 20
_GZIP = b"\x1f\x8b"


def name_of(path: StrPath) -> str:
    """What messages call `path`."""
    name = os.fsdecode(path)
    return "standard input" if name == "-" else name


def read_bytes(path: StrPath) -> bytes:
    """The content of `path`, unpacked if it is gzip. ``-`` is standard input."""
    blocks, size = [], 0
    for block in iter_blocks(path):
        size += len(block)
        if size > LIMITS.file_bytes:
            raise InputError(
                f"{name_of(path)}: over the limit of {LIMITS.file_bytes >> 20} MB a file; cut it up"
            )
        blocks.append(block)
    return b"".join(blocks)


def iter_blocks(path: StrPath) -> Iterator[bytes]:
    """The same content in blocks of up to a megabyte."""
    name = os.fsdecode(path)
    try:
        if name == "-":
            if sys.stdin is None:
                raise InputError("standard input: it is closed")
            yield from _blocks(sys.stdin.buffer, name_of(path))
        else:
            with open(name, "rb", buffering=4096) as stream:
                yield from _blocks(stream, name)
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(name) else error.strerror or error
        raise InputError(f"{name_of(path)}: cannot read: {cause}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{name!r}: cannot read: no file can have this name") from None


def _blocks(stream: BinaryIO, name: str) -> Iterator[bytes]:
    # A small first block, since asking for a megabyte costs more than reading a short file.
    block = stream.read(_BLOCK >> 4)
    if block.startswith(_GZIP):
        yield from _inflated(block, stream, name)
        return
    yield block
    if len(block) == _BLOCK >> 4:
        while block := stream.read(_BLOCK):
            yield block


def _inflated(packed: bytes, stream: BinaryIO, name: str) -> Iterator[bytes]:
    import zlib

    while packed:
        member = zlib.decompressobj(wbits=31)
        while not member.eof:
            packed = packed or stream.read(_BLOCK >> 4)
            try:
                block = member.decompress(packed, _BLOCK)
            except zlib.error:
                raise InputError(f"{name}: the gzip data is damaged") from None
            if not (packed or block or member.eof):
                raise InputError(f"{name}: the gzip data is cut short")
            packed = member.unconsumed_tail
            if block:
                yield block
        packed = (member.unused_data or stream.read(_BLOCK >> 4)).lstrip(b"\0")
