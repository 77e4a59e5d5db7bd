"""The notes that go with an alignment. They count sentences from 1, as the report does."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from paralign.sentences.alignment import Alignment
    from paralign.sentences.bitext import Bitext, Cell
    from paralign.sentences.halves import Half
    from paralign.sentences.pairs import Pair

UNRELATED = "the texts do not seem to be translations of each other; check the files"
_MOSTLY_UNRELATED = "the texts do not seem to be translations of each other, except in part"
WARNINGS = UNRELATED, _MOSTLY_UNRELATED  # A note that starts with one of these is also a `UserWarning`.
MOVED = "much of the text seems to stand in another order; --reorder, or reorder=True, pairs it too"

_SIDES = "source", "target"
_MOST_NAMED = 5  # A note names this many stretches or anchors, and counts the rest.
_QUOTED_LETTERS = 24
_SURE = 0.9


def set_aside(halves: Sequence[Half], pair: int) -> list[str]:
    """Says how many sentences were paired with nothing before the search began."""
    notes = []
    for kind, what in (
        ("asides", "are not the work's own text, such as a licence,"),
        ("copies", "are the same in both texts, so are no translation,"),
    ):
        sets = [(getattr(half, kind), range(*half.starts[pair : pair + 2])) for half in halves]
        n_source, n_target = (len(own.intersection(span)) if own else 0 for own, span in sets)
        if n_source or n_target:
            notes.append(
                f"{n_source:,} source and {n_target:,} target sentences {what} and are paired with nothing"
            )
    return notes


def unmatched(bitext: Bitext, pair: int, stretches: list[tuple[Cell, Cell]], *, mostly: bool) -> str:
    """Names the largest of the stretches, each given by its first and last cell, that have no translation."""
    largest = sorted(stretches, key=lambda box: sum(box[0]) - sum(box[1]))[:_MOST_NAMED]
    named = [" and ".join(_sides(bitext, pair, box)) for box in sorted(largest)]
    if len(stretches) > len(largest):
        named.append(f"and {len(stretches) - len(largest):,} more")
    return f"{_MOSTLY_UNRELATED + '; ' if mostly else ''}no translation was found for {'; '.join(named)}"


def _sides(bitext: Bitext, pair: int, box: tuple[Cell, Cell]) -> Iterator[str]:
    for side, half in enumerate(bitext.halves):
        positions: Sequence[int] = range(box[0][side], box[1][side])
        if bitext.origins is not None:
            positions = bitext.origins[side][box[0][side] : box[1][side]]
        # After reordering, the sentences of one stretch may come from several places.
        ends = [k for k in range(1, len(positions)) if positions[k] != positions[k - 1] + 1]
        runs = [
            positions[first:last] for first, last in zip([0, *ends], [*ends, len(positions)], strict=True)
        ]
        if longest := max(runs, key=len):
            first, last = (half.sentence(longest[k]) for k in (0, -1))
            words = "".join(
                filter(str.isprintable, " ".join(half.sentences[first].split())[: _QUOTED_LETTERS + 1])
            )
            quoted = words if len(words) <= _QUOTED_LETTERS else words[:_QUOTED_LETTERS].rstrip() + "..."
            first, last = first - half.starts[pair] + 1, last - half.starts[pair] + 1
            numbers = f"sentences {first:,} to {last:,}" if last > first else f"sentence {first:,}"
            yield f'{_SIDES[side]} {numbers} ("{quoted}")'


def contradictions(pair: Pair, free: Alignment) -> list[str]:
    """Warns of the anchors that part a sure pair of the alignment that the texts get without them."""
    sure = [bead for bead in free if bead.source and bead.target and bead.score >= _SURE]
    homes = [{k: bead for bead in sure for k in (bead.target if side else bead.source)} for side in (0, 1)]
    named = []
    for i, j in pair.anchors:
        bead = homes[0].get(i) or homes[1].get(j)
        if bead and not (i in bead.source and j in bead.target):
            rival = f"{bead.source[0] + 1:,} with {bead.target[0] + 1:,}"
            named.append(
                f"source sentence {i + 1:,} with target sentence {j + 1:,}, where the texts say {rival}"
            )
    more = f"; and {len(named) - _MOST_NAMED:,} more" if len(named) > _MOST_NAMED else ""
    listed = "; ".join(named[:_MOST_NAMED]) + more
    return [f"an anchor contradicts a sure alignment, but is obeyed; check it: {listed}"] if named else []
