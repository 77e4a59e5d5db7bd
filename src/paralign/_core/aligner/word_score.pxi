"""The word term of the bead score: how much likelier a sentence's words are, given an opposite span.

A token t of the explained sentence adds ``log(1 - trust(t) + trust(t) * mean(lift(s, t) + rest(s)))``. The
mean runs over the tokens s of the given span. `lift` is P(t | s) / P(t) by the lexicon, less the counts of
the bead that s was last in, and `rest` is the share of s that no entry explains.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Ints, Side, Table, blank, zeros

cdef enum:
    # Sums are kept for this many sentences past the corridor's edge, for the wide beads of later rows. A bead
    # that reaches farther misses some of its links, and scores too low until the corridor is widened.
    AHEAD = 2
    SAFE_FACTORS = 8  # So many tokens' factors cannot overflow a float. After them the exponent is moved out.
    EXPONENT_BIAS = 127

cdef float LOG_2 = 0.69314718


cdef inline float word_trust(float linked, float total, float most, float bare) noexcept nogil:
    """The trust in the lexicon for a frequent word, which rises with the share of its tokens that are linked."""
    return most * (bare + (1 - bare) * min(linked / total, 1))


@cython.final
cdef class Direction:
    """The lexicon, laid out to explain the target by the source or, if `reverse`, the other way round."""

    def __init__(self, Side source not None, Side target not None, LexiconCounts counts, bint reverse, settings):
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
        self.linked, self.trust = blank("f", n_given), table.margins()[not reverse]
        cdef uint8_t[::1] kept = blank("B", len(table))
        cdef float share, least_share = settings.least_share, strong_lift = settings.strong_lift
        self.starts, self.entries = blank("i", n_given + 2), blank("if", len(table))
        with nogil:
            for k in range(self.explained.n_words):
                if self.trust[k] > 0:
                    self.trust[k] = word_trust(self.trust[k], self.explained_totals[k], most, bare)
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
                    self.entries[self.starts[given + 1]] = Entry(
                        explained, table.values[k] * self.explained.rarity[explained]
                    )
                    self.starts[given + 1] += 1


@cython.final
cdef class WordScores:
    """A workspace for one thread and one direction."""

    def __init__(self, Direction direction not None):
        self.direction, self._touched = direction, Ints()
        self._lifts, self._scales = blank("f", direction.explained.n_words), blank("f", direction.given.n_words)
        self.first, self.trusts, self.scores = blank("i", 0), blank("f", 0), blank("f", 0, 8)

    cdef float _add_lifts(self, Py_ssize_t sentence) except -1 nogil:
        """Adds a given sentence's lifts to `_lifts`. Returns the sum of its tokens' rests."""
        cdef const Example *home = home_of(self.direction, sentence, True)
        cdef const Contribution *own
        cdef Py_ssize_t k, at, word, other, n_touched = 0
        cdef Py_ssize_t first = self.direction.given.offsets[sentence]
        cdef Py_ssize_t last = self.direction.given.offsets[sentence + 1]
        cdef float scale, rest = 0, extra = self.direction.smoothing - (home.weight if home else 0)
        for k in range(first, last):
            word = self.direction.given.ids[k]
            n_touched += self.direction.starts[word + 1] - self.direction.starts[word]
        self._touched.reserve(n_touched)
        self._touched.size, n_touched = n_touched, 0
        for k in range(first, last):
            word = self.direction.given.ids[k]
            scale = 1 / (self.direction.given_totals[word] + extra)
            self._scales[word] += scale
            rest += max(1 - self.direction.linked[word] * scale, self.direction.least_rest)
            for at in range(self.direction.starts[word], self.direction.starts[word + 1]):
                other = self.direction.entries[at].word
                self._lifts[other] += self.direction.entries[at].lift * scale
                self._touched.items[n_touched] = <int32_t>other
                n_touched += 1
        if home:
            for at in range(home.start, home.stop):
                own = &self.direction.counts.contributions[at]
                word = own.target if self.direction.reverse else own.source
                other = own.source if self.direction.reverse else own.target
                scale = own.count * self._scales[word]
                self._lifts[other] = max(self._lifts[other] - scale * self.direction.explained.rarity[other], 0)
                rest += scale
        for k in range(first, last):
            self._scales[self.direction.given.ids[k]] = 0
        return rest

    cdef int _clear_lifts(self) except -1 nogil:
        cdef Py_ssize_t k
        for k in range(self._touched.size):
            self._lifts[self._touched.items[k]] = 0
        return 0

    cdef int _start_sentence(self, Py_ssize_t sentence, Py_ssize_t origin) except -1 nogil:
        """Clears the sums of an explained sentence's tokens, which count from `origin`, and sets their trusts."""
        cdef const Example *home = home_of(self.direction, sentence, False)
        cdef Py_ssize_t k, word
        cdef float evidence, own = home.weight if home else 0
        for k in range(self.direction.explained.offsets[sentence], self.direction.explained.offsets[sentence + 1]):
            word = self.direction.explained.ids[k]
            evidence = max(self.direction.explained_totals[word] - own, 0)
            self.trusts[k - origin] = self.direction.trust[word] * evidence / (evidence + self.direction.hesitancy)
            store(&self._sums[k - origin, 0], splat(0))
        return 0

    cdef int sweep(
        self, int32_t given, Py_ssize_t n_given, int32_t explained, const int32_t[::1] lo, const int32_t[::1] hi,
        int span,
    ) except -1 nogil:
        """Scores the explained sentences against every span of up to `span` given ones, along a corridor.

        The corridor's rows count from sentence `given`, and its columns from sentence `explained`. For the
        span of n sentences that ends at row r, the score of a sentence x from ``first[r]`` up to ``last[r]``
        is ``scores[starts[r] + x, (r - n) % 8]``: each lane follows the spans with one beginning.
        """
        cdef Py_ssize_t r, x, k, at, stop, size = 0, n_ready = 0
        cdef Py_ssize_t origin = self.direction.explained.offsets[explained]
        cdef Py_ssize_t n_tokens = token_at(self, explained + hi[n_given], origin)
        cdef float keep[8]
        cdef float rests[8]
        cdef float sizes[8]
        cdef float units[8]
        cdef float rest
        cdef lanes kept, unit, base, lift, product, powers, weight = splat(self.direction.weight)
        if self.first.shape[0] <= n_given or self.trusts.shape[0] < n_tokens + 8:
            with gil:
                self.last, self.starts = blank("i", roomy(n_given)), blank("q", roomy(n_given))
                self.rests, self._sums = blank("f", roomy(n_given)), blank("f", roomy(n_tokens), 8)
                self.first, self.trusts = blank("i", roomy(n_given)), blank("f", roomy(n_tokens))
        for r in range(1, n_given + 1):
            self.first[r], self.last[r] = max(lo[max(r - span, 0)], lo[r] - span), hi[r]
            self.starts[r] = size - self.first[r]
            size += self.last[r] - self.first[r]
        if self.scores.shape[0] < size:
            with gil:
                self.scores = blank("f", roomy(size), 8)
        for k in range(8):
            rests[k] = sizes[k] = 0
        for r in range(1, n_given + 1):
            rest = self.rests[r - 1] = self._add_lifts(given + r - 1)
            size = self.direction.given.offsets[given + r] - self.direction.given.offsets[given + r - 1]
            for k in range(8):
                keep[k] = k != (r - 1) & 7
                rests[k] = keep[k] * rests[k] + rest
                sizes[k] = keep[k] * sizes[k] + <int32_t>size
                units[k] = 1 / sizes[k]
            kept, unit = load(keep), load(units)
            base = sub(mul(load(rests), unit), splat(1))
            while n_ready < min(hi[r] + AHEAD, hi[n_given]):
                self._start_sentence(explained + n_ready, origin)
                n_ready += 1
            for x in range(self.first[r], self.last[r]):
                product, powers = splat(1), splat(0)
                at, stop = token_at(self, explained + x, origin), token_at(self, explained + x + 1, origin)
                while at < stop:
                    for k in range(at, min(at + SAFE_FACTORS, stop)):
                        lift = add_lift(self, k, origin, kept)
                        product = mul(product, add(splat(1), mul(splat(self.trusts[k]), add(mul(lift, unit), base))))
                    powers = add(powers, sub(exponent(product), splat(EXPONENT_BIAS)))
                    product = mantissa(product)
                    at += SAFE_FACTORS
                product = add(ln(product), mul(powers, splat(LOG_2)))
                store(&self.scores[self.starts[r] + x, 0], mul(product, weight))
            at, stop = token_at(self, explained + self.last[r], origin), token_at(self, explained + n_ready, origin)
            for k in range(at, stop):
                add_lift(self, k, origin, kept)
            self._clear_lifts()
        return 0


cdef inline Py_ssize_t token_at(WordScores self, Py_ssize_t sentence, Py_ssize_t origin) noexcept nogil:
    """The first token of an explained sentence, counted from `origin`."""
    return self.direction.explained.offsets[sentence] - origin


cdef inline lanes add_lift(WordScores self, Py_ssize_t token, Py_ssize_t origin, lanes kept) noexcept nogil:
    """Adds the given sentence in hand to a token's sums, and returns them. A lane that is not `kept` starts anew."""
    cdef float lift = self._lifts[self.direction.explained.ids[origin + token]]
    cdef lanes sums = add(mul(load(&self._sums[token, 0]), kept), splat(lift))
    store(&self._sums[token, 0], sums)
    return sums
