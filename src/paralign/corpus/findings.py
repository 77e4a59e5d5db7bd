"""What a run has found, and the tables that hold it."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from paralign.corpus import folder
from paralign.corpus.cleaning import JudgedPair
from paralign.corpus.library import Library
from paralign.filters.machine import MachineScore
from paralign.formats.pairs import SentencePair
from paralign.formats.tsv import write_table
from paralign.translations.extraction import Translation

_REJECTED_HEADER = ("source", "target", "score", "reason", "source_document", "target_document")


@dataclass(frozen=True)
class Findings:
    """`kept` is the corpus itself. `unused` has the reason for each document that is in no pair."""

    library: Library
    judged: list[JudgedPair]
    kept: list[SentencePair]
    unused: dict[str, str]
    lexicon: list[Translation]

    def counts(self) -> dict[str, int]:
        n_beads = sum(len(pair.reasons) for pair in self.judged)
        return {
            "files": len(self.library.names),
            "unreadable": len(self.library.unreadable),
            "documents": len(self.library.documents),
            "unpaired": len(self.unused) - len(self.library.unreadable),
            "document_pairs": len(self.judged),
            "flagged_pairs": sum(pair.machine.flagged for pair in self.judged),
            "sentences": sum(len(pair.aligned.source) + len(pair.aligned.target) for pair in self.judged),
            "beads": n_beads,
            "kept_pairs": len(self.kept),
            "rejected_pairs": n_beads - len(self.kept),
            "lexicon_entries": len(self.lexicon),
        }

    def write_tables(self, output: Path, *, header: bool) -> None:
        rejected = (
            (pair.source, pair.target, pair.score, reason, *document.aligned.names)
            for document in self.judged
            for pair, reason in document.verdicts()
            if reason is not None
        )
        machine = (
            (*pair.aligned.names, *pair.machine[:5], ",".join(pair.machine.marks), int(pair.machine.flagged))
            for pair in self.judged
        )
        for name, rows, columns in (
            (folder.LEXICON, self.lexicon, Translation._fields),
            (folder.MACHINE, machine, ("source", "target", *MachineScore._fields)),
            (folder.REJECTED, rejected, _REJECTED_HEADER),
            (folder.REJECTED_DOCUMENTS, sorted(self.unused.items()), ("document", "reason")),
        ):
            write_table(rows, output / name, header=columns if header else None)
