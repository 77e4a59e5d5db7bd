"""Finds known runs of words in a text, or cuts the text into the best of them."""

from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Buffer, zeros
from paralign._core.common cimport Vocabulary


cdef class RunFinder:
    """Run r is the `lengths[r]` words of the text `ids` from `firsts[r]` on.

    A run goes on over a word only where `continues` is set for it, which it must not be at a segment's start.
    """

    cdef const int32_t[::1] ids
    cdef const uint8_t[::1] continues
    cdef Vocabulary prefixes  # whose "characters" are word ids
    cdef int32_t[::1] run_of  # by prefix, plus one
    cdef int32_t[::1] longest  # by first word

    def __cinit__(
        self,
        const int32_t[::1] ids not None,
        const uint8_t[::1] continues not None,
        Py_ssize_t n_words,
        const int32_t[::1] firsts not None,
        const int32_t[::1] lengths not None,
    ):
        cdef Py_ssize_t run, length
        cdef int32_t prefix = 0
        self.ids, self.continues, self.prefixes = ids, continues, Vocabulary()
        self.run_of, self.longest = zeros("i", sum(lengths)), zeros("i", n_words)
        with nogil:
            for run in range(firsts.shape[0]):
                for length in range(min(lengths[run], 2), lengths[run] + 1):
                    prefix = self.prefixes.intern(&ids[firsts[run]], length)
                self.run_of[prefix] = <int32_t>run + 1
                self.longest[ids[firsts[run]]] = max(self.longest[ids[firsts[run]]], lengths[run])

    cdef inline int32_t run_at(self, Py_ssize_t k, Py_ssize_t length) noexcept nogil:
        """The run of `length` words at k; else -1, or -2 if there is no longer one either."""
        if length > self.longest[self.ids[k]] or k + length > self.ids.shape[0]:
            return -2
        if length > 1 and not self.continues[k + length - 1]:
            return -2
        cdef int32_t prefix = self.prefixes.find(&self.ids[k], length)
        return self.run_of[prefix] - 1 if prefix >= 0 else -1 if length == 1 else -2

    def locate(self, const int32_t[::1] offsets not None, Py_ssize_t step, Py_ssize_t shortest):
        """The runs of `shortest` words or more in every `step`-th segment, and those segments' offsets."""
        cdef Buffer found = Buffer(), ends = Buffer()
        cdef Py_ssize_t segment, k, length
        cdef int32_t run
        with nogil:
            ends.push(0)
            for segment in range(offsets.shape[0] - 1):
                if segment % step:
                    continue
                for k in range(offsets[segment], offsets[segment + 1]):
                    length, run = shortest, -1
                    while run != -2:
                        run = self.run_at(k, length)
                        length += 1
                        if run >= 0:
                            found.push(run)
                if found.size // 4 > 0x7FFFFFFF:
                    with gil:
                        raise MemoryError("too many terms to count")
                ends.push(<int32_t>(found.size // 4))
        return found.to_array("i"), ends.to_array("i")

    def cut(self, const int32_t[::1] starts, const int32_t[::1] stops, const double[::1] values):
        """Covers each stretch with the runs whose `values` have the largest sum. A lone word is worth 0.

        For each word of each stretch in turn, returns the chosen run of two or more that starts with it;
        or -2 inside one; or -1. It may run on many threads.
        """
        cdef Buffer result = Buffer(), sums = Buffer(), steps = Buffer()
        cdef Py_ssize_t stretch, start, n, k, length
        cdef double *best  # from each word to the end of the stretch
        cdef int32_t *chosen
        cdef int32_t *step
        cdef int32_t run
        with nogil:
            for stretch in range(starts.shape[0]):
                start, n = starts[stretch], stops[stretch] - starts[stretch]
                chosen = <int32_t *>result.extend(4 * n)
                best, step = <double *>sums.zeroed(8 * (n + 1)), <int32_t *>steps.reserve(4 * n)
                for k in range(n - 1, -1, -1):
                    best[k], step[k], chosen[k] = best[k + 1], 1, -1
                    for length in range(1, n - k + 1):
                        run = self.run_at(start + k, length)
                        if run == -2:
                            break
                        if run >= 0 and values[run] + best[k + length] > best[k]:
                            best[k], step[k] = values[run] + best[k + length], <int32_t>length
                            chosen[k] = run if length > 1 else -1
                k = 0
                while k < n:
                    for length in range(1, step[k]):
                        chosen[k + length] = -2
                    k += step[k]
        return result.to_array("i")
