"""Finds known runs of words in a text, or cuts the text into the best of them."""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint8_t

from paralign._core.common cimport Ints, Vocabulary, blank, zeros

cdef enum:
    NO_RUN = -1
    NO_LONGER_RUN = -2
    INSIDE_RUN = -2


@cython.final
cdef class RunFinder:
    """Run r is the `lengths[r]` words of the text `ids` from `firsts[r]` on.

    A run goes on over a word only where `continues` is set for it, which it must not be at a segment's start.
    """

    cdef const int32_t[::1] ids
    cdef const uint8_t[::1] continues
    cdef Vocabulary prefixes  # The "characters" of these words are word ids.
    cdef int32_t[::1] run_of  # For each prefix this has the run that it is, plus one.
    cdef int32_t[::1] longest  # For each word this has the length of the longest run that starts with it.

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
        self.run_of, self.longest = blank("i", sum(lengths)), blank("i", n_words)
        with nogil:
            for run in range(firsts.shape[0]):
                for length in range(min(lengths[run], 2), lengths[run] + 1):
                    prefix = self.prefixes.intern(&ids[firsts[run]], length)
                self.run_of[prefix] = <int32_t>run + 1
                self.longest[ids[firsts[run]]] = max(self.longest[ids[firsts[run]]], lengths[run])

    cdef inline int32_t run_at(self, Py_ssize_t k, Py_ssize_t length) noexcept nogil:
        """The run of `length` words at k; else NO_RUN, or NO_LONGER_RUN if no longer one is there either."""
        if length > self.longest[self.ids[k]] or k + length > self.ids.shape[0]:
            return NO_LONGER_RUN
        if length > 1 and not self.continues[k + length - 1]:
            return NO_LONGER_RUN
        cdef int32_t prefix = self.prefixes.find(&self.ids[k], length)
        return self.run_of[prefix] - 1 if prefix >= 0 else NO_RUN if length == 1 else NO_LONGER_RUN

    def locate(self, const int32_t[::1] offsets not None, Py_ssize_t step, Py_ssize_t shortest):
        """The runs of `shortest` words or more in every `step`-th segment, and those segments' offsets."""
        cdef Ints found = Ints(), ends = Ints()
        cdef Py_ssize_t segment, k, length
        cdef int32_t run
        with nogil:
            ends.push(0)
            for segment in range(offsets.shape[0] - 1):
                if segment % step:
                    continue
                for k in range(offsets[segment], offsets[segment + 1]):
                    length, run = shortest, NO_RUN
                    while run != NO_LONGER_RUN:
                        run = self.run_at(k, length)
                        length += 1
                        if run >= 0:
                            found.push(run)
                if found.size > INT32_MAX:
                    with gil:
                        raise MemoryError("too many terms to count")
                ends.push(<int32_t>found.size)
        return found.to_array(), ends.to_array()

    def cut(self, const int32_t[::1] starts, const int32_t[::1] stops, const double[::1] values):
        """Covers each stretch with the runs whose `values` have the largest sum. A lone word is worth 0.

        For each word of each stretch in turn, returns the chosen run of two or more that starts with it;
        or -2 inside one; or -1. It may run on many threads.
        """
        cdef Py_ssize_t stretch, start, n, k, length, done = 0, longest = 0
        for stretch in range(starts.shape[0]):
            done += stops[stretch] - starts[stretch]
            longest = max(longest, stops[stretch] - starts[stretch])
        result = zeros("i", done)
        cdef int32_t[::1] chosen = result, step = blank("i", longest)
        cdef double[::1] best = blank("d", longest + 1)  # This is the best sum from each word to the stretch's end.
        cdef int32_t run
        with nogil:
            done = 0
            for stretch in range(starts.shape[0]):
                start, n = starts[stretch], stops[stretch] - starts[stretch]
                best[n] = 0
                for k in range(n - 1, -1, -1):
                    best[k], step[k], chosen[done + k] = best[k + 1], 1, NO_RUN
                    for length in range(1, n - k + 1):
                        run = self.run_at(start + k, length)
                        if run == NO_LONGER_RUN:
                            break
                        if run >= 0 and values[run] + best[k + length] > best[k]:
                            best[k], step[k] = values[run] + best[k + length], <int32_t>length
                            chosen[done + k] = run if length > 1 else NO_RUN
                k = 0
                while k < n:
                    for length in range(1, step[k]):
                        chosen[done + k + length] = INSIDE_RUN
                    k += step[k]
                done += n
        return result
