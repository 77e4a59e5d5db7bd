"""Interning: words, as runs of code points, to consecutive ids."""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint32_t

import sys

cdef extern from "Python.h":
    object PyUnicode_DecodeUTF32(const char *text, Py_ssize_t size, const char *errors, int *order)

cdef enum:
    FIRST_SLOTS = 256
    SLOT_GROWTH = 4  # The hash table grows by this factor when it is half full.

cdef int BYTE_ORDER = -1 if sys.byteorder == "little" else 1


cdef inline Py_ssize_t probe(Vocabulary self, const int32_t *word, Py_ssize_t n, uint32_t code) noexcept nogil:
    """The slot that holds the word, or the free one where it belongs."""
    cdef Py_ssize_t k, start, mask = self.slots.shape[0] - 1, at = code & mask
    while self.slots[at].word:
        if self.slots[at].code == code and self.length(self.slots[at].word - 1) == n:
            k, start = 0, self.ends.items[self.slots[at].word - 1]
            while k < n and self.pool.items[start + k] == word[k]:
                k += 1
            if k == n:
                break
        at = (at + 1) & mask
    return at


cdef int32_t look_up(Vocabulary self, str word, bint add) except -2:
    cdef bytes encoded = word.encode("utf-32", "surrogatepass")  # Python needs no module for this codec.
    cdef const char *data = encoded
    cdef const int32_t *points = <const int32_t *>data + 1  # The first is the byte-order mark.
    return self.intern(points, len(word)) if add else self.find(points, len(word))


@cython.final
cdef class Vocabulary:
    """Ids count from 0 in order of first appearance. Many threads may read one, or one may add to it."""

    def __cinit__(self):
        self.pool, self.ends, self.slots = Ints(), Ints(), blank("Ii", FIRST_SLOTS)
        self.ends.push(0)

    def __init__(self, words=()):
        for word in words:
            self.add(word)

    def __reduce__(self):
        return Vocabulary, (self.words(),)

    def __len__(self):
        return self.n_words

    def __getitem__(self, Py_ssize_t word):
        cdef int order = BYTE_ORDER
        if not 0 <= word < self.n_words:
            raise IndexError("no word has this id")
        return PyUnicode_DecodeUTF32(
            <char *>self.spelling(word), 4 * self.length(word), "surrogatepass", &order
        )

    def words(self):
        """Every word, by id."""
        return [self[word] for word in range(self.n_words)]

    def add(self, str word not None):
        """The id of `word`, which is added if it is new."""
        return look_up(self, word, True)

    def get(self, str word not None):
        """The id of `word`, or -1."""
        return look_up(self, word, False)

    def ids_in(self, Vocabulary other not None, *, bint add=False):
        """For each word here, its id in `other`. A word that is not there is added if `add`, else -1."""
        result = zeros("i", self.n_words)
        cdef int32_t[::1] ids = result
        cdef Py_ssize_t word
        with nogil:
            for word in range(self.n_words):
                if add:
                    ids[word] = other.intern(self.spelling(word), self.length(word))
                else:
                    ids[word] = other.find(self.spelling(word), self.length(word))
        return result

    def stems(self, Py_ssize_t stem_length):
        """The vocabulary of the words' first `stem_length` characters, and each word's id in it.

        Numbers stay whole.
        """
        result = zeros("i", self.n_words)
        cdef int32_t[::1] ids = result
        cdef Vocabulary stems = Vocabulary()
        cdef Py_ssize_t word, length
        with nogil:
            for word in range(self.n_words):
                length = self.length(word)
                if length > stem_length > 0 and not c"0" <= self.pool.items[self.ends.items[word]] <= c"9":
                    length = stem_length
                ids[word] = stems.intern(self.spelling(word), length)
        return stems, result

    cdef int32_t find(self, const int32_t *word, Py_ssize_t length) noexcept nogil:
        """The id of the word with these code points, or -1."""
        return self.slots[probe(self, word, length, hash_word(word, length))].word - 1

    cdef int32_t intern(self, const int32_t *word, Py_ssize_t length) except -1 nogil:
        """The id of the word with these code points, which is added if it is new."""
        cdef uint32_t code = hash_word(word, length)
        cdef Py_ssize_t at = probe(self, word, length, code)
        if not self.slots[at].word:
            return insert(self, word, length, code, at)
        return self.slots[at].word - 1


cdef int32_t insert(
    Vocabulary self, const int32_t *word, Py_ssize_t length, uint32_t code, Py_ssize_t at
) except -1 nogil:
    """Adds a new word, in the free slot `at`, and returns its id."""
    cdef Py_ssize_t k, start = self.pool.size
    if start + length > INT32_MAX:
        with gil:
            raise MemoryError("the vocabulary is too large")
    self.pool.reserve(start + length + 1)  # The one more gives an empty word an address too.
    for k in range(length):
        self.pool.items[start + k] = word[k]
    self.ends.push(<int32_t>(start + length))
    self.pool.size += length
    self.n_words += 1
    self.slots[at] = VocabularySlot(code, <int32_t>self.n_words)
    if 2 * self.n_words > self.slots.shape[0]:
        with gil:
            enlarge(self)
    return <int32_t>self.n_words - 1


cdef int enlarge(Vocabulary self) except -1:
    """Moves the words to a larger hash table."""
    cdef VocabularySlot[::1] slots = blank("Ii", SLOT_GROWTH * self.slots.shape[0])
    cdef Py_ssize_t k, at, mask = slots.shape[0] - 1
    with nogil:
        for k in range(self.slots.shape[0]):
            if self.slots[k].word:
                at = self.slots[k].code & mask
                while slots[at].word:
                    at = (at + 1) & mask
                slots[at] = self.slots[k]
    self.slots = slots
    return 0
