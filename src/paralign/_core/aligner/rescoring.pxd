from paralign._core.common cimport Buffer
from paralign._core.common cimport Table

cdef enum:
    SEARCH, SHAPE, LENGTH, INSIDE, QUOTES, BEAD, SENTENCES, BOTH
    FLAT, WIDE, NARROW, BEST, TRUST, OMISSION, OMISSION_LENGTH, OMISSION_UNCLOSED, N_FEATURES


cdef class Rescorer:
    cdef BeadScorer scorer
    cdef float weights[N_FEATURES]
    cdef Table table
    cdef float narrow, wide, least_lifts
    cdef object record
    cdef Buffer _hits, _rows, _own, _latest, _earlier, _sums, _features

    cdef int rescore(self) except -1 nogil
    cdef int find_rivals(self) except -1 nogil
    cdef int find_hits(self) except -1 nogil
    cdef int describe_words(self, const Edge *edge, float *features) except -1 nogil
