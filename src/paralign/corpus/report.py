"""The HTML report on a corpus: the counts at each stage, samples, and the documents worth a look."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from paralign.corpus import job
from paralign.corpus.findings import Findings
from paralign.corpus.folder import LEXICON, MACHINE, PAIRS, REJECTED, REJECTED_DOCUMENTS
from paralign.files import WholeFile
from paralign.formats import page
from paralign.formats.markup import escape
from paralign.formats.pairs import utf8
from paralign.translations.extraction import Translation

_LONGEST_SAMPLE = 300  # A sample shows so many characters.

_MEANINGS = {
    "empty": "untranslated",
    "score": "improbable alignment",
    "length": "too many words",
    "ratio": "one side far shorter",
    "copy": "the same on both sides",
    "script": "the other side's script",
    "duplicate": "a better copy was kept",
    job.BOILERPLATE: "a menu or footer",
    job.LANGUAGE: "a side in another language",
    job.MACHINE: "machine translation",
}

Cells = Sequence[str | int | float]


def write_report(
    path: Path, findings: Findings, lexicon: list[Translation], notes: list[str], signature: str
) -> None:
    parts = [page.start("Parallel corpus", signature), *_content(findings, lexicon, notes), page.END]
    with WholeFile(path) as stream:
        stream.writelines(map(utf8, parts))


def _content(findings: Findings, lexicon: list[Translation], notes: list[str]) -> Iterator[str]:
    counts = findings.counts
    figures = {
        "document pairs": counts["document_pairs"],
        "sentence pairs": counts["kept_pairs"],
        "lexicon entries": counts["lexicon_entries"],
    }
    yield page.figures((label, f"{count:,}") for label, count in figures.items())
    yield page.remarks(notes)
    yield from _section("Stages", "", ("Stage", "In", "Out", "Of note"), _stages(counts))
    samples: list[Cells] = [(*_shortened(sample[:2]), sample[2]) for sample in findings.samples]
    yield from _section("Sample", "Evenly spaced.", ("Source", "Target", "Score"), samples)
    yield from _section(
        "Rejected sentence pairs",
        f"All are in {REJECTED}.",
        ("Reason", "Meaning", "Pairs", "Source of an example", "Its target"),
        [
            (reason, _MEANINGS.get(reason, ""), count, *_shortened(findings.examples[reason]))
            for reason, count in findings.reasons.most_common()
        ],
    )
    yield from _section(
        "Document pairs",
        f"The weakest first. To correct a pair, edit {PAIRS} and run the same command again. "
        f"{MACHINE} has the evidence of machine translation.",
        ("Source", "Target", "Beads", "Kept", "Well aligned", "Machine translation"),
        [(*row[1:5], f"{row[0]:.0%}", row[5]) for row in findings.weakest],
        counts["document_pairs"],
    )
    yield from _section(
        "Unused documents",
        f"All are in {REJECTED_DOCUMENTS}.",
        ("Document", "Reason"),
        findings.unused,
        counts["unpaired"] + counts["unreadable"],
    )
    yield from _section(
        "Lexicon",
        f"The best of {LEXICON}, without words that stay the same.",
        ("Source", "Target", "Score", "Seen together"),
        [entry[:4] for entry in lexicon],
    )


def _section(
    title: str, caption: str, header: Sequence[str], rows: Sequence[Cells], n_in_all: int = 0
) -> Iterator[str]:
    if n_in_all > len(rows):
        caption += f" {len(rows)} of {n_in_all:,} are shown."
    yield f'<h2>{title}</h2>\n<p class="muted">{escape(caption) if rows else "None."}</p>\n'
    if rows:
        yield page.table(header, rows)


def _stages(counts: dict[str, int]) -> list[Cells]:
    def some(name: str, unit: str) -> str:
        return f"{counts[name]:,} {unit}"

    pairs, beads = some("document_pairs", "document pairs"), some("beads", "beads")
    return [
        ("Read", some("files", "files"), some("documents", "documents"), some("unreadable", "unreadable")),
        ("Pair and verify", some("documents", "documents"), pairs, some("unpaired", "documents unpaired")),
        ("Align", some("sentences", "sentences"), beads, ""),
        ("Detect machine translation", pairs, "", some("flagged_pairs", "flagged")),
        ("Filter", beads, some("kept_pairs", "sentence pairs"), some("rejected_pairs", "rejected")),
    ]


def _shortened(sides: Sequence[str]) -> list[str]:
    return [text if len(text) <= _LONGEST_SAMPLE else text[:_LONGEST_SAMPLE] + "…" for text in sides]
