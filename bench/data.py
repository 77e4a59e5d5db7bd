"""Downloads the public data of the benchmarks and the accuracy tests, and converts it.

bench/sources.tsv names each file by its GitHub repository, commit, path and SHA-256. The files, 31 MB in all,
are kept in build/raw, so a second run downloads nothing. The converted data goes to build/data, or to the
folder that PARALIGN_DATA names. It belongs to its authors, whom docs/benchmarks.md credits.
"""

import argparse
import csv
import hashlib
import http.client
import sys
import urllib.parse
import urllib.request
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from conversion import convert
from layout import DATA, ROOT, read_lines

GITHUB = "https://raw.githubusercontent.com"
DOWNLOADS = ROOT / "build" / "raw"
N_ATTEMPTS, TIMEOUT_SECONDS = 3, 60


class DataError(Exception):
    """A file could not be had, or is not the one that was asked for."""


class Source(NamedTuple):
    repository: str
    commit: str
    path: str
    sha256: str

    def place_in(self, folder: Path) -> Path:
        return folder / self.repository / self.path

    def matches(self, content: bytes) -> bool:
        return hashlib.sha256(content).hexdigest() == self.sha256


def sources() -> list[Source]:
    rows = csv.DictReader(read_lines(ROOT / "bench" / "sources.tsv"), delimiter="\t")
    return [Source(**row) for row in rows]


def write_whole(path: Path, content: bytes) -> None:
    """Leaves no half-written file, and does not touch one that is already right."""
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.partial")
        draft.write_bytes(content)
        draft.replace(path)


def fetch(source: Source, server: str) -> bytes:
    url = f"{server}/{source.repository}/{source.commit}/{urllib.parse.quote(source.path)}"
    for _ in range(N_ATTEMPTS):
        try:
            with urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS) as response:
                content = response.read()
        except (OSError, http.client.HTTPException) as error:
            cause = str(error)
            continue
        if source.matches(content):
            return content
        cause = "its checksum is wrong"
    raise DataError(f"{url}: {cause}")


def download(wanted: Iterable[Source], server: str, folder: Path) -> None:
    """Makes `folder` a mirror, by fetching the files that it lacks or that are damaged."""
    for source in wanted:
        path = source.place_in(folder)
        if not path.exists() or not source.matches(path.read_bytes()):
            print(f"downloading {source.repository}/{source.path}", file=sys.stderr)
            write_whole(path, fetch(source, server))


def read_mirror(wanted: Iterable[Source], folder: Path) -> dict[str, bytes]:
    """The checked content of each file, by ``OWNER/REPOSITORY/PATH``."""
    contents = {}
    for source in wanted:
        content = source.place_in(folder).read_bytes()
        if not source.matches(content):
            raise DataError(f"{source.place_in(folder)}: its checksum is wrong")
        contents[f"{source.repository}/{source.path}"] = content
    return contents


def prepare(mirror: Path, out: Path) -> int:
    """Writes the converted files, once all sources have been checked, and returns their number."""
    files = dict(convert(read_mirror(sources(), mirror)))
    for name, lines in files.items():
        write_whole(out / name, "".join(line + "\n" for line in lines).encode())
    return len(files)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--mirror", type=Path, metavar="DIR", help="download nothing, and read DIR/OWNER/REPOSITORY/PATH"
    )
    mirror = parser.parse_args().mirror
    try:
        if mirror is None:
            download(sources(), GITHUB, DOWNLOADS)
        print(f"{prepare(mirror or DOWNLOADS, DATA)} files are in {DATA}")
    except DataError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"{error.filename or DATA}: {error.strerror}")


if __name__ == "__main__":
    main()
