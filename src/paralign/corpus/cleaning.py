"""Decides which sentence pairs stay: by the rules, by the test for machine translation, and among duplicates.

A batch's verdicts have a shelf for each partition of the hashes of its kept pairs, and then one for the
reasons. A task takes some partitions from all batches, and leaves a shelf of duplicates for each batch.
"""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np

from paralign.corpus.aligning import AlignedPair, aligned_pairs
from paralign.corpus.checkpoints import name_of, packed
from paralign.corpus.job import LANGUAGE, MACHINE, Batch, Job
from paralign.corpus.settings import SIZES
from paralign.filters.machine import MachineScore, score_traced
from paralign.filters.rules import duplicate_digest, judge

DUPLICATE = "duplicate"
_SCREENED = (
    "a sample was measured, and all of a batch where that looked machine-like; --drop-machine measures all"
)
_ENTRY = np.dtype([("high", "<u8"), ("low", "<u8"), ("score", "<f4"), ("bead", "<u4")])

Reasons = list[list[str | None]]  # Each document pair has a reason for each bead, which is None if it stays.


def judge_batch(job: Job, batch: Batch) -> tuple[int, int]:
    """Applies the rules that look at one pair. Returns how many pairs they keep, and their characters."""
    name, checkpoints = job.name("verdicts", batch), job.checkpoints
    if not checkpoints.has(name):
        pairs = aligned_pairs(job, batch)
        # The score is judged as it will be printed.
        rows = [
            (source, target, None if math.isnan(score) else round(score, 3))
            for pair in pairs
            for source, target, score in zip(*pair.segments, pair.scores, strict=True)
        ]
        verdicts = (
            reason for _, reason in judge(rows, replace(job.rules, skip=job.rules.skip | {DUPLICATE}))
        )
        reasons = [list(islice(verdicts, len(pair.scores))) for pair in pairs]
        for pair, own in zip(pairs, reasons, strict=True):
            for k in () if LANGUAGE in job.skipped else pair.foreign:
                own[k] = own[k] or LANGUAGE
        flags = [False] * len(pairs)
        if job.drop_machine:  # They go before duplicates are sought, or a pair could lose to a dropped one.
            flags = [score.flagged for score in machine_scores(job, batch, pairs, reasons)[0]]
        stays = (
            reason is None and not flag for own, flag in zip(reasons, flags, strict=True) for reason in own
        )
        kept = [k for k, is_kept in enumerate(stays) if is_kept]
        hashes = np.frombuffer(b"".join([duplicate_digest(*rows[k][:2], job.rules) for k in kept]), "<u8")
        entries = np.zeros(len(kept), _ENTRY)
        entries["high"], entries["low"], entries["bead"] = hashes[::2], hashes[1::2], kept
        entries["score"] = [-math.inf if rows[k][2] is None else rows[k][2] for k in kept]
        partitions = entries["high"] % np.uint64(SIZES.n_partitions)
        entries = entries[np.argsort(partitions, kind="stable")]
        bounds = np.searchsorted(
            np.sort(partitions), np.arange(SIZES.n_partitions + 1, dtype=np.uint64)
        ).tolist()
        sizes = len(kept), sum(len(rows[k][0]) + len(rows[k][1]) for k in kept)
        shelves = [entries[start:stop].tobytes() for start, stop in pairwise(bounds)]
        checkpoints.keep(name, [*shelves, packed(reasons), packed(sizes)])
    n_pairs, n_characters = checkpoints.value(name, SIZES.n_partitions + 1)
    return n_pairs, n_characters


def partitions_for(n_pairs: int) -> list[range]:
    """The partitions that each task takes."""
    n_tasks = min(n_pairs // SIZES.n_deduplicated + 1, SIZES.n_partitions)
    return [
        range(*bounds) for bounds in pairwise(SIZES.n_partitions * k // n_tasks for k in range(n_tasks + 1))
    ]


def find_duplicates(job: Job, batches: list[Batch], partitions: range) -> str:
    """Of equal pairs the best stays, and among the best the first. Returns the name of the checkpoint."""
    verdicts = [job.name("verdicts", batch) for batch in batches]
    name = name_of("duplicates", verdicts, partitions.start, partitions.stop)
    if not job.checkpoints.has(name):
        parts = [
            b"".join(job.checkpoints.shelves(own, partitions.start, partitions.stop)) for own in verdicts
        ]
        entries = np.frombuffer(b"".join(parts), _ENTRY)
        order = np.lexsort((-entries["score"], entries["low"], entries["high"]))
        high, low = entries["high"][order], entries["low"][order]
        losers = np.sort(order[1:][(high[1:] == high[:-1]) & (low[1:] == low[:-1])])
        ends = np.cumsum([len(part) // _ENTRY.itemsize for part in parts])
        beads = np.split(entries["bead"][losers], np.searchsorted(losers, ends[:-1]))
        job.checkpoints.keep(name, [part.tobytes() for part in beads])
    return name


def machine_scores(
    job: Job, batch: Batch, pairs: list[AlignedPair], reasons: Reasons
) -> tuple[list[MachineScore], list[str]]:
    """The scores of a batch's documents against each other, and notes. `reasons` are those of the rules.

    The measures would be half the cost of a large crawl. So there a sample of the documents is measured,
    and the rest only if a machine-like group shows in it.
    """
    # Misaligned and untranslated text would distort the measures.
    sound = [[k for k, reason in enumerate(own) if reason is None] for own in reasons]
    sound = [own[:: -(-len(own) // SIZES.n_measured) or 1] for own in sound]
    is_screened = job.size > SIZES.screened and batch.size <= SIZES.own_model and not job.drop_machine
    name = name_of("machine", job.name("beads", batch), packed(sound), is_screened)
    if not job.checkpoints.has(name):
        for step in (SIZES.screening_step, 1) if is_screened else (1,):
            chosen = [() if k % step else own for k, own in enumerate(sound)]
            texts = [
                ([pair.segments[0][k] for k in own], [pair.segments[1][k] for k in own])
                for pair, own in zip(pairs, chosen, strict=True)
            ]
            found = score_traced(texts, [pair.traces for pair in pairs], job.engine.threads)
            if math.isinf(found.threshold):
                break
        # A threshold holds only within its batch.
        notes = [_SCREENED] if is_screened else found.notes if batch.size == job.size else []
        job.checkpoints.keep(name, [packed(([tuple(score) for score in found], notes if pairs else []))])
    scores, notes = job.checkpoints.value(name)
    return [MachineScore(*fields) for fields in scores], notes


class Judged:
    """The document `pairs` of the batch with that `number`, and the final `reasons` for their beads.

    `duplicates` are the checkpoints that hold those.
    """

    def __init__(self, job: Job, batch: Batch, number: int, duplicates: list[str]) -> None:
        self._job, self._batch, self.pairs = job, batch, aligned_pairs(job, batch)
        self._by_rules: Reasons = job.checkpoints.value(job.name("verdicts", batch), SIZES.n_partitions)
        flat = [reason for own in self._by_rules for reason in own]
        for name in duplicates:
            for bead in np.frombuffer(job.checkpoints.shelves(name, number, number + 1)[0], "<u4").tolist():
                flat[bead] = DUPLICATE
        in_turn = iter(flat)
        self.reasons: Reasons = [list(islice(in_turn, len(own))) for own in self._by_rules]
        if job.drop_machine:
            for own, score in zip(self.reasons, self.machine()[0], strict=True):
                own[:] = [MACHINE] * len(own) if score.flagged else own

    def machine(self) -> tuple[list[MachineScore], list[str]]:
        return machine_scores(self._job, self._batch, self.pairs, self._by_rules)

    def kept(self) -> list[tuple[AlignedPair, list[int]]]:
        """Each document pair with the beads that stay."""
        return [
            (pair, [k for k, reason in enumerate(own) if reason is None])
            for pair, own in zip(self.pairs, self.reasons, strict=True)
        ]
