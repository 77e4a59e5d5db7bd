"""Lines of a text: whether they are sentences, paragraphs or wrapped, and where paragraphs end.

`points` are code points and `kinds` is the table of `text/marks.py`. All of it is linear in the text.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memset

from paralign._core.common cimport Buffer

cdef enum:
    MAX_WIDTH = 255  # columns; no text is wrapped wider
    WITHIN_MARGIN = 95  # percent of the lines of a wrapped text that do not pass its margin
    FULL = 90  # percent of the margin that a wrapped line and the next word reach together
    SHORT = 70  # and the percent below which a line stands alone even if it has no final mark
    LONG_WORD = 15  # columns that the next word counts for at most
    MIN_BROKEN = 30  # columns of a line that can have been broken where no margin is known
    PLAIN_WORD = 4  # letters of a word that is seldom an abbreviation

cdef uint8_t COLUMNS[32]  # by kind
COLUMNS[:] = [2 if kind in (WIDE, WIDE_STOP) else int(kind != ACCENT) for kind in range(32)]

cdef struct Line:
    int32_t start, stop  # without the spaces around it
    int32_t indent, width, first_word  # in columns; the width includes the indent
    bint after_blank
    bint finished  # it ends with a final mark or a colon
    bint broken  # it ends with a letter, a comma or a dash
    bint lower  # it starts in lower case


def unknown_points(const uint32_t[::1] points not None, const uint8_t[::1] kinds not None):
    """The code points that have no entry in `kinds` yet, once each."""
    cdef Text text = view(points, kinds)
    cdef Buffer found = Buffer()
    cdef uint8_t listed[8192]  # a bit for each code point
    cdef Py_ssize_t k
    cdef const uint8_t *table = text.kinds
    cdef uint32_t point
    with nogil:
        memset(listed, 0, sizeof(listed))
        for k in range(text.stop):
            point = clamped(points[k])
            if table[point] == UNKNOWN and not listed[point >> 3] >> (point & 7) & 1:
                listed[point >> 3] |= 1 << (point & 7)
                found.push(point)
    return found.to_array("i")


cdef inline int32_t columns(int kind) noexcept nogil:
    return COLUMNS[kind & 31]


cdef Py_ssize_t read_line(const Text *text, Py_ssize_t at, Line *line) noexcept nogil:
    """Describes the line that starts at `at`, and returns the start of the next."""
    # The loops over every character use locals, which the compiler can keep in registers.
    cdef const uint32_t *points = text.points
    cdef const uint8_t *kinds = text.kinds
    cdef Py_ssize_t k, stop = text.stop
    cdef int32_t width = 0
    cdef int kind
    line.indent = 0
    while kind_at(text, at) == SPACE:
        line.indent = min(line.indent + (4 if point_at(text, at) == c"\t" else 1), MAX_WIDTH)
        at += 1
    line.start, line.lower = <int32_t>at, kind_at(text, at) == LOWER
    while at < stop and not is_blank(kinds[clamped(points[at])]):
        width += columns(kinds[clamped(points[at])])
        at += 1
    line.first_word = width
    while at < stop:
        kind = kinds[clamped(points[at])]
        if kind == NEWLINE:
            break
        width += columns(kind)
        at += 1
    k = at
    while k > line.start and kind_at(text, k - 1) == SPACE:
        k -= 1
    line.stop, line.width = <int32_t>k, line.indent + width - <int32_t>(at - k)
    kind = kind_at(text, k - 1)
    line.broken = is_letter(kind) or kind == ACCENT or kind == DASH or point_at(text, k - 1) == c","
    while k > line.start + 1 and (kind == QUOTE or kind == CLOSE or kind == SPACE):
        k -= 1
        kind = kind_at(text, k - 1)
    line.finished = stop_at(text, k - 1) or point_at(text, k - 1) == c":" or point_at(text, k - 1) == 0xFF1A
    return at + 1 + (point_at(text, at) == c"\r" and point_at(text, at + 1) == c"\n")


cdef Py_ssize_t next_line(const Text *text, Py_ssize_t at, Line *line) noexcept nogil:
    """As `read_line` for the next line that is not blank. Returns 0 if there is none."""
    line.after_blank = False
    while at < text.stop:
        at = read_line(text, at, line)
        if line.stop > line.start:
            return at
        line.after_blank = True
    return 0


cdef inline bint is_full(const Line *line, const Line *below, int32_t margin) noexcept nogil:
    return margin > 0 and line.width + 1 + min(below.first_word, LONG_WORD) > margin * FULL // 100


cdef bint follows_plain_word(const Text *text, Py_ssize_t at) noexcept nogil:
    """Whether the dot at `at` is hardly an abbreviation's: it follows a long word, or stands apart."""
    cdef int n_letters = 0, kind = kind_at(text, at - 1)
    if kind == SPACE:
        return is_letter(kind_at(text, at - 2)) or kind_at(text, at - 2) == ACCENT
    while n_letters < PLAIN_WORD and (ACCENT <= kind <= WIDE or kind == CLOSE or kind == QUOTE):
        n_letters += is_letter(kind)
        at -= 1
        kind = kind_at(text, at - 1)
    return n_letters == PLAIN_WORD


cdef Py_ssize_t count_endings(Text text, const Line *line) noexcept nogil:
    """The sentences that plainly end inside the line."""
    cdef const uint32_t *points = text.points
    cdef const uint8_t *kinds = text.kinds
    cdef Py_ssize_t at = line.start, stop = line.stop, n_endings = 0
    cdef Ending ending
    text.start, text.stop = at, stop
    while at < stop:
        if kinds[clamped(points[at])] >= DOT and stop_at(&text, at):
            ending = read_ending(&text, at, False)
            if ending.possible:
                n_endings += follows_plain_word(&text, at) if ending.mark == DOT else ending.follower != LOWER
            at = ending.stop
        else:
            at += 1
    return n_endings


def survey(const uint32_t[::1] points not None, const uint8_t[::1] kinds not None):
    """Counts over the lines that are not blank, in the order of the fields of `text.layout.Survey`."""
    cdef Text text = view(points, kinds)
    cdef Buffer store = Buffer()
    cdef Line line
    cdef Line *lines
    cdef Py_ssize_t at_most[MAX_WIDTH + 1]
    cdef Py_ssize_t k, n_here, n_lines = 0, n_full = 0, n_continued = 0, n_finished = 0
    cdef Py_ssize_t n_endings = 0, n_divided = 0, n_columns = 0, at
    cdef int32_t margin = 0
    with nogil:
        memset(at_most, 0, sizeof(at_most))
        at = next_line(&text, 0, &line)
        while at:
            (<Line *>store.extend(sizeof(Line)))[0] = line
            n_lines += 1
            if line.width <= MAX_WIDTH:
                at_most[line.width] += 1
            at = next_line(&text, at, &line)
        for k in range(1, MAX_WIDTH + 1):
            at_most[k] += at_most[k - 1]
            if not margin and at_most[k] * 100 >= n_lines * WITHIN_MARGIN:
                margin = <int32_t>k
        lines = <Line *>store.data
        for k in range(n_lines):
            n_here = count_endings(text, lines + k)
            n_endings += n_here
            n_divided += n_here > 0
            n_finished += lines[k].finished
            n_columns += lines[k].width
            if k + 1 < n_lines and not lines[k].finished and is_full(lines + k, lines + k + 1, margin):
                n_full += 1
                n_continued += lines[k + 1].lower
    return n_lines, n_columns, margin, n_full, n_continued, n_finished, n_endings, n_divided


cdef bint ends_paragraph(const Line *line, const Line *below, int32_t margin) noexcept nogil:
    cdef bint full = is_full(line, below, margin), flows = line.broken and below.lower
    if below.after_blank:
        return not (flows and full)  # as at a page break
    if margin == 0:
        return not (flows and line.width >= MIN_BROKEN)
    if below.lower and (full or not line.finished):
        return False
    if below.indent > line.indent and (line.finished or not full):
        return True
    if line.finished:
        return not full
    return line.width + 1 + below.first_word < margin * SHORT // 100


def paragraphs(const uint32_t[::1] points not None, const uint8_t[::1] kinds not None, int32_t margin):
    """Each paragraph's start and stop in turn. `margin` is the column of wrapping, or 0 for none."""
    cdef Text text = view(points, kinds)
    cdef Buffer bounds = Buffer()
    cdef Line line, below
    cdef Py_ssize_t at
    margin = max(0, min(margin, MAX_WIDTH))
    with nogil:
        at = next_line(&text, 0, &line)
        if at:
            bounds.push(line.start)
        while at:
            at = next_line(&text, at, &below)
            if not at:
                bounds.push(line.stop)
            elif ends_paragraph(&line, &below, margin):
                bounds.push(line.stop)
                bounds.push(below.start)
            line = below
    return bounds.to_array("i")
