cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint16_t

cdef enum:
    MAX_SPAN = 6  # The most sentences on one side of a bead.
    MAX_SHAPES = 32

cdef enum:  # The kinds of bead, which are the states of the search.
    PAIRED, SOURCE_ONLY, TARGET_ONLY, N_KINDS

cdef struct Edge:  # A bead that might be chosen.
    int32_t i, j  # The cell in which it ends.
    int16_t a, b  # Its numbers of source and target sentences.
    int32_t before, after  # The nodes that it joins, which are numbered from 0 at the end of the text.
    float score, probability
    float first_score  # The score that the search gave it, which rescoring leaves alone.

cdef struct Reach:  # What the backward search knows of a cell.
    float slack[N_KINDS]  # By how much the best path through it stays inside the beam, for each kind of bead.
    int32_t node  # The number of its node plus one, or 0 if it has none.


@cython.final
cdef class Edges:
    cdef Edge[::1] items
    cdef Py_ssize_t size

    cdef int push(self, Edge edge) except -1 nogil


cdef class Lattice


cdef class Scorer:
    cdef int score_row(self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride) except -1 nogil


@cython.final
cdef class Lattice:
    cdef Py_ssize_t n_source, n_target, n_shapes, n_cells, n_nodes
    cdef int32_t a[MAX_SHAPES]
    cdef int32_t b[MAX_SHAPES]
    cdef float transitions[N_KINDS][N_KINDS]
    cdef int32_t[::1] lo, hi  # (row)
    cdef float[::1] omit_source, omit_target  # (sentence)
    cdef float[:, ::1] scores  # (shape, cell)
    cdef double best_score, rival_score
    cdef Edges edges, path

    cdef Py_ssize_t _widest  # The most cells in a row.
    cdef int64_t[::1] _starts  # (row): the number of the row's first cell.
    cdef double[::1] _levels  # (row): what is to be added to the row's values.
    cdef float[:, ::1] _values  # (kind or ONWARD, cell): the best score into the cell.
    cdef float[:, ::1] _exits  # (row modulo RECENT, MARGIN + column): the best score on into a paired bead.
    cdef float[::1] _above  # (column): the last row's best score on into an omitted source sentence.
    cdef uint16_t[::1] _trace  # (cell)
    cdef Reach[::1] _reaches  # (cell)

    cdef int resize(self, Py_ssize_t n_source, Py_ssize_t n_target) except -1 nogil
    cdef int confine(self) except -1 nogil
    cdef int clear_scores(self, Py_ssize_t first, Py_ssize_t stride, float score) except -1 nogil
    cdef int find_path(self, Scorer scorer, bint open_ends) except -1 nogil
    cdef int find_edges(self, Scorer scorer, float beam) except -1 nogil
    cdef int _make_room(self, bint keep) except -1 nogil
    cdef int _forward(self, Scorer scorer, bint keep, bint open_ends) except -1 nogil
    cdef int _backward(self, float beam, Py_ssize_t most) except -1 nogil


cdef inline int kind_of(const Edge *edge) noexcept nogil:
    return SOURCE_ONLY if edge.b == 0 else TARGET_ONLY if edge.a == 0 else PAIRED
