"""Decides which sentence pairs stay: by the rules, and by the test for machine translation."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from paralign.corpus.aligning import AlignedCorpus, AlignedPair
from paralign.corpus.folder import digest
from paralign.corpus.run import Run
from paralign.filters.machine import MachineScore, detect_mt
from paralign.filters.rules import Row, Rules, judge
from paralign.formats.pairs import SentencePair

MACHINE_REASON = "machine"


@dataclass
class JudgedPair:
    """`reasons` has, for each sentence pair of two documents, why it is rejected, or None."""

    aligned: AlignedPair
    reasons: list[str | None]
    machine: MachineScore

    def verdicts(self) -> Iterator[tuple[SentencePair, str | None]]:
        return zip(self.aligned.sentence_pairs, self.reasons, strict=True)

    def kept(self) -> list[SentencePair]:
        return [pair for pair, reason in self.verdicts() if reason is None]


def clean(
    run: Run, corpus: AlignedCorpus, rules: Rules, *, drop_machine: bool
) -> tuple[list[JudgedPair], list[str]]:
    """A verdict on every sentence pair, and notes for the user."""
    rows = [list(map(_row, pair.sentence_pairs)) for pair in corpus.pairs]
    reasons = _reasons(rows, rules)

    # Misaligned and untranslated text would distort the measures.
    sound = [[k for k, reason in enumerate(part) if reason in (None, "duplicate")] for part in reasons]
    markup = [(pair.source.markup, pair.target.markup) for pair in corpus.pairs]
    key = digest(corpus.key, sound, [digest(pages) for pages in markup])
    found = run.folder.recall("machine", key)
    if found is None:
        texts = (
            ([part[k][0] for k in chosen], [part[k][1] for k in chosen])
            for part, chosen in zip(rows, sound, strict=True)
        )
        measured = detect_mt(texts, markup=markup, threads=run.engine.threads)
        found = run.folder.keep("machine", key, {"scores": list(measured), "notes": measured.notes})
    scores = [MachineScore(*fields) for fields in found["scores"]]

    if drop_machine and any(score.flagged for score in scores):
        # The rest is judged again, or a pair could be lost as the duplicate of a dropped one.
        again = _reasons(
            [[] if score.flagged else part for part, score in zip(rows, scores, strict=True)], rules
        )
        reasons = [
            [MACHINE_REASON] * len(part) if score.flagged else others
            for part, score, others in zip(rows, scores, again, strict=True)
        ]
    notes = [f"machine translation: {note}" for note in found["notes"] if scores]
    return list(map(JudgedPair, corpus.pairs, reasons, scores)), notes


def _row(pair: SentencePair) -> Row:
    """The score is judged as it will be printed."""
    return pair.source, pair.target, None if math.isnan(pair.score) else round(pair.score, 3)


def _reasons(rows: list[list[Row]], rules: Rules) -> list[list[str | None]]:
    """Judges the rows of all documents as one stream."""
    verdicts = (reason for _, reason in judge((row for part in rows for row in part), rules))
    return [list(islice(verdicts, len(part))) for part in rows]
