from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer
from paralign._core.common cimport Side

cdef struct Entry:
    int32_t word
    float lift  # the link count, over the explained word's share of the tokens


cdef class Direction:
    cdef Side given, explained
    cdef Counts counts
    cdef bint reverse
    cdef Buffer entries
    cdef int32_t[::1] starts
    cdef const int32_t[::1] given_homes, explained_homes
    cdef const float[::1] given_totals, explained_totals
    cdef float[::1] linked, trust
    cdef float weight, smoothing, hesitancy, least_rest


cdef inline const Example *home_of(Direction direction, Py_ssize_t sentence, bint given) noexcept nogil:
    """The bead that a given, or an explained, sentence was in when the lexicon was learned, or NULL."""
    cdef int32_t home = direction.given_homes[sentence] if given else direction.explained_homes[sentence]
    return <Example *>direction.counts.examples.data + home - 1 if home else NULL


cdef class WordScores:
    cdef Direction direction
    cdef Buffer _lifts, _touched, _scales, _sums, _trusts, _rows, _scores
    cdef int32_t *first
    cdef int32_t *last
    cdef Py_ssize_t *starts
    cdef float *scores
    cdef float *rests

    cdef int sweep(
        self, int32_t given, Py_ssize_t n_given, int32_t explained, const int32_t *lo, const int32_t *hi, int span
    ) except -1 nogil
    cdef float spread(self, Py_ssize_t sentence) except -1 nogil
    cdef void clear(self) noexcept nogil
    cdef void trusts(self, Py_ssize_t sentence, float *out) noexcept nogil
