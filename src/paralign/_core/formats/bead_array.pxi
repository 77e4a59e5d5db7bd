"""An alignment of two plain lists as one JSON array, whose objects have the fields of the `jsonl` format."""

cimport cython
from libc.math cimport rint
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memcpy, strlen

from paralign._core.common cimport blank

cdef enum:
    BEAD_BYTES = 256  # The names, offsets and score of one bead take less room than this.
    NUMBER_BYTES = 12  # So does a sentence's number with its comma.
    ESCAPE_BYTES = 6  # The longest escape is \u001f.

cdef uint8_t[256] NEEDS_ESCAPE = [value < 0x20 or value in b'"\\' for value in range(256)]


@cython.final
@cython.internal
cdef class BeadSide:
    """One side of the beads, and the place in its `column` where the next bead's text starts."""

    cdef const uint8_t[::1] column
    cdef const int32_t[::1] numbers, offsets
    cdef int64_t[::1] starts  # Each sentence starts here in the text that has a line for each.
    cdef Py_ssize_t at

    def __cinit__(self, column, numbers, offsets, list sentences):
        cdef Py_ssize_t k
        self.column, self.numbers, self.offsets = column, numbers, offsets
        self.starts = blank("q", len(sentences) + 1)
        for k in range(len(sentences)):
            self.starts[k + 1] = self.starts[k] + len(sentences[k]) + 1

    cdef Py_ssize_t room(self) noexcept nogil:
        cdef Py_ssize_t k
        cdef uint32_t n_escapes = 0  # Narrow numbers let the compiler count many bytes at once.
        for k in range(self.column.shape[0]):
            n_escapes += (self.column[k] < c" ") | (self.column[k] == c'"') | (self.column[k] == c"\\")
        return self.column.shape[0] + ESCAPE_BYTES * <Py_ssize_t>n_escapes + NUMBER_BYTES * self.numbers.shape[0]


@cython.final
@cython.internal
cdef class JsonWriter:
    """Writes into `out`, which has been made large enough."""

    cdef uint8_t[::1] out
    cdef Py_ssize_t size

    cdef inline void byte(self, uint8_t value) noexcept nogil:
        self.out[self.size] = value
        self.size += 1

    cdef inline void literal(self, const char *text) noexcept nogil:
        cdef Py_ssize_t n = strlen(text)
        self.out[self.size + n] = 0  # The checked build thus sees whether all of it fits.
        memcpy(&self.out[self.size], text, n)
        self.size += n

    cdef void integer(self, int64_t value) noexcept nogil:
        if value > 9:
            self.integer(value // 10)
        self.byte(<uint8_t>(c"0" + value % 10))

    cdef void score(self, float value) noexcept nogil:
        """Writes what Python's ``round(value, 3)`` prints. The product is exact, so it rounds alike."""
        if not -1e9 < value < 1e9:
            self.literal("null")
            return
        cdef int64_t thousandths = <int64_t>rint(value * 1000.0), place = 100
        if value < 0:
            self.byte(c"-")
            thousandths = -thousandths
        self.integer(thousandths // 1000)
        self.byte(c".")
        while place == 100 or place and thousandths % (10 * place):
            self.byte(<uint8_t>(c"0" + thousandths // place % 10))
            place //= 10

    cdef void text(self, BeadSide side) noexcept nogil:
        """Writes the next line of the side's column, escaped."""
        cdef const char *digits = "0123456789abcdef"
        cdef Py_ssize_t stop
        cdef uint8_t value
        while True:
            stop = side.at
            while not NEEDS_ESCAPE[side.column[stop]]:
                stop += 1
            self.out[self.size + stop - side.at] = 0
            memcpy(&self.out[self.size], &side.column[side.at], stop - side.at)
            self.size += stop - side.at
            value, side.at = side.column[stop], stop + 1
            if value == c"\n":
                return
            if value >= c" " or value == c"\t":
                self.byte(c"\\")
                self.byte(c"t" if value == c"\t" else value)
            else:
                self.literal("\\u00")
                self.byte(digits[value >> 4])
                self.byte(digits[value & 15])

    cdef void indices(self, BeadSide side, Py_ssize_t bead) noexcept nogil:
        cdef Py_ssize_t k
        for k in range(side.offsets[bead], side.offsets[bead + 1]):
            if k > side.offsets[bead]:
                self.literal(", ")
            self.integer(side.numbers[k - side.offsets[0]])

    cdef void span(self, BeadSide side, Py_ssize_t bead) noexcept nogil:
        """Writes where the bead's first sentence starts and its last one stops."""
        cdef Py_ssize_t first = side.offsets[bead] - side.offsets[0], last = side.offsets[bead + 1] - side.offsets[0]
        if first == last:
            self.literal("null")
            return
        self.byte(c"[")
        self.integer(side.starts[side.numbers[first]])
        self.literal(", ")
        self.integer(side.starts[side.numbers[last - 1] + 1] - 1)
        self.byte(c"]")


def bead_array(tuple source_arrays, tuple target_arrays, const float[::1] values, bytes signature not None):
    """The beads that have these scores, as UTF-8. `signature` is a JSON string.

    Each side is its column, its beads' sentence numbers in rising order, their offsets, and the list of all its
    sentences.
    """
    cdef BeadSide source = BeadSide(*source_arrays), target = BeadSide(*target_arrays)
    cdef JsonWriter writer = JsonWriter()
    cdef const char *signed_by = signature
    cdef Py_ssize_t bead
    result = bytearray(source.room() + target.room() + (BEAD_BYTES + len(signature)) * (values.shape[0] + 1))
    writer.out = result
    with nogil:
        writer.byte(c"[")
        for bead in range(values.shape[0]):
            if bead:
                writer.literal(", ")
            writer.literal('{"source": "')
            writer.text(source)
            writer.literal('", "target": "')
            writer.text(target)
            writer.literal('", "score": ')
            writer.score(values[bead])
            writer.literal(', "source_indices": [')
            writer.indices(source, bead)
            writer.literal('], "target_indices": [')
            writer.indices(target, bead)
            writer.literal('], "source_offsets": ')
            writer.span(source, bead)
            writer.literal(', "target_offsets": ')
            writer.span(target, bead)
            writer.literal(', "signature": ')
            writer.literal(signed_by)
            writer.byte(c"}")
        writer.byte(c"]")
    return memoryview(result)[:writer.size]
