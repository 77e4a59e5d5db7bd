"""The best parallel fragment of two documents: a local alignment, in the manner of Smith and Waterman.

Two sentences score the log of how much likelier they are as translations than as unrelated text.
A phrase t beside a sentence S of n tokens adds ``log(1 - found(t) + sum over s in S of p(t|s) / (n p(t)))``,
where found(t) is the share of t's occurrences that the dictionary explains. The two directions are averaged.
A phrase that is commoner in its document than in its language has that rate as p(t), so a shared topic
counts for little. Likewise a length is compared with the lengths that the other document offers.

The matrix is made a row at a time, so memory is linear in the documents.
"""

from libc.math cimport log
from libc.stdint cimport int32_t, int64_t

from paralign._core.common cimport Buffer, zeros

cdef enum:
    FACTORS = 6  # that may be multiplied before a logarithm is taken: LARGEST_FACTOR ** 6 is a float

cdef float LARGEST_FACTOR = 1e6
cdef float STUDENT_PEAK = 0.36755  # of the density with three degrees of freedom

cdef struct Cell:  # The best fragment that ends here.
    float score
    int32_t source_start, target_start, n_beads


cdef class FragmentText:
    """The sentences of one language, and one document of them in hand. See `documents.scoring.Passages`."""

    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] phrases
    cdef const float[::1] n_tokens, lengths, misses, rates, unexplained
    cdef const int32_t[::1] kinds
    cdef int32_t[::1] counts  # of each phrase in the document
    cdef Py_ssize_t first, n
    cdef float per_token

    def __init__(self, passages, const float[::1] rates not None, const float[::1] unexplained not None):
        self.offsets, self.phrases = passages.phrases.offsets, passages.phrases.ids
        self.n_tokens, self.lengths, self.misses = passages.n_tokens, passages.lengths, passages.misses
        self.kinds, self.rates, self.unexplained = passages.kinds, rates, unexplained
        self.counts = zeros("i", rates.shape[0])

    cdef bint holds(self, int32_t kind) noexcept nogil:
        """Whether the document has a sentence of this kind."""
        cdef Py_ssize_t k
        cdef int32_t n_found = 0
        for k in range(self.first, self.first + self.n):
            n_found += self.kinds[k] == kind
        return n_found > 0

    cdef void take(self, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
        cdef Py_ssize_t k
        cdef float n_tokens = 1
        for k in range(self.offsets[self.first], self.offsets[self.first + self.n]):
            self.counts[self.phrases[k]] = 0
        self.first, self.n = first, stop - first
        for k in range(self.offsets[first], self.offsets[stop]):
            self.counts[self.phrases[k]] += 1
        for k in range(first, stop):
            n_tokens += self.n_tokens[k]
        self.per_token = 1 / n_tokens

    cdef inline float surprise(self, int32_t phrase) noexcept nogil:
        cdef float local_rate = (self.counts[phrase] - 1) * self.per_token
        return 1 / (self.unexplained[phrase] * max(self.rates[phrase], local_rate))


cdef class Search:
    """Finds fragments in two `Passages` by a `Scoring`. One thread may use it at a time."""

    cdef FragmentText source, target
    cdef const int64_t[::1] starts
    cdef const int32_t[::1] translations
    cdef const float[::1] forward, backward
    cdef float spread, misfit, usual_density, usual_weight, skip, merge, dilution
    # For each target phrase: where its sentences stop in `places`, and its mass from the source sentence.
    cdef int32_t[::1] stops, met
    cdef float[::1] masses
    cdef Buffer place_memory, row_memory, cell_memory, copy_memory
    cdef int32_t *places
    # Rows, with an item for each target sentence.
    cdef int32_t *touched
    cdef float *sums
    cdef float *products
    cdef float *roots
    cdef float *joined_roots  # of the length of a sentence and the one before
    cdef float *source_gains
    cdef float *target_gains
    cdef float *earlier_source_gains
    cdef float *earlier_target_gains
    cdef float *fits[3]  # of the lengths in a bead of 1-1, 2-1 and 1-2 sentences

    def __init__(self, source, target, scoring, settings):
        self.source = FragmentText(source, scoring.rates[0], scoring.unexplained[0])
        self.target = FragmentText(target, scoring.rates[1], scoring.unexplained[1])
        self.starts, self.translations = scoring.translations.offsets, scoring.translations.ids
        self.forward, self.backward, self.spread = scoring.forward, scoring.backward, scoring.spread
        self.misfit, self.usual_density = settings.misfit, settings.usual_density
        self.usual_weight, self.skip = settings.usual_weight, settings.skip
        self.merge, self.dilution = settings.merge, settings.dilution
        n_phrases = self.target.rates.shape[0]
        self.stops, self.met = zeros("i", n_phrases), zeros("i", n_phrases)
        self.masses = zeros("f", n_phrases)
        self.place_memory, self.row_memory, self.cell_memory = Buffer(), Buffer(), Buffer()
        self.copy_memory = Buffer()

    def run(self, const int64_t[:, ::1] spans not None):
        """Each row of `spans` has the start and stop of some source sentences, then of some target ones.

        Returns a score for each, and five numbers for each: the fragment's four bounds, counted from the
        starts of the spans, and its number of beads. The cost is the product of the spans' sizes.
        """
        result = zeros("f", spans.shape[0]), zeros("i", 5 * spans.shape[0])
        cdef float[::1] scores = result[0]
        cdef int32_t[::1] bounds = result[1]
        cdef Py_ssize_t k
        with nogil:
            for k in range(spans.shape[0]):
                self.source.take(spans[k, 0], spans[k, 1])
                self.target.take(spans[k, 2], spans[k, 3])
                self.index_target()
                self.align(&scores[k], &bounds[5 * k])
        return result

    cdef int index_target(self) except -1 nogil:
        """Lists the sentences of each target phrase, and lays out the rows."""
        cdef Py_ssize_t j, k, first = self.target.first, m = self.target.n, width = whole_lanes(m)
        cdef int32_t phrase, n_places = 0
        for k in range(self.target.offsets[first], self.target.offsets[first + m]):
            self.stops[self.target.phrases[k]] = -1
        self.places = <int32_t *>self.place_memory.reserve(
            4 * (self.target.offsets[first + m] - self.target.offsets[first])
        )
        cdef float *rows = <float *>self.row_memory.zeroed(12 * width * sizeof(float))
        self.touched, self.sums, self.products = <int32_t *>rows, rows + width, rows + 2 * width
        self.roots, self.joined_roots = rows + 3 * width, rows + 4 * width
        self.source_gains, self.earlier_source_gains = rows + 5 * width, rows + 6 * width
        self.target_gains, self.earlier_target_gains = rows + 7 * width, rows + 8 * width
        for k in range(3):
            self.fits[k] = rows + (9 + k) * width
        for j in range(m):
            for k in range(self.target.offsets[first + j], self.target.offsets[first + j + 1]):
                phrase = self.target.phrases[k]
                if self.stops[phrase] < 0:
                    self.stops[phrase] = n_places
                    n_places += self.target.counts[phrase]
                self.places[self.stops[phrase]] = <int32_t>j
                self.stops[phrase] += 1
            self.roots[j] = self.target.lengths[first + j]
            self.joined_roots[j] = self.roots[j] + self.roots[max(j - 1, 0)]
        for j in range(0, width, 8):
            store(self.roots + j, root(load(self.roots + j)))
            store(self.joined_roots + j, root(load(self.joined_roots + j)))
            store(self.products + j, splat(1))
        return 0

    cdef void score_phrases(self, Py_ssize_t sentence) noexcept nogil:
        """Fills in what the phrases of each side gain by their translations on the other."""
        cdef Py_ssize_t j, k, entry, at, n_touched, n_met = 0, n_factors = 0
        cdef int32_t phrase, other
        cdef float gain
        for j in range(0, self.target.n, 8):
            store(self.source_gains + j, splat(0))
            store(self.target_gains + j, splat(0))
        for k in range(self.source.offsets[sentence], self.source.offsets[sentence + 1]):
            phrase, n_touched = self.source.phrases[k], 0
            for entry in range(self.starts[phrase], self.starts[phrase + 1]):
                other = self.translations[entry]
                if self.target.counts[other]:
                    if self.masses[other] == 0:
                        self.met[n_met] = other
                        n_met += 1
                    self.masses[other] += self.forward[entry]
                    for at in range(self.stops[other] - self.target.counts[other], self.stops[other]):
                        j = self.places[at]
                        if self.sums[j] == 0:
                            self.touched[n_touched] = <int32_t>j
                            n_touched += 1
                        self.sums[j] += self.backward[entry]
            if n_touched:
                gain = self.source.surprise(phrase)
                for at in range(n_touched):
                    j = self.touched[at]
                    self.products[j] *= min(
                        1 + gain * self.sums[j] / self.target.n_tokens[self.target.first + j], LARGEST_FACTOR
                    )
                    self.sums[j] = 0
                n_factors += 1
                if n_factors % FACTORS == 0:
                    self.take_logarithms()
        self.take_logarithms()
        for k in range(n_met):
            other = self.met[k]
            gain = self.masses[other] * self.target.surprise(other) / self.source.n_tokens[sentence]
            gain, self.masses[other] = <float>log(min(1 + gain, LARGEST_FACTOR)), 0
            for at in range(self.stops[other] - self.target.counts[other], self.stops[other]):
                self.target_gains[self.places[at]] += gain

    cdef inline void take_logarithms(self) noexcept nogil:
        cdef Py_ssize_t j
        for j in range(0, self.target.n, 8):
            store(self.source_gains + j, add(load(self.source_gains + j), ln(load(self.products + j))))
            store(self.products + j, splat(1))

    cdef void score_lengths(self, float length, float earlier_length) noexcept nogil:
        """Fills in `fits`. The square roots of true lengths differ by the same amount, long or short."""
        cdef lanes single = root(splat(length)), joined = root(splat(length + earlier_length))
        cdef lanes scale, floor = splat(self.misfit)
        cdef float offered = self.usual_weight * self.usual_density
        cdef Py_ssize_t j, shape
        for j in range(0, self.target.n, 8):
            store(self.fits[0] + j, density(single, load(self.roots + j), self.spread))
            store(self.fits[1] + j, density(joined, load(self.roots + j), self.spread))
            store(self.fits[2] + j, density(single, load(self.joined_roots + j), self.spread))
        for j in range(self.target.n):
            offered += self.fits[0][j]
        offered /= self.usual_weight + self.target.n
        scale = splat((1 - self.misfit) / max(offered, self.usual_density))
        for shape in range(3):
            for j in range(0, self.target.n, 8):
                store(self.fits[shape] + j, ln(add(floor, mul(scale, load(self.fits[shape] + j)))))

    cdef int align(self, float *best_score, int32_t *bounds) except -1 nogil:
        cdef Py_ssize_t i, j, s, t, m = self.target.n
        # Column j + 1 has the fragments that end with target sentence j. Three rows are kept.
        cdef Cell *row = <Cell *>self.cell_memory.zeroed(3 * (m + 1) * sizeof(Cell))
        cdef Cell *above = row + m + 1
        cdef Cell *higher = above + m + 1
        cdef Cell cell
        cdef float source_part, target_part, words
        cdef char *is_copy = <char *>self.copy_memory.zeroed(m)  # of any sentence of the source
        cdef bint has_copy, are_marked = False
        for i in range(self.source.n):
            s = self.source.first + i
            has_copy = self.target.holds(self.source.kinds[s])
            if has_copy and not are_marked:
                are_marked = True
                for j in range(m):
                    is_copy[j] = self.source.holds(self.target.kinds[self.target.first + j])
            row, above, higher = higher, row, above
            self.source_gains, self.earlier_source_gains = self.earlier_source_gains, self.source_gains
            self.target_gains, self.earlier_target_gains = self.earlier_target_gains, self.target_gains
            self.score_phrases(s)
            self.score_lengths(self.source.lengths[s], self.source.lengths[s - (i > 0)])
            for j in range(m):
                t = self.target.first + j
                cell.score = 0
                if self.source.kinds[s] == self.target.kinds[t]:
                    cell = above[j]  # A copy is no translation, and does not break the fragment either.
                elif not (has_copy and is_copy[j]):  # Two sentences of untranslated text share words too.
                    source_part = self.source.misses[s] + self.source_gains[j]
                    target_part = self.target.misses[t] + self.target_gains[j]
                    extend(&cell, above + j, (source_part + target_part) / 2 + self.fits[0][j], i, j)
                    if i > 0:
                        words = source_part + self.source.misses[s - 1] + self.earlier_source_gains[j]
                        words += self.target.misses[t]
                        words += self.dilution * (self.target_gains[j] + self.earlier_target_gains[j])
                        extend(&cell, higher + j, words / 2 + self.fits[1][j] - self.merge, i - 1, j)
                    if j > 0:
                        words = target_part + self.target.misses[t - 1] + self.target_gains[j - 1]
                        words += self.source.misses[s]
                        words += self.dilution * (self.source_gains[j] + self.source_gains[j - 1])
                        extend(&cell, above + j - 1, words / 2 + self.fits[2][j] - self.merge, i, j - 1)
                    if cell.score > best_score[0]:
                        best_score[0], bounds[4] = cell.score, cell.n_beads
                        bounds[0], bounds[1] = cell.source_start, <int32_t>i + 1
                        bounds[2], bounds[3] = cell.target_start, <int32_t>j + 1
                pass_over(&cell, above + j + 1, self.skip)
                pass_over(&cell, row + j, self.skip)
                row[j + 1] = cell
        return 0


cdef inline lanes density(lanes x, lanes y, float spread) noexcept nogil:
    """Of the difference between `x` and `y`, by Student's t with three degrees of freedom."""
    cdef lanes difference = sub(x, y)
    cdef lanes base = add(splat(1), mul(mul(difference, difference), splat(1 / (3 * spread * spread))))
    return div(splat(STUDENT_PEAK / spread), mul(base, base))


cdef inline void extend(Cell *cell, const Cell *before, float gain, Py_ssize_t i, Py_ssize_t j) noexcept nogil:
    """Offers `cell` a bead that starts with sentences `i` and `j`."""
    if before.score + gain > cell.score:
        if before.score > 0:
            cell[0] = Cell(before.score + gain, before.source_start, before.target_start, before.n_beads + 1)
        else:
            cell[0] = Cell(gain, <int32_t>i, <int32_t>j, 1)


cdef inline void pass_over(Cell *cell, const Cell *before, float cost) noexcept nogil:
    if before.score - cost > cell.score:
        cell[0] = before[0]
        cell.score -= cost
