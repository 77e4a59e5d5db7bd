"""Document pairs as objects with a `source` and a `target`: in JSON Lines, or as mappings in Python."""

from __future__ import annotations

import json
from array import array
from itertools import chain

from paralign._core.formats import bead_array
from paralign.batch.lines import decoded
from paralign.batch.stream import Request, Stream
from paralign.errors import InputError
from paralign.formats.pairs import Joiner
from paralign.formats.table import BeadTable
from paralign.sentences.aligner import Aligner, engine_of
from paralign.text.decoding import split_lines
from paralign.text.document import Document

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping
    from typing import Any

    from paralign.formats.table import Numbers

INPUTS = ("text", "lines")
_SIDES = ("source", "target")
_ANSWERS = ("beads", "error")


def align_stream(
    records: Iterable[Mapping[str, Any]],
    *,
    aligner: Aligner | None = None,
    separate: bool = False,
    input: str = "text",
    min_score: float | None = None,
) -> Iterator[dict[str, Any]]:
    """Yields a copy of each of `records`, in order, with ``beads`` added, or else ``error``.

    A record has a ``source`` and a ``target``, each a string or a list of sentences, and any other keys.
    A bead is a dict with the fields of the ``jsonl`` format. A bad record raises nothing.

    records: is read lazily, about eight million characters ahead, so it may be of any length.
    aligner: gives the options and the model to start from. It is not changed.
    separate: aligns each record alone, and reads none ahead. Otherwise they teach each other, and should
        be in the same two languages.
    input: says whether a string is running "text", or "lines" of one sentence each.
    min_score: leaves out the beads that score less.
    """
    if isinstance(records, str | bytes) or hasattr(records, "keys"):
        raise TypeError(f"records must be an iterable of mappings, not one {type(records).__name__}")
    if input not in INPUTS:
        raise InputError(f"input must be one of {', '.join(INPUTS)}, not {input!r}")
    protocol = Records(input, min_score)
    stream = Stream(engine_of(aligner or Aligner()), separate=separate)
    requests = (protocol.take(number, record) for number, record in enumerate(records, 1))
    return (protocol.answered(request) for group in stream.run(requests) for request in group)


class Records:
    """Makes requests of records, and records of their answers."""

    def __init__(self, input: str, min_score: float | None) -> None:
        self._input, self._min_score = input, min_score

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
            added = b'"beads": ', self._beads(request)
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
        unread = [value for key, value in request.carried.items() if not (request.texts and key in _SIDES)]
        request.n_carried = _size_of(unread)
        return request

    def answered(self, request: Request) -> dict[str, Any]:
        if request.error is not None:
            return {**request.carried, "error": request.error}
        return {**request.carried, "beads": json.loads(self._beads(request))}

    def _text(self, fields: dict[str, Any], side: str) -> Document:
        if side not in fields:
            raise InputError(f"it has no {side}")
        value = fields[side]
        if isinstance(value, Document):
            return value
        if isinstance(value, list | tuple):
            try:
                return Document("\n".join([*value, ""]), list(value))
            except TypeError:
                raise InputError(f"a sentence of the {side} is not a string") from None
        if not isinstance(value, str):
            raise InputError(f"the {side} is neither a string nor a list of sentences")
        if self._input == "lines":
            return Document(value, split_lines(value, side))
        from paralign.text.splitting import split_text

        return split_text(value)

    def _beads(self, request: Request) -> bytes:
        """The `jsonl` format takes an object for each bead, which would be too slow here."""
        beads = BeadTable.of(request.alignment).selected(self._min_score, False)
        source, target = request.texts
        signature = json.dumps(request.alignment.signature).encode()
        return bead_array(
            _arrays(source, beads.source), _arrays(target, beads.target), beads.scores, signature
        )


def _arrays(text: Document, side: Numbers) -> tuple[bytes, array[int], array[int], array[int]]:
    bounds = array("q", chain.from_iterable(text.spans()))
    return Joiner(text).column(side, keep_tabs=True), side.numbers, side.offsets, bounds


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
