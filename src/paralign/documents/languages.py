"""Separates documents into two unknown languages and strays.

A group is cut across its main direction of difference, and the cut is refined by naive Bayes. Documents that
share rare words are likely translations: the difference between such twins is one of language alone, so it
steers the cut away from topics.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from paralign._core.common import Vocabulary
from paralign.documents import index
from paralign.documents.collection import Collection
from paralign.documents.ragged import Floats, Ints, Mask, Ragged, evenly, ranges
from paralign.documents.settings import SETTINGS

ENDING = 3  # letters
SHORT_WORD = 4  # letters
ENOUGH_TEXT = 300  # letters
MOST_GROUPS = 12
MOST_DOUBTS = 3
MOST_REFINEMENTS = 10


@dataclass(frozen=True)
class Profiles:
    """How often each document has each feature: a short word, a long word's ending, or a last letter."""

    features: Ragged
    counts: Ints
    is_word: Mask  # for each feature: it is a whole word
    twins: Ints

    @classmethod
    def of(cls, collection: Collection, documents: Ints) -> Profiles:
        # What recurs may be boilerplate or left untranslated, so it counts only if there is little else.
        is_own = collection.recurrence(documents) == 1
        enough = np.minimum(collection.sizes(collection.has_text) / 4, ENOUGH_TEXT)
        is_counted = is_own | (collection.sizes(is_own) < enough)[collection.owners]
        tokens = collection.document_tokens(documents, is_counted)
        names = Vocabulary()
        feature_of = np.full((len(collection.words), 2), -1)
        for k, word in enumerate(collection.words.words()):
            if word[0].isalpha():
                feature = word if len(word) <= SHORT_WORD else "-" + word[-ENDING:]
                feature_of[k] = names.add(feature), names.add("-" + word[-1])
        doubled = Ragged(2 * tokens.offsets, np.column_stack([2 * tokens.ids, 2 * tokens.ids + 1]).ravel())
        is_word = np.array([name[0] != "-" for name in names.words()], bool)
        twins = index.twins(collection, documents, is_counted)
        if len(documents) < 2 * SETTINGS.rare:  # Among so few, every word is rare.
            twins = twins[:0]
        return cls(*doubled.counted(feature_of.ravel()), is_word, twins)

    def take(self, documents: Ints) -> Profiles:
        offsets = self.features.offsets
        places = np.full(len(self.features), -1)
        places[documents] = np.arange(len(documents))
        twins = places[self.twins]
        counts = self.counts[ranges(offsets[documents], offsets[documents + 1])]
        return Profiles(self.features.take(documents), counts, self.is_word, twins[(twins >= 0).all(axis=1)])

    def totals(self, weights: Floats | Ints | None = None) -> Floats:
        """For each feature, the sum of its `weights`, or the number of documents that hold it."""
        return np.bincount(self.features.ids, weights, len(self.is_word)).astype(np.float64)

    def common_words(self) -> Ints:
        """The whole words that are both frequent and widespread."""
        weights = self.totals(np.sqrt(self.counts)) * self.is_word
        return np.argsort(-weights, kind="stable")[: min(SETTINGS.n_common_words, np.count_nonzero(weights))]


def separations(collection: Collection, documents: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Yields ways to take the documents of two languages from `documents`, the likeliest first.

    There is more than one if the second language is so small that it may be strays, with both languages
    in the first group. Only pairing can tell.
    """
    profiles = Profiles.of(collection, documents)
    groups = _groups(profiles)[:2]
    for _ in range(MOST_DOUBTS):
        first, second = (documents[group[~_strays(profiles.take(group))]] for group in groups)
        yield (second, first) if len(second) and second[0] < first[0] else (first, second)
        larger, smaller = sorted(groups, key=len, reverse=True)
        if len(larger) < 2 or len(smaller) >= SETTINGS.lopsided * len(larger):
            return
        groups = _halves(profiles, larger)


def strays_among(collection: Collection, documents: Ints) -> Mask:
    """Marks those of `documents` that are not in the language of most."""
    return _strays(Profiles.of(collection, documents))


def _groups(profiles: Profiles) -> list[Ints]:
    """Two or more groups of documents that differ in language, the largest first."""
    pending = _halves(profiles, np.arange(len(profiles.features)))
    groups: list[Ints] = []
    while pending:
        group = pending.pop()
        halves = _halves(profiles, group)
        if (
            len(groups) + len(pending) < MOST_GROUPS
            and len(halves[1]) >= SETTINGS.least_group
            and _distance(*map(profiles.take, halves)) >= SETTINGS.distinct
        ):
            pending += halves
        else:
            groups.append(group)
    return sorted(groups, key=len, reverse=True)


def _halves(profiles: Profiles, group: Ints) -> list[Ints]:
    """The best cut of `group`, the larger half first."""
    if len(group) <= 2:
        return [group[:1], group[1:]]
    members = profiles.take(group)
    is_first = _refined(members, _principal_component(members) > 0)
    return sorted([group[is_first], group[~is_first]], key=len, reverse=True)


def _principal_component(profiles: Profiles) -> Floats:
    """Each document's place along the direction in which the widespread features vary most."""
    features = profiles.features
    chosen = np.argsort(-profiles.totals(), kind="stable")[: SETTINGS.n_split_features]
    column_of = np.full(len(profiles.is_word), len(chosen))  # The last column takes the rest, as zeros.
    column_of[chosen] = np.arange(len(chosen))
    columns = column_of[features.ids]
    counts = profiles.counts * (columns < len(chosen))
    weights = np.sqrt(counts / np.repeat(np.maximum(features.sums(counts), 1), features.sizes()))

    def vectors(documents: Ints) -> Floats:
        places = ranges(features.offsets[documents], features.offsets[documents + 1])
        rows = np.zeros((len(documents), len(chosen) + 1))
        rows[features.take(documents).owners(), columns[places]] = weights[places]
        return rows

    sample = vectors(evenly(len(features), SETTINGS.n_split_documents))
    centre = sample.mean(axis=0)
    twins = profiles.twins[evenly(len(profiles.twins), len(profiles.twins) * len(sample) // len(features))]
    differences = SETTINGS.twin_weight * (vectors(twins[:, 0]) - vectors(twins[:, 1]))
    matrix = np.concatenate([sample - centre, differences])
    direction = matrix[np.argmax((matrix**2).sum(axis=1))]
    for _ in range(40):  # Power iteration. Unlike `@`, einsum rounds alike on any number of threads.
        direction = np.einsum("df,d", matrix, np.einsum("df,f", matrix, direction))
        direction /= np.abs(direction).max() + 1e-30
    return features.sums(weights * direction[columns]) - float((centre * direction).sum())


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


def _distance(first: Profiles, second: Profiles) -> float:
    """The share of one group's common words that is foreign to the other.

    It is the lesser of the two, since a special topic brings words of its own but keeps the general ones.
    """
    counts = [profiles.totals(profiles.counts) for profiles in (first, second)]
    shares = []
    for profiles, (here, there) in ((first, counts), (second, counts[::-1])):
        common = profiles.common_words()
        due = here[common] * there.sum() / max(here.sum(), 1)
        is_foreign = due > SETTINGS.foreign_ratio * there[common] + 2
        shares.append(here[common][is_foreign].sum() / max(here[common].sum(), 1))
    return float(min(shares))


def _strays(profiles: Profiles) -> Mask:
    """Marks the documents whose words the others seldom use.

    A close language shares many, but wholly lacks some of the commonest, which counts against it too.
    """
    features = profiles.features
    if len(features) < 3:
        return np.zeros(len(features), bool)
    familiarity = (profiles.totals()[features.ids] - 1) / (len(features) - 1)
    counts = profiles.counts * profiles.is_word[features.ids]
    sizes = features.sums(counts)
    means = features.sums(counts * familiarity) / np.maximum(sizes, 1)
    usual = float(np.median(means))
    deviation = np.sqrt((counts * (familiarity - usual) ** 2).sum() / max(sizes.sum(), 1))
    is_stray: Mask = (usual - means) * np.sqrt(sizes) > SETTINGS.stray_errors * deviation

    # A document on another subject lacks the others' favourite words too, but uses few that they never do.
    others = profiles.take(np.flatnonzero(~is_stray))
    holders = others.totals()[features.ids] - np.repeat(~is_stray, features.sizes())
    known = np.minimum(holders / (SETTINGS.known * len(others.features) + 1), 1)
    shares = features.sums(counts * known) / np.maximum(sizes, 1)
    is_stray &= shares < SETTINGS.stray_known * np.median(shares)

    common = profiles.common_words()
    totals = profiles.totals(profiles.counts)[common]
    for document in np.flatnonzero(is_stray):
        row = slice(*features.offsets[document : document + 2])
        found = (profiles.counts[row, None] * (features.ids[row, None] == common)).sum(axis=0)
        due = found.sum() * (totals - found) / max((totals - found).sum(), 1)
        lacking = (due * ((found == 0) - np.exp(-due))).sum() / max(found.sum(), 1)  # beyond chance
        is_stray[document] = means[document] / usual - max(lacking, 0) < SETTINGS.stray
    return is_stray
