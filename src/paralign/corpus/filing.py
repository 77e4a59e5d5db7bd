"""Reads the input and files each page under its site on disk, and takes the pages of some sites out again.

Pages are filed in runs. A run has a shelf for each bucket, which lists its sites with their packed pages.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple
from zlib import crc32

from paralign.corpus import crawls
from paralign.corpus.checkpoints import digest, name_of, packed, unpacked
from paralign.corpus.inputs import File, printable
from paralign.corpus.job import Batch, Job
from paralign.corpus.pages import Page, page_of
from paralign.corpus.settings import SIZES
from paralign.documents.labels import primary, site_of, split_name
from paralign.errors import InputError
from paralign.text.document import Document
from paralign.text.reading import parse_document, read_document


class Receipt(NamedTuple):
    """What a task has filed: its `runs`, their digests, and the bytes in each bucket.

    `codes` has for each language code the most pages that one bucket has of it, and that bucket. `skipped`
    counts the records that were no pages, by a phrase for the user.
    """

    runs: list[str]
    digests: list[str]
    sizes: dict[int, int]
    codes: dict[str, tuple[int, int]]
    skipped: dict[str, int]


def bucket_of(site: str) -> int:
    """The files of a folder are one site without a name, which comes first."""
    return crc32(site.encode("utf-8", "surrogatepass")) % SIZES.n_buckets


def file_parcel(job: Job, parcel: list[File]) -> Receipt:
    """Files the pages of `parcel`, unless that was done before."""
    checkpoints = job.checkpoints
    name = name_of("receipt", [file[1:] for file in parcel], job.input, job.encoding, SIZES.n_buckets)
    if checkpoints.has(name):
        *fields, is_final = checkpoints.value(name)
        if is_final and all(map(checkpoints.has, fields[0])):
            return Receipt(*fields)
    receipt, skipped, codes = Receipt([], [], {}, {}, {}), Counter[str](), Counter[tuple[str, int]]()
    sites: dict[str, list[bytes]] = defaultdict(list)
    size, is_final = 0, True

    def flush() -> None:
        buckets = defaultdict(list)
        for site, pages in sites.items():
            buckets[bucket_of(site)].append((site, pages))
        shelves = [packed(buckets[k]) if k in buckets else b"" for k in range(SIZES.n_buckets)]
        receipt.runs.append(name_of("pages", name, len(receipt.runs)))
        receipt.digests.append(digest(b"".join(shelves)))
        receipt.sizes.update({k: receipt.sizes.get(k, 0) + len(shelves[k]) for k in buckets})
        checkpoints.keep(receipt.runs[-1], shelves)
        sites.clear()

    for file in parcel:
        for page in _pages(job, file, skipped):
            sites[page.site].append(packed(tuple(page)))
            size += len(sites[page.site][-1])
            if page.site:
                codes[primary(page.declared or split_name(page.name)[0]), bucket_of(page.site)] += 1
            # A file that could not be read may be readable next time, though its size and time are the same.
            is_final &= not (page.failure and page.name == file.name and not _can_be_read(file.path))
            if size > SIZES.parcel * 3 // 2:
                flush()
                size = 0
    if sites:
        flush()
    for (code, bucket), count in codes.items():
        receipt.codes[code] = max(receipt.codes.get(code, (0, 0)), (count, bucket))
    receipt.skipped.update(skipped)
    checkpoints.keep(name, [packed((*receipt, is_final))])
    return receipt


def _can_be_read(path: str) -> bool:
    try:
        with open(path, "rb") as stream:
            while stream.read(1 << 20):
                pass
    except OSError:
        return False
    return True


def _pages(job: Job, file: File, skipped: Counter[str]) -> Iterator[Page]:
    kind = crawls.JSON_LINES if file.span else crawls.kind_of(file.path)[0]
    if kind is None:
        try:
            document = read_document(file.path, input=job.input, encoding=job.encoding)
        except InputError as error:
            yield Page(file.name, "", "", file.folder, failure=str(error).removeprefix(f"{file.path}: "))
        else:
            yield page_of(document, file.name, file.folder, is_file=True)
        return
    for record in crawls.records(file.path, file.name, kind, file.span, skipped):
        name, failure = printable(record.name.strip()), record.failure
        if not failure:
            try:
                document = _parsed(job, record)
            except InputError as error:
                failure = str(error).removeprefix(f"{record.name}: ")
        if failure:
            yield Page(name, site_of(name), "", file.folder, failure=failure)
        else:
            yield page_of(document, name, file.folder, language=record.language, is_file=False)


def _parsed(job: Job, record: crawls.Record) -> Document:
    return parse_document(
        record.content,
        name=record.name,
        format=record.format,
        input=job.input,
        encoding=job.encoding if isinstance(record.content, bytes) else None,
        declared_encoding=record.charset,
    )


def batches_of(sizes: dict[int, int]) -> list[Batch]:
    """Runs of buckets with about as much text each. A bucket that has more than that stands alone."""
    small = sum(size for size in sizes.values() if size <= SIZES.batch)
    n_batches = -(-small // SIZES.batch)
    n_batches += n_batches % 2 if n_batches > 1 else 0  # Most machines have an even number of cores.
    batches: list[Batch] = []
    done, last = 0, None
    for bucket, size in sorted(sizes.items()):
        number = None if size > SIZES.batch else (done + size // 2) * n_batches // small
        done += 0 if number is None else size
        if number is not None and number == last:
            batches[-1] = Batch(batches[-1].start, bucket + 1, batches[-1].size + size)
        else:
            batches.append(Batch(bucket, bucket + 1, size))
        last = number
    return batches


def filed(job: Job, start: int, stop: int) -> Iterator[tuple[str, list[bytes]]]:
    """Each site in these buckets with some of its packed pages, as often as it takes to give them all."""
    for run in job.runs:
        for shelf in filter(None, job.checkpoints.shelves(run, start, stop)):
            yield from unpacked(shelf)


def pages_in(
    job: Job, start: int, stop: int, is_wanted: Callable[[str, bytes], bool] = lambda *_: True
) -> Iterator[Page]:
    """The pages in these buckets that are wanted, by their site and bytes. A name that recurs is numbered."""
    seen: Counter[Any] = Counter()
    for site, contents in filed(job, start, stop):
        for content in contents:
            if is_wanted(site, content):
                page = Page(*unpacked(content))
                seen[key := (site, page.name)] += 1
                yield page if seen[key] == 1 else page._replace(name=f"{page.name} ({seen[key]})")


def pages_of(job: Job, batch: Batch) -> list[Page]:
    """The pages of a batch, site by site, and within a site in the order of the input."""
    pages = pages_in(job, batch.start, batch.stop, lambda site, _: batch.site in (None, site))
    return sorted(pages, key=lambda page: page.site)


def sites_of(job: Job, batch: Batch) -> list[Batch]:
    """A batch for each site of `batch`."""
    sizes: Counter[str] = Counter()
    for site, contents in filed(job, batch.start, batch.stop):
        sizes[site] += sum(map(len, contents))
    return [Batch(bucket_of(site), bucket_of(site) + 1, size, site) for site, size in sorted(sizes.items())]
