"""Bytes to text, and text to lines."""

from __future__ import annotations

from paralign.errors import InputError
from paralign.text.binaries import is_plain
from paralign.text.limits import LIMITS
from paralign.text.streams import iter_blocks, name_of, read_bytes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from paralign.text.streams import StrPath

_END_OF_FILE = "\x1a"  # DOS programs append it.


def read_text(
    path: StrPath, encoding: str | None = None, *, option: str = "--encoding"
) -> tuple[str, list[str]]:
    """The text in `path` without a byte-order mark, and notes for the user on how it was read.

    `option` is the one that gives `encoding` on the command line, for messages to name.
    """
    return decode(read_bytes(path), name_of(path), encoding, option=option)


def decode(
    content: bytes,
    name: str,
    encoding: str | None = None,
    declared: str | None = None,
    option: str = "--encoding",
) -> tuple[str, list[str]]:
    """As `read_text`, for the bytes of the file `name`. `declared` is the encoding that its markup names."""
    # Nearly every file is plain UTF-8, which needs nothing more to be imported.
    if encoding is None and not content.startswith((b"%PDF-", b"{\\rtf")) and is_plain(content):
        try:
            return content.decode("utf-8").removeprefix("\ufeff").removesuffix(_END_OF_FILE), []
        except UnicodeDecodeError:
            pass
    from paralign.text.encodings import Decoder

    decoder = Decoder(name, encoding, declared, option=option)
    return decoder.decode(content, last=True).removesuffix(_END_OF_FILE), decoder.notes


def split_lines(text: str, name: str = "text") -> list[str]:
    """The lines without their ends. LF and CRLF end a line, and so does CR in a text with no LF."""
    if "\r" in text:
        text = text.replace("\r\n", "\n") if "\n" in text else text.replace("\r", "\n")
    if len(text) > LIMITS.n_lines and text.count("\n") > LIMITS.n_lines:
        raise InputError(f"{name}: over the limit of {LIMITS.n_lines:,} lines; cut it into parts")
    lines = text.split("\n")
    if not lines[-1]:
        lines.pop()
    return lines


def check_line_length(n_characters: int, name: str) -> None:
    """Refuses the file `name` if a sentence or row of this length is past the limit."""
    if n_characters > LIMITS.line_characters:
        raise InputError(f"{name}: a line is over the limit of {LIMITS.line_characters:,} characters")


def iter_lines(path: StrPath, encoding: str | None = None, notes: list[str] | None = None) -> Iterator[str]:
    """The lines of `path` as `split_lines` gives them, in bounded memory.

    Notes for the user are added to `notes` as the reading goes on.
    """
    return lines_of(iter_blocks(path), name_of(path), encoding, notes)


def lines_of(
    blocks: Iterator[bytes], name: str, encoding: str | None = None, notes: list[str] | None = None
) -> Iterator[str]:
    """As `iter_lines`, for the blocks of the file `name`."""
    from paralign.text.encodings import Decoder

    decoder = Decoder(name, encoding, notes=notes)
    pending, line_end = "", ""
    block = next(blocks, b"")
    # One block is held back, since an unfinished character at the very end is evidence against UTF-8.
    for following in blocks:
        pending += decoder.decode(block, last=False)
        block = following
        if not line_end and "\n" in pending:
            line_end = "\n"
        elif not line_end and len(pending) > LIMITS.line_characters:
            line_end = "\r"
        if line_end:
            cut = pending.rfind(line_end) + 1
            yield from split_lines(pending[:cut], name)
            pending = pending[cut:]
            check_line_length(len(pending), name)
    pending = (pending + decoder.decode(block, last=True)).removesuffix(_END_OF_FILE)
    is_one_line = pending and line_end == "\n" and "\n" not in pending
    yield from [pending] if is_one_line else split_lines(pending, name)
