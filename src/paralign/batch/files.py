"""Aligns many pairs of files."""

from __future__ import annotations

import os
import stat

from paralign.batch import groups
from paralign.errors import InputError
from paralign.formats import INDEX_FORMATS
from paralign.formats.destination import Destination
from paralign.formats.writing import write_alignment
from paralign.sentences.aligner import Aligner, engine_of
from paralign.sentences.pairs import Pair
from paralign.text.reading import read_pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import Any, TypeAlias

    from paralign.executors import Workers
    from paralign.sentences.alignment import Alignment
    from paralign.sentences.engine import Engine
    from paralign.text.document import Document
    from paralign.text.streams import StrPath

    # A job with its two texts, or with none if it has failed.
    Loaded: TypeAlias = tuple["JobResult", tuple[Document, ...]]


class JobResult:
    """A job's three paths, its `error` (one line, or None if it succeeded), and `notes` for the user."""

    __slots__ = ("error", "notes", "output", "source", "target")

    def __init__(self, source: str, target: str, output: str) -> None:
        self.source, self.target, self.output = source, target, output
        self.error: str | None = None
        self.notes: list[str] = []

    def __repr__(self) -> str:
        return f"<JobResult {self.output!r}: {self.error or 'written'}>"


def align_batch(
    jobs: Iterable[Sequence[StrPath]],
    *,
    aligner: Aligner | None = None,
    separate: bool = False,
    save_model: StrPath | None = None,
    executor: Workers | None = None,
    input: str = "auto",
    encoding: str | tuple[str | None, str | None] | None = None,
    abbreviations: Iterable[str] = (),
    format: str | None = None,
    min_score: float | None = None,
    one_to_one: bool = False,
    source_lang: str | None = None,
    target_lang: str | None = None,
    header: bool = False,
) -> list[JobResult]:
    """Aligns the files of `jobs`, each a (source, target, output), and returns their results in order.

    A job that fails raises nothing: its result has the error, and the others finish.
    The jobs, which should be in the same two languages, teach each other unless they are `separate`.
    `aligner` gives the options and the model to start from. What was learned is written to `save_model`.
    `executor` is a `concurrent.futures.Executor` or a Dask `Client`; only this process touches the files.
    `input`, `abbreviations` and `encoding`, which may be a pair, are as for `read_document`.
    `format`, `min_score`, `one_to_one`, `source_lang`, `target_lang` and `header` are as for
    `write_alignment`.
    """
    format_options = {
        "format": format,
        "min_score": min_score,
        "one_to_one": one_to_one,
        "source_lang": source_lang,
        "target_lang": target_lang,
        "header": header,
    }
    encodings = encoding if isinstance(encoding, tuple) else (encoding, encoding)
    batch = Batch(jobs, input, encodings, abbreviations, format_options, save_model)
    return list(batch.run(engine_of(aligner or Aligner()), separate, executor))


class Batch:
    """Jobs, none of which may write over an input, another's output, or a file in `protected`."""

    def __init__(
        self,
        jobs: Iterable[Sequence[StrPath]],
        input: str,
        encodings: tuple[str | None, str | None],
        abbreviations: Iterable[str],
        format_options: dict[str, Any],
        save_model: StrPath | None,
        protected: Iterable[str] = (),
    ) -> None:
        Destination("output", **format_options)  # A mistake that all jobs share is reported once.
        self._input, self._encodings, self._format_options = input, encodings, format_options
        self._abbreviations, self._save_model, self._n_loaded = list(abbreviations), save_model, 0
        self._jobs = list(map(_job, jobs))
        inputs = {*protected, *(job.source for job in self._jobs), *(job.target for job in self._jobs)}
        self._taken = dict.fromkeys(map(_identity, inputs), "an input")
        if save_model is not None:
            self._claim(os.fspath(save_model), "where the model is saved")
        # All are claimed before any is written, because writing changes a file's identity.
        self._readings = list(map(self._prepare, self._jobs))

    def run(
        self,
        engine: Engine,
        separate: bool,
        executor: Workers | None,
        progress: Callable[[float], object] = lambda share: None,
    ) -> Iterator[JobResult]:
        """Yields each job once it is written or has failed. The model is saved after the last."""
        model, n_done = None, 0
        for group, aligned in groups.align_all(
            engine,
            map(self._load, self._jobs, self._readings),
            _size,
            _pair,
            separate=separate,
            learn=self._save_model is not None,
            executor=executor,
            n_at_once=min(engine.n_threads, len(self._jobs)),
            progress=lambda share: progress(share * self._n_loaded / len(self._jobs)),
        ):
            if n_done == 0 and not separate:
                scope = f" (first {len(group):,} jobs)" if len(group) < len(self._jobs) else ""
                group[0][0].notes += [note + scope for note in aligned.notes]
            alignments = iter(aligned.alignments)
            for job, texts in group:
                if texts:
                    self._write(job, texts, next(alignments))
                yield job
            if self._save_model is not None:
                model = groups.summed(model, aligned.model)
            n_done += len(group)
            progress(n_done / len(self._jobs))
        if self._save_model is not None:
            model = groups.summed(engine.model, model)
            if model is None:
                raise InputError(f"{os.fspath(self._save_model)}: not saved, because no job was aligned")
            model.save(self._save_model)

    def _prepare(self, job: JobResult) -> str | None:
        """How the job's texts are to be read, or None if its output is refused."""
        try:
            destination = Destination(job.output, **self._format_options)
            for path in destination.paths:
                self._claim(path, "an earlier job's output")
        except InputError as error:
            job.error = str(error) if job.output in str(error) else f"{job.output}: {error}"
            return None
        return "lines" if self._input == "auto" and destination.format in INDEX_FORMATS else self._input

    def _load(self, job: JobResult, input: str | None) -> Loaded:
        self._n_loaded += 1
        if input is None:
            return job, ()
        try:
            source, target = read_pair(
                job.source,
                job.target,
                input=input,
                encodings=self._encodings,
                abbreviations=self._abbreviations,
            )
        except InputError as error:
            job.error = str(error)
            return job, ()
        except MemoryError:
            job.error = f"{job.source} and {job.target}: {groups.OUT_OF_MEMORY}"
            return job, ()
        job.notes += [*source.notes, *target.notes]
        return job, (source, target)

    def _claim(self, path: str, role: str) -> None:
        identity = _identity(path)
        if identity is not None and identity in self._taken:
            raise InputError(f"{path}: is {self._taken[identity]}, and would be overwritten")
        self._taken[identity] = role

    def _write(self, job: JobResult, texts: tuple[Document, ...], alignment: Alignment | str) -> None:
        if isinstance(alignment, str):
            job.error = f"{job.source} and {job.target}: {alignment}"
            return
        try:
            notes = write_alignment(alignment, texts[0], texts[1], job.output, **self._format_options)
        except InputError as error:
            job.error = str(error)
        else:
            job.notes += [f"{job.output}: {note}" for note in (*alignment.notes, *notes)]


def _job(paths: Sequence[StrPath]) -> JobResult:
    if isinstance(paths, str | bytes) or len(paths) != 3:
        raise TypeError(f"a job is three paths, (source, target, output), not {paths!r}")
    return JobResult(*map(os.fsdecode, paths))


def _identity(path: str) -> object:
    """A value that two names of one file share, or None for a device or pipe, which many jobs may use."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return os.path.normcase(os.path.abspath(path))
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _size(loaded: Loaded) -> int:
    return groups.size_of(loaded[1])


def _pair(loaded: Loaded) -> Pair | None:
    _, texts = loaded
    return Pair(texts[0], texts[1]) if texts else None
