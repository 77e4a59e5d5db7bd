"""Pairs the pages of a batch of sites, after learning the crawl's languages and a model from a sample."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple
from zlib import crc32

from paralign.corpus.checkpoints import packed
from paralign.corpus.filing import bucket_of, pages_in, sites_of
from paralign.corpus.inputs import folded
from paralign.corpus.job import Batch, Job
from paralign.corpus.pages import Page
from paralign.corpus.settings import SIZES
from paralign.documents.choosing import ROLES, Languages, Wish
from paralign.documents.labels import primary, site_of
from paralign.documents.matching import Matching
from paralign.documents.misfits import Misfits
from paralign.errors import InputError
from paralign.sentences.model import Model


class Paired(NamedTuple):
    """The outcome of pairing, by the names of pages.

    `pairs` have the score for the table and the probability that scales their sentences' scores. `unpaired`
    has each other page's side, if known, and the reason. `misfits` has for each paired page the sentences
    that recur across its site and the foreign ones, numbered without the page's own `menus`. `left_out`
    counts the pages of other languages. `codes` are the sides' declared languages.
    """

    pairs: list[tuple[str, str, float | None, float]]
    unpaired: dict[str, tuple[int | None, str]]
    misfits: dict[str, Misfits]
    left_out: dict[str, int]
    codes: tuple[str, str]


def pair_batch(job: Job, batch: Batch, pages: list[Page]) -> Paired:
    """Pairs `pages`, which are those of `batch`, unless that was done before."""
    name = job.name("pairs", batch)
    if not job.checkpoints.has(name):
        choice = job.languages or _wish(job, pages)
        is_taught = job.model is not None and batch.size <= SIZES.own_model
        found = _matching(job, pages, choice, is_taught=is_taught)
        paired = Paired(
            [], {}, {}, dict(found.left_out), found.languages.codes if found.languages else ("", "")
        )
        for match in found.matches:
            paired.pairs.append(
                (pages[match.source].name, pages[match.target].name, match.score, match.score)
            )
        for k, (side, reason) in found.unpaired.items():
            paired.unpaired[pages[k].name] = None if side is None else ROLES.index(side), reason
        paired.misfits.update({pages[k].name: misfits for k, misfits in found.misfits().items()})
        job.checkpoints.keep(name, [packed(tuple(paired))])
    return Paired(*job.checkpoints.value(name))


def survey(
    job: Job, sizes: dict[int, int], codes: dict[str, tuple[int, int]]
) -> tuple[Languages | None, Model | None]:
    """Learns from a sample of the sites. `sizes` and `codes` are those of the receipts, taken together."""
    examples = [_example(job, written) for written in job.examples if written]
    wanted = [bucket_of(page.site) for page in examples]
    wanted += [codes[primary(code)][1] for code in job.codes if code and primary(code) in codes]
    buckets = list(dict.fromkeys([*wanted, *sorted(sizes)]))
    for growth in SIZES.sample_growth:
        size = growth * SIZES.sample
        pages = {page.name: page for page in chain(_sample(job, buckets, len(wanted), size), examples)}
        sample = sorted(pages.values(), key=lambda page: page.site)
        is_last = growth == SIZES.sample_growth[-1] or size >= sum(sizes.values())
        try:
            found = _matching(job, sample, _wish(job, sample), is_taught=False)
        except InputError:
            if is_last:
                raise
        else:
            # A few sites that are each larger than the sample will learn for themselves.
            is_enough = len(found.matches) >= SIZES.n_sampled_pairs or len(sizes) <= SIZES.n_sampled_sites
            if is_last or (is_enough and found.matches):
                break
    return found.languages, found.model


def _sample(job: Job, buckets: list[int], n_wanted: int, size: int) -> Iterator[Page]:
    """Whole sites from `buckets` in turn, of which the first are always taken. A large one gives a share."""
    share = size // min(len(buckets), SIZES.n_sampled_sites)
    taken: Counter[str] = Counter()

    def is_wanted(site: str, content: bytes) -> bool:
        # The languages of a large site may follow each other, so its pages are drawn by chance.
        if crc32(content) % totals[site] >= share and taken[site]:
            return False
        taken[site] += len(content)
        return True

    for k, bucket in enumerate(buckets):
        if k >= n_wanted and taken.total() >= size:
            return
        totals = {batch.site: batch.size for batch in sites_of(job, Batch(bucket, bucket + 1, 0))}
        yield from pages_in(job, bucket, bucket + 1, is_wanted)


def _matching(job: Job, pages: list[Page], choice: Wish | Languages, *, is_taught: bool) -> Matching:
    engine = job.engine.replace(model=job.model or job.engine.model)
    texts, labels = [page.text() for page in pages], [page.label() for page in pages]
    found = Matching(texts, labels, engine, choice, is_taught=is_taught, spelt=False)
    if found.is_turned:
        chosen = job.examples[0] or job.codes[0] or job.inputs.given[0]
        raise InputError(
            f"{chosen}: cannot stand for the source language: the model has it on the target side"
        )
    return found


def _wish(job: Job, pages: list[Page]) -> Wish:
    source, target = (written and _named(job, written, pages).name for written in job.examples)
    return Wish((source, target), job.codes)


def _example(job: Job, written: str) -> Page:
    """It is sought under its own site first."""
    buckets = [bucket_of(site_of(written)), *range(SIZES.n_buckets)]
    return _named(job, written, (page for bucket in buckets for page in pages_in(job, bucket, bucket + 1)))


def _named(job: Job, written: str, pages: Iterable[Page]) -> Page:
    spellings = job.inputs.spellings(written)
    page = next((page for page in pages if folded(page.name) in spellings), None)
    if page is None or page.failure:
        raise InputError(f"{written}: is not one of the readable documents")
    return page
