"""Counts the segments that hold a source unit together with a target unit, and scores such pairs.

The table of all pairs is never stored. Each source unit's row is summed from its postings, and only its
best cells are kept. That takes the product of the two sides' sizes for each segment.
"""

from libc.math cimport log, sqrt
from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer, zeros
from paralign._core.common cimport Vocabulary

from paralign._core.common import postings

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define paralign_prefetch(address) __builtin_prefetch(address)
    #else
    #define paralign_prefetch(address) ((void)(address))
    #endif
    """
    void prefetch "paralign_prefetch"(const void *address) noexcept nogil

cdef enum:
    _LOGLIKE, _COSINE, _COEFFICIENTS

cdef struct Tally:
    int32_t n_both, last_segment  # the latter plus one

cdef struct Cell:
    int32_t column, n_both
    double score

LOGLIKE, COSINE, COEFFICIENTS = _LOGLIKE, _COSINE, _COEFFICIENTS


cdef inline double log_likelihood(
    Py_ssize_t n_both, Py_ssize_t n_source, Py_ssize_t n_target, Py_ssize_t n, const double *x_log_x
) noexcept nogil:
    """Half of Dunning's G², as Ribeiro, Lopes and Mexia print it; 0 unless the two attract each other."""
    if <double>n_both * n <= <double>n_source * n_target:
        return 0
    return (
        x_log_x[n_both] + x_log_x[n_source - n_both] + x_log_x[n_target - n_both]
        + x_log_x[n - n_source - n_target + n_both] + x_log_x[n]
        - x_log_x[n_source] - x_log_x[n - n_source] - x_log_x[n_target] - x_log_x[n - n_target]
    )


def count_segments(const int32_t[::1] ids not None, const int32_t[::1] offsets not None, Py_ssize_t n_units):
    """For each unit, the number of segments that hold it."""
    result = zeros("i", n_units)
    cdef int32_t[::1] counts = result, last = zeros("i", n_units)
    cdef Py_ssize_t segment, k
    with nogil:
        for segment in range(1, offsets.shape[0]):
            for k in range(offsets[segment - 1], offsets[segment]):
                counts[ids[k]] += last[ids[k]] != segment
                last[ids[k]] = <int32_t>segment
    return result


cdef class Likeness:
    """Nazar's `l` and `sim` for a word of `source` and a word of `target`."""

    cdef Vocabulary source, target

    def __cinit__(self, Vocabulary source not None, Vocabulary target not None):
        self.source, self.target = source, target

    cdef double length_ratio(self, Py_ssize_t source, Py_ssize_t target) noexcept nogil:
        cdef double a = self.source.length(source), b = self.target.length(target)
        return 1 if min(a, b) >= 0.75 * max(a, b) else min(a, b) / max(a, b)

    cdef double dice(self, Py_ssize_t source, Py_ssize_t target) noexcept nogil:
        """Of the two sets of character bigrams."""
        cdef const int32_t *a = self.source.spelling(source)
        cdef const int32_t *b = self.target.spelling(target)
        cdef Py_ssize_t n_a = self.source.length(source) - 1, n_b = self.target.length(target) - 1
        cdef Py_ssize_t k, n_shared = 0, n_distinct = 0
        for k in range(n_a):
            n_shared += holds(b, n_b, a + k) and not holds(a, k, a + k)
        if n_shared == 0:
            return 0
        for k in range(n_a):
            n_distinct += not holds(a, k, a + k)
        for k in range(n_b):
            n_distinct += not holds(b, k, b + k)
        return 2.0 * n_shared / n_distinct

    def of(self, const int32_t[::1] sources not None, const int32_t[::1] targets not None):
        """`sim` for each pair of word ids."""
        result = zeros("d", sources.shape[0])
        cdef double[::1] values = result
        cdef Py_ssize_t k
        with nogil:
            for k in range(sources.shape[0]):
                values[k] = self.dice(sources[k], targets[k])
        return result


cdef inline bint holds(const int32_t *word, Py_ssize_t n_bigrams, const int32_t *bigram) noexcept nogil:
    cdef Py_ssize_t k
    cdef bint found = False
    for k in range(n_bigrams):
        found |= (word[k] == bigram[0]) & (word[k + 1] == bigram[1])
    return found


cdef class Contingency:
    """`source` and `target` have the `ids` of their units, segments' `offsets`, and `counts` of segments.

    A pair is left out if fewer than `least_both` segments hold it, or fewer than `least_count` one of its
    units. `likeness` is for the measure COEFFICIENTS.
    """

    cdef const int32_t[::1] starts, segments, ids, offsets, source_counts, target_counts
    cdef double[::1] x_log_x  # for each count, if the measure is LOGLIKE
    cdef int measure
    cdef int32_t least_both, least_count
    cdef Likeness likeness

    def __cinit__(self, source, target, int measure, least_both, least_count, Likeness likeness):
        if len(source.offsets) != len(target.offsets) or measure == _COEFFICIENTS and likeness is None:
            raise ValueError("the two sides differ in segments, or the measure lacks the spellings")
        self.starts, self.segments = postings(source.ids, source.offsets, len(source.counts))
        self.ids, self.offsets = target.ids, target.offsets
        self.source_counts, self.target_counts = source.counts, target.counts
        self.measure, self.likeness = measure, likeness
        self.least_both, self.least_count = least_both, least_count
        self.x_log_x = zeros("d", self.offsets.shape[0] if measure == _LOGLIKE else 0)
        cdef Py_ssize_t x
        for x in range(1, self.x_log_x.shape[0]):
            self.x_log_x[x] = x * log(<double>x)

    cdef double score(self, Py_ssize_t row, Py_ssize_t column, int32_t n_both, double bar) noexcept nogil:
        """The pair's score. If that cannot exceed `bar`, it may be given as 0."""
        cdef double a = self.source_counts[row], b = self.target_counts[column], n = self.offsets.shape[0] - 1
        cdef double value
        if self.measure == _LOGLIKE:
            return log_likelihood(n_both, <Py_ssize_t>a, <Py_ssize_t>b, <Py_ssize_t>n, &self.x_log_x[0])
        if self.measure == _COSINE:  # of what exceeds chance
            return (n_both - a * b / (n + 1)) / sqrt(a * b)
        value = self.likeness.length_ratio(row, column) + n_both / sqrt(a * b)
        return value + self.likeness.dice(row, column) if value + 1 > bar else 0

    cdef Py_ssize_t sum_row(self, Py_ssize_t row, Tally *tallies, int32_t *met) noexcept nogil:
        cdef Py_ssize_t at, k, stop = self.starts[row + 1], n_met = 0
        cdef int32_t unit, segment, previous = -1
        cdef const int32_t *ids = &self.ids[0]
        cdef Tally tally
        for at in range(self.starts[row], stop):
            segment = self.segments[at]
            prefetch(&self.offsets[self.segments[min(at + 6, stop - 1)]])
            prefetch(ids + self.offsets[self.segments[min(at + 3, stop - 1)]])
            prefetch(ids + self.offsets[self.segments[min(at + 3, stop - 1)] + 1])
            if segment != previous:
                for k in range(self.offsets[segment], self.offsets[segment + 1]):
                    unit = ids[k]
                    tally, met[n_met] = tallies[unit], unit
                    n_met += tally.n_both == 0
                    tallies[unit] = Tally(tally.n_both + (tally.last_segment != segment + 1), segment + 1)
            previous = segment
        return n_met

    def best(self, Py_ssize_t first, Py_ssize_t step, Py_ssize_t n_best):
        """The `n_best` cells with a positive score in rows `first`, `first + step` and so on, best first.

        Returns rows, columns, counts of segments and scores. It may run on many threads.
        """
        cdef Buffer scratch = Buffer(), touched = Buffer(), kept = Buffer()
        cdef Buffer rows = Buffer(), columns = Buffer(), counts = Buffer(), scores = Buffer()
        cdef Tally *tallies = <Tally *>scratch.zeroed(self.target_counts.shape[0] * sizeof(Tally))
        cdef int32_t *met = <int32_t *>touched.reserve(4 * (self.target_counts.shape[0] + 1))
        cdef Cell *cells = <Cell *>kept.reserve((n_best + 1) * sizeof(Cell))
        cdef Py_ssize_t row = first, k, at, n_met, n_cells
        cdef Cell cell
        cdef double bar
        with nogil:
            while row < self.source_counts.shape[0] and self.ids.shape[0]:
                n_met = self.sum_row(row, tallies, met) if self.source_counts[row] >= self.least_count else 0
                n_cells, bar = 0, 0
                for k in range(n_met):
                    cell = Cell(met[k], tallies[met[k]].n_both, 0)
                    tallies[met[k]] = Tally(0, 0)
                    if cell.n_both >= self.least_both and self.target_counts[cell.column] >= self.least_count:
                        cell.score = self.score(row, cell.column, cell.n_both, bar)
                    if cell.score > bar:
                        at = n_cells
                        while at > 0 and cells[at - 1].score < cell.score:
                            cells[at] = cells[at - 1]
                            at -= 1
                        cells[at], n_cells = cell, min(n_cells + 1, n_best)
                        bar = cells[n_best - 1].score if n_cells == n_best else 0
                for k in range(n_cells):
                    rows.push(<int32_t>row)
                    columns.push(cells[k].column)
                    counts.push(cells[k].n_both)
                    (<double *>scores.extend(8))[0] = cells[k].score
                row += step
        return rows.to_array("i"), columns.to_array("i"), counts.to_array("i"), scores.to_array("d")
