"""Cuts UTF-8 text into folded tokens and interns them.

What a character is, and what it folds to, comes from `text/characters.py` when it is first met, and is
kept for the life of the process. A character has an entry for each character that it folds to.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Ints, Vocabulary, blank, grown, zeros

# An entry is ``code point | kind << KIND_SHIFT | flags``.
cdef enum:
    KIND_SHIFT = 21
    POINT = (1 << KIND_SHIFT) - 1
    KIND = 15 << KIND_SHIFT
    LOWER_CASE = 1 << 25
    MORE = 1 << 26  # The next entry belongs to the same character.
    INNER = 1 << 27  # Between two letters or two digits the character separates them, and is no token.

cdef enum:
    MAX_WORD = 64  # Words are told apart by this many characters.
    FIRST_IDEOGRAPH = 0x4E00  # The common ideographs fold to themselves, and need no entry.
    LAST_IDEOGRAPH = 0x9FFF
    N_POINTS = 0x110000
    MAX_ENTRIES = N_POINTS + 0x20000  # Under 20,000 characters have several entries, and none has over four.

cdef enum:
    OPENS_PLAIN, OPENS_LOWER, OPENS_QUOTE, OPENS_NUMBER

# These are the bits of `Tokens.cases`.
cpdef enum:
    IN_LOWER_CASE = 1
    CAPITALISED_INSIDE = 2

# These never move, so one thread may read them while another adds a character. Pages that are never
# written cost no memory. A character whose first entry is 0 has not been met.
cdef int32_t[::1] FIRST_ENTRY = blank("i", N_POINTS)
cdef int32_t[::1] ENTRIES = blank("i", MAX_ENTRIES)
cdef int32_t n_entries_used = 1


cdef inline (int32_t, Py_ssize_t) decode(const uint8_t[::1] text, Py_ssize_t k) noexcept nogil:
    """The code point that starts at byte `k`, and the start of the next."""
    cdef int32_t first = text[k]
    if first < 0xC0:
        return first, k + 1
    if first < 0xE0 and k + 1 < text.shape[0]:
        return (first & 31) << 6 | text[k + 1] & 63, k + 2
    if first < 0xF0 and k + 2 < text.shape[0]:
        return (first & 15) << 12 | (text[k + 1] & 63) << 6 | text[k + 2] & 63, k + 3
    if k + 3 < text.shape[0]:
        first = (first & 7) << 18 | (text[k + 1] & 63) << 12 | (text[k + 2] & 63) << 6 | text[k + 3] & 63
        return min(first, N_POINTS - 1), k + 4
    return 0xFFFD, text.shape[0]


cdef int add_entries(int32_t point, fold) except -1:
    global n_entries_used
    cdef int32_t part, kind, flags, entry
    parts, is_lower, is_inner = fold(chr(point))
    flags = (LOWER_CASE if is_lower else 0) | (INNER if is_inner else 0)
    entries = [part | kind << KIND_SHIFT | flags | MORE for part, kind in parts]
    # No Python code runs from here on, so no other thread can add a character in between.
    if FIRST_ENTRY[point]:
        return 0
    if not 0 < len(entries) <= MAX_ENTRIES - n_entries_used:
        raise ValueError("a character folds to nothing, or to too much")
    for entry in entries:
        ENTRIES[n_entries_used] = entry
        n_entries_used += 1
    ENTRIES[n_entries_used - 1] &= ~MORE
    FIRST_ENTRY[point] = n_entries_used - len(entries)
    return 0


cdef int meet_characters(const uint8_t[::1] text, fold) except -1:
    """Gives entries to the characters of `text` that have none yet."""
    cdef Py_ssize_t at = 0
    cdef int32_t point
    with nogil:
        while at < text.shape[0]:
            point, at = decode(text, at)
            if not FIRST_ENTRY[point] and not FIRST_IDEOGRAPH <= point <= LAST_IDEOGRAPH:
                with gil:
                    add_entries(point, fold)
    return 0


@cython.final
cdef class Tokeniser:
    """The tokens so far, and the one in hand, whose characters are ``word[:length]``."""

    cdef Vocabulary vocabulary
    cdef Ints ids, starts, stops
    cdef bint spans
    cdef int32_t[::1] word
    cdef Py_ssize_t length
    cdef int32_t kind  # It is SEPARATOR while no token is in hand.
    cdef int32_t start, stop  # These count characters of the text.
    cdef Py_ssize_t cluster  # The last cluster of the token begins here in `word`.
    cdef int32_t cluster_start, cluster_state
    cdef uint8_t[::1] cases
    cdef uint8_t case  # This is the bit of `cases` that the token in hand earns, or 0.
    cdef bint inside  # The last token was a word of letters or a comma, in this sentence.

    cdef inline int emit(self) except -1 nogil:
        cdef int32_t word = self.vocabulary.intern(&self.word[0], self.length)
        self.ids.push(word)
        if self.kind == LETTER:
            if word >= self.cases.shape[0]:
                with gil:
                    self.cases = grown(self.cases, word + 1)
            self.cases[word] |= self.case
        self.inside = self.kind == LETTER or self.word[0] == c","
        if self.spans:
            self.starts.push(self.start)
            self.stops.push(self.stop)
        return 0

    cdef inline int begin(self, int32_t kind, int32_t position) except -1 nogil:
        if self.kind != SEPARATOR:
            self.emit()
        self.kind, self.start, self.length = kind, position, 0
        return 0

    cdef inline int add_to_cluster(self, int32_t kind, int32_t position) except -1 nogil:
        """Scripts without spaces give a token for each two neighbouring clusters."""
        cdef Py_ssize_t k
        if self.kind != BASE:
            self.begin(BASE, position)
            self.cluster = 0
        elif not extends_cluster(self.cluster_state, kind):
            if self.cluster:
                self.emit()
                self.length -= self.cluster
                for k in range(self.length):
                    self.word[k] = self.word[self.cluster + k]
                self.start = self.cluster_start
            self.cluster, self.cluster_start = self.length, position
        self.cluster_state = cluster_state(self.cluster_state, kind)
        return 0


cdef inline int32_t closing_class(int32_t point) noexcept nogil:
    return (
        1 if point == c"." else 2 if point == c"?" else 3 if point == c"!"
        else 4 if point == c":" else 5 if point == c";" else 6 if point == c"," else 0
    )


cdef inline int32_t opening_class(int32_t entry, int32_t kind) noexcept nogil:
    cdef int32_t point = entry & POINT
    if point == c'"' or point == c"-":
        return OPENS_QUOTE
    if kind == NUMERAL or point == c"(":
        return OPENS_NUMBER
    return OPENS_LOWER if entry & LOWER_CASE else OPENS_PLAIN


def cut(const uint8_t[::1] text not None, Py_ssize_t n_lines, fold, Vocabulary vocabulary not None, bint spans):
    """Tokenises `n_lines` lines, each ended by a line feed, in time linear in the text.

    `fold` is `text.characters.fold`.
    Returns ids, offsets, lengths, openings, closings, starts, stops and cases, as `text.tokens.Tokens` has them.
    """
    if text.shape[0] > 0x7FFFFFFF // 4:
        raise MemoryError("a text of over 512 MB cannot be tokenised in one piece")
    meet_characters(text, fold)
    per_line = zeros("i", n_lines + 1), zeros("f", n_lines), zeros("B", n_lines), zeros("B", n_lines)
    cdef int32_t[::1] offsets = per_line[0]
    cdef float[::1] lengths = per_line[1]
    cdef uint8_t[::1] openings = per_line[2], closings = per_line[3]
    cdef int32_t[::1] first_entry = FIRST_ENTRY, entries = ENTRIES, word = blank("i", MAX_WORD)
    cdef Tokeniser out = Tokeniser()
    out.vocabulary, out.spans, out.word = vocabulary, spans, word
    out.ids, out.starts, out.stops = Ints(), Ints(), Ints()
    out.cases = blank("B", 256)
    out.ids.reserve(text.shape[0] // 4)
    cdef Py_ssize_t at = 0, ahead, length, line = 0, k = 0
    cdef int32_t point, entry, kind, position = 0, half_letters = 0, closing = 0
    cdef int32_t inner_after = SEPARATOR  # The INNER character in hand follows a word of this kind.
    with nogil:
        while at < text.shape[0] and line < n_lines:
            point, at = decode(text, at)
            if point == c"\n":
                out.begin(SEPARATOR, position)
                lengths[line], closings[line] = <float>0.5 * half_letters, <uint8_t>closing
                line += 1
                offsets[line] = <int32_t>out.ids.size
                half_letters = closing = 0
                inner_after, out.inside = SEPARATOR, False
                entry = IGNORED << KIND_SHIFT
            elif FIRST_IDEOGRAPH <= point <= LAST_IDEOGRAPH:
                entry = point | IDEOGRAPH << KIND_SHIFT
            else:
                k = first_entry[point]
                entry = entries[k]
            while True:
                kind, point = (entry & KIND) >> KIND_SHIFT, entry & POINT
                if kind == out.kind and (kind == LETTER or kind == NUMERAL or kind == KATAKANA):
                    half_letters += 3 if kind == KATAKANA else 2
                elif kind == SEPARATOR:
                    out.begin(SEPARATOR, position)
                    inner_after = SEPARATOR
                elif kind != IGNORED:
                    if half_letters == 0:
                        openings[line] = <uint8_t>opening_class(entry, kind)
                    half_letters += 6 if kind == IDEOGRAPH else 3 if KATAKANA <= kind <= SYLLABLE else 2
                    if kind == PUNCTUATION:
                        if point == c'"':
                            closing |= 1
                        elif point != c")":
                            closing = 2 * closing_class(point)
                        inner_after = out.kind if entry & INNER or out.kind == NUMERAL else SEPARATOR
                        if out.kind != PUNCTUATION or word[0] != point:
                            out.begin(kind, position)
                        elif out.length == 2:  # A longer run of one mark counts as two.
                            out.length = 1
                    else:
                        closing = 0
                        if kind == inner_after and (kind == LETTER or kind == NUMERAL):
                            out.kind = SEPARATOR
                        inner_after = SEPARATOR
                        if kind >= BASE:
                            out.add_to_cluster(kind, position)
                        else:
                            out.begin(kind, position)
                            out.case = IN_LOWER_CASE if entry & LOWER_CASE else CAPITALISED_INSIDE * out.inside
                if kind > IGNORED and out.length < MAX_WORD:
                    word[out.length] = point
                    out.length += 1
                out.stop = position + 1
                if not entry & MORE:
                    break
                k += 1
                entry = entries[k]
            position += 1
            if out.kind == LETTER:
                # Most characters are plain letters that go on with a word, and take this short cut.
                # The common ideographs have the entry 0, which stops it.
                length = out.length
                while at < text.shape[0] and length < MAX_WORD:
                    point, ahead = decode(text, at)
                    entry = entries[first_entry[point]]
                    if entry & (KIND | MORE) != LETTER << KIND_SHIFT:
                        break
                    word[length], at = entry & POINT, ahead
                    length += 1
                position += <int32_t>(length - out.length)
                half_letters += 2 * <int32_t>(length - out.length)
                out.length, out.stop = length, position
    cases = zeros("B", vocabulary.n_words)
    cdef uint8_t[::1] all_cases = cases
    length = min(vocabulary.n_words, out.cases.shape[0])
    all_cases[:length] = out.cases[:length]
    return out.ids.to_array(), *per_line, out.starts.to_array(), out.stops.to_array(), cases
