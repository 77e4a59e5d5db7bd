"""``align --anchors saved.jsonl``: the checked rows stay as they are, and the rest is aligned around them."""

from __future__ import annotations

from paralign.errors import InputError
from paralign.formats import INDEX_FORMATS
from paralign.formats.destination import Destination
from paralign.formats.matching import revised
from paralign.formats.moves import longest_rise
from paralign.formats.reading import AlignmentFile, beads_of_corrected
from paralign.formats.sentences import pair_of, sides_of
from paralign.formats.summary import Summary
from paralign.formats.table import BeadTable
from paralign.formats.writing import write_alignment, write_selected
from paralign.sentences.pairs import Pair
from paralign.text.document import Document

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from paralign.formats.pairs import SentencePair
    from paralign.formats.places import Sentence, Sides
    from paralign.formats.streams import Output
    from paralign.formats.table import AnyBead
    from paralign.text.streams import StrPath


class Corrections:
    """A saved file, matched to its two texts. Align its `pair`, and give the result to `write`.

    Corrected and cut sentences are kept in every row. Which sentences go together is kept in checked rows.
    """

    def __init__(self, path: StrPath, source: Document, target: Document) -> None:
        file = AlignmentFile(path, format="jsonl")
        rows = [(line, pair, sides_of(pair)) for line, pair in file.numbered_pairs() if not pair.is_blank]
        if len({pair.documents for _, pair, _ in rows}) > 1:
            raise InputError(f"{file.name}: has rows of several pairs of documents, and align takes one pair")
        self._documents = source, target
        self._texts = [
            revised(
                text, [(x, line, pair.is_checked) for line, pair, sides in rows for x in sides[k]], file.name
            )
            for k, text in enumerate(self._documents)
        ]
        self._numbers = {id(sentence): k for text in self._texts for k, sentence in enumerate(text)}
        self._checked = [sides for _, pair, sides in rows if pair.is_checked]
        n_loose = sum(pair.is_edited and not pair.is_checked for _, pair, _ in rows)
        self.notes = [*file.notes, f"{file.name}: checked rows that are kept: {len(self._checked):,}"]
        if not self._checked:
            self.notes[-1] = f"warning: {file.name}: no row is checked, so every row is aligned again"
        if n_loose:
            self.notes.append(
                f"warning: {file.name}: edited rows that are not checked, and are aligned again: {n_loose:,}"
            )

    def pair(self, method: str) -> Pair:
        source, target = (_document(*sides) for sides in zip(self._texts, self._documents, strict=True))
        if method == "default":
            return Pair(source, target, kept=self._kept())
        # The published methods know only anchors.
        return Pair(source, target, [(left[0], right[0]) for left, right in self._kept() if left and right])

    def write(
        self, alignment: Iterable[AnyBead], output: Output, chosen: dict[str, Any]
    ) -> tuple[list[str], Summary]:
        """As `write_alignment`, whose keywords are in `chosen`. It also sums the result up."""
        pairs, destination = self._merged(alignment), Destination(output, **chosen)
        destination.describe(alignment, *self._documents)
        notes: list[str] = []
        if destination.format in INDEX_FORMATS:
            rows = BeadTable.from_rows((*(pair.indices or ((), ())), pair.score) for pair in pairs)
            beads = beads_of_corrected(rows, notes)
            notes += write_alignment(beads, *self._documents, output, **chosen)
        else:
            notes += write_selected(pairs, destination, chosen["min_score"], chosen["one_to_one"])
        return notes, Summary.of_pairs(pairs)

    def _merged(self, alignment: Iterable[AnyBead]) -> list[SentencePair]:
        """The checked rows and the other beads of `alignment`, in the order of the source."""
        checked = {id(sentence) for row in self._checked for side in row for sentence in side}
        rows = [(row, 1.0, True) for row in self._checked]
        for bead in alignment:
            sides = [self._texts[0][i] for i in bead.source], [self._texts[1][j] for j in bead.target]
            source, target = ([x for x in side if id(x) not in checked] for side in sides)
            if (source, target) == sides:
                rows.append((sides, bead.score, False))
            else:
                # A published method may join other sentences to a checked row. They are left for the user.
                rows += [(([x], []), 0.0, False) for x in source] + [(([], [x]), 0.0, False) for x in target]
        pairs = []
        for sides, score, is_checked in map(rows.__getitem__, self._order([row[0] for row in rows])):
            pairs.append(pair_of(sides, score))
            pairs[-1].is_checked = is_checked
        return pairs

    def _order(self, rows: Sequence[Sides]) -> list[int]:
        """A row with no source comes just before the row that goes on with the target."""
        holders = {id(sentence): k for k, row in enumerate(rows) for sentence in row[1]}
        keys = {k: (self._numbers[id(row[0][0])], 0) for k, row in enumerate(rows) if row[0]}
        following = len(self._texts[0]), 0
        for sentence in reversed(self._texts[1]):
            k = holders[id(sentence)]
            following = keys[k] = keys[k] if rows[k][0] else (following[0], following[1] - 1)
        return sorted(keys, key=keys.__getitem__)

    def _kept(self) -> list[tuple[range, range]]:
        """The checked rows as beads. One that crosses others or skips a sentence is taken apart."""
        numbers = self._numbers

        def run(side: int, sentences: list[Sentence]) -> range:
            """Their numbers, or none if they do not follow each other."""
            found = [numbers[id(sentence)] for sentence in sentences]
            whole = range(found[0], found[-1] + 1) if found else range(0)
            return whole if [k for k in whole if self._texts[side][k]["text"].strip()] == found else range(0)

        runs = [(run(0, row[0]), run(1, row[1])) for row in self._checked]
        paired = sorted((bead for bead in runs if all(bead)), key=lambda bead: bead[0].start)
        paired = [paired[k] for k in longest_rise([bead[1].start for bead in paired])]
        sources, targets = (
            {numbers[id(x)] for row in self._checked for x in row[side]}.difference(
                *(x[side] for x in paired)
            )
            for side in (0, 1)
        )
        return [
            *paired,
            *((range(i, i + 1), range(0)) for i in sorted(sources)),
            *((range(0), range(j, j + 1)) for j in sorted(targets)),
        ]


def _document(sentences: Sequence[Sentence], like: Document) -> Document:
    """What the aligner should know of a text that now has these sentences."""
    lines = [sentence["text"].replace("\n", " ") for sentence in sentences]
    document = Document("\n".join(lines), lines)

    def starts(field: str) -> list[int]:
        values = [None, *(sentence.get(field) for sentence in sentences)]
        return [k for k in range(len(sentences)) if values[k] != values[k + 1]]

    document.name, document.format, document.paragraphs = like.name, like.format, starts("paragraph")
    document.headings = [(k, sentences[k]["heading"]) for k in starts("chapter") if "heading" in sentences[k]]
    edges = [*starts("aside"), len(sentences)]
    document.asides = [range(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=False)]
    if like.times is not None:
        document.times = [
            (like.times[x["indices"][0]][0], like.times[x["indices"][-1]][1]) for x in sentences
        ]
    return document
