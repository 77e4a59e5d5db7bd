"""Any number of pairs as two long texts, so that one pass, and one model, covers them all."""

from __future__ import annotations

from array import array

from paralign._core.aligner import LexiconCounts
from paralign._core.common import Side
from paralign.lexicon.cognates import cognates
from paralign.lexicon.learned import dictionary_counts, summed
from paralign.lexicon.matching import Terms
from paralign.text.tokens import Tokens
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from paralign.lexicon.learned import Lexicon
    from paralign.lexicon.matching import Matcher
    from paralign.sentences.pairs import Pair
    from paralign.settings import Settings


class Half:
    """One side of all the pairs. The search does not see blank sentences, which only mark paragraphs.

    Pair k starts at sentence ``starts[k]``. `kept` has the sentences that are searched, if any is not.
    """

    def __init__(self, pairs: Sequence[Pair], side: int, stem_length: int) -> None:
        self.sentences: list[str] = []
        self.starts = [0]
        for pair in pairs:
            self.sentences += pair.target if side else pair.source
            self.starts.append(len(self.sentences))
        self.tokens = Tokens(self.sentences)
        self.terms = Terms(self.tokens, stem_length)
        self._breaks = array("B", bytes(len(self.sentences) + 1))
        for pair, start in zip(pairs, self.starts, strict=False):
            for sentence in pair.paragraphs[side]:
                self._breaks[start + sentence] = 1
        self.kept: list[int] | None = None
        lengths = self.tokens.lengths
        if 0.0 in lengths:
            self.kept = [k for k, length in enumerate(lengths) if length]
            for pair, start, stop in zip(pairs, self.starts, self.starts[1:], strict=False):
                for k in range(start, stop):
                    if not lengths[k]:
                        self._breaks[k + 1] = 2 if pair.walls else 1

    def position(self, sentence: int) -> int:
        """How many searched sentences come before this one."""
        if self.kept is None:
            return sentence
        from bisect import bisect_left

        return bisect_left(self.kept, sentence)

    def side(self) -> Side:
        tokens, offsets, breaks, kept = self.tokens, self.terms.offsets, self._breaks, self.kept
        lengths, openings, closings = tokens.lengths, tokens.openings, tokens.closings
        if kept is not None:
            offsets = array("i", map(offsets.__getitem__, [*kept, -1]))
            lengths = array("f", map(lengths.__getitem__, kept))
            openings, closings, breaks = (
                array("B", map(marks.__getitem__, kept)) for marks in (openings, closings, breaks)
            )
        words = self.terms.vocabulary
        return Side(self.terms.ids, offsets, len(words), lengths, openings, closings, breaks, words.get('"'))


class Bitext:
    """Pair k runs from cell ``corners[k]`` to the next. `pins` are the pairs' anchors, source and target.

    `own_prior` is what cognates and the dictionary say of the words. `prior` adds a `known` lexicon.
    """

    def __init__(
        self,
        pairs: Sequence[Pair],
        matcher: Matcher | None,
        known: Lexicon | None,
        settings: Settings,
        n_threads: int,
    ) -> None:
        source, target = self.halves = map_threads(
            lambda side: Half(pairs, side, settings.stem_length), (0, 1), n_threads
        )
        self.notes = []
        tables = [cognates(source.tokens.vocabulary, target.tokens.vocabulary, settings, n_threads)]
        self.vocabularies = source.terms.vocabulary, target.terms.vocabulary
        if matcher is not None:
            matches = matcher.match(source.terms, target.terms)
            tables.append(
                dictionary_counts(matches, len(self.vocabularies[0]), len(self.vocabularies[1]), settings)
            )
            self.notes.append(matches.note)
        self.prior = self.own_prior = LexiconCounts(*summed(self.vocabularies, tables, []))
        if known is not None:
            self.prior = LexiconCounts(*summed(self.vocabularies, tables, [known]))
        self.source, self.target = map_threads(Half.side, self.halves, n_threads)
        self.corners = [
            (source.position(i), target.position(j))
            for i, j in zip(source.starts, target.starts, strict=True)
        ]
        self.pins = array("i"), array("i")
        for pair, first_i, first_j in zip(pairs, source.starts, target.starts, strict=False):
            for i, j in pair.anchors:
                if source.tokens.lengths[first_i + i] and target.tokens.lengths[first_j + j]:
                    self.pins[0].append(source.position(first_i + i))
                    self.pins[1].append(target.position(first_j + j))
