"""The pieces of lines on each page of a PDF, with their places, as PDFium finds them."""

from __future__ import annotations

import ctypes
import math
import re
import threading
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from statistics import median

import pypdfium2
import pypdfium2.raw as pdfium

from paralign.errors import InputError
from paralign.text.limits import LIMITS
from paralign.text.readers.pdf_layout import Line

# These distances are in units of the font's size.
_CELL_GAP = (
    0.85  # A wider gap between two words parts cells or columns, unless the line's other gaps are as wide.
)
_COLUMN_GAP = 2.5  # A gap wider than this always does.
_SAME_LINE = 0.6  # The baselines of the words of a line differ by less than this.
_RAISED = 0.2  # A superscript stands higher than this, in a smaller font.
_SMALLER = 0.9

_PDFIUM_HYPHENS = "\x02\ufffe"  # PDFium gives these for a hyphen at the end of a line.
# Each digit is looked at alone, since a note mark may follow a number.
_WORD = re.compile(r"[\d*†‡]|[^\s\d*†‡\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe]")
_UNREADABLE = re.compile("[\0-\x01\x03-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")
_LIGATURES = {point: unicodedata.normalize("NFKC", chr(point)) for point in range(0xFB00, 0xFB07)}
_CLEANED = (
    _LIGATURES | dict.fromkeys(map(ord, _PDFIUM_HYPHENS), "-") | dict.fromkeys([0, 1, *range(3, 32)], "")
)
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_TAKES_NO_POWER = re.compile(r"(?:[^\W\d]{4}|\b(?:1[4-9]|20)\d\d|[.,;:!?”’\"»。、])$")
_BULLET = re.compile("[•◦▪‣●■\uf0a7\uf0b7]\\s*")
_LOCK = threading.Lock()  # PDFium must not be called from two threads at once.


@dataclass(slots=True)
class Page:
    lines: list[Line] = field(default_factory=list)
    has_picture: bool = False
    n_note_marks: int = 0
    n_unreadable: int = 0


@dataclass(slots=True)
class _Word:
    """Its place is in a frame in which the text runs along x, and y grows towards the next line."""

    text: str
    spaced: bool
    left: float
    right: float
    baseline: float
    size: float


def read_pages(content: bytes, name: str) -> list[Page]:
    with _LOCK:
        try:
            document = pypdfium2.PdfDocument(content)
        except pypdfium2.PdfiumError as error:
            if "password" in str(error).lower() or "security" in str(error).lower():
                raise InputError(
                    f"{name}: this PDF is locked with a password; save a copy without one"
                ) from None
            raise InputError(f"{name}: this PDF is damaged or cut short") from None
        try:
            if len(document) > LIMITS.n_pages:
                raise InputError(f"{name}: over the limit of {LIMITS.n_pages:,} pages; cut it into parts")
            pages, n_characters = [], 0
            for number in range(len(document)):
                pages.append(_read_page(document, number, name))
                n_characters += sum(len(line.text) for line in pages[-1].lines)
                if n_characters > LIMITS.markup_bytes:
                    raise InputError(
                        f"{name}: over the limit of {LIMITS.markup_bytes >> 20} MB for a PDF's text"
                    )
            return pages
        finally:
            document.close()


def _read_page(document: pypdfium2.PdfDocument, number: int, name: str) -> Page:
    try:
        source = document[number]
        text_page = source.get_textpage()
    except pypdfium2.PdfiumError:
        raise InputError(f"{name}: page {number + 1} of this PDF is damaged") from None
    if text_page.count_chars() > LIMITS.page_characters:
        raise InputError(
            f"{name}: page {number + 1} is over the limit of {LIMITS.page_characters:,} characters"
        )
    page = Page()
    text = _characters(text_page)
    page.n_unreadable = len(_UNREADABLE.findall(text))
    for words in _runs(_words(text_page.raw, text)):
        page.lines += _lines(words, page)
    _take_inner_bullets(page.lines)
    if len(page.lines) < 3:
        page.has_picture = any(source.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE], 3))
    text_page.close()
    source.close()
    return page


def _take_inner_bullets(lines: list[Line]) -> None:
    """A dash is a bullet in a list inside a list. Elsewhere it may start a line of dialogue."""
    outer = None
    for line in lines:
        if line.is_item:
            outer = line.left
        elif outer is not None and line.left < outer + line.size / 2:
            outer = None
        elif outer is not None and line.text.startswith(("– ", "* ", "· ")):
            line.text, line.is_item = line.text[2:], True


def _characters(text_page: pypdfium2.PdfTextPage) -> str:
    """One character for each of PDFium's, so that both count alike."""
    n = text_page.count_chars()
    text: str = text_page.get_text_range(0, n) if n > 0 else ""
    if len(text) != n:
        text = "".join([chr(min(pdfium.FPDFText_GetUnicode(text_page.raw, k), 0x10FFFF)) for k in range(n)])
    return text


def _words(handle: object, text: str) -> list[_Word]:
    box, matrix = pdfium.FS_RECTF(), pdfium.FS_MATRIX()
    x, y, foot, unused = (ctypes.c_double() for _ in range(4))
    found = []
    directions: Counter[tuple[int, int]] = Counter()
    for match in _WORD.finditer(text):
        first, last = match.start(), match.end() - 1
        pdfium.FPDFText_GetMatrix(handle, first, matrix)
        pdfium.FPDFText_GetCharOrigin(handle, first, x, y)
        pdfium.FPDFText_GetLooseCharBox(handle, first, box)
        corners = [box.left, box.bottom, box.right, box.top]
        pdfium.FPDFText_GetLooseCharBox(handle, last, box)
        size = abs(pdfium.FPDFText_GetFontSize(handle, first)) * math.hypot(matrix.c, matrix.d)
        # The direction in which a word runs shows a page that is turned, and Japanese that is set in columns.
        dx, dy = box.left - corners[0], box.bottom - corners[1]
        directions[
            (0, 1 if dy > 0 else -1) if abs(dy) > abs(dx) else (-1 if matrix.a < 0 > matrix.d else 1, 0)
        ] += last - first
        corners += box.left, box.bottom, box.right, box.top
        if match[0].isdecimal() and not matrix.b and matrix.d > 0:
            # A font may have raised digits of its own, which only their outlines give away.
            pdfium.FPDFText_GetCharBox(handle, first, unused, unused, foot, unused)
            if foot.value - y.value > _RAISED * size:
                y.value, size = foot.value, size * _SMALLER**2
        if math.isfinite(sum(corners) + size + x.value + y.value):
            found.append(
                (match[0], not first or text[first - 1].isspace(), corners, x.value, y.value, max(size, 1))
            )
    across, up = max(directions, key=directions.__getitem__, default=(1, 0))
    words = []
    for word, spaced, corners, origin_x, origin_y, size in found:
        ends = [across * end for end in corners[::2]] if across else [up * end for end in corners[1::2]]
        words.append(_Word(word, spaced, min(ends), max(ends), up * origin_x - across * origin_y, size))
    return words


def _gap(first: _Word, second: _Word) -> float:
    return max(second.left - first.right, first.left - second.right) / max(first.size, second.size)


def _runs(words: list[_Word]) -> list[list[_Word]]:
    """The words in runs that follow each other on one line."""
    runs: list[list[_Word]] = []
    for word in words:
        last = runs[-1][-1] if runs else None
        if (
            last
            and abs(word.baseline - last.baseline) < _SAME_LINE * max(word.size, last.size)
            and _gap(last, word) < _COLUMN_GAP
        ):
            runs[-1].append(word)
        else:
            runs.append([word])
    return runs


def _lines(words: list[_Word], page: Page) -> list[Line]:
    """A run of words, cut where it goes from one cell or column to the next."""
    gaps = [_gap(words[k - 1], words[k]) for k in range(1, len(words))]
    spaces = [gap for gap, word in zip(gaps, words[1:], strict=True) if word.spaced]
    widest = max(_CELL_GAP, 2 * median(spaces)) if len(spaces) > 1 else _COLUMN_GAP
    # The label of a heading or of a list item may stand well apart from it.
    n_label = next((k for k, word in enumerate(words) if sum(map(str.isalpha, word.text)) > 1), len(words))
    cuts = [
        k
        for k, gap in enumerate(gaps, 1)
        if gap > widest and k > n_label and words[k - 1].text[-1] not in ".!?:"
    ]
    pieces = [
        _line(words[start:stop], page) for start, stop in zip([0, *cuts], [*cuts, len(words)], strict=True)
    ]
    return [line for line in pieces if line.text]


def _line(words: list[_Word], page: Page) -> Line:
    usual = max(words, key=lambda word: (len(word.text), word.size))
    text, in_mark = "", False
    for k, word in enumerate(words):
        is_raised = (
            word.size < _SMALLER * usual.size and usual.baseline - word.baseline > _RAISED * usual.size
        )
        is_number = is_raised and not word.text.strip("0123456789*†‡,")
        was_in_mark = in_mark
        in_mark = is_number and (
            in_mark or not text or not word.text.isdigit() or bool(_TAKES_NO_POWER.search(text[-6:]))
        )
        if in_mark:
            page.n_note_marks += not was_in_mark
        elif is_number:
            text += word.text.translate(_SUPERSCRIPTS)
        else:
            # PDFium starts a new line after a superscript, whether or not a space follows it.
            is_spaced = word.spaced and (
                not k or words[k - 1].size >= word.size or _gap(words[k - 1], word) > 0.1
            )
            text += " " * is_spaced + word.text
    text = text.translate(_CLEANED).encode("utf-16", "surrogatepass").decode("utf-16", "replace").strip()
    bullet = _BULLET.match(text)
    first_word = next((word for word in words[1:] if word.spaced), None)
    return Line(
        text[bullet.end() :] if bullet else text,
        min(word.left for word in words),
        max(word.right for word in words),
        usual.baseline,
        usual.size,
        abs((first_word.left if first_word else words[-1].right) - words[0].left),
        bool(bullet),
    )
