"""hunalign's ladder: the number of lines before each bead on either side, and the bead's score.

The last rung has the two line counts. Without scores there are two columns, as in hunalign's gold files.
"""

from __future__ import annotations

from paralign._core import columns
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
    # Bead lists put an untranslated sentence anywhere, so only the two-sided beads can be said to cross.
    source_alone = {source[0]: score for source, target, score in beads if len(source) == 1 and not target}
    target_alone = {target[0]: score for source, target, score in beads if len(target) == 1 and not source}
    i = j = 0

    def omissions(source_stop: int, target_stop: int) -> Iterator[Row]:
        yield from (((k,), (), source_alone.get(k, NO_SCORE)) for k in range(i, source_stop))
        yield from (((), (k,), target_alone.get(k, NO_SCORE)) for k in range(j, target_stop))

    for source, target, score in sorted((sorted(s), sorted(t), score) for s, t, score in beads if s and t):
        for numbers, next_free in ((source, i), (target, j)):
            if numbers[0] < next_free or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
                raise InputError(
                    f"a ladder cannot hold the bead {source}:{target}, which crosses another or has a gap; "
                    "use beads or champollion"
                )
        yield from omissions(source[0], target[0])
        yield source, target, score
        i, j = source[-1] + 1, target[-1] + 1
    yield from omissions(n_source, n_target)
