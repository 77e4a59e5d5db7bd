"""Cuts sentences into folded tokens and interns them.

What a character is, and what it folds to, comes from `text/characters.py` when it is first met, and is
kept for the life of the process. A character has an entry for each character that it folds to.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint8_t, uint64_t

from paralign._core.common cimport Ints, Vocabulary, blank, grown, zeros

cdef extern from "Python.h":
    Py_ssize_t PyUnicode_GetLength(object text) except -1
    Py_UCS4 *PyUnicode_AsUCS4(object text, Py_UCS4 *points, Py_ssize_t room, int copy_null) except NULL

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
    LINE_END = N_POINTS  # It follows each sentence in the buffer. It has no entry, and so is no letter.
    CHUNK = 1 << 17  # About this many characters are copied out of the strings at a time.

# Most tokens have been seen a moment before, and are found by a key that is built while they are read. It has
# seven bits of each character, so it serves words whose letters lie in one block of 128 code points.
cdef enum:
    KEY_LETTERS = 16  # A key has room for this many, after the number of the block, plus one.
    FIRST_UNKEYED = 127 * 128  # From here on that number would take more than seven bits.
    MOST_RECENT = 1 << 14  # The table of recent tokens has at most this many slots.

cdef struct RecentToken:
    uint64_t high, low  # The key. No token has the key 0.
    int32_t word

cdef enum:
    OPENS_PLAIN, OPENS_LOWER, OPENS_QUOTE, OPENS_NUMBER

# These are the bits of `Tokens.cases`.
cpdef enum:
    IN_LOWER_CASE = 1
    CAPITALISED_INSIDE = 2

# These never move, so one thread may read them while another adds a character. Pages that are never
# written cost no memory. A character whose first entry is 0 has not been met.
cdef int32_t[::1] FIRST_ENTRY = blank("i", LINE_END + 1)
cdef int32_t[::1] ENTRIES = blank("i", MAX_ENTRIES)
cdef int32_t n_entries_used = 1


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
    cdef RecentToken[::1] recent
    cdef uint64_t high, low  # This is the key of the token in hand, or 0.
    cdef object fold
    cdef int32_t[::1] offsets
    cdef float[::1] lengths
    cdef uint8_t[::1] openings, closings
    cdef Py_ssize_t line
    cdef int32_t position  # So many characters came before the buffer in hand.

    cdef inline int32_t look_up(self) except -1 nogil:
        cdef uint64_t high = self.high, low = self.low
        if self.length == 1:
            high, low = ~0ULL, self.word[0]
        elif not high | low:
            return self.vocabulary.intern(&self.word[0], self.length)
        cdef RecentToken *slot = &self.recent[
            (low ^ low >> 29 ^ high) * 0x9E3779B97F4A7C15ULL >> 40 & self.recent.shape[0] - 1
        ]
        if slot.low ^ low | slot.high ^ high:
            slot[0] = RecentToken(high, low, self.vocabulary.intern(&self.word[0], self.length))
        return slot.word

    cdef inline int emit(self) except -1 nogil:
        cdef int32_t word = self.look_up()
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


cdef inline bint is_plain_letter(int32_t entry) noexcept nogil:
    return entry & (KIND | MORE) == LETTER << KIND_SHIFT


cdef inline Py_ssize_t read_words(
    Tokeniser out, const int32_t[::1] text, Py_ssize_t at, int32_t *half_letters
) except -1 nogil:
    """Goes on from the first letter of a word, over plain letters and single spaces. Returns where it stopped.

    Most characters take this short cut. One that has no entry yet, or needs none, stops it.
    """
    cdef int32_t entry, point, first = out.word[0], others
    cdef uint64_t high, low
    cdef Py_ssize_t length
    while True:
        high, low, others, length = 0, first + 128, 128 * (first >= FIRST_UNKEYED), 1
        entry = ENTRIES[FIRST_ENTRY[text[at]]]
        while is_plain_letter(entry) and length < MAX_WORD:
            point = out.word[length] = entry & POINT
            high, low, others = high << 7 | low >> 57, low << 7 | point & 127, others | point ^ first
            at, length = at + 1, length + 1
            entry = ENTRIES[FIRST_ENTRY[text[at]]]
        if others > 127 or length > KEY_LETTERS:
            high = low = 0
        out.high, out.low, out.length, out.stop = high, low, length, out.position + <int32_t>at
        half_letters[0] += 2 * <int32_t>(length - 1)
        if text[at] != c" ":
            return at
        entry = ENTRIES[FIRST_ENTRY[text[at + 1]]]
        if not is_plain_letter(entry):
            return at
        out.emit()
        first = out.word[0] = entry & POINT
        out.start, out.case = out.stop + 1, IN_LOWER_CASE if entry & LOWER_CASE else CAPITALISED_INSIDE
        half_letters[0] += 2
        at += 2


cdef int read_lines(Tokeniser out, const int32_t[::1] text, Py_ssize_t size) except -1 nogil:
    """Tokenises the first `size` code points, which are whole sentences, each with its LINE_END."""
    cdef Py_ssize_t at = 0, k = 0
    cdef int32_t point, entry, kind, position, half_letters = 0, closing = 0
    cdef int32_t inner_after = SEPARATOR  # The INNER character in hand follows a word of this kind.
    while at < size:
        point, position = text[at], out.position + <int32_t>at
        at += 1
        if point == LINE_END:
            out.begin(SEPARATOR, position)
            out.lengths[out.line], out.closings[out.line] = <float>0.5 * half_letters, <uint8_t>closing
            out.line += 1
            out.offsets[out.line] = <int32_t>out.ids.size
            half_letters = closing = 0
            inner_after, out.inside = SEPARATOR, False
            continue
        if FIRST_IDEOGRAPH <= point <= LAST_IDEOGRAPH:
            entry = point | IDEOGRAPH << KIND_SHIFT
        else:
            if not FIRST_ENTRY[point]:
                with gil:
                    add_entries(point, out.fold)
            k = FIRST_ENTRY[point]
            entry = ENTRIES[k]
        while True:
            kind, point = (entry & KIND) >> KIND_SHIFT, entry & POINT
            if kind == out.kind and (kind == LETTER or kind == NUMERAL or kind == KATAKANA):
                half_letters += 3 if kind == KATAKANA else 2
            elif kind == SEPARATOR:
                out.begin(SEPARATOR, position)
                inner_after = SEPARATOR
            elif kind != IGNORED:
                if half_letters == 0:
                    out.openings[out.line] = <uint8_t>opening_class(entry, kind)
                half_letters += 6 if kind == IDEOGRAPH else 3 if KATAKANA <= kind <= SYLLABLE else 2
                if kind == PUNCTUATION:
                    if point == c'"':
                        closing |= 1
                    elif point != c")":
                        closing = 2 * closing_class(point)
                    inner_after = out.kind if entry & INNER or out.kind == NUMERAL else SEPARATOR
                    if out.kind != PUNCTUATION or out.word[0] != point:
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
                out.word[out.length], out.high, out.low = point, 0, 0
                out.length += 1
            out.stop = position + 1
            if not entry & MORE:
                break
            k += 1
            entry = ENTRIES[k]
        if out.kind == LETTER and out.length == 1:
            at = read_words(out, text, at, &half_letters)
    out.position += <int32_t>size
    return 0


def cut(sentences, fold, Vocabulary vocabulary not None, bint spans):
    """Tokenises a sequence of strings, in time linear in their length.

    `fold` is `text.characters.fold`.
    Returns ids, offsets, lengths, openings, closings, starts, stops and cases, as `text.tokens.Tokens` has them.
    """
    cdef Py_ssize_t size = 0, length, n_slots = 16, n_lines = len(sentences)
    cdef Py_ssize_t n_points = sum(map(len, sentences)) + n_lines
    if n_points > INT32_MAX // 4:
        raise MemoryError("a text of over 500 million characters cannot be tokenised in one piece")
    while n_slots < min(n_points // 8, MOST_RECENT):
        n_slots *= 2
    per_line = zeros("i", n_lines + 1), zeros("f", n_lines), zeros("B", n_lines), zeros("B", n_lines)
    cdef int32_t[::1] text = blank("i", min(n_points, CHUNK))
    cdef Tokeniser out = Tokeniser()
    out.offsets, out.lengths, out.openings, out.closings = per_line
    out.vocabulary, out.spans, out.fold, out.word = vocabulary, spans, fold, blank("i", MAX_WORD)
    out.ids, out.starts, out.stops = Ints(), Ints(), Ints()
    out.cases, out.recent = blank("B", 256), blank("QQi", n_slots)
    out.ids.reserve(n_points // 4)
    for sentence in sentences:
        length = PyUnicode_GetLength(sentence)
        if size + length >= text.shape[0]:
            with nogil:
                read_lines(out, text, size)
            size = 0
            if length >= text.shape[0]:
                text = blank("i", length + 1)
        PyUnicode_AsUCS4(sentence, <Py_UCS4 *>&text[size], length, False)
        text[size + length] = LINE_END
        size += length + 1
    with nogil:
        read_lines(out, text, size)
    cases = zeros("B", vocabulary.n_words)
    cdef uint8_t[::1] all_cases = cases
    length = min(vocabulary.n_words, out.cases.shape[0])
    all_cases[:length] = out.cases[:length]
    return out.ids.to_array(), *per_line, out.starts.to_array(), out.stops.to_array(), cases
