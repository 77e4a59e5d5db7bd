"""The anchors file: places in the two texts that the user knows to correspond."""

from __future__ import annotations

import os
import re
import unicodedata
from bisect import bisect_left, bisect_right
from codecs import BOM_UTF8
from functools import cached_property
from itertools import accumulate, pairwise

from paralign.errors import InputError
from paralign.text.decoding import read_text
from paralign.text.document import Document
from paralign.text.streams import iter_blocks, name_of
from paralign.text.tables import table_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.text.streams import StrPath

_EXCERPT = 40  # characters of a sentence in a note
_QUOTES = "\"'`‘’‚“”„«»‹›「」『』"
_PLACE = r"""(\d++|"(?:[^"]|"")++"|'[^']++'|[“„«»‘「][^“”«»」]+?[“”«»’」])"""
_ROW = re.compile(rf"{_PLACE}(?:\s*+(?:<?[-=]>|<>|[,;:=|-])\s*+|\s++){_PLACE}\s*+(?:#.*)?")
_NUMBER = re.compile(r"(\d{1,12})(?:\.0+)?")
# A spreadsheet may quote every cell. Further columns, such as a note, are passed over.
_CELL_NUMBERS = re.compile(r'("?)(\d++(?:\.0++)?)\1 *+([\t,;]) *+("?)(\d++(?:\.0++)?)\4 *+(?:\3.*|#.*)?')
_CELLS = re.compile(r'("(?:[^"]|"")++"|[^",;]++)([,;])("(?:[^"]|"")++"|[^",;]++)(?:\2.*)?')
_HEADER = re.compile(r"(?:source|src)(?:[ _]\w+)?\W+(?:target|tgt)(?:[ _]\w+)?(?:[\t,;].*)?", re.I)
_DISREGARDED = re.compile(f"[\\s{_QUOTES}\u00ad\u200b-\u200f\u2010-\u2015-]+")


class Anchors(list[tuple[int, int]]):
    """Source and target sentence numbers, in order, with `notes` for the user on how they were read."""

    notes: list[str]


def read_anchors(path: StrPath, source: Document, target: Document) -> Anchors:
    """The sentences that each line of `path` names, by line number (from 1) or by a snippet of their text.

    Raises `InputError` for a place that is missing or ambiguous, and for anchors that cross.
    """
    name, anchors = name_of(path), Anchors()
    text, anchors.notes = read_text(path, option="saving it as UTF-8")
    sides = _Finder(source), _Finder(target)
    lines_of: dict[tuple[int, int], int] = {}
    has_header = is_by_line = False
    for number, line in enumerate(map(str.strip, table_lines(text, name)), 1):
        if not lines_of and _HEADER.fullmatch(line.replace('"', "")):
            has_header = True
            continue
        if not line.strip(',; \t"'):
            continue
        try:
            places = _places(line, has_header)
            anchor = sides[0].find(places[0]), sides[1].find(places[1])
        except InputError as error:
            raise InputError(f"{name}: line {number}: {error}") from None
        lines_of.setdefault(anchor, number)
        # In running text a line's number is not its sentence's, which is the one that the report shows.
        for place, found in zip(places, anchor, strict=True):
            if not is_by_line and _NUMBER.fullmatch(place) and float(place) != found + 1:
                is_by_line = True
                anchors.notes.append(
                    f"{name}: its numbers are lines of the files, not the report's sentence numbers: line "
                    f"{number} pairs {_shown(source[anchor[0]])} with {_shown(target[anchor[1]])}"
                )
    anchors += sorted(lines_of)
    for before, after in pairwise(anchors):
        if after[1] < before[1]:
            first, second = sorted((lines_of[before], lines_of[after]))
            raise InputError(f"{name}: lines {first} and {second} cross; both texts must keep the same order")
    return anchors


def is_saved_alignment(path: StrPath) -> bool:
    """Whether `path` is jsonl, as the editor saves it, and not a list of places."""
    if name_of(path).lower().removesuffix(".gz").endswith((".jsonl", ".ndjson")):
        return True
    # A pipe can be read only once, so it is not looked into.
    return os.path.isfile(path) and next(iter_blocks(path), b"").lstrip(BOM_UTF8).startswith(b'{"')


def _shown(sentence: str) -> str:
    return repr(sentence if len(sentence) <= _EXCERPT else sentence[:_EXCERPT] + "...")


def _places(line: str, is_table: bool) -> tuple[str, str]:
    if match := _CELL_NUMBERS.fullmatch(line):
        return match[2], match[5]
    fields = [field.strip() for field in line.split("\t") if field.strip()]
    if len(fields) > 1:
        return fields[0], fields[1]
    if is_table and (match := _CELLS.fullmatch(line)):
        return match[1].strip(), match[3].strip()
    if match := _ROW.fullmatch(line):
        return match[1], match[2]
    for separator in ("<>", "|", ";", ","):
        if line.count(separator) == 1:
            left, _, right = line.partition(separator)
            return left.strip(), right.strip()
    raise InputError("expected two line numbers or two quoted snippets, source then target")


def _folded(text: str) -> str:
    """Without what differs when a snippet is typed again: case, spaces, quotes, dashes and normal form."""
    return _DISREGARDED.sub("", unicodedata.normalize("NFKC", text).casefold())


class _Finder:
    """Finds places in one text."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._name = document.name or "the text"

    def find(self, place: str) -> int:
        """The number of the sentence."""
        number = _NUMBER.fullmatch(place)
        return self._on_line(int(number[1])) if number else self._with_snippet(place)

    @cached_property
    def _line_starts(self) -> list[int]:
        text = self._document.text
        lines = text.removesuffix("\n").split("\n") if "\n" in text else text.split("\r")
        return [0, *accumulate(len(line) + 1 for line in lines)]

    @cached_property
    def _spans(self) -> list[tuple[int, int]]:
        return self._document.spans()

    @cached_property
    def _searchable(self) -> tuple[str, list[int]]:
        """The folded sentences joined, and the start of each, with the end last."""
        folded = [_folded(sentence) for sentence in self._document]
        return "".join(folded), [0, *accumulate(map(len, folded))]

    def _on_line(self, line: int) -> int:
        if self._document.format != "plain":
            raise InputError(
                f"{self._name} is {self._document.format} and has no line numbers; quote a snippet"
            )
        running = bool(self._document.paragraphs)
        n_lines = len(self._line_starts) - 1 if running else len(self._document)
        if not 1 <= line <= n_lines:
            raise InputError(f"{self._name} has no line {line}; its lines count from 1 to {n_lines}")
        if not running:
            return line - 1
        # The first sentence that starts on the line, or else the one that runs through it, or else the next.
        start, stop = self._line_starts[line - 1 : line + 1]
        found = bisect_left(self._spans, (start, 0))
        if found == len(self._spans) or (
            found and self._spans[found][0] >= stop and self._spans[found - 1][1] > start
        ):
            return found - 1
        return found

    def _with_snippet(self, snippet: str) -> int:
        text, starts = self._searchable
        wanted = _folded(snippet).strip(".")
        shown = repr(snippet.strip(_QUOTES)[:60])
        found, whole = [], []
        at = text.find(wanted) if wanted else -1
        while at >= 0:
            sentence = bisect_right(starts, at) - 1
            found.append(sentence)
            if text[starts[sentence] : starts[sentence + 1]].strip(".") == wanted:
                whole.append(sentence)
            at = text.find(wanted, starts[sentence + 1])
        if not found:
            raise InputError(f"{shown} does not occur in {self._name}")
        # A heading such as "Chapter 1" is also the start of "Chapter 10".
        if len(whole or found) > 1:
            raise InputError(
                f"{shown} occurs in {len(found)} sentences of {self._name}; quote more, or give a line number"
            )
        return (whole or found)[0]
