"""Nazar's sentence step: each source sentence ranks all target sentences by the mean of its coefficients."""

from cpython.exc cimport PyErr_CheckSignals
from cython cimport final
from libc.stdint cimport int32_t, int64_t

from paralign._core.common cimport blank, zeros


@final
cdef class Overlap:
    """One coefficient: the source terms that have one of their `partners` in the target sentence, over the
    number of terms in the sentence that has more. A row of `source` or `target` holds each term once.
    """

    cdef Rows source, target, partners, postings
    cdef int64_t[::1] last_counted
    cdef int64_t n_counted

    def __init__(self, Rows source not None, Rows target not None, Rows partners not None):
        self.source, self.target, self.partners, self.postings = source, target, partners, target.transposed()
        self.last_counted = zeros("q", target.n_rows)

    cdef int add_to(self, Py_ssize_t i, float[::1] totals) except -1 nogil:
        """Adds its value for source sentence i and each target sentence."""
        cdef Py_ssize_t k, n, m
        cdef int32_t term, partner, j, size = self.source.offsets[i + 1] - self.source.offsets[i]
        for k in range(self.source.offsets[i], self.source.offsets[i + 1]):
            term = self.source.terms[k]
            self.n_counted += 1
            for n in range(self.partners.offsets[term], self.partners.offsets[term + 1]):
                partner = self.partners.terms[n]
                for m in range(self.postings.offsets[partner], self.postings.offsets[partner + 1]):
                    j = self.postings.terms[m]
                    if self.last_counted[j] != self.n_counted:
                        self.last_counted[j] = self.n_counted
                        totals[j] += <float>1 / max(size, self.target.offsets[j + 1] - self.target.offsets[j])
        return 0


cdef inline float likeness(float x, float y) noexcept nogil:
    return min(x, y) / max(x, y)


def link_sentences(
    const float[::1] source_lengths not None,
    const float[::1] target_lengths not None,
    list overlaps not None,
    float near_enough,
    Py_ssize_t max_uses,
):
    """Each source sentence's target sentence, or -1, and the mean of the coefficients for that pair.

    The coefficients are `overlaps`, `pos`, and `l`, which is 1 from `near_enough` up. Lengths are positive.
    A target sentence keeps its `max_uses` best claims; a source sentence that loses moves on to its next
    candidate. The time is quadratic and the memory linear.
    """
    cdef Py_ssize_t n_source = source_lengths.shape[0], n_target = target_lengths.shape[0]
    result = zeros("i", n_source), zeros("f", n_source)
    cdef int32_t[::1] choices = result[0]
    cdef float[::1] means = result[1]
    # A target sentence's claims are in falling order. Each is held by a source sentence, which counts from 1.
    cdef float[:, ::1] claims = blank("f", n_target, max_uses)
    cdef int32_t[:, ::1] holders = blank("i", n_target, max_uses)
    cdef float[::1] totals = zeros("f", n_target), to_beat = zeros("f", n_target)
    cdef Py_ssize_t first, i, j, k, best, n_coefficients = len(overlaps) + 2
    cdef float length, position, highest
    cdef Overlap overlap
    for first in range(n_source):
        i = first
        while i >= 0:
            PyErr_CheckSignals()
            with nogil:
                position = <float>(i + 1) / n_source * n_target
                for j in range(n_target):
                    length = likeness(source_lengths[i], target_lengths[j])
                    totals[j] = (1 if length >= near_enough else length) + likeness(position, <int32_t>j + 1)
            for overlap in overlaps:
                with nogil:
                    overlap.add_to(i, totals)
            with nogil:
                best, highest = -1, 0
                for j in range(n_target):
                    if totals[j] > highest and totals[j] > to_beat[j]:
                        best, highest = j, totals[j]
                choices[i], means[i] = <int32_t>best, highest / n_coefficients
                if best < 0:
                    break
                k = max_uses - 1
                j = holders[best, k] - 1  # The weakest claim goes, and its holder tries again.
                while k > 0 and claims[best, k - 1] < highest:
                    claims[best, k], holders[best, k] = claims[best, k - 1], holders[best, k - 1]
                    k -= 1
                claims[best, k], holders[best, k] = highest, <int32_t>i + 1
                to_beat[best], i = claims[best, max_uses - 1], j
    return result
