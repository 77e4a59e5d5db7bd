cimport cython
from libc.stdint cimport int64_t

from paralign._core.common cimport Floats

cdef struct Node:  # A cell that some edge starts or ends in.
    double level  # The logarithm of the unit in which `weight` is given.
    double weight[N_KINDS]  # The summed weight of the paths that arrive, by the kind of their last bead.
    double probability[N_KINDS]
    double gain  # The expected number of right beads, less their tolls, on the best path that arrives.
    int64_t choice  # The number of that path's last edge, plus one.


@cython.final
cdef class Decoder:
    cdef Node[::1] _nodes
    cdef double[::1] _shares  # (edge): the edge's weight, in the unit of the node where it ends.
    cdef Floats _source_omitted, _target_omitted  # (sentence): the probability that it is left out.

    cdef int weigh(self, Lattice lattice, float sharpness) except -1 nogil
    cdef int choose(self, Lattice lattice, float toll) except -1 nogil
