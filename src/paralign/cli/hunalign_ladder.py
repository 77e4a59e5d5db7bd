"""hunalign's view of an alignment: a ladder whose doubtful rungs can be taken out."""

from __future__ import annotations

from paralign.sentences.alignment import rungs_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection, Container, Iterable, Mapping

    from paralign.sentences.alignment import Alignment

    Rung = tuple[int, int]

WINDOW = 10  # The beads in a stretch, as in hunalign.
_CERTAIN = 0.994  # The aligner's best beads score just over this. Here they score 1, and pass any threshold.


class Strictness:
    """For each flag, (hunalign's threshold, the probability that drops as many rungs).

    Fitted by ``python bench/thresholds.py --hunalign PATH``.
    """

    __slots__ = ()

    thresh = (
        (0, 0.0),
        (1, 0.010001),
        (10, 0.100001),
        (30, 0.945166),
        (50, 0.986948),
        (100, 1.0),
        (200, 1.0),
    )
    ppthresh = (
        (0, 0.0),
        (10, 1e-06),
        (30, 0.560433),
        (50, 0.690194),
        (100, 0.999838),
        (200, 1.0),
    )
    headerthresh = (
        (0, 0.0),
        (30, 1e-06),
        (50, 0.657119),
        (100, 0.994932),
        (200, 1.0),
    )


def bounds_of(thresholds: Mapping[str, int]) -> dict[str, float]:
    """What hunalign's thresholds ask of probabilities, or for ``topothresh`` of a share of beads."""
    return {
        flag: n / 100 if flag == "topothresh" else _interpolate(getattr(Strictness, flag), n)
        for flag, n in thresholds.items()
        if n > 0
    }


def _interpolate(points: tuple[tuple[int, float], ...], n: int) -> float:
    low, low_bound = points[0]
    for high, high_bound in points[1:]:
        if n <= high:
            return low_bound + (high_bound - low_bound) * (n - low) / (high - low)
        low, low_bound = high, high_bound
    return low_bound


class Ladder:
    """Bead k lies between ``rungs[k]`` and ``rungs[k + 1]``.

    ``scores[k]`` is its probability, or 0 if it has an empty side. `separators` are the starting rungs of the
    beads that hold nothing but paragraph separators.
    """

    __slots__ = ("rungs", "scores", "separators")

    def __init__(self, rungs: list[Rung], scores: list[float], separators: Collection[Rung] = ()) -> None:
        self.rungs, self.scores, self.separators = rungs, scores, separators

    @classmethod
    def of(cls, alignment: Alignment, source_separators: set[int], target_separators: set[int]) -> Ladder:
        """The ladder of `alignment`, where a paragraph separator pairs with another or with none."""
        rungs, scores, separators = [(0, 0)], [], set()
        source_rungs, target_rungs, probabilities = rungs_of(alignment)
        stops = zip(source_rungs[1:], target_rungs[1:], probabilities, strict=True)
        has_separators = bool(source_separators or target_separators)
        for i_stop, j_stop, score in stops:
            i, j = rungs[-1]
            if not has_separators or (
                source_separators.isdisjoint(range(i, i_stop))
                and target_separators.isdisjoint(range(j, j_stop))
            ):
                rungs.append((i_stop, j_stop))
                scores.append(min(score / _CERTAIN, 1.0) if i < i_stop and j < j_stop else 0.0)
                continue
            # The aligner saw the separators as blank lines, and may have paired them with real ones.
            while i < i_stop or j < j_stop:
                if i < i_stop and i not in source_separators:
                    i += 1
                elif j < j_stop and j not in target_separators:
                    j += 1
                else:
                    separators.add((i, j))
                    i, j = min(i + 1, i_stop), min(j + 1, j_stop)
                rungs.append((i, j))
                scores.append(0.0)
        return cls(rungs, scores, separators)

    def is_one_to_one(self, k: int) -> bool:
        i, j = self.rungs[k]
        return self.rungs[k + 1] == (i + 1, j + 1)

    def quality(self) -> float:
        """The mean score of the beads that hold text."""
        return sum(self.scores) / max(len(self.scores) - len(self.separators), 1)

    def filtered(self, bounds: Mapping[str, float], *, cautious: bool = False) -> Ladder:
        """What the filters that look at a bead's surroundings leave, taken in hunalign's order."""
        ladder = self
        if "ppthresh" in bounds:
            ladder = ladder._without_stretches(ladder._doubtful(bounds["ppthresh"]))
        if "headerthresh" in bounds:
            doubtful, starts = set(ladder._doubtful(bounds["headerthresh"])), ladder._stretches()
            ladder = ladder._without_stretches(_leading(starts, doubtful) + _leading(starts[::-1], doubtful))
        if "topothresh" in bounds:
            simple = list(map(ladder.is_one_to_one, range(len(ladder.scores))))
            shares = ((k, sum(simple[k : k + WINDOW]) / WINDOW) for k in ladder._stretches())
            ladder = ladder._without_stretches([k for k, share in shares if share < bounds["topothresh"]])
        if cautious:
            others = [k for k in range(len(ladder.scores)) if not ladder.is_one_to_one(k)]
            ladder = ladder._without({*others, *(k + 1 for k in others)})
        return ladder

    def above(self, bound: float) -> Ladder:
        """Joins each bead that scores under `bound` to the one before it. Separators stay apart."""
        rungs, separators = self.rungs, self.separators
        low = [k for k, score in enumerate(self.scores) if score < bound]
        return self._without(
            {k for k in low if rungs[k] not in separators and rungs[k - 1] not in separators}
        )

    def _stretches(self) -> range:
        return range(len(self.scores) - WINDOW + 1)

    def _doubtful(self, bound: float) -> list[int]:
        """The starts of the stretches whose beads of text have a mean score under `bound`."""
        margins = [
            0.0 if rung in self.separators else score - bound
            for rung, score in zip(self.rungs, self.scores, strict=False)
        ]
        return [k for k in self._stretches() if sum(margins[k : k + WINDOW]) < 0]

    def _without_stretches(self, starts: Iterable[int]) -> Ladder:
        return self._without({k for start in starts for k in range(start, start + WINDOW)})

    def _without(self, dropped: Collection[int]) -> Ladder:
        """Takes out these rungs, but never the first or last. Joined beads get their mean score."""
        if not dropped:
            return self
        rungs, scores, separators, start = self.rungs[:1], [], set(), 0
        for k in range(1, len(self.rungs)):
            if k not in dropped or k == len(self.scores):
                if k == start + 1 and rungs[-1] in self.separators:
                    separators.add(rungs[-1])
                rungs.append(self.rungs[k])
                scores.append(sum(self.scores[start:k]) / (k - start))
                start = k
        return Ladder(rungs, scores, separators)


def _leading(numbers: range, wanted: Container[int]) -> list[int]:
    """The first `numbers`, up to one that is not `wanted`."""
    stop = next((k for k, number in enumerate(numbers) if number not in wanted), len(numbers))
    return list(numbers[:stop])
