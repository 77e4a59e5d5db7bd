"""The zip files that hold EPUB and DOCX. Nothing is unpacked to disk."""

from __future__ import annotations

import io
import struct
import zipfile
import zlib

from paralign.errors import InputError
from paralign.text.limits import LIMITS
from paralign.text.readers.xml_events import Attributes, Handler, parse_xml
from paralign.text.streams import check_size

_UTF8_NAME = 0x800
_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, OverflowError, RuntimeError)


class Archive:
    """A zip file whose members are read within one budget."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self._n_bytes = 0
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _DAMAGE:
            raise InputError(f"{name}: the zip archive is damaged or cut short") from None
        self.members = {member.filename.replace("\\", "/"): member for member in self._zip.infolist()}
        # Both formats have their names in UTF-8, but many programs do not set the flag that says so.
        for part, member in list(self.members.items()):
            if not member.flag_bits & _UTF8_NAME:
                self.members.setdefault(part.encode("cp437", "replace").decode("utf-8", "replace"), member)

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

    def parse(self, part: str, handler: Handler) -> None:
        """Streams an XML part to the handler."""
        self.spend([part])
        parse_xml(self.read(part), handler, self.name, f"its part {part!r}")

    def elements(self, part: str, *tags: str) -> list[Attributes]:
        """The attributes of each element of an XML part that has one of `tags`."""
        collector = _Collector(tags)
        self.parse(part, collector)
        return collector.found


class _Collector(Handler):
    def __init__(self, tags: tuple[str, ...]) -> None:
        self._tags = tags
        self.found: list[Attributes] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in self._tags:
            self.found.append(attributes)
