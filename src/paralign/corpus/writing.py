"""Workers write each batch's part of every table, and the command joins the parts."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from paralign.corpus import folder, tables
from paralign.corpus.aligning import ledger_of
from paralign.corpus.checkpoints import Checkpoints, name_of
from paralign.corpus.cleaning import Judged
from paralign.corpus.findings import N_SAMPLES, Findings, findings_of
from paralign.corpus.job import BOILERPLATE, Batch, Job
from paralign.corpus.settings import SIZES
from paralign.filters.machine import MachineScore
from paralign.formats.destination import Destination
from paralign.formats.pairs import SentencePair, score_text
from paralign.formats.tsv import HEADER, write_table
from paralign.formats.writing import write_pairs
from paralign.translations.extraction import Translation, translations

JOINABLE = ("tsv", "jsonl")  # A corpus in one of these formats is its parts end to end.
_PAIRS_ONLY = ("moses", "tmx")
CORPUS = "corpus"
# A batch's parts stand on its shelves in this order.
COLUMNS: dict[str, Sequence[str]] = {
    CORPUS: HEADER,
    folder.ORIGINS: ("source_document", "target_document", "source_sentences", "target_sentences"),
    folder.MACHINE: ("source", "target", *MachineScore._fields),
    folder.REJECTED: ("source", "target", "score", "reason", "source_document", "target_document"),
    folder.REJECTED_DOCUMENTS: ("document", "reason"),
    folder.PAIRS: tables.HEADER,
    folder.NOTES: (),
}


@dataclass(frozen=True)
class Output:
    """The `batches` in order, the checkpoints of their `duplicates`, and the corpus's path and options."""

    batches: list[Batch]
    duplicates: list[str]
    path: str
    format: str
    options: dict[str, Any]

    def judged(self, job: Job, number: int) -> Judged:
        return Judged(job, self.batches[number], number, self.duplicates)


def write_parts(job: Job, output: Output, number: int) -> Findings:
    judged, ledger = output.judged(job, number), ledger_of(job, output.batches[number])
    scores, notes = judged.machine()
    corpus = io.BytesIO()
    if output.format == "tsv":
        corpus.writelines(_corpus_lines(job, judged))
    elif output.format in JOINABLE:
        write_pairs(_sentence_pairs(job, judged), Destination(corpus, format=output.format, **output.options))
    machine = (
        (*pair.names, *score[:5], ",".join(score.marks), int(score.flagged))
        for pair, score in zip(judged.pairs, scores, strict=True)
    )
    rows: list[Iterable[Iterable[object]]] = [machine, _rejected(judged), sorted(ledger.unused.items())]
    rows += [ledger.table, ([note] for note in ledger.reading)]
    origins = _origins(judged, is_pairs_only=output.format in _PAIRS_ONLY)
    job.checkpoints.keep(_part(number), [corpus.getvalue(), origins, *map(table_of, rows)])
    job.checkpoints.used.discard(_part(number))
    n_batches = len(output.batches)
    found = findings_of(
        judged, ledger, scores, (number + 1) * N_SAMPLES // n_batches - number * N_SAMPLES // n_batches
    )
    found.machine_notes = notes
    return found


def write_corpus(job: Job, output: Output) -> list[str]:
    """Writes a format that cannot be joined from parts, and returns notes."""
    pairs = (_sentence_pairs(job, output.judged(job, number)) for number in range(len(output.batches)))
    return write_pairs(
        chain.from_iterable(pairs), Destination(output.path, format=output.format, **output.options)
    )


def write_lexicon(job: Job, output: Output, n_characters: int, path: str) -> tuple[list[Translation], int]:
    """Draws the lexicon from an even sample of a corpus of `n_characters`. Returns its best, and its size."""
    n_batches = len(output.batches)
    share = min(SIZES.lexicon / max(n_characters, 1), 1)
    n_drawn = min(n_batches, max(SIZES.n_sampled_sites, int(2 * share * n_batches)))
    share = min(share * n_batches / n_drawn, 1)

    def segments() -> Iterator[tuple[str, str]]:
        for number in range(n_drawn):
            kept = output.judged(job, number * n_batches // n_drawn).kept()
            for count, (pair, k) in enumerate((pair, k) for pair, beads in kept for k in beads):
                if int((count + 1) * share) > int(count * share):
                    yield pair.segments[0][k], pair.segments[1][k]

    lexicon = translations(segments(), "links", job.engine.n_threads, [])
    write_table(lexicon, path, header=Translation._fields if output.options["header"] else None)
    return [entry for entry in lexicon if entry.source != entry.target][:N_SAMPLES], len(lexicon)


def joined(checkpoints: Checkpoints, output: Output, table: str) -> Iterator[bytes]:
    """The content of one of `COLUMNS`."""
    if output.options["header"] and COLUMNS[table] and (table != CORPUS or output.format == "tsv"):
        yield table_of([COLUMNS[table]])
    for number in range(len(output.batches)):
        yield from checkpoints.blocks(_part(number), list(COLUMNS).index(table))


def table_of(rows: Iterable[Iterable[object]]) -> bytes:
    content = io.BytesIO()
    write_table(rows, content)
    return content.getvalue()


def _part(number: int) -> str:
    return name_of("part", number)


def _sentence_pairs(job: Job, judged: Judged) -> Iterator[SentencePair]:
    for pair, beads in judged.kept():
        yield from pair.sentence_pairs(beads, lowercase=job.rules.lowercase)


def _corpus_lines(job: Job, judged: Judged) -> Iterator[bytes]:
    """The same as the writer of tsv gives, without an object for each pair. No segment has a line break."""
    for pair, beads in judged.kept():
        sources, targets = (
            [text.lower() for text in side] if job.rules.lowercase else side for side in pair.segments
        )
        rows = [
            (sources[k].replace("\t", " "), targets[k].replace("\t", " "), score_text(pair.scores[k]))
            for k in beads
        ]
        yield "".join([f"{source}\t{target}\t{score}\n" for source, target, score in rows]).encode()


def _origins(judged: Judged, *, is_pairs_only: bool) -> bytes:
    lines = []
    for pair, beads in judged.kept():
        names, (sources, targets) = "\t".join(pair.names), pair.indices
        if is_pairs_only:
            beads = [k for k in beads if pair.segments[0][k].strip() and pair.segments[1][k].strip()]
        lines += [
            f"{names}\t{','.join(map(str, sources[k]))}\t{','.join(map(str, targets[k]))}\n" for k in beads
        ]
    return "".join(lines).encode()


def _rejected(judged: Judged) -> Iterator[tuple[object, ...]]:
    for pair, reasons in zip(judged.pairs, judged.reasons, strict=True):
        for source, target, score, reason in zip(*pair.segments, pair.scores, reasons, strict=True):
            if reason is not None:
                yield source, target, score, reason, *pair.names
        yield from ((text, "", 0.0, BOILERPLATE, *pair.names) for text in pair.menus[0])
        yield from (("", text, 0.0, BOILERPLATE, *pair.names) for text in pair.menus[1])
