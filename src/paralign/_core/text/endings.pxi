"""The marks that may end a sentence, with the quotes, brackets and note references that close with them."""

from libc.stdint cimport int32_t

cdef enum:
    MAX_LEAD = 8  # This many marks and spaces may stand before the first word of a sentence.
    MAX_REFERENCE = 3  # A note's number has at most this many digits.
    MAX_LABEL = 20  # A note reference in square brackets has at most this many characters.

cdef struct Ending:
    Py_ssize_t stop  # The sentence would stop here, after its marks, quotes and brackets.
    Py_ssize_t word  # The next word starts here.
    int mark  # It is DOT, ELLIPSIS, STOP or WIDE_STOP.
    int follower  # This is the kind of the character at `word`.
    bint closed  # A quote or bracket follows the marks.
    bint numbered  # A bare number follows the marks, and may refer to a note.
    bint tight  # The next word follows without the space that its script needs.
    bint possible  # A word follows, and a sentence could start with it.


cdef int typed_stop(Text text, Py_ssize_t at) noexcept nogil:
    """The kind of final mark for which people type the comma or dash at `at`, or 0."""
    cdef int32_t point = text.point(at), before = text.point(at - 1)
    if point == c";" or point == 0x37E:  # Greek asks with a semicolon.
        return STOP if 0x386 <= text.point(at - 1 - (text.kind(at - 1) == ACCENT)) <= 0x3CE else 0
    if point == c"-":  # Urdu's stop looks like a hyphen, and these letters end its verbs.
        return STOP if before in (0x627, 0x6BA, 0x6CC, 0x6D2) and not is_letter(text.kind(at + 1)) else 0
    if point == c":" and 0x531 <= before <= 0x587:  # Armenian's stop looks like a colon.
        return STOP
    if point == 0x1361 or point == 0x104A:  # The stops of Ethiopic and Myanmar look like two of these.
        return WIDE_STOP if before == point or text.point(at + 1) == point else 0
    if point != c":" and point != c"|":
        return 0
    cdef bint doubled = before == point or text.point(at + 1) == point
    at -= 1 + (before == point)
    before = text.point(at - (text.kind(at) == SPACE))
    if point == c"|":  # The danda of the Indic scripts looks like a bar.
        return WIDE_STOP if 0x900 <= before <= 0xB7F else 0
    return WIDE_STOP if doubled and 0x1200 <= before <= 0x137F else 0


cdef inline int stop_at(Text text, Py_ssize_t at) noexcept nogil:
    """The kind of final mark at `at`, or 0."""
    cdef int kind = text.kind(at)
    if kind == COMMA or kind == DASH:
        return typed_stop(text, at) if text.point(at) != c"," else 0
    return kind if DOT <= kind <= WIDE_STOP else 0


cdef inline Py_ssize_t skip_number(Text text, Py_ssize_t at) noexcept nogil:
    """Passes over the number of a note, or over a short list of them such as "4,7-9"."""
    cdef Py_ssize_t k = at, done = at
    while k < at + MAX_LABEL and text.kind(k) == DIGIT:
        done = k
        while k < done + MAX_REFERENCE and text.kind(k) == DIGIT:
            k += 1
        done = k
        if not (text.point(k) == c"," or text.kind(k) == DASH):
            break
        k += 1
    return done


cdef inline Py_ssize_t skip_reference(Text text, Py_ssize_t at) noexcept nogil:
    """Passes over a note reference in brackets, such as "[4]", "[^a]", "[note 2]" or "(4)"."""
    cdef Py_ssize_t k = at + 1
    cdef int32_t point = text.point(at)
    if point == c"(" or point == c"{":
        k = skip_number(text, k)
        return k + 1 if k > at + 1 and text.kind(k) == CLOSE else at
    if point != c"[":
        return at
    while k < at + MAX_LABEL and text.point(k) != c"]" and not DOT <= text.kind(k) <= WIDE_STOP:
        k += 1
    return k + 1 if k > at + 1 and text.point(k) == c"]" else at


cdef inline Py_ssize_t skip_dash(Text text, Py_ssize_t at) noexcept nogil:
    """Passes over a long dash, or hyphens typed for one. A short one joins, as in "U.S.-made"."""
    cdef Py_ssize_t k = at
    while text.kind(k) == DASH:
        k += 1
    return k if k > at + 1 or text.point(at) in (0x2014, 0x2015) or is_blank(text.kind(k)) else at


cdef inline bint closes(Text text, Py_ssize_t at, bint apart, bint wide, bint quoting) noexcept nogil:
    """Whether the mark at `at` belongs to the sentence that has just ended.

    `apart` says that a space comes before it, `wide` that the script has no spaces, and `quoting` that a
    straight quote is open.
    """
    cdef int kind = text.kind(at), after = text.kind(at + 1)
    cdef int32_t point = text.point(at)
    if kind != QUOTE:
        # Emphasis in plain text opens and closes with the same character.
        return kind == CLOSE and not (apart and point in (c"_", c"*") and LOWER <= after <= DIGIT)
    if apart and (LOWER <= after <= DIGIT or OPEN <= after <= DASH and after != CLOSE or after == ELLIPSIS):
        return False
    if not (apart or wide):
        return True
    if point == c'"':
        return quoting
    return point == 0xBB or point == 0x203A or point == 0x201D or point == 0x2019


cdef Ending read_ending(Text text, Py_ssize_t at, bint quoting) noexcept nogil:
    """The ending whose first mark is at `at`."""
    cdef Ending ending = Ending(at + 1, 0, stop_at(text, at), 0, False, False, False, False)
    cdef Py_ssize_t k, _
    cdef int kind
    cdef bint wide = text.kind(at - 1) == WIDE, dashed = False
    if text.kind(at) == COMMA and text.point(at + 1) == text.point(at):
        ending.stop += 1
    while True:
        k = text.skip_blanks(ending.stop)
        kind = text.kind(k)
        wide = wide or ending.mark == WIDE_STOP
        if DOT <= kind <= WIDE_STOP and (k == ending.stop or not LOWER <= text.kind(k + 1) <= DIGIT):
            ending.mark = max(ending.mark, kind, STOP if ending.closed else ELLIPSIS)
            ending.closed = False
        elif closes(text, k, k > ending.stop, wide, quoting):
            ending.closed = True
            quoting = quoting and text.point(k) != c'"'
        elif k > ending.stop:
            break
        elif kind == OPEN and skip_reference(text, k) > k:
            k = skip_reference(text, k) - 1
        elif kind == DASH and not wide and skip_dash(text, k) > k:
            k, dashed = skip_dash(text, k) - 1, True
        elif kind == DIGIT and not (wide or dashed) and text.kind(at - 1) != DIGIT and (
            is_blank(text.kind(skip_number(text, k)))
        ):
            k, ending.numbered = skip_number(text, k) - 1, True
        else:
            break
        ending.stop = k + 1
    ending.possible = k > ending.stop or dashed or ending.mark == WIDE_STOP or wide and (
        ending.mark == STOP or ending.closed or ending.mark == DOT and kind == WIDE
    )
    ending.tight = not ending.possible and k == at + 1 and (kind == UPPER or kind == UNCASED)
    for _ in range(MAX_LEAD):
        if LOWER <= kind <= DIGIT or kind == COMMA or kind == END:
            break
        k = text.skip_blanks(k + 1)
        kind = text.kind(k)
    ending.word, ending.follower = k, kind
    if not LOWER <= kind <= DIGIT:
        ending.possible = False
    # Japanese goes on from a quotation with a particle, which is in hiragana.
    if ending.closed and k == text.skip_blanks(ending.stop) and 0x3041 <= text.point(k) <= 0x3096:
        if text.point(k) == 0x3068 or text.point(k) == 0x3063 or ending.mark != WIDE_STOP:
            ending.possible = False
    return ending
