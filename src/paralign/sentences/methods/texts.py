"""The texts as the published methods see them: lengths, terms, and which terms translate which."""

from __future__ import annotations

from array import array
from itertools import accumulate

from paralign._core.common import Table, count
from paralign._core.published import Rows
from paralign.lexicon.matching import Matcher, Terms
from paralign.settings import Settings
from paralign.text.tokens import Tokens
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import TypeVar

    from paralign._core.common import Vocabulary
    from paralign.lexicon.dictionary import Dictionary
    from paralign.sentences.pairs import Pair

    Result = TypeVar("Result")


class Task:
    """One pair: each sentence's length, the user's anchors, and the most sentences on a side of a bead."""

    __slots__ = ("anchors", "max_bead", "source_lengths", "target_lengths")

    def __init__(
        self,
        source_lengths: array[float],
        target_lengths: array[float],
        anchors: Sequence[tuple[int, int]],
        max_bead: int,
    ) -> None:
        self.source_lengths, self.target_lengths = source_lengths, target_lengths
        self.anchors, self.max_bead = anchors, max_bead


class Texts:
    """All `pairs` end to end, so that a dictionary is matched only once."""

    def __init__(self, pairs: Sequence[Pair], max_bead: int, n_threads: int) -> None:
        self.pairs, self.n_threads, self._max_bead = pairs, n_threads, max_bead
        self.source = Tokens([sentence for pair in pairs for sentence in pair.source])
        self.target = Tokens([sentence for pair in pairs for sentence in pair.target])
        self._source_starts = list(accumulate((len(pair.source) for pair in pairs), initial=0))
        self._target_starts = list(accumulate((len(pair.target) for pair in pairs), initial=0))

    def each(self, function: Callable[[int], Result]) -> list[Result]:
        """``function(k)`` for each pair k."""
        return map_threads(function, range(len(self.pairs)), self.n_threads)

    def task(self, k: int) -> Task:
        source = self.source.lengths[self._source_starts[k] : self._source_starts[k + 1]]
        target = self.target.lengths[self._target_starts[k] : self._target_starts[k + 1]]
        return Task(source, target, self.pairs[k].anchors, self._max_bead)

    def rows(self, k: int, source: Rows, target: Rows) -> tuple[Rows, Rows]:
        """The rows of pair k."""
        return source.between(*self._source_starts[k : k + 2]), target.between(
            *self._target_starts[k : k + 2]
        )


class Translated:
    """`source` and `target` have a row of terms for each sentence: stems, and the dictionary's phrases.

    The longest phrase takes the place of its words, which is also how Chinese is cut into words here.
    `translations` has a row for each source term, with the term itself if `identical`.
    """

    __slots__ = ("note", "source", "target", "translations", "vocabularies")

    def __init__(self, source: Tokens, target: Tokens, dictionary: Dictionary, *, identical: bool) -> None:
        stem_length = Settings.stem_length
        texts = Terms(source, stem_length), Terms(target, stem_length)
        matches = Matcher(dictionary, stem_length).match(*texts)
        self.note = matches.note
        self.vocabularies = texts[0].vocabulary, texts[1].vocabulary
        self.source, self.target = map(_segmented, texts)
        sources, targets = matches.sources, matches.targets
        if identical:
            sources += array("i", range(self.source.n_terms))
            targets += self.vocabularies[0].ids_in(self.vocabularies[1])
        self.translations = partners(sources, targets, self.source.n_terms, self.target.n_terms)


def partners(sources: array[int], targets: array[int], n_sources: int, n_targets: int) -> Rows:
    """For each source id, the distinct target ids that stand beside it. Pairs with -1 are passed over."""
    rows, columns, _ = Table(n_sources, n_targets, sources, targets, array("f", [1]) * len(sources)).entries()
    return Rows(columns, array("i", accumulate(count(rows, n_sources), initial=0)), n_targets)


def mask(vocabulary: Vocabulary, is_wanted: Callable[[str], bool]) -> bytes:
    """The terms whose first character is wanted, for `Rows.only`."""
    return bytes([is_wanted(term[0]) for term in vocabulary.words()])


def _segmented(text: Terms) -> Rows:
    sizes = array("i", [term.count(" ") + 1 for term in text.vocabulary.words()])
    return Rows(text.ids, text.offsets, len(sizes)).segmented(sizes)
