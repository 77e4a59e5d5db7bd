"""The most that the readers accept. Each limit is far above real use; past it they refuse."""

from __future__ import annotations


class Limits:
    __slots__ = ()

    file_bytes = 500 << 20  # of a file that is read whole; the tokeniser takes 512 MB
    unpacked_bytes = 200 << 20  # of a gzip file that is read whole, or of an EPUB's or DOCX's text parts
    markup_bytes = 50 << 20  # of one HTML page or chapter, whose tree takes many times as much
    line_characters = 20_000_000  # of a line that is taken as one sentence or row
    n_lines = 10_000_000  # of a file that is read whole
    n_tags = 2_000_000  # of one HTML page or chapter
    nesting = 1000  # open elements in HTML or XML
    n_attributes = 1000  # of one HTML element


LIMITS = Limits()
