"""Links single tokens of aligned sentences, by what the other parts of the corpus say of their words.

One sweep over all token pairs keeps a few candidates for each source token. Expectation-maximisation
then runs on those alone, in both directions at once.
"""

cimport cython
from libc.math cimport fabsf, sqrtf
from libc.stdint cimport int32_t, int64_t, uint8_t

from paralign._core.common cimport Ints, blank, zeros

cdef enum:
    N_CANDIDATES = 4
    MARGIN = 2  # The grid of a sentence pair has this many empty cells round it, as far as a neighbour can be.
    SCATTERED_COST = 200  # Clearing a row after one token costs as much as wiping this many of its cells.

cdef struct Candidate:
    int32_t token  # This is a token of the target.
    int32_t pair  # This identifies the two words.
    float belief

cdef struct PairCount:
    float whole, own  # These are a pair's counts in the whole corpus and in the part in hand.

cdef union Bits:
    float value
    int32_t bits


cdef inline float nearness(float x, float y) noexcept nogil:
    """The prior for a link between two relative positions."""
    cdef float near = 1 - fabsf(x - y)
    return <float>0.03 + near * near * near


@cython.final
cdef class WordAligner:
    """`source` and `target` are `filters.blocks.Stems`, and `parts` bounds the parts in sentences.

    `same` is the pseudo-count of a word with itself, and `null` the weight of staying unlinked.
    """

    cdef const int32_t[::1] source, target, source_offsets, target_offsets, parts
    cdef const float[::1] source_places, target_places, source_counts, target_counts
    cdef float same, null
    cdef Py_ssize_t n_words, n_pairs
    cdef Candidate[:, ::1] candidates  # Each source token has a row, of which `sizes` are in use.
    cdef uint8_t[::1] sizes
    cdef float[::1] source_usual, target_usual
    cdef float[::1] row  # This counts the target words that meet the source word in hand.
    cdef const float[::1] rarity
    cdef PairCount[::1] counts
    cdef float[:, ::1] grid  # This has the beliefs of the sentence pair in hand, by source and target token.
    cdef float[::1] source_sums, target_sums  # For each of its tokens these sum the ways to explain it.

    def __init__(self, source, target, parts, Py_ssize_t n_words, float same, float null):
        self.source, self.source_offsets = source.ids, source.offsets
        self.target, self.target_offsets = target.ids, target.offsets
        self.source_places, self.source_counts = source.places, source.n_elsewhere
        self.target_places, self.target_counts = target.places, target.n_elsewhere
        self.parts, self.n_words, self.same, self.null = parts, n_words, same, null
        self.sizes, self.candidates = blank("B", len(source.ids)), blank("iif", len(source.ids), N_CANDIDATES)
        self.source_usual, self.target_usual = zeros("f", len(source.ids)), zeros("f", len(target.ids))
        self.grid = blank("f", source.longest + 2 * MARGIN, target.longest + 2 * MARGIN)
        self.source_sums, self.target_sums = blank("f", source.longest), blank("f", target.longest)

    def propose(
        self,
        const int32_t[::1] starts not None,
        const int32_t[::1] tokens not None,
        const int32_t[::1] sentences not None,
        const float[::1] rarity not None,
    ):
        """Finds candidates by co-occurrence, one source word at a time so that its row stays in cache.

        Word w stands at ``tokens[starts[w]:starts[w + 1]]``, and `sentences` has each token's sentence.
        `rarity` weighs each target token.
        """
        self.row, self.rarity = blank("f", self.n_words), rarity
        cdef float[::1] row = self.row
        cdef int32_t[::1] pair_of = blank("i", self.n_words)
        cdef Py_ssize_t word, k, c, i, j, first_pair
        cdef Candidate *candidate
        cdef float place
        self.n_pairs = 1
        with nogil:
            for word in range(self.n_words):
                row[word] = self.same
                for k in range(starts[word], starts[word + 1]):
                    i = tokens[k]
                    place = self.source_places[i]
                    for j in range(self.target_offsets[sentences[i]], self.target_offsets[sentences[i] + 1]):
                        row[self.target[j]] += nearness(place, self.target_places[j])
                first_pair = self.n_pairs
                for k in range(starts[word], starts[word + 1]):
                    i = tokens[k]
                    self.keep_best(i, sentences[i])
                    for c in range(self.sizes[i]):
                        candidate = &self.candidates[i, c]
                        if pair_of[self.target[candidate.token]] < first_pair:
                            pair_of[self.target[candidate.token]] = <int32_t>self.n_pairs
                            self.n_pairs += 1
                        candidate.pair = pair_of[self.target[candidate.token]]
                if SCATTERED_COST * (starts[word + 1] - starts[word]) > self.n_words:
                    for k in range(self.n_words):
                        row[k] = 0
                else:
                    for k in range(starts[word], starts[word + 1]):
                        self.clear_row(sentences[tokens[k]])
                row[word] = 0

    cdef inline void clear_row(self, Py_ssize_t sentence) noexcept nogil:
        cdef Py_ssize_t j
        for j in range(self.target_offsets[sentence], self.target_offsets[sentence + 1]):
            self.row[self.target[j]] = 0

    cdef void keep_best(self, Py_ssize_t i, Py_ssize_t sentence) noexcept nogil:
        """Fills token i's candidates, with beliefs that sum to 1. A token pair is no evidence for itself."""
        cdef Py_ssize_t j, c, size = 0
        cdef float near, total = 0, place = self.source_places[i]
        # Positive floats order as their bits do. With the token below them, ranking takes no branches.
        cdef int64_t ranked[N_CANDIDATES]
        cdef int64_t key, higher
        cdef Bits score
        for c in range(N_CANDIDATES):
            ranked[c] = 0
        for j in range(self.target_offsets[sentence], self.target_offsets[sentence + 1]):
            near = nearness(place, self.target_places[j])
            score.value = (self.row[self.target[j]] - near) * near * self.rarity[j]
            key = score.bits * <int64_t>0x100000000LL + j
            for c in range(N_CANDIDATES):
                higher, key = max(ranked[c], key), min(ranked[c], key)
                ranked[c] = higher
        for c in range(N_CANDIDATES):
            score.bits = <int32_t>(ranked[c] >> 32)
            self.candidates[i, c] = Candidate(<int32_t>(ranked[c] & 0x7FFFFFFF), 0, score.value)
            size += score.value > <float>1e-4  # Less is left over from rounding.
        for c in range(size):
            total += self.candidates[i, c].belief
        for c in range(size):
            self.candidates[i, c].belief /= total
        self.sizes[i] = <uint8_t>size

    def refine(self, float cohesion, float floor):
        """One round. A neighbouring link multiplies a weight by ``1 + cohesion``; below `floor` it goes."""
        self.counts = blank("ff", self.n_pairs)
        cdef Py_ssize_t part, sentence, first, last, i, c
        cdef Ints touched = Ints()
        cdef Candidate *candidate
        with nogil:
            for i in range(self.source.shape[0]):
                for c in range(self.sizes[i]):
                    candidate = &self.candidates[i, c]
                    self.counts[candidate.pair].whole += candidate.belief
            for part in range(self.parts.shape[0] - 1):
                first, last = self.parts[part], self.parts[part + 1]
                touched.size = 0
                for i in range(self.source_offsets[first], self.source_offsets[last]):
                    for c in range(self.sizes[i]):
                        candidate = &self.candidates[i, c]
                        if self.counts[candidate.pair].own == 0:
                            touched.push(candidate.pair)
                        self.counts[candidate.pair].own += candidate.belief
                for sentence in range(first, last):
                    if cohesion:
                        self.draw(sentence, 1)
                    self.weigh(sentence, cohesion)
                    if cohesion:
                        self.draw(sentence, 0)
                    self.believe(sentence, floor)
                for c in range(touched.size):
                    self.counts[touched.items[c]].own = 0

    cdef void draw(self, Py_ssize_t sentence, float scale) noexcept nogil:
        """Writes the beliefs, times `scale`, into the grid. The sentences' starts and ends count as links."""
        cdef Py_ssize_t i, c, i0 = self.source_offsets[sentence], j0 = self.target_offsets[sentence]
        cdef Py_ssize_t m = self.source_offsets[sentence + 1] - i0, n = self.target_offsets[sentence + 1] - j0
        cdef const Candidate *candidate
        self.grid[MARGIN - 1, MARGIN - 1] = self.grid[MARGIN + m, MARGIN + n] = scale
        for i in range(m):
            for c in range(self.sizes[i0 + i]):
                candidate = &self.candidates[i0 + i, c]
                self.grid[MARGIN + i, MARGIN + candidate.token - j0] = scale * candidate.belief

    cdef inline float support(self, Py_ssize_t x, Py_ssize_t y) noexcept nogil:
        """The belief in the links that continue this cell's, directly or with one word skipped or swapped."""
        return self.grid[x - 1, y - 1] + self.grid[x + 1, y + 1] + <float>0.5 * (
            self.grid[x - 1, y - 2] + self.grid[x - 2, y - 1] + self.grid[x + 1, y + 2] + self.grid[x + 2, y + 1]
            + self.grid[x - 1, y + 1] + self.grid[x + 1, y - 1]
        )

    cdef inline float count(self, Py_ssize_t i, const Candidate *candidate) noexcept nogil:
        cdef float n = max(self.counts[candidate.pair].whole - self.counts[candidate.pair].own, <float>0)
        return n + self.same if self.source[i] == self.target[candidate.token] else n

    cdef void weigh(self, Py_ssize_t sentence, float cohesion) noexcept nogil:
        """Turns each belief into count times prior, and sums the probabilities that explain each token."""
        cdef Py_ssize_t i, j, c, i0 = self.source_offsets[sentence], j0 = self.target_offsets[sentence]
        cdef Candidate *candidate
        cdef float weight, per_source
        for j in range(self.target_offsets[sentence + 1] - j0):
            self.target_sums[j] = self.null
        for i in range(i0, self.source_offsets[sentence + 1]):
            self.source_sums[i - i0] = self.null
            per_source = 1 / (self.source_counts[i] + self.same)
            for c in range(self.sizes[i]):
                candidate = &self.candidates[i, c]
                j = candidate.token
                weight = self.count(i, candidate)
                weight *= nearness(self.source_places[i], self.target_places[j])
                if cohesion:
                    weight *= 1 + cohesion * self.support(MARGIN + i - i0, MARGIN + j - j0)
                candidate.belief = weight
                self.source_sums[i - i0] += weight / (self.target_counts[j] + self.same)
                self.target_sums[j - j0] += weight * per_source

    cdef void believe(self, Py_ssize_t sentence, float floor) noexcept nogil:
        """Turns the weights into beliefs: the product of both directions' posteriors, to the power 3/4."""
        cdef Py_ssize_t i, j, c, size, i0 = self.source_offsets[sentence], j0 = self.target_offsets[sentence]
        cdef Candidate candidate
        cdef float per_source, per_target, mean, belief, linked
        for j in range(j0, self.target_offsets[sentence + 1]):
            self.target_usual[j] = 0
        for i in range(i0, self.source_offsets[sentence + 1]):
            size = 0
            per_source = 1 / (self.source_counts[i] + self.same)
            self.source_usual[i] = 0
            for c in range(self.sizes[i]):
                candidate = self.candidates[i, c]
                j = candidate.token
                per_target = 1 / (self.target_counts[j] + self.same)
                mean = candidate.belief * sqrtf(
                    per_source * per_target / (self.source_sums[i - i0] * self.target_sums[j - j0])
                )
                belief = mean * sqrtf(mean)
                if belief > floor:
                    linked = mean * self.count(i, &candidate)
                    self.source_usual[i] += linked * per_source
                    self.target_usual[j] += linked * per_target
                    self.candidates[i, size] = Candidate(candidate.token, candidate.pair, belief)
                    size += 1
            self.sizes[i] = <uint8_t>size

    def usual(self):
        """For each source token, and each target token, how often its word is translated as it is here."""
        return self.source_usual, self.target_usual

    def partners(self, float least):
        """Each source token's target token, or -1. They are each other's best, with a belief over `least`."""
        result = zeros("i", self.source.shape[0])
        cdef int32_t[::1] targets = result
        cdef float[::1] beliefs = blank("f", self.target.shape[0])
        cdef int32_t[::1] sources = blank("i", self.target.shape[0])
        cdef const Candidate *candidate
        cdef Py_ssize_t i, c
        cdef float best
        with nogil:
            for i in range(self.source.shape[0]):
                targets[i], best = -1, least
                for c in range(self.sizes[i]):
                    candidate = &self.candidates[i, c]
                    if candidate.belief > best:
                        targets[i], best = candidate.token, candidate.belief
                    if candidate.belief > beliefs[candidate.token]:
                        sources[candidate.token], beliefs[candidate.token] = <int32_t>i, candidate.belief
            for i in range(self.source.shape[0]):
                if targets[i] >= 0 and sources[targets[i]] != i:
                    targets[i] = -1
        return result
