cimport cython
from libc.stdint cimport int32_t

from paralign._core.common cimport Floats, Side, Table

cdef enum:  # The features, in the order of `Settings.rescoring`.
    SEARCH, SHAPE, LENGTH, INSIDE, QUOTES, BEAD, SENTENCES, BOTH
    FLAT, WIDE, NARROW, BEST, TRUST, OMISSION, OMISSION_LENGTH, OMISSION_UNCLOSED, N_FEATURES

cdef struct Hit:  # Two tokens whose words have an entry in the lexicon.
    int32_t source, target
    float forward, backward  # The lift of the target given the source, and of the source given the target.

cdef struct Contest:  # What is in doubt about one source sentence.
    int32_t n_edges  # The number of edges that hold it.
    int32_t first, last  # The range of target sentences that it may share a bead with, or zeros if it has no choice.
    int32_t first_hit


@cython.final
cdef class Rescorer:
    cdef BeadScorer scorer
    cdef Side source, target
    cdef Direction forward
    cdef Table table
    cdef float weights[N_FEATURES]
    cdef float features[N_FEATURES]  # Those of the edge in hand.
    cdef float narrow, wide, least_lifts
    cdef object record

    cdef Floats _recorded
    cdef Contest[::1] _contests  # (source sentence)
    cdef Hit[::1] _hits
    cdef float[::1] _own  # (entry): what the example of the sentence in hand contributed.
    # A target word's tokens form a list, from its latest to each earlier one. They count from 1.
    cdef int32_t[::1] _latest, _earlier
    cdef float[:, :, ::1] _lifts  # (side, feature - FLAT, token of the bead in hand)

    cdef int rescore(self) except -1 nogil
    cdef int find_contests(self, Lattice lattice) except -1 nogil
    cdef int find_hits(self, Py_ssize_t n_source) except -1 nogil
    cdef int describe_words(self, const Edge *edge) except -1 nogil
