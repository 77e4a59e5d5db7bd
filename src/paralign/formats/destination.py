"""What a writer is told besides the beads, checked before any work is done."""

from __future__ import annotations

import os

from paralign import __version__
from paralign.errors import InputError
from paralign.formats import FORMATS
from paralign.formats.streams import path_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.formats.streams import Output

_BY_EXTENSION = {**{f".{name}": name for name in FORMATS}, ".htm": "html", ".ndjson": "jsonl"}


def format_of(output: Output, format: str | None = None) -> str:
    """`format` if it is given, else the one that the output's extension names, else tsv."""
    if format is None:
        name = (path_of(output) or "").lower().removesuffix(".gz")
        return _BY_EXTENSION.get(os.path.splitext(name)[1], "tsv")
    if format not in FORMATS:
        raise InputError(f"{format!r} is not a format; choose from {', '.join(FORMATS)}")
    return format


class Destination:
    """A valid choice of output. `paths` are the files that will be written. Writers add to `notes`."""

    __slots__ = ("format", "header", "languages", "notes", "output", "paths", "signature")

    def __init__(
        self,
        output: Output,
        *,
        format: str | None = None,
        min_score: float | None = None,
        one_to_one: bool = False,
        source_lang: str | None = None,
        target_lang: str | None = None,
        header: bool = False,
        signature: str = "",
    ) -> None:
        self.output, self.format, self.header = output, format_of(output, format), header
        self.languages = (_language(source_lang), _language(target_lang))
        self.signature = signature or f"paralign:{__version__}"
        self.notes: list[str] = []
        path = path_of(output)
        self.paths = [] if path is None else [path]

        if self.format == "ladder" and (min_score or one_to_one):
            raise InputError("a ladder cannot leave beads out; use beads with --min-score or --one-to-one")
        if self.format == "tmx" and not all(self.languages):
            raise InputError("tmx needs --source-lang and --target-lang, such as en and pt-BR")
        if self.format == "moses":
            self.paths = _moses_paths(path, self.languages)
        if self.format == "xlsx":
            try:
                __import__("xlsxwriter")
            except ImportError:
                raise InputError("xlsx needs XlsxWriter: pip install 'paralign[xlsx]'") from None


def _language(code: str | None) -> str:
    if not code:
        return ""
    parts = code.replace("_", "-").split("-")
    if not (code.isascii() and parts[0].isalpha() and all(p.isalnum() and len(p) <= 8 for p in parts)):
        raise InputError(f"{code!r} is not a language code such as en or pt-BR")
    return code


def _moses_paths(path: str | None, languages: tuple[str, str]) -> list[str]:
    if path is None:
        raise InputError("moses is two files, so it needs -o NAME, to which the languages are added")
    source, target = languages[0] or "src", languages[1] or "tgt"
    if source.lower() == target.lower():
        raise InputError(f"moses names its two files by language, so both cannot be {source}")
    stem = path.removesuffix(".gz")
    return [f"{stem.removesuffix('.moses')}.{code}{path[len(stem) :]}" for code in (source, target)]
