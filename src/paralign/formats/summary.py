"""The figures that sum an alignment up. Blank lines count in none of them."""

from __future__ import annotations

from paralign.formats.table import BeadTable
from paralign.sentences.alignment import Alignment

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from paralign.formats.pairs import SentencePair
    from paralign.formats.table import Row


class Summary:
    """`sizes` are the numbers of sentences. `mean` is None if there are no beads, or one has no score."""

    __slots__ = ("mean", "n_beads", "sizes", "unaligned_share")

    def __init__(self, beads: BeadTable, sizes: Sequence[int]) -> None:
        self.sizes, self.n_beads = sizes, len(beads)
        self.unaligned_share, self.mean = beads.unaligned_share(sum(sizes)), beads.mean_score()

    @classmethod
    def of(cls, beads: BeadTable, source: Sequence[str], target: Sequence[str]) -> Summary:
        left, right = _blank_lines(source), _blank_lines(target)
        if left or right:
            rows = (
                ([i for i in sources if i not in left], [j for j in targets if j not in right], score)
                for sources, targets, score in beads
            )
            beads = BeadTable.from_rows(row for row in rows if row[0] or row[1])
        return cls(beads, (len(source) - len(left), len(target) - len(right)))

    @classmethod
    def of_pairs(cls, pairs: Iterable[SentencePair]) -> Summary:
        from paralign.formats.sentences import sides_of

        sizes = [0, 0]

        def row(pair: SentencePair) -> Row:
            before = sizes[:]
            for side, sentences in enumerate(sides_of(pair)):
                sizes[side] += sum(len(sentence["indices"]) or 1 for sentence in sentences)
            return range(before[0], sizes[0]), range(before[1], sizes[1]), pair.score

        return cls(BeadTable.from_rows(row(pair) for pair in pairs if not pair.is_blank), sizes)

    def line(self, score_name: str) -> str:
        return (
            f"{self.n_beads:,} bead{'' if self.n_beads == 1 else 's'}, "
            f"{self.unaligned_share:.1%} of sentences unaligned"
            + ("" if self.mean is None else f", mean {score_name} {self.mean:.2f}")
        )


def score_name(alignment: object) -> str:
    """What to call its scores. Those of some links, and of other tools' files, are no probabilities."""
    is_calibrated = isinstance(alignment, Alignment) or getattr(alignment, "calibrated", False)
    return "probability" if is_calibrated else "score"


def _blank_lines(text: Sequence[str]) -> set[int]:
    sentences = getattr(text, "sentences", text)
    if all(sentences) and not any(map(str.isspace, sentences)):
        return set()
    return {number for number, sentence in enumerate(sentences) if not sentence.strip()}
