"""Bead scores from sentence lengths alone. `priors` are the log probabilities of the lattice's shapes."""

from cython cimport final
from libc.math cimport M_PI, M_SQRT1_2, erfc, fabs, log, sqrt
from libc.string cimport memset

from paralign._core.common cimport zeros
from paralign._core.aligner cimport MAX_SPAN, Lattice, Scorer

cdef enum:
    FARTHEST = 36  # standard deviations; the normal tail beyond them is too small for a double
    STEPS = 64  # entries of the tail's table for each of them


cdef object span_logs(const float[::1] lengths):
    """Row b - 1 has, at column j, the logarithm of the length of the b sentences before j."""
    cdef Py_ssize_t b, j, n = lengths.shape[0]
    cdef double total
    result = zeros("f", MAX_SPAN * (n + 1))
    cdef float[::1] logs = result
    with nogil:
        for j in range(n + 1):
            total = 0
            for b in range(min(j, MAX_SPAN)):
                total += lengths[j - 1 - b]
                logs[b * (n + 1) + j] = <float>log(total)
    return result


cdef class BrownScorer(Scorer):
    """The log probability of a bead's shape and target lengths, given its source lengths.

    The logarithm of the ratio of the two sides is normal, and each way of dividing the target side among
    its sentences is equally likely. Lengths are positive.
    """

    cdef const float[::1] source_logs, target_logs, priors
    cdef float mean, deviation

    def __init__(self, source_lengths, target_lengths, priors, float mean, float deviation):
        self.source_logs, self.target_logs = span_logs(source_lengths), span_logs(target_lengths)
        self.priors, self.mean, self.deviation = priors, mean, deviation

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, float *scores, Py_ssize_t stride) except -1 nogil:
        cdef Py_ssize_t k, j, lo = lattice.lo[i]
        cdef float b, base, expected, steepness = 1 / (2 * self.deviation * self.deviation)
        cdef const float *logs
        cdef float *row
        memset(scores, 0, lattice.n_shapes * stride * sizeof(float))
        for k in range(lattice.n_shapes):
            b, row = lattice.b[k], scores + k * stride
            base = self.priors[k] + <float>log(factorial(lattice.b[k] - 1) * sqrt(steepness / M_PI))
            expected = self.mean + self.source_logs[(lattice.a[k] - 1) * (lattice.n_source + 1) + i]
            logs = &self.target_logs[(lattice.b[k] - 1) * (lattice.n_target + 1) + lo]
            for j in range(lattice.hi[i] - lo + 1):
                row[j] = base - steepness * (logs[j] - expected) * (logs[j] - expected) - b * logs[j]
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

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, float *scores, Py_ssize_t stride) except -1 nogil:
        cdef Py_ssize_t k, j, lo = lattice.lo[i]
        cdef double source, target
        memset(scores, 0, lattice.n_shapes * stride * sizeof(float))
        for k in range(lattice.n_shapes):
            source = self.source_ends[i] - self.source_ends[max(i - lattice.a[k], 0)]
            for j in range(max(lo, lattice.b[k]), lattice.hi[i] + 1):
                target = self.target_ends[j] - self.target_ends[j - lattice.b[k]]
                scores[k * stride + j - lo] = self.priors[k] + <float>self.match(source, target)
        return 0
