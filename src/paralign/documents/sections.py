"""Finds the order of the sections in pages that each language has sorted by its own headings.

The entries of a reference page resemble each other, so a path through the wrong ones looks like a
translation. Paired as documents, they compete as wholes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from paralign.documents.collection import Collection
from paralign.documents.labels import Catalogue, Label
from paralign.documents.rounds import Rounds
from paralign.documents.settings import SETTINGS
from paralign.sentences.engine import Engine
from paralign.text.document import Document


def target_orders(pairs: Sequence[tuple[Document, Document]], engine: Engine) -> dict[int, list[int]]:
    """For each pair whose sections have moved, the target's sentence numbers in the source's order."""
    texts: list[Sequence[str]] = []
    labels: list[Label] = []
    sections: dict[int, dict[int, range]] = {}  # Each pair has its target's sections, by their numbers.
    for number, pair in enumerate(pairs):
        sides = [_sections(document) for document in pair]
        if min(map(len, sides)) >= SETTINGS.least_sections:
            sections[number] = dict(enumerate(sides[1], len(texts) + len(sides[0])))
            for side, (document, own) in enumerate(zip(pair, sides, strict=True)):
                texts += [document.sentences[section.start : section.stop] for section in own]
                labels += [Label("+" * side, str(number), "", side)] * len(own)
    if not texts:
        return {}
    catalogue = Catalogue(labels)
    sources, targets = (np.flatnonzero(catalogue.folders == side) for side in (0, 1))
    rounds = Rounds(Collection(texts, catalogue.sites), (sources, targets), catalogue, engine, is_taught=True)
    rounds.repeat(lambda share: None, spelt=False)
    chosen = rounds.candidates[rounds.chosen]
    partners = dict(zip(targets[chosen[:, 1]].tolist(), sources[chosen[:, 0]].tolist(), strict=True))
    orders = {}
    for number, own_sections in sections.items():
        # A section without a partner stays behind the one before it.
        places, place = {}, -1
        for k in own_sections:
            places[k] = place = partners.get(k, place)
        order = sorted(own_sections, key=places.__getitem__)
        if order != list(own_sections):
            orders[number] = [sentence for k in order for sentence in own_sections[k]]
    return orders


def _sections(document: Document) -> list[range]:
    """A heading that recurs, such as "Example", starts only a part of a section."""
    counts = Counter(document.sentences[k] for k, _ in document.headings)
    starts = {0, len(document), *(k for k, _ in document.headings if counts[document.sentences[k]] == 1)}
    return [range(*bounds) for bounds in pairwise(sorted(starts))]
