"""Finds documents that share rare features, through an inverted index and in linear time."""

from __future__ import annotations

import numpy as np

from paralign._core import documents as bags
from paralign.documents.collection import Collection
from paralign.documents.ragged import Floats, Ints, Mask, Ragged
from paralign.documents.settings import SETTINGS


def holders(rows: Ragged, n_features: int) -> Ints:
    """How many bags hold each feature."""
    return np.bincount(rows.ids, minlength=n_features)


def neighbours(
    queries: Ragged, others: Ragged, weights: Floats, n_best: int, limits: Ints | None = None
) -> Ints:
    """Pairs of a bag in `queries` and each of its most similar bags in `others`, best first.

    `limits` has for each query the start and stop of the bags among which to look.
    """
    if not len(queries):
        return np.zeros((0, 2), np.int64)
    if limits is None:
        limits = np.tile([0, len(others)], (len(queries), 1))
    scales = (1 / np.sqrt(others.totals(weights) + 1e-9)).astype(np.float32)
    best = np.empty((len(queries), n_best), np.int32)
    index, bounds = others.transposed(len(weights)), np.ascontiguousarray(limits, np.int64)
    bags.nearest(queries, index, bounds, weights.astype(np.float32), scales, SETTINGS.budget, best)
    pairs = np.column_stack([np.repeat(np.arange(len(queries)), n_best), best.ravel()]).astype(np.int64)
    return np.asarray(pairs[pairs[:, 1] >= 0])


def site_limits(sought: Ints, sites: Ints) -> Ints:
    """The start and stop of each `sought` site among `sites`, which rise."""
    return np.column_stack([np.searchsorted(sites, sought), np.searchsorted(sites, sought, "right")])


def overlap(first: Ragged, second: Ragged, weights: Floats, pairs: Ints) -> tuple[Floats, Floats]:
    """For each pair of bags the weight that they share, and two rows with the weight of each, above 0."""
    shared = bags.overlaps(first, second, weights.astype(np.float32), np.ascontiguousarray(pairs, np.int64))
    sizes = first.totals(weights)[pairs[:, 0]], second.totals(weights)[pairs[:, 1]]
    return np.asarray(shared), np.maximum(np.array(sizes, float), 1e-9)


def twins(collection: Collection, documents: Ints, is_counted: Mask) -> Ints:
    """Pairs of places in `documents` whose rare stems make each the other's nearest."""
    stems = collection.document_tokens(documents, is_counted).bags(collection.stem_of)
    n_holders = holders(stems, len(collection.stems))
    stems = stems.where(((n_holders > 1) & (n_holders <= SETTINGS.rare))[stems.ids])
    sites = collection.sites[documents]
    pairs = neighbours(stems, stems, 1 / np.maximum(n_holders, 1), 2, site_limits(sites, sites))
    pairs = pairs[pairs[:, 0] != pairs[:, 1]][::-1]
    nearest = np.full(len(documents), -1)
    nearest[pairs[:, 0]] = pairs[:, 1]
    firsts = np.flatnonzero(nearest > np.arange(len(documents)))
    firsts = firsts[nearest[nearest[firsts]] == firsts]
    return np.column_stack([firsts, nearest[firsts]])


def originals(collection: Collection, documents: Ints, is_paired: Mask) -> dict[int, int]:
    """For each unpaired one of `documents` that is a near duplicate, the one that stands for it.

    That is a paired one, or else a longer one, or else an earlier one.
    """
    kinds = Ragged(collection.starts, collection.kinds).where(collection.has_text).take(documents)
    kinds = kinds.bags(np.arange(len(collection.kinds)))
    weights = np.zeros(len(collection.kinds))
    weights[collection.kinds] = collection.lengths
    weights /= np.maximum(holders(kinds, len(weights)), 1)
    unpaired = np.flatnonzero(~is_paired)
    pairs = neighbours(kinds.take(unpaired), kinds, weights, SETTINGS.n_candidates)
    pairs[:, 0] = unpaired[pairs[:, 0]]
    shared, sizes = overlap(kinds, kinds, weights, pairs)
    ranks = np.argsort(np.lexsort((-collection.sizes(collection.has_text)[documents], ~is_paired)))
    is_copy = (shared >= SETTINGS.near_duplicate * sizes.max(axis=0)) & (
        ranks[pairs[:, 1]] < ranks[pairs[:, 0]]
    )
    pairs = pairs[is_copy]
    return dict(documents[pairs[np.argsort(-ranks[pairs[:, 1]], kind="stable")]].tolist())
