"""The files that a corpus is made from, their names, and how they are shared out for reading."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from paralign.corpus import crawls
from paralign.corpus.settings import SIZES
from paralign.documents.labels import shared_folders
from paralign.documents.reading import list_files
from paralign.errors import InputError


class File(NamedTuple):
    """`stamp` changes when the file does. Only the lines that start in a `span` of its bytes are read."""

    path: str
    name: str
    folder: int
    stamp: tuple[int, ...]
    span: tuple[int, int] | None = None


class Inputs:
    """One or two folders or files. Of two, each holds one language.

    A file's name is its path within its input, the same on every system and fit for a table's cell. With two
    inputs it starts with the input's own name.
    """

    def __init__(self, paths: Sequence[str]) -> None:
        self.given, self.cwd = list(paths), os.getcwd()
        self.roots = [os.path.realpath(path) for path in paths]
        self._prefixes = [""]
        if len(paths) == 2:
            if any(is_within(*roots) for roots in (self.roots, self.roots[::-1])):
                raise InputError(
                    f"{paths[0]} and {paths[1]}: two inputs must lie apart, as each is one language"
                )
            shared = shared_folders([root.replace(os.sep, "/") for root in self.roots])
            self._prefixes = [root[shared:] + os.sep for root in self.roots]

    def parcels(self, excluded: list[str], notes: list[str]) -> list[list[File]]:
        """The files that are not under one of `excluded`, in lots that one task reads."""
        parcels: list[list[File]] = [[]]
        size = 0
        for file in self._files([os.path.realpath(path) for path in excluded], notes):
            if file.stamp[0] > SIZES.parcel and crawls.kind_of(file.path) == (crawls.JSON_LINES, False):
                starts = range(0, file.stamp[0], SIZES.parcel)
                parcels[-1:-1] = [[file._replace(span=(start, start + SIZES.parcel))] for start in starts]
                continue
            # A compressed file is taken to hold several times its size.
            weight = (
                file.stamp[0] * (4 if file.path.endswith(crawls.SUFFIXES[1:]) else 1) + SIZES.file_overhead
            )
            if size + weight > SIZES.parcel and parcels[-1]:
                parcels.append([])
                size = 0
            parcels[-1].append(file)
            size += weight
        return [parcel for parcel in parcels if parcel]

    def spellings(self, written: str) -> list[str]:
        """The names that a user may mean, folded: the name itself, or that of the file at this path."""
        found = [folded(written)]
        if "\0" not in written and "://" not in written:
            folder, base = os.path.split(os.path.join(self.cwd, written))
            path = os.path.join(os.path.realpath(folder), base)  # The file itself may be a link to elsewhere.
            found += [
                folded(self._name(k, path)) for k, root in enumerate(self.roots) if is_within(path, root)
            ]
            found += [folded(prefix + written) for prefix in self._prefixes if prefix]
        return found

    def _files(self, excluded: list[str], notes: list[str]) -> Iterator[File]:
        for k, (given, root) in enumerate(zip(self.given, self.roots, strict=True)):
            listed = [given] if os.path.isfile(given) else list_files(given, notes)
            for path in listed:
                path = os.path.join(root, path[len(given) :].lstrip(os.sep + "/")) if path != given else root
                if not (any(is_within(path, other) for other in excluded) or crawls.is_companion(path)):
                    stamp = (*_stamp(path), *_stamp(crawls.urls_of(path)))
                    yield File(path, self._name(k, path), k if len(self.roots) == 2 else -1, stamp)

    def _name(self, k: int, path: str) -> str:
        inside = path[len(self.roots[k]) :].lstrip(os.sep)
        name = (self._prefixes[k] + inside).rstrip(os.sep) or os.path.basename(path)
        return printable(name.replace(os.sep, "/"))


def is_within(path: str, folder: str) -> bool:
    return path == folder or path.startswith(folder.rstrip(os.sep) + os.sep)


def printable(name: str) -> str:
    if name.isprintable():
        return name
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in name)


def folded(name: str) -> str:
    """What an editor, a spreadsheet or another system may make of a name."""
    return unicodedata.normalize("NFC", name).strip().replace("\\", "/")


def _stamp(path: str | None) -> tuple[int, int]:
    try:
        status = os.stat(path) if path else None
    except OSError:
        status = None
    return (status.st_size, status.st_mtime_ns) if status else (0, 0)
