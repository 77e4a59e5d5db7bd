"""Folders, paths and texts in hand, to lists of sentences."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from paralign.documents.labels import Label, label_of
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
        self._passed_over: list[str] = []
        self._notes: dict[str, list[str]] = {}

    def add(self, text: Text) -> Sequence[str]:
        """Returns the document, whose sentences are then the last of `texts`."""
        document: Sequence[str] = []
        if not isinstance(text, str | os.PathLike):
            document = text
        else:
            try:
                document = read = read_document(text, input=self._input, encoding=self._encoding)
            except InputError as error:
                self.failures[len(self.texts)] = str(error)
            else:
                for note in read.notes:
                    self._notes.setdefault(_NUMBERS.sub("", note.removeprefix(read.name)), []).append(note)
        self.texts.append(document.sentences if isinstance(document, Document) else list(document))
        return document

    def add_all(self, documents: Documents, folder: int) -> list[Label]:
        """Adds documents without their menus and footers, and returns their labels."""
        if isinstance(documents, str | os.PathLike):
            documents = list_files(documents, self._passed_over)
        labels = []
        for name, text in _named_texts(documents):
            document = self.add(text)
            if menus := _menus_of(document):
                self.texts[-1] = [sentence for k, sentence in enumerate(document) if k not in menus]
            labels.append(label_of(document, name, folder))
        return labels

    def notes(self) -> list[str]:
        """How the files were read, once for all that were read alike."""
        return self._passed_over + [
            first + (f"; other files read alike: {len(others):,}" if others else "")
            for first, *others in self._notes.values()
        ]


def _menus_of(document: Sequence[str]) -> set[int]:
    """The numbers of the sentences that a page's markup puts in menus, headers and footers."""
    return {k for part in getattr(document, "menus", ()) for k in part}


def _named_texts(documents: Iterable[object]) -> Iterator[tuple[str, Text]]:
    """Each document's name, with its path or its sentences."""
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


def list_files(folder: str | os.PathLike[str], notes: list[str]) -> list[str]:
    """The files in and below `folder`, sorted, without hidden ones and pipes.

    A folder below it that cannot be read, or that is a link, is passed over and named in `notes`.
    """
    paths: list[str] = []

    def walk(parent: str) -> None:
        with os.scandir(parent) as listing:
            entries = sorted(
                (entry for entry in listing if entry.name[0] != "."), key=lambda entry: entry.name
            )
        for entry in entries:
            if entry.is_dir(follow_symlinks=False):
                try:
                    walk(entry.path)
                except OSError as error:
                    notes.append(
                        f"warning: {entry.path}: passed over, as it cannot be read: {error.strerror}"
                    )
            elif not entry.is_symlink():
                paths.extend([entry.path] * entry.is_file())
            elif os.path.isdir(entry.path):
                notes.append(f"warning: {entry.path}: passed over, as it is a link to a folder")
            elif os.path.isfile(entry.path) or not os.path.exists(entry.path):
                paths.append(entry.path)  # A broken link is kept, to be reported as unreadable.

    try:
        walk(os.fspath(folder))
    except OSError as error:
        raise InputError(f"{os.fspath(folder)}: cannot read the folder: {error.strerror}") from None
    if not paths:
        raise InputError(
            f"{os.fspath(folder)}: the folder has no files" + "".join(f"; {note}" for note in notes[:1])
        )
    return paths
