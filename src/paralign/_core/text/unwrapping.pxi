"""Copies sentences out of a text, each on one line."""

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memcpy

from paralign._core.common cimport Ints


cdef inline bint is_unspaced(int32_t point) noexcept nogil:
    """Whether it is a character or a mark of Chinese or Japanese."""
    return 0x3000 <= point <= 0x30FF or 0x3400 <= point <= 0x9FFF or 0xFF01 <= point <= 0xFF9F


cdef inline bint needs_space(Text text, Py_ssize_t last, Py_ssize_t first) noexcept nogil:
    """Whether a space stands for the line break between these two characters."""
    cdef int32_t point = text.point(last)
    if is_unspaced(point) or is_unspaced(text.point(first)):
        return False
    if point != c"-" and point != c"/" and point != SOFT_HYPHEN or not NEWLINE < text.kind(last - 1) < END:
        return True
    return not LOWER <= text.kind(first) <= DIGIT or text.kind(last + 1) == SPACE


def unwrap(Text text not None, const int32_t[::1] bounds not None, const int32_t[::1] stanzas not None, bint squeeze):
    """Returns the sentences, each ended by a line feed, and the places in them where a line of verse starts.

    `bounds` and `stanzas` have starts and stops in turn. A place is a sentence's number and then an offset in
    it, or -1 for a sentence that starts inside a line. A soft hyphen at the end of a line is dropped. With
    `squeeze`, a run of spaces becomes one space.
    """
    cdef Ints joined = Ints(), verse = Ints()
    cdef Py_ssize_t sentence, at, stop, k, first, size = 0, stanza = 0
    cdef bint in_verse, breaks
    text.check_bounds(bounds)
    joined.reserve(text.points.shape[0] + bounds.shape[0])
    cdef const int32_t[::1] points = text.points
    cdef const uint8_t[::1] kinds = text.kinds
    cdef int32_t[::1] out = joined.items
    with nogil:
        for sentence in range(bounds.shape[0] // 2):
            at, stop, first = bounds[2 * sentence], bounds[2 * sentence + 1], size
            while stanza + 1 < stanzas.shape[0] and stanzas[stanza + 1] <= at:
                stanza += 2
            in_verse = stanza + 1 < stanzas.shape[0] and stanzas[stanza] < stop
            if in_verse:
                k = at
                while k > 0 and kinds[k - 1] == SPACE:
                    k -= 1
                verse.push(<int32_t>sentence)
                verse.push(0 if k == 0 or kinds[k - 1] == NEWLINE else -1)
            text.view(at, stop)
            while at < stop:
                k = at
                while k < stop and (
                    kinds[k] > NEWLINE or kinds[k] == SPACE and k + 1 < stop and kinds[k + 1] > NEWLINE
                ):
                    k += 1
                if k > at:
                    memcpy(&out[size], &points[at], (k - at) * sizeof(int32_t))
                    size, at = size + k - at, k
                    continue
                k, breaks = at, False
                while k < stop and kinds[k] <= NEWLINE:
                    breaks |= kinds[k] == NEWLINE
                    k += 1
                if not breaks:
                    for at in range(at, at + 1 if squeeze else k):
                        out[size] = points[at]
                        size += 1
                elif in_verse or needs_space(text, at - 1, k):
                    out[size] = c" "
                    size += 1
                elif text.point(at - 1) == SOFT_HYPHEN:
                    size -= 1
                if breaks and in_verse:
                    verse.push(<int32_t>sentence)
                    verse.push(<int32_t>(size - first))
                at = k
            out[size] = c"\n"
            size += 1
    joined.size = size
    return string_of(joined), verse.to_array()
