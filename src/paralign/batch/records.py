"""Document pairs as objects with a `source` and a `target`: in JSON Lines, or as mappings in Python."""

from __future__ import annotations

import json

from paralign._core.formats import bead_array, segments
from paralign.batch.lines import decoded
from paralign.batch.stream import Request, Stream
from paralign.errors import InputError
from paralign.formats.jsonl import SIDES, record_of
from paralign.formats.pairs import Joiner, pairs_of, utf8
from paralign.formats.table import BeadTable
from paralign.sentences.aligner import Aligner, engine_of
from paralign.sentences.alignment import Alignment
from paralign.text.document import Document

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Iterable, Iterator, Mapping
    from typing import Any

    from paralign.formats.table import Numbers

INPUTS = ("text", "lines", "paragraphs")
_ANSWERS = ("beads", "error")


def align_stream(
    records: Iterable[Mapping[str, Any]],
    *,
    aligner: Aligner | None = None,
    separate: bool = False,
    input: str = "text",
    abbreviations: Iterable[str] = (),
    min_score: float | None = None,
) -> Iterator[dict[str, Any]]:
    """Yields a copy of each of `records`, in order, with ``beads`` added, or else ``error``.

    A record has a ``source`` and a ``target``, each a string or a list of sentences, and any other keys.
    A bead is a dict with the fields of the ``jsonl`` format. A bad record raises nothing.

    records: is read lazily, about eight million characters ahead, so it may be of any length.
    aligner: gives the options and the model to start from. It is not changed.
    separate: aligns each record alone, and reads none ahead. Otherwise they teach each other, and should
        be in the same two languages.
    input: whether a string is running "text", "lines" of one sentence each, or "paragraphs" not to split.
    abbreviations: words such as "approx." that end no sentence.
    min_score: leaves out the beads that score less.
    """
    if isinstance(records, str | bytes) or hasattr(records, "keys"):
        raise TypeError(f"records must be an iterable of mappings, not one {type(records).__name__}")
    if input not in INPUTS:
        raise InputError(f"input must be one of {', '.join(INPUTS)}, not {input!r}")
    protocol = Records(input, abbreviations, min_score)
    stream = Stream(engine_of(aligner or Aligner()), separate=separate)
    requests = (protocol.take(number, record) for number, record in enumerate(records, 1))
    return (protocol.answered(request) for group in stream.run(requests) for request in group)


class _Listed(Document):
    """A list of sentences, of which nothing else is known. Its text has a line for each."""

    __slots__ = ()


class Records:
    """Makes requests of records, and records of their answers."""

    def __init__(self, input: str, abbreviations: Iterable[str], min_score: float | None) -> None:
        self._input, self._abbreviations, self._min_score = input, list(abbreviations), min_score

    def read(self, lines: Iterable[tuple[int, bytes | None]]) -> Iterator[Request]:
        for number, line in lines:
            try:
                record = _parsed(line)
            except (InputError, MemoryError) as error:
                request = Request(number, {})
                request.refuse(error)
            else:
                request = self.take(number, record)
                if line and isinstance(record, dict) and record and record.keys().isdisjoint(_ANSWERS):
                    # The answer is added to the line itself, so every other field keeps its spelling.
                    request.carried = line.strip()
            yield request

    def opening(self) -> bytes:
        return b""

    def answer(self, request: Request) -> bytes:
        """A line of JSON."""
        line = request.carried
        if not isinstance(line, bytes):
            line = json.dumps(line).encode()
        if request.error is None:
            added: tuple[bytes, bytes | memoryview] = b'"beads": ', self._beads(request)
        else:
            added = b'"error": ', json.dumps(request.error).encode()
        return b"".join([line[:-1], b"" if line == b"{}" else b", ", *added, b"}\n"])

    def take(self, number: int, record: object) -> Request:
        """The request carries a copy of the record, without any earlier answer."""
        request = Request(number, {})
        try:
            if not hasattr(record, "items"):
                raise InputError("a record must be an object with a source and a target")
            fields = request.carried = {key: value for key, value in record.items() if key not in _ANSWERS}
            request.texts = self._text(fields, "source"), self._text(fields, "target")
        except (InputError, MemoryError) as error:
            request.refuse(error)
        unread = [value for key, value in request.carried.items() if not (request.texts and key in SIDES)]
        request.n_carried = _size_of(unread)
        return request

    def answered(self, request: Request) -> dict[str, Any]:
        if request.error is not None:
            return {**request.carried, "error": request.error}
        return {**request.carried, "beads": json.loads(bytes(self._beads(request)))}

    def _text(self, fields: dict[str, Any], side: str) -> Document:
        if side not in fields:
            raise InputError(f"it has no {side}")
        value = fields[side]
        if isinstance(value, Document):
            return value
        if isinstance(value, list | tuple):
            try:
                return _Listed("\n".join([*value, ""]), list(value))
            except TypeError:
                raise InputError(f"a sentence of the {side} is not a string") from None
        if not isinstance(value, str):
            raise InputError(f"the {side} is neither a string nor a list of sentences")
        from paralign.text.reading import parse_document

        return parse_document(
            value, name=side, format="plain", input=self._input, abbreviations=self._abbreviations
        )

    def _beads(self, request: Request) -> bytes | memoryview:
        alignment, (source, target) = request.alignment, request.texts
        beads = BeadTable.of(alignment).selected(self._min_score, False)
        if isinstance(alignment, Alignment) and isinstance(source, _Listed) and isinstance(target, _Listed):
            # This common case has few fields, and making an object of each bead would double its time.
            sides = _arrays(source, beads.source), _arrays(target, beads.target)
            return bead_array(*sides, beads.scores, json.dumps(alignment.signature).encode())
        records = [
            record_of(pair) | {"signature": alignment.signature} for pair in pairs_of(beads, source, target)
        ]
        return utf8(json.dumps(records, ensure_ascii=False, check_circular=False))


def _arrays(text: _Listed, side: Numbers) -> tuple[bytes, array[int], array[int], list[str]]:
    is_whole = len(side.numbers) == len(text)
    column = segments(utf8(text.text), side.offsets, b"", True) if is_whole else None
    return column or Joiner(text).column(side, keep_tabs=True), side.numbers, side.offsets, text.sentences


def _parsed(line: bytes | None) -> object:
    text = decoded(line)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"it is not JSON: {error.msg.removesuffix(' at').lower()} at column {error.colno}"
        ) from None
    except (ValueError, RecursionError):
        raise InputError("its JSON is nested too deeply, or has a number that is too long") from None


def _size_of(pending: list[object]) -> int:
    """About how many characters these values hold. The list is used up."""
    size, seen = 0, set()
    while pending:
        value = pending.pop()
        size += len(value) if isinstance(value, str | bytes) else 1
        if isinstance(value, dict | list | tuple) and id(value) not in seen:
            seen.add(id(value))
            pending += value.values() if isinstance(value, dict) else value
    return size
