"""Counts the segments that hold a source unit together with a target unit, and scores such pairs.

The table of all pairs is never stored. Each source unit's row is summed from its postings, and only its
best cells are kept. That takes the product of the two sides' sizes for each segment.
"""

cimport cython
from libc.math cimport log, sqrt
from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, Vocabulary, blank, grown, zeros

from paralign._core.anchors import bigram_sets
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

cdef enum:
    AHEAD = 3  # A segment's units are fetched into the cache this many segments before they are read.

cdef struct Tally:
    int32_t n_both
    int32_t last_segment  # Segments count from 1 here, so that 0 is none.

cdef struct Cell:
    int32_t column, n_both
    double score

LOGLIKE, COSINE, COEFFICIENTS = _LOGLIKE, _COSINE, _COEFFICIENTS


def count_segments(const int32_t[::1] ids not None, const int32_t[::1] offsets not None, Py_ssize_t n_units):
    """For each unit, the number of segments that hold it."""
    result = zeros("i", n_units)
    cdef int32_t[::1] counts = result, last = blank("i", n_units)
    cdef Py_ssize_t segment, k
    with nogil:
        for segment in range(1, offsets.shape[0]):
            for k in range(offsets[segment - 1], offsets[segment]):
                counts[ids[k]] += last[ids[k]] != segment
                last[ids[k]] = <int32_t>segment
    return result


@cython.final
cdef class Likeness:
    """Nazar's `l` and `sim` for a word of `source` and a word of `target`."""

    cdef Vocabulary source, target
    cdef const int32_t[::1] source_grams, source_offsets, target_grams, target_offsets

    def __cinit__(self, Vocabulary source not None, Vocabulary target not None):
        cdef Vocabulary grams = Vocabulary()
        self.source, self.target = source, target
        self.source_grams, self.source_offsets = bigram_sets(source, grams)
        self.target_grams, self.target_offsets = bigram_sets(target, grams)

    cdef double length_ratio(self, Py_ssize_t source, Py_ssize_t target) noexcept nogil:
        cdef double a = self.source.length(source), b = self.target.length(target)
        return 1 if min(a, b) >= 0.75 * max(a, b) else min(a, b) / max(a, b)

    cdef double dice(self, Py_ssize_t source, Py_ssize_t target) noexcept nogil:
        """The Dice coefficient of two words' bigrams. `NgramIndex` has the same for all pairs at once."""
        cdef Py_ssize_t i0 = self.source_offsets[source], i1 = self.source_offsets[source + 1]
        cdef Py_ssize_t j0 = self.target_offsets[target], j1 = self.target_offsets[target + 1]
        cdef Py_ssize_t i, j
        cdef int32_t n_shared = 0
        for i in range(i0, i1):
            for j in range(j0, j1):
                n_shared += self.source_grams[i] == self.target_grams[j]
        return 2.0 * n_shared / (i1 - i0 + j1 - j0) if n_shared else 0

    def of(self, const int32_t[::1] sources not None, const int32_t[::1] targets not None):
        """`sim` for each pair of word ids."""
        result = zeros("d", sources.shape[0])
        cdef double[::1] values = result
        cdef Py_ssize_t k
        with nogil:
            for k in range(sources.shape[0]):
                values[k] = self.dice(sources[k], targets[k])
        return result


@cython.final
cdef class Contingency:
    """`source` and `target` have the `ids` of their units, segments' `offsets`, and `counts` of segments.

    A pair is left out if fewer than `least_both` segments hold it, or fewer than `least_count` one of its
    units. `likeness` is for the measure COEFFICIENTS.
    """

    cdef const int32_t[::1] starts, segments, ids, offsets, source_counts, target_counts
    cdef double[::1] x_log_x  # This has a value for each count, if the measure is LOGLIKE.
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
        self.x_log_x = blank("d", self.offsets.shape[0] if measure == _LOGLIKE else 0)
        cdef Py_ssize_t x
        for x in range(1, self.x_log_x.shape[0]):
            self.x_log_x[x] = x * log(<double>x)

    cdef inline double log_likelihood(self, Py_ssize_t n_both, Py_ssize_t a, Py_ssize_t b) noexcept nogil:
        """Half of Dunning's G², as Ribeiro, Lopes and Mexia print it; 0 unless the two attract each other.

        `a` and `b` are the numbers of segments that hold each of the two units.
        """
        cdef Py_ssize_t n = self.offsets.shape[0] - 1
        if <double>n_both * n <= <double>a * b:
            return 0
        return (
            self.x_log_x[n_both] + self.x_log_x[a - n_both] + self.x_log_x[b - n_both]
            + self.x_log_x[n - a - b + n_both] + self.x_log_x[n]
            - self.x_log_x[a] - self.x_log_x[n - a] - self.x_log_x[b] - self.x_log_x[n - b]
        )

    cdef double score(self, Py_ssize_t row, Py_ssize_t column, int32_t n_both, double bar) noexcept nogil:
        """The pair's score. If that cannot exceed `bar`, it may be given as 0."""
        cdef double a = self.source_counts[row], b = self.target_counts[column], n = self.offsets.shape[0] - 1
        cdef double value
        if self.measure == _LOGLIKE:
            return self.log_likelihood(n_both, self.source_counts[row], self.target_counts[column])
        if self.measure == _COSINE:  # Only what exceeds chance counts.
            return (n_both - a * b / (n + 1)) / sqrt(a * b)
        value = self.likeness.length_ratio(row, column) + n_both / sqrt(a * b)
        return value + self.likeness.dice(row, column) if value + 1 > bar else 0

    cdef Py_ssize_t sum_row(self, Py_ssize_t row, Tally[::1] tallies, int32_t[::1] met) noexcept nogil:
        """Tallies the target units that share a segment with a source unit, and lists them in `met`."""
        cdef Py_ssize_t at, k, stop = self.starts[row + 1], n_met = 0, last_id = self.ids.shape[0] - 1
        cdef int32_t unit, segment, coming, previous = -1
        cdef Tally tally
        for at in range(self.starts[row], stop):
            segment, coming = self.segments[at], self.segments[min(at + AHEAD, stop - 1)]
            prefetch(&self.offsets[self.segments[min(at + 2 * AHEAD, stop - 1)]])
            prefetch(&self.ids[min(self.offsets[coming], last_id)])
            prefetch(&self.ids[min(self.offsets[coming + 1], last_id)])
            if segment != previous:
                for k in range(self.offsets[segment], self.offsets[segment + 1]):
                    unit = self.ids[k]
                    tally, met[n_met] = tallies[unit], unit
                    n_met += tally.n_both == 0
                    tallies[unit] = Tally(tally.n_both + (tally.last_segment != segment + 1), segment + 1)
            previous = segment
        return n_met

    def best(self, Py_ssize_t first, Py_ssize_t step, Py_ssize_t n_best):
        """The `n_best` cells with a positive score in rows `first`, `first + step` and so on, best first.

        Returns rows, columns, counts of segments and scores. It may run on many threads.
        """
        cdef Ints rows = Ints(), columns = Ints(), counts = Ints()
        cdef double[::1] scores = blank("d", 0)
        cdef Tally[::1] tallies = blank("ii", self.target_counts.shape[0])
        cdef int32_t[::1] met = blank("i", self.target_counts.shape[0] + 1)
        cdef Cell[::1] cells = blank("iid", n_best + 1)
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
                if rows.size + n_cells > scores.shape[0]:
                    with gil:
                        scores = grown(scores, rows.size + n_cells)
                for k in range(n_cells):
                    scores[rows.size] = cells[k].score
                    rows.push(<int32_t>row)
                    columns.push(cells[k].column)
                    counts.push(cells[k].n_both)
                row += step
        result = zeros("d", rows.size)
        cdef double[::1] kept_scores = result
        for k in range(rows.size):
            kept_scores[k] = scores[k]
        return rows.to_array(), columns.to_array(), counts.to_array(), result
