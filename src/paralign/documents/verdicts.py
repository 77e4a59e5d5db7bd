"""Decides which fragments are parallel.

Two reports of one event share names, and may share a quotation. So a fragment must not only beat chance.
Unless it is most of a document, it must be long enough, strong beside the other candidates' fragments,
and hold sentences that no other candidate explains far better.
"""

from __future__ import annotations

import numpy as np

from paralign.documents.ragged import Ints, Mask
from paralign.documents.scoring import Fragments
from paralign.documents.settings import SETTINGS


def is_parallel(found: Fragments, margin: float = SETTINGS.margin) -> Mask:
    strengths = found.strengths()
    is_most = found.n_beads[:, None] >= SETTINGS.most * found.sizes()
    is_accepted: Mask = (strengths > margin) & (is_most.any(axis=1) | (found.n_beads >= SETTINGS.least_beads))
    is_best = is_accepted.copy()
    for side in (0, 1):
        best = _best_of_document(found, side)
        is_best &= best == np.arange(len(best))
        starts, stops = found.bounds[:, 2 * side : 2 * side + 2].T
        n_shared = np.minimum(stops, stops[best]) - np.maximum(starts, starts[best])
        is_taken = (2 * n_shared >= stops - starts) & (strengths[best] > SETTINGS.rival * strengths)
        is_accepted &= ~is_taken | is_most[:, 1 - side]
    if is_best.any():
        usual = _usual_bead(found.take(np.flatnonzero(is_best)))
        is_accepted &= is_most.any(axis=1) | (strengths > SETTINGS.worth * usual)
    return is_accepted


def seeds(found: Fragments, *, has_model: bool) -> Ints:
    """The fragments to learn from, best first: parallel ones that are the best of both their documents.

    What is learned from a false one would confirm it, so a doubtful one serves only for want of any other.
    """
    order = np.argsort(-found.strengths(), kind="stable")
    is_seed = is_parallel(found)
    if not is_seed.any():
        return np.asarray(order[is_parallel(found, SETTINGS.seed_margin)[order]][:1])
    for side in (0, 1):
        is_seed &= _best_of_document(found, side) == np.arange(len(is_seed))
    if has_model and is_seed.any():  # Shared names made a false one a seed, but it gains little by the rest.
        is_seed &= found.scores >= SETTINGS.thin * found.n_beads * _usual_bead(
            found.take(np.flatnonzero(is_seed))
        )
    return np.asarray(order[is_seed[order]])


def _best_of_document(found: Fragments, side: int) -> Ints:
    """For each fragment, the strongest one that has the same document on that side."""
    order = np.argsort(-found.strengths(), kind="stable")
    documents = found.spans[order, 2 * side] + found.spans[order, 2 * side + 1]
    _, firsts, same = np.unique(documents, return_index=True, return_inverse=True)
    best = np.empty_like(order)
    best[order] = order[firsts[same]]
    return best


def _usual_bead(found: Fragments) -> float:
    """The score of a bead, averaged so that weak fragments count for little, however many they are."""
    return float(np.average(found.scores / found.n_beads, weights=found.strengths()))
