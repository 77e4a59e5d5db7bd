"""Running text as the layout and splitter kernels see it, and the marks that may end a sentence."""

from libc.stdint cimport uint8_t, uint32_t

# These match text/marks.py. Kinds from LOWER to DIGIT start words. END lies outside the text.
cdef enum:
    UNKNOWN, SPACE, NEWLINE, ACCENT, LOWER, UPPER, UNCASED, WIDE, DIGIT
    DOT, ELLIPSIS, STOP, WIDE_STOP, OPEN, CLOSE, QUOTE, DASH, COMMA, OTHER, END

cdef enum:
    LAST_POINT = 0xFFFF  # higher code points are taken for this one
    MAX_LEAD = 8  # marks and spaces before the first word of a sentence

cdef struct Text:
    const uint32_t *points
    const uint8_t *kinds
    Py_ssize_t start, stop  # the part in view

cdef struct Ending:
    Py_ssize_t stop  # after the marks, and the quotes and brackets that close with them
    Py_ssize_t word  # where the next word starts
    int mark  # DOT, ELLIPSIS, STOP or WIDE_STOP
    int follower  # the kind at `word`
    bint closed  # by a quote or bracket
    bint possible  # a space, if one is needed, and then a word follow


cdef inline Text view(const uint32_t[::1] points, const uint8_t[::1] kinds) except *:
    cdef Text text
    if kinds.shape[0] <= LAST_POINT or points.shape[0] > 0x7FFFFFFF:
        raise ValueError("the table of kinds is too short, or the text too long")
    text.points, text.kinds, text.start, text.stop = NULL, &kinds[0], 0, points.shape[0]
    if text.stop:
        text.points = &points[0]
    return text


cdef inline uint32_t clamped(uint32_t point) noexcept nogil:
    return point if point < LAST_POINT else <uint32_t>LAST_POINT


cdef inline uint32_t point_at(const Text *text, Py_ssize_t at) noexcept nogil:
    return clamped(text.points[at]) if text.start <= at < text.stop else 0


cdef inline int kind_at(const Text *text, Py_ssize_t at) noexcept nogil:
    return text.kinds[point_at(text, at)] if text.start <= at < text.stop else END


cdef inline bint is_blank(int kind) noexcept nogil:
    return kind == SPACE or kind == NEWLINE


cdef inline bint is_letter(int kind) noexcept nogil:
    return LOWER <= kind <= WIDE


cdef inline Py_ssize_t skip_blanks(const Text *text, Py_ssize_t at) noexcept nogil:
    while is_blank(kind_at(text, at)):
        at += 1
    return at


cdef inline int stop_at(const Text *text, Py_ssize_t at) noexcept nogil:
    """The kind of final mark at `at`, or 0. Greek asks with a semicolon, and Armenian stops with a colon."""
    cdef int kind = kind_at(text, at)
    cdef uint32_t before
    if kind == COMMA:
        before = point_at(text, at - 1 - (kind_at(text, at - 1) == ACCENT))
        if point_at(text, at) == c";" or point_at(text, at) == 0x37E:
            return STOP if 0x386 <= before <= 0x3CE else 0
        return STOP if point_at(text, at) == c":" and 0x531 <= before <= 0x587 else 0
    return kind if DOT <= kind <= WIDE_STOP else 0


cdef inline Py_ssize_t skip_reference(const Text *text, Py_ssize_t at) noexcept nogil:
    """Passes over a note's number in square brackets."""
    cdef Py_ssize_t k = at + 1
    if point_at(text, at) != c"[":
        return at
    while k < at + 4 and kind_at(text, k) == DIGIT:
        k += 1
    return k + 1 if k > at + 1 and point_at(text, k) == c"]" else at


cdef inline bint closes(const Text *text, Py_ssize_t at, bint apart, bint wide, bint quoting) noexcept nogil:
    """Whether the mark at `at` belongs to the sentence that has just ended.

    `apart`: a space comes before it. `wide`: the script has no spaces. `quoting`: a straight quote is open.
    """
    cdef int kind = kind_at(text, at), after = kind_at(text, at + 1)
    cdef uint32_t point = point_at(text, at)
    if kind != QUOTE:
        return kind == CLOSE
    if apart and (LOWER <= after <= DIGIT or OPEN <= after <= DASH and after != CLOSE or after == ELLIPSIS):
        return False
    if not (apart or wide):
        return True
    if point == c'"':
        return quoting
    return point == 0xBB or point == 0x203A or point == 0x201D or point == 0x2019


cdef inline Ending read_ending(const Text *text, Py_ssize_t at, bint quoting) noexcept nogil:
    """The ending whose first mark is at `at`."""
    cdef Ending ending
    cdef Py_ssize_t k, _
    cdef int kind
    cdef bint wide = kind_at(text, at - 1) == WIDE
    ending.mark, ending.stop, ending.closed = stop_at(text, at), at + 1, False
    while True:
        k = skip_blanks(text, ending.stop)
        kind = kind_at(text, k)
        wide = wide or ending.mark == WIDE_STOP
        if DOT <= kind <= WIDE_STOP and (k == ending.stop or not LOWER <= kind_at(text, k + 1) <= DIGIT):
            ending.mark = max(ending.mark, kind, STOP if ending.closed else ELLIPSIS)
            ending.closed = False
        elif closes(text, k, k > ending.stop, wide, quoting):
            ending.closed = True
            quoting = quoting and point_at(text, k) != c'"'
        elif k == ending.stop and skip_reference(text, k) > k:
            k = skip_reference(text, k) - 1
        else:
            break
        ending.stop = k + 1
    ending.possible = k > ending.stop or ending.mark == WIDE_STOP or wide and (
        ending.mark == STOP or ending.closed
    )
    for _ in range(MAX_LEAD):
        if LOWER <= kind <= DIGIT or kind == COMMA or kind == END:
            break
        k = skip_blanks(text, k + 1)
        kind = kind_at(text, k)
    ending.word, ending.follower = k, kind
    if not LOWER <= kind <= DIGIT:
        ending.possible = False
    # Japanese goes on from a quotation with a particle, which is in hiragana.
    if ending.closed and k == skip_blanks(text, ending.stop) and 0x3041 <= point_at(text, k) <= 0x3096:
        if point_at(text, k) == 0x3068 or point_at(text, k) == 0x3063 or ending.mark != WIDE_STOP:
            ending.possible = False
    return ending
