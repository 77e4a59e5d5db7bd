cimport cython
from libc.stdint cimport int32_t, uint32_t

cdef struct VocabularySlot:
    uint32_t code  # The word's hash.
    int32_t word  # Its id plus one, so that a zeroed slot is free.


@cython.final
cdef class Vocabulary:
    cdef Ints pool, ends  # Word w is the code points of `pool` from ``ends[w]`` up to ``ends[w + 1]``.
    cdef VocabularySlot[::1] slots  # A hash table with linear probing, whose size is a power of two.
    cdef Py_ssize_t n_words

    cdef int32_t find(self, const int32_t *word, Py_ssize_t length) noexcept nogil
    cdef int32_t intern(self, const int32_t *word, Py_ssize_t length) except -1 nogil

    cdef inline const int32_t *spelling(self, Py_ssize_t word) noexcept nogil:
        return &self.pool.items[self.ends.items[word]]

    cdef inline Py_ssize_t length(self, Py_ssize_t word) noexcept nogil:
        return self.ends.items[word + 1] - self.ends.items[word]


cdef inline uint32_t hash_word(const int32_t *word, Py_ssize_t length) noexcept nogil:
    cdef uint32_t code = 0
    cdef Py_ssize_t k
    for k in range(length):
        code = ((code << 7 | code >> 25) ^ <uint32_t>word[k]) * 0x9E3779B1U
    return code ^ code >> 15
