"""Scores aligned documents for machine translation."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from paralign.errors import InputError
from paralign.filters import combining
from paralign.filters.blocks import AlignedLines, cut_into_parts
from paralign.filters.measures import Measure, measure_language, measure_literalness
from paralign.filters.settings import SETTINGS
from paralign.filters.traces import find_traces, telling_traces
from paralign.threads import n_cores


class MachineScore(NamedTuple):
    """How machine-like one document pair is. Every number rises with that; one without evidence is None."""

    score: float  # This holds within one corpus only. It is a standard score, or with labels the log odds.
    r_bleu: float | None  # This runs from 0 to 100.
    order: float | None  # This is the share of steps between word links that go forward.
    choice: float | None  # Its words' translations are this much more usual than elsewhere in the corpus.
    rule_based: float | None  # The machine's language model beats the human one by this many nats a token.
    marks: tuple[str, ...]  # Translation services and plug-ins left these traces in the HTML.
    flagged: bool


class MachineScores(list[MachineScore]):
    """A `MachineScore` for each pair, the `weights` of its measures by name, the score from which a pair
    is flagged (`threshold`, which may be infinite), and `notes` for the user."""

    weights: dict[str, float]
    threshold: float
    notes: list[str]


def detect_mt(
    pairs: Iterable[AlignedLines],
    *,
    markup: Sequence[Iterable[str | None] | None] | None = None,
    samples: tuple[Sequence[str], Sequence[str]] | None = None,
    labels: Sequence[bool | None] | None = None,
    precision: float = 0.95,
    threads: int | None = None,
) -> MachineScores:
    """Scores each ``(source sentences, target sentences)``, whose sentences correspond one to one.

    The pairs are measured against each other, so give a whole corpus at once.

    `markup` has, for each pair, its pages' HTML or None. `samples` is ``(machine sentences, human
    sentences)`` in either language, and switches on the test for that system's output.

    `labels` has, for each pair, True for machine, False for human or None. With them the weights are fitted,
    and so is the threshold at which `precision` of the sentences left unflagged are human. Without them
    only clear cases are flagged: a mark, text like the machine sample, or a group well above the rest.

    `threads` is the number of cores to use, all by default; the result does not depend on it.
    """
    documents = [_as_pair(pair, number) for number, pair in enumerate(pairs, 1)]
    n = len(documents)
    for name, items in (("markup", markup), ("labels", labels)):
        if items is not None and len(items) != n:
            raise InputError(f"{name} has {len(items)} items for {n} pairs")
    if labels is not None:
        _check_labels(labels, precision)
    if samples is not None:
        samples = _sentences(samples[0], "the machine sample"), _sentences(samples[1], "the human sample")
    traces = [_traces_in(pages) for pages in ([None] * n if markup is None else markup)]
    return score_traced(documents, traces, threads, samples=samples, labels=labels, precision=precision)


def score_traced(
    documents: Sequence[AlignedLines],
    traces: Sequence[Sequence[Sequence[str]]],
    threads: int | None,
    *,
    samples: tuple[Sequence[str], Sequence[str]] | None = None,
    labels: Sequence[bool | None] | None = None,
    precision: float = 0.95,
) -> MachineScores:
    """`detect_mt` for checked arguments. `traces` has, for each pair, what `find_traces` saw in each page."""
    n = len(documents)
    telling = list(map(telling_traces, traces))
    has_trace = np.array([bool(found) for found in telling], bool)
    known = [None if label is None else bool(label) for label in ([None] * n if labels is None else labels)]

    parts = cut_into_parts(documents)
    measures = measure_literalness(parts, n, threads or n_cores())
    has_models = samples is not None or labels is not None
    measures.append(measure_language(parts, known, samples) if has_models else Measure(*np.zeros((2, n))))
    # Models that learn from a few labelled documents may be worthless, so they must earn their weight.
    weights = np.array(SETTINGS.weights) * [1, 1, 1, samples is not None]
    if labels is None:
        decision = combining.decide_alone(measures, weights, has_trace)
    else:
        sizes = np.array([max(len(source), 1) for source, _ in documents], float)
        decision = combining.decide_by_labels(measures, weights, has_trace, known, sizes, precision)

    result = MachineScores()
    result.weights = dict(zip(MachineScore._fields[1:5], decision.weights.tolist(), strict=True))
    result.threshold, result.notes = decision.threshold, decision.notes
    for k, (score, flagged) in enumerate(zip(decision.scores.tolist(), decision.flags.tolist(), strict=True)):
        r_bleu, order, choice, rule_based = (float(m.values[k]) if m.amounts[k] else None for m in measures)
        result.append(MachineScore(score, r_bleu, order, choice, rule_based, telling[k], flagged))
    return result


def _sentences(text: Iterable[str], name: str) -> list[str]:
    sentences = list(text)
    if isinstance(text, str) or not all(isinstance(sentence, str) for sentence in sentences):
        raise TypeError(f"{name} must be a sequence of sentences, each a str")
    return sentences


def _as_pair(pair: AlignedLines, number: int) -> AlignedLines:
    source, target = (_sentences(side, f"each side of pair {number}") for side in pair)
    if len(source) != len(target):
        raise InputError(f"pair {number} has {len(source)} and {len(target)} sentences; align it first")
    return source, target


def _traces_in(pages: Iterable[str | None] | None) -> list[list[str]]:
    pages = [pages] if pages is None or isinstance(pages, str) else pages
    return [find_traces(page) for page in pages if page]


def _check_labels(labels: Sequence[bool | None], precision: float) -> None:
    if not 0 <= precision <= 1:
        raise InputError(f"the precision must be from 0 to 1, not {precision}")
    if not set(labels) <= {True, False, None}:
        raise TypeError("a label must be True for machine, False for human, or None")
    if not set(labels) >= {True, False}:
        raise InputError("the labels must include both a machine and a human translation")
