"""Segments of correspondence between two running texts, by the confidence bands of regression lines."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from paralign._core.anchors import correspondences
from paralign.anchors import occurrences
from paralign.anchors.cognates import SequenceIndex
from paralign.anchors.running import running_text
from paralign.lexicon.dictionary import as_dictionary
from paralign.text.document import Document
from paralign.text.tokens import Tokens
from paralign.threads import n_cores

if TYPE_CHECKING:
    from paralign.lexicon.dictionary import Dictionary, DictionaryLike


class Anchor(NamedTuple):
    """``source[source_start:source_end]`` corresponds to ``target[target_start:target_end]``."""

    source_start: int
    source_end: int
    target_start: int
    target_end: int


def find_anchors(
    source: str | Document,
    target: str | Document,
    *,
    cognates: bool = False,
    dictionary: DictionaryLike | None = None,
    threads: int | None = None,
) -> list[Anchor]:
    """Corresponding places in the running texts `source` and `target`.

    They are in order in both, and do not overlap.
    Candidates are the words, numbers and punctuation marks that both texts write alike. `cognates` adds
    the sequences of `find_cognates`, and `dictionary` adds its entries, which also works across scripts.
    `threads` is the number of cores to use, all by default; the result does not depend on it.
    """
    texts = running_text(source), running_text(target)
    return search(*texts, cognates, as_dictionary(dictionary), threads or n_cores())[0]


def search(
    source: str, target: str, cognates: bool, dictionary: Dictionary | None, n_threads: int
) -> tuple[list[Anchor], list[str]]:
    """The anchors, and notes for the user."""
    source_tokens = Tokens([source], spans=True)
    tokens = source_tokens, Tokens([target], source_tokens.vocabulary, spans=True)
    if cognates:
        index = SequenceIndex(source, target, n_threads)
        kinds = [occurrences.folded_words(tokens), occurrences.Occurrences(*index.occurrences(), len(index))]
    else:
        kinds = [occurrences.homographs((source, target), tokens)]
    notes = []
    if dictionary is not None:
        entries, note = occurrences.entries(dictionary, tokens)
        kinds.append(entries)
        notes.append(note)
    joined = occurrences.joined(kinds)
    if not len(joined.source) or not len(joined.target):
        return [], notes
    found = np.asarray(correspondences(*joined, cognates)).reshape(-1, 4)
    return list(map(Anchor._make, found[np.argsort(found[:, 0])].tolist())), notes
