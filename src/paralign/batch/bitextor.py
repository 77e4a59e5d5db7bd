"""The protocol of bitextor's segment aligner.

Both tables have a header and tabs between their columns. In: a row for each pair of documents, whose texts
are base64 with one sentence a line. Out: a row for each bead.
"""

from __future__ import annotations

from binascii import a2b_base64

from paralign.batch.lines import decoded
from paralign.batch.stream import Request
from paralign.errors import InputError
from paralign.formats.pairs import Joiner, one_line, utf8
from paralign.formats.table import BeadTable
from paralign.text.document import Document

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

_PREFIXES = ("src", "trg")
_ONE_SIDED = "-0.3"  # This is hunalign's score for a bead with an empty side, by which bitextor knows one.


class Bitextor:
    """`fields` names a sentence's metadata, and the command `hasher` hashes one. Both may be empty."""

    def __init__(
        self, name: str, fields: Sequence[str], hasher: Sequence[str], min_score: float | None
    ) -> None:
        self._name, self._fields, self._hasher, self._min_score = name, fields, hasher, min_score

    def opening(self) -> bytes:
        """The header."""
        extras = _columns(["deferred_hash"] * bool(self._hasher) + [*self._fields])
        return utf8("\t".join([*_columns(["url", "text"]), "hunalign_score", *extras]) + "\n")

    def read(self, lines: Iterable[tuple[int, bytes | None]]) -> Iterator[Request]:
        """Reads the header at once, so that a wrong one is refused before anything is written."""
        rows = iter(lines)
        first = next(rows, None)
        if first is None:
            return iter(())
        header = (first[1] or b"").decode(errors="replace").strip().split("\t")
        needed = _columns(["url", "text"] + ["metadata"] * bool(self._fields))
        if missing := [column for column in needed if column not in header]:
            raise InputError(f"{self._name}: the header in its first line has no column {missing[0]}")
        places = {column: header.index(column) for column in needed}
        return (self._take(number, line, places) for number, line in rows)

    def answer(self, request: Request) -> bytes:
        """The rows of one pair of documents. There is no column for an error, so it gives none."""
        if request.error is not None:
            return b""
        urls, notes = request.carried
        beads = BeadTable.of(request.alignment).selected(self._min_score, False)
        sides = beads.source, beads.target
        sources, targets = (
            Joiner(text).column(side).decode().split("\n")
            for text, side in zip(request.texts, sides, strict=True)
        )
        rests = [""] * len(beads)
        if self._hasher:
            notes = [[self._hashes(text) for text in request.texts], *notes]
        for note in notes:
            for values, side in zip(note, sides, strict=True):
                cells = ["+".join([values[k] for k in numbers]) for numbers in side]
                rests = [f"{rest}\t{cell}" for rest, cell in zip(rests, cells, strict=True)]
        rows = [
            f"{urls}\t{source}\t{target}\t{f'{score:.3f}' if source and target else _ONE_SIDED}{rest}\n"
            for source, target, score, rest in zip(sources, targets, beads.scores, rests, strict=False)
            if source or target
        ]
        return "".join(rows).encode()

    def _take(self, number: int, line: bytes | None, places: dict[str, int]) -> Request:
        """The request carries the two URLs, and each field of metadata by side and sentence."""
        request = Request(number)
        try:
            row = decoded(line).split("\t")
            if len(row) <= max(places.values()):
                raise InputError(
                    f"it has {len(row)} of the {max(places.values()) + 1} columns that are needed"
                )
            cells = {column: row[place] for column, place in places.items()}
            sentences = [list(map(str.strip, _lines(cells, column))) for column in _columns(["text"])]
            notes = (
                [self._metadata(cells, side, len(sentences[side])) for side in (0, 1)] if self._fields else []
            )
            urls = f"{one_line(cells['src_url'])}\t{one_line(cells['trg_url'])}"
            request.carried = urls, list(zip(*notes, strict=True))
            request.n_carried = sum(
                len(cell) for column, cell in cells.items() if not column.endswith("text")
            )
            request.texts = tuple(Document("\n".join([*lines, ""]), lines) for lines in sentences)
        except (InputError, MemoryError) as error:
            request.refuse(error)
        return request

    def _metadata(self, cells: dict[str, str], side: int, n_sentences: int) -> list[list[str]]:
        column = f"{_PREFIXES[side]}_metadata"
        rows = [line.split("\t") for line in _lines(cells, column)[:n_sentences]]
        if len(rows) < n_sentences or any(len(row) != len(self._fields) for row in rows):
            raise InputError(f"{column} must have a line of {', '.join(self._fields)} for each sentence")
        return [[one_line(row[k]) for row in rows] for k in range(len(self._fields))]

    def _hashes(self, text: Document) -> list[str]:
        import subprocess

        hashes = []
        for sentence in text:
            done = subprocess.run(self._hasher, input=sentence.encode(), stdout=subprocess.PIPE, check=False)
            if done.returncode:
                raise InputError(f"{self._hasher[0]}: failed with status {done.returncode}")
            hashes.append(one_line(done.stdout.decode(errors="replace").rstrip("\r\n")))
        return hashes


def _columns(names: Sequence[str]) -> list[str]:
    return [f"{prefix}_{name}" for name in names for prefix in _PREFIXES]


def _lines(cells: dict[str, str], column: str) -> list[str]:
    try:
        text = a2b_base64(cells[column].strip(), strict_mode=True).decode()
    except UnicodeDecodeError:
        raise InputError(f"{column} is not UTF-8") from None
    except ValueError:
        raise InputError(f"{column} is not base64") from None
    return text.removesuffix("\n").split("\n") if text else []
