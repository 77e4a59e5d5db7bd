"""Tab-separated text. Nothing is quoted: a tab or line break inside a cell becomes a space."""

from __future__ import annotations

from paralign._core import formats as columns
from paralign.formats.pairs import Joiner, one_line, score_text, utf8
from paralign.formats.streams import open_output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from paralign.formats.destination import Destination
    from paralign.formats.pairs import SentencePair
    from paralign.formats.streams import Output
    from paralign.formats.table import BeadTable

HEADER = ("source", "target", "score")


def write_beads(
    beads: BeadTable, source: Sequence[str], target: Sequence[str], destination: Destination
) -> None:
    """The same as `write`, without an object for each bead."""
    sources, targets = Joiner(source), Joiner(target)
    with open_output(destination.output) as stream:
        if destination.header:
            stream.write(_line(HEADER))
        for chunk in beads.chunks():
            left, right = sources.column(chunk.source), targets.column(chunk.target)
            stream.write(
                columns.paste(b"", left, b"\t", right, b"\t", columns.scores(chunk.scores, b"", b""))
            )


def write(pairs: Iterable[SentencePair], destination: Destination) -> None:
    rows = ((pair.source, pair.target, score_text(pair.score)) for pair in pairs)
    write_table(rows, destination.output, header=HEADER if destination.header else None)


def write_table(
    rows: Iterable[Iterable[object]], output: Output, *, header: Sequence[str] | None = None
) -> None:
    """Streams any table. None is an empty cell, a float has three places, and anything else is its `str`."""
    with open_output(output) as stream:
        if header:
            stream.write(_line(header))
        stream.writelines(map(_line, rows))


def _line(row: Iterable[object]) -> bytes:
    line = "\t".join([one_line(cell) if isinstance(cell, str) else _text(cell) for cell in row]) + "\n"
    try:
        return line.encode("utf-8", "surrogateescape")  # A file's name keeps its bytes.
    except UnicodeEncodeError:
        return utf8(line)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return score_text(cell)
    return "" if cell is None else one_line(str(cell))
