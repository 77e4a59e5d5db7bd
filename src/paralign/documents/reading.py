"""Folders, paths and texts in hand, to lists of sentences."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from paralign.errors import InputError
from paralign.text.document import Document
from paralign.text.reading import read_document

Text: TypeAlias = str | os.PathLike[str] | Sequence[str]
Documents: TypeAlias = (
    str | os.PathLike[str] | Mapping[str, Sequence[str]] | Iterable[str | os.PathLike[str] | Document]
)

_NUMBERS = re.compile(r"(?<= )[0-9][0-9,]*")


class Reader:
    """Gathers the sentences of documents in `texts`. A file that cannot be read is left empty.

    `failures` has the complaint about each such file, by its number.
    """

    def __init__(self, input: str, encoding: str | None) -> None:
        self._input, self._encoding = input, encoding
        self.texts: list[list[str]] = []
        self.failures: dict[int, str] = {}
        self._notes: dict[str, list[str]] = {}

    def add(self, text: Text) -> int:
        """Returns the document's number."""
        number = len(self.texts)
        if not isinstance(text, str | os.PathLike):
            self.texts.append(list(text))
            return number
        try:
            document = read_document(text, input=self._input, encoding=self._encoding)
        except InputError as error:
            self.failures[number] = str(error)
            self.texts.append([])
            return number
        self.texts.append(document.sentences)
        for note in document.notes:
            self._notes.setdefault(_NUMBERS.sub("", note.removeprefix(document.name)), []).append(note)
        return number

    def notes(self) -> list[str]:
        """How the files were read, once for all that were read alike."""
        return [
            first + (f"; other files read alike: {len(others):,}" if others else "")
            for first, *others in self._notes.values()
        ]


def named_texts(documents: Documents) -> Iterator[tuple[str, Text]]:
    """Each document's name, with its path or its sentences."""
    if isinstance(documents, str | os.PathLike):
        documents = list_files(documents)
    if isinstance(documents, Mapping):
        for name, sentences in documents.items():
            if isinstance(sentences, str) or not isinstance(name, str):
                raise TypeError(f"{name!r}: a mapping must give each name a sequence of sentences")
            yield name, sentences
        return
    for number, item in enumerate(documents):
        if isinstance(item, Document):
            yield item.name or str(number), item
        elif isinstance(item, str | os.PathLike):
            yield os.fspath(item), item
        else:
            raise TypeError("a document is a path or a Document; give lists of sentences in a dict by name")


def list_files(folder: str | os.PathLike[str]) -> list[str]:
    """The files in and below `folder`, sorted. Hidden ones, pipes and links to folders are passed over."""

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot read the folder: {error.strerror}")

    paths = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        paths += [os.path.join(parent, name) for name in names if not name.startswith(".")]
    # A broken link is kept, to be reported as unreadable.
    paths = [path for path in paths if os.path.isfile(path) or not os.path.exists(path)]
    if not paths:
        raise InputError(f"{os.fspath(folder)}: the folder has no files")
    return sorted(paths, key=lambda path: path.split(os.sep))
