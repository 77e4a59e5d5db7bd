"""The best parallel fragment of two documents: a local alignment, in the manner of Smith and Waterman.

Two sentences score the log of how much likelier they are as translations than as unrelated text.
A phrase t beside a sentence S of n tokens adds ``log(1 - found(t) + sum over s in S of p(t|s) / (n p(t)))``,
where found(t) is the share of t's occurrences that the dictionary explains. The two directions are averaged.
A phrase that is commoner in its document than in its language has that rate as p(t), so a shared topic
counts for little. Likewise a length is compared with the lengths that the other document offers.

The matrix is made a row at a time, so memory is linear in the documents.
"""

from libc.math cimport logf
from libc.stdint cimport int32_t, int64_t, uint8_t

from paralign._core.common cimport blank, zeros

cdef enum:
    FACTORS = 6  # So many are multiplied before a logarithm is taken, as LARGEST_FACTOR ** 6 is still a float.
    N_KEPT = 3  # A bead reaches back two source sentences, so this many rows of the matrix are kept.

cdef enum:  # These are the shapes of a bead, in source and target sentences.
    ONE_ONE
    TWO_ONE
    ONE_TWO
    N_SHAPES

cdef float LARGEST_FACTOR = 1e6
cdef float STUDENT_PEAK = 0.36755  # This is the height of Student's t with three degrees of freedom.

cdef struct Cell:  # A cell holds the best fragment that ends there.
    float score
    int32_t source_start, target_start, n_beads


cdef class FragmentText:
    """The sentences of one language, and one document of them in hand. See `documents.scoring.Passages`."""

    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] phrases
    cdef const float[::1] n_tokens, lengths, misses, rates, unexplained
    cdef const int32_t[::1] kinds
    cdef int32_t[::1] counts  # The document in hand has each phrase this often.
    cdef Py_ssize_t first, n
    cdef float per_token

    def __init__(self, passages, const float[::1] rates not None, const float[::1] unexplained not None):
        self.offsets, self.phrases = passages.phrases.offsets, passages.phrases.ids
        self.n_tokens, self.lengths, self.misses = passages.n_tokens, passages.lengths, passages.misses
        self.kinds, self.rates, self.unexplained = passages.kinds, rates, unexplained
        self.counts = blank("i", rates.shape[0])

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
    # The sentences that hold a target phrase are listed in `places`, and end at its item of `stops`.
    cdef int32_t[::1] stops, places
    # The source sentence in hand has met these target phrases, and gives each its mass of probability.
    cdef int32_t[::1] met
    cdef float[::1] masses
    # The following have an item for each target sentence. A joined root includes the sentence before.
    cdef int32_t[::1] touched
    cdef float[::1] sums, products, roots, joined_roots
    cdef uint8_t[::1] is_copy
    cdef float[:, ::1] beads  # Each shape has a row of scores.
    # These have target sentence j at j + 1. The gains have a row for even and one for odd source sentences.
    cdef float[::1] target_misses
    cdef float[:, ::1] source_gains, target_gains
    cdef Cell[:, ::1] cells
    cdef Cell best
    cdef int32_t best_source_stop, best_target_stop

    def __init__(self, source, target, scoring, settings):
        self.source = FragmentText(source, scoring.rates[0], scoring.unexplained[0])
        self.target = FragmentText(target, scoring.rates[1], scoring.unexplained[1])
        self.starts, self.translations = scoring.translations.offsets, scoring.translations.ids
        self.forward, self.backward, self.spread = scoring.forward, scoring.backward, scoring.spread
        self.misfit, self.usual_density = settings.misfit, settings.usual_density
        self.usual_weight, self.skip = settings.usual_weight, settings.skip
        self.merge, self.dilution = settings.merge, settings.dilution
        n_phrases = self.target.rates.shape[0]
        self.stops, self.met = blank("i", n_phrases), blank("i", n_phrases)
        self.masses = blank("f", n_phrases)

    def run(self, const int64_t[:, ::1] spans not None):
        """Each row of `spans` has the start and stop of some source sentences, then of some target ones.

        Returns a score for each, and five numbers for each: the fragment's four bounds, counted from the
        starts of the spans, and its number of beads. The cost is the product of the spans' sizes.
        """
        result = zeros("f", spans.shape[0]), zeros("i", 5 * spans.shape[0])
        cdef float[::1] scores = result[0]
        cdef int32_t[::1] bounds = result[1]
        cdef Py_ssize_t k, n_sentences = 0, n_places = 0
        for k in range(spans.shape[0]):
            n_sentences = max(n_sentences, spans[k, 3] - spans[k, 2])
            n_places = max(n_places, self.target.offsets[spans[k, 3]] - self.target.offsets[spans[k, 2]])
        self.make_room(whole_lanes(n_sentences), n_places)
        with nogil:
            for k in range(spans.shape[0]):
                self.source.take(spans[k, 0], spans[k, 1])
                self.target.take(spans[k, 2], spans[k, 3])
                self.index_target()
                self.align()
                scores[k], bounds[5 * k + 4] = self.best.score, self.best.n_beads
                bounds[5 * k], bounds[5 * k + 1] = self.best.source_start, self.best_source_stop
                bounds[5 * k + 2], bounds[5 * k + 3] = self.best.target_start, self.best_target_stop
        return result

    cdef make_room(self, Py_ssize_t width, Py_ssize_t n_places):
        self.places, self.touched, self.is_copy = blank("i", n_places), blank("i", width), blank("B", width)
        self.sums, self.products = blank("f", width), blank("f", width)
        self.roots, self.joined_roots = blank("f", width), blank("f", width)
        self.beads, self.target_misses = blank("f", N_SHAPES, width), blank("f", width + 1)
        self.source_gains, self.target_gains = blank("f", 2, width + 1), blank("f", 2, width + 1)
        self.cells = blank("fiii", N_KEPT, width + 1)

    cdef void index_target(self) noexcept nogil:
        """Lists the sentences of each target phrase, and fills in what depends on the target alone."""
        cdef Py_ssize_t j, k, first = self.target.first, m = self.target.n
        cdef int32_t phrase, n_places = 0
        for k in range(self.target.offsets[first], self.target.offsets[first + m]):
            self.stops[self.target.phrases[k]] = -1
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
            self.target_misses[j + 1] = self.target.misses[first + j]
        for j in range(0, m, 8):
            store(&self.roots[j], root(load(&self.roots[j])))
            store(&self.joined_roots[j], root(load(&self.joined_roots[j])))
            store(&self.products[j], splat(1))

    cdef void score_phrases(self, Py_ssize_t sentence, Py_ssize_t now) noexcept nogil:
        """Fills row `now` of the gains: what the phrases of each side gain by their translations."""
        cdef Py_ssize_t j, k, entry, at, n_touched, n_met = 0, n_factors = 0
        cdef int32_t phrase, other
        cdef float gain
        for j in range(0, self.target.n, 8):
            store(&self.source_gains[now, j + 1], splat(0))
            store(&self.target_gains[now, j + 1], splat(0))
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
                    self.take_logarithms(now)
        if n_factors % FACTORS:
            self.take_logarithms(now)
        for k in range(n_met):
            other = self.met[k]
            gain = self.masses[other] * self.target.surprise(other) / self.source.n_tokens[sentence]
            gain, self.masses[other] = logf(min(1 + gain, LARGEST_FACTOR)), 0
            for at in range(self.stops[other] - self.target.counts[other], self.stops[other]):
                self.target_gains[now, self.places[at] + 1] += gain

    cdef inline void take_logarithms(self, Py_ssize_t now) noexcept nogil:
        cdef Py_ssize_t j
        cdef lanes gains
        for j in range(0, self.target.n, 8):
            gains = add(load(&self.source_gains[now, j + 1]), ln(load(&self.products[j])))
            store(&self.source_gains[now, j + 1], gains)
            store(&self.products[j], splat(1))

    cdef void score_lengths(self, float length, float earlier_length) noexcept nogil:
        """Starts `beads` with the fit of lengths, whose roots differ by the same amount, long or short."""
        cdef lanes single = root(splat(length)), joined = root(splat(length + earlier_length))
        cdef lanes scale, floor = splat(self.misfit)
        cdef float offered = self.usual_weight * self.usual_density
        cdef Py_ssize_t j, shape
        for j in range(0, self.target.n, 8):
            store(&self.beads[ONE_ONE, j], density(single, load(&self.roots[j]), self.spread))
            store(&self.beads[TWO_ONE, j], density(joined, load(&self.roots[j]), self.spread))
            store(&self.beads[ONE_TWO, j], density(single, load(&self.joined_roots[j]), self.spread))
        for j in range(self.target.n):
            offered += self.beads[ONE_ONE, j]
        offered /= self.usual_weight + self.target.n
        scale = splat((1 - self.misfit) / max(offered, self.usual_density))
        for shape in range(N_SHAPES):
            for j in range(0, self.target.n, 8):
                store(&self.beads[shape, j], ln(add(floor, mul(scale, load(&self.beads[shape, j])))))

    cdef void add_phrases(self, float misses, float earlier_misses, Py_ssize_t now) noexcept nogil:
        """Adds to `beads` the mean of what the phrases of their two sides score."""
        cdef lanes source_gain, target_gain, words, more, diluted, dilution = splat(self.dilution)
        cdef Py_ssize_t j
        for j in range(0, self.target.n, 8):
            source_gain, target_gain = load(&self.source_gains[now, j + 1]), load(&self.target_gains[now, j + 1])
            words = add(splat(misses), load(&self.target_misses[j + 1]))
            self.add_half(ONE_ONE, j, add(words, add(source_gain, target_gain)), 0)
            more = add(source_gain, add(splat(earlier_misses), load(&self.source_gains[1 - now, j + 1])))
            diluted = mul(dilution, add(target_gain, load(&self.target_gains[1 - now, j + 1])))
            self.add_half(TWO_ONE, j, add(words, add(more, diluted)), self.merge)
            more = add(target_gain, add(load(&self.target_misses[j]), load(&self.target_gains[now, j])))
            diluted = mul(dilution, add(source_gain, load(&self.source_gains[now, j])))
            self.add_half(ONE_TWO, j, add(words, add(more, diluted)), self.merge)

    cdef inline void add_half(self, Py_ssize_t shape, Py_ssize_t j, lanes words, float cost) noexcept nogil:
        store(&self.beads[shape, j], add(load(&self.beads[shape, j]), sub(mul(words, splat(0.5)), splat(cost))))

    cdef void align(self) noexcept nogil:
        """Leaves the best fragment in `best`. Column j + 1 has the fragments that end with target sentence j."""
        cdef Py_ssize_t i, j, s, row, above, higher, m = self.target.n
        cdef Cell cell, left, nothing = Cell(0, 0, 0, 0)
        cdef int32_t kind
        cdef float skip = self.skip
        cdef bint has_copy, are_marked = False
        self.best, self.best_source_stop, self.best_target_stop = nothing, 0, 0
        for row in range(N_KEPT):
            for j in range(m + 1):
                self.cells[row, j] = nothing
        for i in range(self.source.n):
            s = self.source.first + i
            kind = self.source.kinds[s]
            has_copy = self.target.holds(kind)
            if has_copy and not are_marked:
                are_marked = True
                for j in range(m):
                    self.is_copy[j] = self.source.holds(self.target.kinds[self.target.first + j])
            higher, above, row = i % N_KEPT, (i + 1) % N_KEPT, (i + 2) % N_KEPT
            self.score_phrases(s, i % 2)
            self.score_lengths(self.source.lengths[s], self.source.lengths[s - (i > 0)])
            self.add_phrases(self.source.misses[s], self.source.misses[s - (i > 0)], i % 2)
            left = nothing
            for j in range(m):
                cell = nothing
                if not (has_copy and self.is_copy[j]):  # Two sentences of untranslated text share words too.
                    extend(&cell, &self.cells[above, j], self.beads[ONE_ONE, j], i, j)
                    if i > 0:
                        extend(&cell, &self.cells[higher, j], self.beads[TWO_ONE, j], i - 1, j)
                    if j > 0:
                        extend(&cell, &self.cells[above, j - 1], self.beads[ONE_TWO, j], i, j - 1)
                    if cell.score > self.best.score:
                        self.best, self.best_source_stop, self.best_target_stop = cell, <int32_t>i + 1, <int32_t>j + 1
                elif kind == self.target.kinds[self.target.first + j]:
                    cell = self.cells[above, j]  # A copy is no translation, and does not break the fragment either.
                pass_over(&cell, &self.cells[above, j + 1], skip)
                pass_over(&cell, &left, skip)
                self.cells[row, j + 1] = left = cell


cdef inline lanes density(lanes x, lanes y, float spread) noexcept nogil:
    """The density of the difference between `x` and `y`, by Student's t with three degrees of freedom."""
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
