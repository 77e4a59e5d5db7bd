"""Counts how the words of a text are used, and lists the places where a sentence may end.

A word may have a dot or none, and be in lower case, capitalised inside a sentence, or capitalised at its
start. The idea is that of Punkt (Kiss and Strunk, 2006).
"""

cimport cython
from libc.stdint cimport int32_t

from paralign._core.common cimport Vocabulary, blank, grown

cdef enum:
    MAX_SPELLING = 24  # Words are told apart by this many letters.
    SHORT_WORD = 3  # The parts of a word like "U.S." have at most this many letters.
    LONG_TITLE = 4  # A title like "Prof." has at most this many letters.

cdef struct Word:
    Py_ssize_t start, stop
    int32_t id, length
    int32_t n_parts  # "U.S." has two parts.
    int first  # This is the kind of its first character.

cdef struct Usage:
    int32_t n_bare, n_dotted
    int32_t n_continued  # The dot is followed by lower case or a comma.
    int32_t n_numbered  # The dot is followed by a number.
    int32_t n_lower, n_inner, n_opening  # It is in lower case, or has a capital inside a sentence or at its start.

cdef struct Place:
    int32_t at  # The first mark is here.
    int32_t word  # The word that touches the mark starts here, or this is -1.
    int32_t quoting  # A straight quote is open.
    int32_t n_words  # This many words come before it, without the labels of list items.


cdef inline bint is_hangul(int32_t base) noexcept nogil:
    return 0x1100 <= base <= 0x11FF


@cython.final
cdef class Census:
    """The usage of each word, by its id in `words`, and the `places` where a sentence may end."""

    cdef Text text
    cdef Vocabulary words
    cdef Usage[::1] usages
    cdef Place[::1] places
    cdef int32_t[::1] spelling  # These are the folded letters of the word that was read last.
    cdef Py_ssize_t n_places, n_words, n_labels, n_inner, n_dots
    cdef Py_ssize_t n_plain_ends, n_lower_starts  # A dot follows a long word, and lower case follows that.
    cdef Py_ssize_t n_cased_starts, n_capital_starts  # These count the words that start a paragraph or follow a mark.

    def __cinit__(self, Text text not None):
        self.text, self.words, self.spelling = text, Vocabulary(), blank("i", MAX_SPELLING)
        self.usages, self.places = blank("iiiiiii", 256), blank("iiii", 64)

    cdef inline int read_word(self, Py_ssize_t at, Word *word) except -1 nogil:
        """Reads the word or number at `at`. Dots between short runs of letters are inside a word."""
        cdef Py_ssize_t stop = self.text.stop, length = 0, part = 0
        cdef int kind = self.text.kinds[at], first = kind
        word.start, word.first, word.n_parts = at, first, 1
        if first == WIDE:
            while at < stop and self.text.kinds[at] == WIDE:
                at += 1
        else:
            while True:
                if kind != ACCENT and length < MAX_SPELLING:
                    self.spelling[length] = folded(self.text.points[at])
                    length += 1
                at += 1
                kind = self.text.kinds[at] if at < stop else END
                if ACCENT <= kind <= UNCASED or kind == DIGIT:
                    continue
                if kind != DOT or length - part > SHORT_WORD or is_hangul(self.spelling[0]):
                    break
                kind = self.text.kind(at + 1)
                if not (kind == DIGIT if first == DIGIT else LOWER <= kind <= UNCASED):
                    break
                at, part = at + 1, length
                word.n_parts += 1
            if length - part > SHORT_WORD:
                word.n_parts = 1
        word.stop, word.length = at, <int32_t>(length if length else at - word.start)
        word.id = self.words.intern(&self.spelling[0], length)
        if word.id == self.usages.shape[0]:
            with gil:
                self.usages = grown(self.usages, word.id + 1)
        return 0

    cdef bint is_roman(self, const Word *word) noexcept nogil:
        cdef Py_ssize_t k
        for k in range(word.start, word.stop):
            if self.text.points[k] not in (c"I", c"V", c"X", c"."):
                return False
        return True

    cdef int count(self) except -1 nogil:
        """Takes in the paragraph in view."""
        cdef Py_ssize_t at = self.text.start, stop = self.text.stop, opening = -1
        cdef bint inner = False, first = True, quoting = False
        cdef Word word
        cdef Ending ending
        cdef Usage *usage
        cdef int kind
        word.stop = word.length = -1
        while at < stop:
            kind = self.text.kinds[at]
            if kind <= NEWLINE:
                at += 1
            elif LOWER <= kind <= DIGIT:
                self.read_word(at, &word)
                usage = &self.usages[word.id]
                usage.n_bare += 1
                self.n_words += 1
                if kind == LOWER:
                    usage.n_lower += 1
                elif kind == UPPER:
                    usage.n_inner += inner
                    self.n_inner += inner
                    usage.n_opening += first or at == opening
                    self.n_labels += self.is_roman(&word)
                else:
                    self.n_labels += kind == DIGIT
                if first:
                    self.count_start(kind)
                at, inner, first = word.stop, True, False
                at += at < stop and self.text.kinds[at] == SPACE
            elif stop_at(self.text, at):
                ending = read_ending(self.text, at, quoting)
                if kind == DOT and ending.mark != ELLIPSIS and word.stop == at:
                    self.count_dot(&word, &ending)
                if ending.possible or ending.tight:
                    self.add_place(at, word.start if word.stop == at else -1, quoting)
                if ending.possible:
                    self.count_start(ending.follower)
                if ending.possible and (ending.mark >= STOP or word.stop < at or word.length > LONG_TITLE):
                    opening = ending.word
                    if ending.mark == DOT:
                        self.n_plain_ends += 1
                        self.n_lower_starts += ending.follower == LOWER
                while at < ending.stop:
                    quoting ^= self.text.points[at] == c'"'
                    at += 1
                inner = False
            else:
                inner = inner and self.text.points[at] == c","
                quoting ^= self.text.points[at] == c'"'
                at += 1
        return 0

    cdef inline void count_start(self, int kind) noexcept nogil:
        self.n_cased_starts += kind == LOWER or kind == UPPER
        self.n_capital_starts += kind == UPPER

    cdef void count_dot(self, const Word *word, const Ending *ending) noexcept nogil:
        cdef Usage *usage = &self.usages[word.id]
        usage.n_bare -= 1
        usage.n_dotted += 1
        usage.n_continued += not ending.closed and (ending.follower == LOWER or ending.follower == COMMA)
        usage.n_numbered += not ending.closed and ending.follower == DIGIT
        self.n_dots += 1

    cdef int add_place(self, Py_ssize_t at, Py_ssize_t word, bint quoting) except -1 nogil:
        if self.n_places == self.places.shape[0]:
            with gil:
                self.places = grown(self.places, self.n_places + 1)
        self.places[self.n_places] = Place(<int32_t>at, <int32_t>word, quoting, <int32_t>(self.n_words - self.n_labels))
        self.n_places += 1
        return 0
