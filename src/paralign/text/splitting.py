"""A `Draft` to a `Document`: its text is cut into units, and its structure is put in terms of them."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right

from paralign._core import text as kernel
from paralign.text import kinds, speakers, splitter
from paralign.text.decoding import split_lines
from paralign.text.document import Document
from paralign.text.draft import Draft
from paralign.text.layout import Layout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from paralign.text.edits import Edit


def split_text(text: str, *, margin: int | None = None) -> Document:
    """The sentences and paragraphs of `text`, in any language. Only white space lies between sentences.

    `margin` is the column at which the text is wrapped, or 0 if it is not. By default it is found out.
    """
    return running_document(
        Draft("plain", text), margin=Layout(text.splitlines()).margin if margin is None else margin
    )


def running_document(
    draft: Draft,
    *,
    margin: int = 0,
    edits: Sequence[Edit] = (),
    unit: str = "sentence",
    lists: kernel.WordLists | None = None,
) -> Document:
    """The sentences of running text. Nothing but white space and what `edits` take out lies between them.

    `margin` is the column at which the text is wrapped, or 0. `unit` may also be "paragraph", or "block" for
    paragraphs that only a blank line ends.
    """
    text, edited = draft.text, None
    if edits:
        from paralign.text.edits import Edited

        edited = Edited(text, edits)
        text = edited.text
    running = kinds.running(text)
    known_verse = array("i", [offset for stretch in _merged(draft.verse) for offset in stretch])
    paragraphs, stanzas, titles = kernel.paragraphs(running, margin, known_verse, unit == "block")
    if unit == "sentence":
        bounds, firsts = splitter.split(text, running, paragraphs, lists)
    else:
        bounds, firsts = paragraphs, array("i", range(len(paragraphs) // 2))
    headings = draft.headings
    if edited:
        headings = [(edited.new_offset(start), level) for start, level in headings]
    if draft.speeches:
        bounds, firsts = speakers.joined_at(text, bounds, firsts, draft.speeches)
    elif draft.cues is None:
        bounds, firsts = speakers.joined(text, bounds, firsts, headings)
    if not headings and draft.format in ("plain", "PDF", "DOCX"):
        from paralign.text.headings import find_headings

        headings = find_headings(text, titles)
    joined, verse = kernel.unwrap(running, bounds, stanzas, margin > 0)
    del running
    sentences = joined.split("\n")[:-1]
    spans = edited.original_bounds(bounds) if edited else bounds
    document = Document(draft.text, sentences, spans, firsts.tolist())
    offsets: dict[int, list[int]] = {}
    for sentence, offset in zip(verse[::2], verse[1::2], strict=True):
        offsets.setdefault(sentence, []).extend([offset] * (offset >= 0))
    document.verse = {sentence: tuple(starts) for sentence, starts in offsets.items()}
    _add_structure(document, draft, spans[::2])
    document.headings = _heading_numbers(headings, bounds[::2])
    if document.asides:
        document.headings = [
            h for h in document.headings if not any(h[0] in aside for aside in document.asides)
        ]
    return document


def line_document(draft: Draft, lines: list[str]) -> Document:
    """The `lines` of a plain text, blank ones too, unchanged."""
    document = Document(draft.text, lines)
    if draft.asides:
        _add_structure(document, draft, [start for start, _ in document.spans()])
    return document


def block_document(draft: Draft, name: str) -> Document:
    """Each line of the text that was drawn from markup, without the blank ones."""
    whole = Document(draft.text, split_lines(draft.text, name))
    kept = [
        (line.strip(), start) for line, (start, _) in zip(whole, whole.spans(), strict=True) if line.strip()
    ]
    lines, starts = [line for line, _ in kept], [start for _, start in kept]
    document = Document("\n".join([*lines, ""]), lines)
    _add_structure(document, draft, starts)
    document.headings = _heading_numbers(draft.headings, starts)
    return document


def _add_structure(document: Document, draft: Draft, starts: Sequence[int]) -> None:
    """`starts` are those of the sentences in the draft's text."""
    document.asides, document.menus = _ranges(draft.asides, starts), _ranges(draft.menus, starts)
    if draft.cues is not None:
        cues, cue_starts = draft.cues, [cue[0] for cue in draft.cues]

        def seconds(offset: int, inside: int) -> float:
            start, stop, begin, end = cues[max(bisect_right(cue_starts, inside) - 1, 0)]
            return round(begin + (end - begin) * min(max(offset - start, 0) / (stop - start), 1), 3)

        stops = [start + stop - first for start, (first, stop) in zip(starts, document.spans(), strict=True)]
        begins = [seconds(start, start) for start in starts]
        document.times = [
            (begin, max(begin, seconds(stop, stop - 1))) for begin, stop in zip(begins, stops, strict=True)
        ]


def _merged(stretches: list[tuple[int, int]]) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for start, stop in sorted(stretches):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], stop)
        elif start < stop:
            merged.append((start, stop))
    return merged


def _ranges(stretches: list[tuple[int, int]], starts: Sequence[int]) -> list[range]:
    numbers = [(bisect_left(starts, start), bisect_left(starts, stop)) for start, stop in stretches]
    return [range(first, stop) for first, stop in _merged(numbers)]


def _heading_numbers(headings: list[tuple[int, int]], starts: Sequence[int]) -> list[tuple[int, int]]:
    levels = {bisect_left(starts, start): level for start, level in sorted(headings, reverse=True)}
    return sorted(heading for heading in levels.items() if heading[0] < len(starts))
