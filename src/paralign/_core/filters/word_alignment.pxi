"""Links single tokens of aligned sentences, by what the other parts of the corpus say of their words.

One sweep over all token pairs keeps a few candidates for each source token. Expectation-maximisation
then runs on those alone, in both directions at once.
"""

cimport cython
from libc.math cimport fabsf, sqrtf
from libc.stdint cimport int32_t, int64_t, uint8_t

from paralign._core.common cimport Buffer, zeros

cdef enum:
    N_CANDIDATES = 4
    MARGIN = 2  # empty cells around the grid of a sentence pair, as far as a neighbour can be

cdef struct Candidate:
    int32_t token  # of the target
    int32_t pair  # the id of the two words
    float belief

cdef union Bits:
    float value
    int32_t bits


cdef inline float nearness(float x, float y) noexcept nogil:
    """The prior for a link between two relative positions."""
    cdef float near = 1 - fabsf(x - y)
    return <float>0.03 + near * near * near


cdef inline float support(const float *cell, Py_ssize_t width) noexcept nogil:
    """The belief in the links that continue this one, directly or with one word skipped or swapped."""
    return cell[-width - 1] + cell[width + 1] + <float>0.5 * (
        cell[-width - 2] + cell[-2 * width - 1] + cell[width + 2] + cell[2 * width + 1]
        + cell[1 - width] + cell[width - 1]
    )


@cython.final
cdef class WordAligner:
    """`source` and `target` are `filters.bitext.Side`s, and `parts` bounds the parts in sentences.

    `same` is the pseudo-count of a word with itself, and `null` the weight of staying unlinked.
    """

    cdef const int32_t[::1] source, target, source_offsets, target_offsets, parts
    cdef const float[::1] source_places, target_places, source_counts, target_counts
    cdef float same, null
    cdef Py_ssize_t n_words, n_pairs, width
    cdef Buffer candidate_memory, size_memory
    cdef Candidate *candidates  # N_CANDIDATES for each source token, of which `sizes` are in use
    cdef uint8_t *sizes
    cdef float[::1] source_usual, target_usual

    def __init__(self, source, target, parts, Py_ssize_t n_words, float same, float null):
        self.source, self.source_offsets = source.ids, source.offsets
        self.target, self.target_offsets = target.ids, target.offsets
        self.source_places, self.source_counts = source.places, source.n_elsewhere
        self.target_places, self.target_counts = target.places, target.n_elsewhere
        self.parts, self.n_words, self.same, self.null = parts, n_words, same, null
        self.width = max(source.longest, target.longest) + 2 * MARGIN
        self.candidate_memory, self.size_memory = Buffer(), Buffer()
        self.sizes = <uint8_t *>self.size_memory.zeroed(self.source.shape[0])
        self.candidates = <Candidate *>self.candidate_memory.reserve(
            self.source.shape[0] * N_CANDIDATES * sizeof(Candidate)
        )
        self.source_usual = zeros("f", self.source.shape[0])
        self.target_usual = zeros("f", self.target.shape[0])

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
        cdef Buffer row_memory = Buffer(), pair_memory = Buffer()
        cdef float *row = <float *>row_memory.zeroed(self.n_words * sizeof(float))
        cdef int32_t *pair_of = <int32_t *>pair_memory.zeroed(self.n_words * sizeof(int32_t))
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
                    self.keep_best(i, sentences[i], row, &rarity[0])
                    for c in range(self.sizes[i]):
                        candidate = self.candidates + i * N_CANDIDATES + c
                        if pair_of[self.target[candidate.token]] < first_pair:
                            pair_of[self.target[candidate.token]] = <int32_t>self.n_pairs
                            self.n_pairs += 1
                        candidate.pair = pair_of[self.target[candidate.token]]
                self.clear_row(row, &tokens[0] + starts[word], starts[word + 1] - starts[word], &sentences[0])
                row[word] = 0

    cdef void clear_row(
        self, float *row, const int32_t *tokens, Py_ssize_t n_tokens, const int32_t *sentences
    ) noexcept nogil:
        cdef Py_ssize_t k, j, sentence
        if 200 * n_tokens > self.n_words:  # For a frequent word, wiping the row beats retracing it.
            for k in range(self.n_words):
                row[k] = 0
            return
        for k in range(n_tokens):
            sentence = sentences[tokens[k]]
            for j in range(self.target_offsets[sentence], self.target_offsets[sentence + 1]):
                row[self.target[j]] = 0

    cdef void keep_best(
        self, Py_ssize_t i, Py_ssize_t sentence, const float *row, const float *rarity
    ) noexcept nogil:
        """Fills token i's candidates, with beliefs that sum to 1. A token pair is no evidence for itself."""
        cdef Candidate *best = self.candidates + i * N_CANDIDATES
        cdef const int32_t *words = &self.target[0]
        cdef const float *places = &self.target_places[0]
        cdef Py_ssize_t j, c, size = 0
        cdef float near, total = 0, place = self.source_places[i]
        # Positive floats order as their bits do. With the token below them, ranking takes no branches.
        cdef int64_t ranked[N_CANDIDATES]
        cdef int64_t key, higher
        cdef Bits score
        for c in range(N_CANDIDATES):
            ranked[c] = 0
        for j in range(self.target_offsets[sentence], self.target_offsets[sentence + 1]):
            near = nearness(place, places[j])
            score.value = (row[words[j]] - near) * near * rarity[j]
            key = score.bits * <int64_t>0x100000000LL + j
            for c in range(N_CANDIDATES):
                higher, key = max(ranked[c], key), min(ranked[c], key)
                ranked[c] = higher
        for c in range(N_CANDIDATES):
            score.bits = <int32_t>(ranked[c] >> 32)
            best[c].token, best[c].belief = <int32_t>(ranked[c] & 0x7FFFFFFF), score.value
            size += score.value > <float>1e-4  # Less is left over from rounding.
        for c in range(size):
            total += best[c].belief
        for c in range(size):
            best[c].belief /= total
        self.sizes[i] = <uint8_t>size

    def refine(self, float cohesion, float floor):
        """One round. A neighbouring link multiplies a weight by ``1 + cohesion``; below `floor` it goes."""
        cdef Buffer count_memory = Buffer(), grid_memory = Buffer(), sum_memory = Buffer()
        # For each pair of words, its count in the whole corpus and then its count in the part in hand.
        cdef float *counts = <float *>count_memory.zeroed(2 * self.n_pairs * sizeof(float))
        cdef float *grid = <float *>grid_memory.zeroed(self.width * self.width * sizeof(float))
        cdef float *sums = <float *>sum_memory.zeroed(2 * self.width * sizeof(float))
        cdef Py_ssize_t part, sentence, first, last, i, c
        cdef Buffer touched = Buffer()
        cdef Candidate *candidate
        with nogil:
            for i in range(self.source.shape[0]):
                for c in range(self.sizes[i]):
                    candidate = self.candidates + i * N_CANDIDATES + c
                    counts[2 * candidate.pair] += candidate.belief
            for part in range(self.parts.shape[0] - 1):
                first, last = self.parts[part], self.parts[part + 1]
                touched.size = 0
                for i in range(self.source_offsets[first], self.source_offsets[last]):
                    for c in range(self.sizes[i]):
                        candidate = self.candidates + i * N_CANDIDATES + c
                        if counts[2 * candidate.pair + 1] == 0:
                            touched.push(candidate.pair)
                        counts[2 * candidate.pair + 1] += candidate.belief
                for sentence in range(first, last):
                    if cohesion:
                        self.mark(sentence, grid, 1)
                    self.weigh(sentence, counts, grid, cohesion, sums)
                    if cohesion:
                        self.mark(sentence, grid, 0)
                    self.believe(sentence, counts, sums, floor)
                for c in range(touched.size // 4):
                    counts[2 * (<int32_t *>touched.data)[c] + 1] = 0

    cdef void mark(self, Py_ssize_t sentence, float *grid, float scale) noexcept nogil:
        """Writes the beliefs, times `scale`, into the grid. The sentences' starts and ends count as links."""
        cdef Py_ssize_t i, c, i0 = self.source_offsets[sentence], j0 = self.target_offsets[sentence]
        cdef Py_ssize_t m = self.source_offsets[sentence + 1] - i0, n = self.target_offsets[sentence + 1] - j0
        cdef const Candidate *candidate
        grid += MARGIN * self.width + MARGIN
        grid[-self.width - 1] = grid[m * self.width + n] = scale
        for i in range(m):
            for c in range(self.sizes[i0 + i]):
                candidate = self.candidates + (i0 + i) * N_CANDIDATES + c
                grid[i * self.width + candidate.token - j0] = scale * candidate.belief

    cdef inline float count(
        self, const float *counts, Py_ssize_t i, const Candidate *candidate
    ) noexcept nogil:
        cdef float n = max(counts[2 * candidate.pair] - counts[2 * candidate.pair + 1], <float>0)
        return n + self.same if self.source[i] == self.target[candidate.token] else n

    cdef void weigh(
        self, Py_ssize_t sentence, const float *counts, const float *grid, float cohesion, float *sums
    ) noexcept nogil:
        """Turns each belief into count times prior, and sums the probabilities that explain each token."""
        cdef Py_ssize_t i, j, c, i0 = self.source_offsets[sentence], j0 = self.target_offsets[sentence]
        cdef Candidate *candidate
        cdef float weight, per_source
        grid += MARGIN * self.width + MARGIN
        for j in range(self.target_offsets[sentence + 1] - j0):
            sums[self.width + j] = self.null
        for i in range(i0, self.source_offsets[sentence + 1]):
            sums[i - i0] = self.null
            per_source = 1 / (self.source_counts[i] + self.same)
            for c in range(self.sizes[i]):
                candidate = self.candidates + i * N_CANDIDATES + c
                j = candidate.token
                weight = self.count(counts, i, candidate)
                weight *= nearness(self.source_places[i], self.target_places[j])
                if cohesion:
                    weight *= 1 + cohesion * support(grid + (i - i0) * self.width + j - j0, self.width)
                candidate.belief = weight
                sums[i - i0] += weight / (self.target_counts[j] + self.same)
                sums[self.width + j - j0] += weight * per_source

    cdef void believe(
        self, Py_ssize_t sentence, const float *counts, const float *sums, float floor
    ) noexcept nogil:
        """Turns the weights into beliefs: the product of both directions' posteriors, to the power 3/4."""
        cdef Py_ssize_t i, j, c, size, i0 = self.source_offsets[sentence], j0 = self.target_offsets[sentence]
        cdef Candidate *candidates
        cdef float per_source, per_target, mean, belief, linked
        for j in range(j0, self.target_offsets[sentence + 1]):
            self.target_usual[j] = 0
        for i in range(i0, self.source_offsets[sentence + 1]):
            candidates, size = self.candidates + i * N_CANDIDATES, 0
            per_source = 1 / (self.source_counts[i] + self.same)
            self.source_usual[i] = 0
            for c in range(self.sizes[i]):
                j = candidates[c].token
                per_target = 1 / (self.target_counts[j] + self.same)
                mean = candidates[c].belief * sqrtf(
                    per_source * per_target / (sums[i - i0] * sums[self.width + j - j0])
                )
                belief = mean * sqrtf(mean)
                if belief > floor:
                    linked = mean * self.count(counts, i, candidates + c)
                    self.source_usual[i] += linked * per_source
                    self.target_usual[j] += linked * per_target
                    candidates[size] = candidates[c]
                    candidates[size].belief = belief
                    size += 1
            self.sizes[i] = <uint8_t>size

    def usual(self):
        """For each source token, and each target token, how often its word is translated as it is here."""
        return self.source_usual, self.target_usual

    def links(self, float least):
        """Each source token's target token, or -1. They are each other's best, with a belief over `least`."""
        result = zeros("i", self.source.shape[0])
        cdef int32_t[::1] links = result
        cdef float[::1] beliefs = zeros("f", self.target.shape[0])
        cdef int32_t[::1] partners = zeros("i", self.target.shape[0])
        cdef const Candidate *candidate
        cdef Py_ssize_t i, c
        cdef float best
        with nogil:
            for i in range(self.source.shape[0]):
                links[i], best = -1, least
                for c in range(self.sizes[i]):
                    candidate = self.candidates + i * N_CANDIDATES + c
                    if candidate.belief > best:
                        links[i], best = candidate.token, candidate.belief
                    if candidate.belief > beliefs[candidate.token]:
                        partners[candidate.token], beliefs[candidate.token] = <int32_t>i, candidate.belief
            for i in range(self.source.shape[0]):
                if links[i] >= 0 and partners[links[i]] != i:
                    links[i] = -1
        return result
