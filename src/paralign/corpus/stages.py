"""Runs the stages in turn. The command only hands out tasks and adds up what they report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from paralign.corpus import aligning, cleaning, filing, pairing, tables, writing
from paralign.corpus.checkpoints import digest
from paralign.corpus.crew import Crew, OutOfMemory, Task
from paralign.corpus.findings import Findings
from paralign.corpus.inputs import File
from paralign.corpus.job import Batch, Job
from paralign.errors import InputError
from paralign.sentences.model import Model
from paralign.translations.extraction import Translation

# Each stage ends at about this share of the time.
_READ, _ALIGNED, _JUDGED = 0.15, 0.6, 0.7


class _Overload(Exception):
    """These batches did not fit in memory."""

    def __init__(self, batches: list[Batch]) -> None:
        self.batches = batches


class Stages:
    """After `build`, the parts of `output` are ready to be joined.

    `too_large` has the sites that did not fit in memory. That is not kept, so the next run tries again.
    """

    output: writing.Output

    def __init__(self, job: Job, crew: Crew, progress: Callable[[float], object]) -> None:
        self._job, self._crew, self._progress = job, crew, progress
        self._sizes: Counter[int] = Counter()
        self._codes: dict[str, tuple[int, int]] = {}
        self._is_one = False  # One batch learns its languages by itself.
        self.findings = Findings()
        self.lexicon: list[Translation] = []
        self.notes: list[str] = []
        self.format_notes: list[str] = []
        self.too_large: list[str] = []

    def read(self, parcels: list[list[File]]) -> None:
        skipped, digests = Counter[str](), []
        receipts = self._crew.run(
            [(filing.file_parcel, parcel) for parcel in parcels], self._between(0, _READ)
        )
        for receipt, parcel in zip(receipts, parcels, strict=True):
            if receipt is OutOfMemory:
                others = " and the files after it" if len(parcel) > 1 else ""
                raise InputError(f"{parcel[0].path}{others}: out of memory while reading")
            self._job.runs += receipt.runs
            digests += receipt.digests
            self._sizes.update(receipt.sizes)
            skipped.update(receipt.skipped)
            for code, best in receipt.codes.items():
                self._codes[code] = max(self._codes.get(code, best), best)
        self._job.content, self._job.size = digest(digests), self._sizes.total()
        self.notes += [f"{phrase}: {count:,}" for phrase, count in sorted(skipped.items())]

    def take_table(self, path: str, shown: str, *, is_own: bool) -> None:
        self._job.table, notes = self._alone(tables.share_out, path, shown, sorted(self._sizes), is_own)
        self.notes += notes

    def build(self, path: str, format: str, options: dict[str, Any], lexicon_path: str) -> None:
        """A batch that does not fit in memory is tried again site by site, and such a site is left out."""
        batches = filing.batches_of(self._sizes) or [Batch(0, 0, 0)]
        self._is_one = len(batches) == 1
        while True:
            try:
                self._align(batches)
                return self._clean_and_write(batches, path, format, options, lexicon_path)
            except _Overload as overload:
                parts = {batch: self._split(batch) for batch in overload.batches}
                batches = [part for batch in batches for part in parts.get(batch, [batch])]
                if not batches:
                    raise InputError(too_large_line(self.too_large)) from None

    def learned_model(self) -> Model | None:
        model: Model | None = self._alone(aligning.summed_model, self.output.batches)
        return model

    def _split(self, batch: Batch) -> list[Batch]:
        sites: list[Batch] = [batch] if batch.site is not None else self._alone(filing.sites_of, batch)
        if len(sites) > 1:
            return sites
        self.too_large += [site.site or " and ".join(self._job.inputs.given) for site in sites]
        return []

    def _align(self, batches: list[Batch]) -> None:
        job = self._job
        done = self._crew.run([(aligning.is_aligned, batch) for batch in batches])
        missing = [batch for batch, is_done in zip(batches, list(done), strict=True) if is_done is not True]
        is_whole = self._is_one and batches[0].site is None
        if missing and not (job.table or job.languages or is_whole):
            job.languages, job.model = self._alone(pairing.survey, dict(self._sizes), self._codes)
        tasks = [(aligning.align_batch_of_sites, batch) for batch in missing]
        list(self._checked(self._crew.run(tasks, self._between(_READ, _ALIGNED)), missing))

    def _clean_and_write(
        self, batches: list[Batch], path: str, format: str, options: dict[str, Any], lexicon_path: str
    ) -> None:
        job, crew = self._job, self._crew
        job.languages = job.model = None
        judged = crew.run(
            [(cleaning.judge_batch, batch) for batch in batches], self._between(_ALIGNED, _JUDGED)
        )
        n_pairs, n_characters = map(sum, zip(*self._checked(judged, batches), strict=True))
        partitions = [] if cleaning.DUPLICATE in job.rules.skip else cleaning.partitions_for(n_pairs)
        duplicates = list(
            map(_fitted, crew.run([(cleaning.find_duplicates, batches, own) for own in partitions]))
        )
        self.output = output = writing.Output(batches, duplicates, path, format, options)
        # The tasks that cannot be shared go first, so that the others fill the time beside them.
        tasks: list[Task] = [(writing.write_lexicon, output, n_characters, lexicon_path)]
        tasks += [] if format in writing.JOINABLE else [(writing.write_corpus, output)]
        n_single = len(tasks)
        tasks += [(writing.write_parts, output, number) for number in range(len(batches))]
        results = crew.run(tasks, self._between(_JUDGED, 1))
        singles = [next(results) for _ in range(n_single)]
        self.findings = Findings()
        for found in self._checked(results, batches):
            self.findings.add(found)
        (self.lexicon, self.findings.counts["lexicon_entries"]), *rest = map(_fitted, singles)
        self.format_notes = rest[0] if rest else []

    def _checked(self, results: Iterator[Any], batches: Sequence[Batch]) -> Iterator[Any]:
        """The results of the batches that fit in memory. If any does not, that is raised at the end."""
        failed = []
        for result, batch in zip(results, batches, strict=True):
            if result is OutOfMemory:
                failed.append(batch)
            else:
                yield result
        if failed:
            raise _Overload(failed)

    def _alone(self, function: Callable[..., Any], *arguments: object) -> Any:
        (result,) = self._crew.run([(function, *arguments)])
        return _fitted(result)

    def _between(self, start: float, stop: float) -> Callable[[float], object]:
        return lambda share: self._progress(start + share * (stop - start))


def too_large_line(sites: list[str]) -> str:
    return f"{', '.join(sites)}: too large for memory, and left out; run again with more memory"


def _fitted(result: Any) -> Any:
    if result is OutOfMemory:
        raise MemoryError
    return result
