"""Cuts UTF-8 text into folded tokens and interns them.

What a character is, and what it folds to, comes from a table that `text/characters.py` builds for the
characters that occur. Each has one or more entries: ``code point | kind << 21 | flags``.
"""

from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Buffer, zeros
from paralign._core.common cimport Vocabulary

# These match text/characters.py.
cdef enum:
    SEPARATOR, IGNORED, LETTER, NUMERAL, KATAKANA, SYLLABLE, IDEOGRAPH, PUNCTUATION, BASE, LEAD, TAIL, JOINER

cdef enum:
    POINT = (1 << 21) - 1
    LOWER_CASE = 1 << 25
    MORE = 1 << 26
    INNER = 1 << 27  # between two letters or two digits it separates them, and is no token

cdef enum:
    MAX_WORD = 64  # characters that tell words apart
    FIRST_IDEOGRAPH = 0x4E00
    LAST_IDEOGRAPH = 0x9FFF

cdef enum:
    OPENS_PLAIN, OPENS_LOWER, OPENS_QUOTE, OPENS_NUMBER

cdef struct Cursor:
    int32_t word[MAX_WORD]
    Py_ssize_t length
    int32_t kind  # of the token in hand, or SEPARATOR
    int32_t start, stop  # of that token, in characters
    Py_ssize_t cluster  # where in `word` its last cluster begins, if it is made of clusters
    int32_t cluster_start
    bint cluster_open  # the next consonant belongs to this cluster


cdef inline int32_t decode(const uint8_t *text, Py_ssize_t *at, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t k = at[0]
    cdef int32_t first = text[k]
    if first < 0xC0:
        at[0] = k + 1
        return first
    if first < 0xE0 and k + 1 < n:
        at[0] = k + 2
        return (first & 31) << 6 | text[k + 1] & 63
    if first < 0xF0 and k + 2 < n:
        at[0] = k + 3
        return (first & 15) << 12 | (text[k + 1] & 63) << 6 | text[k + 2] & 63
    if k + 3 < n:
        at[0] = k + 4
        return min(
            (first & 7) << 18 | (text[k + 1] & 63) << 12 | (text[k + 2] & 63) << 6 | text[k + 3] & 63,
            0x10FFFF,
        )
    at[0] = n
    return 0xFFFD


def distinct_characters(const uint8_t[::1] text not None):
    """The code points in `text` that need a table entry: all but the common ideographs."""
    cdef Buffer found = Buffer(), scratch = Buffer()
    cdef uint8_t *seen = <uint8_t *>scratch.zeroed(0x110000 // 8)
    cdef Py_ssize_t at = 0, n = text.shape[0]
    cdef int32_t point
    with nogil:
        while at < n:
            point = decode(&text[0], &at, n)
            if not seen[point >> 3] >> (point & 7) & 1:
                seen[point >> 3] |= 1 << (point & 7)
                if not FIRST_IDEOGRAPH <= point <= LAST_IDEOGRAPH:
                    found.push(point)
    return found.to_array("i")


cdef class Tokeniser:
    cdef Vocabulary vocabulary
    cdef Buffer ids, starts, stops
    cdef bint spans
    cdef Cursor at

    cdef inline int emit(self) except -1 nogil:
        if self.ids.size + 4 > self.ids.capacity:
            self.ids.reserve(self.ids.size + 4)
        (<int32_t *>(self.ids.data + self.ids.size))[0] = self.vocabulary.intern(self.at.word, self.at.length)
        self.ids.size += 4
        if self.spans:
            self.starts.push(self.at.start)
            self.stops.push(self.at.stop)
        return 0

    cdef inline int begin(self, int32_t kind, int32_t position) except -1 nogil:
        if self.at.kind != SEPARATOR:
            self.emit()
        self.at.kind, self.at.start, self.at.length = kind, position, 0
        return 0

    cdef inline int add_to_cluster(self, int32_t kind, int32_t position) except -1 nogil:
        """Scripts without spaces give a token for each two neighbouring clusters."""
        cdef Py_ssize_t k
        if self.at.kind != BASE:
            self.begin(BASE, position)
            self.at.cluster = 0
        elif kind == LEAD or kind == BASE and not self.at.cluster_open:
            if self.at.cluster:
                self.emit()
                self.at.length -= self.at.cluster
                for k in range(self.at.length):
                    self.at.word[k] = self.at.word[self.at.cluster + k]
                self.at.start = self.at.cluster_start
            self.at.cluster, self.at.cluster_start = self.at.length, position
        self.at.cluster_open = kind == LEAD or kind == JOINER
        return 0


cdef inline int32_t closing_mark(int32_t point) noexcept nogil:
    cdef const char *marks = ".?!:;,"
    cdef int32_t k
    for k in range(6):
        if point == marks[k]:
            return k + 1
    return 0


cdef inline int32_t opening_mark(int32_t entry, int32_t kind) noexcept nogil:
    cdef int32_t point = entry & POINT
    if point == c'"' or point == c"-":
        return OPENS_QUOTE
    if kind == NUMERAL or point == c"(":
        return OPENS_NUMBER
    return OPENS_LOWER if entry & LOWER_CASE else OPENS_PLAIN


cdef inline Py_ssize_t add_letters(
    Cursor *cursor, const uint8_t *text, Py_ssize_t *at, Py_ssize_t n, const int32_t *first_entry,
    const int32_t *entries,
) noexcept nogil:
    """The short cut for most characters: adds the plain letters that go on a word. Returns their number."""
    cdef Py_ssize_t done = at[0], ahead = done, length = cursor.length
    cdef int32_t point, entry
    while ahead < n and length < MAX_WORD:
        point = decode(text, &ahead, n)
        if FIRST_IDEOGRAPH <= point <= LAST_IDEOGRAPH:
            break
        entry = entries[first_entry[point]]
        if entry & (15 << 21 | MORE) != LETTER << 21:
            break
        cursor.word[length], done = entry & POINT, ahead
        length += 1
    at[0], length, cursor.length = done, length - cursor.length, length
    return length


def cut(
    const uint8_t[::1] text not None,
    Py_ssize_t n_lines,
    const int32_t[::1] first_entry not None,
    const int32_t[::1] entries not None,
    Vocabulary vocabulary not None,
    bint spans,
):
    """Tokenises `n_lines` lines, each ended by a line feed, in time linear in the text.

    `first_entry` maps each of `distinct_characters(text)` to its place in `entries`.
    Returns ids, offsets, lengths, openings, closings, starts and stops, as `text.tokens.Tokens` has them.
    """
    if text.shape[0] > 0x7FFFFFFF // 4:
        raise MemoryError("a text of over 512 MB cannot be tokenised in one piece")
    per_line = zeros("i", n_lines + 1), zeros("f", n_lines), zeros("B", n_lines), zeros("B", n_lines)
    cdef int32_t[::1] offsets = per_line[0]
    cdef float[::1] lengths = per_line[1]
    cdef uint8_t[::1] openings = per_line[2], closings = per_line[3]
    cdef Tokeniser out = Tokeniser()
    out.vocabulary, out.spans = vocabulary, spans
    out.ids, out.starts, out.stops = Buffer(), Buffer(), Buffer()
    cdef Py_ssize_t at = 0, n = text.shape[0], line = 0, k = 0
    cdef int32_t point, entry, kind, position = 0, half_letters = 0, closing = 0
    cdef int32_t inner_after = SEPARATOR  # the kind of word that the INNER mark in hand follows
    with nogil:
        out.ids.reserve(n)
        while at < n and line < n_lines:
            point = decode(&text[0], &at, n)
            if point == c"\n":
                out.begin(SEPARATOR, position)
                lengths[line], closings[line] = <float>0.5 * half_letters, <uint8_t>closing
                line += 1
                offsets[line] = <int32_t>(out.ids.size // 4)
                half_letters = closing = 0
                inner_after = SEPARATOR
                entry = IGNORED << 21
            elif FIRST_IDEOGRAPH <= point <= LAST_IDEOGRAPH:
                entry = point | IDEOGRAPH << 21
            else:
                k = first_entry[point]
                entry = entries[k]
            while True:
                kind, point = entry >> 21 & 15, entry & POINT
                if kind == out.at.kind and (kind == LETTER or kind == NUMERAL or kind == KATAKANA):
                    half_letters += 3 if kind == KATAKANA else 2
                elif kind == SEPARATOR:
                    out.begin(SEPARATOR, position)
                    inner_after = SEPARATOR
                elif kind != IGNORED:
                    if half_letters == 0:
                        openings[line] = <uint8_t>opening_mark(entry, kind)
                    half_letters += 6 if kind == IDEOGRAPH else 3 if KATAKANA <= kind <= SYLLABLE else 2
                    if kind == PUNCTUATION:
                        if point == c'"':
                            closing |= 1
                        elif point != c")":
                            closing = 2 * closing_mark(point)
                        inner_after = out.at.kind if entry & INNER or out.at.kind == NUMERAL else SEPARATOR
                        if out.at.kind != PUNCTUATION or out.at.word[0] != point:
                            out.begin(kind, position)
                        elif out.at.length == 2:  # A longer run of one mark counts as two.
                            out.at.length = 1
                    else:
                        closing = 0
                        if kind == inner_after and (kind == LETTER or kind == NUMERAL):
                            out.at.kind = SEPARATOR
                        inner_after = SEPARATOR
                        if kind >= BASE:
                            out.add_to_cluster(kind, position)
                        else:
                            out.begin(kind, position)
                if kind > IGNORED and out.at.length < MAX_WORD:
                    out.at.word[out.at.length] = point
                    out.at.length += 1
                out.at.stop = position + 1
                if not entry & MORE:
                    break
                k += 1
                entry = entries[k]
            position += 1
            if out.at.kind == LETTER:
                k = add_letters(&out.at, &text[0], &at, n, &first_entry[0], &entries[0])
                position += <int32_t>k
                half_letters += 2 * <int32_t>k
                out.at.stop = position
    return out.ids.to_array("i"), *per_line, out.starts.to_array("i"), out.stops.to_array("i")
