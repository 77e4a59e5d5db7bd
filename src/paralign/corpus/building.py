"""Runs the stages in turn and writes what they give."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from paralign import groups
from paralign.corpus import aligning, cleaning, pairing, report
from paralign.corpus import folder as layout
from paralign.corpus.library import Library
from paralign.errors import InputError
from paralign.files import WholeFile
from paralign.filters.machine import MachineScore
from paralign.filters.rules import Rules
from paralign.formats import TEXT_FORMATS
from paralign.formats.pairs import SentencePair, utf8
from paralign.formats.settings import Settings
from paralign.formats.tsv import write_table
from paralign.formats.writing import write_pairs
from paralign.lexicon.extraction import Translation, translations
from paralign.sentences.aligner import Aligner

if TYPE_CHECKING:
    from paralign.executors import Workers
    from paralign.text.streams import StrPath

_BESIDES = (layout.LEXICON, layout.MACHINE, layout.REJECTED, layout.REJECTED_DOCUMENTS, layout.NOTES)
_REJECTED_HEADER = ("source", "target", "score", "reason", "source_document", "target_document")
_N_NAMED = 10  # unreadable files that the notes name


@dataclass(frozen=True)
class Corpus:
    """What `build_corpus` made.

    `paths` are the files that hold the sentence pairs, and `report` is the HTML page. `counts` has the
    numbers of: files, unreadable, documents, unpaired, document_pairs, flagged_pairs, dropped_pairs,
    sentences, beads, kept_pairs, rejected_pairs and lexicon_entries.
    """

    paths: list[str]
    report: str
    counts: dict[str, int]
    notes: list[str]


def build_corpus(
    documents: StrPath,
    output: StrPath,
    *,
    pairs: StrPath | None = None,
    source_document: StrPath | None = None,
    aligner: Aligner | None = None,
    save_model: StrPath | None = None,
    drop_machine: bool = False,
    format: str = "tsv",
    source_lang: str | None = None,
    target_lang: str | None = None,
    header: bool = False,
    input: str = "auto",
    encoding: str | None = None,
    executor: Workers | None = None,
    progress: Callable[[float], object] | None = None,
    **rules: Any,
) -> Corpus:
    """Turns the folder `documents`, which holds two languages, into a parallel corpus in the folder `output`.

    A second call resumes from what `output` holds. If its pairs.tsv was corrected meanwhile, or `pairs` names
    such a table, those document pairs are used. `source_document` is any file in the source language.
    Machine translation is flagged, and left out with `drop_machine`. `rules` are the options of
    `filter_pairs`. `executor`, a `concurrent.futures.Executor` or a Dask `Client`, does the aligning.
    `progress` is called with the share that is done.
    """
    documents, output, aligner = Path(documents), Path(output), aligner or Aligner()
    skip = rules.pop("skip", ())
    checked_rules = Rules(**rules, skip=frozenset([skip] if isinstance(skip, str) else skip))
    n_threads = groups.n_threads_of(aligner)
    if format not in TEXT_FORMATS:
        raise InputError(f"{format!r} is not a format for a corpus; choose from {', '.join(TEXT_FORMATS)}")
    settings = Settings(
        output / f"corpus.{format}", source_lang=source_lang, target_lang=target_lang, header=header
    )
    settings.signature = aligner._signature()
    if documents.resolve().is_relative_to(output.resolve()):
        raise InputError(f"{output}: holds the documents; give the corpus a folder of its own")

    def stage(start: float, stop: float) -> Callable[[float], object]:
        return lambda share: progress and progress(start + share * (stop - start))

    library = Library(documents, [output, *([Path(pairs)] if pairs else [])], input, encoding, n_threads)
    if save_model is not None and library.find(os.path.abspath(save_model)) in library.documents:
        raise InputError(f"{save_model}: is one of the documents, and would be overwritten")
    outputs = [*map(Path, settings.paths), *(output / name for name in (*_BESIDES, layout.REPORT))]
    folder = layout.CorpusFolder(output, outputs)
    key = aligning.key_of(aligner)
    table = pairing.choose_pairs(
        library, folder, aligner, key, pairs, source_document, header, stage(0.1, 0.4)
    )
    # The report is written last, so it stands only beside a finished corpus.
    (output / layout.REPORT).unlink(missing_ok=True)
    aligned = aligning.align_pairs(
        list(table.pairs),
        library,
        folder,
        aligner,
        key,
        learn=save_model is not None,
        executor=executor,
        progress=stage(0.4, 0.6),
    )
    judged, machine_notes = cleaning.clean(
        aligned, folder, checked_rules, drop_machine=drop_machine, threads=n_threads
    )
    stage(0.6, 0.8)(1)
    segments = ((pair.source, pair.target) for pair in _kept(judged, False))
    lexicon = translations(segments, "links", n_threads, [])
    stage(0.8, 0.9)(1)

    unused = dict(table.unpaired)
    for names, cause in aligned.failures.items():
        unused.update(dict.fromkeys(names, f"could not be aligned: {cause}"))
    unused = dict(sorted(unused.items()))
    counts = _counts(library, judged, unused, lexicon, drop_machine)
    notes = [*_unreadable(library), *table.notes, *_source_language(judged), *aligned.notes, *machine_notes]
    if source_lang and not (source_document or table.is_chosen):
        notes.append(
            f"warning: check that this is {source_lang}; --source-document chooses the source language"
        )
    notes += write_pairs(_kept(judged, checked_rules.lowercase), settings)
    _write_tables(output, judged, unused, lexicon, header)
    write_table(([note] for note in [*library.notes, *notes]), output / layout.NOTES)
    if save_model is not None and (model := groups.summed(aligner._model, aligned.model)):
        model.save(save_model)
    folder.tidy()
    with WholeFile(output / layout.REPORT) as stream:
        stream.writelines(
            map(utf8, report.render(counts, judged, unused, lexicon, notes, settings.signature))
        )
    return Corpus(settings.paths, os.fspath(output / layout.REPORT), counts, notes)


def _kept(judged: list[cleaning.JudgedPair], lowercase: bool) -> Iterator[SentencePair]:
    for document in judged:
        for pair, reason in document.verdicts():
            if reason is None:
                if lowercase:
                    pair.source, pair.target = pair.source.lower(), pair.target.lower()
                yield pair


def _write_tables(
    output: Path,
    judged: list[cleaning.JudgedPair],
    unused: dict[str, str],
    lexicon: list[Translation],
    header: bool,
) -> None:
    rejected = (
        (pair.source, pair.target, pair.score, reason, *document.aligned.names)
        for document in judged
        if any(document.reasons)
        for pair, reason in document.verdicts()
        if reason is not None
    )
    machine = (
        (*pair.aligned.names, *pair.machine[:5], ",".join(pair.machine.marks), int(pair.machine.flagged))
        for pair in judged
    )
    for name, rows, columns in (
        (layout.LEXICON, lexicon, Translation._fields),
        (layout.MACHINE, machine, ("source", "target", *MachineScore._fields)),
        (layout.REJECTED, rejected, _REJECTED_HEADER),
        (layout.REJECTED_DOCUMENTS, unused.items(), ("document", "reason")),
    ):
        write_table(rows, output / name, header=columns if header else None)


def _counts(
    library: Library,
    judged: list[cleaning.JudgedPair],
    unused: dict[str, str],
    lexicon: list[Translation],
    drop_machine: bool,
) -> dict[str, int]:
    n_beads = sum(len(pair.reasons) for pair in judged)
    n_kept = sum(pair.reasons.count(None) for pair in judged)
    n_flagged = sum(pair.machine.flagged for pair in judged)
    texts = [text for pair in judged for text in (pair.aligned.source, pair.aligned.target)]
    return {
        "files": len(library.names),
        "unreadable": len(library.unreadable),
        "documents": len(library.documents),
        "unpaired": len(unused) - len(library.unreadable),
        "document_pairs": len(judged),
        "flagged_pairs": n_flagged,
        "dropped_pairs": n_flagged if drop_machine else 0,
        "sentences": sum(map(len, texts)),
        "beads": n_beads,
        "kept_pairs": n_kept,
        "rejected_pairs": n_beads - n_kept,
        "lexicon_entries": len(lexicon),
    }


def _unreadable(library: Library) -> list[str]:
    notes = [f"{name}: {reason}" for name, reason in library.unreadable.items()]
    if len(notes) > _N_NAMED:
        notes[_N_NAMED:] = [f"further unreadable files: {len(notes) - _N_NAMED:,}"]
    return notes


def _source_language(judged: list[cleaning.JudgedPair]) -> list[str]:
    """Languages have no names here, so a sentence stands for each."""
    for document in judged:
        if kept := [pair for pair, reason in document.verdicts() if reason is None]:
            example = min(kept, key=lambda pair: abs(len(pair.source) - 50))
            return [f'the source language is that of {document.aligned.names[0]}: "{example.source[:80]}"']
    return []
