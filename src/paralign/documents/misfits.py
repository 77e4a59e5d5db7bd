"""The sentences of paired documents that have no place in a corpus: menus, and text in another language."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paralign.documents.collection import Collection
from paralign.documents.languages import Identifier, foreignness
from paralign.documents.profiles import Wording
from paralign.documents.ragged import Ints, Mask, Ragged
from paralign.documents.settings import SETTINGS

Misfits = tuple[list[int], list[int]]  # These are a document's sentences of menus, and its foreign ones.


def listed_misfits(
    collection: Collection, sides: Ints, is_foreign: Mask, documents: list[int]
) -> list[Misfits]:
    """Those of each of `documents`. `sides` has 0 or 1 for each document that is in one of the languages."""
    is_menu = np.zeros(len(collection.kinds), bool)
    for side in (0, 1):
        is_menu |= collection.menus(np.flatnonzero(sides == side)) & (sides == side)[collection.owners]
    numbers = np.arange(len(is_menu)) - collection.starts[collection.owners]
    lists = []
    for mask in (is_menu, is_foreign):
        rows = Ragged(collection.starts, numbers.astype(np.int32)).where(mask)
        ids, offsets = rows.ids.tolist(), rows.offsets.tolist()
        lists.append([ids[offsets[k] : offsets[k + 1]] for k in documents])
    return list(zip(*lists, strict=True))


def misfits_of_pairs(texts: Sequence[Sequence[str]], sites: list[str]) -> list[Misfits]:
    """Those of pairs that a user has chosen. `texts` has each pair's source and target in turn."""
    if not texts:
        return []
    collection = Collection(texts, np.repeat(np.unique(sites, return_inverse=True)[1], 2))
    documents = np.arange(len(texts))
    sides, wording = documents % 2, Wording(collection, documents)
    tokens = wording.tokens(documents, wording.is_counted, SETTINGS.n_judged_tokens)
    scores = Identifier(wording, tokens, [documents[::2], documents[1::2]]).word_scores(wording)
    first: dict[object, int] = {}
    # A document that is in several pairs is counted once.
    originals = np.array(
        [
            first.setdefault((site, k % 2, *text), k)
            for k, (site, text) in enumerate(zip(collection.sites.tolist(), texts, strict=True))
        ]
    )
    is_foreign = foreignness(collection, scores, sides) > SETTINGS.foreign_sentence
    return listed_misfits(
        collection, np.where(originals == documents, sides, -1), is_foreign, originals.tolist()
    )
