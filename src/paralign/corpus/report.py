"""The HTML report on a corpus: the counts at each stage, samples, and the documents worth a look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from paralign.corpus.cleaning import MACHINE_REASON, JudgedPair
from paralign.corpus.folder import LEXICON, MACHINE, PAIRS, REJECTED, REJECTED_DOCUMENTS
from paralign.formats import page
from paralign.formats.markup import escape
from paralign.formats.pairs import SentencePair
from paralign.lexicon.extraction import Translation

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


def render(
    counts: dict[str, int],
    judged: list[JudgedPair],
    unused: dict[str, str],
    lexicon: list[Translation],
    notes: list[str],
    signature: str,
) -> Iterator[str]:
    """The page, in pieces. `unused` has the reason for each document that is in no pair."""
    yield page.start("Parallel corpus", signature)
    figures = {
        "document pairs": counts["document_pairs"],
        "sentence pairs": counts["kept_pairs"],
        "lexicon entries": counts["lexicon_entries"],
    }
    yield page.figures((label, f"{count:,}") for label, count in figures.items())
    yield page.remarks(notes)
    yield from _section("Stages", "", ("Stage", "In", "Out", "Set aside"), _stages(counts))
    yield from _section("Sample", "Evenly spaced.", ("Source", "Target", "Score"), _sample(judged, counts))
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
        "Unused documents", f"All are in {REJECTED_DOCUMENTS}.", ("Document", "Reason"), list(unused.items())
    )
    yield from _section(
        "Lexicon",
        f"The best of {LEXICON}.",
        ("Source", "Target", "Score", "Seen together"),
        [entry[:4] for entry in lexicon[:_N_TRANSLATIONS]],
    )
    yield page.END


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
    dropped = "dropped" if counts["dropped_pairs"] else "flagged"
    return [
        ("Read", some("files", "files"), some("documents", "documents"), some("unreadable", "unreadable")),
        ("Pair and verify", some("documents", "documents"), pairs, some("unpaired", "documents unpaired")),
        ("Align", some("sentences", "sentences"), beads, ""),
        ("Detect machine translation", pairs, "", some("flagged_pairs", dropped)),
        ("Filter", beads, some("kept_pairs", "sentence pairs"), some("rejected_pairs", "rejected")),
    ]


def _sample(judged: list[JudgedPair], counts: dict[str, int]) -> list[Cells]:
    n_kept = counts["kept_pairs"]
    wanted = {(2 * k + 1) * n_kept // (2 * _N_SAMPLES) for k in range(_N_SAMPLES)}
    rows: list[Cells] = []
    start = 0
    for pair in judged:
        stop = start + pair.reasons.count(None)
        if places := sorted(place - start for place in wanted if start <= place < stop):
            kept = [each for each, reason in pair.verdicts() if reason is None]
            rows += [(*_sides(kept[place]), kept[place].score) for place in places]
        start = stop
    return rows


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
