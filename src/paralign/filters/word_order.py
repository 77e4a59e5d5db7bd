"""What word links say of a translation: whether it keeps the order, and picks the usual words."""

from __future__ import annotations

from array import array
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paralign._core.common import postings
from paralign._core.filters import WordAligner
from paralign.filters.blocks import Block, Floats, Ints, Stems, elsewhere
from paralign.filters.settings import SETTINGS


class WordLinks(NamedTuple):
    """`targets` has each source token's target token, or -1.

    The other two have, for each token, the probability of its link by the other parts of the corpus.
    """

    targets: Ints
    source_usual: NDArray[np.float32]
    target_usual: NDArray[np.float32]


def link_words(text: Block) -> WordLinks:
    """Links tokens one to one. A document is no evidence for itself, lest rare words link by place alone."""
    source, target = text.source, text.target
    aligner = WordAligner(source, target, text.parts, text.n_words, SETTINGS.same, SETTINGS.null)
    # With each token as a sentence of its own, the postings are positions.
    each_alone = np.arange(len(source.ids) + 1, dtype=np.int32)
    starts, tokens = postings(
        array("i", source.ids.tobytes()), array("i", each_alone.tobytes()), text.n_words
    )
    rarity = 1 / np.sqrt(np.bincount(target.ids) + SETTINGS.same, dtype=np.float32)
    aligner.propose(starts, tokens, source.sentences, rarity[target.ids])
    for cohesion in SETTINGS.cohesions:
        aligner.refine(cohesion, SETTINGS.floor)
    return WordLinks(np.asarray(aligner.partners(SETTINGS.min_belief)), *map(np.asarray, aligner.usual()))


def count_order(source: Stems, targets: Ints) -> Floats:
    """For each sentence, the steps from one link to the next that go forward in the target, and all steps."""
    linked = np.flatnonzero(targets >= 0)
    sentences = source.sentences[linked]
    is_step = sentences[1:] == sentences[:-1]
    is_forward = is_step & (np.diff(targets[linked]) > 0)
    return np.array([np.bincount(sentences[1:], which, len(source.sizes)) for which in (is_forward, is_step)])


def count_choice(side: Stems, usual: NDArray[np.float32]) -> Floats:
    """For each sentence, by how much its words' translations are more usual than those words' are elsewhere,
    and the number of words that are known well enough to tell.

    Comparing each word with itself keeps the subject and the difficulty of a text out of the measure.
    """
    expected = (elsewhere(side.ids, side.parts, usual) + usual.mean()) / (side.n_elsewhere + 1)
    is_known = side.n_elsewhere >= SETTINGS.min_evidence
    return np.array([side.by_sentence((usual - expected) * is_known), side.by_sentence(is_known)])
