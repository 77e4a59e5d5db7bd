"""Nazar's (2011) coefficients for pairs of documents, and the indexes that propose such pairs."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from itertools import chain

import numpy as np

from paralign._core.common import Vocabulary
from paralign.documents import index
from paralign.documents.ragged import Floats, Ints, Mask, Ragged, ranges
from paralign.documents.scoring import Passages, Scoring
from paralign.documents.settings import SETTINGS
from paralign.documents.sides import Bilingual, Monolingual

NAMES = ("l", "lNm", "sim", "voc", "bvoc")
LENGTH_RUNS = (2, 3, 5)  # Runs of so many sentences are compared.
LENGTH_STEP = 2.4  # The roots of lengths are put in classes this wide.
N_GRIDS = 3  # The classes are shifted in so many ways, since two lengths may fall on either side of a line.
_DIGITS = re.compile(r"0*(\d+)")


class Space:
    """The documents of both sides as bags of the same features, a rare one weighing more."""

    def __init__(self, source: Ragged, target: Ragged) -> None:
        self.source, self.target = source, target
        n_features = int(max(source.ids.max(initial=0), target.ids.max(initial=0))) + 1
        holders = index.holders(source, n_features), index.holders(target, n_features)
        self.rarity = np.log((max(len(source), len(target)) + 1) / np.maximum(np.maximum(*holders), 1))
        self.weights = self.rarity * (np.minimum(*holders) > 0)

    def candidates(self, seekers: tuple[Ints, Ints], limits: list[Ints], n_best: int) -> Ints:
        """Each of `seekers`, which are sources and targets, with the most similar within its `limits`."""
        forward = index.neighbours(self.source.take(seekers[0]), self.target, self.weights, n_best, limits[0])
        backward = index.neighbours(
            self.target.take(seekers[1]), self.source, self.weights, n_best, limits[1]
        )
        forward[:, 0], backward[:, 0] = seekers[0][forward[:, 0]], seekers[1][backward[:, 0]]
        return np.concatenate([forward, backward[:, ::-1]])

    def overlap(self, pairs: Ints) -> Floats:
        """The share of the larger bag that the other holds too, among the features that both sides have."""
        shared, sizes = index.overlap(self.source, self.target, self.weights, pairs)
        return np.asarray(shared / sizes.max(axis=0))

    def shared(self, pairs: Ints) -> Floats:
        """The weight of the features that both bags hold."""
        return index.overlap(self.source, self.target, self.weights, pairs)[0]

    def dice(self, pairs: Ints) -> Floats:
        shared, sizes = index.overlap(self.source, self.target, self.rarity, pairs)
        return np.asarray(shared / sizes.mean(axis=0))


class Comparison:
    """Compares the documents of two sides. `names` has the name of each document of their collection."""

    def __init__(self, sides: Bilingual, names: Sequence[str]) -> None:
        self._sides = halves = sides.source, sides.target
        collection = sides.source.collection
        own_names = [_shortened([names[k] for k in side.documents.tolist()]) for side in halves]
        self._name_lengths = [np.array([len(name) for name in part]) for part in own_names]
        bigrams, n_sources = _bigrams(own_names[0] + own_names[1]), len(own_names[0])
        self._names = Space(*(bigrams.take(part) for part in np.split(np.arange(len(bigrams)), [n_sources])))
        tokens = [collection.document_tokens(side.documents, collection.has_text) for side in halves]
        self._stems = Space(*(part.bags(collection.stem_of) for part in tokens))
        self._translated: list[Space] = []
        self._sizes: list[Floats] = []

    def candidates(
        self,
        scoring: Scoring,
        passages: tuple[Passages, Passages],
        seekers: tuple[Ints, Ints],
        *,
        is_early: bool,
        few_pairs: int,
    ) -> Ints:
        """Pairs worth a look for `seekers`, by names, stems and translations. They may repeat.

        Runs of sentence lengths are tried too while it `is_early` and the lexicon is poor. Where the seekers
        of a site make only `few_pairs`, all of those are candidates.
        `scoring` and `passages` also serve `coefficients` from now on.
        """
        self._sizes = [
            np.diff(np.concatenate([[0], np.cumsum(part.lengths, dtype=float)])[side.starts])
            for side, part in zip(self._sides, passages, strict=True)
        ]
        source, target = (
            side.by_document(part.phrases) for side, part in zip(self._sides, passages, strict=True)
        )
        ends, sizes = (
            (scoring.translations.owners(), scoring.translations.ids),
            [len(x) for x in scoring.rates],
        )
        strengths = scoring.forward * scoring.backward
        self._translated = [
            Space(source.bags(_best(*ends, strengths, sizes[0])), target.bags(np.arange(sizes[1]))),
            Space(source.bags(np.arange(sizes[0])), target.bags(_best(*ends[::-1], strengths, sizes[1]))),
        ]
        spaces = [
            self._stems,
            *self._translated,
            *([_length_space(self._sides, passages)] if is_early else []),
        ]
        sites = [side.sites[part] for side, part in zip(self._sides, seekers, strict=True)]
        limits = [index.site_limits(sites[k], self._sides[1 - k].sites) for k in (0, 1)]
        found = [space.candidates(seekers, limits, SETTINGS.n_candidates) for space in spaces]
        found.append(self._names.candidates(seekers, limits, 1))
        starts, stops = index.site_limits(*sites).T
        n_pairs = (stops - starts) * np.diff(index.site_limits(sites[0], sites[0]))[:, 0]
        stops = np.where(n_pairs <= few_pairs, stops, starts)
        found.append(
            np.column_stack([np.repeat(seekers[0], stops - starts), seekers[1][ranges(starts, stops)]])
        )
        return np.concatenate(found)

    def coefficients(self, pairs: Ints) -> Floats:
        """A column for each of `NAMES`, from 0 to 1. Shared words and bigrams count by their rarity."""

        def ratio(sizes: Sequence[Floats | Ints]) -> Floats:
            source, target = sizes[0][pairs[:, 0]], sizes[1][pairs[:, 1]]
            return np.asarray(np.minimum(source, target) / np.maximum(np.maximum(source, target), 1))

        bvoc = sum(space.overlap(pairs) for space in self._translated) / len(self._translated)
        names = ratio(self._name_lengths), self._names.dice(pairs)
        return np.column_stack([ratio(self._sizes), *names, self._stems.overlap(pairs), bvoc])


def clues(coefficients: Floats, is_true: Mask) -> Floats:
    """The log odds that its coefficients add to each candidate.

    A coefficient counts as far as it tells the candidates taken to be true from the others, so
    names that mean nothing count for nothing.
    """
    true, false = coefficients[is_true], coefficients[~is_true]
    if min(len(true), len(false)) < 3:
        return np.zeros(len(coefficients))
    gaps = true.mean(axis=0) - false.mean(axis=0)
    variances = (true.var(axis=0) + false.var(axis=0)) / 2 + 1e-4
    is_telling = gaps > 3 * np.sqrt(variances * (1 / len(true) + 1 / len(false)))
    odds = is_telling * gaps / variances * (coefficients - true.mean(axis=0) + gaps / 2)
    limits = np.array([SETTINGS.name_clue if name == "sim" else SETTINGS.clue for name in NAMES])
    return np.asarray(np.clip(odds, -limits, limits).sum(axis=1))


def _shortened(names: list[str]) -> list[str]:
    """Without the folders that all share."""
    parts = [name.casefold().split(os.sep) for name in names]
    first, last = min(parts, default=[]), max(parts, default=[])
    n_shared = 0
    while n_shared + 1 < min(len(first), len(last)) and first[n_shared] == last[n_shared]:
        n_shared += 1
    return ["/".join(part[n_shared:]) for part in parts]


def _bigrams(names: list[str]) -> Ragged:
    """Each name's pairs of characters. Its runs of digits count too, which tells 121 from 212.

    Those runs, and the weighing by rarity, are why names are not compared by the bigram sets of cognates.
    """
    points = np.frombuffer("".join(names).encode("utf-32-le", "surrogatepass"), "<u4").astype(np.int64)
    owners = np.repeat(np.arange(len(names)), np.fromiter(map(len, names), np.int64))
    is_pair = owners[:-1] == owners[1:]
    runs = [_DIGITS.findall(name) for name in names]
    numbers = np.fromiter(map(Vocabulary().add, chain.from_iterable(runs)), np.int64)
    keys = np.concatenate([(points[:-1] << 32 | points[1:])[is_pair], -1 - numbers])
    owners = np.concatenate(
        [owners[1:][is_pair], np.repeat(np.arange(len(names)), np.fromiter(map(len, runs), np.int64))]
    )
    features, ids = np.unique(keys, return_inverse=True)
    return Ragged.grouped(owners, ids, len(names)).bags(np.arange(len(features)))


def _best(phrases: Ints, translations: Ints, strengths: Floats, n_phrases: int) -> Ints:
    """Each phrase's strongest translation, or -1."""
    strongest = np.zeros(n_phrases, strengths.dtype)
    np.maximum.at(strongest, phrases, strengths)
    entries = np.flatnonzero(strengths == strongest[phrases])
    best = np.full(n_phrases, -1)
    np.maximum.at(best, phrases[entries], translations[entries].astype(best.dtype))
    return best


def _length_space(sides: tuple[Monolingual, Monolingual], passages: tuple[Passages, Passages]) -> Space:
    """Runs of rounded sentence lengths, which need no word in common."""
    codes, owners = [], []
    for first, side, part in zip((0, len(sides[0].documents)), sides, passages, strict=True):
        owner = first + np.repeat(np.arange(len(side.documents)), np.diff(side.starts))
        for grid in range(N_GRIDS):
            classes = (
                np.minimum(np.sqrt(part.lengths) / LENGTH_STEP + grid / N_GRIDS, 14).astype(np.int32) + 1
            )
            code = np.full(len(classes) + 1, grid + 1, np.int32)
            for n in range(1, max(LENGTH_RUNS) + 1):
                code = code[:-1] * 16 + classes[n - 1 :]
                if n in LENGTH_RUNS:
                    is_whole = owner[: len(code)] == owner[n - 1 :]
                    codes.append(code[is_whole])
                    owners.append(owner[: len(code)][is_whole])
    features, ids = np.unique(np.concatenate(codes), return_inverse=True)
    n_sources, n_documents = len(sides[0].documents), sum(len(side.documents) for side in sides)
    runs = Ragged.grouped(np.concatenate(owners), ids, n_documents).bags(np.arange(len(features)))
    return Space(runs.take(np.arange(n_sources)), runs.take(np.arange(n_sources, n_documents)))
