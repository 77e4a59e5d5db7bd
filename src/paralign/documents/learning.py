"""Learns a model from parallel text: the aligner's words and lengths, and phrases of two words."""

from __future__ import annotations

from array import array

import numpy as np

from paralign._core.common import Table, Vocabulary
from paralign.documents import index
from paralign.documents.ragged import (
    Floats,
    Ints,
    Ragged,
    as_array,
    distinct_pairs,
    evenly,
    offsets_of,
    ranges,
)
from paralign.documents.settings import SETTINGS
from paralign.documents.sides import Bilingual, Monolingual, with_phrases
from paralign.lexicon.learned import Lexicon
from paralign.sentences.alignment import Alignment, rungs_of
from paralign.sentences.engine import Engine
from paralign.sentences.model import Model
from paralign.sentences.pairs import Pair
from paralign.text.characters import spaced

SURE_BEAD = 0.8


def affordable(sides: Bilingual, spans: Ints) -> Ints:
    """Those of `spans` that one round learns from. The best alone could all be on one subject."""
    offsets = sides.source.stems.offsets
    n_tokens = int((offsets[spans[:, 1]] - offsets[spans[:, 0]]).sum())
    return evenly(len(spans), 1 + len(spans) * SETTINGS.n_training_tokens // max(n_tokens, 1))


def learn(engine: Engine, sides: Bilingual, spans: Ints, *, spelt: bool = True) -> Model | None:
    """What `engine` knows, and what it learns from `spans`: starts and stops in the source and target.

    A model that no user will see or save need not be `spelt`.
    """
    if not len(spans):
        return engine.model
    pairs = [Pair(sides.source.text(*span[:2]), sides.target.text(*span[2:])) for span in spans.tolist()]
    outcome = engine.run_default(pairs, None)
    model = outcome.model(spelt=spelt)
    model = model.merged(_phrase_model(sides, _sure_beads(sides, outcome.alignments, spans), model, spelt))
    return model if engine.model is None else engine.model.merged(model)


def _sure_beads(sides: Bilingual, alignments: list[Alignment], spans: Ints) -> Ints:
    """In the same form as `spans`. Beads that start alike count once, or copies would prove themselves."""
    parts = []
    for alignment, span in zip(alignments, spans, strict=True):
        source_rungs, target_rungs, scores = rungs_of(alignment)
        source, target = span[0] + source_rungs, span[2] + target_rungs
        beads = np.column_stack([source[:-1], source[1:], target[:-1], target[1:]])
        parts.append(beads[np.asarray(scores) >= SURE_BEAD])
    beads = np.concatenate(parts)
    beads = beads[(beads[:, 1::2] > beads[:, ::2]).all(axis=1)]
    kinds = sides.source.collection.kinds.astype(np.int64)
    keys = kinds[sides.source.sentences[beads[:, 0]]] << 32 | kinds[sides.target.sentences[beads[:, 2]]]
    return np.asarray(beads[np.sort(np.unique(keys, return_index=True)[1])])


class _BeadTerms:
    """One side of some beads. Its terms are the stems that a model knows, and pairs of them that recur."""

    def __init__(self, side: Monolingual, beads: Ints, known: Vocabulary, spellings: list[str]) -> None:
        self.names, self._spellings = Vocabulary(known.words()), spellings
        starts, stops = side.stems.offsets[beads.T]
        ids = np.asarray(side.vocabulary.ids_in(known))[side.stems.ids[ranges(starts, stops)]]
        is_word = np.array([name[0].isalpha() for name in known.words()] + [False])
        is_pair = is_word[ids[:-1]] & is_word[ids[1:]]
        keys, counts = np.unique((ids[:-1].astype(np.int64) << 32 | ids[1:])[is_pair], return_counts=True)
        keys = keys[counts >= SETTINGS.least_phrase_count]
        parts = np.column_stack([keys >> 32, keys & 0xFFFFFFFF]).astype(np.int32)
        terms, found = with_phrases(
            self.names,
            Ragged(offsets_of(stops - starts), ids),
            Ragged(2 * np.arange(len(keys) + 1), parts.ravel()),
        )
        self.phrases = found[found >= 0]
        # The first and last word of each term.
        self.parts = np.repeat(np.arange(len(self.names))[:, None], 2, axis=1)
        self.parts[self.phrases] = parts[found >= 0]
        terms = terms.where(terms.ids >= 0).bags(np.arange(len(self.names)))
        self.beads = terms.transposed(len(self.names))

    def spelling(self, term: int) -> str:
        if term < len(self._spellings):
            return self._spellings[term]
        return spaced([self._spellings[part] for part in self.parts[term]])


def _phrase_model(sides: Bilingual, beads: Ints, model: Model, spelt: bool) -> Model:
    """Entries for the phrases that go with their translation more steadily than either word does."""
    source, target = halves = [
        _BeadTerms(side, beads[:, 2 * k : 2 * k + 2], model.lexicon.vocabularies[k], model.spellings[k])
        for k, side in enumerate((sides.source, sides.target))
    ]
    ones = np.ones(len(beads), np.float32)

    def association(pairs: Ints) -> tuple[Floats, Floats]:
        both, sizes = index.overlap(source.beads, target.beads, ones, pairs)
        return both, both / sizes.mean(axis=0)

    candidates = []
    for here, there, order in ((source, target, 1), (target, source, -1)):
        best = index.neighbours(here.beads.take(here.phrases), there.beads, ones, 1)
        candidates.append(np.column_stack([here.phrases[best[:, 0]], best[:, 1]])[:, ::order])
    pairs = distinct_pairs(np.concatenate(candidates))
    counts, dice = association(pairs)
    is_kept = (counts >= SETTINGS.least_phrase_count) & (dice >= SETTINGS.least_phrase_dice)
    for k, half in enumerate(halves):
        for words in half.parts[pairs[:, k]].T:
            shorter = pairs.copy()
            shorter[:, k] = words
            is_kept &= (words == pairs[:, k]) | (dice > association(shorter)[1] + SETTINGS.phrase_gain)

    vocabularies, spellings, totals, ids = [], [], [], []
    for k, half in enumerate(halves):
        terms, places = np.unique(pairs[is_kept, k], return_inverse=True)
        vocabularies.append(Vocabulary(map(half.names.__getitem__, terms.tolist())))
        spellings.append(list(map(half.spelling, terms.tolist())) if spelt else vocabularies[-1].words())
        # The model has the totals of its own terms already.
        totals.append(array("f", half.beads.sizes()[terms] * (terms >= len(model.spellings[k]))))
        ids.append(as_array(places))
    table = Table(len(totals[0]), len(totals[1]), ids[0], ids[1], array("f", counts[is_kept]))
    lexicon = Lexicon((vocabularies[0], vocabularies[1]), table, (totals[0], totals[1]))
    return Model(lexicon, (spellings[0], spellings[1]), array("d", [0]) * len(model.counts))
