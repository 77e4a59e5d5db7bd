from libc.stdint cimport int16_t, int32_t

from paralign._core.common cimport Buffer

cdef struct Rung:  # with the bead that ends at it
    int32_t i, j
    float probability, score
    int16_t radius  # of the corridor in which the bead is to be searched again; 0 leaves it as it is
    int16_t fixed  # no bead may reach across this rung


cdef class Path:
    cdef Buffer buffer
    cdef Rung *rungs  # bead k runs from rung k - 1 to rung k
    cdef Py_ssize_t n_beads

    cdef int append(self, const Rung *rungs, Py_ssize_t n) except -1 nogil
    cdef Py_ssize_t reach(self, int32_t i, int32_t j) noexcept nogil


cdef inline bint is_paired(const Rung *rung) noexcept nogil:
    return rung.i > (rung - 1).i and rung.j > (rung - 1).j
