"""Tells which of some learned languages a text is in, and whether it is in any of them."""

from __future__ import annotations

import numpy as np

from paralign.documents import index
from paralign.documents.collection import Collection
from paralign.documents.profiles import NO_FEATURE, Profiles, Wording, places_of
from paralign.documents.ragged import Floats, Ints, Mask, Ragged
from paralign.documents.settings import SETTINGS

FEWEST_DOCUMENTS = 3  # With fewer, nothing is usual.


class Identifier:
    """Naive Bayes over the features of words. Each of `groups` lists one language's rows of `tokens`."""

    def __init__(self, wording: Wording, tokens: Ragged, groups: list[Ints]) -> None:
        n_words = len(wording.word_keys)
        bags = [tokens.take(group).counted(np.arange(n_words)) for group in groups]
        holders = np.bincount(np.concatenate([bag.ids for bag, _ in bags]), minlength=n_words)
        used = np.flatnonzero(holders)
        self._keys, places = np.unique(wording.word_keys[used].ravel(), return_inverse=True)

        def by_feature(by_word: Floats | Ints) -> Floats:
            sums = np.bincount(places, np.repeat(by_word[used], wording.word_keys.shape[1]), len(self._keys))
            return np.asarray(sums * (self._keys != NO_FEATURE), np.float32)

        rates = np.column_stack([by_feature(np.bincount(bag.ids, np.sqrt(n), n_words)) for bag, n in bags])
        rates /= np.maximum(rates.sum(axis=0), 1)
        # A rare feature follows the topic as much as the language, so it leans most on the other languages.
        doubt = SETTINGS.borrowing + 1 / np.maximum(by_feature(holders), 1)
        rates = rates / np.maximum(rates.max(axis=1, keepdims=True), 1e-30) + doubt[:, None]
        scores = np.log(rates / rates.max(axis=1, keepdims=True)) * SETTINGS.feature_weight
        self._scores = np.vstack([scores, np.zeros(len(groups))]).astype(np.float32)

    def word_scores(self, wording: Wording) -> Floats:
        """For each word and language, a log likelihood of at most 0."""
        n_words, n_features = wording.word_keys.shape
        places = places_of(wording.word_keys.ravel(), self._keys).astype(np.int32)
        return Ragged(n_features * np.arange(n_words + 1), places).times(self._scores)


def votes(tokens: Ragged, word_scores: Floats) -> Floats:
    """The score of each row for each language. A word counts less each time that it is repeated."""
    words, counts = tokens.counted(np.arange(len(word_scores)))
    return words.times(word_scores, np.sqrt(counts, dtype=np.float32))


def foreignness(collection: Collection, word_scores: Floats, languages: Ints) -> Floats:
    """How much better each sentence fits another language than its document's, which `languages` has."""
    scores = collection.tokens.times(word_scores)
    own = scores[np.arange(len(scores)), languages[collection.owners]]
    return np.asarray(scores.max(axis=1, initial=-np.inf) - own)


class Habits:
    """Which short words the documents of one language use, and how widely."""

    def __init__(self, profiles: Profiles) -> None:
        features, n_documents = profiles.features, len(profiles.features)
        holders = profiles.totals() * profiles.is_word
        used = np.flatnonzero(holders)
        self._keys, self._is_known = profiles.keys[used], n_documents >= FEWEST_DOCUMENTS
        common = profiles.common_words()
        self.widespread_keys = profiles.keys[common[holders[common] >= SETTINGS.widespread * n_documents]]
        self._common_keys, self._common_counts = (
            profiles.keys[common],
            profiles.totals(profiles.counts)[common],
        )
        if not self._is_known:
            return
        # Each document is taken to be among those counted, and must not vouch for itself.
        self._familiarity = np.append((holders[used] - 1) / (n_documents - 1), 0)
        counts, familiarity, sizes, means = self._measure(profiles)
        self._usual = float(np.median(means))
        self._deviation = np.sqrt((counts * (familiarity - self._usual) ** 2).sum() / max(sizes.sum(), 1))
        is_odd = self._is_odd(sizes, means)
        holders = profiles.take(np.flatnonzero(~is_odd)).totals()
        enough = SETTINGS.known * np.count_nonzero(~is_odd) + 1
        self._known = np.append(np.minimum(holders[used] / enough, 1), 0)
        known = np.minimum((holders[features.ids] - np.repeat(~is_odd, features.sizes())) / enough, 1)
        self._usual_known = np.median(features.sums(counts * known) / np.maximum(sizes, 1))

    def strays(self, profiles: Profiles) -> Mask:
        """Marks the documents whose words this language seldom uses.

        A close language shares many, but wholly lacks some of the commonest, which counts against it too.
        """
        features = profiles.features
        if not self._is_known:
            return np.zeros(len(features), bool)
        counts, _, sizes, means = self._measure(profiles)
        # A document on another subject lacks the favourite words too, but uses few that are never used.
        known = self._known[places_of(profiles.keys, self._keys)][features.ids]
        shares = features.sums(counts * known) / np.maximum(sizes, 1)
        is_stray = self._is_odd(sizes, means) & (shares < SETTINGS.stray_known * self._usual_known)
        suspects = np.flatnonzero(is_stray)
        is_stray[suspects] = self.likeness(profiles.take(suspects))[0] < SETTINGS.stray
        return is_stray

    def likeness(self, profiles: Profiles) -> tuple[Floats, Floats]:
        """How familiar each document's short words are, where 1 is usual, and how many it has."""
        _, _, sizes, means = self._measure(profiles)
        order = np.argsort(self._common_keys)
        columns = places_of(profiles.keys, self._common_keys[order])[profiles.features.ids]
        found = np.zeros((len(sizes), len(order) + 1))
        found[profiles.features.owners(), columns] = profiles.counts
        found, n_found = found[:, :-1], found[:, :-1].sum(axis=1, keepdims=True)
        due = n_found * self._common_counts[order] / max(self._common_counts.sum(), 1)
        lacking = (due * ((found == 0) - np.exp(-due)) / np.maximum(n_found, 1)).sum(axis=1)
        return means / max(self._usual, 1e-9) - np.maximum(lacking, 0), sizes

    def _measure(self, profiles: Profiles) -> tuple[Ints, Floats, Floats, Floats]:
        """The count and familiarity of each entry, and each document's number and mean of those."""
        features = profiles.features
        familiarity = self._familiarity[places_of(profiles.keys, self._keys)][features.ids]
        counts = profiles.counts * profiles.is_word[features.ids]
        sizes = features.sums(counts)
        return counts, familiarity, sizes, features.sums(counts * familiarity) / np.maximum(sizes, 1)

    def _is_odd(self, sizes: Floats, means: Floats) -> Mask:
        return np.asarray((self._usual - means) * np.sqrt(sizes) > SETTINGS.stray_errors * self._deviation)


def partial_translations(collection: Collection, documents: Ints, by_sentence: Floats) -> Ints:
    """Those of `documents` that are another of them with a little put into a different language.

    `by_sentence` is the `foreignness` of each sentence.
    """
    impurity = np.bincount(collection.owners, by_sentence, len(collection))[documents]
    suspects = np.flatnonzero(impurity > SETTINGS.impurity)
    if not len(suspects):
        return suspects
    kinds = Ragged(collection.starts, collection.kinds).where(collection.has_text).take(documents)
    kinds = kinds.bags(np.arange(len(collection.kinds)))
    letters, foreign = np.zeros((2, len(collection.kinds)))
    letters[collection.kinds] = collection.lengths
    is_judged = np.isin(collection.owners, documents)
    foreign[collection.kinds[is_judged]] = by_sentence[is_judged]
    weights = letters / np.maximum(index.holders(kinds, len(letters)), 1)
    pairs = index.neighbours(kinds.take(suspects), kinds, weights, SETTINGS.n_candidates + 1)
    pairs[:, 0] = suspects[pairs[:, 0]]
    shared, sizes = index.overlap(kinds, kinds, letters, pairs)
    shared_foreign, all_foreign = index.overlap(kinds, kinds, foreign, pairs)
    # What it has and the other lacks must be foreign, and not merely hold something foreign.
    excess, own_letters = all_foreign[0] - all_foreign[1], sizes[0] - shared
    is_partial = (shared >= SETTINGS.partial_share * sizes.max(axis=0)) & (excess > SETTINGS.impurity)
    is_partial &= all_foreign[0] - shared_foreign > SETTINGS.foreign_rate * own_letters
    return np.asarray(documents[np.unique(pairs[is_partial, 0])])


def strays_among(wording: Wording, documents: Ints, habits: Habits) -> Mask:
    """Marks those of `documents` that are not in the language of `habits`.

    A page of code or a long list is unlike any language, so it is judged again by its prose alone.
    """
    collection = wording.collection
    tokens = wording.tokens(documents, wording.is_counted, SETTINGS.n_judged_tokens)
    is_stray = habits.strays(wording.short_words(tokens))
    if is_stray.any():
        is_common = np.isin(wording.word_keys[:, 0], habits.widespread_keys)
        is_prose = collection.tokens.totals(is_common.astype(np.float32)) >= SETTINGS.prose_words
        prose = collection.document_tokens(documents[is_stray], is_prose)
        likeness, sizes = habits.likeness(wording.short_words(prose))
        is_stray[is_stray] = (likeness < SETTINGS.prose_likeness) | (sizes < SETTINGS.least_prose)
    return is_stray
