"""Takes a batch of sites through pairing and aligning, and keeps the beads with their text."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import eq
from typing import NamedTuple

from paralign.batch import groups
from paralign.corpus.checkpoints import packed
from paralign.corpus.filing import pages_of
from paralign.corpus.job import BOILERPLATE, Batch, Job
from paralign.corpus.pages import Page
from paralign.corpus.pairing import pair_batch
from paralign.corpus.tables import UNREADABLE, listed_pairs
from paralign.documents.sections import target_orders
from paralign.formats.pairs import Joiner, SentencePair
from paralign.formats.table import BeadTable, Numbers
from paralign.sentences.model import Model
from paralign.sentences.pairs import Pair
from paralign.text.document import Document


class AlignedPair(NamedTuple):
    """Two documents and those of their beads that have any text. Each pair of values is by side.

    `segments`, `indices` and `scores` have an item for each bead, and `foreign` lists the beads of which a
    side is in another language. `menus` are the sentences that were set aside. `bounds` and `traces` are
    those of the pages.
    """

    names: tuple[str, str]
    segments: tuple[list[str], list[str]]
    indices: tuple[list[list[int]], list[list[int]]]
    scores: list[float]
    foreign: list[int]
    menus: tuple[list[str], list[str]]
    bounds: tuple[bytes, bytes]
    traces: list[Sequence[str]]

    def sentence_pairs(self, beads: Sequence[int], *, lowercase: bool) -> Iterator[SentencePair]:
        bounds = [array("i", side) for side in self.bounds]
        for k in beads:
            source, target = (side[k].lower() if lowercase else side[k] for side in self.segments)
            indices = self.indices[0][k], self.indices[1][k]
            first, second = (
                (side[2 * min(own)], side[2 * max(own) + 1]) if own else None
                for side, own in zip(bounds, indices, strict=True)
            )
            yield SentencePair(
                source, target, self.scores[k], indices=indices, offsets=(first, second), documents=self.names
            )


class Ledger(NamedTuple):
    """What became of the pages of a batch.

    `table` has the rows for the table of document pairs, and `unused` the reason for each page that gave no
    beads. `reading` has the notes on how each file was read. The rest is as in `Paired`.
    """

    n_pages: int
    table: list[tuple[str | None, str | None, float | None, str | None]]
    unused: dict[str, str]
    reading: list[str]
    notes: list[str]
    left_out: dict[str, int]
    codes: tuple[str, str]


def is_aligned(job: Job, batch: Batch) -> bool:
    checkpoints = job.checkpoints
    checkpoints.has(job.name("pairs", batch))  # It is kept for when only the alignment has to be redone.
    has_model = checkpoints.model(job.name("model", batch)) is not None
    if not checkpoints.has(job.name("beads", batch)):
        return False
    return has_model or not job.learn or not aligned_pairs(job, batch)


def aligned_pairs(job: Job, batch: Batch) -> list[AlignedPair]:
    return [AlignedPair(*fields) for fields in job.checkpoints.value(job.name("beads", batch), 0)]


def ledger_of(job: Job, batch: Batch) -> Ledger:
    return Ledger(*job.checkpoints.value(job.name("beads", batch), 1))


def align_batch_of_sites(job: Job, batch: Batch) -> None:
    """Running out of memory is raised, and leaves no checkpoint."""
    listed = pages_of(job, batch)
    pages = {page.name: page for page in listed}
    paired = listed_pairs(job, batch, pages) if job.table else pair_batch(job, batch, listed)
    paired.pairs.sort(key=lambda pair: pair[:2])
    paired.unpaired.update({page.name: (None, UNREADABLE + page.failure) for page in listed if page.failure})
    reading = [note for page in listed for note in page.notes]
    ledger = Ledger(len(listed), [], {}, reading, [], paired.left_out, paired.codes)
    ledger.table.extend((source, target, score, None) for source, target, score, _ in paired.pairs)
    for name, (side, reason) in sorted(paired.unpaired.items()):
        ledger.table.append((None, name, 0.0, reason) if side else (name, None, 0.0, reason))
        ledger.unused[name] = reason

    def size_of(pair: tuple[str, str, float | None, float]) -> int:
        return sum(sum(map(len, pages[name].sentences)) for name in pair[:2])

    total = sum(map(size_of, paired.pairs)) + groups.SIZES.overhead * len(paired.pairs)
    even_size = total // (total // groups.SIZES.together + 1) + 1
    engine = job.engine.replace(model=job.model or job.engine.model)
    aligned: list[object] = []
    model = None
    for group in groups.grouped(paired.pairs, size_of, even_size):
        sides = [[_Text(job, pages[name], *paired.misfits[name]) for name in pair[:2]] for pair in group]
        documents = [(source.document(), target.document()) for source, target in sides]
        texts = [Pair(*pair) for pair in documents]
        # Asides and times must keep their order.
        movable = [k for k, (_, target) in enumerate(documents) if not (target.asides or target.times)]
        for place, order in target_orders([documents[k] for k in movable], engine).items():
            source, target = sides[movable[place]]
            target.kept = [target.kept[k] for k in order]
            texts[movable[place]] = Pair(source.document(), target.document())
        result = groups.align_first(
            engine, texts, learn=job.learn, executor=None, progress=lambda share: None
        )
        model = groups.summed(model, result.model)
        ledger.notes.extend(() if aligned else result.notes)
        for (*names, _, probability), (source, target), alignment in zip(
            group, sides, result.alignments, strict=True
        ):
            if isinstance(alignment, str):
                ledger.unused.update(dict.fromkeys(names, f"could not be aligned: {alignment}"))
            else:
                aligned.append(tuple(_with_text(BeadTable.of(alignment), source, target, probability)))
    if model is not None:
        job.checkpoints.keep_model(job.name("model", batch), model)
    job.checkpoints.keep(job.name("beads", batch), [packed(aligned), packed(tuple(ledger))])


def summed_model(job: Job, batches: list[Batch]) -> Model | None:
    """What the batches have learned. Models of like size are summed first, which keeps the cost linear."""
    if len(batches) > 1:
        return groups.summed(
            *(
                summed_model(job, half)
                for half in (batches[: len(batches) // 2], batches[len(batches) // 2 :])
            )
        )
    return job.checkpoints.model(job.name("model", batches[0]))


class _Text:
    """One page of a pair. Only the sentences that are `kept` are aligned, in that order."""

    def __init__(self, job: Job, page: Page, recurring: list[int], foreign: list[int]) -> None:
        self.page, body = page, page.body()
        self.foreign = {body[k] for k in foreign}
        aside = set() if BOILERPLATE in job.skipped else {*page.menus, *(body[k] for k in recurring)}
        self.kept: Sequence[int] = range(len(page.sentences))
        if aside:
            self.kept = [k for k in self.kept if k not in aside]
        self.menus = [page.sentences[k] for k in sorted(aside)]

    def document(self) -> Document:
        return self.page.document(self.kept)

    def column(self, side: Numbers) -> tuple[list[str], list[list[int]]]:
        """The text of each bead, and its sentences as the page numbers them."""
        numbers = list(map(self.kept.__getitem__, side.numbers))
        bounds = array("i", self.page.bounds)
        # Only sentences that touch need the document's bounds, to be joined without a space.
        text = self.page.document() if any(map(eq, bounds[1::2], bounds[2::2])) else self.page.sentences
        segments = Joiner(text).texts(Numbers(array("i", numbers), side.offsets))
        return segments, [numbers[start:stop] for start, stop in pairwise(side.offsets)]


def _with_text(beads: BeadTable, source: _Text, target: _Text, probability: float) -> AlignedPair:
    """A bead is right only if its documents belong together, so `probability` scales its score."""
    (sources, source_indices), (targets, target_indices) = (
        source.column(beads.source),
        target.column(beads.target),
    )
    scores = [score * probability for score in beads.scores]
    for k in reversed([k for k, text in enumerate(sources) if not (text.strip() or targets[k].strip())]):
        del sources[k], targets[k], source_indices[k], target_indices[k], scores[k]
    foreign = {
        k
        for text, indices in ((source, source_indices), (target, target_indices))
        if text.foreign
        for k, own in enumerate(indices)
        if not text.foreign.isdisjoint(own)
    }
    pages = source.page, target.page
    return AlignedPair(
        (pages[0].name, pages[1].name),
        (sources, targets),
        (source_indices, target_indices),
        scores,
        sorted(foreign),
        (source.menus, target.menus),
        (pages[0].bounds, pages[1].bounds),
        [page.traces for page in pages if page.traces is not None],
    )
