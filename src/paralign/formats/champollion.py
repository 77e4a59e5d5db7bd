"""``1,2 <=> 3``, as Champollion writes it: line numbers from 1, ``omitted`` for none, and no score."""

from __future__ import annotations

from paralign._core import formats as columns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from paralign.formats.table import BeadTable


def lines(beads: BeadTable) -> Iterator[bytes]:
    for chunk in beads.chunks():
        source, target = chunk.source.listed(1, b",", b"omitted"), chunk.target.listed(1, b",", b"omitted")
        yield columns.paste(b"", source, b" <=> ", target, b"", b"")
