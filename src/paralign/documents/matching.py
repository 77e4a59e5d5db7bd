"""Takes labelled documents through the choice of languages and the rounds of pairing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from paralign.documents import coefficients, index
from paralign.documents.choosing import NO_SIDE, ROLES, Languages, Sorting, Wish, choices
from paralign.documents.collection import Collection
from paralign.documents.labels import Catalogue, Label
from paralign.documents.misfits import Misfits, listed_misfits
from paralign.documents.profiles import Wording
from paralign.documents.ragged import Ints
from paralign.documents.rounds import Rounds
from paralign.documents.sides import is_reversed
from paralign.errors import InputError
from paralign.sentences.engine import Engine
from paralign.sentences.model import Model

NO_TEXT = "no text"
ANOTHER_LANGUAGE = "another language"
N_NAMED = 30  # A note names at most so many of the languages that were left out.


@dataclass(frozen=True)
class Match:
    """The numbers of a document and its translation, their probability and Nazar's coefficients."""

    source: int
    target: int
    score: float
    coefficients: dict[str, float]


class Matching:
    """Pairs `texts` within their sites. Each is then in `matches`, or in `unpaired` with its side and reason.

    The two `languages` are chosen by `wish`, unless they are given, as learned from other sites of the crawl.
    `left_out` counts the documents of each other language. The model `is_turned` if it runs from the target
    to the source. `is_taught` is as in `Rounds`, and `spelt` as in `learning.learn`.
    """

    def __init__(
        self,
        texts: Sequence[Sequence[str]],
        labels: Sequence[Label],
        engine: Engine,
        choice: Wish | Languages,
        progress: Callable[[float], object] = lambda share: None,
        *,
        is_taught: bool = False,
        spelt: bool = True,
    ) -> None:
        self._catalogue = catalogue = Catalogue(labels)
        self._collection = collection = Collection(texts, catalogue.sites)
        self._has_text = collection.sizes(collection.has_text) > 0
        self._copies = self._first_copies()
        wording = Wording(
            collection, np.flatnonzero(self._has_text & (self._copies == np.arange(len(texts))))
        )
        options = (
            [choice] if isinstance(choice, Languages) else choices(wording, catalogue, choice, engine.model)
        )
        attempts = (_Attempt(wording, catalogue, languages, engine, is_taught) for languages in options)
        self._best = best = max(attempts, key=lambda attempt: len(attempt.rounds.chosen), default=None)
        self.matches: list[Match] = []
        self.notes: list[str] = []
        self.model: Model | None = engine.model
        self.languages, self.is_turned = None, False
        if best is not None:
            best.rounds.repeat(progress, spelt=spelt)
            self.matches, self.model, self.notes = best.matches(), best.rounds.model, best.rounds.sides.notes
            self.languages, self.is_turned = best.languages, best.is_turned
            for side, name in enumerate(choice.documents if isinstance(choice, Wish) else ()):
                if (
                    name
                    and not self.matches
                    and np.count_nonzero(best.sorting.sides == side) == 1 < len(texts) - 1
                ):
                    cause = "no other document is in its language, and none translates it"
                    raise InputError(f"{name}: cannot stand for the {ROLES[side]} language: {cause}")
        self.left_out = Counter(best.sorting.others.values() if best else ())
        self.unpaired = self._unpaired()

    def misfits(self) -> dict[int, Misfits]:
        """Those of each paired document."""
        if self._best is None:
            return {}
        paired = [k for match in self.matches for k in (match.source, match.target)]
        sorting = self._best.sorting
        return dict(
            zip(
                paired,
                listed_misfits(self._collection, sorting.sides, sorting.is_foreign, paired),
                strict=True,
            )
        )

    def _first_copies(self) -> Ints:
        """For each document, the first that has the same sentences and makes the same claim."""
        claims = np.unique(self._catalogue.claims, return_inverse=True)[1]
        return self._collection.firsts(np.arange(len(self._collection)), claims)

    def _unpaired(self) -> dict[int, tuple[str | None, str]]:
        names, best = self._catalogue.names, self._best
        is_paired = np.zeros(len(names), bool)
        is_paired[[k for match in self.matches for k in (match.source, match.target)]] = True
        sides = best.sorting.sides if best else np.full(len(names), NO_SIDE)
        near: dict[int, int] = {}
        for side in (0, 1):
            members = np.flatnonzero(sides == side)
            near |= index.originals(self._collection, members, is_paired[members])
        rivals = best.best_matches() if best else {}
        unpaired = {}
        for document in np.flatnonzero(~is_paired).tolist():
            original = int(self._copies[document])
            original = near.get(original, original)
            if not self._has_text[document]:
                reason = NO_TEXT
            elif original != document:
                reason = f"duplicate of {names[original]}"
            elif best and sides[document] == NO_SIDE:
                reason = ANOTHER_LANGUAGE
            elif document in rivals:
                reason = f"its best match, {names[rivals[document]]}, has a better partner"
            else:
                reason = "no translation found"
            unpaired[document] = None if sides[original] == NO_SIDE else ROLES[sides[original]], reason
        return unpaired


def left_out_notes(left_out: Mapping[str, int]) -> list[str]:
    """A note that names the languages that were left out, if any were."""
    named = sorted((item for item in left_out.items() if item[0]), key=lambda item: (-item[1], item[0]))
    parts = [f"{name} ({count:,})" for name, count in named[:N_NAMED]]
    if n_others := sum(left_out.values()) - sum(count for _, count in named[:N_NAMED]):
        parts.append(f"others ({n_others:,})")
    return [f"documents left out for their language: {', '.join(parts)}"] if parts else []


class _Attempt:
    """The pairing of one choice of two languages, in terms of the collection's documents."""

    def __init__(
        self, wording: Wording, catalogue: Catalogue, languages: Languages, engine: Engine, is_taught: bool
    ) -> None:
        collection, sorting = wording.collection, languages.sort(wording, catalogue)
        source, target = (np.flatnonzero(sorting.sides == side) for side in (0, 1))
        self.is_turned = not is_taught and is_reversed(collection, source, target, engine.model)
        self._documents = (target, source) if self.is_turned else (source, target)
        if self.is_turned and not languages.is_fixed:
            sides = np.where(sorting.sides == NO_SIDE, NO_SIDE, 1 - sorting.sides)
            languages, sorting = languages.turned(), Sorting(sides, sorting.others, sorting.is_foreign)
            self.is_turned = False
        self.languages, self.sorting = languages, sorting
        self.rounds = Rounds(collection, self._documents, catalogue, engine, is_taught=is_taught)

    def matches(self) -> list[Match]:
        rounds, candidates = self.rounds, self._candidates()
        scores = dict(zip(rounds.chosen.tolist(), rounds.probabilities().tolist(), strict=True))
        return [
            Match(
                int(candidates[k, 0]),
                int(candidates[k, 1]),
                scores[k],
                dict(zip(coefficients.NAMES, rounds.coefficients[k].tolist(), strict=True)),
            )
            for k in rounds.chosen[np.argsort(candidates[rounds.chosen, 0])].tolist()
        ]

    def best_matches(self) -> dict[int, int]:
        """The likeliest partner of each document that has a likely one."""
        odds, found = self.rounds.odds, {}
        for source, target in self._candidates()[odds > 0][
            np.argsort(odds[odds > 0], kind="stable")
        ].tolist():
            found[source], found[target] = target, source
        return found

    def _candidates(self) -> Ints:
        columns = [self._documents[k][self.rounds.candidates[:, k]] for k in (0, 1)]
        return np.column_stack(columns[:: -1 if self.is_turned else 1])
