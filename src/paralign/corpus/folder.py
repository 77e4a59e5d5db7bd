"""The folder that a corpus is built in, and the checkpoints from which a run resumes.

Format 1: ``state/corpus.json`` has the format's name and version, and the digests of the tables of document
pairs that were written here, by which a corrected table is recognised. Every other file in ``state`` is a
checkpoint. Its name holds a digest of all that it was made from, the program's version included, so a stale
one is never found, and any of them may be deleted.
"""

from __future__ import annotations

import json
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import Any

from paralign import __version__
from paralign.errors import InputError
from paralign.files import WholeFile
from paralign.sentences.model import Model

PAIRS = "pairs.tsv"
LEXICON = "lexicon.tsv"
MACHINE = "machine.tsv"
REJECTED = "rejected.tsv"
REJECTED_DOCUMENTS = "rejected-documents.tsv"
NOTES = "notes.txt"
REPORT = "report.html"

_FORMAT, _VERSION = "paralign corpus", 1
_DRAFTS = ".*.partial"  # what `WholeFile` leaves behind when it is killed


def digest(*values: object) -> str:
    """Of bytes, and of anything that JSON can hold."""
    hasher = blake2b(digest_size=12)
    for value in values:
        content = value if isinstance(value, bytes) else json.dumps(value).encode()
        hasher.update(len(content).to_bytes(8, "little"))
        hasher.update(content)
    return hasher.hexdigest()


class CorpusFolder:
    """Opens the folder at `path`, or makes it. `corpus_paths` are the files for the sentence pairs."""

    def __init__(self, path: Path, corpus_paths: list[str]) -> None:
        self.path = path
        self._state = path / "state"
        self._manifest = self._state / "corpus.json"
        self._used = {self._manifest}
        try:
            if self._manifest.exists():
                self._own_tables = self._read_manifest()
                for draft in [*path.glob(_DRAFTS), *self._state.glob(_DRAFTS)]:
                    draft.unlink()
                return
            names = (LEXICON, MACHINE, REJECTED, REJECTED_DOCUMENTS, NOTES, REPORT)
            for other in [*map(Path, corpus_paths), *map(path.joinpath, names), *self._state.glob("[!.]*")]:
                if other.exists():
                    raise InputError(
                        f"{other}: exists, and is not from an earlier run; choose another folder"
                    )
            self._state.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{path}: cannot be the output folder: {error.strerror or error}") from None
        self._write_manifest([])

    def has_corrected_pairs(self) -> bool:
        """Whether there is a table of document pairs other than one that `write_pairs` wrote."""
        table = self.path / PAIRS
        return table.is_file() and digest(table.read_bytes()) not in self._own_tables

    def write_pairs(self, content: bytes) -> None:
        # Until the table has been replaced, a kill may leave either the old one or the new.
        self._write_manifest([*self._own_tables, digest(content)])
        with WholeFile(self.path / PAIRS) as stream:
            stream.write(content)
        self._write_manifest([digest(content)])

    def recall(self, stage: str, key: str) -> Any:
        """What was kept for `stage` under `key`, or None if that is missing or damaged."""
        with suppress(OSError):
            checksum, _, content = self._checkpoint(stage, key, "json").read_bytes().partition(b"\n")
            if checksum == digest(content).encode():
                return json.loads(content)
        return None

    def keep(self, stage: str, key: str, value: object) -> Any:
        """Returns `value` as `recall` will, so that a first run goes on exactly as a resumed one does."""
        content = json.dumps(value, separators=(",", ":")).encode()
        with WholeFile(self._checkpoint(stage, key, "json")) as stream:
            stream.writelines([digest(content).encode(), b"\n", content])
        return json.loads(content)

    def recall_model(self, key: str) -> Model | None:
        with suppress(InputError):
            return Model.load(self._checkpoint("model", key, "model"))
        return None

    def keep_model(self, key: str, model: Model) -> None:
        model.save(self._checkpoint("model", key, "model"))

    def tidy(self) -> None:
        """Deletes the checkpoints that this run has not asked for."""
        for path in self._state.glob("*-*.*"):
            if path not in self._used:
                with suppress(OSError):
                    path.unlink()

    def _checkpoint(self, stage: str, key: str, suffix: str) -> Path:
        path = self._state / f"{stage}-{digest(__version__, key)}.{suffix}"
        self._used.add(path)
        return path

    def _read_manifest(self) -> list[str]:
        problem = "is damaged; build in a new folder, and bring any corrections along with --pairs"
        with suppress(ValueError, KeyError, TypeError, RecursionError):
            manifest = json.loads(self._manifest.read_bytes())
            if manifest["format"] == _FORMAT and manifest["version"] == _VERSION:
                return list(manifest["pairs"])
            if manifest["format"] == _FORMAT and manifest["version"] > _VERSION:
                problem = f"a corpus folder of format {manifest['version']}; upgrade paralign to open it"
        raise InputError(f"{self._manifest}: {problem}")

    def _write_manifest(self, own_tables: list[str]) -> None:
        self._own_tables = own_tables
        with WholeFile(self._manifest) as stream:
            stream.write(json.dumps({"format": _FORMAT, "version": _VERSION, "pairs": own_tables}).encode())
