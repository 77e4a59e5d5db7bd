"""The rates of the bead model: shapes, omissions, lengths and boundaries, estimated from a path."""

from libc.math cimport log, pow, sqrt
from libc.string cimport memset

from paralign._core.common cimport zeros
from paralign._core.common cimport N_CLOSINGS, N_OPENINGS, PARAGRAPH, Side

N_COUNTS = sizeof(Tally) // sizeof(double)

cdef enum:
    LONGEST_RUN = 4  # omissions that count towards the rate of runs, which one lost chapter would swamp
    NEIGHBOURS = 100  # beads each way that give the local ratio of lengths


cdef class Rates:
    """Log ratios for the bead score. `counts` is what was seen on `path` alone.

    `known` are counts from other texts. `ratio`, of target to source length, holds until there are counts.
    """

    def __init__(self, Side source not None, Side target not None, Path path, known, double ratio, settings):
        cdef double[::1] own, prior = known
        cdef Tally tally
        cdef Py_ssize_t k
        self.source, self.target = source, target
        self.counts = own = zeros("d", N_COUNTS)
        self.scaled_lengths = zeros("f", source.n_sentences)
        if prior.shape[0] != own.shape[0]:
            raise ValueError("the known counts are of another size")
        if path is not None:
            count_beads(<Tally *>&own[0], source, target, path)
        cdef double weight = min(1, settings.known_beads / max((<Tally *>&prior[0]).n_paired, 1))
        for k in range(own.shape[0]):
            (<double *>&tally)[k] = own[k] + weight * prior[k]
        self.ratio = (tally.lengths[1] + 10 * ratio) / (tally.lengths[0] + 10)
        scale_lengths(self, path, settings.ratio_beads * source.mean_length)
        cdef double guess = settings.variance * sqrt(target.mean_length / 80)
        if path is not None:
            (<Tally *>&own[0]).deviation = deviation(self, path, guess, (<Tally *>&own[0]).n_paired)
            tally.deviation += (<Tally *>&own[0]).deviation
        self.variance = settings.variance_margin * (tally.deviation + 4 * guess) / (tally.n_paired + 4)
        self.variance = min(self.variance, 3 * guess)
        set_shapes(self, &tally, settings)
        set_boundaries(self, &tally, settings)
        paragraphs = has_paragraphs(source) and has_paragraphs(target)
        set_agreement(&self.closings[0][0], &tally.closings[0][0], N_CLOSINGS, False, settings)
        set_agreement(&self.openings[0][0], &tally.openings[0][0], N_OPENINGS, paragraphs, settings)


cdef int count_beads(Tally *tally, Side source, Side target, Path path) except -1:
    cdef const Rung *rung
    cdef Py_ssize_t k, at, kind, before = 0, run = 0
    with nogil:
        for k in range(1, path.n_beads + 1):
            rung = path.rungs + k
            kind = 0 if is_paired(rung) else 1 if rung.i > (rung - 1).i else 2
            run = run + 1 if kind and before else 0
            if run >= LONGEST_RUN:
                before = kind
                continue
            tally.transitions[before][kind] += 1
            before = kind
            for at in range((rung - 1).i, rung.i):
                tally.omissions[0][size_class(source, at)][kind > 0] += 1
                tally.lengths[0] += 0 if kind else source.lengths[at]
                if at:
                    tally.boundaries[0][boundary_class(source, at)][at > (rung - 1).i] += 1
            for at in range((rung - 1).j, rung.j):
                tally.omissions[1][size_class(target, at)][kind > 0] += 1
                tally.lengths[1] += 0 if kind else target.lengths[at]
                if at:
                    tally.boundaries[1][boundary_class(target, at)][at > (rung - 1).j] += 1
            if kind == 0:
                tally.n_paired += 1
                tally.shapes[rung.i - (rung - 1).i][rung.j - (rung - 1).j] += 1
                tally.closings[source.closings[rung.i - 1]][target.closings[rung.j - 1]] += 1
                tally.openings[source.openings[(rung - 1).i]][target.openings[(rung - 1).j]] += 1
    return 0


cdef inline double span(const float[::1] lengths, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef double length = 0
    cdef Py_ssize_t k
    for k in range(start, stop):
        length += lengths[k]
    return length


cdef int scale_lengths(Rates self, Path path, double inertia) except -1:
    """Source lengths in the target's units, by the ratio nearby in the same document."""
    cdef Py_ssize_t k, at, first = 0, last = 0, n = 0 if path is None else path.n_beads
    cdef double[::1] source = zeros("d", n + 1), target = zeros("d", n + 1)
    cdef const float[::1] source_lengths = self.source.lengths, target_lengths = self.target.lengths
    cdef const Rung *rung
    cdef double ratio
    with nogil:
        for at in range(self.source.n_sentences if n == 0 else 0):
            self.scaled_lengths[at] = <float>(self.ratio * source_lengths[at])
        for k in range(1, n + 1):
            rung = path.rungs + k
            source[k], target[k] = source[k - 1], target[k - 1]
            if is_paired(rung):
                source[k] += span(source_lengths, (rung - 1).i, rung.i)
                target[k] += span(target_lengths, (rung - 1).j, rung.j)
        for k in range(1, n + 1):
            first = k - 1 if path.rungs[k - 1].fixed else max(first, k - NEIGHBOURS)
            last = max(last, k)
            while last < min(k + NEIGHBOURS, n) and not path.rungs[last].fixed:
                last += 1
            ratio = target[last] - target[first] + inertia * self.ratio
            ratio /= source[last] - source[first] + inertia
            for at in range(path.rungs[k - 1].i, path.rungs[k].i):
                self.scaled_lengths[at] = <float>(ratio * source_lengths[at])
    return 0


cdef double deviation(Rates self, Path path, double guess, double n_paired) except -1:
    """The scale of Student's t for the differences of length, per character, times the number of beads."""
    cdef float[::1] squares = zeros("f", path.n_beads + 1)
    cdef const float[::1] source = self.scaled_lengths, target = self.target.lengths
    cdef const Rung *rung
    cdef Py_ssize_t k, n = 0, _step
    cdef double x, y, total = 0
    with nogil:
        for k in range(1, path.n_beads + 1):
            rung = path.rungs + k
            if is_paired(rung):
                x, y = span(source, (rung - 1).i, rung.i), span(target, (rung - 1).j, rung.j)
                squares[n] = <float>((x - y) * (x - y) / ((x + y) / 2 + 5))
                n += 1
        for _step in range(6):
            total = 0
            for k in range(n):
                total += 5 * squares[k] * guess / (4 * guess + squares[k])
            guess = max(total / max(n, 1), 0.05)
    return guess * n_paired


cdef int set_shapes(Rates self, const Tally *tally, settings) except -1:
    cdef double prior[7][7]
    cdef double total = 0, weight = settings.shape_beads, merge = settings.merge_rate
    cdef double further = settings.further_rate, both = settings.both_rate
    # The side with the shorter sentences is the one whose sentences are merged.
    cdef double tilt = min(max(self.ratio * self.source.mean_length / self.target.mean_length, 0.4), 2.5)
    cdef Py_ssize_t a, b
    for a in range(1, 7):
        for b in range(1, 7):
            prior[a][b] = pow(merge, min(a - 1, 1) + min(b - 1, 1)) * pow(further, max(a - 2, 0) + max(b - 2, 0))
            prior[a][b] *= (both if min(a, b) > 1 else 1) * pow(tilt, 2.0 * min(max(b - a, -2), 2))
            total += prior[a][b]
    for a in range(1, 7):
        for b in range(1, 7):
            self.shapes[a][b] = <float>log(
                (tally.shapes[a][b] + weight * prior[a][b] / total) / (tally.n_paired + weight)
            )
    for a, row in enumerate(settings.transitions):
        total = sum(row) + tally.transitions[a][0] + tally.transitions[a][1] + tally.transitions[a][2]
        for b in range(3):
            self.transitions[a][b] = <float>log((tally.transitions[a][b] + row[b]) / total)
    return 0


cdef inline double odds(const double *counts, double prior_odds, double weight) noexcept nogil:
    cdef double share = min(prior_odds / (1 + prior_odds), 1 - 1e-6)  # whatever a model's counts are
    return (counts[1] + weight * share) / (counts[0] + weight * (1 - share))


cdef int set_boundaries(Rates self, const Tally *tally, settings) except -1:
    """The odds that a boundary is inside a bead, and that a sentence is left out, against the side's own."""
    cdef double everywhere[2]
    cdef double alike[2]
    cdef double closing_lifts[N_CLOSINGS]
    cdef double opening_lifts[N_OPENINGS]
    cdef double base, mean, weight = settings.boundary_beads
    cdef Py_ssize_t side, closing, opening, k
    for closing in range(N_CLOSINGS):
        closing_lifts[closing] = settings.inside_after[closing // 2]
    for opening in range(N_OPENINGS):
        opening_lifts[opening] = settings.inside_before[opening % PARAGRAPH]
        if opening >= PARAGRAPH:
            opening_lifts[opening] *= settings.inside_paragraph
    for side in range(2):
        everywhere[0] = everywhere[1] = 0
        for k in range(2 * N_BOUNDARIES):
            everywhere[k % 2] += tally.boundaries[side][k // 2][k % 2]
        base = odds(everywhere, 0.1, 10)
        for closing in range(N_CLOSINGS):
            alike[0] = alike[1] = 0
            for k in range(2 * N_OPENINGS):
                alike[k % 2] += tally.boundaries[side][closing * N_OPENINGS + k // 2][k % 2]
            mean = odds(alike, base * closing_lifts[closing], weight)
            for opening in range(N_OPENINGS):
                k = closing * N_OPENINGS + opening
                self.inside[side][k] = <float>log(
                    odds(tally.boundaries[side][k], mean * opening_lifts[opening], weight) / base
                )
        everywhere[0] = everywhere[1] = 0
        for k in range(2 * N_SIZES):
            everywhere[k % 2] += tally.omissions[side][k // 2][k % 2]
        base = (everywhere[1] + 1) / (everywhere[0] + everywhere[1] + 50)
        for k in range(N_SIZES):
            self.omitted[side][k] = <float>log(
                (tally.omissions[side][k][1] + 2)
                / ((tally.omissions[side][k][0] + tally.omissions[side][k][1]) * base + 2)
            )
    return 0


cdef bint has_paragraphs(Side side) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(1, side.n_sentences):
        if side.openings[k] >= PARAGRAPH:
            return True
    return False


cdef int set_agreement(float *scores, const double *counts, Py_ssize_t n, bint paragraphs, settings) except -1:
    """How much more often than by chance a mark of the source goes with one of the target."""
    cdef double rows[N_CLOSINGS]
    cdef double columns[N_CLOSINGS]
    cdef double total = 1e-9, lift, weight = settings.mark_beads, same = settings.same_mark
    cdef double both = settings.same_paragraph
    cdef Py_ssize_t x, y
    memset(rows, 0, sizeof(rows))
    memset(columns, 0, sizeof(columns))
    for x in range(n):
        for y in range(n):
            rows[x] += counts[x * n + y]
            columns[y] += counts[x * n + y]
            total += counts[x * n + y]
    for x in range(n):
        for y in range(n):
            if n == N_CLOSINGS:  # A full stop is too common for its agreement to say anything.
                lift = 1 / sqrt(same) if x // 2 != y // 2 else same if x // 2 > 1 else 1
            else:
                lift = same if x % PARAGRAPH == y % PARAGRAPH > 1 else 1
                if paragraphs and max(x, y) >= PARAGRAPH:
                    lift *= both if min(x, y) >= PARAGRAPH else 1 / both
            scores[x * n + y] = <float>log(
                (counts[x * n + y] + weight * lift) / (rows[x] * columns[y] / total + weight)
            )
    return 0
