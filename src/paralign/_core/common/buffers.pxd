# Memory for kernels: zeroed arrays of known size, and buffers that grow without the GIL.

from libc.stdint cimport int32_t


cdef class Buffer:
    cdef char *data
    cdef Py_ssize_t size, capacity  # in bytes

    cdef void *reserve(self, Py_ssize_t n_bytes) except NULL nogil
    cdef void *zeroed(self, Py_ssize_t n_bytes) except NULL nogil
    cdef void *extend(self, Py_ssize_t n_bytes) except NULL nogil
    cdef int push(self, int32_t value) except -1 nogil
    cdef int push_float(self, float value) except -1 nogil
    cdef object to_array(self, str typecode)
