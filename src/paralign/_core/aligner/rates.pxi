"""The rates of the bead model: shapes, omissions, lengths and boundaries, estimated from a path."""

cimport cython
from libc.math cimport log, pow, sqrt
from libc.string cimport memcpy, memset

from paralign._core.common cimport N_CLOSINGS, N_OPENINGS, PARAGRAPH, Side, blank, zeros

# Python holds a tally as one array of doubles. These are its parts, in order, each with its shape.
RATE_COUNTS = (
    ("shapes", (N_SPANS, N_SPANS)),
    ("transitions", (N_KINDS, N_KINDS)),
    ("boundaries", (2, N_BOUNDARIES, 2)),
    ("omissions", (2, N_SIZES, 2)),
    ("closings", (N_CLOSINGS, N_CLOSINGS)),
    ("openings", (N_OPENINGS, N_OPENINGS)),
    ("lengths", (2,)),
    ("n_paired", (1,)),
    ("deviation", (1,)),
)
N_COUNTS = sizeof(Tally) // sizeof(double)

cdef enum:
    LONGEST_RUN = 4  # Only so many omissions in a row are counted, or one lost chapter would swamp the rates.
    NEIGHBOURS = 100  # The local ratio of lengths comes from this many beads each way.
    DEVIATION_STEPS = 6  # The steps of expectation-maximisation that fit the variance.
    MAX_TILT_POWER = 2  # The prior of a shape is tilted for at most this difference between its sides.

# The lengths. Their difference follows Student's t, with a variance that grows with their mean.
cdef double FREEDOM = 4  # Its degrees of freedom. `compare_lengths` is written for this value alone.
cdef double EXTRA_LETTERS = 5  # They are added to a bead's mean length, since short sentences vary more.
cdef double RATIO_LETTERS = 10  # The ratio that is given counts as this many source letters.
cdef double USUAL_LENGTH = 80  # `Settings.variance` is for sentences of this many letters.
cdef double VARIANCE_BEADS = 4  # The variance that is guessed counts as this many beads.
cdef double MOST_VARIANCE = 3  # The variance is at most this many times the guess.
cdef double LEAST_VARIANCE = 0.05  # The fitted variance is at least this, even between identical texts.

# The shapes.
cdef double LEAST_TILT = 0.4, MOST_TILT = 2.5  # The ratio of the sides' mean lengths is kept in this range.

# The boundaries and omissions.
cdef double INSIDE_ODDS = 0.1  # The odds that a boundary is inside a bead, before any is seen,
cdef double INSIDE_BOUNDARIES = 10  # which count as this many boundaries.
cdef double OMISSION_SENTENCES = 50  # One in this many sentences is taken to be left out, before any is seen.
cdef double OMISSION_SMOOTHING = 2  # This is added to the omissions of a class, both seen and expected.
cdef double MOST_SHARE = 1 - 1e-6  # It keeps odds finite, whatever a model's counts are.


@cython.final
cdef class Rates:
    """Log ratios for the bead score. `counts` is what was seen on `path` alone, laid out as `RATE_COUNTS`.

    `known` are counts from other texts. `ratio`, of target to source length, holds until there are counts.
    """

    def __init__(self, Side source not None, Side target not None, Path path, known, double ratio, settings):
        cdef const double[::1] prior = known
        self.counts = zeros("d", N_COUNTS)
        cdef double[::1] counts = self.counts
        cdef Tally own, tally
        cdef Py_ssize_t k
        if prior.shape[0] != counts.shape[0]:
            raise ValueError("the known counts are of another size")
        self.source, self.target, self.scaled_lengths = source, target, blank("f", source.n_sentences)
        memset(&own, 0, sizeof(Tally))
        if path is not None:
            with nogil:
                count_beads(&own, source, target, path)
        memcpy(&tally, &prior[0], sizeof(Tally))
        cdef double weight = min(1, settings.known_beads / max(tally.n_paired, 1))
        memcpy(&counts[0], &own, sizeof(Tally))
        for k in range(counts.shape[0]):
            counts[k] += weight * prior[k]
        memcpy(&tally, &counts[0], sizeof(Tally))

        self.ratio = (tally.lengths[TARGET] + RATIO_LETTERS * ratio) / (tally.lengths[SOURCE] + RATIO_LETTERS)
        scale_lengths(self, path, settings.ratio_beads * source.mean_length)
        cdef double guess = settings.variance * sqrt(target.mean_length / USUAL_LENGTH)
        if path is not None:
            own.deviation = fit_variance(self, path, guess) * own.n_paired
            tally.deviation += own.deviation
        cdef double margin = settings.variance_margin
        self.variance = margin * (tally.deviation + VARIANCE_BEADS * guess) / (tally.n_paired + VARIANCE_BEADS)
        self.variance = min(self.variance, MOST_VARIANCE * guess)
        self.has_headings, self.headings = source.has_headings and target.has_headings, settings.headings
        self.has_times = source.times.shape[0] and target.times.shape[0]
        if self.has_times:
            follow_clock(self, path)
        set_shapes(self, &tally, settings)
        set_boundaries(self, &tally, settings)
        set_omissions(self, &tally)
        set_agreement(self, &tally, True, settings)
        set_agreement(self, &tally, False, settings)
        memcpy(&counts[0], &own, sizeof(Tally))

    def log_ratios(self):
        """The tables that the bead score reads, by name, as nested lists. They are for tests and for study."""
        return {
            "shapes": self.shapes,
            "transitions": self.transitions,
            "inside": self.inside,
            "omitted": self.omitted,
            "closings": self.closings,
            "openings": self.openings,
            "scaled_lengths": [self.scaled_lengths[k] for k in range(self.source.n_sentences)],
        }


cdef int count_beads(Tally *tally, Side source, Side target, Path path) except -1 nogil:
    cdef Rung start, stop
    cdef Py_ssize_t k, kind, before = PAIRED, run = 0
    for k in range(1, path.n_beads + 1):
        start, stop = path.rungs[k - 1], path.rungs[k]
        kind = PAIRED if is_paired(path, k) else SOURCE_ONLY if stop.i > start.i else TARGET_ONLY
        run = run + 1 if kind != PAIRED and before != PAIRED else 0
        if run < LONGEST_RUN:
            tally.transitions[before][kind] += 1
            count_sentences(tally, source, SOURCE, start.i, stop.i, kind != PAIRED)
            count_sentences(tally, target, TARGET, start.j, stop.j, kind != PAIRED)
        if kind == PAIRED:
            tally.n_paired += 1
            tally.shapes[stop.i - start.i][stop.j - start.j] += 1
            tally.closings[source.closings[stop.i - 1]][target.closings[stop.j - 1]] += 1
            tally.openings[source.openings[start.i]][target.openings[start.j]] += 1
        before = kind
    return 0


cdef inline int count_sentences(
    Tally *tally, Side side, int number, Py_ssize_t start, Py_ssize_t stop, bint omitted
) except -1 nogil:
    """Counts one side of a bead. `number` is SOURCE or TARGET."""
    cdef Py_ssize_t k
    for k in range(start, stop):
        tally.omissions[number][size_class(side, k)][omitted] += 1
        tally.lengths[number] += 0 if omitted else side.lengths[k]
        if k:
            tally.boundaries[number][boundary_class(side, k)][k > start] += 1
    return 0


cdef inline double span_length(const float[::1] lengths, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef double length = 0
    cdef Py_ssize_t k
    for k in range(start, stop):
        length += lengths[k]
    return length


cdef int scale_lengths(Rates self, Path path, double inertia) except -1:
    """Puts source lengths in the target's units, by the ratio nearby in the same document.

    The ratio of the whole text counts as `inertia` source letters.
    """
    cdef Py_ssize_t k, at, first = 0, last = 0, n = 0 if path is None else path.n_beads
    cdef double[::1] source = blank("d", n + 1), target = blank("d", n + 1)  # The paired letters before each rung.
    cdef const float[::1] source_lengths = self.source.lengths, target_lengths = self.target.lengths
    cdef double ratio
    with nogil:
        for at in range(self.source.n_sentences if n == 0 else 0):
            self.scaled_lengths[at] = <float>(self.ratio * source_lengths[at])
        for k in range(1, n + 1):
            source[k], target[k] = source[k - 1], target[k - 1]
            if is_paired(path, k):
                source[k] += span_length(source_lengths, path.rungs[k - 1].i, path.rungs[k].i)
                target[k] += span_length(target_lengths, path.rungs[k - 1].j, path.rungs[k].j)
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


cdef double fit_variance(Rates self, Path path, double guess) except -1:
    """The squared scale of Student's t for the differences in length, for each letter, starting from `guess`."""
    cdef float[::1] squares = blank("f", path.n_beads)
    cdef const float[::1] source = self.scaled_lengths, target = self.target.lengths
    cdef Py_ssize_t k, n = 0, _step
    cdef double x, y, total = 0
    with nogil:
        for k in range(1, path.n_beads + 1):
            if is_paired(path, k):
                x = span_length(source, path.rungs[k - 1].i, path.rungs[k].i)
                y = span_length(target, path.rungs[k - 1].j, path.rungs[k].j)
                squares[n] = <float>((x - y) * (x - y) / ((x + y) / 2 + EXTRA_LETTERS))
                n += 1
        for _step in range(DEVIATION_STEPS):
            total = 0
            for k in range(n):
                total += (FREEDOM + 1) * squares[k] * guess / (FREEDOM * guess + squares[k])
            guess = max(total / max(n, 1), LEAST_VARIANCE)
    return guess


cdef int set_shapes(Rates self, const Tally *tally, settings) except -1:
    """Sets the log probabilities of the shapes of paired beads, and of the transitions between kinds."""
    cdef double prior[N_SPANS][N_SPANS]
    cdef double total = 0, weight = settings.shape_beads, merge = settings.merge_rate
    cdef double further = settings.further_rate, both = settings.both_rate
    # The side with the shorter sentences is the one whose sentences are merged.
    cdef double tilt = self.ratio * self.source.mean_length / self.target.mean_length
    cdef Py_ssize_t a, b, excess
    tilt = min(max(tilt, LEAST_TILT), MOST_TILT)
    for a in range(1, N_SPANS):
        for b in range(1, N_SPANS):
            excess = min(max(b - a, -MAX_TILT_POWER), MAX_TILT_POWER)
            prior[a][b] = pow(merge, min(a - 1, 1) + min(b - 1, 1)) * pow(further, max(a - 2, 0) + max(b - 2, 0))
            prior[a][b] *= (both if min(a, b) > 1 else 1) * pow(tilt, 2.0 * excess)
            total += prior[a][b]
    for a in range(1, N_SPANS):
        for b in range(1, N_SPANS):
            self.shapes[a][b] = <float>log(
                (tally.shapes[a][b] + weight * prior[a][b] / total) / (tally.n_paired + weight)
            )
    for a, row in enumerate(settings.transitions):
        total = sum(row)
        for b in range(N_KINDS):
            total += tally.transitions[a][b]
        for b in range(N_KINDS):
            self.transitions[a][b] = <float>log((tally.transitions[a][b] + row[b]) / total)
    return 0


cdef inline double smoothed_odds(const double *counts, double prior_odds, double weight) noexcept nogil:
    """The odds of the second count against the first, with `weight` more cases at the prior odds."""
    cdef double share = min(prior_odds / (1 + prior_odds), MOST_SHARE)
    return (counts[1] + weight * share) / (counts[0] + weight * (1 - share))


cdef int set_boundaries(Rates self, const Tally *tally, settings) except -1:
    """Sets the log odds that a boundary of each class is inside a bead, against those of the whole side."""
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
        base = smoothed_odds(everywhere, INSIDE_ODDS, INSIDE_BOUNDARIES)
        for closing in range(N_CLOSINGS):
            alike[0] = alike[1] = 0
            for k in range(2 * N_OPENINGS):
                alike[k % 2] += tally.boundaries[side][closing * N_OPENINGS + k // 2][k % 2]
            mean = smoothed_odds(alike, base * closing_lifts[closing], weight)
            for opening in range(N_OPENINGS):
                k = closing * N_OPENINGS + opening
                self.inside[side][k] = <float>log(
                    smoothed_odds(tally.boundaries[side][k], mean * opening_lifts[opening], weight) / base
                )
    return 0


cdef void set_omissions(Rates self, const Tally *tally) noexcept nogil:
    """Sets the log of how much more often a sentence of each class is left out than one of the whole side."""
    cdef double n_paired, n_omitted, base, expected
    cdef Py_ssize_t side, k
    for side in range(2):
        n_paired = n_omitted = 0
        for k in range(N_SIZES):
            n_paired += tally.omissions[side][k][0]
            n_omitted += tally.omissions[side][k][1]
        base = (n_omitted + 1) / (n_paired + n_omitted + OMISSION_SENTENCES)
        for k in range(N_SIZES):
            expected = (tally.omissions[side][k][0] + tally.omissions[side][k][1]) * base
            self.omitted[side][k] = <float>log(
                (tally.omissions[side][k][1] + OMISSION_SMOOTHING) / (expected + OMISSION_SMOOTHING)
            )


cdef bint has_paragraphs(Side side) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(1, side.n_sentences):
        if side.openings[k] >= PARAGRAPH:
            return True
    return False


cdef inline double closing_lift(Py_ssize_t x, Py_ssize_t y, double same) noexcept nogil:
    """The prior lift of two closing classes. A full stop is too common for its agreement to say anything."""
    return 1 / sqrt(same) if x // 2 != y // 2 else same if x // 2 > 1 else 1


cdef inline double opening_lift(Py_ssize_t x, Py_ssize_t y, double same, double both) noexcept nogil:
    """The prior lift of two opening classes. Only quotations, numbers and paragraphs say anything."""
    cdef double lift = same if x % PARAGRAPH == y % PARAGRAPH > 1 else 1
    if max(x, y) >= PARAGRAPH:
        lift *= both if min(x, y) >= PARAGRAPH else 1 / both
    return lift


cdef int set_agreement(Rates self, const Tally *tally, bint closing, settings) except -1:
    """Sets how much more often than by chance a `closing`, or else opening, mark goes with one of the target."""
    cdef double counts[N_CLOSINGS][N_CLOSINGS]
    cdef double rows[N_CLOSINGS]
    cdef double columns[N_CLOSINGS]
    cdef double total = 1e-9, lift, weight = settings.mark_beads, same = settings.same_mark
    cdef double both = settings.same_paragraph if has_paragraphs(self.source) and has_paragraphs(self.target) else 1
    cdef Py_ssize_t x, y, n = N_CLOSINGS if closing else N_OPENINGS
    cdef float score
    memset(rows, 0, sizeof(rows))
    memset(columns, 0, sizeof(columns))
    for x in range(n):
        for y in range(n):
            counts[x][y] = tally.closings[x][y] if closing else tally.openings[x][y]
            rows[x] += counts[x][y]
            columns[y] += counts[x][y]
            total += counts[x][y]
    for x in range(n):
        for y in range(n):
            lift = closing_lift(x, y, same) if closing else opening_lift(x, y, same, both)
            score = <float>log((counts[x][y] + weight * lift) / (rows[x] * columns[y] / total + weight))
            if closing:
                self.closings[x][y] = score
            else:
                self.openings[x][y] = score
    return 0
