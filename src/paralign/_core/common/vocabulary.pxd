from libc.stdint cimport int32_t, uint32_t


cdef class Vocabulary:
    cdef Buffer pool, ends, slots
    cdef Py_ssize_t n_words, n_slots

    cdef int32_t find(self, const int32_t *word, Py_ssize_t length) noexcept nogil
    cdef int32_t intern(self, const int32_t *word, Py_ssize_t length) except -1 nogil
    cdef const int32_t *spelling(self, Py_ssize_t word) noexcept nogil
    cdef Py_ssize_t length(self, Py_ssize_t word) noexcept nogil
    cdef int _rehash(self) except -1 nogil


cdef inline uint32_t hash_word(const int32_t *word, Py_ssize_t length) noexcept nogil:
    cdef uint32_t code = 0
    cdef Py_ssize_t k
    for k in range(length):
        code = ((code << 7 | code >> 25) ^ <uint32_t>word[k]) * 0x9E3779B1U
    return code ^ code >> 15
