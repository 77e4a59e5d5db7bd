"""PDF: its text in reading order and in paragraphs, without page numbers, running heads and note marks."""

from __future__ import annotations

from collections import Counter

from paralign.errors import InputError
from paralign.text.draft import NOTE_MARKS, PAGE_LINES, Draft
from paralign.text.edits import Edited
from paralign.text.hyphens import hyphen_edits
from paralign.text.pages import furniture
from paralign.text.readers.pdf_layout import LARGER, Line, Paragraph, paragraphs_of, rows_of
from paralign.text.splitter import unwrapped

_MIN_PAGE_CHARACTERS = 20  # A page with a picture and less text than this is a scan.
_MAX_UNREADABLE = 0.3  # With a greater share of characters that map to no letter, the text is useless.
_MAX_HEADING = 200  # A heading has at most this many characters.
_MAX_LEVEL = 6
_OCR = "add a text layer first, as with `ocrmypdf`"


def read_pdf(content: bytes, name: str) -> Draft:
    try:
        from paralign.text.readers.pdf_lines import read_pages
    except ImportError:
        raise InputError(f"{name}: reading a PDF needs pypdfium2; run: pip install 'paralign[pdf]'") from None
    pages = read_pages(content, name)
    sizes = [sum(len(line.text) for line in page.lines) for page in pages]
    n_scans = sum(
        page.has_picture and size < _MIN_PAGE_CHARACTERS for page, size in zip(pages, sizes, strict=True)
    )
    if not any(sizes) or n_scans == len(pages):
        raise InputError(f"{name}: this PDF has no text, and may be a scan; {_OCR}")
    if sum(page.n_unreadable for page in pages) > _MAX_UNREADABLE * sum(sizes):
        raise InputError(
            f"{name}: the fonts of this PDF do not say which letters they show; {_OCR} --force-ocr"
        )
    draft = Draft("PDF")
    if n_scans:
        draft.notes.append(f"{name}: pages that are pictures without text: {n_scans:,}; to read them, {_OCR}")
    draft.leave_out(NOTE_MARKS, sum(page.n_note_marks for page in pages))
    body_size = _usual_size([line for page in pages for line in page.lines])
    paragraphs = paragraphs_of(
        _without_furniture([page.lines for page in pages], body_size, draft), body_size
    )
    draft.leave_out("bullets", sum(paragraph.lines[0].is_item for paragraph in paragraphs))
    levels = sorted({round(p.size) for p in paragraphs if p.size > LARGER * body_size}, reverse=True)
    for paragraph, text in zip(paragraphs, _texts(paragraphs), strict=True):
        is_heading = paragraph.size > LARGER * body_size and 1 < len(text) <= _MAX_HEADING
        draft.add_paragraph(
            text, level=min(levels.index(round(paragraph.size)) + 1, _MAX_LEVEL) if is_heading else 0
        )
    return draft


def _usual_size(lines: list[Line]) -> float:
    counts: Counter[float] = Counter()
    for line in lines:
        counts[round(line.size, 1)] += len(line.text)
    return counts.most_common(1)[0][0]


def _without_furniture(pages: list[list[Line]], body_size: float, draft: Draft) -> list[list[Line]]:
    rows = [rows_of(lines) for lines in pages]
    found = furniture([[" ".join([line.text for line in row]) for row in page] for page in rows])
    # A chapter's title may recur as the running head of the next pages, but it is set larger.
    found = {(page, k) for page, k in found if rows[page][k][0].size <= LARGER**2 * body_size}
    draft.leave_out(PAGE_LINES, len(found))
    return [
        [line for k, row in enumerate(page_rows) if (page, k) not in found for line in row]
        for page, page_rows in enumerate(rows)
    ]


def _texts(paragraphs: list[Paragraph]) -> list[str]:
    """Each paragraph on one line. Its broken words are judged by the words of the whole document."""
    blocks = ["\n".join([line.text for line in paragraph.lines]) + "\0" for paragraph in paragraphs]
    text = "".join(blocks)
    return unwrapped(Edited(text, hyphen_edits(text, typeset=True)).text.split("\0")[:-1])
