"""The documents that a corpus is made from."""

from __future__ import annotations

import os
import unicodedata
from pathlib import Path

from paralign.corpus.folder import digest
from paralign.documents.reading import list_files
from paralign.errors import InputError
from paralign.text.document import Document
from paralign.text.reading import read_document
from paralign.threads import map_threads


class Library:
    """Every file in and below `folder` that is not under one of `excluded`, read.

    A file's name is its path within the folder, the same on every system and fit for a table's cell.
    Each of `names` is in `documents`, and then has a digest in `digests`, or has its cause in `unreadable`.
    """

    def __init__(
        self, folder: Path, excluded: list[Path], input: str, encoding: str | None, n_threads: int
    ) -> None:
        self._root = folder.resolve()
        skipped = [path.resolve() for path in excluded]
        inside = [Path(path).relative_to(folder) for path in list_files(folder, [])]
        inside = [path for path in inside if not any(map((self._root / path).is_relative_to, skipped))]
        self.names = list(map(_name, inside))
        self._spellings = {_folded(name): name for name in self.names} | {name: name for name in self.names}

        def read(path: Path) -> Document | str:
            whole = os.path.join(folder, path)
            try:
                return read_document(whole, input=input, encoding=encoding)
            except InputError as error:
                return str(error).removeprefix(f"{whole}: ")

        self.documents: dict[str, Document] = {}
        self.digests: dict[str, str] = {}
        self.unreadable: dict[str, str] = {}
        self.notes: list[str] = []
        for name, document in zip(self.names, map_threads(read, inside, n_threads), strict=True):
            if isinstance(document, str):
                self.unreadable[name] = f"unreadable: {document}"
                continue
            self.notes += [name + note.removeprefix(document.name) for note in document.notes]
            self.documents[name] = document
            text = "\n".join(document.sentences).encode("utf-8", "surrogatepass")
            self.digests[name] = digest(text, list(document.paragraphs))

    def find(self, written: str) -> str | None:
        """The name of the file that a user means: by its name, or by its path from the working folder."""
        name = self._spellings.get(written) or self._spellings.get(_folded(written))
        if name is None and "\0" not in written:
            folder, base = os.path.split(written)
            path = Path(os.path.realpath(folder), base)  # The file itself may be a link to elsewhere.
            if path.is_relative_to(self._root):
                name = self._spellings.get(_folded(_name(path.relative_to(self._root))))
        return name


def _name(path: Path) -> str:
    name = path.as_posix()
    if name.isprintable():
        return name
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in name)


def _folded(name: str) -> str:
    """What an editor, a spreadsheet or another system may make of a name."""
    return unicodedata.normalize("NFC", name).strip().replace("\\", "/")
