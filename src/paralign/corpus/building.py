"""Checks the options, has the stages run, and writes the folder."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from paralign.batch import groups
from paralign.corpus import folder, writing
from paralign.corpus.checkpoints import Checkpoints
from paralign.corpus.crew import Crew, shares_files
from paralign.corpus.findings import COUNTS, Findings
from paralign.corpus.inputs import File, Inputs, is_within
from paralign.corpus.job import OWN_RULES, Job
from paralign.corpus.processes import Processes
from paralign.corpus.report import write_report
from paralign.corpus.settings import SIZES
from paralign.corpus.stages import Stages, too_large_line
from paralign.documents.labels import normal_code, primary
from paralign.documents.matching import left_out_notes
from paralign.errors import InputError
from paralign.files import WholeFile
from paralign.filters.rules import Rules
from paralign.formats import TEXT_FORMATS
from paralign.formats.destination import Destination
from paralign.sentences.aligner import Aligner, engine_of

if TYPE_CHECKING:
    from paralign.executors import Workers
    from paralign.text.streams import StrPath

_NOT_SHARED = "warning: the workers do not see the input and the output folder, so this machine did the work"


@dataclass(frozen=True)
class Corpus:
    """What `build_corpus` made.

    `paths` are the files that hold the sentence pairs, and `report` is the HTML page. `counts` has the
    numbers of: files, unreadable, documents, unpaired, document_pairs, flagged_pairs,
    sentences, beads, kept_pairs, rejected_pairs and lexicon_entries. Each page of a crawl counts as a file.
    """

    paths: list[str]
    report: str
    counts: dict[str, int]
    notes: list[str]


class Incomplete(InputError):
    """Some sites did not fit in memory. `corpus` is that of the others."""

    corpus: Corpus


def build_corpus(
    documents: StrPath,
    output: StrPath,
    *,
    targets: StrPath | None = None,
    pairs: StrPath | None = None,
    source_document: StrPath | None = None,
    target_document: StrPath | None = None,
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
    min_score: float = Rules.min_score,
    min_ratio: float = Rules.min_ratio,
    max_words: int = Rules.max_words,
    unique: str = Rules.unique,
    lowercase: bool = False,
    skip: Iterable[str] = (),
) -> Corpus:
    """Turns documents or a crawl into a parallel corpus of two languages.

    A second call resumes from what `output` holds, and uses its pairs.tsv if that was corrected meanwhile.
    If a site does not fit in memory, the corpus of the others is written and then `InputError` names it.

    documents: a folder or a file. It may hold documents, JSON Lines, WARC and the output of warc2text.
    output: the folder to build the corpus in.
    targets: the same for the target language, if `documents` has only the source language.
    pairs: a table of the document pairs to use.
    source_document: the name, path or URL of any document in the source language.
    target_document: the same for the target language.
    aligner: may bring a dictionary or a model. Its threads are the number of worker processes.
    save_model: where to write what was learned.
    drop_machine: leaves out what is flagged as machine translation.
    format: that of the corpus, which may be any that holds text.
    source_lang: the source's language code. It also chooses the language, if pages declare theirs.
    target_lang: the same for the target.
    header: starts each table with its column names.
    input: how text is cut into sentences, as in `read_document`.
    encoding: that of the files, which by default is found out for each.
    executor: a `concurrent.futures.Executor` or a Dask `Client`, whose workers see the same files.
    progress: is called with the share that is done.
    min_score: the least score of a pair that is kept.
    min_ratio: the least ratio of its sides' sizes.
    max_words: the most words on a side.
    unique: what duplicates have in common: the "pair", the "source" or the "target".
    lowercase: lowers the kept pairs, and ignores case in duplicates.
    skip: the rules to switch off: those of `filter_pairs`, "boilerplate" and "language".
    """
    output, engine = Path(output), engine_of(aligner or Aligner())
    # Each language sorts its lists and its entries for itself. Only the default method can follow that.
    engine = engine.replace(reorder=engine.method == "default")
    skipped = frozenset([skip] if isinstance(skip, str) else skip)
    rules = Rules(min_score, min_ratio, max_words, unique, lowercase, skipped.difference(OWN_RULES))
    if format not in TEXT_FORMATS:
        raise InputError(f"{format!r} is not a format for a corpus; choose from {', '.join(TEXT_FORMATS)}")
    options = {
        "source_lang": source_lang,
        "target_lang": target_lang,
        "header": header,
        "signature": engine.signature(),
    }
    path = output / f"corpus.{format}"
    paths = Destination(path, source_lang=source_lang, target_lang=target_lang).paths
    inputs = Inputs([os.fspath(given) for given in (documents, targets) if given is not None])
    if any(is_within(root, os.path.realpath(output)) for root in inputs.roots):
        raise InputError(f"{output}: holds the documents; give the corpus a folder of its own")
    notes: list[str] = []
    parcels = inputs.parcels([os.fspath(output), os.fspath(pairs or output)], notes)
    if save_model is not None and _is_among(save_model, parcels):
        raise InputError(f"{save_model}: is one of the documents, and would be overwritten")
    home = folder.CorpusFolder(output, paths)
    own, is_corrected = output / folder.PAIRS, home.has_corrected_pairs()
    if pairs is not None and is_corrected and not (os.path.exists(pairs) and own.samefile(pairs)):
        raise InputError(f"{own}: has corrections that {pairs} would override; move it away")

    job = Job(
        inputs,
        Checkpoints(os.path.abspath(home.state)),
        engine,
        input,
        encoding,
        (os.fspath(source_document or ""), os.fspath(target_document or "")),
        (normal_code(source_lang), normal_code(target_lang)),
        rules,
        skipped.intersection(OWN_RULES),
        drop_machine,
        learn=save_model is not None,
    )
    with ExitStack() as stack:
        if executor is not None and not shares_files(job, executor):
            notes.append(_NOT_SHARED)
            executor = None
        is_local = executor is None
        is_small = (
            len(parcels) <= 1 and sum(file.stamp[0] for parcel in parcels for file in parcel) < SIZES.alone
        )
        if is_local and not is_small and sys.executable and not getattr(sys, "frozen", False):
            executor = stack.enter_context(Processes(engine.n_threads))
        stages = Stages(job, Crew(job, executor, local=is_local), progress or (lambda share: None))
        stages.read(parcels)
        if pairs is not None or is_corrected:
            table = os.fspath(own if pairs is None else pairs)
            stages.take_table(os.path.abspath(table), table, is_own=pairs is None)
        # The report is written last, so it stands only beside a finished corpus.
        (output / folder.REPORT).unlink(missing_ok=True)
        stages.build(os.path.abspath(path), format, options, os.path.abspath(output / folder.LEXICON))
        if save_model is not None and (model := groups.summed(engine.model, stages.learned_model())):
            model.save(save_model)

    findings = stages.findings
    notes += [*_unreadable(findings), *stages.notes, *findings.notes, *left_out_notes(findings.left_out)]
    notes += [f"machine translation: {note}" for note in findings.machine_notes]
    notes += [*_languages(job, findings), *stages.format_notes]
    failures = [too_large_line(stages.too_large)] if stages.too_large else []
    _join(home, job, stages.output, notes + failures, is_corrected=is_corrected)
    home.tidy(job.checkpoints.used)
    write_report(output / folder.REPORT, findings, stages.lexicon, notes + failures, engine.signature())
    corpus = Corpus(
        paths, os.fspath(output / folder.REPORT), {name: findings.counts[name] for name in COUNTS}, notes
    )
    if failures:
        incomplete = Incomplete(failures[0])
        incomplete.corpus = corpus
        raise incomplete
    return corpus


def _is_among(path: StrPath, parcels: list[list[File]]) -> bool:
    """A model from an earlier run may lie among the documents, and is none of them."""
    parent, name = os.path.split(os.path.abspath(path))
    whole = os.path.join(os.path.realpath(parent), name)
    if not any(file.path == whole for parcel in parcels for file in parcel):
        return False
    try:
        Aligner.load(whole)
    except InputError:
        return True
    return False


def _join(
    home: folder.CorpusFolder, job: Job, output: writing.Output, notes: list[str], *, is_corrected: bool
) -> None:
    for table in writing.COLUMNS:
        blocks = writing.joined(job.checkpoints, output, table)
        if table == folder.PAIRS:
            # The user may also have corrected it while this run was at work.
            if not (is_corrected or home.has_corrected_pairs()):
                home.write_pairs(blocks)
        elif table != writing.CORPUS or output.format in writing.JOINABLE:
            with WholeFile(output.path if table == writing.CORPUS else home.path / table) as stream:
                stream.writelines(blocks)
                if table == folder.NOTES:
                    stream.write(writing.table_of([note] for note in notes))


def _unreadable(findings: Findings) -> list[str]:
    n_more = findings.counts["unreadable"] - len(findings.unreadable)
    return findings.unreadable + ([f"further unreadable files: {n_more:,}"] if n_more else [])


def _languages(job: Job, findings: Findings) -> list[str]:
    """Where a language has no declared code, a sentence of middling length stands for it."""
    if not findings.counts["kept_pairs"]:
        return []
    notes = []
    for side, role in enumerate(("source", "target")):
        example = min(
            (sample[side] for sample in findings.samples),
            key=lambda text: abs(len(str(text)) - 50),
            default="",
        )
        name = findings.codes[side] or f'that of "{str(example)[:80]}"'
        notes += [f"the {role} language is {name}"] if findings.codes[side] or example else []
        is_chosen = job.examples[side] or job.table or len(job.inputs.roots) == 2
        is_implied = not findings.left_out and (side == 1 or job.examples[1])
        is_declared = primary(job.codes[side]) == primary(findings.codes[side])
        if job.codes[side] and not (is_chosen or is_implied or is_declared):
            notes.append(
                f"warning: check that this is {job.codes[side]}; --{role}-document chooses the language"
            )
    return notes
