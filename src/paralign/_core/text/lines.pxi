"""Measures the lines of a text that are not blank, in time linear in the text."""

cimport cython
from libc.stdint cimport int32_t

from paralign._core.common cimport blank, grown

cdef enum:
    MAX_WIDTH = 255  # No text is wrapped at more columns than this.
    TAB_WIDTH = 4
    FULL = 90  # A wrapped line and the next word together reach this percentage of the margin.
    LONG_WORD = 15  # The next word counts for at most this many columns.

cdef struct Line:
    int32_t start, stop  # These leave out the spaces around the line.
    int32_t indent, width, first_word  # These count columns, and the width includes the indent.
    int32_t n_blanks  # This many blank lines stand above.
    int32_t first  # This is the kind of its first character.
    int32_t separated  # A paragraph separator stands above.
    int32_t finished  # It ends with a final mark or a colon.
    int32_t paused  # It ends with a comma, a semicolon or a long dash.
    int32_t broken  # It ends with a letter, a comma or a dash.
    int32_t numbered  # It starts with the number of a list item or section.
    int32_t verse


@cython.final
cdef class Lines:
    """The lines are ``items[:size]``."""

    cdef Line[::1] items
    cdef Py_ssize_t size

    def __cinit__(self, Text text not None):
        cdef Line line
        cdef Py_ssize_t at = 0, n = text.points.shape[0]
        cdef int32_t n_blanks = 0
        cdef bint separated = False
        self.items = blank("iiiiiiiiiiiii", 16 + n // 128)
        text.view(0, n)
        with nogil:
            while at < n:
                at = read_line(text, at, &line)
                if line.stop > line.start:
                    line.n_blanks, line.separated = n_blanks, separated
                    n_blanks, separated = 0, False
                    if self.size == self.items.shape[0]:
                        with gil:
                            self.items = grown(self.items, self.size + 1)
                    self.items[self.size] = line
                    self.size += 1
                else:
                    n_blanks += 1
                separated |= text.point(at) == PARAGRAPH_SEPARATOR
                at += 1 + (text.point(at) == c"\r" and text.point(at + 1) == c"\n")


cdef inline int32_t columns(int kind) noexcept nogil:
    return (kind != ACCENT) + (kind == WIDE) + (kind == WIDE_STOP)


cdef Py_ssize_t read_line(Text text, Py_ssize_t at, Line *line) noexcept nogil:
    """Describes the line that starts at `at`, and returns the place of its line break."""
    cdef Py_ssize_t k, stop = text.stop
    cdef int32_t width = 0
    line.indent, line.verse = 0, False
    while text.kind(at) == SPACE:
        line.indent = min(line.indent + (TAB_WIDTH if text.point(at) == c"\t" else 1), MAX_WIDTH)
        at += 1
    line.start, line.first = <int32_t>at, text.kind(at)
    while at < stop and text.kinds[at] > NEWLINE:
        width += columns(text.kinds[at])
        at += 1
    line.first_word = width
    # Past the widest margin only the line's end matters, and each character counts for one column.
    k = min(stop, at + MAX_WIDTH)
    while at < k and text.kinds[at] != NEWLINE:
        width += columns(text.kinds[at])
        at += 1
    k = at
    while at < stop and text.kinds[at] != NEWLINE:
        at += 1
    width += <int32_t>(at - k)
    k = at
    while k > line.start and text.kinds[k - 1] == SPACE:
        k -= 1
    line.stop, line.width = <int32_t>k, line.indent + width - <int32_t>(at - k)
    if k > line.start:
        describe_ends(text, line)
    return at


cdef inline void describe_ends(Text text, Line *line) noexcept nogil:
    cdef Py_ssize_t k = line.stop - 1
    cdef int kind = text.kind(k)
    line.broken = is_letter(kind) or kind == ACCENT or kind == DASH or text.point(k) == c","
    while k > line.start and (kind == QUOTE or kind == CLOSE or kind == SPACE):
        k -= 1
        kind = text.kind(k)
    line.finished = stop_at(text, k) != 0 or text.point(k) == c":" or text.point(k) == 0xFF1A
    line.paused = not line.finished and (
        kind == COMMA or kind == DASH and (text.point(k) != c"-" or text.point(k - 1) == c"-")
    )
    k = line.start
    while text.kind(k) == DIGIT or k > line.start and text.kind(k) == DOT and text.kind(k + 1) == DIGIT:
        k += 1
    line.numbered = k > line.start and text.point(k) in (c".", c")") and text.kind(k + 1) == SPACE


cdef inline int32_t reach(const Line *line, const Line *below) noexcept nogil:
    """The width that the line would have with the next word on it."""
    return line.width + 1 + min(below.first_word, LONG_WORD)


cdef inline bint is_full(const Line *line, const Line *below, int32_t margin) noexcept nogil:
    return margin > 0 and reach(line, below) > margin * FULL // 100
