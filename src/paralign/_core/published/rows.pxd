from libc.stdint cimport int32_t


cdef class Rows:
    cdef readonly Py_ssize_t n_rows, n_terms
    cdef const int32_t[::1] terms, offsets
