"""hunalign's ladder: the number of lines before each bead on either side, and the bead's score.

The last rung has the two line counts. Without scores there are two columns, as in hunalign's gold files.
"""

from __future__ import annotations

from paralign._core import formats as columns
from paralign.errors import InputError
from paralign.formats.table import NO_SCORE, BeadTable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from paralign.formats.table import Row


def lines(beads: BeadTable) -> Iterator[bytes]:
    """`beads` must be `completed`."""
    has_scores = not beads or any(score == score for score in beads.scores)
    no_score = b"\t0.000" if has_scores else b""
    for chunk in beads.chunks():
        source, target = (columns.integers(side.offsets[:-1]) for side in (chunk.source, chunk.target))
        yield columns.paste(b"", source, b"\t", target, b"", columns.scores(chunk.scores, b"\t", no_score))
    yield b"%d\t%d%b\n" % (beads.source.offsets[-1], beads.target.offsets[-1], no_score)


def completed(beads: BeadTable, n_source: int, n_target: int) -> BeadTable:
    """`beads`, with a one-sided bead for each sentence that they leave out. Refuses beads that cross."""
    if beads.is_ladder and beads.extent() == (n_source, n_target):
        return beads
    return BeadTable.from_rows(_in_order(beads, n_source, n_target))


def _in_order(beads: BeadTable, n_source: int, n_target: int) -> Iterator[Row]:
    # A list may put an untranslated sentence anywhere, so only beads with two sides can be said to cross.
    rows = [(sorted(source), sorted(target), score) for source, target, score in beads]
    sides_of = [row[:2] for row in rows]
    alone = [
        {bead[side][0]: k for k, bead in enumerate(sides_of) if bead[side] and not bead[1 - side]}
        for side in (0, 1)
    ]
    reached = [0, 0]

    def omissions(stops: tuple[int, int]) -> Iterator[Row]:
        """The beads with one side up to `stops`: those that were given, in their order, and the missing."""
        while sides := [side for side in (0, 1) if reached[side] < stops[side]]:
            k, side = min((alone[side].get(reached[side], -1), side) for side in sides)
            numbers = [reached[side]]
            if k >= 0 and _is_run(sides_of[k][side]) and sides_of[k][side][-1] < stops[side]:
                numbers = sides_of[k][side]
            reached[side] += len(numbers)
            score = rows[k][2] if k >= 0 else NO_SCORE
            yield ((), numbers, score) if side else (numbers, (), score)

    for source, target, score in sorted(row for row in rows if row[0] and row[1]):
        if source[0] < reached[0] or target[0] < reached[1] or not (_is_run(source) and _is_run(target)):
            raise InputError(
                f"a ladder cannot hold the bead {source}:{target}, which crosses another or skips a "
                "sentence; choose another format, such as beads"
            )
        yield from omissions((source[0], target[0]))
        yield source, target, score
        reached[:] = source[-1] + 1, target[-1] + 1
    yield from omissions((n_source, n_target))


def _is_run(numbers: list[int]) -> bool:
    return numbers == list(range(numbers[0], numbers[0] + len(numbers)))
