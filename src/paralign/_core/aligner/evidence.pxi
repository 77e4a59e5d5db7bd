"""The signs by which a bead of a path is judged: is it a translation, or only the best of bad choices?

The search leaves a bead's own counts out of the lexicon, but those of its neighbours stay in. Two unrelated
stretches then vouch for themselves, since each has its recurring words. Here the whole neighbourhood is held
out, so that the words are judged by what the rest of the texts says of them.
"""

cimport cython
from libc.math cimport asinh, log
from libc.stdint cimport int32_t

from paralign._core.common cimport NUMBER, SEAM, Side, Table, blank

# These are the columns of a table of signs, which has a row for each bead. docs/model.md defines them.
SIGNS = (
    "paired", "near", "flat", "trust", "yield", "strays", "tokens", "length", "misfit", "shifted", "marks", "shape",
    "merged", "score", "probability", "examples", "steadiness", "seam", "usual_yield", "usual_probability",
    "usual_marks", "usual_strays", "repeated", "omitted", "turn", "turn_rate",
)

cdef enum:
    SIGN_PAIRED, SIGN_NEAR, SIGN_FLAT, SIGN_TRUST, SIGN_YIELD, SIGN_STRAYS, SIGN_TOKENS, SIGN_LENGTH, SIGN_MISFIT
    SIGN_SHIFTED, SIGN_MARKS, SIGN_SHAPE, SIGN_MERGED, SIGN_SCORE, SIGN_PROBABILITY, SIGN_EXAMPLES, SIGN_STEADINESS
    SIGN_SEAM, SIGN_USUAL_YIELD, SIGN_USUAL_PROBABILITY, SIGN_USUAL_MARKS, SIGN_USUAL_STRAYS, SIGN_REPEATED
    SIGN_OMITTED, SIGN_TURN, SIGN_TURN_RATE, N_SIGNS

cdef enum:
    MOST_SHIFT = 8  # The target's spans are shifted by up to this many beads either way,
    SHIFT_REACH = 4  # and each shift is judged over this many beads before and after.
    REPEAT_REACH = 12  # A pair is repeated if its source stands again within this many sentences.
    SAFE_TOKENS = 32  # So many tokens' factors cannot overflow a double.
    MANY_EXAMPLES = 1000  # A lexicon from more beads than this flatters unrelated text no further.

cdef double WORDS_UNIT = 3, TRUST_UNIT = 2  # Sums are taken in these units before their growth is damped.
cdef double MOST_LENGTH = 4, MOST_MARKS = 3  # These two signs are kept within this distance of 0.

cdef struct WordTerms:
    double flat, near
    double trust  # How much the lexicon could have said, had the bead been a translation.
    double n_strays  # The numbers that nothing on the other side explains.

cdef struct Extent:  # The two sides of a paired bead.
    double source, target  # Their lengths, in the target's units.
    double source_chance, target_chance  # The log densities of those lengths, for so many sentences.


cdef inline double within(double x, double bound) noexcept nogil:
    return min(max(x, -bound), bound)


cdef inline double log_density(double x, double shape, double scale) noexcept nogil:
    """That of the gamma distribution."""
    return (shape - 1) * log(x / scale) - x / scale - log_gamma(shape) - log(scale)


cdef inline double misfit(double x, double y, double variance) noexcept nogil:
    """The square of the difference of two lengths, in the units of Student's t."""
    return (x - y) * (x - y) / (2 * variance * (x + y + 2 * EXTRA_LETTERS))


cdef inline double length_term(const Extent *source, const Extent *target, double variance) noexcept nogil:
    """The length term of the bead score, for the source of one bead and the target of another."""
    cdef double excess = 1 + misfit(source.source, target.target, variance)
    cdef double spread = 2 * variance * (source.source + target.target + 2 * EXTRA_LETTERS)
    spread *= excess
    excess *= excess
    return STUDENT_CONSTANT - 0.5 * (log(excess * excess * spread) + source.source_chance + target.target_chance)


@cython.final
cdef class Witness:
    """A workspace for one thread, with its own copy of the lexicon, from which it takes beads out."""

    cdef Rates rates
    cdef LexiconCounts counts
    cdef Table table
    cdef const int32_t[::1] homes  # (source sentence): its example plus one, or 0.
    cdef int32_t[::1] n_held  # (example): how many of its source sentences are in the neighbourhood.
    cdef Py_ssize_t reach, first, last  # The neighbourhood runs from source sentence `first` up to `last`.
    cdef double[::1] values  # (entry)
    cdef double[:, ::1] totals, linked  # (side, word)
    cdef float[:, ::1] trust  # (side, word)
    cdef int32_t[::1] latest, earlier  # (target word) and (target token): a token of that word, plus one.
    cdef float[:, ::1] flat, near  # (side, token): the sum of its lifts, and the same weighted by nearness.
    cdef double smoothing, hesitancy, least_rest
    cdef float pull

    def __init__(self, Rates rates not None, LexiconCounts counts not None, settings):
        cdef Py_ssize_t side, k, n_words = max(rates.source.n_words, rates.target.n_words)
        cdef const float[::1] totals, linked
        cdef float most = settings.trust, bare = settings.bare_trust
        self.rates, self.counts, self.table = rates, counts, counts.table
        self.smoothing, self.hesitancy, self.least_rest = settings.smoothing, settings.hesitancy, settings.least_rest
        self.pull = settings.pull
        self.homes = counts.homes[SOURCE] if counts.homes else blank("i", rates.source.n_sentences)
        self.n_held = blank("i", counts.n_examples)
        self.reach = min(settings.held_sentences, counts.n_examples // settings.held_part)
        self.values = blank("d", len(self.table))
        self.totals, self.linked, self.trust = blank("d", 2, n_words), blank("d", 2, n_words), blank("f", 2, n_words)
        self.latest, self.earlier = blank("i", rates.target.n_words), blank("i", MAX_TOKENS)
        self.flat, self.near = blank("f", 2, MAX_TOKENS), blank("f", 2, MAX_TOKENS)
        for k in range(self.values.shape[0]):
            self.values[k] = self.table.values[k]
        for side, linked in enumerate(self.table.margins()):
            totals = counts.totals[side]
            for k in range(totals.shape[0]):
                self.totals[side, k], self.linked[side, k] = totals[k], linked[k]
                if linked[k] > 0:
                    self.trust[side, k] = word_trust(linked[k], totals[k], most, bare)

    def testify(self, Path path not None, Py_ssize_t first, Py_ssize_t last, float[:, ::1] signs not None):
        """Fills the rows of `signs` for the beads between two rungs, but for the columns of usual values.

        A later call must be for later beads.
        """
        cdef Py_ssize_t low = max(first - 2 * MOST_SHIFT, 0), high = min(last + 2 * MOST_SHIFT, path.n_beads)
        cdef Extent[::1] extents = blank("dddd", high - low)
        cdef double[:, ::1] sums = blank("d", high - low + 1, 2 * MOST_SHIFT + 1)
        cdef Py_ssize_t k, n = 0, at = 0
        with nogil:
            for k in range(low, high):
                if is_paired(path, k + 1):
                    extents[n] = self.extent(path.rungs[k], path.rungs[k + 1])
                    n += 1
                    at += k < first
            sum_shifts(extents, n, self.rates.variance, sums)
            for k in range(first, last):
                if is_paired(path, k + 1) and is_repeated(self.rates.source, path.rungs[k].i, path.rungs[k + 1].i):
                    signs[k, SIGN_REPEATED] = 1
                    at += 1
                    continue
                if is_paired(path, k + 1):
                    self.describe_form(path.rungs[k], path.rungs[k + 1], signs, k)
                    self.describe_words(path.rungs[k], path.rungs[k + 1], signs, k)
                    signs[k, SIGN_LENGTH] = within(sums[at + 1, MOST_SHIFT] - sums[at, MOST_SHIFT], MOST_LENGTH)
                    signs[k, SIGN_MISFIT] = log(1 + misfit(extents[at].source, extents[at].target, self.rates.variance))
                    signs[k, SIGN_SHIFTED] = best_shift(sums, at, n)
                    at += 1
                    continue
                signs[k, SIGN_OMITTED] = 1
                if path.rungs[k].fixed or is_paired(path, k):
                    signs[k, SIGN_TURN] = 1
                    signs[k, SIGN_TURN_RATE] = self.rates.transitions[PAIRED][
                        SOURCE_ONLY if path.rungs[k + 1].i > path.rungs[k].i else TARGET_ONLY
                    ]

    cdef Extent extent(self, Rung start, Rung stop) noexcept nogil:
        cdef Extent found = Extent(0, 0, 0, 0)
        cdef Py_ssize_t k
        cdef double shape = self.rates.source.length_shape, mean = self.rates.source.mean_length * self.rates.ratio
        for k in range(start.i, stop.i):
            found.source += self.rates.scaled_lengths[k]
        for k in range(start.j, stop.j):
            found.target += self.rates.target.lengths[k]
        found.source_chance = log_density(found.source, shape * (stop.i - start.i), mean / shape)
        shape, mean = self.rates.target.length_shape, self.rates.target.mean_length
        found.target_chance = log_density(found.target, shape * (stop.j - start.j), mean / shape)
        return found

    cdef int describe_form(self, Rung start, Rung stop, float[:, ::1] signs, Py_ssize_t row) except -1 nogil:
        cdef double marks = (
            self.rates.openings[self.rates.source.openings[start.i]][self.rates.target.openings[start.j]]
            + self.rates.closings[self.rates.source.closings[stop.i - 1]][self.rates.target.closings[stop.j - 1]]
        )
        signs[row, SIGN_PAIRED], signs[row, SIGN_MARKS] = 1, within(marks, MOST_MARKS)
        signs[row, SIGN_SHAPE] = self.rates.shapes[stop.i - start.i][stop.j - start.j]
        signs[row, SIGN_MERGED] = stop.i - start.i + stop.j - start.j - 2
        signs[row, SIGN_SCORE], signs[row, SIGN_PROBABILITY] = asinh(stop.score / WORDS_UNIT), stop.probability
        signs[row, SIGN_EXAMPLES] = log(1.0 + min(self.n_held.shape[0], MANY_EXAMPLES))
        signs[row, SIGN_STEADINESS] = self.rates.transitions[PAIRED][PAIRED]
        signs[row, SIGN_SEAM] = self.rates.target.flags[start.j] & SEAM != 0
        return 0

    cdef int hold(self, Py_ssize_t sentence, int change) except -1 nogil:
        """Takes a source sentence's example out of the lexicon if `change` is 1, and puts it back if it is -1."""
        cdef Py_ssize_t k, home = self.homes[sentence] - 1
        cdef const Example *example
        cdef const Contribution *own
        if home < 0:
            return 0
        self.n_held[home] += change
        if self.n_held[home] != (change > 0):  # Another of its sentences had taken it out, or still does.
            return 0
        example = &self.counts.examples[home]
        for k in range(example.first[SOURCE], example.first[SOURCE] + example.size[SOURCE]):
            self.totals[SOURCE, self.rates.source.ids[k]] -= change * example.weight
        for k in range(example.first[TARGET], example.first[TARGET] + example.size[TARGET]):
            self.totals[TARGET, self.rates.target.ids[k]] -= change * example.weight
        for k in range(example.start, example.stop):
            own = &self.counts.contributions[k]
            self.values[own.entry] -= change * own.count
            self.linked[SOURCE, own.source] -= change * own.count
            self.linked[TARGET, own.target] -= change * own.count
        return 0

    cdef int hold_around(self, Py_ssize_t first, Py_ssize_t last) except -1 nogil:
        """Moves the neighbourhood on to these source sentences."""
        first, last = max(first - self.reach, 0), min(last + self.reach, self.homes.shape[0])
        while self.first < min(first, self.last):
            self.hold(self.first, -1)
            self.first += 1
        self.first, self.last = first, max(self.last, first)
        while self.last < last:
            self.hold(self.last, 1)
            self.last += 1
        return 0

    cdef int describe_words(self, Rung start, Rung stop, float[:, ::1] signs, Py_ssize_t row) except -1 nogil:
        """The word term of word_score.pxi, flat and by nearness. Only the first tokens of a huge bead count."""
        cdef Py_ssize_t s0 = self.rates.source.offsets[start.i], t0 = self.rates.target.offsets[start.j]
        cdef Py_ssize_t a = min(self.rates.source.offsets[stop.i] - s0, MAX_TOKENS)
        cdef Py_ssize_t b = min(self.rates.target.offsets[stop.j] - t0, MAX_TOKENS)
        cdef WordTerms terms = WordTerms(0, 0, 0, 0)
        if a and b:
            self.hold_around(start.i, stop.i)
            self.sum_lifts(s0, a, t0, b)
            self.explain(self.rates.target, TARGET, t0, b, self.rest(self.rates.source, SOURCE, s0, a), a, &terms)
            self.explain(self.rates.source, SOURCE, s0, a, self.rest(self.rates.target, TARGET, t0, b), b, &terms)
        signs[row, SIGN_NEAR], signs[row, SIGN_FLAT] = asinh(terms.near / WORDS_UNIT), asinh(terms.flat / WORDS_UNIT)
        signs[row, SIGN_TRUST] = asinh(terms.trust / TRUST_UNIT)
        signs[row, SIGN_YIELD] = asinh(terms.near / (terms.trust + TRUST_UNIT))
        signs[row, SIGN_TOKENS], signs[row, SIGN_STRAYS] = log(1.0 + a + b), asinh(terms.n_strays)
        return 0

    cdef int sum_lifts(self, Py_ssize_t s0, Py_ssize_t a, Py_ssize_t t0, Py_ssize_t b) except -1 nogil:
        """Sets `flat` and `near` for the `a` source tokens from `s0` and the `b` target tokens from `t0`."""
        cdef Py_ssize_t s, t, at, word, other
        cdef float forward, backward, weight, place, unit = <float>1 / b
        cdef double scale
        for t in range(b):
            other = self.rates.target.ids[t0 + t]
            self.earlier[t], self.latest[other] = self.latest[other], <int32_t>t + 1
            self.flat[TARGET, t] = self.near[TARGET, t] = 0
        for s in range(a):
            word, place = self.rates.source.ids[s0 + s], (s + <float>0.5) / a
            self.flat[SOURCE, s] = self.near[SOURCE, s] = 0
            scale = 1 / (self.totals[SOURCE, word] + self.smoothing)
            for at in range(self.table.starts[word], self.table.starts[word + 1]):
                other = self.table.columns[at]
                t = self.latest[other]
                if t and self.values[at] > 0:
                    forward = <float>(self.values[at] * self.rates.target.rarity[other] * scale)
                    backward = <float>(
                        self.values[at] * self.rates.source.rarity[word] / (self.totals[TARGET, other] + self.smoothing)
                    )
                    while t:
                        weight = nearness(place, (t - <float>0.5) * unit, self.pull)
                        self.flat[TARGET, t - 1] += forward
                        self.near[TARGET, t - 1] += forward * weight
                        self.flat[SOURCE, s] += backward
                        self.near[SOURCE, s] += backward * weight
                        t = self.earlier[t - 1]
        for t in range(b):
            self.latest[self.rates.target.ids[t0 + t]] = 0
        return 0

    cdef double rest(self, Side side, int number, Py_ssize_t first, Py_ssize_t n) noexcept nogil:
        """The mean share of these tokens that no entry explains."""
        cdef double rest = 0
        cdef Py_ssize_t k, word
        for k in range(first, first + n):
            word = side.ids[k]
            rest += max(
                1 - max(self.linked[number, word], 0) / (self.totals[number, word] + self.smoothing), self.least_rest
            )
        return rest / n

    cdef int explain(
        self, Side side, int number, Py_ssize_t first, Py_ssize_t n, double rest, Py_ssize_t n_given, WordTerms *terms
    ) except -1 nogil:
        """Adds to `terms` what the other side's `n_given` tokens say of these."""
        cdef double flat = 1, near = 1, trust, unit = 1.0 / n_given
        cdef Py_ssize_t k, word
        for k in range(n):
            word = side.ids[first + k]
            trust = max(self.totals[number, word], 0)
            trust = self.trust[number, word] * trust / (trust + self.hesitancy)
            flat *= 1 + trust * (self.flat[number, k] * unit + rest - 1)
            near *= 1 + trust * (self.near[number, k] * unit + rest - 1)
            terms.n_strays += side.kinds[word] == NUMBER and self.flat[number, k] < 1
            terms.trust += trust * (1 - rest)
            if (k + 1) % SAFE_TOKENS == 0 or k + 1 == n:
                terms.flat += log(flat)
                terms.near += log(near)
                flat = near = 1
        return 0


cdef bint is_repeated(Side side, Py_ssize_t sentence, Py_ssize_t stop) noexcept nogil:
    """Whether a lone sentence recurs nearby. The fixed lines of a list fit however its entries are ordered."""
    cdef Py_ssize_t other, k, start = side.offsets[sentence], size = side.offsets[sentence + 1] - start
    if stop > sentence + 1:
        return False
    for other in range(max(sentence - REPEAT_REACH, 0), min(sentence + REPEAT_REACH + 1, side.n_sentences)):
        if other != sentence and side.offsets[other + 1] - side.offsets[other] == size:
            k = 0
            while k < size and side.ids[start + k] == side.ids[side.offsets[other] + k]:
                k += 1
            if k == size:
                return True
    return False


cdef int sum_shifts(const Extent[::1] extents, Py_ssize_t n, double variance, double[:, ::1] sums) except -1 nogil:
    """Sets ``sums[k, MOST_SHIFT + d]`` to the length terms of the first k sources with the targets d beads on."""
    cdef Py_ssize_t k, shift, other
    for k in range(n):
        for shift in range(2 * MOST_SHIFT + 1):
            other = k + shift - MOST_SHIFT
            sums[k + 1, shift] = sums[k, shift]
            if 0 <= other < n:
                sums[k + 1, shift] += length_term(&extents[k], &extents[other], variance)
    return 0


cdef inline double best_shift(const double[:, ::1] sums, Py_ssize_t bead, Py_ssize_t n) noexcept nogil:
    """How well the lengths near a bead fit when they are shifted. In a list of like entries they prove nothing."""
    cdef Py_ssize_t shift, first = max(bead - SHIFT_REACH, 0), last = min(bead + SHIFT_REACH + 1, n)
    cdef double best = 0
    for shift in range(2 * MOST_SHIFT + 1):
        if shift != MOST_SHIFT:
            best = max(best, sums[last, shift] - sums[first, shift])
    return min(best / (2 * SHIFT_REACH + 1), MOST_LENGTH)
