"""Leaves beads out as ``--min-score`` and ``--one-to-one`` ask, and counts them."""

from __future__ import annotations

from paralign.formats.table import BeadTable, is_selected

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence, Sized

    from paralign.formats.pairs import SentencePair


class Selection:
    """The test is that of `is_selected`. Blank lines are in no count."""

    def __init__(self, min_score: float | None, one_to_one: bool) -> None:
        self._min_score, self._one_to_one = min_score, one_to_one
        self._n_low = self._n_other_shapes = self._n_unscored = 0

    def of_beads(
        self, beads: BeadTable, source: Sequence[str] | None, target: Sequence[str] | None
    ) -> BeadTable:
        if not self._min_score and not self._one_to_one:
            return beads

        def has_text(text: Sequence[str] | None, numbers: Sequence[int]) -> bool:
            return any(text is None or text[k].strip() for k in numbers)

        return BeadTable.from_rows(
            (left, right, score)
            for left, right, score in beads
            if self._keeps(left, right, score, has_text(source, left) or has_text(target, right))
        )

    def of_pairs(self, pairs: Iterable[SentencePair]) -> Iterator[SentencePair]:
        """A checked pair has the score 1, so no least score leaves it out."""
        for pair in pairs:
            left, right = pair.sentences or pair.indices or ((), ())
            if self._keeps(left, right, pair.score, not pair.is_blank):
                yield pair

    def notes(self) -> list[str]:
        """What was left out so far."""
        counts = {
            f"beads left out because they score under {self._min_score}": self._n_low,
            "beads left out because they are not one sentence a side": self._n_other_shapes,
            "warning: beads that were kept because they have no score to go by": self._n_unscored,
        }
        return [f"{what}: {count:,}" for what, count in counts.items() if count]

    def _keeps(self, source: Sized, target: Sized, score: float, is_counted: bool) -> bool:
        if is_selected(source, target, score, self._min_score, self._one_to_one):
            self._n_unscored += bool(is_counted and self._min_score and score != score)
            return True
        if is_selected(source, target, score, None, self._one_to_one):
            self._n_low += is_counted
        else:
            self._n_other_shapes += is_counted
        return False
