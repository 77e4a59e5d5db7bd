"""The files in which workers leave their results, and from which a run resumes.

A checkpoint is a row of shelves that can be read one by one: a CRC-32 of the rest, the number of shelves,
where each starts and the last one ends, and their bytes. Numbers are little-endian, with 64 bits. Its name
holds a digest of all that it was made from, the program's version included, so a stale one is never found.
"""

from __future__ import annotations

import json
import marshal
import os
import struct
from collections.abc import Iterator, Sequence
from hashlib import blake2b
from itertools import accumulate, pairwise
from typing import IO, Any
from zlib import crc32

from paralign import __version__
from paralign.errors import InputError
from paralign.files import WholeFile
from paralign.sentences.model import Model

DIGEST_SIZE = 12
_NUMBER = 8  # A number takes so many bytes.
_BLOCK = 1 << 20
_MARSHAL_VERSION = 2  # This is the last whose bytes depend on the value alone.
_LAYOUT = 2  # Raise this with any change to what a stage keeps.


def digest(*values: object) -> str:
    """A digest of bytes, and of anything that JSON can hold."""
    hasher = blake2b(digest_size=DIGEST_SIZE)
    for value in values:
        content = value if isinstance(value, bytes) else json.dumps(value).encode()
        hasher.update(len(content).to_bytes(8, "little"))
        hasher.update(content)
    return hasher.hexdigest()


def name_of(stage: str, *origins: object) -> str:
    return f"{stage}-{digest(__version__, _LAYOUT, *origins)}.bin"


def packed(value: Any) -> bytes:
    """Plain tuples, lists, dicts, strings and numbers as bytes. Unlike a pickle, they can run no code."""
    return marshal.dumps(value, _MARSHAL_VERSION)


def unpacked(content: bytes) -> Any:
    return marshal.loads(content)


class Checkpoints:
    """Those in `folder`. `used` has the names that were kept or found whole through this object."""

    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.used: set[str] = set()

    def keep(self, name: str, shelves: Sequence[bytes]) -> None:
        start = _NUMBER * (len(shelves) + 3)
        table = struct.pack(
            f"<{len(shelves) + 2}Q", len(shelves), *accumulate(map(len, shelves), initial=start)
        )
        checksum = crc32(table)
        for shelf in shelves:
            checksum = crc32(shelf, checksum)
        with WholeFile(os.path.join(self.folder, name)) as stream:
            stream.writelines([checksum.to_bytes(_NUMBER, "little"), table, *shelves])
        self.used.add(name)

    def has(self, name: str) -> bool:
        """Whether the checkpoint is there and undamaged, which takes reading all of it."""
        try:
            with open(os.path.join(self.folder, name), "rb") as stream:
                expected, checksum = stream.read(_NUMBER), 0
                while block := stream.read(_BLOCK):
                    checksum = crc32(block, checksum)
        except OSError:
            return False
        if expected != checksum.to_bytes(_NUMBER, "little"):
            return False
        self.used.add(name)
        return True

    def keep_model(self, name: str, model: Model) -> None:
        """A model has a format of its own, with its own checksum."""
        model.save(os.path.join(self.folder, name))
        self.used.add(name)

    def model(self, name: str) -> Model | None:
        """The model of that name, unless it is missing or damaged."""
        try:
            model = Model.load(os.path.join(self.folder, name))
        except InputError:
            return None
        self.used.add(name)
        return model

    def shelves(self, name: str, start: int, stop: int) -> list[bytes]:
        with self._opened(name) as stream:
            bounds = _bounds(stream, start, stop)
            content = stream.read(bounds[-1] - bounds[0])
        return [content[first - bounds[0] : last - bounds[0]] for first, last in pairwise(bounds)]

    def value(self, name: str, shelf: int = 0) -> Any:
        return unpacked(self.shelves(name, shelf, shelf + 1)[0])

    def blocks(self, name: str, shelf: int) -> Iterator[bytes]:
        """One shelf, in bounded memory."""
        with self._opened(name) as stream:
            start, stop = _bounds(stream, shelf, shelf + 1)
            for place in range(start, stop, _BLOCK):
                yield stream.read(min(_BLOCK, stop - place))

    def _opened(self, name: str) -> IO[bytes]:
        path = os.path.join(self.folder, name)
        try:
            return open(path, "rb")
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}; is another run using this folder?") from None


def _bounds(stream: IO[bytes], start: int, stop: int) -> tuple[int, ...]:
    """Where these shelves start and the last one ends. It leaves `stream` at the first."""
    stream.seek(_NUMBER * (start + 2))
    bounds = struct.unpack(f"<{stop - start + 1}Q", stream.read(_NUMBER * (stop - start + 1)))
    stream.seek(bounds[0])
    return bounds
