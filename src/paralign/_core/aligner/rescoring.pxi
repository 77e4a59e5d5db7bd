"""The last word on the beads that have rivals: a linear score with what is too dear for every cell.

Above all it sees where in a bead the linked words stand. That tells two 1-1 beads from a 2-2 whose
sentences are cut in different places, which the mean over a span cannot. `Settings.rescoring` lists the
features.
"""

cimport cython
from libc.math cimport logf, sqrtf
from libc.stdint cimport int32_t
from libc.string cimport memset

from paralign._core.common cimport Floats, Side, blank, grown

cdef enum:
    MAX_RESCORED_TOKENS = 2000  # A sentence gets no hits if it, or the range that it may go with, is longer.
    MAX_HITS = 1 << 24  # It bounds the memory for one stretch of text.
    N_WORD_TERMS = TRUST - FLAT  # The features that are word terms, each with its own way of summing lifts.

cdef float BEST_UNIT = 0.07  # A token's best lift is scaled as if it were a mean over a usual sentence.
cdef double WEIGHTS_AREA = 6  # The mean weight of a hit is near 1 / sqrt(1 + area / (WEIGHTS_AREA * reach ** 2)).


@cython.final
cdef class Rescorer:
    """A workspace for one thread. `record`, if a list, gets each stretch's edges and features, for fitting."""

    def __init__(self, BeadScorer scorer not None, settings, record=None):
        self.scorer, self.record, self._recorded = scorer, record, Floats()
        self.source, self.target, self.forward = scorer.rates.source, scorer.rates.target, scorer.target_words.direction
        self.weights = [weight for _, weight in settings.rescoring]
        self.narrow, self.wide = settings.narrow, settings.wide
        self.table, self.least_lifts = self.forward.counts.table, 2 * settings.least_lift
        self._own, self._latest = blank("f", len(self.table)), blank("i", self.target.n_words)
        self._earlier, self._lifts = blank("i", MAX_RESCORED_TOKENS), blank("f", 2, N_WORD_TERMS, 0)
        self._contests, self._hits = blank("iiii", 0), blank("iiff", 0)

    cdef int rescore(self) except -1 nogil:
        """Replaces the score of each edge in the scorer's lattice."""
        cdef Py_ssize_t k, at
        cdef Edge *edge
        cdef int32_t i, j
        cdef float score
        if self.scorer.lattice.n_source == 0 or self.scorer.lattice.n_target == 0:
            return 0
        self.find_contests(self.scorer.lattice)
        self.find_hits(self.scorer.lattice.n_source)
        for k in range(self.scorer.lattice.edges.size):
            edge = &self.scorer.lattice.edges.items[k]
            memset(self.features, 0, sizeof(self.features))
            i, j, self.features[SEARCH] = self.scorer.i0 + edge.i, self.scorer.j0 + edge.j, edge.score
            if edge.b == 0:
                describe_omission(self, self.source, i - 1)
            elif edge.a == 0:
                describe_omission(self, self.target, j - 1)
            elif self._contests[edge.i - 1].last:
                describe_form(self, self.scorer.rates, i, j, edge.a, edge.b)
                self.describe_words(edge)
            score = 0
            for at in range(N_FEATURES):
                score += self.weights[at] * self.features[at]
            edge.score = score
            if self.record is not None:
                for at in range(N_FEATURES):
                    self._recorded.push(self.features[at])
        if self.record is not None:
            with gil:
                write_record(self, self.scorer.lattice)
        return 0

    cdef int find_contests(self, Lattice lattice) except -1 nogil:
        """Sets each sentence's range. A bead that is the only one for its sentences needs no better score."""
        cdef const Edge *edge
        cdef Contest *contest
        cdef Py_ssize_t k, i
        if self._contests.shape[0] <= lattice.n_source:
            with gil:
                self._contests = blank("iiii", roomy(lattice.n_source))
        memset(&self._contests[0], 0, (lattice.n_source + 1) * sizeof(Contest))
        for k in range(lattice.edges.size):
            edge = &lattice.edges.items[k]
            for i in range(edge.i - edge.a, edge.i):
                self._contests[i].n_edges += 1
        for k in range(lattice.edges.size):
            edge = &lattice.edges.items[k]
            if edge.a and edge.b and self._contests[edge.i - 1].n_edges > 1:
                for i in range(edge.i - edge.a, edge.i):
                    contest = &self._contests[i]
                    contest.first = min(contest.first, edge.j - edge.b) if contest.last else edge.j - edge.b
                    contest.last = max(contest.last, edge.j)
        return 0

    cdef int find_hits(self, Py_ssize_t n_source) except -1 nogil:
        """For each source sentence, finds its tokens' hits in the target sentences that it may go with."""
        cdef const Example *home
        cdef Py_ssize_t k, i, at, s, t, start, stop, first, last, word, other, n_hits = 0
        cdef float extra, count, forward, backward
        for i in range(n_source):
            self._contests[i + 1].first_hit = <int32_t>n_hits
            start, stop = self.source.offsets[self.scorer.i0 + i], self.source.offsets[self.scorer.i0 + i + 1]
            first = self.target.offsets[self.scorer.j0 + self._contests[i].first]
            last = self.target.offsets[self.scorer.j0 + self._contests[i].last]
            if last == first or max(stop - start, last - first) > MAX_RESCORED_TOKENS:
                continue
            for t in range(first, last):
                word = self.target.ids[t]
                self._earlier[t - first], self._latest[word] = self._latest[word], <int32_t>t + 1
            home = home_of(self.forward, self.scorer.i0 + i, True)
            extra = self.forward.smoothing - (home.weight if home else 0)
            if home:
                for k in range(home.start, home.stop):
                    self._own[self.forward.counts.contributions[k].entry] += self.forward.counts.contributions[k].count
            for s in range(start, stop):
                if n_hits + last - first > self._hits.shape[0]:  # A source token hits each target token once at most.
                    with gil:
                        self._hits = grown(self._hits, n_hits + last - first)
                word = self.source.ids[s]
                for at in range(self.table.starts[word], self.table.starts[word + 1]):
                    other = self.table.columns[at]
                    t = self._latest[other]
                    if not t:
                        continue
                    count = self.table.values[at] - self._own[at]
                    forward = count * self.target.rarity[other] / (self.forward.given_totals[word] + extra)
                    backward = count * self.source.rarity[word] / (self.forward.explained_totals[other] + extra)
                    while t and forward + backward > self.least_lifts and n_hits < MAX_HITS:
                        self._hits[n_hits] = Hit(<int32_t>s, <int32_t>t - 1, forward, backward)
                        n_hits += 1
                        t = self._earlier[t - 1 - first]
            if home:
                for k in range(home.start, home.stop):
                    self._own[self.forward.counts.contributions[k].entry] = 0
            for t in range(first, last):
                self._latest[self.target.ids[t]] = 0
            self._contests[i + 1].first_hit = <int32_t>n_hits
        return 0

    cdef int describe_words(self, const Edge *edge) except -1 nogil:
        """Sets the features from FLAT to TRUST."""
        cdef Py_ssize_t k, term, i = self.scorer.i0 + edge.i, j = self.scorer.j0 + edge.j
        cdef int32_t s, s0 = self.source.offsets[i - edge.a], a = self.source.offsets[i] - s0
        cdef int32_t t, t0 = self.target.offsets[j - edge.b], b = self.target.offsets[j] - t0
        cdef const Hit *hit
        cdef float size = sqrtf(<float>a * b), x_unit = size / a, y_unit = size / b, distance, narrow, wide
        cdef float narrow2 = self.narrow * self.narrow, wide2 = self.wide * self.wide
        if self._lifts.shape[2] < whole_lanes(max(a, b)):
            with gil:
                self._lifts = blank("f", 2, N_WORD_TERMS, roomy(max(a, b)))
        for k in range(0, max(a, b), 8):
            for term in range(N_WORD_TERMS):
                store(&self._lifts[SOURCE, term, k], splat(0))
                store(&self._lifts[TARGET, term, k], splat(0))
        for k in range(self._contests[edge.i - edge.a].first_hit, self._contests[edge.i].first_hit):
            hit = &self._hits[k]
            s, t = hit.source - s0, hit.target - t0
            if 0 <= t < b:
                distance = (s + <float>0.5) * x_unit - (t + <float>0.5) * y_unit
                distance *= distance
                narrow, wide = narrow2 / (narrow2 + distance), wide2 / (wide2 + distance)
                add_hit(self, TARGET, t, hit.forward, wide, narrow)
                add_hit(self, SOURCE, s, hit.backward, wide, narrow)
        t0 -= self.target.offsets[self.scorer.j0]
        s0 -= self.source.offsets[self.scorer.i0]
        add_word_terms(self, self.scorer.target_words, TARGET, t0, b, edge.i, edge.a, a)
        add_word_terms(self, self.scorer.source_words, SOURCE, s0, a, edge.j, edge.b, b)
        return 0


cdef inline void add_hit(
    Rescorer self, int side, Py_ssize_t token, float lift, float wide, float narrow
) noexcept nogil:
    self._lifts[side, 0, token] += lift
    self._lifts[side, WIDE - FLAT, token] += wide * lift
    self._lifts[side, NARROW - FLAT, token] += narrow * lift
    self._lifts[side, BEST - FLAT, token] = max(self._lifts[side, BEST - FLAT, token], lift)


cdef int add_word_terms(
    Rescorer self, WordScores words, int side, int32_t first_token, int32_t n_tokens,
    int32_t given_end, int32_t n_given, int32_t n_given_tokens,
) except -1 nogil:
    """Adds the word terms of word_score.pxi for one `side` of the bead, from its tokens' lifts."""
    cdef Py_ssize_t k, term
    cdef float numbers[8]
    cdef float units[N_WORD_TERMS]
    cdef float rest = 0, area = <float>n_tokens * n_given_tokens
    cdef lanes trust, mean, trusts = splat(0)
    cdef lanes scores[N_WORD_TERMS]
    numbers[:] = [0, 1, 2, 3, 4, 5, 6, 7]
    for k in range(given_end - n_given, given_end):
        rest += words.rests[k]
    rest = rest / n_given_tokens - 1
    # A weighted sum is divided by about the sum of its weights.
    units[0], units[BEST - FLAT] = <float>1 / n_given_tokens, BEST_UNIT
    units[WIDE - FLAT] = units[0] * sqrtf(1 + area / (WEIGHTS_AREA * self.wide * self.wide))
    units[NARROW - FLAT] = units[0] * sqrtf(1 + area / (WEIGHTS_AREA * self.narrow * self.narrow))
    for term in range(N_WORD_TERMS):
        scores[term] = splat(0)
    for k in range(0, n_tokens, 8):
        trust = if_above(splat(<float>(n_tokens - k)), load(numbers), load(&words.trusts[first_token + k]), splat(0))
        trusts = add(trusts, trust)
        for term in range(N_WORD_TERMS):
            mean = add(mul(load(&self._lifts[side, term, k]), splat(units[term])), splat(rest))
            scores[term] = add(scores[term], ln(add(splat(1), mul(trust, mean))))
    for term in range(N_WORD_TERMS):
        self.features[FLAT + term] += total(scores[term])
    self.features[TRUST] += total(trusts)
    return 0


cdef int describe_form(Rescorer self, Rates rates, int32_t i, int32_t j, int32_t a, int32_t b) except -1 nogil:
    """Sets the features from SHAPE to BOTH, for the bead of shape (a, b) that ends in cell (i, j) of the texts."""
    cdef Py_ssize_t k
    cdef float x = 0, y = 0
    cdef int quotes = 0
    for k in range(i - a, i):
        x += rates.scaled_lengths[k]
        quotes ^= self.source.odd_quotes[k]
        if k > i - a:
            self.features[INSIDE] += rates.inside[SOURCE][boundary_class(self.source, k)]
    for k in range(j - b, j):
        y += self.target.lengths[k]
        quotes ^= self.target.odd_quotes[k]
        if k > j - b:
            self.features[INSIDE] += rates.inside[TARGET][boundary_class(self.target, k)]
    self.features[SHAPE], self.features[QUOTES] = rates.shapes[a][b], quotes
    self.features[LENGTH] = -logf(1 + (x - y) * (x - y) / (2 * <float>rates.variance * (x + y + 2 * EXTRA_LETTERS)))
    self.features[BEAD], self.features[SENTENCES], self.features[BOTH] = 1, a + b - 2, min(a, b) - 1
    return 0


cdef int describe_omission(Rescorer self, Side side, Py_ssize_t sentence) except -1 nogil:
    self.features[OMISSION], self.features[OMISSION_UNCLOSED] = 1, is_unclosed(side, sentence)
    self.features[OMISSION_LENGTH] = logf(side.lengths[sentence] / <float>side.mean_length)
    return 0


cdef int write_record(Rescorer self, Lattice lattice) except -1:
    """Records the corridor's first cell, its edges as bytes, their features, and the transitions."""
    edges = bytes(lattice.edges.items[:lattice.edges.size])
    self.record.append((self.scorer.i0, self.scorer.j0, edges, self._recorded.to_array(), lattice.transitions))
    self._recorded.size = 0
    return 0
