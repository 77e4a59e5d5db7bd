"""Writes an alignment, or a stream of sentence pairs, in any format."""

from __future__ import annotations

from paralign.errors import InputError
from paralign.formats import INDEX_FORMATS
from paralign.formats.destination import Destination
from paralign.formats.pairs import pairs_of
from paralign.formats.selection import Selection
from paralign.formats.streams import open_output
from paralign.formats.table import BeadTable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from paralign.formats.pairs import SentencePair
    from paralign.formats.streams import Output
    from paralign.formats.table import AnyBead

# These show single sentences, and where each stands in its text.
_DETAILED = ("html", "epub", "xces")


def write_alignment(
    alignment: Iterable[AnyBead] | BeadTable,
    source: Sequence[str] | None,
    target: Sequence[str] | None,
    output: Output,
    *,
    format: str | None = None,
    min_score: float | None = None,
    one_to_one: bool = False,
    source_lang: str | None = None,
    target_lang: str | None = None,
    header: bool = False,
) -> list[str]:
    """Writes the alignment of `source` and `target`, and returns remarks for the user.

    alignment: an `Alignment`, `Links`, or any beads that have a source, a target and a score.
    source, target: the sentences that were aligned. A `Document` also gives its paragraphs, headings and
        times to the formats that hold them. For beads, ladder and champollion they may be None.
    output: a path, a binary stream, or None for standard output. A file appears whole or not at all, and
        one whose name ends in .gz is compressed.
    format: tsv, jsonl, moses, tmx, xliff, xces, csv, xlsx, html, epub, beads, ladder or champollion. The
        default is the one that the path's extension names, else tsv.
    min_score: leaves out the beads whose score, to three places, is lower. A remark counts them.
    one_to_one: leaves out the beads that are not one sentence a side. A remark counts them.
    source_lang, target_lang: language codes such as "en" and "pt-BR". tmx needs them, xliff and epub warn
        without them, and moses and xces add them to the path.
    header: starts tsv with its column names.

    Raises `InputError` if the output cannot be written, or if the format cannot hold these beads.
    """
    destination = Destination(
        output,
        format=format,
        min_score=min_score,
        one_to_one=one_to_one,
        source_lang=source_lang,
        target_lang=target_lang,
        header=header,
    )
    destination.describe(alignment, source, target)
    beads = BeadTable.of(alignment)
    sizes = _sizes(beads, source, target)
    selection = Selection(min_score, one_to_one)
    kept = selection.of_beads(beads, source, target)
    writer = _module(destination.format)
    if destination.format in INDEX_FORMATS:
        if destination.format == "ladder":
            kept = writer.completed(kept, *sizes)
        with open_output(output) as stream:
            stream.writelines(writer.lines(kept))
    elif source is None or target is None:
        raise InputError(f"{destination.format} holds the sentences themselves, so it needs the two texts")
    elif destination.format == "tsv":
        writer.write_beads(kept, source, target, destination)
    elif destination.format in _DETAILED:
        from paralign.formats.sentences import detailed_pairs

        writer.write(detailed_pairs(kept, source, target), destination)
    else:
        writer.write(pairs_of(kept, source, target), destination)
    return [*selection.notes(), *destination.notes]


def write_pairs(pairs: Iterable[SentencePair], destination: Destination) -> list[str]:
    """Streams sentence pairs, from any number of documents, into one output of a text format.

    Returns remarks for the user.
    """
    if destination.format in INDEX_FORMATS:
        raise InputError(
            f"{destination.format} holds the line numbers of one pair of texts, and no sentences"
        )
    _module(destination.format).write(pairs, destination)
    return destination.notes


def write_selected(
    pairs: Iterable[SentencePair], destination: Destination, min_score: float | None, one_to_one: bool
) -> list[str]:
    """As `write_pairs`, leaving pairs out as `write_alignment` does."""
    selection = Selection(min_score, one_to_one)
    notes = write_pairs(selection.of_pairs(pairs), destination)
    return [*selection.notes(), *notes]


def _module(format: str) -> Any:
    return __import__(f"paralign.formats.{format}", fromlist=["write"])


def _sizes(beads: BeadTable, source: Sequence[str] | None, target: Sequence[str] | None) -> list[int]:
    """The number of sentences on each side, having checked that the texts have all those in `beads`."""
    sizes = []
    for side, text, needed in zip(("source", "target"), (source, target), beads.extent(), strict=True):
        if text is not None and len(text) < needed:
            name = getattr(text, "name", "") or f"the {side}"
            raise InputError(f"{name}: has {len(text):,} sentences, but the alignment needs {needed:,}")
        sizes.append(needed if text is None else len(text))
    return sizes
