"""Any number of pairs as two long texts, so that one pass, and one model, covers them all."""

from __future__ import annotations

from array import array

from paralign._core.aligner import LexiconCounts
from paralign._core.common import renumber
from paralign.lexicon.cognates import Spellings
from paralign.lexicon.learned import dictionary_counts, summed
from paralign.lexicon.scripts import unlike_scripts
from paralign.sentences.copies import mark_copies
from paralign.sentences.halves import Half
from paralign.threads import map_threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import TypeAlias

    from paralign.lexicon.learned import Lexicon
    from paralign.lexicon.matching import Matcher
    from paralign.sentences.clocks import Times
    from paralign.sentences.pairs import Pair
    from paralign.settings import Settings

    Cell: TypeAlias = tuple[int, int]


def _times_of(pair: Pair) -> Sequence[Times | None]:
    if not all(pair.times):
        return None, None
    from paralign.sentences.clocks import on_one_clock

    return on_one_clock(*pair.times) or (None, None)


class Bitext:
    """Pair k runs from cell ``corners[k]`` to the next. `pins` are the pairs' anchors, source and target.

    `own_prior` is what spellings, sounds and the dictionary say of the words. `prior` adds a `known` lexicon.
    A bitext that is a `part` of another has `origins`: for each side, each sentence's position in the whole.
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
        self.pairs, self.notes = pairs, []
        self.origins: Sequence[array[int]] | None = None
        words = source.tokens.vocabulary, target.tokens.vocabulary
        twins = map_threads(lambda side: words[side].ids_in(words[1 - side]), (0, 1), n_threads)
        mark_copies(source, target, twins)
        stems = [(half.terms.vocabulary, half.terms.stem_of) for half in self.halves]
        spellings = Spellings(*words, stems, twins[0])
        n_fewer = min(len(source.sentences), len(target.sentences))
        self._spellings = spellings if n_fewer > settings.long_text else None
        tables = [spellings.counts(settings, n_threads, only_same=self._spellings is not None)]
        self.vocabularies = source.terms.vocabulary, target.terms.vocabulary
        if matcher is not None:
            matches = matcher.match(source.terms, target.terms)
            tables.append(
                dictionary_counts(matches, len(self.vocabularies[0]), len(self.vocabularies[1]), settings)
            )
            self.notes.append(matches.note)
        self._tables, self._known = tables, known
        self._scripts = unlike_scripts(source.tokens, target.tokens)
        if n_fewer > settings.self_taught or not self.hear_names(settings):
            self._set_priors()
        times = list(map(_times_of, pairs))
        self.source, self.target = map_threads(
            lambda side: self.halves[side].side([own[side] for own in times]), (0, 1), n_threads
        )
        self.corners = [
            (source.position(i), target.position(j))
            for i, j in zip(source.starts, target.starts, strict=True)
        ]
        self.pins = array("i"), array("i")
        for pair, first_i, first_j in zip(pairs, source.starts, target.starts, strict=False):
            for i, j in pair.pins():
                if source.is_searched(first_i + i) and target.is_searched(first_j + j):
                    self.pins[0].append(source.position(first_i + i))
                    self.pins[1].append(target.position(first_j + j))

    def find_cognates(self, settings: Settings, n_threads: int) -> bool:
        """Adds the cognates to the priors. A long text starts without them, since it seldom needs them.

        Returns False if there is nothing to add.
        """
        if self._spellings is None:
            return False
        table, self._spellings = self._spellings.counts(settings, n_threads), None
        if len(table) == len(self._tables[0]):
            return False
        self._tables[0] = table
        self._set_priors()
        return True

    def hear_names(self, settings: Settings) -> bool:
        """Adds to the priors the names that sound alike in two scripts.

        Returns False if there is nothing to add.
        """
        if self._scripts is None:
            return False
        from paralign.lexicon.sounds import sound_counts

        source, target = self.halves
        self._tables.append(sound_counts((source.tokens, target.tokens), self._scripts, settings))
        self._scripts = None
        self._set_priors()
        return True

    def _set_priors(self) -> None:
        self.prior = self.own_prior = LexiconCounts(*summed(self.vocabularies, self._tables, []))
        if self._known is not None:
            self.prior = LexiconCounts(*summed(self.vocabularies, self._tables, [self._known]))

    def part(
        self,
        orders: Sequence[array[int]],
        corners: list[Cell],
        *,
        seams: Sequence[Iterable[int]] = ((), ()),
        alone: bool = False,
        pinned: bool = False,
    ) -> Bitext:
        """The bitext of the sentences in `orders`, source and target. `Side.part` says what the options mean.

        It has the pins only if it is `pinned`, and must then have all their sentences, in order.
        """
        part = object.__new__(Bitext)
        vars(part).update(vars(self), corners=corners, pins=(array("i"), array("i")), origins=orders)
        part.source = self.source.part(orders[0], seams=seams[0], alone=alone)
        part.target = self.target.part(orders[1], seams=seams[1], alone=alone)
        if self.origins is not None:
            part.origins = list(map(renumber, orders, self.origins))
        for side in (0, 1) if pinned and self.pins[0] else ():
            place = {sentence: k for k, sentence in enumerate(orders[side])}
            part.pins[side].extend(map(place.__getitem__, self.pins[side]))
        return part
