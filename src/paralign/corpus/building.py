"""Runs the stages in turn and writes what they give."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from paralign.batch import groups
from paralign.corpus import folder
from paralign.corpus.aligning import align_pairs
from paralign.corpus.cleaning import clean
from paralign.corpus.findings import Findings
from paralign.corpus.library import Library
from paralign.corpus.pairing import choose_pairs
from paralign.corpus.report import write_report
from paralign.corpus.run import Run
from paralign.errors import InputError
from paralign.filters.rules import Rules
from paralign.formats import TEXT_FORMATS
from paralign.formats.destination import Destination
from paralign.formats.pairs import SentencePair
from paralign.formats.tsv import write_table
from paralign.formats.writing import write_pairs
from paralign.sentences.aligner import Aligner, engine_of
from paralign.translations.extraction import translations

if TYPE_CHECKING:
    from paralign.executors import Workers
    from paralign.text.streams import StrPath

_N_NAMED = 10  # unreadable files that the notes name


@dataclass(frozen=True)
class Corpus:
    """What `build_corpus` made.

    `paths` are the files that hold the sentence pairs, and `report` is the HTML page. `counts` has the
    numbers of: files, unreadable, documents, unpaired, document_pairs, flagged_pairs,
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
    output, engine = Path(output), engine_of(aligner or Aligner())
    skip = rules.pop("skip", ())
    checked_rules = Rules(**rules, skip=frozenset([skip] if isinstance(skip, str) else skip))
    if format not in TEXT_FORMATS:
        raise InputError(f"{format!r} is not a format for a corpus; choose from {', '.join(TEXT_FORMATS)}")
    destination = Destination(
        output / f"corpus.{format}", source_lang=source_lang, target_lang=target_lang, header=header
    )
    destination.signature = engine.signature()
    if Path(documents).resolve().is_relative_to(output.resolve()):
        raise InputError(f"{output}: holds the documents; give the corpus a folder of its own")

    def stage(start: float, stop: float) -> Callable[[float], object]:
        return lambda share: progress and progress(start + share * (stop - start))

    n_threads = engine.n_threads
    library = Library(Path(documents), [output, Path(pairs or output)], input, encoding, n_threads)
    if save_model is not None and library.find(os.path.abspath(save_model)) in library.documents:
        raise InputError(f"{save_model}: is one of the documents, and would be overwritten")
    run = Run(library, folder.CorpusFolder(output, destination.paths), engine, executor)
    table = choose_pairs(run, pairs, source_document, stage(0.05, 0.5), header=header)
    # The report is written last, so it stands only beside a finished corpus.
    (output / folder.REPORT).unlink(missing_ok=True)
    aligned = align_pairs(run, list(table.pairs), stage(0.5, 0.65), learn=save_model is not None)
    judged, machine_notes = clean(run, aligned, checked_rules, drop_machine=drop_machine)
    stage(0.65, 0.8)(1)
    kept = [pair for document in judged for pair in document.kept()]
    lexicon = translations(((pair.source, pair.target) for pair in kept), "links", n_threads, [])
    stage(0.8, 0.95)(1)
    if checked_rules.lowercase:
        for pair in kept:
            pair.source, pair.target = pair.source.lower(), pair.target.lower()
    findings = Findings(library, judged, kept, table.unpaired | aligned.failures, lexicon)

    notes = [*_unreadable(library), *table.notes, *aligned.notes, *machine_notes, *_source_language(kept)]
    if source_lang and kept and not (source_document or table.is_chosen):
        notes.append(
            f"warning: check that this is {source_lang}; --source-document chooses the source language"
        )
    notes += write_pairs(kept, destination)
    findings.write_tables(output, header=header)
    write_table(([note] for note in [*library.notes, *notes]), output / folder.NOTES)
    if save_model is not None and (model := groups.summed(engine.model, aligned.model)):
        model.save(save_model)
    run.folder.tidy()
    write_report(output / folder.REPORT, findings, notes, destination.signature)
    return Corpus(destination.paths, os.fspath(output / folder.REPORT), findings.counts(), notes)


def _unreadable(library: Library) -> list[str]:
    notes = [f"{name}: {reason}" for name, reason in library.unreadable.items()]
    if len(notes) > _N_NAMED:
        notes[_N_NAMED:] = [f"further unreadable files: {len(notes) - _N_NAMED:,}"]
    return notes


def _source_language(kept: list[SentencePair]) -> list[str]:
    """Languages have no names here, so a sentence of middling length stands for one."""
    example = min((pair.source for pair in kept[:100]), key=lambda text: abs(len(text) - 50), default="")
    return [f'the source language is that of "{example[:80]}"'] if example else []
