"""The last word on the beads that have rivals: a linear score with what is too dear for every cell.

Above all it sees where in a bead the linked words stand. That tells two 1-1 beads from a 2-2 whose
sentences are cut in different places, which the mean over a span cannot. `Settings.rescoring` lists the
features.
"""

from libc.math cimport logf, sqrtf
from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer
from paralign._core.common cimport Side

cdef enum:
    MAX_RESCORED_TOKENS = 2000  # of the sentences whose words are looked at

cdef struct Hit:  # two tokens that the lexicon links
    int32_t source, target
    float forward, backward

cdef struct Row:  # a source sentence
    int32_t n_edges
    int32_t first, last  # the target sentences that it may share a bead with, if that is in doubt
    Py_ssize_t first_hit


cdef class Rescorer:
    """A workspace for one thread. `record`, if a list, gets each stretch's edges and features, for fitting."""

    def __init__(self, BeadScorer scorer not None, settings, record=None):
        self.scorer, self.record = scorer, record
        self.weights = [weight for _, weight in settings.rescoring]
        self.narrow, self.wide = settings.narrow, settings.wide
        self._hits, self._rows, self._own, self._latest = Buffer(), Buffer(), Buffer(), Buffer()
        self._earlier, self._sums, self._features = Buffer(), Buffer(), Buffer()
        self.table, self.least_lifts = scorer.target_words.direction.counts.table, 2 * settings.least_lift
        self._own.zeroed(4 * len(self.table))
        self._latest.zeroed(4 * scorer.rates.target.n_words)

    cdef int rescore(self) except -1 nogil:
        """Replaces the score of each edge in the scorer's lattice."""
        cdef Edge *edges = <Edge *>self.scorer.lattice.edges.data
        cdef Py_ssize_t k, at, n_edges = self.scorer.lattice.edges.size // sizeof(Edge)
        cdef float *features = <float *>self._features.zeroed(4 * N_FEATURES * n_edges)
        cdef int32_t i, j
        if self.scorer.lattice.n_source == 0 or self.scorer.lattice.n_target == 0:
            return 0
        self.find_rivals()
        self.find_hits()
        for k in range(n_edges):
            i, j, features[SEARCH] = self.scorer.i0 + edges[k].i, self.scorer.j0 + edges[k].j, edges[k].score
            if edges[k].b == 0:
                describe_omission(self.scorer.rates.source, i - 1, features)
            elif edges[k].a == 0:
                describe_omission(self.scorer.rates.target, j - 1, features)
            elif (<Row *>self._rows.data)[edges[k].i - 1].last:
                describe_form(self.scorer.rates, i, j, edges[k].a, edges[k].b, features)
                self.describe_words(edges + k, features)
            edges[k].score = 0
            for at in range(N_FEATURES):
                edges[k].score += self.weights[at] * features[at]
            features += N_FEATURES
        if self.record is not None:
            with gil:
                found = self.scorer.lattice.edges.to_array("B"), self._features.to_array("f")
                self.record.append((self.scorer.i0, self.scorer.j0, *found, self.scorer.lattice.transitions))
        return 0

    cdef int find_rivals(self) except -1 nogil:
        """Sets the rows' ranges. A bead that is the only one for its sentences needs no better score."""
        cdef const Edge *edges = <Edge *>self.scorer.lattice.edges.data
        cdef Py_ssize_t k, i, n_edges = self.scorer.lattice.edges.size // sizeof(Edge)
        cdef Row *rows = <Row *>self._rows.zeroed((self.scorer.lattice.n_source + 1) * sizeof(Row))
        cdef int32_t first
        for k in range(n_edges):
            for i in range(edges[k].i - edges[k].a, edges[k].i):
                rows[i].n_edges += 1
        for k in range(n_edges):
            if edges[k].a and edges[k].b and rows[edges[k].i - 1].n_edges > 1:
                first = edges[k].j - edges[k].b
                for i in range(edges[k].i - edges[k].a, edges[k].i):
                    rows[i].first = min(rows[i].first, first) if rows[i].last else first
                    rows[i].last = max(rows[i].last, edges[k].j)
        return 0

    cdef int find_hits(self) except -1 nogil:
        """For each source sentence, its tokens' links into the target sentences that it may go with."""
        cdef Py_ssize_t k, i, at, n = self.scorer.lattice.n_source
        cdef Row *rows = <Row *>self._rows.data
        cdef const int32_t *source_offsets = &self.scorer.rates.source.offsets[self.scorer.i0]
        cdef const int32_t *target_offsets = &self.scorer.rates.target.offsets[self.scorer.j0]
        cdef const int32_t *sources = &self.scorer.rates.source.ids[0]
        cdef const int32_t *targets = &self.scorer.rates.target.ids[0]
        cdef const float *source_totals = &self.scorer.target_words.direction.given_totals[0]
        cdef const float *target_totals = &self.scorer.source_words.direction.given_totals[0]
        cdef const float *source_rarity = &self.scorer.rates.source.rarity[0]
        cdef const float *target_rarity = &self.scorer.rates.target.rarity[0]
        cdef const Link *links = <Link *>self.scorer.target_words.direction.counts.links.data
        cdef const Example *home
        cdef int32_t *latest = <int32_t *>self._latest.data
        cdef float *own = <float *>self._own.data
        cdef int32_t *earlier
        cdef int32_t s, t, first, last, word, other
        cdef float extra, count, forward, backward
        self._hits.size = 0
        for i in range(n):
            rows[i + 1].first_hit = rows[i].first_hit
            first, last = target_offsets[rows[i].first], target_offsets[rows[i].last]
            if last == first or max(source_offsets[i + 1] - source_offsets[i], last - first) > MAX_RESCORED_TOKENS:
                continue
            earlier = <int32_t *>self._earlier.reserve(4 * (last - first))
            for t in range(first, last):
                earlier[t - first], latest[targets[t]] = latest[targets[t]], t + 1
            home = home_of(self.scorer.target_words.direction, self.scorer.i0 + i, True)
            extra = self.scorer.target_words.direction.smoothing - (home.weight if home else 0)
            for k in range(home.n_links if home else 0):
                own[links[home.first_link + k].entry] += links[home.first_link + k].count
            for s in range(source_offsets[i], source_offsets[i + 1]):
                word = sources[s]
                for at in range(self.table.starts[word], self.table.starts[word + 1]):
                    other = self.table.columns[at]
                    t = latest[other]
                    if not t:
                        continue
                    count = self.table.values[at] - own[at]
                    forward = count * target_rarity[other] / (source_totals[word] + extra)
                    backward = count * source_rarity[word] / (target_totals[other] + extra)
                    while t and forward + backward > self.least_lifts and self._hits.size < 1 << 28:
                        if self._hits.size + <Py_ssize_t>sizeof(Hit) > self._hits.capacity:
                            self._hits.reserve(self._hits.size + sizeof(Hit))
                        (<Hit *>(self._hits.data + self._hits.size))[0] = Hit(s, t - 1, forward, backward)
                        self._hits.size += sizeof(Hit)
                        t = earlier[t - 1 - first]
            for k in range(home.n_links if home else 0):
                own[links[home.first_link + k].entry] = 0
            for t in range(first, last):
                latest[targets[t]] = 0
            rows[i + 1].first_hit = self._hits.size // sizeof(Hit)
        return 0

    cdef int describe_words(self, const Edge *edge, float *features) except -1 nogil:
        cdef const int32_t *source_offsets = &self.scorer.rates.source.offsets[self.scorer.i0]
        cdef const int32_t *target_offsets = &self.scorer.rates.target.offsets[self.scorer.j0]
        cdef int32_t s0 = source_offsets[edge.i - edge.a], a = source_offsets[edge.i] - s0
        cdef int32_t t0 = target_offsets[edge.j - edge.b], b = target_offsets[edge.j] - t0
        cdef float *source_sums = <float *>self._sums.zeroed(16 * (whole_lanes(a) + whole_lanes(b)))
        cdef float *target_sums = source_sums + 4 * whole_lanes(a)
        cdef const Row *rows = <Row *>self._rows.data
        cdef const Hit *hit
        cdef Py_ssize_t k, a8 = whole_lanes(a), b8 = whole_lanes(b)
        cdef int32_t s, t
        cdef float size = sqrtf(<float>a * b), x_unit = size / a, y_unit = size / b, distance, narrow, wide
        cdef float narrow2 = self.narrow * self.narrow, wide2 = self.wide * self.wide
        for k in range(rows[edge.i - edge.a].first_hit, rows[edge.i].first_hit):
            hit = <Hit *>self._hits.data + k
            s, t = hit.source - s0, hit.target - t0
            if 0 <= t < b:
                distance = (s + <float>0.5) * x_unit - (t + <float>0.5) * y_unit
                distance *= distance
                narrow, wide = narrow2 / (narrow2 + distance), wide2 / (wide2 + distance)
                target_sums[t] += hit.forward
                target_sums[b8 + t] += wide * hit.forward
                target_sums[2 * b8 + t] += narrow * hit.forward
                target_sums[3 * b8 + t] = max(target_sums[3 * b8 + t], hit.forward)
                source_sums[s] += hit.backward
                source_sums[a8 + s] += wide * hit.backward
                source_sums[2 * a8 + s] += narrow * hit.backward
                source_sums[3 * a8 + s] = max(source_sums[3 * a8 + s], hit.backward)
        explain(
            self, self.scorer.target_words, target_sums, t0 - target_offsets[0], b, edge.i, edge.a, a, features
        )
        explain(
            self, self.scorer.source_words, source_sums, s0 - source_offsets[0], a, edge.j, edge.b, b, features
        )
        return 0


cdef void explain(
    Rescorer self, WordScores words, const float *sums, int32_t first_token, int32_t n_tokens,
    int32_t given_end, int32_t n_given, int32_t n_given_tokens, float *features,
) noexcept nogil:
    """Adds one direction's word terms, as in words.pyx, from four planes of each explained token's lifts."""
    cdef Py_ssize_t k, kind, stride = whole_lanes(n_tokens)
    cdef const float *trusts = <float *>words._trusts.data + first_token
    cdef float numbers[8]
    cdef float units[4]
    cdef float rest = 0, area = <float>n_tokens * n_given_tokens
    cdef lanes trust, mean
    cdef lanes scores[5]
    numbers[:] = [0, 1, 2, 3, 4, 5, 6, 7]
    for k in range(given_end - n_given, given_end):
        rest += words.rests[k]
    rest = rest / n_given_tokens - 1
    # A weighted sum is divided by about the sum of its weights, and the best lift by a sentence's length.
    units[0], units[3] = <float>1 / n_given_tokens, 0.07
    units[1] = units[0] * sqrtf(1 + area / (6 * self.wide * self.wide))
    units[2] = units[0] * sqrtf(1 + area / (6 * self.narrow * self.narrow))
    for kind in range(5):
        scores[kind] = splat(0)
    for k in range(0, n_tokens, 8):
        trust = if_above(splat(<float>(n_tokens - k)), load(numbers), load(trusts + k), splat(0))
        scores[4] = add(scores[4], trust)
        for kind in range(4):
            mean = add(mul(load(sums + kind * stride + k), splat(units[kind])), splat(rest))
            scores[kind] = add(scores[kind], ln(add(splat(1), mul(trust, mean))))
    for kind in range(5):
        features[FLAT + kind] += total(scores[kind])


cdef void describe_form(Rates rates, int32_t i, int32_t j, int32_t a, int32_t b, float *features) noexcept nogil:
    cdef Py_ssize_t k
    cdef float x = 0, y = 0
    cdef int quotes = 0
    for k in range(i - a, i):
        x += rates.scaled_lengths[k]
        quotes ^= rates.source.odd_quotes[k]
        if k > i - a:
            features[INSIDE] += rates.inside[0][boundary_class(rates.source, k)]
    for k in range(j - b, j):
        y += rates.target.lengths[k]
        quotes ^= rates.target.odd_quotes[k]
        if k > j - b:
            features[INSIDE] += rates.inside[1][boundary_class(rates.target, k)]
    features[SHAPE], features[QUOTES] = rates.shapes[a][b], quotes
    features[LENGTH] = -logf(1 + (x - y) * (x - y) / (2 * <float>rates.variance * (x + y + 10)))
    features[BEAD], features[SENTENCES], features[BOTH] = 1, a + b - 2, min(a, b) - 1


cdef void describe_omission(Side side, Py_ssize_t sentence, float *features) noexcept nogil:
    features[OMISSION], features[OMISSION_UNCLOSED] = 1, side.closings[sentence] < 2
    features[OMISSION_LENGTH] = logf(side.lengths[sentence] / <float>side.mean_length)
