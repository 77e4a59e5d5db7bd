"""Bead scores from sentence lengths alone. `priors` are the log probabilities of the lattice's shapes."""

from cython cimport final
from libc.math cimport M_PI, M_SQRT1_2, erfc, fabs, log, sqrt

from paralign._core.common cimport blank
from paralign._core.aligner cimport MAX_SPAN, Lattice, Scorer

cdef enum:
    FARTHEST = 36  # Beyond this many standard deviations, the normal tail is too small for a double.
    STEPS = 64  # The table of the tail has this many entries for each standard deviation.


cdef float[:, ::1] span_logs(const float[::1] lengths):
    """Row b - 1 has, at column j, the logarithm of the length of the b sentences before j."""
    cdef Py_ssize_t b, j, n = lengths.shape[0]
    cdef double total
    cdef float[:, ::1] logs = blank("f", MAX_SPAN, n + 1)
    with nogil:
        for j in range(n + 1):
            total = 0
            for b in range(min(j, MAX_SPAN)):
                total += lengths[j - 1 - b]
                logs[b, j] = <float>log(total)
    return logs


cdef class BrownScorer(Scorer):
    """The log probability of a bead's shape and target lengths, given its source lengths.

    The logarithm of the ratio of the two sides is normal, and each way of dividing the target side among
    its sentences is equally likely. Lengths are positive.
    """

    cdef float[:, ::1] source_logs, target_logs
    cdef const float[::1] priors
    cdef float mean, deviation

    def __init__(self, source_lengths, target_lengths, priors, float mean, float deviation):
        self.source_logs, self.target_logs = span_logs(source_lengths), span_logs(target_lengths)
        self.priors, self.mean, self.deviation = priors, mean, deviation

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride) except -1 nogil:
        cdef Py_ssize_t k, j, lo = lattice.lo[i]
        cdef float b, base, expected, found, steepness = 1 / (2 * self.deviation * self.deviation)
        lattice.clear_scores(first, stride, 0)
        for k in range(lattice.n_shapes):
            b = lattice.b[k]
            base = self.priors[k] + <float>log(factorial(lattice.b[k] - 1) * sqrt(steepness / M_PI))
            expected = self.mean + self.source_logs[lattice.a[k] - 1, i]
            for j in range(lattice.hi[i] - lo + 1):
                found = self.target_logs[lattice.b[k] - 1, lo + j]
                lattice.scores[k, first + j] = base - steepness * (found - expected) * (found - expected) - b * found
        return 0


cdef inline double factorial(int n) noexcept nogil:
    return 1 if n < 2 else n * factorial(n - 1)


@final
cdef class GaleChurchScorer(Scorer):
    """The log of a shape's prior times the chance of so large a difference in length.

    ``ends[k]`` is the length of a side's first k sentences, both sides in the same unit. The difference is
    normal, with `variance` for each unit of the bead's mean length.
    """

    cdef const double[::1] source_ends, target_ends
    cdef const float[::1] priors
    cdef double variance
    cdef double tails[FARTHEST * STEPS + 2]

    def __init__(self, source_ends, target_ends, priors, double variance):
        cdef Py_ssize_t k
        self.source_ends, self.target_ends = source_ends, target_ends
        self.priors, self.variance = priors, variance
        for k in range(FARTHEST * STEPS + 2):
            self.tails[k] = log(erfc(M_SQRT1_2 * k / STEPS))

    def unmatched(self, double length):
        """The same logarithm of a chance, for a sentence of this length with nothing opposite."""
        return self.match(length, 0)

    cdef inline double match(self, double source, double target) noexcept nogil:
        if source + target <= 0:
            return 0
        cdef double z = min(fabs(source - target) / sqrt(self.variance * (source + target) / 2), FARTHEST)
        cdef Py_ssize_t k = <Py_ssize_t>(z * STEPS)
        return self.tails[k] + (self.tails[k + 1] - self.tails[k]) * (z * STEPS - k)

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride) except -1 nogil:
        cdef Py_ssize_t k, j, lo = lattice.lo[i]
        cdef double source, target
        lattice.clear_scores(first, stride, 0)
        for k in range(lattice.n_shapes):
            source = self.source_ends[i] - self.source_ends[max(i - lattice.a[k], 0)]
            for j in range(max(lo, lattice.b[k]), lattice.hi[i] + 1):
                target = self.target_ends[j] - self.target_ends[j - lattice.b[k]]
                lattice.scores[k, first + j - lo] = self.priors[k] + <float>self.match(source, target)
        return 0
