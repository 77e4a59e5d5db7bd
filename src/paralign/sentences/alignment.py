"""The result of aligning two texts."""

from __future__ import annotations

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import overload


class Bead:
    """Sentences that translate each other.

    `source` and `target` are ranges of sentence numbers, from 0; one is empty where text is untranslated.
    `score` is the probability that the bead is exactly right.
    """

    __slots__ = ("score", "source", "target")

    def __init__(self, source: range, target: range, score: float) -> None:
        self.source = source
        self.target = target
        self.score = score

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Bead):
            return NotImplemented
        return (self.source, self.target, self.score) == (other.source, other.target, other.score)

    def __hash__(self) -> int:
        return hash((self.source, self.target, self.score))

    def __repr__(self) -> str:
        return f"Bead(source={self.source}, target={self.target}, score={self.score:.3f})"


class Alignment:
    """A sequence of beads that holds every sentence of both texts once, in order.

    `notes` are remarks for the user, such as a warning that the texts seem unrelated.
    `signature` names the version and the settings that gave this result.
    """

    __slots__ = ("_anchors", "_scores", "_source_rungs", "_target_rungs", "notes", "signature")

    def __init__(
        self,
        source_rungs: Iterable[int],
        target_rungs: Iterable[int],
        scores: Iterable[float],
        *,
        anchors: Iterable[tuple[int, int]] = (),
        notes: Iterable[str] = (),
        signature: str = "",
    ) -> None:
        """Bead k runs from rung k to rung k + 1. The constructor is private."""
        self._source_rungs = array("i", source_rungs)
        self._target_rungs = array("i", target_rungs)
        self._scores = array("f", scores)
        if not len(self._source_rungs) == len(self._target_rungs) == len(self._scores) + 1:
            raise ValueError("an alignment has one rung more than it has beads")
        for rungs in (self._source_rungs.tolist(), self._target_rungs.tolist()):
            if rungs[0] or rungs != sorted(rungs):
                raise ValueError("rungs rise from 0")
        self._anchors = list(anchors)
        self.notes = tuple(notes)
        self.signature = signature

    def __len__(self) -> int:
        return len(self._scores)

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: int) -> Bead: ...
        @overload
        def __getitem__(self, index: slice) -> list[Bead]: ...
        def __getitem__(self, index: int | slice) -> Bead | list[Bead]: ...

    else:

        def __getitem__(self, index: int | slice) -> Bead | list[Bead]:
            chosen = range(len(self))[index]
            return self._bead(chosen) if isinstance(chosen, int) else list(map(self._bead, chosen))

    def __iter__(self) -> Iterator[Bead]:
        return map(self._bead, range(len(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Alignment):
            return NotImplemented
        return (self._source_rungs, self._target_rungs, self._scores) == (
            other._source_rungs,
            other._target_rungs,
            other._scores,
        )

    def __repr__(self) -> str:
        sizes = f"{self._source_rungs[-1]} with {self._target_rungs[-1]}"
        return f"<Alignment of {sizes} sentences in {len(self)} beads>"

    def _bead(self, k: int) -> Bead:
        source, target = self._source_rungs, self._target_rungs
        return Bead(range(source[k], source[k + 1]), range(target[k], target[k + 1]), self._scores[k])


def rungs_of(alignment: Alignment) -> tuple[array[int], array[int], array[float]]:
    """The source's rungs, the target's, and the scores of the beads between them. They are not copies."""
    return alignment._source_rungs, alignment._target_rungs, alignment._scores


def anchors_of(alignment: object) -> list[tuple[int, int]]:
    """The anchors that guided the search, if this is an `Alignment`."""
    return alignment._anchors if isinstance(alignment, Alignment) else []
