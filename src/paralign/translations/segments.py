"""The segments that word translations are counted over: beads, lines, or the text between anchors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise, zip_longest

from paralign.anchors.search import Anchor
from paralign.errors import InputError
from paralign.sentences.engine import Engine
from paralign.sentences.pairs import Pair
from paralign.translations.settings import SETTINGS

Segments = Iterator[tuple[str, str]]
_END = object()


def of_lines(source: Iterable[str], target: Iterable[str], names: tuple[str, str]) -> Segments:
    """Line k with line k."""
    for n_lines, pair in enumerate(zip_longest(source, target, fillvalue=_END)):
        if isinstance(pair[0], str) and isinstance(pair[1], str):
            yield pair[0], pair[1]
        elif _END not in pair:
            raise TypeError(f"line {n_lines + 1} of the aligned texts is not a str")
        elif any(line is not _END and str(line).strip() for line in pair):
            short, long = names if pair[0] is _END else names[::-1]
            raise InputError(
                f"{short}: ends after {n_lines:,} lines, but {long} goes on; they are not aligned"
            )


def of_beads(pairs: Iterable[Pair], engine: Engine, notes: list[str]) -> Segments:
    """The likely beads of documents, which are aligned in groups of bounded size. Adds to `notes`."""
    group: list[Pair] = []
    n_sentences = 0
    for pair in pairs:
        group.append(pair)
        n_sentences += len(pair.source) + len(pair.target)
        if n_sentences >= SETTINGS.group_size:
            yield from _beads(group, engine, notes)
            group, n_sentences = [], 0
    if group:
        yield from _beads(group, engine, notes)


def _beads(pairs: list[Pair], engine: Engine, notes: list[str]) -> Segments:
    outcome = engine.run(pairs)
    notes += outcome.notes
    for pair, alignment in zip(pairs, outcome.alignments, strict=True):
        notes += alignment.notes
        for bead in alignment:
            if bead.score >= SETTINGS.least_bead_score:
                source = pair.source[bead.source.start : bead.source.stop]
                yield " ".join(source), " ".join(pair.target[bead.target.start : bead.target.stop])


def of_anchors(source: str, target: str, anchors: list[Anchor]) -> Segments:
    """The text from the start of each anchor to that of the next. No word is cut in two."""
    cuts = [
        (anchor.source_start, anchor.target_start)
        for anchor in anchors
        if not (_is_inside_word(source, anchor.source_start) or _is_inside_word(target, anchor.target_start))
    ]
    for (i, j), (next_i, next_j) in pairwise([(0, 0), *cuts, (len(source), len(target))]):
        yield source[i:next_i], target[j:next_j]


def _is_inside_word(text: str, at: int) -> bool:
    return at > 0 and text[at].isalpha() and text[at - 1] in "-'’"
