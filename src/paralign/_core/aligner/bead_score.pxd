cimport cython
from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, Side


@cython.final
cdef class Spans:
    cdef float[:, ::1] lengths, scores  # (size of span - 1, MARGIN + its end)
    cdef float[::1] _chance, _inside, _shared  # (MARGIN + a sentence's end)

    cdef int measure(self, Rates rates, int number, int32_t first, Py_ssize_t n, int span) except -1 nogil


@cython.final
cdef class BeadScorer(Scorer):
    cdef Lattice lattice
    cdef Rates rates
    cdef WordScores target_words, source_words
    cdef const int32_t[::1] source_pins, target_pins
    cdef float mark_weight, time_weight
    cdef float priors[MAX_SPAN][MAX_SPAN]  # By the sizes of the two spans, each less one.
    cdef int n_sizes[MAX_SPAN]  # For each size of source span, how many sizes of target span go with it.
    cdef int span  # The most sentences on a side.
    cdef int32_t i0, j0  # The corridor's first cell in the texts.
    cdef Py_ssize_t pin  # The first pin whose source sentence comes after the row in hand.

    cdef Spans _source_spans, _target_spans
    cdef Ints _column_lo, _column_hi  # (column): its first and last row in the corridor.
    # These hold terms of the score for the last rows. The last index of each is MARGIN + column.
    cdef float[:, ::1] _openings  # (row modulo RECENT): the agreement of marks for a bead that starts there.
    cdef float[::1] _closings  # The same for a bead that ends in the row in hand.
    cdef float[:, ::1] _target_terms  # (size of source span - 1): the word term of the target sentence.
    cdef float[:, :, ::1] _source_terms  # (sentence modulo RECENT, size of target span - 1): its word term.

    cdef int prepare(self, int32_t i0, int32_t j0) except -1 nogil
