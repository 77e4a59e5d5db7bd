"""Puts what a `Draft` knows by offsets, such as headings and times, in terms of a `Document`'s sentences."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from paralign.text.decoding import split_lines
from paralign.text.document import Document

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from paralign.text.draft import Draft


def line_document(draft: Draft, lines: list[str]) -> Document:
    """The `lines` of a plain text, blank ones too, unchanged."""
    document = Document(draft.text, lines)
    if draft.asides:
        add_structure(document, draft, [start for start, _ in document.spans()])
    return document


def block_document(draft: Draft, name: str) -> Document:
    """Each line of the text that was drawn from markup, without the blank ones."""
    whole = Document(draft.text, split_lines(draft.text, name))
    kept = [
        (line.strip(), start) for line, (start, _) in zip(whole, whole.spans(), strict=True) if line.strip()
    ]
    lines, starts = [line for line, _ in kept], [start for _, start in kept]
    document = Document("\n".join([*lines, ""]), lines)
    add_structure(document, draft, starts)
    document.headings = heading_numbers(draft.headings, starts)
    return document


def add_structure(document: Document, draft: Draft, starts: Sequence[int]) -> None:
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


def merged(stretches: list[tuple[int, int]]) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for start, stop in sorted(stretches):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], stop)
        elif start < stop:
            merged.append((start, stop))
    return merged


def _ranges(stretches: list[tuple[int, int]], starts: Sequence[int]) -> list[range]:
    numbers = [(bisect_left(starts, start), bisect_left(starts, stop)) for start, stop in stretches]
    return [range(first, stop) for first, stop in merged(numbers)]


def heading_numbers(headings: list[tuple[int, int]], starts: Sequence[int]) -> list[tuple[int, int]]:
    levels = {bisect_left(starts, start): level for start, level in sorted(headings, reverse=True)}
    return sorted(heading for heading in levels.items() if heading[0] < len(starts))
