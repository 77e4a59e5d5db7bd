"""What the aligner learns, and the file that keeps it.

The file is `_MAGIC`, a version, the sections, and a CRC-32 of all that comes before it. A section is its
size in bytes and then its bytes. Numbers are little-endian: the version, the sizes and the checksum have
32 bits. Version 1 has ten sections: the source's stems, their usual spellings (both UTF-8, each ended by a
line feed) and their totals (float32); the same for the target; the rows and columns (int32) and counts
(float32) of the lexicon; and the counts of the rates (float64), as `_STORED_COUNTS` lays them out.
"""

from __future__ import annotations

import os
import sys
from array import array

from paralign._core.aligner import RATE_COUNTS
from paralign._core.common import Table, Vocabulary
from paralign.errors import InputError
from paralign.files import WholeFile
from paralign.lexicon.learned import Lexicon, summed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    Layout: TypeAlias = tuple[tuple[str, tuple[int, ...]], ...]

_MAGIC = b"paralign model\n\0"
_VERSION = 1
_N_SECTIONS = 10
_LARGEST_COUNT = 1e15  # A section whose numbers add up to this much is damaged.

# The last section of version 1 has these tables, each with its last index running fastest. A side is source
# or target, and a kind of bead is paired, source only or target only. docs/model.md defines the classes.
_STORED_COUNTS = (
    ("shapes", (7, 7)),  # Paired beads, by their numbers of source and of target sentences.
    ("transitions", (3, 3)),  # Beads, by the kind of the one before and then their own.
    ("boundaries", (2, 112, 2)),  # By side and class, the boundaries between beads and those inside one.
    ("omissions", (2, 8, 2)),  # By side and class, the sentences that are paired and those left out.
    ("closings", (14, 14)),  # Paired beads, by the closing class of the source and of the target.
    ("openings", (8, 8)),  # The same, by opening class.
    ("lengths", (2,)),  # The letters in paired beads, by side.
    ("n_paired", (1,)),  # The number of paired beads.
    ("deviation", (1,)),  # The variance of the difference in length, times that number.
)


class Model:
    """A `lexicon` over stems, their usual `spellings` (by side), and the rates' `counts`.

    In memory the counts are laid out as the kernel's `RATE_COUNTS`, which is free to differ from the file.
    """

    __slots__ = ("counts", "lexicon", "spellings")

    def __init__(
        self, lexicon: Lexicon, spellings: tuple[list[str], list[str]], counts: array[float]
    ) -> None:
        self.lexicon, self.spellings, self.counts = lexicon, spellings, counts

    def length_counts(self) -> tuple[float, float, float, float]:
        """The paired beads' letters in the source and in the target, their number, and their deviation."""
        tables = count_tables(self.counts)
        return tables["lengths"][0], tables["lengths"][1], tables["n_paired"][0], tables["deviation"][0]

    def merged(self, other: Model) -> Model:
        """The sum of two models that were learned from different texts."""
        vocabularies = Vocabulary(), Vocabulary()
        spellings: tuple[list[str], list[str]] = [], []
        for model in (self, other):
            for side in (0, 1):
                n_known = len(vocabularies[side])
                ids = model.lexicon.vocabularies[side].ids_in(vocabularies[side], add=True)
                new = zip(ids, model.spellings[side], strict=True)
                spellings[side].extend(spelling for word, spelling in new if word >= n_known)
        lexicon = Lexicon(vocabularies, *summed(vocabularies, [], [self.lexicon, other.lexicon]))
        return Model(lexicon, spellings, array("d", map(sum, zip(self.counts, other.counts, strict=True))))

    def translations(self) -> list[tuple[str, str, float]]:
        """Each entry's words, as usually spelt, and the Dice coefficient of their links; best first."""
        source_totals, target_totals = self.lexicon.totals
        found = [
            (
                self.spellings[0][s],
                self.spellings[1][t],
                min(2 * count / (source_totals[s] + target_totals[t] + 1), 1),
            )
            for s, t, count in zip(*self.lexicon.table.entries(), strict=True)
        ]
        return sorted(found, key=lambda entry: (-entry[2], entry[0], entry[1]))

    def save(self, path: str | os.PathLike[str]) -> None:
        from zlib import crc32

        sections = []
        for side in (0, 1):
            for words in (self.lexicon.vocabularies[side].words(), self.spellings[side]):
                sections.append("\n".join([*words, ""]).encode("utf-8", "surrogatepass"))
            sections.append(_packed(self.lexicon.totals[side]))
        rows, columns, values = self.lexicon.table.entries()
        counts = _laid_out(count_tables(self.counts), _STORED_COUNTS)
        sections += [_packed(rows), _packed(columns), _packed(values), _packed(counts)]
        content = b"".join([_MAGIC, _number(_VERSION), *(_number(len(part)) + part for part in sections)])
        with WholeFile(path) as stream:
            stream.write(content + _number(crc32(content)))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Model:
        name = os.fspath(path)
        try:
            with open(name, "rb") as stream:
                content = stream.read(len(_MAGIC))
                if content == _MAGIC:
                    content += stream.read()
        except OSError as error:
            raise InputError(f"{name}: cannot read: {error.strerror or error}") from None
        return cls.parse(content, name)

    @classmethod
    def parse(cls, content: bytes, name: str) -> Model:
        from zlib import crc32

        if not content.startswith(_MAGIC):
            raise InputError(f"{name}: not a paralign model; --save-model writes one")
        at = len(_MAGIC) + 4
        version = int.from_bytes(content[at - 4 : at], "little")
        if version > _VERSION:
            raise InputError(f"{name}: a model of format {version}; upgrade paralign to read it")
        try:
            if content[-4:] != _number(crc32(content[:-4])):
                raise ValueError
            sections = []
            while at < len(content) - 4:
                size = int.from_bytes(content[at : at + 4], "little")
                sections.append(content[at + 4 : at + 4 + size])
                at += 4 + size
            return cls._from_sections(sections)
        except ValueError:
            raise InputError(f"{name}: the model is damaged or cut short; save it again") from None

    @classmethod
    def _from_sections(cls, sections: list[bytes]) -> Model:
        if len(sections) != _N_SECTIONS:
            raise ValueError
        words = [sections[k].decode("utf-8", "surrogatepass").split("\n")[:-1] for k in (0, 1, 3, 4)]
        vocabularies, spellings = (Vocabulary(words[0]), Vocabulary(words[2])), (words[1], words[3])
        totals = _counts("f", sections[2]), _counts("f", sections[5])
        rows, columns = array("i", sections[6]), array("i", sections[7])
        if sys.byteorder == "big":
            rows.byteswap()
            columns.byteswap()
        table = Table(len(vocabularies[0]), len(vocabularies[1]), rows, columns, _counts("f", sections[8]))
        counts = _laid_out(count_tables(_counts("d", sections[9]), _STORED_COUNTS), RATE_COUNTS)
        sizes = [{len(vocabularies[side]), len(spellings[side]), len(totals[side])} for side in (0, 1)]
        if len(sizes[0]) > 1 or len(sizes[1]) > 1 or len(table) != len(rows):
            raise ValueError
        return cls(Lexicon(vocabularies, table, totals), spellings, counts)


def count_tables(counts: array[float], layout: Layout = RATE_COUNTS) -> dict[str, array[float]]:
    """The rates' counts, cut into their tables by name. Each is still flat."""
    tables, start = {}, 0
    for name, shape in layout:
        tables[name] = counts[start : start + _size(shape)]
        start += _size(shape)
    if start != len(counts):
        raise ValueError("the counts do not fit their layout")
    return tables


def _laid_out(tables: dict[str, array[float]], layout: Layout) -> array[float]:
    """The tables in one array. One that is missing has counted nothing."""
    counts = array("d")
    for name, shape in layout:
        counts += tables.get(name, array("d", [0]) * _size(shape))
    return counts


def _size(shape: tuple[int, ...]) -> int:
    return shape[0] * _size(shape[1:]) if shape else 1


def _number(number: int) -> bytes:
    return number.to_bytes(4, "little")


def _packed(numbers: array[int] | array[float]) -> bytes:
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers.tobytes()


def _counts(typecode: str, section: bytes) -> array[float]:
    counts: array[float] = array(typecode, section)
    if sys.byteorder == "big":
        counts.byteswap()
    if not (sum(counts) < _LARGEST_COUNT and min(counts, default=0) >= 0):
        raise ValueError
    return counts
