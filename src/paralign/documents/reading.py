"""Folders, paths and texts in hand, to lists of sentences."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from paralign.errors import InputError
from paralign.text.document import Document
from paralign.text.reading import read_document

Text: TypeAlias = str | os.PathLike[str] | Sequence[str]
Documents: TypeAlias = (
    str | os.PathLike[str] | Mapping[str, Sequence[str]] | Iterable[str | os.PathLike[str] | Document]
)


def read_text_or_path(text: Text, input: str, encoding: str | None) -> tuple[list[str], list[str]]:
    """The sentences, and the notes on how a file was read."""
    if isinstance(text, str | os.PathLike):
        document = read_document(text, input=input, encoding=encoding)
        return document.sentences, document.notes
    return list(text), []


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
