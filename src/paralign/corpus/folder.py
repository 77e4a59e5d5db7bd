"""The folder that a corpus is built in.

Format 2: ``state/corpus.json`` has the format's name and version, and the digests of the tables of document
pairs that were written here, by which a corrected table is recognised. ``state/sides.tsv`` is a copy of the
last such table. Every other file in ``state`` is a checkpoint, and any of them may be deleted.

Format 1 had the same ``corpus.json``, and the documents' sides in a checkpoint. Opening it makes it format 2.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path

from paralign.corpus.checkpoints import DIGEST_SIZE
from paralign.errors import InputError
from paralign.files import WholeFile

PAIRS = "pairs.tsv"
ORIGINS = "origins.tsv"
LEXICON = "lexicon.tsv"
MACHINE = "machine.tsv"
REJECTED = "rejected.tsv"
REJECTED_DOCUMENTS = "rejected-documents.tsv"
NOTES = "notes.txt"
REPORT = "report.html"
SIDES = "sides.tsv"

_FORMAT, _VERSION = "paralign corpus", 2
_DRAFTS = ".*.partial"  # `WholeFile` leaves these behind when it is killed.
_BLOCK = 1 << 20


class CorpusFolder:
    """Opens the folder at `path`, or makes it. `corpus_paths` are the files for the sentence pairs."""

    def __init__(self, path: Path, corpus_paths: list[str]) -> None:
        self.path, self.state = path, path / "state"
        self._manifest = self.state / "corpus.json"
        try:
            if self._manifest.exists():
                version, self._own_tables = self._read_manifest()
                if version < _VERSION:
                    self._refuse_strangers([path / ORIGINS])
                    self._write_manifest(self._own_tables)
                self._delete_drafts()
                return
            names = (ORIGINS, LEXICON, MACHINE, REJECTED, REJECTED_DOCUMENTS, NOTES, REPORT)
            self._refuse_strangers(
                [*map(Path, corpus_paths), *map(path.joinpath, names), *self.state.glob("[!.]*")]
            )
            self.state.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{path}: cannot be the output folder: {error.strerror or error}") from None
        self._write_manifest([])

    def has_corrected_pairs(self) -> bool:
        """Whether there is a table of document pairs other than one that `write_pairs` wrote."""
        table = self.path / PAIRS
        return table.is_file() and _digest_of(table) not in self._own_tables

    def write_pairs(self, blocks: Iterable[bytes]) -> None:
        copy = self.state / SIDES
        with WholeFile(copy) as stream:
            stream.writelines(blocks)
        # Until the table has been replaced, a kill may leave either the old one or the new.
        own = _digest_of(copy)
        self._write_manifest([*self._own_tables, own])
        with copy.open("rb") as content, WholeFile(self.path / PAIRS) as stream:
            stream.writelines(iter(lambda: content.read(_BLOCK), b""))
        self._write_manifest([own])

    def tidy(self, used: set[str]) -> None:
        """Deletes the checkpoints that this run has not `used`."""
        with suppress(OSError):
            self._delete_drafts()
        for path in self.state.glob("*-*.*"):
            if path.name not in used:
                with suppress(OSError):
                    path.unlink()

    def _refuse_strangers(self, paths: list[Path]) -> None:
        for path in paths:
            if path.exists():
                raise InputError(f"{path}: exists, and is not from an earlier run; choose another folder")

    def _delete_drafts(self) -> None:
        for draft in [*self.path.glob(_DRAFTS), *self.state.glob(_DRAFTS)]:
            draft.unlink(missing_ok=True)

    def _read_manifest(self) -> tuple[int, list[str]]:
        problem = "is damaged; build in a new folder, and bring any corrections along with --pairs"
        with suppress(ValueError, KeyError, TypeError, RecursionError):
            manifest = json.loads(self._manifest.read_bytes())
            if manifest["format"] == _FORMAT and 1 <= manifest["version"] <= _VERSION:
                return manifest["version"], list(manifest["pairs"])
            if manifest["format"] == _FORMAT and manifest["version"] > _VERSION:
                problem = f"a corpus folder of format {manifest['version']}; upgrade paralign to open it"
        raise InputError(f"{self._manifest}: {problem}")

    def _write_manifest(self, own_tables: list[str]) -> None:
        self._own_tables = own_tables
        with WholeFile(self._manifest) as stream:
            stream.write(json.dumps({"format": _FORMAT, "version": _VERSION, "pairs": own_tables}).encode())


def _digest_of(path: Path) -> str:
    """The `digest` of a file's content, in bounded memory."""
    hasher = blake2b(path.stat().st_size.to_bytes(8, "little"), digest_size=DIGEST_SIZE)
    with path.open("rb") as stream:
        while block := stream.read(_BLOCK):
            hasher.update(block)
    return hasher.hexdigest()
