from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer
from paralign._core.common cimport Vocabulary

cdef enum:
    MAX_TARGET = 6  # tokens in a translation


cdef struct Entry:
    int32_t count  # occurrences of the phrase with this translation, but for those in the part held out
    int32_t length
    int32_t words[MAX_TARGET]


cdef class PhraseTable:
    cdef const int32_t[:, ::1] phrases
    cdef int32_t[::1] starts, counts  # by phrase: its first entry, and its occurrences
    cdef Buffer entries
    cdef Buffer uses, first_use  # the entries that each source token gave rise to

    cdef int _collect(
        self, Py_ssize_t phrase, const int32_t *words, Py_ssize_t length, Vocabulary pairs
    ) except -1 nogil
    cdef int _arrange(self, Vocabulary pairs, Py_ssize_t n_options) except -1
    cdef void add_tokens(self, Py_ssize_t first, Py_ssize_t last, int32_t times) noexcept nogil
