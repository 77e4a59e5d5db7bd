"""Gives each document at most one partner, and says how sure that is."""

from __future__ import annotations

import numpy as np

from paralign.documents.profiles import places_of
from paralign.documents.ragged import Floats, Ints, Mask, pair_keys

MOST_EXCHANGES = 3  # Partners are exchanged at most so many times over.
_LEAST_GAIN = 1e-3


def greedy(candidates: Ints, odds: Floats) -> Ints:
    """Takes the likely candidates from the best down, each document once."""
    order = np.argsort(-odds, kind="stable")[: np.count_nonzero(odds > 0)]
    sources, targets, chosen = set(), set(), []
    for k, source, target in zip(order.tolist(), *candidates[order].T.tolist(), strict=True):
        if source not in sources and target not in targets:
            sources.add(source)
            targets.add(target)
            chosen.append(k)
    return np.array(chosen, np.int64)


class Exchanges:
    """What would follow from taking each of the sorted `candidates` beside the `chosen` ones.

    By side, `ousted` has the chosen candidate that would lose its document, or the number of candidates if
    none would. Their other two documents would pair as the candidate `opposite`, likewise. `gains` is the
    change in the summed log odds.
    """

    def __init__(self, candidates: Ints, odds: Floats, chosen: Ints) -> None:
        none = len(candidates)
        self.ousted: list[Ints] = []
        for column in candidates.T:
            holder = np.full(int(column.max(initial=0)) + 1, none)
            holder[column[chosen]] = chosen
            self.ousted.append(holder[column])
        padded, values = np.vstack([candidates, [[-1, -1]]]), np.append(odds, 0)
        left = np.column_stack([padded[self.ousted[1], 0], padded[self.ousted[0], 1]])
        opposite = np.where(left.min(axis=1) >= 0, places_of(pair_keys(left), pair_keys(candidates)), none)
        self.opposite = np.where(values[opposite] > 0, opposite, none)
        self.gains = odds + values[self.opposite] - values[self.ousted[0]] - values[self.ousted[1]]


def assigned(candidates: Ints, odds: Floats) -> Ints:
    """The chosen candidates, best first. Two pairs exchange partners if that raises their odds together."""
    chosen, none = greedy(candidates, odds), len(candidates)
    for _ in range(MOST_EXCHANGES):
        exchanges, taken = Exchanges(candidates, odds, chosen), set(chosen.tolist())
        gainful = np.flatnonzero((exchanges.gains > _LEAST_GAIN) & (exchanges.opposite < none))
        for k in gainful[np.argsort(-exchanges.gains[gainful], kind="stable")].tolist():
            ousted = {int(side[k]) for side in exchanges.ousted}
            if ousted <= taken:
                taken -= ousted
                taken |= {k, int(exchanges.opposite[k])}
        chosen = np.array(sorted(taken), np.int64)
        if not len(gainful):
            break
    return chosen[np.argsort(-odds[chosen], kind="stable")]


def probabilities(odds: Floats, chosen: Ints, exchanges: Exchanges, is_rival: list[Mask]) -> Floats:
    """The probability of each chosen candidate, against having no partner and against the exchanges.

    By side, a candidate `is_rival` if it counts against the chosen one that it would oust there.
    """
    none = len(odds)
    others = np.append(-odds, 0)
    # An exchange of two pairs is met twice, as each of its new pairs.
    gains = exchanges.gains - np.log(2) * (exchanges.opposite < none)
    for ousted, counts in zip(exchanges.ousted, is_rival, strict=True):
        rivals = counts & (ousted != np.arange(none)) & np.isfinite(gains)
        np.logaddexp.at(others, ousted[rivals], gains[rivals])
    return np.asarray(np.exp(-np.logaddexp(0, others[chosen])))
