"""What a writer is told besides the beads, checked before any work is done."""

from __future__ import annotations

import os

from paralign import __version__
from paralign.errors import InputError
from paralign.formats import FORMATS
from paralign.formats.streams import path_of
from paralign.formats.summary import score_name
from paralign.sentences.alignment import anchors_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from paralign.formats.streams import Output

_BY_EXTENSION = {
    **{f".{name}": name for name in FORMATS},
    ".htm": "html",
    ".ndjson": "jsonl",
    ".xlf": "xliff",
}
# Whoever chooses one of these extensions expects a format that paralign does not write.
_WELL_KNOWN = (
    ".7z .arrow .ass .azw .azw3 .bz2 .db .doc .docx .fb2 .feather .json .md .mobi .mqxliff .numbers .ods "
    ".odt .pages .parquet .pdf .pkl .po .pot .pptx .rtf .sdltm .sdlxliff .sqlite .srt .tar .tbx .tei .tex "
    ".tgz .toml .vtt .xhtml .xls .xlsb .xlsm .xml .xz .yaml .yml .zip .zst "
)
_UNDETERMINED = "und"  # BCP 47's tag for a language that is not known


def format_of(output: Output, format: str | None = None) -> str:
    """`format` if it is given, else the one that the output's extension names, else tsv."""
    if format is None:
        return _BY_EXTENSION.get(_extension(output), "tsv")
    if format not in FORMATS:
        raise InputError(f"{format!r} is not a format; choose from {', '.join(FORMATS)}")
    return format


def misnamed_tsv(output: Output) -> list[str]:
    """A warning, for tsv that is written under a name that promises another format."""
    extension = _extension(output)
    if _BY_EXTENSION.get(extension, "tsv") == "tsv" and extension not in _WELL_KNOWN.split():
        return []
    advice = "'paralign convert --help' lists the formats that paralign writes"
    return [f"warning: {path_of(output)}: holds tab-separated text, not {extension[1:].upper()}; {advice}"]


def _extension(output: Output) -> str:
    return os.path.splitext((path_of(output) or "").lower().removesuffix(".gz"))[1]


class Destination:
    """A valid choice of output. `paths` are the files that will be written. Writers add to `notes`.

    `describe` sets what a report or a book says of the alignment as a whole.
    """

    __slots__ = (
        "anchors",
        "format",
        "header",
        "languages",
        "names",
        "notes",
        "output",
        "paths",
        "remarks",
        "score_name",
        "signature",
    )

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
        self.notes = misnamed_tsv(output) if format is None and self.format == "tsv" else []
        self.names, self.score_name = ("", ""), "score"
        self.remarks: Sequence[str] = ()
        self.anchors: Sequence[tuple[int, int]] = ()
        path = path_of(output)
        self.paths = [] if path is None else [path]

        if self.format == "ladder" and (min_score or one_to_one):
            raise InputError("a ladder cannot leave beads out; use beads with --min-score or --one-to-one")
        if self.format == "tmx" and not all(self.languages):
            raise InputError("tmx needs --source-lang and --target-lang, such as en and pt-BR")
        if self.format == "moses":
            self.paths = _paths_by_language(path, self.languages, "moses", "")
        if self.format == "xces":
            self.paths += _paths_by_language(path, self.languages, "xces", ".xml")
        if self.format == "xlsx":
            try:
                __import__("xlsxwriter")
            except ImportError:
                raise InputError("xlsx needs XlsxWriter: pip install 'paralign[xlsx]'") from None

    def describe(self, alignment: object, source: object, target: object) -> None:
        self.signature = getattr(alignment, "signature", "") or self.signature
        self.remarks, self.anchors = getattr(alignment, "notes", ()), anchors_of(alignment)
        self.score_name = score_name(alignment)
        self.names = _name(source), _name(target)

    def language_tags(self) -> tuple[str, str]:
        """The languages as XML spells them. One that is not known is tagged so, with a warning."""
        if not all(self.languages):
            self.notes.append(
                f"warning: this {self.format} does not name both languages, which the programs that open it "
                "rely on; give --source-lang and --target-lang"
            )
        source, target = (code.replace("_", "-") or _UNDETERMINED for code in self.languages)
        return source, target


def _name(text: object) -> str:
    return os.path.basename(getattr(text, "name", ""))


def is_language_code(code: str) -> bool:
    parts = code.replace("_", "-").split("-")
    return code.isascii() and parts[0].isalpha() and all(part.isalnum() and len(part) <= 8 for part in parts)


def _language(code: str | None) -> str:
    if not code:
        return ""
    if not is_language_code(code):
        raise InputError(f"{code!r} is not a language code such as en or pt-BR")
    return code


def _paths_by_language(path: str | None, languages: tuple[str, str], format: str, suffix: str) -> list[str]:
    if path is None:
        raise InputError(f"{format} is several files, so it needs -o NAME, to which the languages are added")
    source, target = languages[0] or "src", languages[1] or "tgt"
    if source.lower() == target.lower():
        raise InputError(f"{format} names two files by language, so both cannot be {source}")
    stem = path.removesuffix(".gz")
    return [
        f"{stem.removesuffix(f'.{format}')}.{code}{suffix}{path[len(stem) :]}" for code in (source, target)
    ]
