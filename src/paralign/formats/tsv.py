"""Tab-separated text. Nothing is quoted: a tab or line break inside a cell becomes a space."""

from __future__ import annotations

from paralign._core import columns
from paralign.formats.pairs import Segments, one_line, score_text, utf8
from paralign.formats.streams import open_output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from paralign.formats.pairs import SentencePair
    from paralign.formats.settings import Settings
    from paralign.formats.streams import Output
    from paralign.formats.table import BeadTable

HEADER = ("source", "target", "score")


def write_beads(beads: BeadTable, source: Sequence[str], target: Sequence[str], settings: Settings) -> None:
    """The same as `write`, without an object for each bead."""
    sources, targets = Segments(source), Segments(target)
    with open_output(settings.output) as stream:
        if settings.header:
            stream.write(_line(HEADER))
        for chunk in beads.chunks():
            left, right = sources.column(chunk.source), targets.column(chunk.target)
            stream.write(
                columns.paste(b"", left, b"\t", right, b"\t", columns.scores(chunk.scores, b"", b""))
            )


def write(pairs: Iterable[SentencePair], settings: Settings) -> None:
    rows = ((pair.source, pair.target, score_text(pair.score)) for pair in pairs)
    write_table(rows, settings.output, header=HEADER if settings.header else None)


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
