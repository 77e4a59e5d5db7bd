cimport cython
from libc.stdint cimport int16_t, int32_t

cdef struct Rung:  # A cell on a path, with what is known of the bead that ends at it.
    int32_t i, j
    float probability, score  # The probability is against other beads, given that the stretch is translated.
    float belief  # The probability that the stretch is translated. It is 1 until the path is judged.
    int16_t radius  # The bead is to be searched again in a corridor of this radius. With 0 it stays as it is.
    int16_t fixed  # If this is set, no bead may reach across the rung.


@cython.final
cdef class Path:
    cdef Rung[::1] rungs  # Bead k runs from rung k - 1 to rung k.
    cdef Py_ssize_t n_beads

    cdef int push(self, Rung rung) except -1 nogil
    cdef int append(self, Path other, Py_ssize_t first, Py_ssize_t last) except -1 nogil
    cdef Py_ssize_t reach(self, int32_t i, int32_t j) noexcept nogil


cdef inline Rung new_rung(int32_t i, int32_t j, float probability, float score) noexcept nogil:
    return Rung(i, j, probability, score, belief=1, radius=0, fixed=False)


cdef inline bint is_paired(Path path, Py_ssize_t k) noexcept nogil:
    """Whether the bead that ends at rung k has two sides."""
    return path.rungs[k].i > path.rungs[k - 1].i and path.rungs[k].j > path.rungs[k - 1].j
