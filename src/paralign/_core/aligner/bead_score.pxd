from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer


cdef class BeadScorer(Scorer):
    cdef Lattice lattice
    cdef Rates rates
    cdef WordScores target_words, source_words
    cdef const int32_t[::1] source_pins, target_pins
    cdef float mark_weight
    cdef float priors[6][6]
    cdef int n_sizes[6]  # of target span, for each size of source span
    cdef int span
    cdef int32_t i0, j0
    cdef Py_ssize_t n_rows, n_columns, pin
    cdef Buffer _source_spans, _target_spans, _columns, _transposed

    cdef int prepare(self, int32_t i0, int32_t j0) except -1 nogil
