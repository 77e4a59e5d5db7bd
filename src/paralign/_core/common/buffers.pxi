"""Memory for kernels: zeroed arrays of known size, and buffers that grow without the GIL."""

from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from libc.stdint cimport int32_t
from libc.stdlib cimport free, realloc
from libc.string cimport memset

from array import array


cdef class Buffer:
    """Raw memory that frees itself. Growing moves it, so earlier pointers into it go stale."""

    def __dealloc__(self):
        free(self.data)

    cdef void *reserve(self, Py_ssize_t n_bytes) except NULL nogil:
        """The start of the buffer, with room for `n_bytes`. What it held is kept."""
        cdef Py_ssize_t capacity
        cdef void *moved
        if n_bytes > self.capacity or self.data == NULL:
            capacity = max(n_bytes, self.capacity + self.capacity // 2, 64)
            moved = realloc(self.data, capacity)
            if moved == NULL:
                with gil:
                    raise MemoryError
            self.data, self.capacity = <char *>moved, capacity
        return self.data

    cdef void *zeroed(self, Py_ssize_t n_bytes) except NULL nogil:
        """The start of the buffer, which now holds `n_bytes` of zeros."""
        self.reserve(n_bytes)
        self.size = n_bytes
        return memset(self.data, 0, n_bytes)

    cdef void *extend(self, Py_ssize_t n_bytes) except NULL nogil:
        """The start of `n_bytes` more, unset."""
        self.reserve(self.size + n_bytes)
        self.size += n_bytes
        return self.data + self.size - n_bytes

    cdef int push(self, int32_t value) except -1 nogil:
        (<int32_t *>self.extend(4))[0] = value
        return 0

    cdef int push_float(self, float value) except -1 nogil:
        (<float *>self.extend(4))[0] = value
        return 0

    cdef object to_array(self, str typecode):
        result = array(typecode)
        if self.size:
            result.frombytes(PyMemoryView_FromMemory(self.data, self.size, PyBUF_READ))
        return result
