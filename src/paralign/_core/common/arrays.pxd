# Memory for kernels. arrays.pxi says how it is used.

cimport cython
from libc.stdint cimport int32_t


cpdef object zeros(str typecode, Py_ssize_t n)
cdef object blank(const char *layout, Py_ssize_t n, Py_ssize_t n_columns=*, Py_ssize_t n_layers=*)
cdef object grown(object items, Py_ssize_t n)
cdef object joined(const char *layout, list parts)


@cython.final
cdef class Ints:
    cdef int32_t[::1] items
    cdef Py_ssize_t size

    cdef int reserve(self, Py_ssize_t n) except -1 nogil
    cdef int reset(self, Py_ssize_t n) except -1 nogil
    cdef object to_array(self)

    cdef inline int push(self, int32_t value) except -1 nogil:
        if self.size == self.items.shape[0]:
            self.reserve(self.size + 1)
        self.items[self.size] = value
        self.size += 1
        return 0


@cython.final
cdef class Floats:
    cdef float[::1] items
    cdef Py_ssize_t size

    cdef int reserve(self, Py_ssize_t n) except -1 nogil
    cdef int reset(self, Py_ssize_t n) except -1 nogil
    cdef object to_array(self)

    cdef inline int push(self, float value) except -1 nogil:
        if self.size == self.items.shape[0]:
            self.reserve(self.size + 1)
        self.items[self.size] = value
        self.size += 1
        return 0
