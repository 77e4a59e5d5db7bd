"""The longest chain of points that are in order in both texts.

`Chainer` has a search of its own, because it weighs each step and does not merely count the points.
"""

cimport cython
from libc.stdint cimport int32_t

from paralign._core.common cimport blank, zeros


@cython.final
@cython.internal
cdef class RisingChain:
    """A workspace for up to `capacity` points, which the caller writes into `heights` in order."""

    cdef int32_t[::1] heights, members, previous

    def __cinit__(self, Py_ssize_t capacity):
        self.heights, self.members = blank("i", capacity), blank("i", capacity)
        self.previous = blank("i", capacity)

    cdef Py_ssize_t find(self, Py_ssize_t n, bint strict) noexcept nogil:
        """Lists a longest chain among the first `n` points in `members`, and returns its length.

        Its heights never fall, and if it is `strict` they always rise. This takes n log n steps.
        """
        cdef Py_ssize_t k, low, high, middle, length = 0
        cdef int32_t height
        # Until the end, `members` has the last point of the lowest chain of each length.
        for k in range(n):
            low, high = 0, length
            while low < high:
                middle = (low + high) // 2
                height = self.heights[self.members[middle]]
                if height < self.heights[k] or height == self.heights[k] and not strict:
                    low = middle + 1
                else:
                    high = middle
            self.members[low], self.previous[k] = <int32_t>k, self.members[low - 1] if low else -1
            length = max(length, low + 1)
        for k in range(length - 1, 0, -1):
            self.members[k - 1] = self.previous[self.members[k]]
        return length


def longest_chain(const int32_t[::1] heights not None, bint strict):
    """The places, in order, of the most `heights` that never fall or, if `strict`, that always rise."""
    cdef RisingChain chain = RisingChain(heights.shape[0])
    cdef Py_ssize_t k, length
    with nogil:
        for k in range(heights.shape[0]):
            chain.heights[k] = heights[k]
        length = chain.find(heights.shape[0], strict)
    result = zeros("i", length)
    cdef int32_t[::1] places = result
    for k in range(length):
        places[k] = chain.members[k]
    return result
