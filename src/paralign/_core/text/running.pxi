"""Running text as the layout and splitter kernels see it: code points, each with its kind."""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Ints, blank

import sys

# The kinds from LOWER to DIGIT start words, and END lies outside the text.
cpdef enum:
    UNKNOWN, SPACE, NEWLINE, ACCENT, LOWER, UPPER, UNCASED, WIDE, DIGIT
    DOT, ELLIPSIS, STOP, WIDE_STOP, OPEN, CLOSE, QUOTE, DASH, COMMA, OTHER, END

cdef enum:
    LAST_POINT = 0xFFFF  # Higher code points are taken for this one.
    SOFT_HYPHEN = 0xAD
    PARAGRAPH_SEPARATOR = 0x2029

cdef str NATIVE_UTF32 = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"

# Each code point has ``kind | folded point << 8``, or 0 until it is met. It is one word, so threads can share it.
cdef int32_t[::1] DESCRIPTIONS = blank("i", LAST_POINT + 1)


cdef object points_of(str text):
    if len(text) > 0x7FFFFFFF // 2:
        raise MemoryError("a text of over a billion characters cannot be read in one piece")
    return memoryview(text.encode("utf-32", "surrogatepass"))[4:].cast("i")


cdef str string_of(Ints points):
    return str(memoryview(points.items)[: points.size], NATIVE_UTF32, "surrogatepass") if points.size else ""


cdef inline int32_t folded(int32_t point) noexcept nogil:
    """The base letter in lower case, for a code point of a `Text`."""
    return DESCRIPTIONS[min(point, LAST_POINT)] >> 8


@cython.final
cdef class Text:
    """A text for the kernels. `describe` gives a new character's kind and the code point that it folds to.

    The kernels narrow the part in view, from `start` to `stop`, so only one thread may use a text.
    """

    cdef const int32_t[::1] points
    cdef const uint8_t[::1] kinds
    cdef Py_ssize_t start, stop

    def __cinit__(self, str text not None, describe):
        cdef const int32_t[::1] points = points_of(text)
        cdef uint8_t[::1] kinds = blank("B", points.shape[0])
        cdef int32_t[::1] descriptions = DESCRIPTIONS
        cdef Py_ssize_t k
        cdef int32_t point, description
        with nogil:
            for k in range(points.shape[0]):
                point = min(points[k], LAST_POINT)
                description = descriptions[point]
                if not description:
                    if FIRST_IDEOGRAPH <= point <= LAST_IDEOGRAPH:
                        description = WIDE | point << 8
                    else:
                        with gil:
                            kind, base = describe(chr(point))
                            description = kind | base << 8
                    descriptions[point] = description
                kinds[k] = description & 255
        self.points, self.kinds, self.stop = points, kinds, points.shape[0]

    cdef inline void view(self, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
        self.start, self.stop = start, stop

    cdef inline int32_t point(self, Py_ssize_t at) noexcept nogil:
        return self.points[at] if self.start <= at < self.stop else 0

    cdef inline int kind(self, Py_ssize_t at) noexcept nogil:
        return self.kinds[at] if self.start <= at < self.stop else END

    cdef inline Py_ssize_t skip_blanks(self, Py_ssize_t at) noexcept nogil:
        while is_blank(self.kind(at)):
            at += 1
        return at

    cdef int check_bounds(self, const int32_t[::1] bounds) except -1:
        """Raises `ValueError` unless `bounds` has starts and stops in turn, in order, within the text."""
        cdef Py_ssize_t k
        for k in range(bounds.shape[0]):
            if not (bounds[k - 1] if k else 0) <= bounds[k] <= self.points.shape[0]:
                raise ValueError("the bounds are out of order, or outside the text")
        return 0


cdef inline bint is_blank(int kind) noexcept nogil:
    return kind == SPACE or kind == NEWLINE


cdef inline bint is_letter(int kind) noexcept nogil:
    return LOWER <= kind <= WIDE
