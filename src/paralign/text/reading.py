"""A file or a string of any supported format to a `Document`."""

from __future__ import annotations

from paralign.text import gutenberg, structure
from paralign.text.decoding import check_line_length, read_text, split_lines
from paralign.text.drafting import FORMATS, draft_of
from paralign.text.layout import Layout
from paralign.text.limits import LIMITS
from paralign.text.streams import check_size, name_of, read_bytes, unpacked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from paralign.text.document import Document
    from paralign.text.edits import Edit
    from paralign.text.streams import StrPath

INPUTS = ("auto", "lines", "text", "paragraphs")
# The note on the usual decision has these words. A command that reads many files may count it and not show
# it.
AS_LINES = "read as lines, one sentence each"
_PARALLEL_LINES = 0.1  # Two files whose numbers of lines differ by at most this share have the same layout.


def read_document(
    path: StrPath, *, input: str = "auto", encoding: str | None = None, abbreviations: Iterable[str] = ()
) -> Document:
    """Reads the sentences of plain text, HTML, EPUB, DOCX, PDF, subtitles, Markdown or XML, gzipped or not.

    path: the file, or ``-`` for standard input.
    input: "lines" if each line (in markup, each paragraph) is a sentence, "text" if the text is to be split
        into sentences, "paragraphs" if each paragraph is to be one unit, or "auto".
    encoding: that of the file. By default it is found out.
    abbreviations: words such as "approx." that end no sentence.

    The result's `notes` say what was guessed, decided and left out. Raises `InputError` if the file cannot be
    used.
    """
    _check_input(input)
    return _Reading(read_bytes(path), name_of(path), None, input, encoding).document(abbreviations)


def parse_document(
    content: str | bytes,
    *,
    name: str = "text",
    format: str | None = None,
    input: str = "auto",
    encoding: str | None = None,
    declared_encoding: str | None = None,
    abbreviations: Iterable[str] = (),
) -> Document:
    """Reads the sentences of a text in memory, as `read_document` reads those of a file.

    content: a string, or the bytes of a file.
    name: what notes and errors call the text. Its extension counts as a file's does.
    format: "plain", "HTML", "Markdown" or another value of `Document.format`. By default it is found out.
    input: "lines", "text", "paragraphs" or "auto".
    encoding: that of the bytes. By default it is found out.
    declared_encoding: the one that a server named. It is used if the bytes fit it and are not UTF-8.
    abbreviations: words such as "approx." that end no sentence.
    """
    _check_input(input)
    known = next((known for known in FORMATS if format and known.lower() == format.lower()), None)
    if format and not known:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    if isinstance(content, bytes | bytearray | memoryview):
        content = unpacked(bytes(content), name)
    elif not isinstance(content, str):
        raise TypeError(
            f"content must be str or bytes, not {type(content).__name__}; read_document takes a path"
        )
    check_size(len(content), LIMITS.file_bytes, name, "a text")
    return _Reading(content, name, known, input, encoding, declared_encoding).document(abbreviations)


def read_pair(
    source: StrPath,
    target: StrPath,
    *,
    input: str = "auto",
    encodings: tuple[str | None, str | None] = (None, None),
    abbreviations: Iterable[str] = (),
) -> tuple[Document, Document]:
    """Reads a text and its translation alike.

    If one is running text, so is the other, unless it plainly is not.
    """
    _check_input(input)
    sides = [
        _Reading(read_bytes(path), name_of(path), None, input, encoding)
        for path, encoding in zip((source, target), encodings, strict=True)
    ]
    for side, other in sides, sides[::-1]:
        if side.layout and side.input == "lines" and other.input == "text":
            n_lines, n_others = (sum(map(bool, reading.lines)) for reading in (side, other))
            is_parallel = abs(n_lines - n_others) <= _PARALLEL_LINES * n_lines
            if is_parallel or (side.layout.is_doubtful and other.layout):
                side.input = "text"
    abbreviations = list(abbreviations)
    return sides[0].document(abbreviations), sides[1].document(abbreviations)


def read_abbreviations(path: StrPath) -> list[str]:
    """The entries of a file with one abbreviation a line. ``#`` starts a comment."""
    entries = [line.partition("#")[0].strip() for line in split_lines(read_text(path)[0], name_of(path))]
    return [entry for entry in entries if entry]


def _check_input(input: str) -> None:
    if input not in INPUTS:
        raise ValueError(f"input must be 'auto', 'lines', 'text' or 'paragraphs', not {input!r}")


class _Reading:
    """A text whose format and layout are known.

    `input` is never "auto", and may be changed before it is cut.
    """

    def __init__(
        self,
        content: str | bytes,
        name: str,
        format: str | None,
        input: str,
        encoding: str | None,
        declared: str | None = None,
    ) -> None:
        self._name, self._is_auto = name, input == "auto"
        self._draft = draft_of(content, name, format, encoding, input == "lines", declared)
        del content
        text, is_plain = self._draft.text, self._draft.format == "plain"
        self._draft.asides += gutenberg.asides(text)
        self.lines = split_lines(text, name) if is_plain else []
        self.layout = Layout(self.lines) if is_plain and input != "lines" else None
        self._is_aozora = False
        if self.layout and ("《" in text or "［＃" in text):
            from paralign.text.readers.aozora import is_aozora

            self._is_aozora = is_aozora(text)
        is_lines = self.layout and not (self.layout.is_running or self._is_aozora)
        self.input = input if input != "auto" else "lines" if is_lines else "text"

    def document(self, abbreviations: Iterable[str]) -> Document:
        draft, name = self._draft, self._name
        if self.input != "lines":
            self.lines = []
            document = self._running(abbreviations)
        elif draft.format == "plain":
            document = structure.line_document(draft, self.lines)
        else:
            document = structure.block_document(draft, name)
        if len(draft.text) > LIMITS.line_characters:
            check_line_length(max(map(len, document.sentences), default=0), name)
        document.name, document.format, document.markup = name, draft.format, draft.markup
        document.language, document.alternates, document.notes = draft.language, draft.alternates, draft.notes
        if self._is_auto:
            document.notes.append(f"{name}: {self._decision(document)}")
        if draft.left_out:
            counts = ", ".join([f"{what} ({n:,})" for what, n in draft.left_out.items()])
            document.notes.append(f"{name}: left out of its sentences: {counts}")
        return document

    def _running(self, abbreviations: Iterable[str]) -> Document:
        from paralign.text import splitter, splitting

        margin = self.layout.margin if self.layout else 0
        edits: list[Edit] = []
        if self.layout:
            from paralign.text.readers.plain import edits_of

            edits = edits_of(self._draft, margin)
        if self._is_aozora:
            from paralign.text.readers.aozora import aozora_edits

            edits += aozora_edits(self._draft)
        unit = "sentence"
        if self.input == "paragraphs":
            # Where each line is a sentence, only blank lines can show the paragraphs.
            has_gaps = "\n\n" in self._draft.text.replace("\r", "").strip()
            unit = "block" if self.layout and not self.layout.is_running and has_gaps else "paragraph"
        lists = splitter.word_lists(abbreviations) if abbreviations else None
        return splitting.running_document(self._draft, margin=margin, edits=edits, unit=unit, lists=lists)

    def _decision(self, document: Document) -> str:
        if self.input == "lines":
            return f"{AS_LINES}. If a line can hold several, use --input text"
        counts = f"sentences: {len(document):,}, paragraphs: {len(document.paragraphs):,}"
        if self.layout:
            advice = "If each line is one sentence, use --input lines"
            return f"read as text, {self.layout.described}, and split ({counts}). {advice}"
        return f"read as text, from {document.format}, and split ({counts})"
