"""Bytes to text, and text to lines."""

from __future__ import annotations

from paralign.errors import InputError
from paralign.text.streams import name_of, read_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from paralign.text.streams import StrPath


def read_text(path: StrPath, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text in `path` without a byte-order mark, and notes for the user on how it was read."""
    return decode(read_bytes(path), name_of(path), encoding)


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """As `read_text`, for the bytes of the file `name`."""
    try:
        return content.decode(encoding or "utf-8").removeprefix("\ufeff"), []
    except (UnicodeError, LookupError) as error:
        raise InputError(f"{name}: {error}") from None


def split_lines(text: str) -> list[str]:
    """The lines without their ends. LF and CRLF end a line, and so does CR in a text with no LF."""
    if "\r" in text:
        text = text.replace("\r\n", "\n") if "\n" in text else text.replace("\r", "\n")
    lines = text.split("\n")
    if not lines[-1]:
        lines.pop()
    return lines


def iter_lines(path: StrPath, encoding: str | None = None, notes: list[str] | None = None) -> Iterator[str]:
    """The lines of `path` without their ends. Notes for the user are added to `notes`."""
    text, found = read_text(path, encoding)
    if notes is not None:
        notes += found
    yield from split_lines(text)
