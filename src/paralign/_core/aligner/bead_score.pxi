"""The default aligner's bead score. Each term is a log ratio against "these sentences are unrelated".

    shape       how common beads of this shape are
    length      Student's t (4 degrees of freedom) of the difference of the two lengths, over what the
                lengths of the sentences would be by chance
    words       see word_score.pxi; both directions
    boundaries  how often boundaries like those within the bead fall within one, and how well the two
                sides' first and last marks agree
    cues        whether headings and times agree; see cues.pxi

What depends on one side alone is worked out once for each span, in `prepare`.
"""

cimport cython
from libc.math cimport log
from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, Side, blank

cdef float BARRED = -1000  # The score of what a pin or a wall forbids. It is finite, so that some path is left.
cdef double STUDENT_CONSTANT = -0.288  # The logarithm of 3/4, which `compare_lengths` leaves out of the density.
cdef double HALF_LOG_TAU = 0.9189385

cdef enum:
    PADDING = MARGIN + 16  # An array by column has this many more items, for its margin and its last lanes.


cdef inline double log_gamma(double x) noexcept nogil:
    """Stirling's series, for x >= 1. The C library's lgamma writes to a global."""
    return (x + 1.5) * log(x + 2) - x - 2 + HALF_LOG_TAU + 1 / (12 * (x + 2)) - log(x * (x + 1))


@cython.final
cdef class Spans:
    """The runs of sentences on one side: each one's length, and the part of the score that is its alone."""

    def __cinit__(self):
        self._shared = blank("f", 0)

    cdef int measure(self, Rates rates, int number, int32_t first, Py_ssize_t n, int span) except -1 nogil:
        """Measures the spans among `n` sentences from `first` on. `number` is SOURCE or TARGET."""
        cdef Py_ssize_t k, size, room = roomy(n) + PADDING
        cdef double shape = rates.target.length_shape if number else rates.source.length_shape
        cdef double mean = rates.target.mean_length if number else rates.source.mean_length * rates.ratio
        cdef double scale = mean / shape, factorial = 1
        cdef float norm = <float>(log_gamma(shape) + shape * log(scale))
        cdef lanes length, own
        if self._shared.shape[0] < n + PADDING:
            with gil:
                self.lengths, self.scores = blank("f", span, room), blank("f", span, room)
                self._chance, self._inside, self._shared = blank("f", room), blank("f", room), blank("f", room)
        for k in range(n + PADDING):
            self.lengths[0, k], self._inside[k] = 1, 0
        for k in range(n):
            self.lengths[0, MARGIN + k + 1] = (
                rates.target.lengths[first + k] if number else rates.scaled_lengths[first + k]
            )
        for k in range(1, n):
            self._inside[MARGIN + k] = (
                inner_boundary(rates, rates.target, TARGET, first + k)
                if number
                else inner_boundary(rates, rates.source, SOURCE, first + k)
            )
        # By chance a length follows the gamma distribution. Each side bears half of that term.
        for k in range(MARGIN, MARGIN + n + 8, 8):
            length = load(&self.lengths[0, k])
            own = sub(mul(ln(length), splat(<float>(shape - 1))), mul(length, splat(<float>(1 / scale))))
            store(&self._chance[k], mul(sub(splat(norm), own), splat(0.5)))
        for size in range(span):
            factorial *= max(size, 1)
            norm = <float>log(factorial)
            for k in range(MARGIN, MARGIN + n + 8, 8):
                length, own = load(&self.lengths[0, k - size]), load(&self._chance[k - size])
                if size:
                    length = add(length, load(&self.lengths[size - 1, k]))
                    own = add(add(own, load(&self._inside[k - size])), load(&self._shared[k]))
                    store(&self.lengths[size, k], length)
                store(&self._shared[k], own)
                # Given its length, a span may be cut into sentences anywhere.
                own = add(own, mul(sub(splat(norm), mul(ln(length), splat(<float>size))), splat(0.5)))
                store(&self.scores[size, k], own)
        return 0


cdef inline float inner_boundary(Rates rates, Side side, int number, Py_ssize_t sentence) noexcept nogil:
    """The score for having the boundary before a sentence inside a bead."""
    return rates.inside[number][boundary_class(side, sentence)] + BARRED * side.walls[sentence]


@cython.final
cdef class BeadScorer(Scorer):
    """A workspace for one thread, with its lattice. Without `directions` the words are not scored.

    `shapes` come by the size of the source span and then of the target's, with none skipped.
    `pins` are the source and the target sentences, in order, that must share a bead.
    `transitions`, if given, take the place of those that were estimated.
    """

    def __init__(self, Rates rates not None, shapes, directions, pins, settings, transitions=None):
        cdef Direction forward, backward
        cdef Py_ssize_t a, b
        self.rates = rates
        self.source_pins, self.target_pins = pins
        if transitions is None and directions is None:
            transitions = settings.sketch_transitions
        elif transitions is None:
            transitions = [rates.transitions[a][b] for a in range(N_KINDS) for b in range(N_KINDS)]
        if directions is not None:
            forward, backward = directions
            self.target_words, self.source_words = WordScores(forward), WordScores(backward)
        self.lattice = Lattice(shapes, transitions)
        self.span = max(map(max, shapes))
        self.mark_weight, self.time_weight = settings.mark_weight, settings.time_weight
        for a, b in shapes:
            self.n_sizes[a - 1] += 1
            self.priors[a - 1][b - 1] = rates.shapes[a][b] + STUDENT_CONSTANT
        self._source_spans, self._target_spans, self._closings = Spans(), Spans(), blank("f", 0)
        self._column_lo, self._column_hi = Ints(), Ints()

    cdef int prepare(self, int32_t i0, int32_t j0) except -1 nogil:
        """Gets ready for the corridor that the lattice has, whose first cell is (i0, j0) in the texts."""
        cdef Py_ssize_t n = self.lattice.n_source, m = self.lattice.n_target
        self.i0, self.j0 = i0, j0
        score_omissions(self, self.lattice)
        if n == 0 or m == 0:
            return 0
        clear_terms(self, m + PADDING)
        self._source_spans.measure(self.rates, SOURCE, i0, n, self.span)
        self._target_spans.measure(self.rates, TARGET, j0, m, self.span)
        if self.source_words is not None:
            transpose(self.lattice, self._column_lo, self._column_hi)
            self.target_words.sweep(i0, n, j0, self.lattice.lo, self.lattice.hi, self.span)
            self.source_words.sweep(j0, m, i0, self._column_lo.items, self._column_hi.items, self.span)
        return 0

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride) except -1 nogil:
        if lattice.n_target == 0:
            return lattice.clear_scores(first, stride, BARRED)
        compare_lengths(self, lattice, i, first, stride)
        gather_marks(self, lattice, i)
        if self.rates.has_headings or self.rates.has_times:
            add_cues(self, lattice, i)
        if self.source_pins.shape[0]:
            bar_parted_pins(self, lattice, i)
        if self.source_words is None:
            return sum_terms(self, lattice, i, first, stride, False)
        gather_words(self, lattice, i)
        return sum_terms(self, lattice, i, first, stride, True)


cdef int score_omissions(BeadScorer self, Lattice lattice) except -1 nogil:
    """Sets the scores for leaving out each sentence, and finds the corridor's first pin."""
    cdef Py_ssize_t k, low = 0, high = self.source_pins.shape[0]
    for k in range(lattice.n_source):
        lattice.omit_source[k] = self.rates.omitted[SOURCE][size_class(self.rates.source, self.i0 + k)]
    for k in range(lattice.n_target):
        lattice.omit_target[k] = self.rates.omitted[TARGET][size_class(self.rates.target, self.j0 + k)]
    while low < high:
        k = (low + high) // 2
        low, high = (k + 1, high) if self.source_pins[k] < self.i0 else (low, k)
    self.pin = k = low
    while k < self.source_pins.shape[0] and self.source_pins[k] < self.i0 + lattice.n_source:
        lattice.omit_source[self.source_pins[k] - self.i0] = BARRED
        if 0 <= self.target_pins[k] - self.j0 < lattice.n_target:
            lattice.omit_target[self.target_pins[k] - self.j0] = BARRED
        k += 1
    return 0


cdef int clear_terms(BeadScorer self, Py_ssize_t n) except -1 nogil:
    """Makes room for the terms of `n` columns, and wipes out what another corridor left there."""
    cdef Py_ssize_t j, row, size, n_sizes = 0 if self.source_words is None else self.span
    if self._closings.shape[0] < whole_lanes(n):
        with gil:
            self._target_terms = blank("f", n_sizes, roomy(n))
            self._source_terms = blank("f", RECENT, n_sizes, roomy(n))
            self._openings, self._closings = blank("f", RECENT, roomy(n)), blank("f", roomy(n))
        return 0
    for j in range(0, n, 8):
        store(&self._closings[j], splat(0))
        for row in range(RECENT):
            store(&self._openings[row, j], splat(0))
        for size in range(n_sizes):
            store(&self._target_terms[size, j], splat(0))
            for row in range(RECENT):
                store(&self._source_terms[row, size, j], splat(0))
    return 0


cdef int transpose(Lattice lattice, Ints lo, Ints hi) except -1 nogil:
    """Sets the first and the last row of each of the corridor's columns."""
    cdef Py_ssize_t j
    cdef int32_t i = 0
    lo.reserve(lattice.n_target + 1)
    hi.reserve(lattice.n_target + 1)
    for j in range(lattice.n_target + 1):
        while lattice.hi[i] < j:
            i += 1
        lo.items[j] = i
    i = <int32_t>lattice.n_source
    for j in range(lattice.n_target, -1, -1):
        while lattice.lo[i] > j:
            i -= 1
        hi.items[j] = i
    return 0


cdef inline int compare_lengths(
    BeadScorer self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride
) except -1 nogil:
    """Sets each score to the inverse square of the density of the two lengths, but for a constant.

    It is a loop of its own because the processor overlaps short iterations better than long ones.
    """
    cdef Py_ssize_t j, a, b, shape, column = MARGIN + lattice.lo[i]
    cdef lanes x, y, spread, excess
    cdef lanes variance = splat(2 * <float>self.rates.variance), extra = splat(<float>(2 * EXTRA_LETTERS))
    for j in range(0, stride, 8):
        shape = 0
        for a in range(self.span):
            x = splat(self._source_spans.lengths[a, MARGIN + i])
            for b in range(self.n_sizes[a]):
                y = load(&self._target_spans.lengths[b, column + j])
                spread = mul(add(add(x, extra), y), variance)
                y = mul(sub(x, y), sub(x, y))
                excess = add(splat(1), div(y, spread))
                excess = mul(excess, excess)
                store(&lattice.scores[shape, first + j], mul(mul(excess, excess), add(spread, y)))
                shape += 1
    return 0


cdef inline int sum_terms(
    BeadScorer self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride, bint with_words
) except -1 nogil:
    """Turns the result of `compare_lengths` into a log density, and adds the other terms to it."""
    cdef Py_ssize_t j, a, b, shape, top, column
    cdef lanes shared, score, lengths
    cdef lanes by_target_size[MAX_SPAN]  # The terms that grow with the source span, or do not depend on it.
    for j in range(0, stride, 8):
        shape, column = 0, MARGIN + lattice.lo[i] + j
        for b in range(self.n_sizes[0]):
            by_target_size[b] = add(load(&self._target_spans.scores[b, column]), load(&self._closings[column]))
        for a in range(self.span):
            shared, top = splat(self._source_spans.scores[a, MARGIN + i]), (i - a - 1) & (RECENT - 1)
            for b in range(self.n_sizes[a]):
                if with_words:
                    shared = add(shared, load(&self._target_terms[a, column - b - 1]))
                    by_target_size[b] = add(by_target_size[b], load(&self._source_terms[top, b, column]))
                score = add(load(&self._openings[top, column - b - 1]), splat(self.priors[a][b]))
                score = add(add(shared, by_target_size[b]), score)
                lengths = mul(ln(load(&lattice.scores[shape, first + j])), splat(-0.5))
                store(&lattice.scores[shape, first + j], add(score, lengths))
                shape += 1
    return 0


cdef inline int gather_marks(BeadScorer self, Lattice lattice, Py_ssize_t i) except -1 nogil:
    """Sets the agreement of marks for beads that start in row i - 1, and for those that end in row i."""
    cdef Py_ssize_t j, j0 = self.j0, row = (i - 1) & (RECENT - 1)
    cdef Py_ssize_t opening = self.rates.source.openings[self.i0 + i - 1]
    cdef Py_ssize_t closing = self.rates.source.closings[self.i0 + i - 1]
    cdef float weight = self.mark_weight
    for j in range(lattice.lo[i - 1], lattice.hi[i - 1] + 1):
        self._openings[row, MARGIN + j] = weight * self.rates.openings[opening][self.rates.target.openings[j0 + j]]
    for j in range(max(lattice.lo[i], 1), lattice.hi[i] + 1):
        self._closings[MARGIN + j] = weight * self.rates.closings[closing][self.rates.target.closings[j0 + j - 1]]
    return 0


cdef int add_cues(BeadScorer self, Lattice lattice, Py_ssize_t i) except -1 nogil:
    """Adds the agreement of headings and of times to what `gather_marks` has set."""
    cdef Py_ssize_t j, row = (i - 1) & RECENT - 1, sentence = self.i0 + i - 1
    for j in range(lattice.lo[i - 1], min(lattice.hi[i - 1] + 1, lattice.n_target)):
        if self.rates.has_headings:
            self._openings[row, MARGIN + j] += heading_term(self.rates, sentence, self.j0 + j)
        if self.rates.has_times:
            self._openings[row, MARGIN + j] += self.time_weight * time_term(self.rates, sentence, self.j0 + j, START)
    for j in range(max(lattice.lo[i], 1), lattice.hi[i] + 1 if self.rates.has_times else 0):
        self._closings[MARGIN + j] += self.time_weight * time_term(self.rates, sentence, self.j0 + j - 1, STOP)
    return 0


cdef int bar_parted_pins(BeadScorer self, Lattice lattice, Py_ssize_t i) except -1 nogil:
    """Bars the beads that end in row i between the two sentences of a pin."""
    cdef Py_ssize_t j, floor = 0, ceiling = lattice.n_target
    while self.pin < self.source_pins.shape[0] and self.source_pins[self.pin] < self.i0 + i:
        self.pin += 1
    if self.pin > 0:
        floor = self.target_pins[self.pin - 1] + 1 - self.j0
    if self.pin < self.source_pins.shape[0]:
        ceiling = self.target_pins[self.pin] - self.j0
    for j in range(lattice.lo[i], lattice.hi[i] + 1):
        if not floor <= j <= ceiling:
            self._closings[MARGIN + j] = BARRED
    return 0


cdef inline int gather_words(BeadScorer self, Lattice lattice, Py_ssize_t i) except -1 nogil:
    """Turns the word scores that row i brings into play so that columns are contiguous."""
    cdef Py_ssize_t j, size, lane, place, span = self.span, row = (i - 1) & (RECENT - 1)
    for size in range(span):
        lane, place = (i - size - 1) & 7, self.target_words.starts[i]
        for j in range(self.target_words.first[i], self.target_words.last[i]):
            self._target_terms[size, MARGIN + j] = self.target_words.scores[place + j, lane]
    for j in range(max(lattice.lo[i], 1), lattice.hi[min(i + span - 1, lattice.n_source)] + 1):
        # Outside the sweep's window no bead of the corridor has both this sentence and this column.
        if self.source_words.first[j] < i <= self.source_words.last[j]:
            place = self.source_words.starts[j] + i - 1
            for size in range(span):
                self._source_terms[row, size, MARGIN + j] = self.source_words.scores[place, (j - size - 1) & 7]
    return 0
