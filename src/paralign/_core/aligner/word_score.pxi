"""The word term of the bead score: how much likelier a sentence's words are, given an opposite span.

A token t of the explained sentence adds ``log(1 - trust(t) + trust(t) * mean(lift(s, t) + rest(s)))``. The
mean runs over the tokens s of the given span. `lift` is P(t | s) / P(t) by the lexicon, less the counts of
the bead that s was last in, and `rest` is the share of s that no entry explains.
"""

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from paralign._core.common cimport Buffer, zeros
from paralign._core.common cimport Side
from paralign._core.common cimport Table

cdef enum:
    # Sentences past the corridor's edge whose sums are kept, for the wide beads of later rows. A bead that
    # reaches farther misses some of its links, and scores too low until the corridor is widened.
    AHEAD = 2


cdef class Direction:
    """The lexicon, laid out to explain the target by the source or, if `reverse`, the other way round."""

    def __init__(self, Side source not None, Side target not None, Counts counts, bint reverse, settings):
        cdef Table table = counts.table
        cdef Py_ssize_t row, k, n_given
        cdef int32_t given, explained
        cdef float most = settings.trust, bare = settings.bare_trust
        self.given, self.explained = (target, source) if reverse else (source, target)
        self.counts, self.reverse, n_given = counts, reverse, self.given.n_words
        self.given_totals, self.explained_totals = counts.totals[reverse], counts.totals[not reverse]
        homes = counts.homes or (zeros("i", source.n_sentences), zeros("i", target.n_sentences))
        self.given_homes, self.explained_homes = homes[reverse], homes[not reverse]
        self.smoothing, self.hesitancy = settings.smoothing, settings.hesitancy
        self.least_rest, self.weight = settings.least_rest, settings.word_weight
        self.linked, self.trust = zeros("f", n_given), table.margins()[not reverse]
        cdef uint8_t[::1] kept = zeros("B", len(table))
        cdef float share, least_share = settings.least_share, strong_lift = settings.strong_lift
        self.starts, self.entries = zeros("i", n_given + 2), Buffer()
        cdef Entry *entries = <Entry *>self.entries.reserve(len(table) * sizeof(Entry))
        with nogil:
            for k in range(self.explained.n_words):
                if self.trust[k] > 0:
                    self.trust[k] = most * (bare + (1 - bare) * min(self.trust[k] / self.explained_totals[k], 1))
            for row in range(table.n_rows):
                for k in range(table.starts[row], table.starts[row + 1]):
                    given = table.columns[k] if reverse else <int32_t>row
                    explained = <int32_t>row if reverse else table.columns[k]
                    # A frequent word has many entries that it seldom uses. They matter only if they say much.
                    share = table.values[k] / self.given_totals[given]
                    kept[k] = share >= least_share or share * self.explained.rarity[explained] >= strong_lift
                    self.starts[given + 2] += kept[k]
                    self.linked[given] += kept[k] * table.values[k]
            for row in range(n_given):
                self.starts[row + 2] += self.starts[row + 1]
            for row in range(table.n_rows):
                for k in range(table.starts[row], table.starts[row + 1]):
                    if not kept[k]:
                        continue
                    given = table.columns[k] if reverse else <int32_t>row
                    explained = <int32_t>row if reverse else table.columns[k]
                    entries[self.starts[given + 1]] = Entry(
                        explained, table.values[k] * self.explained.rarity[explained]
                    )
                    self.starts[given + 1] += 1


cdef class WordScores:
    """A workspace for one thread and one direction."""

    def __init__(self, Direction direction not None):
        self.direction = direction
        self._lifts, self._scales, self._sums = Buffer(), Buffer(), Buffer()
        self._trusts, self._rows, self._scores = Buffer(), Buffer(), Buffer()
        self._touched = Buffer()
        self._lifts.zeroed(4 * direction.explained.n_words)
        self._scales.zeroed(4 * direction.given.n_words)

    cdef float spread(self, Py_ssize_t sentence) except -1 nogil:
        """Adds a given sentence's lifts to `_lifts`, by explained word. Returns the sum of its rests."""
        cdef const Entry *entries = <Entry *>self.direction.entries.data
        cdef const int32_t *starts = &self.direction.starts[0]
        cdef const Example *home = home_of(self.direction, sentence, True)
        cdef const Link *link
        cdef float *lifts = <float *>self._lifts.data
        cdef float *scales = <float *>self._scales.data
        cdef Py_ssize_t k, at, first = self.direction.given.offsets[sentence]
        cdef Py_ssize_t last = self.direction.given.offsets[sentence + 1]
        cdef float scale, rest = 0, extra = self.direction.smoothing - (home.weight if home else 0)
        cdef int32_t word, other
        cdef Py_ssize_t n_entries = 0
        for k in range(first, last):
            n_entries += starts[self.direction.given.ids[k] + 1] - starts[self.direction.given.ids[k]]
        self._touched.size = 0
        cdef int32_t *touched = <int32_t *>self._touched.extend(4 * n_entries)
        for k in range(first, last):
            word = self.direction.given.ids[k]
            scale = 1 / (self.direction.given_totals[word] + extra)
            scales[word] += scale
            rest += max(1 - self.direction.linked[word] * scale, self.direction.least_rest)
            for at in range(starts[word], starts[word + 1]):
                touched[0] = entries[at].word
                lifts[touched[0]] += entries[at].lift * scale
                touched += 1
        if home:
            link = <Link *>self.direction.counts.links.data + home.first_link
            for at in range(home.n_links):
                word = link[at].target if self.direction.reverse else link[at].source
                other = link[at].source if self.direction.reverse else link[at].target
                scale = link[at].count * scales[word]
                lifts[other] = max(lifts[other] - scale * self.direction.explained.rarity[other], 0)
                rest += scale
        for k in range(first, last):
            scales[self.direction.given.ids[k]] = 0
        return rest

    cdef void clear(self) noexcept nogil:
        """Undoes `spread`."""
        cdef const int32_t *touched = <int32_t *>self._touched.data
        cdef float *lifts = <float *>self._lifts.data
        cdef Py_ssize_t k
        for k in range(self._touched.size // 4):
            lifts[touched[k]] = 0

    cdef void trusts(self, Py_ssize_t sentence, float *out) noexcept nogil:
        """For each token of an explained sentence, how far the lexicon's word on it is trusted."""
        cdef const Example *home = home_of(self.direction, sentence, False)
        cdef Py_ssize_t k, first = self.direction.explained.offsets[sentence]
        cdef float evidence, own = home.weight if home else 0
        cdef int32_t word
        for k in range(self.direction.explained.offsets[sentence + 1] - first):
            word = self.direction.explained.ids[first + k]
            evidence = max(self.direction.explained_totals[word] - own, 0)
            out[k] = self.direction.trust[word] * evidence / (evidence + self.direction.hesitancy)

    cdef int sweep(
        self, int32_t given, Py_ssize_t n_given, int32_t explained, const int32_t *lo, const int32_t *hi, int span
    ) except -1 nogil:
        """Scores the explained sentences against every span of up to `span` given ones, along a corridor.

        The corridor's rows count from sentence `given`, and its columns from sentence `explained`. For the
        span of n sentences that ends at row r, the score of a sentence x from ``first[r]`` up to ``last[r]``
        is ``scores[8 * (starts[r] + x) + (r - n) % 8]``: each lane follows the spans with one beginning.
        """
        cdef const int32_t *offsets = &self.direction.explained.offsets[explained]
        cdef const int32_t *given_offsets = &self.direction.given.offsets[given]
        cdef Py_ssize_t r, x, k, at, stop, size = 0, n_ready = 0, n_tokens = offsets[hi[n_given]] - offsets[0]
        cdef const int32_t *ids = &self.direction.explained.ids[offsets[0]] if n_tokens else NULL
        cdef const float *lifts = <float *>self._lifts.data
        cdef float *sums = <float *>self._sums.reserve(32 * n_tokens)
        cdef float *trusts = <float *>self._trusts.zeroed(4 * n_tokens + 32)
        cdef float keep[8]
        cdef float rests[8]
        cdef float sizes[8]
        cdef float units[8]
        cdef float rest
        cdef lanes kept, unit, base, lift, product, powers, weight = splat(self.direction.weight)
        self.starts = <Py_ssize_t *>self._rows.reserve((n_given + 1) * (sizeof(Py_ssize_t) + 12))
        self.first = <int32_t *>(self.starts + n_given + 1)
        self.last = self.first + n_given + 1
        self.rests = <float *>(self.last + n_given + 1)
        self.first[0] = self.last[0] = 0
        for r in range(1, n_given + 1):
            self.first[r], self.last[r] = max(lo[max(r - span, 0)], lo[r] - span), hi[r]
            self.starts[r] = size - self.first[r]
            size += self.last[r] - self.first[r]
        self.scores = <float *>self._scores.reserve(32 * size)
        for k in range(8):
            rests[k] = sizes[k] = 0
        for r in range(1, n_given + 1):
            rest = self.rests[r - 1] = self.spread(given + r - 1)
            for k in range(8):
                keep[k] = k != (r - 1) & 7
                rests[k] = keep[k] * rests[k] + rest
                sizes[k] = keep[k] * sizes[k] + (given_offsets[r] - given_offsets[r - 1])
                units[k] = 1 / sizes[k]
            kept, unit = load(keep), load(units)
            base = sub(mul(load(rests), unit), splat(1))
            while n_ready < min(hi[r] + AHEAD, hi[n_given]):
                at = offsets[n_ready] - offsets[0]
                self.trusts(explained + n_ready, trusts + at)
                memset(sums + 8 * at, 0, 32 * <size_t>(offsets[n_ready + 1] - offsets[n_ready]))
                n_ready += 1
            for x in range(self.first[r], self.last[r]):
                product, powers = splat(1), splat(0)
                at, stop = offsets[x] - offsets[0], offsets[x + 1] - offsets[0]
                while at < stop:
                    # Eight factors cannot overflow a float; after them the exponent is moved out.
                    for k in range(at, min(at + 8, stop)):
                        lift = add(mul(load(sums + 8 * k), kept), splat(lifts[ids[k]]))
                        store(sums + 8 * k, lift)
                        product = mul(product, add(splat(1), mul(splat(trusts[k]), add(mul(lift, unit), base))))
                    powers = add(powers, sub(exponent(product), splat(127)))
                    product = mantissa(product)
                    at += 8
                product = add(ln(product), mul(powers, splat(0.69314718)))
                store(self.scores + 8 * (self.starts[r] + x), mul(product, weight))
            for k in range(offsets[self.last[r]] - offsets[0], offsets[n_ready] - offsets[0]):
                store(sums + 8 * k, add(mul(load(sums + 8 * k), kept), splat(lifts[ids[k]])))
            self.clear()
        return 0
