from libc.stdint cimport int16_t, int32_t

from paralign._core.common cimport Buffer

cdef enum:
    MAX_SPAN = 6  # sentences on one side of a bead
    MAX_SHAPES = 32

cdef enum:  # the kinds of bead, which are the states of the search
    PAIRED, SOURCE_ONLY, TARGET_ONLY

cdef struct Edge:  # a bead that might be chosen
    int32_t i, j  # where it ends
    int16_t a, b  # how many source and target sentences it has
    int32_t before, after  # its nodes, numbered from 0 at the end of the text
    float score, probability
    float first_score  # as the search gave it


cdef class Lattice


cdef class Scorer:
    cdef int score_row(self, Lattice lattice, Py_ssize_t i, float *scores, Py_ssize_t stride) except -1 nogil


cdef class Lattice:
    cdef Py_ssize_t n_source, n_target, n_shapes, n_cells, n_nodes
    cdef int32_t a[MAX_SHAPES]
    cdef int32_t b[MAX_SHAPES]
    cdef float transitions[3][3]
    cdef int32_t *lo
    cdef int32_t *hi
    cdef float *omit_source
    cdef float *omit_target
    cdef double best_score, rival_score
    cdef Buffer edges, path
    cdef Buffer _rows, _starts, _levels, _recent, _scores, _values, _trace, _slack, _nodes

    cdef int confine(
        self, Py_ssize_t n_source, Py_ssize_t n_target, const int32_t *lo, const int32_t *hi, int32_t origin
    ) except -1 nogil
    cdef int find_path(self, Scorer scorer, bint open_ends) except -1 nogil
    cdef int find_edges(self, Scorer scorer, float beam) except -1 nogil
    cdef int _backward(self, float beam, Py_ssize_t most) except -1 nogil
    cdef int _forward(self, Scorer scorer, bint keep, bint open_ends) except -1 nogil


cdef inline int kind_of(const Edge *edge) noexcept nogil:
    return SOURCE_ONLY if edge.b == 0 else TARGET_ONLY if edge.a == 0 else PAIRED
