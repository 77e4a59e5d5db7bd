"""Pairs the documents of two languages, learns from the pairs, and pairs them again."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from paralign.documents import assignment, learning
from paralign.documents.coefficients import NAMES, Comparison, Space, clues
from paralign.documents.collection import Collection
from paralign.documents.labels import Catalogue
from paralign.documents.ragged import Floats, Ints, Mask, Ragged, distinct_pairs, pair_keys
from paralign.documents.scoring import Fragments, Passages, Scoring, find_fragments
from paralign.documents.settings import SETTINGS
from paralign.documents.sides import Bilingual, Monolingual
from paralign.sentences.engine import Engine


class Rounds:
    """After each round, `candidates` are pairs of places in the two `sides`, each with its `odds`.

    Those are log odds against both documents having no partner. `chosen` are the candidates that
    were accepted, best first. Only documents of one site meet. The first round runs at once.
    The model of `engine` `is_taught` if it was learned from other sites of the same crawl.
    """

    def __init__(
        self,
        collection: Collection,
        documents: tuple[Ints, Ints],
        catalogue: Catalogue,
        engine: Engine,
        *,
        is_taught: bool = False,
    ) -> None:
        # A sentence that both sides hold was left untranslated.
        is_shared = (collection.recurrence(documents[0]) > 0) & (collection.recurrence(documents[1]) > 0)
        source, target = (
            Monolingual(collection, part, collection.telling(part, ~is_shared)) for part in documents
        )
        self.sides = Bilingual(source, target, engine.matcher)
        self.model, self.n_rounds = engine.model, 0
        self._engine, self._is_taught = engine, is_taught
        self._comparison = Comparison(self.sides, catalogue.names)
        copies = Ragged(collection.starts, collection.kinds).where(is_shared & collection.has_text)
        self._copies = Space(*(copies.take(part).bags(np.arange(len(is_shared))) for part in documents))
        hints = catalogue.hints(*documents)
        self._hints = np.column_stack([np.searchsorted(documents[k], hints[:, k]) for k in (0, 1)])
        n_sites = int(collection.sites.max(initial=0)) + 1
        self._site_sizes = np.array([np.bincount(side.sites, minlength=n_sites) for side in (source, target)])
        self._seeds: Ints = np.zeros((0, 2), np.int64)
        self._settled: Ints = self._seeds
        self._rivals: Ints = self._seeds
        self._pair()

    def repeat(self, progress: Callable[[float], object], *, spelt: bool) -> None:
        """Learns and pairs in turn. At the end, the few documents that are left in doubt all meet."""
        self._learn(progress, spelt)
        if self.n_rounds > 1 and len(self._settled) < min(self._site_sizes.sum(axis=1)):
            self._pair(is_last=True)

    def _learn(self, progress: Callable[[float], object], spelt: bool) -> None:
        """Feeds the lexicon back until the pairs stay the same, or all but one in some hundreds do."""
        earlier: list[set[tuple[int, int]]] = []
        if self._is_taught and len(self._settled) >= (1 - SETTINGS.few_left) * len(self.chosen):
            return
        while self.n_rounds < (SETTINGS.n_taught_rounds if self._is_taught else SETTINGS.n_rounds) and len(
            self._seeds
        ):
            progress(1 - 0.6**self.n_rounds)
            seeds = {(source, target) for source, target in self._seeds.tolist()}
            if any(len(seeds ^ other) <= SETTINGS.unrest * len(seeds) for other in earlier):
                return
            earlier.append(seeds)
            sample = self._seeds[learning.affordable(self.sides, self._spans(self._seeds))]
            is_saturated = len(sample) < len(self._seeds)
            self.model = learning.learn(
                self._engine, self.sides, self._spans(distinct_pairs(sample)), spelt=spelt
            )
            self._pair()
            # Another round would learn from no more text, and has no doubt to remove.
            if is_saturated and self._is_nearly_settled():
                return

    def _is_nearly_settled(self) -> bool:
        n_pairs = len(self._seeds)
        n_left = min(len(self.sides.source.documents), len(self.sides.target.documents)) - n_pairs
        n_doubtful = n_pairs - len(self._settled)
        return n_doubtful <= SETTINGS.few_doubts * n_pairs and n_left <= SETTINGS.few_left * n_pairs

    def probabilities(self) -> Floats:
        """The probability of each chosen pair. A near duplicate of its partner is no rival to a document."""
        exchanges = assignment.Exchanges(self.candidates, self.odds, self.chosen)
        is_rival = []
        for ousted, column, side in zip(
            exchanges.ousted, self.candidates.T[::-1], (self.sides.target, self.sides.source), strict=True
        ):
            is_rival.append(np.isfinite(self.odds) & (ousted < len(self.odds)))
            versions = np.column_stack([column[is_rival[-1]], column[ousted[is_rival[-1]]]])
            is_rival[-1][is_rival[-1]] = side.shared_text(versions) < SETTINGS.near_duplicate
        return assignment.probabilities(self.odds, self.chosen, exchanges, is_rival)

    def _pair(self, *, is_last: bool = False) -> None:
        """A round that `is_last` has the model of the one before, and so knows what that has verified."""
        if not is_last:
            self._scored = self.sides.scoring(self.model)
            self._verified: dict[int, float] = {}
        scoring, passages = self._scored
        few_pairs = SETTINGS.few_taught_pairs if self._is_taught and not self.n_rounds else SETTINGS.few_pairs
        n_documents = len(self.sides.source.documents), len(self.sides.target.documents)
        sources, targets = (np.setdiff1d(np.arange(n_documents[k]), self._settled[:, k]) for k in (0, 1))
        found = self._comparison.candidates(
            scoring,
            passages,
            (sources, targets),
            is_early=self.n_rounds < 2 and not self._is_taught,
            few_pairs=SETTINGS.few_last_pairs if is_last and not self._is_taught else few_pairs,
        )
        candidates = distinct_pairs(np.concatenate([self._seeds, self._rivals, self._hints, found]))
        coefficients = self._comparison.coefficients(candidates)
        sites = self.sides.source.sites[candidates[:, 0]]
        prior = -np.log(np.maximum(self._site_sizes.max(axis=0), 1))[sites]
        is_hinted = np.isin(pair_keys(candidates), pair_keys(self._hints))

        # The likeliest go first. Two documents that have each settled with another need not meet, unless
        # they are nearly as alike, as the versions of one page are.
        likeness = coefficients[:, NAMES.index("bvoc")]
        is_first = is_hinted.copy()
        is_first[assignment.greedy(candidates, likeness)] = True
        evidence = np.full(len(candidates), -np.inf)
        evidence[is_first] = self._evidence(candidates[is_first])
        is_firm = evidence + prior > SETTINGS.settled
        bars = [np.zeros(n) for n in n_documents]
        for bar, column in zip(bars, candidates.T, strict=True):
            bar[column[is_firm]] = likeness[is_firm]
        source_bar, target_bar = bars[0][candidates[:, 0]], bars[1][candidates[:, 1]]
        is_rival = likeness >= SETTINGS.rival_likeness * np.maximum(source_bar, target_bar)
        is_free = (np.minimum(source_bar, target_bar) == 0) & (
            likeness >= SETTINGS.far_behind * np.maximum(source_bar, target_bar)
        )
        is_open = ~is_first & (is_rival | is_free)
        evidence[is_open] = self._evidence(candidates[is_open])
        self._rivals = candidates[is_rival & (np.maximum(source_bar, target_bar) > 0)]
        # The others stay as examples of false pairs, by which the coefficients are weighed.
        self.candidates, self.coefficients = candidates, coefficients

        is_true = np.zeros(len(evidence), bool)
        is_true[assignment.greedy(self.candidates, evidence + prior)] = True
        # Where most documents have found a partner, the few that are left are likely to belong together.
        n_true = np.bincount(sites[is_true], minlength=self._site_sizes.shape[1])
        n_left = self._site_sizes - n_true + 1
        prior = np.maximum(
            prior, (np.log((n_true + 1) / n_left.prod(axis=0, dtype=float)) - SETTINGS.caution)[sites]
        )
        self.odds = evidence + prior + clues(self.coefficients, is_true)
        # Rare text that is the same in both, such as code, tells which of several similar pages it is.
        self.odds += SETTINGS.copy_clue * np.sqrt(self._copies.shared(candidates))
        if is_hinted.any():
            self._heed_hints(is_hinted, is_true, evidence)
        self.chosen = assignment.assigned(self.candidates, self.odds)
        n_sure = np.count_nonzero(self.odds[self.chosen] > SETTINGS.sure)
        self._seeds = self.candidates[self.chosen[: max(n_sure, SETTINGS.least_seeds)]]
        self._settled = self.candidates[self.chosen[self.odds[self.chosen] > SETTINGS.settled]]
        self.n_rounds += 1

    def _heed_hints(self, is_hinted: Mask, is_true: Mask, evidence: Floats) -> None:
        """Raises the odds of the pairs that names or links suggest, in the sites where those prove right.

        A pair too short to be verified needs only lengths that fit.
        """
        candidates, spans = self.candidates, self._spans(self.candidates)
        sizes = spans[:, 1::2] - spans[:, ::2]
        is_short = (sizes.min(axis=1) > 0) & (sizes.max(axis=1) <= SETTINGS.unverifiable)
        may_fit = is_short & (self.coefficients[:, NAMES.index("l")] >= SETTINGS.fitting_length)
        is_elsewhere = is_true & ~is_hinted & (evidence > SETTINGS.margin)
        is_wrong = np.isinf(evidence) & ~may_fit & (sizes.min(axis=1) > 0)
        for column in candidates.T:
            is_wrong |= np.isin(column, column[is_elsewhere]) & (evidence <= SETTINGS.margin)
        sites = self.sides.source.sites[candidates[:, 0]]
        is_reliable = (np.bincount(sites, is_hinted * (0.5 - is_wrong)) >= 0)[sites] & is_hinted & ~is_wrong
        hinted = np.where(may_fit, np.maximum(evidence, -SETTINGS.hint / 2), evidence) + SETTINGS.hint
        # Among versions of one page, which all fit well, the hint decides.
        hinted = np.where(evidence > SETTINGS.margin, np.maximum(hinted, self.odds) + evidence / 2, hinted)
        self.odds = np.where(is_reliable, np.maximum(hinted, self.odds), self.odds)

    def _spans(self, pairs: Ints) -> Ints:
        return np.hstack([self.sides.source.spans(pairs[:, 0]), self.sides.target.spans(pairs[:, 1])])

    def _evidence(self, candidates: Ints) -> Floats:
        keys = pair_keys(candidates).tolist()
        new = candidates[np.array([key not in self._verified for key in keys], bool)]
        self._verified.update(
            zip(pair_keys(new).tolist(), self._verify(new, *self._scored).tolist(), strict=True)
        )
        return np.array([self._verified[key] for key in keys], float)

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
        found = find_fragments(scoring, passages, np.concatenate(parts), threads=self._engine.threads)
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
