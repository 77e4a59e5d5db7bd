"""One side of any number of pairs, as one long text."""

from __future__ import annotations

from array import array

from paralign._core.common import Side
from paralign.lexicon.matching import Terms
from paralign.text.tokens import Tokens

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from paralign.sentences.clocks import Times
    from paralign.sentences.pairs import Pair

_PARAGRAPH, _WALL = 1, 2  # The values of a side's breaks. No bead reaches across a wall.
_NO_TIME = float("nan")


class Half:
    """Pair k starts at sentence ``starts[k]``. The search counts the sentences that it sees as positions.

    It does not see blank ones, which only mark paragraphs; `asides`, which are not the work's own text;
    `copies`, which the other side has too; and those that are `settled`, since the user has said where they
    belong.
    If there are any such, `searched` has the sentence at each position.
    """

    def __init__(self, pairs: Sequence[Pair], side: int, stem_length: int) -> None:
        self.sentences: list[str] = []
        self.starts = [0]
        self.asides: set[int] = set()
        self.copies: set[int] = set()
        self.settled: set[int] = set()
        self.pinned: set[int] = set()
        for pair in pairs:
            self.sentences += pair.target if side else pair.source
            self.starts.append(len(self.sentences))
        self.tokens = Tokens(self.sentences)
        self.terms = Terms(self.tokens, stem_length)
        self.copied = array("B", bytes(len(self.sentences)))
        self.searched: array[int] | None = None
        self._pairs, self._side = pairs, side
        self._breaks = array("B", bytes(len(self.sentences) + 1))
        for pair, start in zip(pairs, self.starts, strict=False):
            for sentence in pair.paragraphs[side]:
                self._breaks[start + sentence] = _PARAGRAPH
            if pair.anchors or pair.kept or pair.asides[side]:
                self._take_wishes(pair, start)

    def _take_wishes(self, pair: Pair, start: int) -> None:
        """The search sees one sentence a side of a kept bead. The rest are joined to it afterwards."""
        side, lengths = self._side, self.tokens.lengths
        self.pinned.update(start + anchor[side] for anchor in pair.anchors)
        for bead in pair.kept:
            if bead[side]:
                sentences = range(start + bead[side].start, start + bead[side].stop)
                self._breaks[sentences.start] = self._breaks[sentences.stop] = _WALL
                self.pinned.update(sentences)
                self.settled.update(
                    k for k in sentences if k - start != pair.leader(bead, side) and lengths[k]
                )
        for aside in pair.asides[side]:
            self.asides.update(k for k in range(start + aside.start, start + aside.stop) if lengths[k])
        self.asides -= self.pinned

    def is_searched(self, sentence: int) -> bool:
        position = self.position(sentence)
        return self.searched is None or self.searched[position : position + 1].tolist() == [sentence]

    def position(self, sentence: int) -> int:
        """How many searched sentences come before this one."""
        if self.searched is None:
            return sentence
        from bisect import bisect_left

        return bisect_left(self.searched, sentence)

    def sentence(self, position: int) -> int:
        if self.searched is None:
            return position
        return self.searched[position] if position < len(self.searched) else len(self.sentences)

    def side(self, times: Sequence[Times | None]) -> Side:
        """The searched sentences as the kernels take them. `times` has those of each pair, if it has any."""
        tokens, breaks, words = self.tokens, self._breaks, self.terms.vocabulary
        hidden = self.asides | self.copies | self.settled
        if hidden or 0.0 in tokens.lengths:
            self.searched = array("i")
            for pair, start, stop in zip(self._pairs, self.starts, self.starts[1:], strict=False):
                for k, length in enumerate(tokens.lengths[start:stop], start):
                    if length and k not in hidden:
                        self.searched.append(k)
                    else:
                        own = _WALL if length or pair.walls else _PARAGRAPH
                        breaks[k + 1] = max(breaks[k + 1], breaks[k], own)
        marks = tokens.openings, tokens.closings, breaks
        whole = Side(self.terms.ids, self.terms.offsets, len(words), tokens.lengths, *marks, words.get('"'))
        headings = [
            start + sentence
            for pair, start in zip(self._pairs, self.starts, strict=False)
            for sentence in pair.headings[self._side]
        ]
        seconds = array("f")
        for own_times, start, stop in zip(
            times if any(times) else (), self.starts, self.starts[1:], strict=False
        ):
            seconds.extend(
                [end for span in own_times or [(_NO_TIME, _NO_TIME)] * (stop - start) for end in span]
            )
        whole.annotate(words, headings, self.copied, seconds)
        return whole if self.searched is None else whole.part(self.searched, alone=True)
