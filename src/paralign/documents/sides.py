"""The documents of two languages, and the scoring that a model gives them."""

from __future__ import annotations

from functools import lru_cache
from itertools import compress

import numpy as np

from paralign._core.common import Table, Vocabulary
from paralign._core.text import add_phrases
from paralign.documents import index
from paralign.documents.collection import Collection
from paralign.documents.ragged import Floats, Ints, Mask, Ragged, as_array, offsets_of
from paralign.documents.scoring import Passages, Scoring
from paralign.documents.settings import ALIGNER_SETTINGS, SETTINGS
from paralign.lexicon.cognates import cognates
from paralign.lexicon.learned import dictionary_counts
from paralign.lexicon.matching import Matcher, Terms
from paralign.sentences.model import Model

Entries = tuple[Ints, Ints, Floats]  # These are source phrases, target phrases and counts.


class Monolingual(Terms):
    """The counted sentences of some documents, numbered afresh: document k's start at ``starts[k]``.

    `sentences` has their numbers in the collection. `vocabulary` holds stems, and grows by the phrases and
    the models that are used; a phrase is its stems with spaces between.
    """

    def __init__(self, collection: Collection, documents: Ints, is_counted: Mask) -> None:
        self.collection, self.documents, self.sites = collection, documents, collection.sites[documents]
        sentences = collection.counted_sentences(documents, is_counted)
        self.starts, self.sentences = sentences.offsets, sentences.ids
        self.n_ignored = len(collection.counted_sentences(documents, collection.has_text).ids) - len(
            sentences.ids
        )
        tokens = collection.tokens.take(self.sentences)
        is_used = np.bincount(tokens.ids, minlength=len(collection.words)) > 0
        self.words = Vocabulary(compress(collection.words.words(), is_used.tolist()))
        self.vocabulary, stem_of = self.words.stems(ALIGNER_SETTINGS.stem_length)
        new_ids = np.zeros(len(is_used), np.int32)
        new_ids[is_used] = stem_of
        self.stems = Ragged(tokens.offsets, new_ids[tokens.ids])
        self.ids, self.offsets = as_array(self.stems.ids), as_array(self.stems.offsets)
        self.lengths = collection.lengths[self.sentences]

    def spans(self, documents: Ints) -> Ints:
        """The start and stop of the sentences of each of `documents`, which are places in this side."""
        return np.column_stack([self.starts[documents], self.starts[documents + 1]])

    def by_document(self, sentences: Ragged) -> Ragged:
        """Joins the rows of each document's sentences."""
        return Ragged(sentences.offsets[self.starts], sentences.ids)

    def shared_text(self, pairs: Ints) -> Floats:
        """For each pair of documents, the share of the longer one's letters in sentences that both have."""
        kinds = self.collection.kinds[self.sentences]
        weights = np.zeros(len(self.collection.kinds))
        weights[kinds] = self.lengths
        bags = Ragged(self.starts, kinds).bags(np.arange(len(weights)))
        shared, sizes = index.overlap(bags, bags, weights, pairs)
        return np.asarray(shared / sizes.max(axis=0))

    def text(self, start: int, stop: int) -> list[str]:
        return [self.collection.sentences[k] for k in self.sentences[start:stop].tolist()]

    def phrases(self, lists: list[PhraseList]) -> Ragged:
        """Each sentence's stems, and those of the listed phrases that it holds."""
        sizes = np.concatenate([listed.parts.sizes() for listed in lists])
        if not len(sizes):
            return self.stems
        parts = [np.asarray(listed.stems.ids_in(self.vocabulary))[listed.parts.ids] for listed in lists]
        return with_phrases(self.vocabulary, self.stems, Ragged(offsets_of(sizes), np.concatenate(parts)))[0]


class PhraseList:
    """The phrases of a vocabulary, each as a row of `parts`, which are ids of `stems`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        phrases = [name for name in vocabulary.words() if " " in name]
        self.stems = Vocabulary()
        ids = np.fromiter(map(self.stems.add, " ".join(phrases).split(" ") if phrases else ()), np.int32)
        self.parts = Ragged(offsets_of([phrase.count(" ") + 1 for phrase in phrases]), ids)


# One model serves many batches of a crawl, and its two vocabularies never change.
_phrases_of_model = lru_cache(maxsize=2)(PhraseList)


def with_phrases(vocabulary: Vocabulary, sentences: Ragged, phrases: Ragged) -> tuple[Ragged, Ints]:
    """`sentences` with an id for each occurrence of one of `phrases`, and the id of each of these."""
    arrays = (
        as_array(sentences.ids),
        as_array(sentences.offsets),
        as_array(phrases.ids),
        as_array(phrases.offsets),
    )
    ids, offsets, found = add_phrases(vocabulary, *arrays)
    return Ragged(np.asarray(offsets, np.int64), np.asarray(ids)), np.asarray(found)


class Bilingual:
    """A source and a target `Monolingual`, with what cognates and a dictionary say of their words."""

    def __init__(self, source: Monolingual, target: Monolingual, matcher: Matcher | None) -> None:
        self.source, self.target = source, target
        self.notes = []
        if n_ignored := source.n_ignored + target.n_ignored:
            self.notes.append(f"sentences ignored because they recur across documents: {n_ignored:,}")
        tables = [cognates(source.words, target.words, ALIGNER_SETTINGS)]
        if matcher is not None:
            matches = matcher.match(source, target)
            sizes = len(source.vocabulary), len(target.vocabulary)
            tables.append(dictionary_counts(matches, *sizes, ALIGNER_SETTINGS))
            self.notes.append(matches.note)
        self._prior = _joined([_entries(table) for table in tables])
        self._supplied = [
            PhraseList(side.vocabulary if matcher else Vocabulary()) for side in (source, target)
        ]

    def scoring(self, model: Model | None) -> tuple[Scoring, tuple[Passages, Passages]]:
        """The dictionary and lengths of `model`, or of spelling alone, and both sides as they see them."""
        sides = self.source, self.target
        learned, seen = self._learned(model)
        known = [[_phrases_of_model(words)] for words in model.lexicon.vocabularies] if model else [[], []]
        phrases = [sides[k].phrases([self._supplied[k], *known[k]]) for k in (0, 1)]
        counts = [np.bincount(phrases[k].ids, minlength=len(sides[k].vocabulary)) for k in (0, 1)]
        rates = [(counts[k] + seen[k] + 0.5) / (len(sides[k].stems.ids) + seen[k].sum() + 1) for k in (0, 1)]
        # A word that is far commoner than its look-alike is seldom translated by it.
        prior, totals = self._prior, []
        for k in (0, 1):
            own, other = prior[:2][k], prior[:2][1 - k]
            excess = np.maximum(counts[k][own] / np.maximum(counts[1 - k][other], 1), 1)
            guessed = np.bincount(own, prior[2] * excess, len(counts[k]))
            totals.append(seen[k] + np.where(seen[k] > 0, np.minimum(guessed, 1), guessed) + SETTINGS.doubt)
        scoring = _dictionary(_joined([prior, learned]), totals, rates, _spread(model))
        ratio = self._ratio(model)
        is_listed = scoring.unexplained[0] < 1, scoring.unexplained[1] < 1

        def passages(k: int, scale: float) -> Passages:
            listed = phrases[k].bags(np.where(is_listed[k], np.arange(len(is_listed[k])), -1))
            return Passages(
                listed,
                sides[k].stems.sizes().astype(np.float32),
                (sides[k].lengths * scale).astype(np.float32),
                listed.totals(np.log(scoring.unexplained[k])),
                sides[k].collection.kinds[sides[k].sentences],
            )

        return scoring, (passages(0, ratio), passages(1, 1))

    def _learned(self, model: Model | None) -> tuple[Entries, list[Floats]]:
        """The model's entries in our ids, and how often it saw each phrase of each side."""
        vocabularies = self.source.vocabulary, self.target.vocabulary
        if model is None:
            return _joined([]), [np.zeros(len(vocabulary)) for vocabulary in vocabularies]
        lexicon = model.lexicon
        ids = [np.asarray(lexicon.vocabularies[k].ids_in(vocabularies[k], add=True)) for k in (0, 1)]
        rows, columns, counts = _entries(lexicon.table)
        seen = [np.bincount(ids[k], lexicon.totals[k], len(vocabularies[k])).astype(float) for k in (0, 1)]
        return (ids[0][rows], ids[1][columns], np.maximum(counts - SETTINGS.discount, 0)), seen

    def _ratio(self, model: Model | None) -> float:
        """The ratio of a translation's length to its source's."""
        n_source, n_target = model.length_counts()[:2] if model else (0, 0)
        if min(n_source, n_target) >= 1:
            return n_target / n_source
        # Sentences may be cut differently on the two sides, and documents may be of different kinds.
        source, target = self.source, self.target
        whole = float(target.lengths.sum() + 1) / float(source.lengths.sum() + 1)
        by_sentence = whole * (len(source.lengths) + 1) / (len(target.lengths) + 1)
        by_document = whole * max(len(source.documents), 1) / max(len(target.documents), 1)
        return by_document if abs(np.log(by_document)) < abs(np.log(by_sentence)) - 0.1 else by_sentence


def _entries(table: Table) -> Entries:
    rows, columns, counts = table.entries()
    return np.asarray(rows), np.asarray(columns), np.asarray(counts)


def _joined(parts: list[Entries]) -> Entries:
    empty = np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0)
    sources, targets, counts = map(np.concatenate, zip(empty, *parts, strict=True))
    return sources, targets, counts


def _spread(model: Model | None) -> float:
    n_beads, deviation = model.length_counts()[2:] if model else (0, 0)
    # A variance of v for each letter is one of v / 4 for the root of the length.
    return float(np.sqrt((deviation / 4 + 20 * SETTINGS.spread**2) / (n_beads + 20)))


def _dictionary(entries: Entries, totals: list[Floats], rates: list[Floats], spread: float) -> Scoring:
    """Sums repeated entries, keeps those that tell something, and turns their counts into probabilities."""
    keys, same = np.unique(entries[0] << 32 | entries[1], return_inverse=True)
    sources, targets, counts = keys >> 32, keys & 0xFFFFFFFF, np.bincount(same, entries[2], len(keys))
    forward, backward = counts / totals[0][sources], counts / totals[1][targets]
    source_rates, target_rates = rates[0][sources], rates[1][targets]
    is_kept = (
        (np.maximum(forward, backward) >= SETTINGS.least_probability)
        & (np.maximum(source_rates, target_rates) <= SETTINGS.commonest)
        & (np.minimum(forward / target_rates, backward / source_rates) >= SETTINGS.least_association)
    )
    sources, targets, forward, backward = (x[is_kept] for x in (sources, targets, forward, backward))
    # Phrases overlap, so the entries of one may explain more than all of it.
    found = np.bincount(sources, forward, len(totals[0])), np.bincount(targets, backward, len(totals[1]))
    scales = [SETTINGS.most_found / np.maximum(share, SETTINGS.most_found) for share in found]
    return Scoring(
        Ragged.grouped(sources, targets, len(totals[0])),
        (forward * scales[1][targets]).astype(np.float32),
        (backward * scales[0][sources]).astype(np.float32),
        (rates[0].astype(np.float32), rates[1].astype(np.float32)),
        ((1 - found[0] * scales[0]).astype(np.float32), (1 - found[1] * scales[1]).astype(np.float32)),
        spread,
    )


def is_reversed(collection: Collection, sources: Ints, targets: Ints, model: Model | None) -> bool:
    """Whether `model` translates from the language of `targets` into that of `sources`."""
    if model is None:
        return False
    leaning = np.zeros(len(collection.stems) + 1)  # The last place takes the stems that do not occur.
    for k, sign in ((0, 1), (1, -1)):
        ids = np.asarray(model.lexicon.vocabularies[k].ids_in(collection.stems))
        leaning[ids] += sign * np.log1p(model.lexicon.totals[k])
    by_document = np.bincount(collection.owners, collection.tokens.totals(leaning[collection.stem_of]))
    by_document.resize(len(collection), refcheck=False)
    return bool(by_document[sources].sum() < by_document[targets].sum())
