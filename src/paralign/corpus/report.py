"""The HTML report on a corpus: the counts at each stage, samples, and the documents worth a look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from paralign.corpus.cleaning import MACHINE_REASON, JudgedPair
from paralign.corpus.findings import Findings
from paralign.corpus.folder import LEXICON, MACHINE, PAIRS, REJECTED, REJECTED_DOCUMENTS
from paralign.files import WholeFile
from paralign.formats import page
from paralign.formats.markup import escape
from paralign.formats.pairs import SentencePair, utf8

_N_DOCUMENTS, _N_SAMPLES, _N_TRANSLATIONS = 100, 12, 12  # rows shown
_LONGEST_SAMPLE = 300  # characters

_MEANINGS = {
    "empty": "untranslated",
    "score": "improbable alignment",
    "length": "too many words",
    "ratio": "one side far shorter",
    "copy": "the same on both sides",
    "script": "the other side's script",
    "duplicate": "a better copy was kept",
    MACHINE_REASON: "machine translation",
}

Cells = Sequence[str | int | float]


def write_report(path: Path, findings: Findings, notes: list[str], signature: str) -> None:
    with WholeFile(path) as stream:
        stream.writelines(
            map(utf8, [page.start("Parallel corpus", signature), *_content(findings, notes), page.END])
        )


def _content(findings: Findings, notes: list[str]) -> Iterator[str]:
    counts, judged = findings.counts(), findings.judged
    figures = {
        "document pairs": counts["document_pairs"],
        "sentence pairs": counts["kept_pairs"],
        "lexicon entries": counts["lexicon_entries"],
    }
    yield page.figures((label, f"{count:,}") for label, count in figures.items())
    yield page.remarks(notes)
    yield from _section("Stages", "", ("Stage", "In", "Out", "Of note"), _stages(counts))
    yield from _section("Sample", "Evenly spaced.", ("Source", "Target", "Score"), _sample(findings.kept))
    yield from _section(
        "Rejected sentence pairs",
        f"All are in {REJECTED}.",
        ("Reason", "Meaning", "Pairs", "Source of an example", "Its target"),
        _rejections(judged),
    )
    yield from _section(
        "Document pairs",
        f"The weakest first. To correct a pair, edit {PAIRS} and run the same command again. "
        f"{MACHINE} has the evidence of machine translation.",
        ("Source", "Target", "Beads", "Kept", "Well aligned", "Machine translation"),
        [_document_row(pair) for pair in sorted(judged, key=_sound_share)],
    )
    yield from _section(
        "Unused documents",
        f"All are in {REJECTED_DOCUMENTS}.",
        ("Document", "Reason"),
        sorted(findings.unused.items()),
    )
    yield from _section(
        "Lexicon",
        f"The best of {LEXICON}, without words that stay the same.",
        ("Source", "Target", "Score", "Seen together"),
        [entry[:4] for entry in findings.lexicon if entry.source != entry.target][:_N_TRANSLATIONS],
    )


def _section(title: str, caption: str, header: Sequence[str], rows: Sequence[Cells]) -> Iterator[str]:
    if len(rows) > _N_DOCUMENTS:
        caption += f" {_N_DOCUMENTS} of {len(rows):,} are shown."
    yield f'<h2>{title}</h2>\n<p class="muted">{escape(caption) if rows else "None."}</p>\n'
    if rows:
        yield page.table(header, rows[:_N_DOCUMENTS])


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


def _sample(kept: list[SentencePair]) -> list[Cells]:
    step = max(1, len(kept) // _N_SAMPLES)
    return [(*_sides(pair), pair.score) for pair in kept[step // 2 :: step][:_N_SAMPLES]]


def _rejections(judged: list[JudgedPair]) -> list[Cells]:
    tally = Counter(reason for pair in judged for reason in pair.reasons if reason)
    rows: list[Cells] = []
    for reason, count in tally.most_common():
        holder = max(judged, key=lambda pair: pair.reasons.count(reason))
        examples = [each for each, found in holder.verdicts() if found == reason]
        rows.append((reason, _MEANINGS.get(reason, ""), count, *_sides(examples[len(examples) // 2])))
    return rows


def _sides(pair: SentencePair) -> list[str]:
    return [t if len(t) <= _LONGEST_SAMPLE else t[:_LONGEST_SAMPLE] + "…" for t in (pair.source, pair.target)]


def _sound_share(pair: JudgedPair) -> float:
    """The share of beads that have two sides and are probably right, which is low in a wrong pair."""
    return 1 - (pair.reasons.count("empty") + pair.reasons.count("score")) / max(len(pair.reasons), 1)


def _document_row(pair: JudgedPair) -> Cells:
    flag = " ".join(["flagged", *pair.machine.marks]) if pair.machine.flagged else ""
    return *pair.aligned.names, len(pair.reasons), pair.reasons.count(None), f"{_sound_share(pair):.0%}", flag
