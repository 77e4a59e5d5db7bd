"""Groups documents by their unknown languages.

A group is cut across its main direction of difference, and the cut is refined by naive Bayes. Documents that
share rare words are likely translations: the difference between such twins is one of language alone, so it
steers the cut away from topics. A cut stands if its halves differ in their common words. An early cut may run
through a language, so groups that do not differ are joined again.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from paralign.documents import index
from paralign.documents.languages import Habits, Identifier, votes
from paralign.documents.profiles import Profiles, Wording
from paralign.documents.ragged import Floats, Ints, Mask, evenly, ranges
from paralign.documents.settings import SETTINGS

MOST_GROUPS = 200
MOST_DOUBTS = 3
MOST_REFINEMENTS = 10
N_REGROUPINGS = 3
N_ITERATIONS = 30


class Sample:
    """Some `documents` to learn languages from. A group is an array of places among them."""

    def __init__(self, wording: Wording, documents: Ints) -> None:
        self._wording, self.documents = wording, documents
        most = max(SETTINGS.n_judged_tokens, SETTINGS.n_sampled_tokens // max(len(documents), 1))
        self._tokens = wording.tokens(documents, wording.is_counted, most)
        self._profiles = wording.profiles(self._tokens)
        self._twins: Ints = np.zeros((0, 2), np.int64)
        if len(documents) >= 2 * SETTINGS.rare:  # Among fewer, every word is rare.
            self._twins = index.twins(wording.collection, documents, wording.is_counted)
        self._whole: set[bytes] = set()  # These groups are known to be of one language.

    def identifier(self, groups: list[Ints]) -> Identifier:
        return Identifier(self._wording, self._tokens, groups)

    def habits(self, group: Ints) -> Habits:
        return Habits(self._profiles.take(group))

    def languages(self, claims: Sequence[str]) -> list[Ints]:
        """Groups that surely differ, the largest first. Documents with one claim start out together."""
        names, claimed = np.unique(claims, return_inverse=True)
        groups: list[Ints] = [np.flatnonzero(claimed == k) for k in range(len(names))]
        if not names[0] and (len(names) == 2 or 2 * len(groups[0]) > len(claims)):
            groups = [np.arange(len(claims))]  # The claims are too few to start from.
        elif len(names) > 2 and not names[0] and len(groups[0]) < 2 * SETTINGS.least_group:
            del groups[0]  # So few that claim nothing cannot be sorted among themselves.
        for _ in range(N_REGROUPINGS):
            parts = self._cut(groups)
            joined = self._joined(parts)
            is_settled = len(groups) == len(parts) == len(joined) or len(joined) == len(parts) <= 2
            groups = joined if is_settled else self._reassigned(joined)
            if is_settled:
                break
        return _largest_first(groups)

    def guesses(self, groups: list[Ints]) -> Iterator[list[Ints]]:
        """Finer groupings, for languages with too few documents to be sure of. Only pairing can tell."""
        is_stray = [self.habits(group).strays(self._profiles.take(group)) for group in groups]
        strays = np.concatenate([group[mask] for group, mask in zip(groups, is_stray, strict=True)])
        for _ in range(MOST_DOUBTS):
            if len(groups[0]) < 2:
                break
            finer = _largest_first([*self._halves(groups[0]), *groups[1:]])
            if len(finer) == len(groups):
                break
            if len(strays):
                yield _largest_first([*(np.setdiff1d(group, strays) for group in groups), np.sort(strays)])
                strays = strays[:0]
            yield (groups := finer)
            if len(groups[1]) >= SETTINGS.lopsided * len(groups[0]):
                break

    def _cut(self, groups: list[Ints]) -> list[Ints]:
        pending = list(groups)
        done: list[Ints] = []
        while pending:
            group = pending.pop()
            is_open = len(group) >= 2 * SETTINGS.least_group and group.tobytes() not in self._whole
            if is_open and len(done) + len(pending) < MOST_GROUPS:
                cuts = (cut for cut in self._cuts(group) if len(cut[1]) >= SETTINGS.least_group)
                if halves := next((cut for cut in cuts if self._differ(*cut)), None):
                    pending += halves
                    continue
            self._whole.add(group.tobytes())
            done.append(group)
        return done

    def _cuts(self, group: Ints) -> Iterator[list[Ints]]:
        """Ways to cut `group`, the likeliest first."""
        yield (halves := self._halves(group))
        # A few odd documents may draw the cut to themselves, and hide two languages among the rest.
        if 0 < len(halves[1]) < SETTINGS.least_group:
            yield self._halves(halves[0])
        # Close languages differ less than subjects do, but have common words that never meet.
        members = self._profiles.take(group)
        is_ample = _Usage(members).n_words >= 2 * SETTINGS.ample_words
        if is_ample and (is_first := _by_rival_words(members)) is not None:
            is_first = _refined(members, is_first)
            yield sorted([group[is_first], group[~is_first]], key=len, reverse=True)

    def _joined(self, groups: list[Ints]) -> list[Ints]:
        """Each group joins the nearest larger one from which it does not differ."""
        groups = _largest_first(groups)
        usages = [_Usage(self._profiles.take(group)) for group in groups]
        leaders = list(range(len(groups)))
        distances = {pair: _distance(*(usages[k] for k in pair)) for pair in combinations(leaders, 2)}
        for k in range(1, len(groups)):
            nearest = min((j for j in range(k) if leaders[j] == j), key=lambda j: distances[j, k])
            if usages[k].n_words >= SETTINGS.least_words:
                leaders[k] = k if self._differ(groups[nearest], groups[k]) else nearest
            elif len(groups[nearest]) >= SETTINGS.sure_group:
                likeness, _ = self.habits(groups[nearest]).likeness(self._profiles.take(groups[k]))
                leaders[k] = nearest if likeness.mean() >= SETTINGS.usual_likeness else k
        return [
            np.sort(np.concatenate([group for group, own in zip(groups, leaders, strict=True) if own == k]))
            for k in sorted(set(leaders))
        ]

    def _reassigned(self, groups: list[Ints]) -> list[Ints]:
        best = votes(self._tokens, self.identifier(groups).word_scores(self._wording)).argmax(axis=1)
        return _largest_first([np.flatnonzero(best == k) for k in range(len(groups))])

    def _differ(self, first: Ints, second: Ints) -> bool:
        """Close languages differ in few words, but unlike two subjects they have twins across them."""
        usages = [_Usage(self._profiles.take(group)) for group in (first, second)]
        sides = np.zeros(len(self.documents), int)
        sides[first], sides[second] = 1, -1
        products = sides[self._twins].prod(axis=1)
        n_across, n_twins = np.count_nonzero(products < 0), np.count_nonzero(products)
        are_versions = n_across >= max(SETTINGS.least_twins, SETTINGS.twins_across * n_twins)
        is_ample = min(usage.n_words for usage in usages) >= SETTINGS.ample_words
        return _distance(*usages) >= (SETTINGS.close if are_versions and is_ample else SETTINGS.distinct)

    def _halves(self, group: Ints) -> list[Ints]:
        """The best cut of `group`, the larger half first."""
        if len(group) <= 2:
            return [group[:1], group[1:]]
        members = self._profiles.take(group)
        places = np.full(len(self.documents), -1)
        places[group] = np.arange(len(group))
        twins = places[self._twins]
        is_first = _refined(members, _principal_component(members, twins[(twins >= 0).all(axis=1)]) > 0)
        return sorted([group[is_first], group[~is_first]], key=len, reverse=True)


def _largest_first(groups: list[Ints]) -> list[Ints]:
    return sorted((group for group in groups if len(group)), key=lambda group: (-len(group), group[0]))


def _principal_component(profiles: Profiles, twins: Ints) -> Floats:
    """Each document's place along the direction in which the widespread features vary most."""
    features = profiles.features
    chosen = np.argsort(-profiles.totals(), kind="stable")[: SETTINGS.n_split_features]
    column_of = np.full(len(profiles.keys), len(chosen))  # The last column takes the rest, as zeros.
    column_of[chosen] = np.arange(len(chosen))
    columns = column_of[features.ids]
    counts = profiles.counts * (columns < len(chosen))
    weights = np.sqrt(counts / np.repeat(np.maximum(features.sums(counts), 1), features.sizes()))

    def vectors(documents: Ints) -> Floats:
        places = ranges(features.offsets[documents], features.offsets[documents + 1])
        rows = np.zeros((len(documents), len(chosen) + 1), np.float32)
        rows[features.take(documents).owners(), columns[places]] = weights[places]
        return rows

    sample = vectors(evenly(len(features), SETTINGS.n_split_documents))
    centre = sample.mean(axis=0)
    twins = twins[evenly(len(twins), len(twins) * len(sample) // len(features))]
    differences = SETTINGS.twin_weight * (vectors(twins[:, 0]) - vectors(twins[:, 1]))
    matrix = np.concatenate([sample - centre, differences])
    direction = matrix[np.argmax((matrix**2).sum(axis=1))]
    for _ in range(N_ITERATIONS):  # This is power iteration. Unlike `@`, einsum rounds alike on any threads.
        direction = np.einsum("df,d", matrix, np.einsum("df,f", matrix, direction))
        direction /= np.abs(direction).max() + 1e-30
    return features.sums(weights * direction[columns]) - float((centre * direction).sum())


def _by_rival_words(profiles: Profiles) -> Mask | None:
    """Parts the documents by the two widespread words that avoid each other most, if any do."""
    holders = profiles.totals() * profiles.is_word
    words = np.argsort(-holders, kind="stable")[: 2 * SETTINGS.n_common_words]
    column_of = np.full(len(holders), len(words))
    column_of[words] = np.arange(len(words))
    holds = np.zeros((len(profiles.features), len(words) + 1), np.int64)
    holds[profiles.features.owners(), column_of[profiles.features.ids]] = 1
    holds = holds[:, :-1] * profiles.is_word[words]
    due = np.outer(holders[words], holders[words]) / len(holds)
    avoidance = (due + 1) / (holds.T @ holds + 2)
    first, second = np.unravel_index(np.argmax(avoidance), avoidance.shape)
    if avoidance[first, second] < SETTINGS.avoidance:
        return None
    leanings = np.log(avoidance[second] / avoidance[first])
    return np.asarray((holds * leanings).sum(axis=1) > 0)


def _refined(profiles: Profiles, is_first: Mask) -> Mask:
    """Moves each document to the half whose other documents predict it best, until none moves."""
    features, weights = profiles.features, np.sqrt(profiles.counts)
    sizes, totals = features.sums(weights), profiles.totals(weights)
    # Each half is smoothed towards the whole, most of all for rare features, which follow the topic.
    background = (totals[features.ids] - weights + 0.1) / max(sizes.sum(), 1)
    trust = (1 - 1 / np.maximum(profiles.totals() - 1, 1) ** 0.7)[features.ids]
    for _ in range(MOST_REFINEMENTS):
        if min(is_first.sum(), (~is_first).sum()) < 3:  # Too few are left when one is left out.
            break
        fits = []
        for is_member in (is_first, ~is_first):
            own = weights * np.repeat(is_member, features.sizes())
            size = np.repeat(sizes[is_member].sum() - sizes * is_member, features.sizes())
            rates = (profiles.totals(own)[features.ids] - own) / (size + 1e-9)
            fits.append(features.sums(weights * np.log(trust * rates + (1 - trust) * background)))
        moved = np.where(fits[0] == fits[1], is_first, fits[0] > fits[1])
        if np.array_equal(moved, is_first):
            break
        is_first = moved
    return is_first


class _Usage:
    """How often a group has each feature, and which are its common words."""

    def __init__(self, profiles: Profiles) -> None:
        self.counts, self.common = profiles.totals(profiles.counts), profiles.common_words()
        self.size, self.n_words = self.counts.sum(), self.counts[profiles.is_word].sum()


def _distance(first: _Usage, second: _Usage) -> float:
    """The share of one group's common words that is foreign to the other.

    It is the lesser of the two, since a special topic brings words of its own but keeps the general ones.
    """
    shares = []
    for here, there in ((first, second), (second, first)):
        counts = here.counts[here.common]
        due = counts * there.size / max(here.size, 1)
        is_foreign = due > SETTINGS.foreign_ratio * there.counts[here.common] + 2
        shares.append(counts[is_foreign].sum() / max(counts.sum(), 1))
    return float(min(shares))
