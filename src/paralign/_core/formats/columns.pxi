"""Beads to lines of output, in bulk.

A column is UTF-8 with one line for each bead. Bead k has the items ``offsets[k] - offsets[0]`` up to
``offsets[k + 1] - offsets[0]``, so that a slice of the offsets goes with a slice of the items.
"""

cimport cython
from libc.math cimport fabs, isnan, rint
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from paralign._core.common cimport blank, grown, zeros

cdef extern from "<string.h>" nogil:
    # The C library searches with SIMD. Its `void *` is declared here as what it points to.
    const uint8_t *memchr(const uint8_t *start, int wanted, size_t n_bytes)

ctypedef const uint8_t[::1] Bytes

cdef enum:
    TAB = 9
    NEWLINE = 10
    SPACE = 32
    SHORT_LINE = 16  # This many bytes are set aside at first for a line of numbers.


@cython.final
@cython.internal
cdef class Column:
    """A column that is being written: the first `size` of `written`."""

    cdef uint8_t[::1] written
    cdef Py_ssize_t size

    def __cinit__(self, Py_ssize_t n_expected):
        self.written = blank("B", n_expected + 1)

    cdef bytes contents(self):
        return (&self.written[0])[:self.size]

    cdef inline Py_ssize_t extend(self, Py_ssize_t n_bytes) except -1 nogil:
        """Makes the column longer, and returns where the new bytes start."""
        if self.size + n_bytes > self.written.shape[0]:
            with gil:
                self.written = grown(self.written, self.size + n_bytes)
        self.size += n_bytes
        return self.size - n_bytes


def segments(Bytes text, const int32_t[::1] offsets, Bytes is_glued, bint keep_tabs):
    """Each bead's sentences, joined. None if `text` has more lines than there are sentences.

    A space goes before a sentence unless it is marked in `is_glued`, which may be empty. Line breaks of
    every kind become spaces, and so do tabs unless `keep_tabs`.
    """
    cdef Column out = Column(text.shape[0] + offsets.shape[0])
    cdef Py_ssize_t bead, item, start = 0, stop, bead_start
    cdef bint is_flat
    with nogil:
        is_flat = not may_hold_breaks(text)
        for bead in range(offsets.shape[0] - 1):
            bead_start = out.size
            for item in range(<int64_t>offsets[bead] - offsets[0], <int64_t>offsets[bead + 1] - offsets[0]):
                stop = line_end(text, start)
                if stop > start:
                    if out.size > bead_start and not (0 <= item < is_glued.shape[0] and is_glued[item]):
                        put_byte(out, SPACE)
                    if is_flat:
                        put(out, text, start, stop)
                    else:
                        put_flattened(out, text, start, stop, keep_tabs)
                start = stop + 1
            put_byte(out, NEWLINE)
    return out.contents() if start == text.shape[0] else None


def numbers(const int32_t[::1] items, const int32_t[::1] offsets, int first, Bytes separator, Bytes nothing):
    """Each bead's sentence numbers, counted from `first`, or `nothing` if it has none."""
    cdef Column out = Column(SHORT_LINE * offsets.shape[0])
    cdef Py_ssize_t bead, item, start, stop
    with nogil:
        for bead in range(offsets.shape[0] - 1):
            start, stop = <int64_t>offsets[bead] - offsets[0], <int64_t>offsets[bead + 1] - offsets[0]
            if not 0 <= start <= stop <= items.shape[0]:
                with gil:
                    raise ValueError("the offsets do not fit the items")
            if start == stop:
                put(out, nothing, 0, nothing.shape[0])
            for item in range(start, stop):
                if item > start:
                    put(out, separator, 0, separator.shape[0])
                put_integer(out, <int64_t>items[item] + first, 1)
            put_byte(out, NEWLINE)
    return out.contents()


def integers(const int32_t[::1] values):
    """Each value."""
    cdef Column out = Column(SHORT_LINE * values.shape[0])
    cdef Py_ssize_t k
    with nogil:
        for k in range(values.shape[0]):
            put_integer(out, values[k], 1)
            put_byte(out, NEWLINE)
    return out.contents()


def scores(const float[::1] values, Bytes prefix, Bytes nothing):
    """`prefix` and each value to three places, or `nothing` for NaN, which stands for no score."""
    cdef Column out = Column(SHORT_LINE * values.shape[0])
    cdef Py_ssize_t k
    cdef int64_t thousandths
    with nogil:
        for k in range(values.shape[0]):
            if isnan(values[k]):
                put(out, nothing, 0, nothing.shape[0])
            else:
                put(out, prefix, 0, prefix.shape[0])
                # The product is exact in a double, so this rounds as printf does.
                thousandths = <int64_t>rint(min(fabs(values[k]), 1e15) * 1000.0)
                if values[k] < 0 and thousandths:
                    put_byte(out, ord("-"))
                put_integer(out, thousandths // 1000, 1)
                put_byte(out, ord("."))
                put_integer(out, thousandths % 1000, 3)
            put_byte(out, NEWLINE)
    return out.contents()


def paste(Bytes before, Bytes left, Bytes between, Bytes right, Bytes after, Bytes last):
    """The columns `left`, `right` and `last` side by side, with fixed text around the first two.

    `last` may be empty.
    """
    cdef Column out = Column(left.shape[0] + right.shape[0] + 2 * last.shape[0])
    cdef Py_ssize_t in_left = 0, in_right = 0, in_last = 0
    with nogil:
        while in_left < left.shape[0]:
            put(out, before, 0, before.shape[0])
            in_left = put_line(out, left, in_left)
            put(out, between, 0, between.shape[0])
            in_right = put_line(out, right, in_right)
            put(out, after, 0, after.shape[0])
            if last.shape[0]:
                in_last = put_line(out, last, in_last)
            put_byte(out, NEWLINE)
    return out.contents()


def counting(int32_t n):
    """An array of 0 to `n` - 1."""
    result = zeros("i", n)
    cdef int32_t[::1] values = result
    cdef int32_t k
    for k in range(n):
        values[k] = k
    return result


def count_unpaired(const int32_t[::1] source_offsets, const int32_t[::1] target_offsets):
    """The number of sentences in beads with one side."""
    cdef Py_ssize_t bead
    cdef int64_t n_source, n_target, n_unpaired = 0
    with nogil:
        for bead in range(min(source_offsets.shape[0], target_offsets.shape[0]) - 1):
            n_source = <int64_t>source_offsets[bead + 1] - source_offsets[bead]
            n_target = <int64_t>target_offsets[bead + 1] - target_offsets[bead]
            if n_source == 0 or n_target == 0:
                n_unpaired += n_source + n_target
    return n_unpaired


cdef inline Py_ssize_t line_end(Bytes text, Py_ssize_t start) except -1 nogil:
    cdef const uint8_t *end = NULL
    if start < text.shape[0]:
        end = memchr(&text[start], NEWLINE, text.shape[0] - start)
    if end == NULL:
        with gil:
            raise ValueError("a column has too few lines")
    return end - &text[0]


cdef inline Py_ssize_t put_line(Column out, Bytes text, Py_ssize_t start) except -1 nogil:
    """Copies a line without its end, and returns the start of the next."""
    cdef Py_ssize_t stop = line_end(text, start)
    put(out, text, start, stop)
    return stop + 1


cdef inline int put(Column out, Bytes text, Py_ssize_t start, Py_ssize_t stop) except -1 nogil:
    cdef Py_ssize_t at
    if stop > start:
        at = out.extend(stop - start)
        memcpy(&out.written[at], &text[start], stop - start)
    return 0


cdef inline int put_byte(Column out, uint8_t byte) except -1 nogil:
    cdef Py_ssize_t at = out.extend(1)
    out.written[at] = byte
    return 0


cdef int put_integer(Column out, int64_t value, int min_digits) except -1 nogil:
    cdef uint64_t rest = -value if value < 0 else value, limit = 1
    cdef int k, n_digits = 0
    cdef Py_ssize_t at
    if value < 0:
        put_byte(out, ord("-"))
    while n_digits < min_digits or limit <= rest:
        n_digits, limit = n_digits + 1, limit * 10
    at = out.extend(n_digits)
    for k in range(n_digits - 1, -1, -1):
        out.written[at + k] = <uint8_t>(ord("0") + rest % 10)
        rest //= 10
    return 0


cdef bint may_hold_breaks(Bytes text) noexcept nogil:
    """False if `put_flattened` would change none of these lines. It has no branch, so it is vectorised."""
    cdef Py_ssize_t k
    cdef uint8_t found = 0
    for k in range(text.shape[0] - 1):
        found |= (
            (<uint8_t>(text[k] < SPACE) & <uint8_t>(text[k] != NEWLINE))
            | (<uint8_t>(text[k] == 0xC2) & <uint8_t>(text[k + 1] == 0x85))
            | (<uint8_t>(text[k] == 0x80) & <uint8_t>((text[k + 1] & 0xFE) == 0xA8))
        )
    return found


cdef int put_flattened(Column out, Bytes text, Py_ssize_t start, Py_ssize_t stop, bint keep_tabs) except -1 nogil:
    """Copies a part of `text`, with a space for each character at which `str.splitlines` would break."""
    cdef Py_ssize_t k = start, at = out.extend(stop - start)
    cdef uint8_t byte
    while k < stop:
        byte = text[k]
        k += 1
        if NEWLINE <= byte <= 0x0D or 0x1C <= byte <= 0x1E or (byte == TAB and not keep_tabs):
            byte = SPACE
        elif byte == 0xC2 and k < stop and text[k] == 0x85:
            byte, k = SPACE, k + 1
        elif byte == 0xE2 and k + 1 < stop and text[k] == 0x80 and (text[k + 1] & 0xFE) == 0xA8:
            byte, k = SPACE, k + 2
        out.written[at] = byte
        at += 1
    out.size = at
    return 0
