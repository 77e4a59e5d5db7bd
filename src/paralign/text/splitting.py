"""Running text to a `Document` of sentences or of paragraphs."""

from __future__ import annotations

from array import array

from paralign._core import text as kernel
from paralign.text import kinds, speakers, splitter
from paralign.text.document import Document
from paralign.text.draft import Draft
from paralign.text.headings import find_headings
from paralign.text.layout import Layout
from paralign.text.structure import add_structure, heading_numbers, merged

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
    known_verse = array("i", [offset for stretch in merged(draft.verse) for offset in stretch])
    paragraphs, stanzas, titles = kernel.paragraphs(running, margin, known_verse, unit == "block")
    if unit == "sentence":
        bounds, firsts = splitter.split(text, running, paragraphs, lists)
    else:
        bounds, firsts = paragraphs, array("i", range(len(paragraphs) // 2))
    headings = draft.headings
    if edited:
        headings = [(edited.new_offset(start), level) for start, level in headings]
    if titles and not headings and draft.format in ("plain", "PDF", "DOCX"):
        headings = find_headings(text, titles)
    if draft.speeches:
        bounds, firsts = speakers.joined_at(text, bounds, firsts, draft.speeches)
    elif draft.cues is None:
        bounds, firsts = speakers.joined(text, bounds, firsts, headings)
    joined, verse = kernel.unwrap(running, bounds, stanzas, margin > 0)
    del running
    sentences = joined.split("\n")[:-1]
    spans = edited.original_bounds(bounds) if edited else bounds
    document = Document(draft.text, sentences, spans, firsts.tolist())
    offsets: dict[int, list[int]] = {}
    for sentence, offset in zip(verse[::2], verse[1::2], strict=True):
        offsets.setdefault(sentence, []).extend([offset] * (offset >= 0))
    document.verse = {sentence: tuple(starts) for sentence, starts in offsets.items()}
    add_structure(document, draft, spans[::2])
    document.headings = heading_numbers(headings, bounds[::2])
    if document.asides:
        document.headings = [
            h for h in document.headings if not any(h[0] in aside for aside in document.asides)
        ]
    return document
