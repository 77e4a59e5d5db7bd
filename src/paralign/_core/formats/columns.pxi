"""Beads to lines of output, in bulk.

A column is UTF-8 with one line for each bead. Bead k has the items ``offsets[k] - offsets[0]`` up to
``offsets[k + 1] - offsets[0]``, so that a slice of the offsets goes with a slice of the items.
"""

from libc.math cimport fabs, isnan, rint
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memchr, memcpy

from paralign._core.common cimport Buffer, zeros

ctypedef const uint8_t[::1] Bytes

cdef enum:
    TAB = 9
    NEWLINE = 10
    SPACE = 32


def segments(Bytes text, const int32_t[::1] offsets, Bytes is_glued, bint keep_tabs):
    """Each bead's sentences, joined. None if `text` has more lines than there are sentences.

    A space goes before a sentence unless it is marked in `is_glued`, which may be empty. Line breaks of
    every kind become spaces, and so do tabs unless `keep_tabs`.
    """
    cdef Buffer out = Buffer()
    cdef Py_ssize_t bead, item, start = 0, stop, bead_start
    cdef bint is_flat
    with nogil:
        is_flat = text.shape[0] == 0 or not may_hold_breaks(&text[0], text.shape[0])
        out.reserve(text.shape[0] + offsets.shape[0])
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
                        put_flattened(out, &text[start], stop - start, keep_tabs)
                start = stop + 1
            put_byte(out, NEWLINE)
    return contents(out) if start == text.shape[0] else None


def numbers(const int32_t[::1] items, const int32_t[::1] offsets, int first, Bytes separator, Bytes nothing):
    """Each bead's sentence numbers, counted from `first`, or `nothing` if it has none."""
    cdef Buffer out = Buffer()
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
    return contents(out)


def integers(const int32_t[::1] values):
    """Each value."""
    cdef Buffer out = Buffer()
    cdef Py_ssize_t k
    with nogil:
        for k in range(values.shape[0]):
            put_integer(out, values[k], 1)
            put_byte(out, NEWLINE)
    return contents(out)


def scores(const float[::1] values, Bytes prefix, Bytes nothing):
    """`prefix` and each value to three places, or `nothing` for NaN, which stands for no score."""
    cdef Buffer out = Buffer()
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
    return contents(out)


def paste(Bytes before, Bytes left, Bytes between, Bytes right, Bytes after, Bytes last):
    """The columns `left`, `right` and `last` side by side, with fixed text around the first two.

    `last` may be empty.
    """
    cdef Buffer out = Buffer()
    cdef Py_ssize_t in_left = 0, in_right = 0, in_last = 0
    with nogil:
        out.reserve(left.shape[0] + right.shape[0] + 2 * last.shape[0])
        while in_left < left.shape[0]:
            put(out, before, 0, before.shape[0])
            in_left = put_line(out, left, in_left)
            put(out, between, 0, between.shape[0])
            in_right = put_line(out, right, in_right)
            put(out, after, 0, after.shape[0])
            if last.shape[0]:
                in_last = put_line(out, last, in_last)
            put_byte(out, NEWLINE)
    return contents(out)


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


cdef bytes contents(Buffer out):
    return out.data[:out.size] if out.size else b""


cdef inline uint8_t *room(Buffer out, Py_ssize_t n_bytes) except NULL nogil:
    """`Buffer.extend`, without a call where the bytes fit."""
    if out.size + n_bytes >= out.capacity:
        return <uint8_t *>out.extend(n_bytes)
    out.size += n_bytes
    return <uint8_t *>out.data + out.size - n_bytes


cdef inline Py_ssize_t line_end(Bytes text, Py_ssize_t start) except -1 nogil:
    cdef const uint8_t *end = NULL
    if start < text.shape[0]:
        end = <const uint8_t *>memchr(&text[start], NEWLINE, text.shape[0] - start)
    if end == NULL:
        with gil:
            raise ValueError("a column has too few lines")
    return end - &text[0]


cdef inline Py_ssize_t put_line(Buffer out, Bytes text, Py_ssize_t start) except -1 nogil:
    """Copies a line without its end, and returns the start of the next."""
    cdef Py_ssize_t stop = line_end(text, start)
    put(out, text, start, stop)
    return stop + 1


cdef inline int put(Buffer out, Bytes text, Py_ssize_t start, Py_ssize_t stop) except -1 nogil:
    if stop > start:
        memcpy(room(out, stop - start), &text[start], stop - start)
    return 0


cdef inline int put_byte(Buffer out, uint8_t byte) except -1 nogil:
    room(out, 1)[0] = byte
    return 0


cdef int put_integer(Buffer out, int64_t value, int min_digits) except -1 nogil:
    cdef uint64_t rest = -value if value < 0 else value, limit = 1
    cdef int k, n_digits = 0
    cdef uint8_t *digits
    if value < 0:
        put_byte(out, ord("-"))
    while n_digits < min_digits or limit <= rest:
        n_digits, limit = n_digits + 1, limit * 10
    digits = room(out, n_digits)
    for k in range(n_digits - 1, -1, -1):
        digits[k] = <uint8_t>(ord("0") + rest % 10)
        rest //= 10
    return 0


cdef bint may_hold_breaks(const uint8_t *text, Py_ssize_t size) noexcept nogil:
    """False if `put_flattened` would change none of these lines. It has no branch, so it is vectorised."""
    cdef Py_ssize_t k
    cdef uint8_t found = 0
    for k in range(size - 1):
        found |= (
            (<uint8_t>(text[k] < SPACE) & <uint8_t>(text[k] != NEWLINE))
            | (<uint8_t>(text[k] == 0xC2) & <uint8_t>(text[k + 1] == 0x85))
            | (<uint8_t>(text[k] == 0x80) & <uint8_t>((text[k + 1] & 0xFE) == 0xA8))
        )
    return found


cdef int put_flattened(Buffer out, const uint8_t *text, Py_ssize_t size, bint keep_tabs) except -1 nogil:
    """Copies `text`, with a space for each character at which `str.splitlines` would break."""
    cdef uint8_t *copy = room(out, size)
    cdef Py_ssize_t k = 0, n_copied = 0
    cdef uint8_t byte
    while k < size:
        byte = text[k]
        k += 1
        if NEWLINE <= byte <= 0x0D or 0x1C <= byte <= 0x1E or (byte == TAB and not keep_tabs):
            byte = SPACE
        elif byte == 0xC2 and k < size and text[k] == 0x85:
            byte, k = SPACE, k + 1
        elif byte == 0xE2 and k + 1 < size and text[k] == 0x80 and (text[k + 1] & 0xFE) == 0xA8:
            byte, k = SPACE, k + 2
        copy[n_copied] = byte
        n_copied += 1
    out.size -= size - n_copied
    return 0
