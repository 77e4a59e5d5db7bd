"""The counts and examples for the report. Those of any number of batches add up in bounded memory."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from paralign.corpus.aligning import Ledger
from paralign.corpus.cleaning import Judged
from paralign.corpus.job import BOILERPLATE
from paralign.corpus.tables import UNREADABLE
from paralign.filters.machine import MachineScore

COUNTS = (
    *("files", "unreadable", "documents", "unpaired", "document_pairs", "flagged_pairs"),
    *("sentences", "beads", "kept_pairs", "rejected_pairs", "lexicon_entries"),
)
N_DOCUMENTS, N_SAMPLES, N_UNREADABLE = 100, 12, 10  # So many of each are shown.
_BYTES_A_SENTENCE = 8  # The bounds of a sentence take so many.

Sample = tuple[str, str, float]


@dataclass
class Findings:
    """`reasons` counts the rejected pairs, and `examples` has one for each reason.

    `weakest` has document pairs by their share of sound beads: that share, the names, the numbers of all and
    of kept beads, and the flag for machine translation.
    """

    counts: Counter[str] = field(default_factory=Counter)
    reasons: Counter[str] = field(default_factory=Counter)
    examples: dict[str, tuple[str, str]] = field(default_factory=dict)
    samples: list[Sample] = field(default_factory=list)
    weakest: list[tuple[float, str, str, int, int, str]] = field(default_factory=list)
    unused: list[tuple[str, str]] = field(default_factory=list)
    unreadable: list[str] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    codes: tuple[str, str] = ("", "")
    notes: list[str] = field(default_factory=list)
    machine_notes: list[str] = field(default_factory=list)

    def add(self, other: Findings) -> None:
        for own, more in (
            (self.counts, other.counts),
            (self.reasons, other.reasons),
            (self.left_out, other.left_out),
        ):
            own.update(more)
        self.examples = other.examples | self.examples
        self.samples += other.samples
        self.weakest = sorted(self.weakest + other.weakest)[:N_DOCUMENTS]
        self.unused = sorted(self.unused + other.unused)[:N_DOCUMENTS]
        self.unreadable = (self.unreadable + other.unreadable)[:N_UNREADABLE]
        self.codes = self.codes if any(self.codes) else other.codes
        self.notes = self.notes or other.notes
        self.machine_notes = self.machine_notes or other.machine_notes


def findings_of(judged: Judged, ledger: Ledger, scores: list[MachineScore], n_samples: int) -> Findings:
    found = Findings(left_out=Counter(ledger.left_out), codes=ledger.codes, notes=ledger.notes)
    unreadable = [
        f"{name}: {reason}" for name, reason in ledger.unused.items() if reason.startswith(UNREADABLE)
    ]
    found.unused, found.unreadable = sorted(ledger.unused.items())[:N_DOCUMENTS], unreadable[:N_UNREADABLE]
    most: Counter[str] = Counter()
    for pair, reasons, score in zip(judged.pairs, judged.reasons, scores, strict=True):
        tally = Counter(filter(None, reasons))
        for reason, count in tally.items():
            if count > most[reason]:
                k = [k for k, own in enumerate(reasons) if own == reason][count // 2]
                most[reason], found.examples[reason] = count, (pair.segments[0][k], pair.segments[1][k])
        # The share of beads that have two sides and are probably right is low in a wrong pair.
        share = 1 - (tally["empty"] + tally["score"]) / max(len(reasons), 1)
        flag = " ".join(["flagged", *score.marks]) if score.flagged else ""
        found.weakest.append((share, *pair.names, len(reasons), reasons.count(None), flag))
        if n_menus := len(pair.menus[0]) + len(pair.menus[1]):
            tally[BOILERPLATE] = n_menus
            found.examples.setdefault(BOILERPLATE, ("".join(pair.menus[0][:1]), "".join(pair.menus[1][:1])))
        found.reasons.update(tally)
    found.weakest = sorted(found.weakest)[:N_DOCUMENTS]
    kept = [(pair, k) for pair, beads in judged.kept() for k in beads]
    step = max(1, len(kept) // max(n_samples, 1))
    for pair, k in kept[step // 2 :: step][:n_samples]:
        found.samples.append((pair.segments[0][k], pair.segments[1][k], pair.scores[k]))
    found.counts.update(
        files=ledger.n_pages,
        unreadable=len(unreadable),
        documents=ledger.n_pages - len(unreadable),
        unpaired=len(ledger.unused) - len(unreadable),
        document_pairs=len(judged.pairs),
        flagged_pairs=sum(score.flagged for score in scores),
        sentences=sum(len(bounds) for pair in judged.pairs for bounds in pair.bounds) // _BYTES_A_SENTENCE,
        beads=len(kept) + found.reasons.total(),
        kept_pairs=len(kept),
        rejected_pairs=found.reasons.total(),
    )
    return found
