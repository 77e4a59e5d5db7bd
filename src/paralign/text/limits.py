"""The most that the readers accept. Each limit is far above real use; past it they refuse."""

from __future__ import annotations

from paralign.errors import InputError


class Limits:
    __slots__ = ()

    file_bytes = 500 << 20  # This bounds a file that is read whole. The tokeniser takes 512 MB.
    unpacked_bytes = 200 << 20  # This bounds a gzip file, or the text parts of an EPUB or DOCX together.
    markup_bytes = 50 << 20  # This bounds an HTML page or chapter, and an XML, Markdown or subtitle file.
    line_characters = 20_000_000  # This bounds a line that is taken as one sentence or row.
    n_lines = 10_000_000  # This bounds a file that is read whole.
    n_tags = 2_000_000  # This bounds an HTML page or chapter.
    nesting = 1000  # HTML and XML may have this many open elements.
    n_pages = 20_000  # This bounds a PDF,
    page_characters = 200_000  # and this each of its pages.


LIMITS = Limits()


def too_deep(name: str) -> InputError:
    """The refusal of markup that is nested past the limit."""
    return InputError(f"{name}: its markup is nested deeper than the limit of {LIMITS.nesting:,}")
