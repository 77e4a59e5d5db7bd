"""Measures `paralign corpus` on crawls of any number of sites, made by sites.py (Unix only).

The crawls are kept in build/crawls. A site has about 38 pages and 95 kB, and needs five times that of disk.
"""

import argparse
import hashlib
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
import sets
import sites
import tables

CRAWLS = sets.ROOT / "build" / "crawls"
N_GIANT_PAGES, MEMORY_LIMIT = 60_000, 700 << 20
# The command reports its own use of the machine and that of its workers.
_COMMAND = """
import json, resource, sys
from paralign.cli import main
status = main()
usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
print(json.dumps([[usage.ru_utime + usage.ru_stime for usage in usages], max(u.ru_maxrss for u in usages)]))
sys.exit(status)
"""


@dataclass(frozen=True)
class Run:
    """`megabytes` is the peak of the largest process, and `own_share` the command's share of the CPU time."""

    seconds: float
    cpu_seconds: float
    own_share: float
    megabytes: float
    status: int
    messages: str


def made(languages: list[str], n_sites: int) -> Path:
    """The crawl is made in another process, since a child's peak memory starts from its parent's."""
    folder = CRAWLS / f"{'-'.join(languages)}-{n_sites}"
    if not (folder / "pairs.tsv").exists():
        subprocess.run(
            [sys.executable, sites.__file__, *languages, folder, "--sites", str(n_sites)], check=True
        )
    return folder


def build(pages: Path, out: Path, n_workers: int, meanwhile: Callable | None = None, **options) -> Run | None:
    """Runs the command, and `meanwhile` on its process once a batch is aligned. None if it was killed."""
    command = [sys.executable, "-c", _COMMAND, "corpus", pages, "-o", out, "--threads", str(n_workers), "-q"]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)
    if meanwhile:
        while process.poll() is None and not any(out.glob("state/beads-*")):
            time.sleep(0.02)
        meanwhile(psutil.Process(process.pid))
    report, messages = process.communicate()
    if not report:
        return None if meanwhile else sys.exit(messages)
    (own, others), peak = json.loads(report)
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Run(
        time.perf_counter() - start,
        own + others,
        own / (own + others),
        megabytes,
        process.returncode,
        messages,
    )


def pairing_f1(crawl: Path, out: Path) -> float:
    def pairs(path: Path) -> Iterator[int]:
        with path.open(encoding="utf-8") as lines:
            rows = (line.rstrip("\n").split("\t")[:2] for line in lines)
            yield from (hash(frozenset(row)) for row in rows if all(row))

    true, found = set(pairs(crawl / "pairs.tsv")), set(pairs(out / "pairs.tsv"))
    return 2 * len(true & found) / (len(true) + len(found))


def sums(out: Path) -> dict[str, bytes]:
    def of(path: Path) -> bytes:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha1").digest()

    return {path.name: of(path) for path in out.iterdir() if path.is_file()}


def count_lines(path: Path) -> int:
    with path.open("rb") as stream:
        return sum(block.count(b"\n") for block in iter(lambda: stream.read(1 << 20), b""))


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir=CRAWLS) as folder:
        yield Path(folder)


def growth(args: argparse.Namespace) -> None:
    """Accuracy, time, memory and the command's share of the CPU time, on two workers."""

    def row(n_sites: int) -> list[object]:
        crawl = made(args.languages, n_sites)
        with scratch() as out:
            run = build(crawl / "pages", out, 2)
            if run.status:
                sys.exit(run.messages)
            return [
                f"{n_sites:,}",
                f"{sum(map(count_lines, (crawl / 'pages').iterdir())):,}",
                f"{count_lines(out / 'corpus.tsv'):,}",
                f"{pairing_f1(crawl, out):.4f}",
                f"{run.seconds:.1f} s",
                f"{run.cpu_seconds:.1f} s",
                f"{run.own_share:.1%}",
                f"{run.megabytes:.0f} MB",
                f"{sum(path.stat().st_size for path in out.rglob('*')) / 1e6:,.0f} MB",
            ]

    header = (
        "Sites",
        "Pages",
        "Sentence pairs",
        "Pairing F1",
        "Time",
        "CPU",
        "The command's",
        "Largest process",
        "Disk",
    )
    tables.print_table("Growth", header, map(row, args.sites))


def workers(args: argparse.Namespace) -> None:
    """Two workers against one."""

    def row(n_sites: int) -> list[object]:
        pages = made(args.languages, n_sites) / "pages"
        with scratch() as first, scratch() as second:
            one, two = build(pages, first, 1), build(pages, second, 2)
            times = f"{one.seconds:.1f} s", f"{two.seconds:.1f} s", f"{one.seconds / two.seconds:.2f}"
            return [f"{n_sites:,}", *times, sums(first) == sums(second)]

    tables.print_table("Workers", ("Sites", "One", "Two", "Ratio", "Same bytes"), map(row, args.sites))


def kills(args: argparse.Namespace) -> None:
    """Kills the command, or a worker. Before resuming, the input is zeroed, so it cannot be read again."""

    def rows(n_sites: int) -> Iterator[list[object]]:
        with scratch() as folder:
            pages = Path(shutil.copytree(made(args.languages, n_sites) / "pages", folder / "pages"))
            build(pages, folder / "whole", 2)
            expected = sums(folder / "whole")
            run = build(pages, folder / "worker", 2, lambda command: command.children()[0].kill())
            yield [f"{n_sites:,}", "a worker", run.status, sums(folder / "worker") == expected]
            assert build(pages, folder / "command", 2, psutil.Process.kill) is None
            for path in pages.iterdir():
                before = path.stat()
                os.truncate(path, 0)
                os.truncate(path, before.st_size)
                os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
            run = build(pages, folder / "command", 2)
            yield [f"{n_sites:,}", "the command", run.status, sums(folder / "command") == expected]

    header = "Sites", "Killed", "Status at the end", "Same bytes"
    tables.print_table("Kills", header, (row for n_sites in args.sites for row in rows(n_sites)))


def overload(args: argparse.Namespace) -> None:
    """Adds a site that does not fit in the memory that each process is allowed."""
    crawl = made(args.languages, args.sites[0])
    texts = [article for language in args.languages for article in sites.articles(language)]
    with scratch() as folder:
        pages = Path(shutil.copytree(crawl / "pages", folder / "pages"))
        with (pages / "giant.jsonl").open("w", encoding="utf-8") as stream:
            for k in range(N_GIANT_PAGES):
                text = "\n".join(f"[{k}] {line}" for line in texts[k % len(texts)])
                print(json.dumps({"url": f"https://giant.example/{k}", "text": text}), file=stream)

        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))

        run = build(pages, folder / "out", 2, preexec_fn=limit)
        row = run.status, run.messages.strip(), f"{pairing_f1(crawl, folder / 'out'):.4f}"
    tables.print_table("A site too large", ("Status", "Message", "Pairing F1 of the rest"), [row])


SECTIONS = {function.__name__: function for function in (growth, workers, kills, overload)}

if __name__ == "__main__":
    parser = tables.section_parser(__doc__, SECTIONS)
    parser.add_argument("--sites", type=int, nargs="+", default=[300], metavar="N", help="default: 300")
    parser.add_argument(
        "--languages", nargs=2, default=["eng", "deu"], metavar="NAME", help="default: eng deu"
    )
    arguments = parser.parse_args()
    CRAWLS.mkdir(parents=True, exist_ok=True)
    for section in arguments.sections or SECTIONS.values():
        section(arguments)
