"""Dictionaries that the user supplies."""

from __future__ import annotations

import os

from paralign.text.decoding import read_text
from paralign.text.streams import name_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping
    from typing import Any, TypeAlias

    from paralign.text.streams import StrPath

    Entries = Mapping[str, str | Iterable[str]] | Iterable[tuple[str, str]]
    DictionaryLike: TypeAlias = "Dictionary | StrPath | Entries | Iterable[Dictionary | StrPath]"

_HEAD = 1 << 14  # CC-CEDICT shows itself within this many characters.


class Dictionary:
    """Words or short phrases and their translations: ``sources[k]`` translates as ``targets[k]``.

    `entries` are (source, target) pairs, or a mapping from each source to one translation or several.
    `notes` are lines for the user on how the file `name` was read.
    """

    __slots__ = ("name", "notes", "sources", "targets")

    def __init__(self, entries: Entries = ()) -> None:
        self.name = "dictionary"
        self.notes: list[str] = []
        self.sources: list[str] = []
        self.targets: list[str] = []
        for entry in entries.items() if hasattr(entries, "items") else entries:
            if isinstance(entry, str) or not hasattr(entry, "__len__") or len(entry) != 2:
                raise TypeError(f"a dictionary entry is a (source, target) pair, not {entry!r}")
            source, targets = entry
            for target in targets if isinstance(targets, list | tuple | set | frozenset) else [targets]:
                if not (isinstance(source, str) and isinstance(target, str)):
                    raise TypeError(f"a dictionary entry is a pair of strings, not {entry!r}")
                self.sources.append(source)
                self.targets.append(target)

    def __len__(self) -> int:
        return len(self.sources)

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return zip(self.sources, self.targets, strict=True)

    def __repr__(self) -> str:
        return f"<Dictionary {self.name!r} of {len(self)} entries>"


def read_dictionary(path: StrPath, *, encoding: str | None = None) -> Dictionary:
    """Reads a tab-separated, hunalign, Champollion, CSV, CC-CEDICT or dictd file, gzipped or not.

    The format and, without `encoding`, the encoding are found out. An empty file is an empty dictionary.
    Raises `InputError` if the file cannot be used.
    """
    dictionary = Dictionary()
    name = dictionary.name = name_of(path)
    if name.endswith((".index", ".dict.dz")) or (
        name.endswith(".dict") and os.path.exists(name[:-4] + "index")
    ):
        from paralign.lexicon.dictd import read_dictd

        dictionary.sources, dictionary.targets = read_dictd(name, encoding, dictionary.notes)
        return dictionary
    text, dictionary.notes = read_text(path, encoding, option="--dict-encoding")
    if "] /" in text[:_HEAD]:
        from paralign.lexicon.cedict import read_cedict

        dictionary.sources, dictionary.targets = read_cedict(text)
    if not dictionary.sources and text.strip():
        from paralign.lexicon.wordlists import read_word_list

        dictionary.sources, dictionary.targets = read_word_list(text, name, dictionary.notes)
    return dictionary


def as_dictionary(value: DictionaryLike | None, encoding: str | None = None) -> Dictionary | None:
    """One dictionary from a `Dictionary`, a path, a list of those, a mapping or pairs.

    None and an empty list give None.
    """
    if value is None or isinstance(value, Dictionary):
        return value
    if isinstance(value, str | os.PathLike):
        return read_dictionary(value, encoding=encoding)
    if not hasattr(value, "__iter__"):
        raise TypeError(f"a dictionary is a path, a mapping or pairs of strings, not {type(value).__name__}")
    items: list[Any] = list(value.items() if hasattr(value, "items") else value)
    if not all(isinstance(item, Dictionary | str | os.PathLike) for item in items):
        return Dictionary(items)
    parts = [
        item if isinstance(item, Dictionary) else read_dictionary(item, encoding=encoding) for item in items
    ]
    if len(parts) < 2:
        return parts[0] if parts else None
    joined = Dictionary()
    joined.name = ", ".join(part.name for part in parts)
    for part in parts:
        joined.sources += part.sources
        joined.targets += part.targets
        joined.notes += part.notes
    return joined
