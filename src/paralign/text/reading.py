"""A file of any supported kind to a `Document`."""

from __future__ import annotations

from paralign.text.decoding import read_text, split_lines
from paralign.text.document import Document
from paralign.text.streams import name_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.streams import StrPath


def read_document(path: StrPath, *, input: str = "auto", encoding: str | None = None) -> Document:
    """Reads the sentences of a file. ``-`` is standard input."""
    if input not in ("auto", "lines", "text"):
        raise ValueError(f"input must be 'auto', 'lines' or 'text', not {input!r}")
    text, notes = read_text(path, encoding)
    document = Document(text, split_lines(text))
    document.name, document.notes = name_of(path), notes
    return document
