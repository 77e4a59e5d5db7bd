"""Anchors for the corridor: the best monotone chain of rare matches, cleared of outliers."""

cimport cython
from libc.math cimport log
from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, Side, Table, blank, grown

cdef enum:
    REACH = 24  # Two points of one run are at most this many sentences apart.
    LINE_POINTS = 24  # One regression line is fitted to this many points.
    MAX_POINTS = 48  # A pair of words that would give more points than this gives none.
    MOST_OVERSPENT = 4  # The last class of pairs may cost this many times the points that are left to spend.

cdef double RUN_TOLL = 2  # A run pays this for its start, besides the logarithm of the number of points.

cdef struct Point:  # A source and a target sentence that hold matching words.
    int32_t i, j, word
    int32_t before  # The point before it in its best chain, or -1.
    int32_t starts_run
    double score


@cython.final
cdef class Chainer:
    """A workspace for one thread.

    Two words are a match if their entry has at least `least` links, and `share` of the rarer one's total.
    """

    cdef Side source, target
    cdef int32_t[::1] starts, partners, source_counts, target_counts, seen, ends, places
    cdef Point[::1] points
    cdef Py_ssize_t n_points
    cdef Ints kept
    cdef Scatter line

    def __init__(self, Side source not None, Side target not None, counts, float least, float share):
        cdef Table table = counts.table
        cdef const float[::1] source_totals = counts.totals[0], target_totals = counts.totals[1]
        cdef Py_ssize_t word, k, n = 0
        self.source, self.target = source, target
        self.starts, self.partners = blank("i", source.n_words + 1), blank("i", len(table))
        self.source_counts, self.seen = blank("i", source.n_words), blank("i", source.n_words)
        self.target_counts, self.ends = blank("i", target.n_words), blank("i", target.n_words)
        self.points, self.kept = blank("iiiiid", 0), Ints()
        self.line = Scatter(LINE_POINTS)
        with nogil:
            for word in range(source.n_words):
                for k in range(table.starts[word], table.starts[word + 1]):
                    if table.values[k] >= max(least, share * min(source_totals[word], target_totals[table.columns[k]])):
                        self.partners[n] = table.columns[k]
                        n += 1
                self.starts[word + 1] = <int32_t>n

    def anchors(self, int32_t i0, int32_t j0, int32_t i1, int32_t j1, int32_t spacing):
        """Cells, at least `spacing` apart, between (i0, j0) and (i1, j1), where matched sentences start."""
        self.places = blank("i", self.target.offsets[j1] - self.target.offsets[j0])
        cdef int32_t[::1] latest = blank("i", j1 - j0), tree = blank("i", j1 - j0 + 1)
        self.kept.size = 0
        with nogil:
            self.collect(i0, j0, i1, j1)
            if self.n_points:
                self.thin(self.connect(i1 - i0, latest, tree), i0, j0, spacing)
        cells = self.kept.to_array()
        return list(zip(cells[::2], cells[1::2]))[::-1]

    cdef int collect(self, int32_t i0, int32_t j0, int32_t i1, int32_t j1) except -1 nogil:
        """The points of the rarest matches, row by row, up to about one for each sentence."""
        cdef Py_ssize_t k, at, sentence, n_places = 0, budget = i1 - i0 + j1 - j0, limit = 0, size
        cdef Py_ssize_t first = self.source.offsets[i0], last = self.source.offsets[i1]
        cdef double cost[MAX_POINTS + 1]
        cdef int32_t word, other, start, stop
        cdef bint equal
        for k in range(first, last):
            self.source_counts[self.source.ids[k]] += 1
        for k in range(self.target.offsets[j0], self.target.offsets[j1]):
            self.target_counts[self.target.ids[k]] += 1
            self.ends[self.target.ids[k]] = -1
        for sentence in range(j0, j1):
            for k in range(self.target.offsets[sentence], self.target.offsets[sentence + 1]):
                word = self.target.ids[k]
                if self.ends[word] < 0:
                    self.ends[word] = <int32_t>n_places
                    n_places += self.target_counts[word]
                self.places[self.ends[word]] = <int32_t>(sentence - j0)
                self.ends[word] += 1
        for k in range(MAX_POINTS + 1):
            cost[k] = 0
        for k in range(first, last):
            word = self.source.ids[k]
            if not self.seen[word]:
                self.seen[word] = 1
                for at in range(self.starts[word], self.starts[word + 1]):
                    size = count_matches(self.source_counts[word], self.target_counts[self.partners[at]])
                    cost[size if size <= MAX_POINTS else 0] += size
        while limit < MAX_POINTS and budget > 0 and cost[limit + 1] <= MOST_OVERSPENT * budget:
            limit += 1
            budget -= <Py_ssize_t>cost[limit]
        self.n_points = 0
        for sentence in range(i0, i1):
            for k in range(self.source.offsets[sentence], self.source.offsets[sentence + 1]):
                word = self.source.ids[k]
                for at in range(self.starts[word], self.starts[word + 1]):
                    other = self.partners[at]
                    size = count_matches(self.source_counts[word], self.target_counts[other])
                    if 0 < size <= limit:
                        equal = self.source_counts[word] == self.target_counts[other]
                        start = self.ends[other] - self.target_counts[other] + equal * (self.seen[word] - 1)
                        stop = start + 1 if equal else self.ends[other]
                        while start < stop:
                            self.add(Point(<int32_t>(sentence - i0), self.places[start], word, -1, True, 0))
                            start += 1
                self.seen[word] += 1
        for k in range(first, last):
            self.source_counts[self.source.ids[k]] = self.seen[self.source.ids[k]] = 0
        for k in range(self.target.offsets[j0], self.target.offsets[j1]):
            self.target_counts[self.target.ids[k]] = 0
        return 0

    cdef int add(self, Point point) except -1 nogil:
        if self.n_points == self.points.shape[0]:
            with gil:
                self.points = grown(self.points, self.n_points + 1)
        self.points[self.n_points] = point
        self.n_points += 1
        return 0

    cdef Py_ssize_t connect(self, Py_ssize_t n, int32_t[::1] latest, int32_t[::1] tree) except -2 nogil:
        """Links each point to the best one before it, and returns the last of the best chain, or -1.

        A step gains by how unlikely a point so near and so well in line is by chance. A run of steps must
        pay for its start, so a chain has few runs: one for each stretch between missing chapters. That makes
        this a weighted chain, which `RisingChain` cannot find.

        Two arrays of zeros come to hold points, each plus one. `latest` has the last point in each column, and
        `tree` is a Fenwick tree of the best point to the left of each column.
        """
        cdef Point[::1] points = self.points
        cdef Py_ssize_t n_found = self.n_points, m = latest.shape[0], first = 0, last, k, j, best = -1
        cdef double start = log(<double>n_found) + RUN_TOLL, surprise = log(<double>n * m / (2 * n_found)), score
        cdef double logs[2 * REACH + 2]
        cdef Py_ssize_t rise, run, other
        for k in range(1, 2 * REACH + 2):
            logs[k] = log(<double>k)
        while first < n_found:
            last = first
            while last < n_found and points[last].i == points[first].i:
                last += 1
            for k in range(first, last):
                points[k].score, j = -start, points[k].j
                while j > 0:
                    if tree[j] and points[tree[j] - 1].score - start > points[k].score:
                        points[k].score, points[k].before = points[tree[j] - 1].score - start, tree[j] - 1
                    j &= j - 1
                for j in range(max(points[k].j - REACH, 0), points[k].j):
                    other = latest[j] - 1
                    if other >= 0 and points[k].i - points[other].i <= REACH:
                        rise, run = points[k].i - points[other].i, points[k].j - j
                        score = surprise - logs[max(rise, run)] - logs[2 * max(rise - run, run - rise) + 1]
                        if points[other].word == points[k].word:  # Words come in bursts, which prove little.
                            score = min(score, 0)
                        if points[other].score + score > points[k].score:
                            points[k].score, points[k].before = points[other].score + score, <int32_t>other
                            points[k].starts_run = False
            for k in range(first, last):
                j = points[k].j
                if not latest[j] or points[k].score > points[latest[j] - 1].score - start:
                    latest[j] = <int32_t>k + 1
                if points[k].score > 0:
                    best = k if best < 0 or points[k].score > points[best].score else best
                    j += 1
                    while j <= m:
                        if not tree[j] or points[k].score > points[tree[j] - 1].score:
                            tree[j] = <int32_t>k + 1
                        j += j & -j
            first = last
        return best

    cdef int thin(self, Py_ssize_t point, int32_t i0, int32_t j0, int32_t spacing) except -1 nogil:
        """Keeps, last first, the points of a chain that lie in the band of their neighbours, spaced out.

        The two ends of a run have support from one side only, and are left out.
        """
        cdef Point[::1] points = self.points
        cdef int32_t last_i = 0x7FFFFFFF
        cdef Py_ssize_t k
        cdef bint ends_run = True, first_of_run = True
        while point >= 0:
            if not ends_run and not points[point].starts_run:
                self.line.add(points[point].i, points[point].j, 0)
            ends_run = points[point].starts_run
            if self.line.size == LINE_POINTS or ends_run:
                self.line.keep_in_band(True)
                for k in range(self.line.size):
                    if last_i - self.line.x[k] >= spacing or first_of_run or ends_run and k == self.line.size - 1:
                        last_i, first_of_run = self.line.x[k], False
                        self.kept.push(i0 + self.line.x[k])
                        self.kept.push(j0 + self.line.y[k])
                self.line.size, first_of_run = 0, ends_run
            point = points[point].before
        return 0


cdef inline Py_ssize_t count_matches(Py_ssize_t n_source, Py_ssize_t n_target) noexcept nogil:
    """Equally frequent words pair off in order; of others, each occurrence may go with any."""
    return n_source if n_source == n_target else n_source * n_target
