"""Counts that show whether the lines of a text are sentences, paragraphs, verse or wrapped prose."""

cimport cython
from libc.stdint cimport int32_t

from paralign._core.common cimport blank

cdef enum:
    WITHIN_MARGIN = 95  # This percentage of the lines of a wrapped text do not pass its margin.
    PLAIN_WORD = 4  # A word of this many letters is seldom an abbreviation.


cdef bint follows_plain_word(Text text, Py_ssize_t at) noexcept nogil:
    """Whether the dot at `at` is hardly an abbreviation's: it follows a long word, or stands apart."""
    cdef int n_letters = 0, kind = text.kind(at - 1)
    if kind == SPACE:
        return is_letter(text.kind(at - 2)) or text.kind(at - 2) == ACCENT
    while n_letters < PLAIN_WORD and (ACCENT <= kind <= WIDE or kind == CLOSE or kind == QUOTE):
        n_letters += is_letter(kind)
        at -= 1
        kind = text.kind(at - 1)
    return n_letters == PLAIN_WORD


cdef Py_ssize_t count_endings(Text text, const Line *line) noexcept nogil:
    """The number of sentences that plainly end inside the line."""
    cdef Py_ssize_t at = line.start, stop = line.stop, n_endings = 0
    cdef Ending ending
    text.view(at, stop)
    while at < stop:
        if text.kinds[at] >= DOT and stop_at(text, at):
            ending = read_ending(text, at, False)
            if ending.possible and not ending.numbered:
                n_endings += follows_plain_word(text, at) if ending.mark == DOT else ending.follower != LOWER
            at = ending.stop
        else:
            at += 1
    return n_endings


cdef inline bint is_ruled(Text text, const Line *line) noexcept nogil:
    """Whether the line belongs to a table that is drawn with characters."""
    cdef int32_t point = text.points[line.start]
    return point == c"|" or point == c"+" or 0x2500 <= point <= 0x257F


cdef inline bint runs_on(const Line *line, const Line *below) noexcept nogil:
    """Whether the line breaks off at a word, and the next one goes on without a capital."""
    return line.broken and not (line.paused or below.n_blanks) and is_letter(below.first) and below.first != UPPER


cdef int32_t margin_of(const int32_t[::1] n_of_width, Py_ssize_t n_lines) noexcept nogil:
    cdef Py_ssize_t n_within = 0
    cdef int32_t width
    for width in range(1, MAX_WIDTH + 1):
        n_within += n_of_width[width]
        if n_within * 100 >= n_lines * WITHIN_MARGIN:
            return width
    return 0


@cython.final
cdef class Survey:
    """Counts over the lines of a text that are neither blank nor part of a ruled table.

    Nearly all of the `n_lines` stay within `margin`, which is 0 if they are too wide. `n_full` reach it with
    no final mark, and `n_continued` of those go on in lower case. `n_finished` have a final mark, `n_paused`
    end with a comma or the like, and `n_apart` stand below a blank line. `n_endings` sentences plainly end
    inside a line, in `n_divided` lines. `n_running` lines break off in the middle of a phrase. They alone
    give `running_margin`, which `n_running_full` of them reach.
    """

    cdef readonly Py_ssize_t n_lines, n_columns, n_full, n_continued, n_finished, n_paused, n_apart
    cdef readonly Py_ssize_t n_endings, n_divided, n_running, n_running_full
    cdef readonly int32_t margin, running_margin

    def __cinit__(self, Text text not None):
        cdef Lines measured = Lines(text)
        cdef Line[::1] lines = measured.items
        cdef int32_t[::1] n_of_width = blank("i", MAX_WIDTH + 2), n_running_of_width = blank("i", MAX_WIDTH + 2)
        cdef Py_ssize_t k, n_here, n = measured.size
        with nogil:
            for k in range(n):
                if not is_ruled(text, &lines[k]):
                    self.n_lines += 1
                    n_of_width[min(lines[k].width, MAX_WIDTH + 1)] += 1
                    if k + 1 < n and runs_on(&lines[k], &lines[k + 1]):
                        self.n_running += 1
                        n_running_of_width[min(lines[k].width, MAX_WIDTH + 1)] += 1
            self.margin = margin_of(n_of_width, self.n_lines)
            self.running_margin = margin_of(n_running_of_width, self.n_running)
            for k in range(n):
                if is_ruled(text, &lines[k]):
                    continue
                n_here = count_endings(text, &lines[k])
                self.n_endings += n_here
                self.n_divided += n_here > 0
                self.n_finished += lines[k].finished
                self.n_paused += lines[k].paused
                self.n_apart += k > 0 and lines[k].n_blanks > 0
                self.n_columns += lines[k].width
                if k + 1 < n and not lines[k].finished and is_full(&lines[k], &lines[k + 1], self.margin):
                    self.n_full += 1
                    self.n_continued += lines[k + 1].first == LOWER
                if k + 1 < n and runs_on(&lines[k], &lines[k + 1]):
                    self.n_running_full += is_full(&lines[k], &lines[k + 1], self.running_margin)
