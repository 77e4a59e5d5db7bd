"""Interning: words, as runs of code points, to consecutive ids."""

from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memcpy


import sys

cdef extern from "Python.h":
    object PyUnicode_DecodeUTF32(const char *text, Py_ssize_t size, const char *errors, int *order)

cdef struct Slot:
    uint32_t code
    int32_t word  # the id plus one, so that a zeroed slot is free

cdef int BYTE_ORDER = -1 if sys.byteorder == "little" else 1
cdef str NATIVE_UTF32 = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"


cdef inline Slot *probe(Vocabulary self, const int32_t *word, Py_ssize_t n, uint32_t code) noexcept nogil:
    """The slot that holds the word, or the free one where it belongs."""
    cdef Slot *slots = <Slot *>self.slots.data
    cdef const int32_t *ends = <int32_t *>self.ends.data
    cdef const int32_t *known
    cdef Py_ssize_t k, at = code & (self.n_slots - 1)
    while slots[at].word:
        if slots[at].code == code and ends[slots[at].word] - ends[slots[at].word - 1] == n:
            known = <int32_t *>self.pool.data + ends[slots[at].word - 1]
            k = 0
            while k < n and known[k] == word[k]:
                k += 1
            if k == n:
                break
        at = (at + 1) & (self.n_slots - 1)
    return slots + at


cdef class Vocabulary:
    """Ids count from 0 in order of first appearance. Many threads may read one, or one may add to it."""

    def __cinit__(self):
        self.pool, self.ends, self.slots = Buffer(), Buffer(), Buffer()
        self.pool.reserve(0)
        self.ends.push(0)
        self.n_slots = 256
        self.slots.zeroed(self.n_slots * sizeof(Slot))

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
        cdef bytes points = word.encode(NATIVE_UTF32, "surrogatepass")
        return self.intern(<const int32_t *><char *>points, len(word))

    def get(self, str word not None):
        """The id of `word`, or -1."""
        cdef bytes points = word.encode(NATIVE_UTF32, "surrogatepass")
        return self.find(<const int32_t *><char *>points, len(word))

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
        cdef const int32_t *spelling
        cdef Py_ssize_t word, length
        with nogil:
            for word in range(self.n_words):
                spelling, length = self.spelling(word), self.length(word)
                if length > stem_length > 0 and not c"0" <= spelling[0] <= c"9":
                    length = stem_length
                ids[word] = stems.intern(spelling, length)
        return stems, result

    cdef const int32_t *spelling(self, Py_ssize_t word) noexcept nogil:
        return <int32_t *>self.pool.data + (<int32_t *>self.ends.data)[word]

    cdef Py_ssize_t length(self, Py_ssize_t word) noexcept nogil:
        return (<int32_t *>self.ends.data)[word + 1] - (<int32_t *>self.ends.data)[word]

    cdef int32_t find(self, const int32_t *word, Py_ssize_t length) noexcept nogil:
        return probe(self, word, length, hash_word(word, length)).word - 1

    cdef int32_t intern(self, const int32_t *word, Py_ssize_t length) except -1 nogil:
        cdef uint32_t code = hash_word(word, length)
        cdef Slot *slot = probe(self, word, length, code)
        if slot.word:
            return slot.word - 1
        if self.pool.size // 4 + length > 0x7FFFFFFF:
            with gil:
                raise MemoryError("the vocabulary is too large")
        self.ends.reserve(self.ends.size + 4)
        memcpy(self.pool.extend(4 * length), word, 4 * length)
        self.ends.push(<int32_t>(self.pool.size // 4))
        self.n_words += 1
        slot.code, slot.word = code, <int32_t>self.n_words
        if 2 * self.n_words > self.n_slots:
            self._rehash()
        return <int32_t>self.n_words - 1

    cdef int _rehash(self) except -1 nogil:
        cdef Slot *slot
        cdef uint32_t code
        cdef Py_ssize_t word
        self.slots.zeroed(4 * self.n_slots * sizeof(Slot))
        self.n_slots *= 4
        for word in range(self.n_words):
            code = hash_word(self.spelling(word), self.length(word))
            slot = probe(self, self.spelling(word), self.length(word), code)
            slot.code, slot.word = code, <int32_t>word + 1
        return 0
