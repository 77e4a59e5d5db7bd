"""``[0, 1]:[2]:0.980``, as Vecalign and Bertalign write it: line numbers from 0, and a score."""

from __future__ import annotations

from paralign._core import formats as columns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from paralign.formats.table import BeadTable


def lines(beads: BeadTable) -> Iterator[bytes]:
    for chunk in beads.chunks():
        source, target = chunk.source.listed(0, b", ", b""), chunk.target.listed(0, b", ", b"")
        yield columns.paste(b"[", source, b"]:[", target, b"]", columns.scores(chunk.scores, b":", b""))
