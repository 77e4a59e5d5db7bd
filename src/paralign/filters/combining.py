"""One score from several measures, and the score from which a document is flagged."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from paralign.filters.blocks import Floats
from paralign.filters.measures import Measure
from paralign.filters.settings import SETTINGS

_ROUNDS = 200  # Either iterative fit makes this many rounds, and settles much sooner.

Flags = NDArray[np.bool_]


class Decision(NamedTuple):
    scores: Floats
    flags: Flags
    weights: Floats
    threshold: float
    notes: list[str]


def decide_alone(measures: Sequence[Measure], weights: Floats, has_trace: Flags) -> Decision:
    """Sums the measures to a standard score, and flags only clear cases. The language models' comes last."""
    scores = weights @ np.array([standard_scores(*measure) for measure in measures])
    has_text = measures[0].amounts > 0
    spread = scores[has_text].std() if scores.any() else 1.0
    scores, weights = scores / spread, weights / spread
    threshold = upper_group(scores[has_text])
    nats, n_tokens = measures[-1]
    is_like_sample = nats * n_tokens > SETTINGS.rule_based * (n_tokens + SETTINGS.shrinkage)
    if has_text.sum() < SETTINGS.min_documents:
        note = f"scores compare documents with each other, and mean little for under {SETTINGS.min_documents}"
    elif math.isinf(threshold):
        note = "no group of documents stands out as machine-like; good neural translation seldom does"
    else:
        note = f"the documents that score {threshold:.3f} or more stand out as machine-like"
    flags = has_trace | is_like_sample | has_text & (scores >= threshold)
    return Decision(scores + SETTINGS.trace_bonus * has_trace, flags, weights, threshold, [note])


def decide_by_labels(
    measures: Sequence[Measure],
    prior: Floats,
    has_trace: Flags,
    labels: Sequence[bool | None],
    sizes: Floats,
    precision: float,
) -> Decision:
    """Fits log odds and a threshold to the labelled documents. `sizes` has each document's sentences."""
    standard = np.array([standard_scores(*measure) for measure in measures])
    labelled = [k for k, label in enumerate(labels) if label is not None]
    is_machine, sizes = np.array([labels[k] for k in labelled], bool), sizes[labelled]
    weights, bias = fit_weights(standard[:, labelled], is_machine, prior)
    scores = weights @ standard + bias + SETTINGS.trace_bonus * has_trace
    threshold = fit_threshold(scores[labelled], is_machine, sizes, precision)
    flags = has_trace | (measures[0].amounts > 0) & (scores >= threshold)
    kept = sizes * ~flags[labelled]
    reached, recall = (kept @ ~is_machine) / np.array([max(kept.sum(), 1), sizes @ ~is_machine])
    notes = [
        f"on the {len(labelled)} labelled documents a threshold of {threshold:.3f} keeps {recall:.1%} "
        f"of the human sentences, and {reached:.1%} of those kept are human"
    ]
    if reached < precision:
        notes.append(f"no threshold reaches a precision of {precision:.1%}")
    return Decision(scores, flags, weights, threshold, notes)


def standard_scores(values: Floats, amounts: Floats) -> Floats:
    """Each document's value in standard deviations from the corpus's mean.

    `amounts` has the evidence behind each value, in tokens. With little of it the score stays near 0.
    """
    if not amounts.any():
        return np.zeros(len(values))
    shrunk = (values - np.average(values, weights=amounts)) * amounts / (amounts + SETTINGS.shrinkage)
    spread = float(np.sqrt(np.mean(shrunk[amounts > 0] ** 2)))
    return shrunk / spread if spread > 1e-9 else np.zeros(len(values))


def upper_group(scores: Floats) -> float:
    """The score from which documents form a group well apart from the rest, or infinity if none do.

    Any corpus has a most literal tenth, so a high rank is no evidence. Two normal distributions of one
    spread must explain the scores better than one does, by the Bayesian information criterion.
    """
    n = len(scores)
    if n < SETTINGS.min_documents or scores.var() < 1e-9:
        return math.inf
    best, threshold = 2 * math.log(n) - n * math.log(scores.var()) / 2 - n / 2, math.inf
    for first_share in (0.05, 0.35):
        upper = (scores >= np.quantile(scores, 1 - first_share)).astype(float)
        for _ in range(_ROUNDS):
            members = np.array([1 - upper, upper]) + 1e-12
            shares, means = members.mean(axis=1), members @ scores / members.sum(axis=1)
            squares = (scores - means[:, None]) ** 2
            variance = max(float((members * squares).sum()) / n, 1e-9)
            joint = np.log(shares)[:, None] - squares / (2 * variance) - math.log(variance) / 2
            likelihoods = np.logaddexp(*joint)
            upper = np.exp(joint[1] - likelihoods)
        is_apart = means[1] - means[0] >= SETTINGS.separation * math.sqrt(variance)
        if is_apart and shares[1] <= SETTINGS.max_share and likelihoods.sum() > best:
            best, threshold = likelihoods.sum(), scores[upper > 0.5].min(initial=math.inf)
    return float(threshold)


def fit_weights(measures: Floats, is_machine: Flags, prior: Floats) -> tuple[Floats, float]:
    """Logistic regression on `measures` (one row each), drawn towards `prior`: its weights and its bias.

    Every measure is built to rise with machine translation, so no weight may fall below zero.
    """
    weights, bias = prior.copy(), 0.0

    def errors() -> Floats:
        return np.asarray(is_machine - (1 + np.tanh((weights @ measures + bias) / 2)) / 2)

    # Coordinate ascent. The logistic curve is never steeper than 1/4, so these steps cannot overshoot.
    for _ in range(_ROUNDS):
        bias += 4 * float(errors().mean())
        for k, measure in enumerate(measures):
            slope = measure @ errors() - SETTINGS.ridge * (weights[k] - prior[k])
            weights[k] = max(weights[k] + slope / (measure @ measure / 4 + SETTINGS.ridge), 0)
    return weights, bias


def fit_threshold(scores: Floats, is_machine: Flags, sizes: Floats, precision: float) -> float:
    """The threshold that keeps the most human sentences while they are `precision` of all that are kept.

    If no threshold does, the one that comes nearest.
    """
    levels, level_of = np.unique(scores, return_inverse=True)
    human = np.bincount(level_of, sizes * ~is_machine).cumsum()
    reached = np.minimum(human / np.bincount(level_of, sizes).cumsum(), precision)
    last = int(np.argmax(np.where(reached == reached.max(), human, -1)))
    return float(levels[last : last + 2].mean()) if last + 1 < len(levels) else math.inf
