from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer

cdef struct Link:
    int32_t source, target, entry
    float count

cdef struct Example:  # a bead that is learned from
    int32_t first[2]  # tokens, source and target
    int32_t size[2]
    float weight
    int32_t first_link, n_links


cdef class Counts:
    cdef readonly object table
    cdef readonly tuple totals
    cdef tuple homes
    cdef Buffer examples, links


cdef inline float nearness(float x, float y, float pull) noexcept nogil:
    """Favours tokens at like places, from 0 to 1, in their beads. Its mean is 1."""
    cdef float close = 1 - max(x - y, y - x)
    close *= close
    return 1 - pull + 3 * pull * close * close
