"""The most that the readers accept. Each limit is far above real use; past it they refuse."""

from __future__ import annotations


class Limits:
    __slots__ = ()

    file_bytes = 500 << 20  # of a file that is read whole, after gzip; the tokeniser takes 512 MB
    unpacked_bytes = 200 << 20  # of the text parts of an EPUB or DOCX together
    markup_bytes = 64 << 20  # of one HTML or XML part, whose tree takes many times as much
    line_characters = 16 << 20  # of a line that is taken as one sentence or row
    nesting = 2000  # open elements in HTML or XML


LIMITS = Limits()
