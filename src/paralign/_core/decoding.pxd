from paralign._core.buffers cimport Buffer
from paralign._core.lattice cimport Lattice


cdef class Decoder:
    cdef Buffer _nodes, _shares, _omitted

    cdef int weigh(self, Lattice lattice, float sharpness) except -1 nogil
    cdef int choose(self, Lattice lattice, float toll) except -1 nogil
