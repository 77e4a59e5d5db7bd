"""Reads alignments back, as a stream: the index formats, our jsonl, tables, and translation memories."""

from __future__ import annotations

import re
from itertools import chain, islice, takewhile

from paralign.errors import InputError
from paralign.formats import INDEX_FORMATS
from paralign.formats.destination import is_language_code
from paralign.formats.pairs import SentencePair, one_line, score_text
from paralign.formats.readers import indexes, records, tables
from paralign.formats.readers.values import Unfit, excerpt, score_of
from paralign.formats.table import BeadTable
from paralign.text.decoding import lines_of
from paralign.text.streams import iter_blocks, name_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import TypeVar

    from paralign.formats.readers.tables import Rows
    from paralign.formats.table import Row
    from paralign.text.streams import StrPath

    Item = TypeVar("Item")
    Parsed = TypeVar("Parsed")

_EXAMPLES = {
    "beads": "[0, 1]:[2]:0.98",
    "ladder": "two line counts and a score",
    "champollion": "1,2 <=> 3",
    "jsonl": '{"source": "...", "target": "...", "source_indices": [0], "target_indices": [0]}',
    "tsv": "source, target and score between tabs",
    "csv": "source, target and score between commas",
}
_MEMORIES = ("tmx", "xliff")
READABLE = (*_EXAMPLES, "xlsx", *_MEMORIES)

_COLUMNS: list[int | None] = [0, 1, 2]  # of source, target and score, in a table without a header
_MOST_TITLES = 5  # rows above a table's header
_HEAD = 1 << 14  # bytes in which XML shows its root element
_ROOT = re.compile(rb"\s*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+)*+<(?:!DOCTYPE\s++)?(?:\w++:)?(tmx|xliff)\b", re.S)
_CSV_START = re.compile(r'sep=[,;]|"?source"?[,;]"?target"?(?:[,;].*)?|"(?:[^"]|"")*+"[,;]".*', re.I)


class AlignmentFile:
    """An alignment whose `format` is known from its start. It can be read only once.

    A caller that `needs_text` never has a row of numbers taken for an index format. `languages` choose among
    those of a translation memory. Afterwards `languages` and `names` are what the file says of its two texts,
    or empty. `is_corrected` says that the editor saved it. `notes` grow as the reading goes on.
    """

    def __init__(
        self,
        path: StrPath,
        *,
        format: str | None = None,
        encoding: str | None = None,
        languages: tuple[str, str] = ("", ""),
        needs_text: bool = False,
        notes: list[str] | None = None,
    ) -> None:
        self.name, self.notes = name_of(path), [] if notes is None else notes
        self.languages, self.names = languages, ("", "")
        self.is_empty = self.is_corrected = False
        blocks = iter_blocks(path)
        head = next(blocks, b"")
        self._blocks = chain([head], blocks)
        self.format = format or _packaged_format(head[:_HEAD], self.name)
        if self.format in _MEMORIES:
            self._remembered = self._open_memory(encoding)
        elif self.format != "xlsx":
            self._open_lines(encoding, needs_text)

    def beads(self) -> BeadTable:
        if self.format == "jsonl":
            table = BeadTable.from_rows(self._of_one_document())
            return beads_of_corrected(table, self.notes) if self.is_corrected else table
        if self.format not in INDEX_FORMATS:
            raise InputError(
                f"{self.name}: {self.format} has no sentence numbers; align with --format beads or jsonl"
            )
        if self.format == "ladder":
            rows = (row for _, row in self._parsed(self._lines, indexes.Climber()))
            return BeadTable.from_rows(row for row in rows if row[0] or row[1])
        parse = indexes.bead if self.format == "beads" else indexes.link
        return BeadTable.from_rows(row for _, row in self._parsed(self._lines, parse))

    def pairs(self) -> Iterator[SentencePair]:
        """For the formats that hold the text."""
        return (pair for _, pair in self.numbered_pairs())

    def numbered_pairs(self) -> Iterator[tuple[int, SentencePair]]:
        """Each pair with the number of its line."""
        if self.format in _MEMORIES:
            return self._remembered
        if self.format == "jsonl":
            return self._parsed(self._lines, lambda line: records.pair_in(records.record_in(line)))
        return self._of_table()

    def tsv_lines(self) -> Iterator[str]:
        """The rows as unquoted tsv. A table keeps its header and all its columns, and tsv its numbering."""
        if self.format == "tsv":
            reached = 0
            for number, cells in tables.tsv_rows(self._all_lines, self.name, self.notes):
                if number > reached + 1:
                    yield from [""] * (number - reached - 1)
                reached = number
                yield "\t".join(cells)
        elif self.format in ("csv", "xlsx"):
            yield from ("\t".join(map(one_line, cells)) for _, cells in self._cells())
        else:
            for pair in self.pairs():
                yield f"{one_line(pair.source)}\t{one_line(pair.target)}\t{score_text(pair.score)}"

    def _open_memory(self, encoding: str | None) -> Iterator[tuple[int, SentencePair]]:
        from paralign.formats.readers.memories import Memory

        memory = Memory(self.name, self.languages, self.notes)
        pairs = memory.pairs(self._blocks, encoding)
        first = next(pairs, None)
        self._adopt(memory.languages)
        return chain([first] if first else [], pairs)

    def _open_lines(self, encoding: str | None, needs_text: bool) -> None:
        lines = enumerate(lines_of(self._blocks, self.name, encoding, self.notes), 1)
        first = next((item for item in lines if item[1].strip() or (needs_text and "\t" in item[1])), None)
        self._all_lines: Iterator[tuple[int, str]] = chain([first] if first else [], lines)
        self._lines = (item for item in self._all_lines if item[1].strip())
        if first is None:
            self.is_empty, self.format = True, self.format or ("tsv" if needs_text else "beads")
            self.notes.append(f"warning: {self.name}: is empty")
            return
        self.format = self.format or self._recognise(*first, needs_text)
        if self.format == "jsonl":
            ((_, record),) = self._parsed([first], records.record_in)
            self.is_corrected = "checked" in record
            self.names = str(record.get("source_name", "")), str(record.get("target_name", ""))
            self._adopt((str(record.get("source_lang", "")), str(record.get("target_lang", ""))))

    def _adopt(self, found: tuple[str, str]) -> None:
        source, target = (code if is_language_code(code) else "" for code in found)
        self.languages = self.languages[0] or source, self.languages[1] or target

    def _recognise(self, number: int, line: str, needs_text: bool) -> str:
        for format, pattern in indexes.PATTERNS.items():
            if not needs_text and pattern.fullmatch(line.strip()):
                return format
        name = self.name.lower().removesuffix(".gz")
        is_named_csv = name.endswith(".csv")
        if is_named_csv and _CSV_START.fullmatch(line):
            return "csv"
        if "\t" in line.rstrip() or line.endswith("\t\t"):
            return "tsv"
        if line.lstrip().startswith('{"' if needs_text else "{"):
            return "jsonl"
        if is_named_csv or _CSV_START.fullmatch(line):
            return "csv"
        if needs_text or "\t" in line or name.endswith(".tsv"):
            return "tsv"
        formats = ", ".join(READABLE)
        raise InputError(f"{self.name}: line {number}: {excerpt(line)} is in none of the formats {formats}")

    def _parsed(
        self, items: Iterable[tuple[int, Item]], parse: Callable[[Item], Parsed]
    ) -> Iterator[tuple[int, Parsed]]:
        for number, item in items:
            try:
                parsed = parse(item)
            except Unfit as fault:
                line = item[0] if isinstance(item, list) else str(item)
                cause = str(fault) or f"{excerpt(line)} is not {self.format} ({_EXAMPLES[self.format]})"
                is_rung = indexes.PATTERNS["ladder"].fullmatch(line.strip())
                if self.format == "ladder" and "\t" in line and not is_rung:
                    cause += "; if this is text that starts with a number, convert it with --from tsv"
                unit = "row" if self.format == "xlsx" else "line"
                raise InputError(f"{self.name}: {unit} {number}: {cause}") from None
            yield number, parsed

    def _cells(self) -> Rows:
        if self.format == "tsv":
            rows = tables.tsv_rows(self._all_lines, self.name, self.notes)
        elif self.format == "csv":
            rows = tables.csv_rows(self._all_lines, self.name)
        else:
            rows = tables.xlsx_rows(self._blocks, self.name)
        return (row for row in rows if any(map(str.strip, row[1])))

    def _of_table(self) -> Iterator[tuple[int, SentencePair]]:
        rows = self._cells()
        start = list(islice(rows, _MOST_TITLES + 1))
        # Only a title, which has one cell with text, may stand above the header.
        n_titles = sum(1 for _ in takewhile(lambda row: sum(map(bool, row[1])) == 1, start[:-1]))
        named = tables.columns_named(start[n_titles][1]) if start else None
        if named and n_titles:
            self.notes.append(f"{self.name}: rows above the header that were passed over: {n_titles}")
            del start[:n_titles]
        columns = named or _COLUMNS

        def pair_in(cells: list[str]) -> SentencePair | None:
            if len(cells) < 2:
                raise Unfit
            source, target, score = (cells[k] if k is not None and k < len(cells) else "" for k in columns)
            # Each sheet, and each of several files that were joined, may start with the header again.
            if tables.columns_named(cells) == columns:
                return None
            return SentencePair(source, target, score_of(score))

        return ((number, pair) for number, pair in self._parsed(chain(start, rows), pair_in) if pair)

    def _of_one_document(self) -> Iterator[Row]:
        documents = set()

        def indices(line: str) -> Row:
            pair = records.pair_in(records.record_in(line))
            if pair.indices is None:
                raise Unfit("it has no source_indices and target_indices")
            documents.add(pair.documents)
            if len(documents) > 1:
                raise Unfit("a second pair of documents starts here, whose sentence numbers are its own")
            return (*pair.indices, pair.score)

        return (row for _, row in self._parsed(self._lines, indices))


def pair_lines(path: StrPath, encoding: str | None, notes: list[str]) -> Iterator[str]:
    """Streams the aligned pairs of a file in any format that holds text, as the lines of tsv."""
    return AlignmentFile(path, encoding=encoding, needs_text=True, notes=notes).tsv_lines()


def beads_of_corrected(rows: BeadTable, notes: list[str]) -> BeadTable:
    """The editor's rows as an index format can hold them. `notes` says how many had to be joined."""
    beads = rows.without_repeats()
    if len(beads) < len(rows):
        notes.append(f"rows joined to another, since they share a cut sentence: {len(rows) - len(beads):,}")
    return beads


def _packaged_format(head: bytes, name: str) -> str:
    """The format of a file that is not read by lines, or nothing."""
    if head.startswith(b"PK\x03\x04"):
        return "xlsx"
    # Without its zeros and its mark, UTF-16 reads like ASCII.
    head = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    if head.startswith(b"<!DOCTYPE html>\n<html"):
        raise InputError(f"{name}: is a web page; if it is a report, open it in a browser and press Save")
    root = _ROOT.match(head)
    return root[1].decode() if root else ""
