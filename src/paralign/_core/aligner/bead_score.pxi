"""The default aligner's bead score. Each term is a log ratio against "these sentences are unrelated".

    shape       how common beads of this shape are
    length      Student's t (4 degrees of freedom) of the difference of the two lengths, over what the
                lengths of the sentences would be by chance
    words       see words.pyx; both directions
    boundaries  how often boundaries like those within the bead fall within one, and how well the two
                sides' first and last marks agree

What depends on one side alone is worked out once for each span, in `prepare`.
"""

from libc.math cimport log
from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer
from paralign._core.common cimport Side

cdef float BARRED = -1000

cdef enum:  # planes of `_columns`, each with a value for every column
    OPENINGS = 0  # eight: for the last rows, the agreement of the marks with which a bead starts there
    CLOSINGS = 8
    TARGET_WORDS = 9  # one for each size of source span
    SOURCE_WORDS = 16  # for each of the last eight source sentences, one for each size of target span
    N_PLANES = SOURCE_WORDS + 8 * MAX_SPAN


cdef inline float *plane(BeadScorer self, Py_ssize_t number) noexcept nogil:
    return <float *>self._columns.data + number * self.n_columns + 8


cdef int measure_spans(
    BeadScorer self, Buffer out, Side side, int number, const float *lengths, double mean, int32_t first, Py_ssize_t n
) except -1 nogil:
    """For each size of span and each end, the span's length, then the part of the score that is its alone."""
    cdef Py_ssize_t k, size, stride = n + 24
    cdef float *spans = <float *>out.zeroed(4 * stride * (2 * self.span + 3)) + 8
    cdef float *chance = spans + 2 * self.span * stride
    cdef float *inside = chance + stride
    cdef float *shared = inside + stride
    cdef double shape = side.length_shape, scale = mean / shape, factorial = 1
    cdef float norm = <float>(log_gamma(shape) + shape * log(scale))
    cdef lanes length, own
    for k in range(-8, n + 16):
        spans[k] = lengths[first + k - 1] if 0 < k <= n else 1
    for k in range(1, n):
        inside[k] = self.rates.inside[number][boundary_class(side, first + k)]
        inside[k] += BARRED * side.walls[first + k]
    for k in range(0, n + 8, 8):
        length = load(spans + k)
        own = sub(mul(ln(length), splat(<float>(shape - 1))), mul(length, splat(<float>(1 / scale))))
        store(chance + k, mul(sub(splat(norm), own), splat(0.5)))
    for size in range(self.span):
        factorial *= max(size, 1)
        norm = <float>log(factorial)
        for k in range(0, n + 8, 8):
            length, own = load(spans + k - size), load(chance + k - size)
            if size:
                length = add(length, load(spans + 2 * (size - 1) * stride + k))
                own = add(add(own, load(inside + k - size)), load(shared + k))
                store(spans + 2 * size * stride + k, length)
            store(shared + k, own)
            # Given its length, a span may be cut into sentences anywhere.
            own = add(own, mul(sub(splat(norm), mul(ln(length), splat(<float>size))), splat(0.5)))
            store(spans + (2 * size + 1) * stride + k, own)
    return 0


cdef inline double log_gamma(double x) noexcept nogil:
    """Stirling's series, for x >= 1. The C library's lgamma writes to a global."""
    return (x + 1.5) * log(x + 2) - x - 2 + 0.9189385 + 1 / (12 * (x + 2)) - log(x * (x + 1))


cdef class BeadScorer(Scorer):
    """A workspace for one thread, with its lattice. Without `directions` the words are not scored.

    `shapes` come by the size of the source span and then of the target's, with none skipped.
    `pins` are the source and the target sentences, in order, that must share a bead.
    """

    def __init__(self, Rates rates not None, shapes, directions, pins, settings):
        cdef Direction forward, backward
        cdef Py_ssize_t a, b
        self.rates = rates
        self.source_pins, self.target_pins = pins
        if directions is None:
            transitions = settings.sketch_transitions
        else:
            transitions = [rates.transitions[a][b] for a in range(3) for b in range(3)]
            forward, backward = directions
            self.target_words, self.source_words = WordScores(forward), WordScores(backward)
        self.lattice = Lattice(shapes, transitions)
        self.span = max(map(max, shapes))
        self.mark_weight = settings.mark_weight
        for a, b in shapes:
            self.n_sizes[a - 1] += 1
            self.priors[a - 1][b - 1] = rates.shapes[a][b] - 0.288  # with the constant of Student's t
        self._source_spans, self._target_spans = Buffer(), Buffer()
        self._columns, self._transposed = Buffer(), Buffer()

    cdef int prepare(self, int32_t i0, int32_t j0) except -1 nogil:
        """Gets ready for the corridor that the lattice has, whose first cell is (i0, j0) in the texts."""
        cdef Py_ssize_t k, i = 0, n = self.lattice.n_source, m = self.lattice.n_target
        cdef Py_ssize_t low = 0, high = self.source_pins.shape[0]
        cdef int32_t *lo
        cdef int32_t *hi
        self.i0, self.j0, self.n_rows, self.n_columns = i0, j0, n + 24, m + 24
        for k in range(n):
            self.lattice.omit_source[k] = self.rates.omitted[0][size_class(self.rates.source, i0 + k)]
        for k in range(m):
            self.lattice.omit_target[k] = self.rates.omitted[1][size_class(self.rates.target, j0 + k)]
        while low < high:
            k = (low + high) // 2
            low, high = (k + 1, high) if self.source_pins[k] < i0 else (low, k)
        self.pin = k = low
        while k < self.source_pins.shape[0] and self.source_pins[k] < i0 + n:
            self.lattice.omit_source[self.source_pins[k] - i0] = BARRED
            if 0 <= self.target_pins[k] - j0 < m:
                self.lattice.omit_target[self.target_pins[k] - j0] = BARRED
            k += 1
        self._columns.zeroed(4 * self.n_columns * (TARGET_WORDS if self.source_words is None else N_PLANES))
        if n == 0 or m == 0:
            return 0
        measure_spans(
            self, self._source_spans, self.rates.source, 0, &self.rates.scaled_lengths[0],
            self.rates.source.mean_length * self.rates.ratio, i0, n,
        )
        measure_spans(
            self, self._target_spans, self.rates.target, 1, &self.rates.target.lengths[0],
            self.rates.target.mean_length, j0, m,
        )
        if self.source_words is not None:
            lo = <int32_t *>self._transposed.reserve(8 * (m + 1))
            hi = lo + m + 1
            for k in range(m + 1):
                while self.lattice.hi[i] < k:
                    i += 1
                lo[k] = <int32_t>i
            i = n
            for k in range(m, -1, -1):
                while self.lattice.lo[i] > k:
                    i -= 1
                hi[k] = <int32_t>i
            self.target_words.sweep(i0, n, j0, self.lattice.lo, self.lattice.hi, self.span)
            self.source_words.sweep(j0, m, i0, lo, hi, self.span)
        return 0

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, float *scores, Py_ssize_t stride) except -1 nogil:
        cdef Py_ssize_t j
        if lattice.n_target == 0:
            for j in range(lattice.n_shapes * stride):
                scores[j] = BARRED
            return 0
        compare_lengths(self, i, lattice.lo[i], scores, stride)
        gather_marks(self, lattice, i)
        if self.source_words is not None:
            gather_words(self, lattice, i)
        sum_terms(self, i, lattice.lo[i], scores, stride, self.source_words is not None)
        return 0


cdef inline void compare_lengths(
    BeadScorer self, Py_ssize_t i, Py_ssize_t lo, float *scores, Py_ssize_t stride
) noexcept nogil:
    """Sets each score to the inverse square of the density of the two lengths, but for a constant.

    It is a loop of its own because the processor overlaps short iterations better than long ones.
    """
    cdef Py_ssize_t j, a, b, rows = 2 * self.n_rows, columns = 2 * self.n_columns
    cdef const float *source = <float *>self._source_spans.data + 8 + i
    cdef const float *target = <float *>self._target_spans.data + 8 + lo
    cdef float *out
    cdef lanes x, y, spread, excess, variance = splat(2 * <float>self.rates.variance)
    for j in range(0, stride, 8):
        out = scores + j
        for a in range(self.span):
            x = splat(source[a * rows])
            for b in range(self.n_sizes[a]):
                y = load(target + b * columns + j)
                spread = mul(add(add(x, splat(10)), y), variance)
                y = mul(sub(x, y), sub(x, y))
                excess = add(splat(1), div(y, spread))
                excess = mul(excess, excess)
                store(out, mul(mul(excess, excess), add(spread, y)))
                out += stride


cdef inline void sum_terms(
    BeadScorer self, Py_ssize_t i, Py_ssize_t lo, float *scores, Py_ssize_t stride, bint with_words
) noexcept nogil:
    cdef Py_ssize_t j, a, b, rows = self.n_rows, columns = self.n_columns
    cdef const float *source = <float *>self._source_spans.data + 8 + i + rows
    cdef const float *target = <float *>self._target_spans.data + 8 + lo + columns
    cdef const float *planes = plane(self, 0) + lo
    cdef const float *openings
    cdef const float *target_words = NULL
    cdef const float *source_words = NULL
    cdef float *out
    cdef lanes shared, score, weight = splat(-0.5)
    cdef lanes by_target_size[MAX_SPAN]  # the terms that grow with the source span, or do not depend on it
    for j in range(0, stride, 8):
        out = scores + j
        for b in range(self.n_sizes[0]):
            by_target_size[b] = add(load(target + 2 * b * columns + j), load(planes + CLOSINGS * columns + j))
        for a in range(self.span):
            shared = splat(source[2 * a * rows])
            openings = planes + (OPENINGS + ((i - a - 1) & 7)) * columns + j - 1
            if with_words:
                target_words = planes + (TARGET_WORDS + a + 1) * columns + j - 1
                source_words = planes + (SOURCE_WORDS + ((i - a - 1) & 7) * MAX_SPAN) * columns + j
            for b in range(self.n_sizes[a]):
                if with_words:
                    shared = add(shared, load(target_words - b))
                    by_target_size[b] = add(by_target_size[b], load(source_words + b * columns))
                score = add(add(shared, by_target_size[b]), add(load(openings - b), splat(self.priors[a][b])))
                store(out, add(score, mul(ln(load(out)), weight)))
                out += stride


cdef inline void gather_marks(BeadScorer self, Lattice lattice, Py_ssize_t i) noexcept nogil:
    """The agreement of marks for beads that start in row i - 1, and for those that end in row i."""
    cdef Py_ssize_t j, floor = 0, ceiling = lattice.n_target, sentence = self.i0 + i - 1
    cdef float weight = self.mark_weight
    cdef const float *agreement = self.rates.openings[self.rates.source.openings[sentence]]
    cdef const unsigned char *marks = &self.rates.target.openings[self.j0]
    cdef float *out = plane(self, OPENINGS + ((i - 1) & 7))
    for j in range(lattice.lo[i - 1], lattice.hi[i - 1] + 1):
        out[j] = weight * agreement[marks[j]]
    agreement, out = self.rates.closings[self.rates.source.closings[sentence]], plane(self, CLOSINGS)
    marks = &self.rates.target.closings[self.j0]
    for j in range(max(lattice.lo[i], 1), lattice.hi[i] + 1):
        out[j] = weight * agreement[marks[j - 1]]
    if self.source_pins.shape[0]:  # No bead may end between the two sentences of a pin.
        while self.pin < self.source_pins.shape[0] and self.source_pins[self.pin] <= sentence:
            self.pin += 1
        if self.pin > 0:
            floor = self.target_pins[self.pin - 1] + 1 - self.j0
        if self.pin < self.source_pins.shape[0]:
            ceiling = self.target_pins[self.pin] - self.j0
        for j in range(lattice.lo[i], lattice.hi[i] + 1):
            out[j] = out[j] if floor <= j <= ceiling else BARRED


cdef inline void gather_words(BeadScorer self, Lattice lattice, Py_ssize_t i) noexcept nogil:
    """Turns the word scores that row i brings into play so that columns are contiguous."""
    cdef Py_ssize_t j, size, step = self.n_columns, span = self.span
    cdef const float *found
    cdef float *out = plane(self, TARGET_WORDS)
    for j in range(self.target_words.first[i], self.target_words.last[i]):
        found = self.target_words.scores + 8 * (self.target_words.starts[i] + j)
        for size in range(1, span + 1):
            out[size * step + j] = found[(i - size) & 7]
    out = plane(self, SOURCE_WORDS + ((i - 1) & 7) * MAX_SPAN - 1)
    for j in range(max(lattice.lo[i], 1), lattice.hi[min(i + span - 1, lattice.n_source)] + 1):
        # Outside the sweep's window no bead of the corridor has both this sentence and this column.
        if self.source_words.first[j] < i <= self.source_words.last[j]:
            found = self.source_words.scores + 8 * (self.source_words.starts[j] + i - 1)
            for size in range(1, span + 1):
                out[size * step + j] = found[(j - size) & 7]
