"""Memory for kernels. Every array has its own allocation and a typed view, so the checked build checks it.

    zeros          an `array.array`, for what Python will see
    blank          zeroed memory of one to three dimensions, for numbers or structs
    grown          a longer copy of a view, for arrays of structs and for workspaces
    joined         the items of several views, one after another
    Ints, Floats   lists that grow in code without the GIL

A view keeps its memory alive, so one that was taken before an array grew is out of date but never unsafe.
"""

cimport cython
from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBUF_READ, PyBuffer_Release, PyObject_GetBuffer
from cpython.memoryview cimport PyMemoryView_FromMemory
from cpython.pyport cimport PY_SSIZE_T_MAX
from libc.stdint cimport int32_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, memset

from array import array

cdef enum:
    MAX_DIMENSIONS = 3
    LEAST_GROWN = 256  # The fewest items of a grown array. Growing takes the GIL, so it should be rare.


@cython.final
cdef class Block:
    """Zeroed memory in C order, which a typed view reads through the buffer protocol."""

    cdef char *data
    cdef bytes layout
    cdef int n_dimensions
    cdef Py_ssize_t n_bytes
    cdef Py_ssize_t shape[MAX_DIMENSIONS]
    cdef Py_ssize_t strides[MAX_DIMENSIONS]

    def __dealloc__(self):
        free(self.data)

    def __getbuffer__(self, Py_buffer *view, int flags):
        view.buf, view.obj, view.len, view.readonly = self.data, self, self.n_bytes, False
        view.format, view.itemsize = self.layout, self.strides[self.n_dimensions - 1]
        view.ndim, view.shape, view.strides = self.n_dimensions, self.shape, self.strides
        view.suboffsets, view.internal = NULL, NULL


cdef Py_ssize_t item_size(const char *layout) noexcept nogil:
    """The bytes of a struct with these fields, each aligned to its own size."""
    cdef Py_ssize_t size = 0, widest = 1, width, repeats = 0, k = 0
    while layout[k]:
        if c"0" <= layout[k] <= c"9":
            repeats = 10 * repeats + layout[k] - c"0"
        elif layout[k] not in b"()":
            width = 1 if layout[k] in b"bB" else 2 if layout[k] in b"hH" else 4 if layout[k] in b"iIf" else 8
            size = (size + width - 1) // width * width + width * max(repeats, 1)
            widest, repeats = max(widest, width), 0
        k += 1
    return (size + widest - 1) // widest * widest


cdef object blank(const char *layout, Py_ssize_t n, Py_ssize_t n_columns=-1, Py_ssize_t n_layers=-1):
    """Zeroed items for a view of shape (n,), (n, n_columns) or (n, n_columns, n_layers).

    `layout` has the typecode of each field of an item, such as "f" for a float, or "ii(3)d" for a struct of
    two int32_t and a double[3]. Cython compares it with the view's type when the result is assigned.
    """
    cdef Block block = Block.__new__(Block)
    cdef int axis
    block.layout, block.n_bytes = layout, item_size(layout)
    block.n_dimensions = 1 + (n_columns >= 0) + (n_layers >= 0)
    block.shape[0], block.shape[1], block.shape[2] = n, n_columns, n_layers
    for axis in range(block.n_dimensions - 1, -1, -1):
        if not 0 <= block.shape[axis] <= PY_SSIZE_T_MAX // max(block.n_bytes, 1):
            raise MemoryError
        block.strides[axis] = block.n_bytes
        block.n_bytes *= block.shape[axis]
    block.data = <char *>calloc(max(block.n_bytes, 1), 1)
    if block.data == NULL:
        raise MemoryError
    return block


cdef object grown(object items, Py_ssize_t n):
    """A copy of a view of one dimension, with zeros after it. It has at least `n` items, and twice as many."""
    cdef Py_buffer old
    cdef Block block
    PyObject_GetBuffer(items, &old, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
    try:
        block = blank(old.format, max(n, 2 * old.shape[0], LEAST_GROWN))
        memcpy(block.data, old.buf, old.len)
    finally:
        PyBuffer_Release(&old)
    return block


cdef object joined(const char *layout, list parts):
    """The items of views of one dimension, which all have this layout, one after another."""
    cdef Py_ssize_t n_bytes = sum([part.nbytes for part in parts]), at = 0
    cdef Block block = blank(layout, n_bytes // item_size(layout))
    cdef Py_buffer view
    for part in parts:
        PyObject_GetBuffer(part, &view, PyBUF_C_CONTIGUOUS)
        memcpy(block.data + at, view.buf, min(view.len, block.n_bytes - at))
        at = min(at + view.len, block.n_bytes)
        PyBuffer_Release(&view)
    return block


cpdef object zeros(str typecode, Py_ssize_t n):
    """An `array.array` of `n` zeros."""
    return array(typecode, [0]) * n


cdef object copied(str typecode, void *items, Py_ssize_t n_bytes):
    result = array(typecode)
    result.frombytes(PyMemoryView_FromMemory(<char *>items, n_bytes, PyBUF_READ))
    return result


# Every list starts with one of these, so that making a list allocates nothing.
cdef int32_t[::1] NO_INTS = blank("i", 0)
cdef float[::1] NO_FLOATS = blank("f", 0)


@cython.final
cdef class Ints:
    """A list of int32_t, which are ``items[:size]``. Growing replaces `items`."""

    def __cinit__(self):
        self.items = NO_INTS

    cdef int reserve(self, Py_ssize_t n) except -1 nogil:
        """Makes room for `n` items in all. What `items` held is kept, and the new room holds zeros."""
        if n > self.items.shape[0]:
            with gil:
                self.items = grown(self.items, n)
        return 0

    cdef int reset(self, Py_ssize_t n) except -1 nogil:
        """Makes the list `n` zeros."""
        self.reserve(n)
        self.size = n
        if n:
            memset(&self.items[0], 0, n * sizeof(int32_t))
        return 0

    cdef object to_array(self):
        return copied("i", &self.items[0], self.size * sizeof(int32_t)) if self.size else array("i")


@cython.final
cdef class Floats:
    """The same as `Ints`, for floats. Cython has no classes that are generic in a type."""

    def __cinit__(self):
        self.items = NO_FLOATS

    cdef int reserve(self, Py_ssize_t n) except -1 nogil:
        if n > self.items.shape[0]:
            with gil:
                self.items = grown(self.items, n)
        return 0

    cdef int reset(self, Py_ssize_t n) except -1 nogil:
        self.reserve(n)
        self.size = n
        if n:
            memset(&self.items[0], 0, n * sizeof(float))
        return 0

    cdef object to_array(self):
        return copied("f", &self.items[0], self.size * sizeof(float)) if self.size else array("f")
