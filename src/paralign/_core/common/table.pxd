from libc.stdint cimport int32_t


cdef class Table:
    cdef readonly Py_ssize_t n_rows, n_columns
    cdef int32_t[::1] starts, columns
    cdef float[::1] values
