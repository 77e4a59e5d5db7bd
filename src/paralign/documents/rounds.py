"""Pairs the documents of two languages, learns from the pairs, and pairs them again."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from paralign.documents import learning
from paralign.documents.coefficients import NAMES, Comparison, clues
from paralign.documents.collection import Collection
from paralign.documents.ragged import Floats, Ints, distinct_pairs
from paralign.documents.scoring import Fragments, Passages, Scoring, find_fragments
from paralign.documents.settings import SETTINGS
from paralign.documents.sides import Bilingual, Monolingual
from paralign.sentences.engine import Engine


class Rounds:
    """After each round, `candidates` are pairs of places in the two `sides`, each with its `odds`.

    Those are log odds against both documents having no partner. `chosen` are the candidates that
    were accepted, best first. The first round runs at once.
    """

    def __init__(
        self,
        collection: Collection,
        documents: tuple[Ints, Ints],
        names: Sequence[str],
        engine: Engine,
        threads: int | None,
    ) -> None:
        # A sentence that both sides hold was left untranslated.
        is_shared = (collection.recurrence(documents[0]) > 0) & (collection.recurrence(documents[1]) > 0)
        source, target = (
            Monolingual(collection, part, collection.content(part) & ~is_shared) for part in documents
        )
        self.sides = Bilingual(source, target, engine.matcher)
        self.model, self.n_rounds = engine.model, 0
        self._engine, self._threads = engine, threads
        self._comparison = Comparison(self.sides, names)
        self._seeds: Ints = np.zeros((0, 2), np.int64)
        self._settled: Ints = self._seeds
        self._pair()

    def repeat(self, progress: Callable[[float], object]) -> None:
        """Feeds the lexicon back until the pairs stay the same, or all but one in some hundreds do."""
        earlier: list[set[tuple[int, int]]] = []
        while self.n_rounds < SETTINGS.n_rounds and len(self._seeds):
            progress(1 - 0.6**self.n_rounds)
            seeds = {(source, target) for source, target in self._seeds.tolist()}
            if any(len(seeds ^ other) <= SETTINGS.unrest * len(seeds) for other in earlier):
                return
            earlier.append(seeds)
            sample = self._seeds[learning.affordable(self.sides, self._spans(self._seeds))]
            is_saturated = len(sample) < len(self._seeds)
            self.model = learning.learn(self._engine, self.sides, self._spans(distinct_pairs(sample)))
            self._pair()
            # Another round would learn from no more text, and has no doubt to remove.
            if is_saturated and self._is_nearly_settled():
                return

    def _is_nearly_settled(self) -> bool:
        n_pairs = len(self._seeds)
        n_left = min(len(self.sides.source.documents), len(self.sides.target.documents)) - n_pairs
        n_doubtful = n_pairs - len(self._settled)
        return n_doubtful <= SETTINGS.unrest * n_pairs and n_left <= SETTINGS.few_left * n_pairs

    def probabilities(self) -> Floats:
        """Of each candidate, against its documents' other candidates and their having no partner."""
        totals = []
        for column, side in zip(self.candidates.T, (self.sides.source, self.sides.target), strict=True):
            total = np.zeros(len(side.documents))
            np.logaddexp.at(total, column, self.odds)
            totals.append(total[column])
        return np.asarray(np.exp(self.odds - np.maximum(*totals)))

    def _pair(self) -> None:
        scoring, passages = self.sides.scoring(self.model)
        n_documents = len(self.sides.source.documents), len(self.sides.target.documents)
        sources, targets = (np.setdiff1d(np.arange(n_documents[k]), self._settled[:, k]) for k in (0, 1))
        found = self._comparison.candidates(scoring, passages, (sources, targets), is_early=self.n_rounds < 2)
        candidates = distinct_pairs(np.concatenate([self._seeds, found]))
        coefficients = self._comparison.coefficients(candidates)
        prior = -np.log(max(*n_documents, 1))

        # The likeliest go first. Two documents that have each settled with another need not meet.
        is_first = np.zeros(len(candidates), bool)
        is_first[_matching(candidates, coefficients[:, NAMES.index("bvoc")])] = True
        evidence = np.full(len(candidates), -np.inf)
        evidence[is_first] = self._verify(candidates[is_first], scoring, passages)
        firm = candidates[evidence + prior > SETTINGS.settled]
        is_open = ~is_first & ~(np.isin(candidates[:, 0], firm[:, 0]) & np.isin(candidates[:, 1], firm[:, 1]))
        evidence[is_open] = self._verify(candidates[is_open], scoring, passages)
        # The others stay as examples of false pairs, by which the coefficients are weighed.
        self.candidates, self.coefficients = candidates, coefficients

        is_true = np.zeros(len(evidence), bool)
        is_true[_matching(self.candidates, evidence + prior)] = True
        # Where most documents have found a partner, the few that are left are likely to belong together.
        n_left = np.array(n_documents) - is_true.sum() + 1
        prior = max(prior, np.log((is_true.sum() + 1) / n_left.prod(dtype=float)) - SETTINGS.caution)
        self.odds = evidence + prior + clues(self.coefficients, is_true)
        self.chosen = _matching(self.candidates, self.odds)
        n_sure = np.count_nonzero(self.odds[self.chosen] > SETTINGS.sure)
        self._seeds = self.candidates[self.chosen[: max(n_sure, SETTINGS.least_seeds)]]
        self._settled = self.candidates[self.chosen[self.odds[self.chosen] > SETTINGS.settled]]
        self.n_rounds += 1

    def _spans(self, pairs: Ints) -> Ints:
        return np.hstack([self.sides.source.spans(pairs[:, 0]), self.sides.target.spans(pairs[:, 1])])

    def _verify(self, candidates: Ints, scoring: Scoring, passages: tuple[Passages, Passages]) -> Floats:
        """The log likelihood ratio of each candidate, or minus infinity if too little of it is parallel."""
        spans = self._spans(candidates)
        sizes = spans[:, 1] - spans[:, 0]
        is_long = sizes > 3 * SETTINGS.excerpt
        owners = np.concatenate([np.flatnonzero(~is_long), *[np.flatnonzero(is_long)] * 3])
        parts = [spans[~is_long]]
        for sixths in (1, 3, 5):
            starts = spans[is_long, 0] + sizes[is_long] * sixths // 6 - SETTINGS.excerpt // 2
            parts.append(np.column_stack([starts, starts + SETTINGS.excerpt, spans[is_long, 2:]]))
        found = find_fragments(scoring, passages, np.concatenate(parts), threads=self._threads)
        is_covered = found.n_beads >= SETTINGS.least_cover * found.sizes().min(axis=1)
        evidence = found.scores - _cost_of_ends(found)
        evidence = np.where(is_long[owners], np.maximum(evidence, -SETTINGS.partial), evidence)
        is_covered &= found.n_beads > 0
        n_covered = np.bincount(owners, is_covered, len(spans))
        return np.where(n_covered > 0, np.bincount(owners, evidence, len(spans)), -np.inf)


def _cost_of_ends(found: Fragments) -> Floats:
    """Either the sentences outside a fragment were passed over, or it is a part that had to be found."""
    n_outside = np.abs(found.bounds - found.spans).sum(axis=1)
    return np.asarray(np.minimum(SETTINGS.skip * n_outside, found.chance() + SETTINGS.partial))


def _matching(candidates: Ints, odds: Floats) -> Ints:
    """Takes the likely candidates from the best down, each document once."""
    order = np.argsort(-odds, kind="stable")[: np.count_nonzero(odds > 0)]
    sources, targets, chosen = set(), set(), []
    for k, (source, target) in zip(order.tolist(), candidates[order].tolist(), strict=True):
        if source not in sources and target not in targets:
            sources.add(source)
            targets.add(target)
            chosen.append(k)
    return np.array(chosen, np.int64)
