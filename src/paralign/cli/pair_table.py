"""A table of sentence pairs, as ``filter`` and ``score`` read it, and their scoring by a saved model."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from itertools import chain

from paralign.batch.groups import grouped
from paralign.cli import options
from paralign.errors import InputError
from paralign.formats.reading import pair_lines
from paralign.formats.tsv import HEADER
from paralign.text.streams import name_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from paralign.sentences.engine import Engine

# A row is its source, its target, its line's number, all of its cells, and the line.
TableRow = tuple[str, str, int, list[str], str]

_BITEXTOR_TEXTS = ("src_text", "trg_text")
_CHUNK = 4_000_000  # This many characters are scored at once.
_N_PROBED = 1000  # This many pairs show whether a model is for their languages.
_FEWEST_PROBED = 20
_LEAST_KNOWN = 0.08  # So many pairs hold words that make up this share of their language's text.


def add_table(parser: options.Options) -> None:
    """PAIRS, ``--columns`` and ``--encoding``, for `PairTable`."""
    parser.add_argument(
        "pairs", metavar="PAIRS", help="tsv, csv, xlsx, tmx, xliff or jsonl; - is standard input"
    )
    parser.add_argument(
        "--columns",
        type=_columns,
        metavar="S,T[,P]",
        help="where source, target and score are (default: 1,2,3)",
    )
    options.add_encoding(parser, sides=False)


def _columns(text: str) -> tuple[int, ...]:
    columns = tuple(options.positive(part.strip()) - 1 for part in text.split(","))
    if len(columns) not in (2, 3) or len(set(columns)) < len(columns):
        raise argparse.ArgumentTypeError(f"'{text}' is not two or three different columns, such as 3,4,5")
    return columns


class PairTable:
    """`columns` has the places of source, target and perhaps score. `header` has its cells, if there is one.

    The table `is_plain` if its columns were not chosen, by the user or by bitextor's header.
    """

    def __init__(self, args: argparse.Namespace, notes: list[str]) -> None:
        self.name = name_of(args.pairs)
        self.columns: tuple[int, ...] = args.columns or (0, 1, 2)
        self.is_plain = args.columns is None
        self.header: list[str] | None = None
        lines = enumerate(pair_lines(args.pairs, args.encoding, notes), 1)
        start = []
        for number, line in lines:
            if line.strip() and self._is_header(line.split("\t")):
                self.header = line.split("\t")
                notes.append(f"{self.name}: line {number} is taken for a header")
                break
            start.append((number, line))
            if "\t" in line:
                break
        self._lines = chain(start, lines)

    def is_whole(self, cells: list[str]) -> bool:
        return len(cells) > max(self.columns[:2])

    def rows(self) -> Iterator[TableRow]:
        """Every other line. One that is not whole has two empty sides."""
        source, target = self.columns[:2]
        n_needed = max(source, target) + 1
        has_text, has_pair = False, self.header is not None
        for number, line in self._lines:
            cells = line.split("\t")
            if len(cells) >= n_needed:
                has_pair = True
                yield cells[source], cells[target], number, cells, line
            else:
                has_text = has_text or bool(line.strip())
                yield "", "", number, cells, line
        if has_text and not has_pair:
            lack = "a tab between a source and a target" if self.is_plain else f"{n_needed} columns"
            raise InputError(f"{self.name}: no line has {lack}")

    def _is_header(self, cells: list[str]) -> bool:
        names = [cell.strip().lower() for cell in cells]
        if self.is_plain and set(_BITEXTOR_TEXTS) <= set(names):
            # Its aligner's score is not taken unless it is asked for, because hunalign's is no probability.
            self.columns, self.is_plain = tuple(map(names.index, _BITEXTOR_TEXTS)), False
        if not self.is_whole(names):
            return False
        chosen = [names[k] for k in self.columns if k < len(names)]
        if tuple(chosen[:2]) in (HEADER[:2], HEADER[1::-1], _BITEXTOR_TEXTS, _BITEXTOR_TEXTS[::-1]):
            return True
        return (
            not self.is_plain and len(chosen) == 3 and all(name.replace("_", "").isalpha() for name in chosen)
        )


def chunks_of(rows: Iterable[TableRow]) -> Iterator[list[TableRow]]:
    return grouped(rows, lambda row: len(row[4]), _CHUNK)


def scored_by_model(
    rows: Iterable[TableRow], engine: Engine, model_name: str, notes: list[str]
) -> Iterator[tuple[list[TableRow], list[float]]]:
    """Runs of rows with their scores. The first rows show which way round the engine's model is."""
    from paralign.sentences.scoring import PairScorer

    assert engine.model is not None
    scorer, step = PairScorer(engine.model), 0
    for chunk in chunks_of(rows):
        if not step:
            probe = [row[:2] for row in chunk[:_N_PROBED]]
            straight, turned = scorer.known_shares(probe)
            step = -1 if turned > max(2 * straight, _LEAST_KNOWN) else 1
            if step < 0:
                notes.append(f"{model_name}: its languages are the other way round, and were swapped")
            elif straight < _LEAST_KNOWN and len(probe) >= _FEWEST_PROBED:
                notes.append(
                    f"warning: {model_name}: knows few of these words; is it for these two languages?"
                )
        yield (
            chunk,
            scorer.score([row[:2] if step > 0 else (row[1], row[0]) for row in chunk], engine.n_threads),
        )
