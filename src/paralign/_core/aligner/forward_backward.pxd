from paralign._core.common cimport Buffer


cdef class Decoder:
    cdef Buffer _nodes, _shares, _omitted

    cdef int weigh(self, Lattice lattice, float sharpness) except -1 nogil
    cdef int choose(self, Lattice lattice, float toll) except -1 nogil
