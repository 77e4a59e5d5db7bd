"""Beads as flat arrays, which is how every writer takes them."""

from __future__ import annotations

from array import array

from paralign._core import formats as columns
from paralign.sentences.alignment import Alignment, rungs_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence, Sized
    from typing import Protocol, TypeAlias

    class AnyBead(Protocol):
        @property
        def source(self) -> Sequence[int]: ...
        @property
        def target(self) -> Sequence[int]: ...
        @property
        def score(self) -> float: ...

    Row: TypeAlias = tuple[Sequence[int], Sequence[int], float]

NO_SCORE = float("nan")
# Beads are written this many at a time, which bounds memory and keeps the work in the cache.
_CHUNK = 2048


class Numbers:
    """The sentence numbers of one side of each bead. ``offsets[0]`` stands for the start of `numbers`."""

    __slots__ = ("numbers", "offsets")

    def __init__(self, numbers: array[int], offsets: array[int]) -> None:
        self.numbers = numbers
        self.offsets = offsets

    def __iter__(self) -> Iterator[array[int]]:
        numbers, first = self.numbers, self.offsets[0]
        bounds = zip(self.offsets, self.offsets[1:], strict=False)
        return (numbers[start - first : stop - first] for start, stop in bounds)

    def cut(self, start: int, stop: int) -> Numbers:
        offsets, first = self.offsets[start : stop + 1], self.offsets[0]
        return Numbers(self.numbers[offsets[0] - first : offsets[-1] - first], offsets)

    def listed(self, first: int, separator: bytes, nothing: bytes) -> bytes:
        """A line for each bead: its numbers counted from `first`, or `nothing`."""
        return columns.numbers(self.numbers, self.offsets, first, separator, nothing)


class BeadTable:
    """Beads that may cross, skip sentences or lack a score. Iterating gives (source, target, score)."""

    __slots__ = ("is_ladder", "scores", "source", "target")

    def __init__(
        self, source: Numbers, target: Numbers, scores: array[float], *, is_ladder: bool = False
    ) -> None:
        """`is_ladder` promises that each sentence is there once and in order, so the offsets are rungs."""
        self.source, self.target, self.scores, self.is_ladder = source, target, scores, is_ladder

    @classmethod
    def of(cls, beads: BeadTable | Iterable[AnyBead]) -> BeadTable:
        if isinstance(beads, BeadTable):
            return beads
        if not isinstance(beads, Alignment):
            return cls.from_rows((bead.source, bead.target, bead.score) for bead in beads)
        source, target, scores = rungs_of(beads)
        counting = columns.counting(max(source[-1], target[-1]))
        sides = (Numbers(counting[rungs[0] : rungs[-1]], rungs) for rungs in (source, target))
        return cls(next(sides), next(sides), scores, is_ladder=True)

    @classmethod
    def from_rows(cls, rows: Iterable[Row]) -> BeadTable:
        source, target = Numbers(array("i"), array("i", [0])), Numbers(array("i"), array("i", [0]))
        scores = array("f")
        for source_numbers, target_numbers, score in rows:
            source.numbers.extend(source_numbers)
            source.offsets.append(len(source.numbers))
            target.numbers.extend(target_numbers)
            target.offsets.append(len(target.numbers))
            scores.append(score)
        if min(source.numbers, default=0) < 0 or min(target.numbers, default=0) < 0:
            raise ValueError("sentence numbers start at 0")
        return cls(source, target, scores)

    def __len__(self) -> int:
        return len(self.scores)

    def __iter__(self) -> Iterator[tuple[array[int], array[int], float]]:
        return zip(self.source, self.target, self.scores, strict=True)

    def chunks(self) -> Iterator[BeadTable]:
        for start in range(0, len(self), _CHUNK):
            stop = min(start + _CHUNK, len(self))
            yield BeadTable(
                self.source.cut(start, stop), self.target.cut(start, stop), self.scores[start:stop]
            )

    def selected(self, min_score: float | None, one_to_one: bool) -> BeadTable:
        """`Selection` does the same, and counts what it leaves out."""
        if not min_score and not one_to_one:
            return self
        return BeadTable.from_rows(row for row in self if is_selected(*row, min_score, one_to_one))

    def without_repeats(self) -> BeadTable:
        """Beads that hold parts of one sentence are joined, since a number can be in only one."""
        leaders = list(range(len(self)))

        def leader(bead: int) -> int:
            while leaders[bead] != bead:
                leaders[bead] = leaders[leaders[bead]]
                bead = leaders[bead]
            return bead

        for side in (self.source, self.target):
            holders: dict[int, int] = {}
            for bead, numbers in enumerate(side):
                for number in numbers:
                    first, second = sorted((leader(holders.setdefault(number, bead)), leader(bead)))
                    leaders[second] = first
        groups: dict[int, list[Row]] = {}
        for bead, row in enumerate(self):
            groups.setdefault(leader(bead), []).append(row)
        return BeadTable.from_rows(map(_joined, groups.values()))

    def extent(self) -> tuple[int, int]:
        """The fewest sentences that the two texts can have."""
        if self.is_ladder:
            return self.source.offsets[-1], self.target.offsets[-1]
        return max(self.source.numbers, default=-1) + 1, max(self.target.numbers, default=-1) + 1

    def unaligned_share(self, n_sentences: int) -> float:
        """The share of the `n_sentences` of both texts that are in no bead with two sides."""
        if self.is_ladder:
            n_unpaired = columns.count_unpaired(self.source.offsets, self.target.offsets)
            return n_unpaired / max(n_sentences, 1)
        paired = [(source, target) for source, target, _ in self if source and target]
        n_paired = sum(len({k for bead in paired for k in bead[side]}) for side in (0, 1))
        return (n_sentences - n_paired) / max(n_sentences, 1)

    def mean_score(self) -> float | None:
        """None if there are no beads, or one has no score."""
        total = sum(self.scores)
        return total / len(self) if self and total == total else None


def is_selected(
    source: Sized, target: Sized, score: float, min_score: float | None, one_to_one: bool
) -> bool:
    """Scores are compared as they are printed, and a bead without one passes."""
    if one_to_one and not len(source) == len(target) == 1:
        return False
    return not (min_score and round(score, 3) < min_score)


def _joined(rows: list[Row]) -> Row:
    source, target = sorted({i for row in rows for i in row[0]}), sorted({j for row in rows for j in row[1]})
    scores = [row[2] for row in rows]
    return source, target, min(scores) if all(score == score for score in scores) else NO_SCORE
