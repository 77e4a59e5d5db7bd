"""The signs by which a lone pair of sentences is judged to be a translation.

A word's gain and miss are those of the search for fragments, which sweeps two whole documents and takes their
own word rates. Here there are no documents and no rivals, so every sign comes from the pair and the model alone.
`sentences/scoring.py` describes the signs and weighs them.
"""

cimport cython
from libc.math cimport expf, log1pf, logf, sqrtf
from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Table, Vocabulary, blank, zeros

cdef enum:
    MAX_PAIR_TOKENS = 400  # A longer pair is judged by its start, since repeated words take quadratic time.
    SHORTEST_ROOT = 4  # An unknown word may stand for a known stem inside it that has this many letters.
    LONGEST_PREFIX = 3  # That stem starts within this many letters.
    LEAST_COPIED = 3  # Two sides with the same words are a copy if they have this many.

cdef enum:  # Each of these kinds of known token has its own signs.
    COMMON_TOKEN, CONTENT_TOKEN, MARK_TOKEN, N_TOKEN_KINDS

cdef enum:
    TOKEN_COUNT, TOKEN_GAIN, TOKEN_NEAR_GAIN, TOKEN_MISS, TOKEN_ALIKE, N_TOKEN_SIGNS

cdef enum:  # These signs come after those of the known tokens.
    PAIR_UNKNOWN = N_TOKEN_KINDS * N_TOKEN_SIGNS
    PAIR_UNKNOWN_ALIKE
    PAIR_NUMBER_FOUND
    PAIR_NUMBER_MISSED
    PAIR_UNTRANSLATED
    PAIR_COPIED
    PAIR_MISFIT
    PAIR_ENDINGS
    PAIR_WEAKER
    PAIR_STRONGEST
    PAIR_SQUARES
    PAIR_RUNS
    PAIR_CONSTANT
    N_PAIR_SIGNS

cdef struct PairToken:
    int32_t word, stem  # The stem is the model's id, or -1.
    int32_t next_word, next_stem  # These chain the target's tokens that are the same, counting from 1.
    float place  # This runs from 0 to 1 over the sentence.
    float mass, near_mass, best  # These are what the lexicon says of the token, given the other side.
    float likeness  # This is that of the word on the other side that is spelt most like it.


cdef inline bint is_letter(int32_t point) noexcept nogil:
    """Whether a folded token that starts so is a word. The other ranges hold the common punctuation."""
    return c"a" <= point <= c"z" or point >= 0xC0 and not (0x2000 <= point < 0x2C00 or 0x3000 <= point < 0x3040)


@cython.final
cdef class KnownStems:
    """What a model knows of each stem of one language. `linked` has the sum of each one's entries."""

    cdef Vocabulary stems
    cdef const float[::1] totals
    cdef float[::1] rates  # This is each stem's share of the tokens.
    cdef float[::1] found  # This is the probability that its entries explain a stem, in a true pair.
    cdef Py_ssize_t stem_length

    def __init__(
        self,
        Vocabulary stems not None,
        const float[::1] totals not None,
        const float[::1] linked not None,
        Py_ssize_t stem_length,
        settings,
    ):
        cdef Py_ssize_t k
        cdef double n_tokens = settings.unseen_tokens, most = settings.most_found, doubt = settings.doubt
        self.stems, self.totals, self.stem_length = stems, totals, stem_length
        self.rates, self.found = blank("f", stems.n_words), blank("f", stems.n_words)
        with nogil:
            for k in range(stems.n_words):
                n_tokens += totals[k]
            for k in range(stems.n_words):
                self.rates[k] = <float>(max(totals[k], 1) / n_tokens)
                self.found[k] = <float>(most * min(linked[k], totals[k]) / (totals[k] + doubt))

    cdef int32_t find(self, Vocabulary words, Py_ssize_t word, bint loosely) noexcept nogil:
        """The word's stem, or -1. Failing that, one found `loosely` may follow a prefix or lack a letter."""
        cdef const int32_t *spelling = words.spelling(word)
        cdef Py_ssize_t start, length = words.length(word)
        cdef bint is_number = c"0" <= spelling[0] <= c"9"
        cdef int32_t stem = self.stems.find(spelling, length if is_number else min(length, self.stem_length))
        if loosely and not is_number:
            for start in range(1, min(length - SHORTEST_ROOT, LONGEST_PREFIX) + 1):
                if stem < 0:
                    stem = self.stems.find(&spelling[start], min(length - start, self.stem_length))
            if stem < 0 and length > SHORTEST_ROOT:
                stem = self.stems.find(spelling, SHORTEST_ROOT)
        return stem


@cython.final
cdef class PairSide:
    """The `Tokens` of one side of some pairs, with what is known of its own language and of the other."""

    cdef const int32_t[::1] ids, offsets
    cdef const float[::1] lengths
    cdef const uint8_t[::1] closings
    cdef Vocabulary words
    cdef KnownStems known
    cdef int32_t[::1] stems
    cdef uint8_t[::1] is_foreign  # This marks the words that are common in the other language only.
    cdef PairToken[::1] tokens  # The first `size` of these are the sentence in hand.
    cdef Py_ssize_t size, n_unknown

    def __init__(self, tokens, KnownStems known not None, KnownStems other not None, settings):
        self.ids, self.offsets, self.words = tokens.ids, tokens.offsets, tokens.vocabulary
        self.lengths, self.closings, self.known = tokens.lengths, tokens.closings, known
        self.stems, self.is_foreign = blank("i", self.words.n_words), blank("B", self.words.n_words)
        self.tokens = blank("iiiifffff", MAX_PAIR_TOKENS)
        cdef float least_rate = settings.foreign_rate, excess = settings.foreign_excess
        cdef Py_ssize_t word
        cdef int32_t stem, foreign
        with nogil:
            for word in range(self.words.n_words):
                stem, foreign = known.find(self.words, word, False), other.find(self.words, word, False)
                if foreign >= 0 and is_letter(self.words.spelling(word)[0]):
                    self.is_foreign[word] = other.rates[foreign] > max(
                        least_rate, excess * known.rates[stem] if stem >= 0 else 0
                    )
                self.stems[word] = stem if stem >= 0 else known.find(self.words, word, True)

    cdef inline Py_ssize_t n_tokens(self, Py_ssize_t pair) noexcept nogil:
        return self.offsets[pair + 1] - self.offsets[pair]

    cdef void take(self, Py_ssize_t pair, Py_ssize_t longest) noexcept nogil:
        """Takes a sentence in hand. If the `longest` side must be cut, this one is cut to the same share."""
        cdef Py_ssize_t k
        cdef int32_t word
        self.size, self.n_unknown = max(self.n_tokens(pair) * min(longest, MAX_PAIR_TOKENS) // longest, 1), 0
        for k in range(self.size):
            word = self.ids[self.offsets[pair] + k]
            self.tokens[k] = PairToken(word, self.stems[word], 0, 0, (k + <float>0.5) / self.size, 0, 0, 0, 0)
            self.n_unknown += self.stems[word] < 0

    cdef Py_ssize_t next_word(self, Py_ssize_t k) noexcept nogil:
        """The first token in hand, from k on, that is a word; else `size`."""
        while k < self.size and not is_letter(self.words.spelling(self.tokens[k].word)[0]):
            k += 1
        return k


@cython.final
cdef class PairJudge:
    """Judges the pairs of two `PairSide`s. `alike` says how alike their words are spelt, from 0 to 1.

    A translation is `ratio` times as long as its source, and the roots of two such lengths differ by `spread`.
    """

    cdef PairSide source, target
    cdef Table lexicon, alike
    cdef const int32_t[::1] twins  # For each source word this has the same word of the target, or -1.
    cdef int32_t[::1] by_word, by_stem  # These have the last such token of the target in hand, counting from 1.
    cdef float[::1] signs
    cdef float ratio, spread, doubt, reach, common_rate, leniency

    def __init__(
        self,
        PairSide source not None,
        PairSide target not None,
        Table lexicon not None,
        Table alike not None,
        float ratio,
        float spread,
        settings,
    ):
        self.source, self.target, self.lexicon, self.alike = source, target, lexicon, alike
        self.twins, self.signs = source.words.ids_in(target.words), blank("f", N_PAIR_SIGNS)
        self.by_word, self.by_stem = blank("i", alike.n_columns), blank("i", lexicon.n_columns)
        self.ratio, self.spread, self.doubt, self.reach = ratio, spread, settings.doubt, settings.reach
        self.common_rate, self.leniency = settings.common_rate, settings.leniency

    cdef bint is_copy(self) noexcept nogil:
        cdef Py_ssize_t i = self.source.next_word(0), j = self.target.next_word(0), n_words = 0
        while i < self.source.size and j < self.target.size:
            if self.twins[self.source.tokens[i].word] != self.target.tokens[j].word:
                return False
            i, j, n_words = self.source.next_word(i + 1), self.target.next_word(j + 1), n_words + 1
        return n_words >= LEAST_COPIED and i == self.source.size and j == self.target.size

    cdef float copied(self) noexcept nogil:
        """By how many the source's words that stand unchanged in the target exceed its others, or 0."""
        cdef Py_ssize_t i = self.source.next_word(0), excess = 0
        cdef int32_t twin
        while i < self.source.size:
            twin = self.twins[self.source.tokens[i].word]
            excess += 1 if twin >= 0 and self.by_word[twin] else -1
            i = self.source.next_word(i + 1)
        return max(excess, 0)

    cdef inline void meet(self, PairToken *source, PairToken *target, float count) noexcept nogil:
        """Credits two tokens with their entry of the lexicon."""
        cdef float forward = count / (self.source.known.totals[source.stem] + self.doubt)
        cdef float backward = count / (self.target.known.totals[target.stem] + self.doubt)
        cdef float distance = (source.place - target.place) / self.reach
        cdef float near = 1 / (1 + distance * distance), strength = sqrtf(forward * backward)
        target.mass += forward
        source.mass += backward
        target.near_mass += forward * near
        source.near_mass += backward * near
        source.best, target.best = max(source.best, strength), max(target.best, strength)

    cdef void compare(self) noexcept nogil:
        """Fills in the tokens in hand, and the one sign that needs the chains."""
        cdef Py_ssize_t i, j, k
        cdef PairToken *source
        cdef PairToken *target
        for j in range(self.target.size):
            target = &self.target.tokens[j]
            target.next_word, self.by_word[target.word] = self.by_word[target.word], <int32_t>j + 1
            if target.stem >= 0:
                target.next_stem, self.by_stem[target.stem] = self.by_stem[target.stem], <int32_t>j + 1
        self.signs[PAIR_COPIED] = self.copied()
        for i in range(self.source.size):
            source = &self.source.tokens[i]
            for k in range(self.alike.starts[source.word], self.alike.starts[source.word + 1]):
                j = self.by_word[self.alike.columns[k]]
                while j:
                    target = &self.target.tokens[j - 1]
                    source.likeness = max(source.likeness, self.alike.values[k])
                    target.likeness, j = max(target.likeness, self.alike.values[k]), target.next_word
            if source.stem >= 0:
                for k in range(self.lexicon.starts[source.stem], self.lexicon.starts[source.stem + 1]):
                    j = self.by_stem[self.lexicon.columns[k]]
                    while j:
                        self.meet(source, &self.target.tokens[j - 1], self.lexicon.values[k])
                        j = self.target.tokens[j - 1].next_stem
        for j in range(self.target.size):
            target = &self.target.tokens[j]
            self.by_word[target.word] = 0
            if target.stem >= 0:
                self.by_stem[target.stem] = 0

    cdef float add_signs(self, PairSide side, PairSide other) noexcept nogil:
        """Adds the signs of one side's tokens, and returns the sum of their misses and near gains."""
        cdef Py_ssize_t k, at
        cdef PairToken token
        cdef float found, rate, surprise, miss, earlier_gain, gain = 0, total = 0, strongest = 0
        cdef int32_t first
        # A word's translation may be among the other side's unknown words, so those excuse a miss.
        cdef float excuse = 1 - self.leniency * other.n_unknown / other.size
        for k in range(side.size):
            token, earlier_gain, gain = side.tokens[k], gain, 0
            first = side.words.spelling(token.word)[0]
            if c"0" <= first <= c"9":
                self.signs[PAIR_NUMBER_FOUND if token.likeness else PAIR_NUMBER_MISSED] += 1
            elif side.is_foreign[token.word]:
                self.signs[PAIR_UNTRANSLATED] += 1
            elif token.stem < 0:
                self.signs[PAIR_UNKNOWN] += 1
                self.signs[PAIR_UNKNOWN_ALIKE] += token.likeness
            else:
                found, rate = excuse * side.known.found[token.stem], side.known.rates[token.stem]
                surprise = found / ((1 - found) * rate * other.size)
                at = MARK_TOKEN if not is_letter(first) else COMMON_TOKEN if rate > self.common_rate else CONTENT_TOKEN
                at *= N_TOKEN_SIGNS
                self.signs[at + TOKEN_COUNT] += 1
                miss = logf(1 - found)
                total += miss
                self.signs[at + TOKEN_MISS] += miss
                self.signs[at + TOKEN_ALIKE] += token.likeness * (1 - token.best)
                if token.mass:
                    gain = log1pf(surprise * token.near_mass)
                    total += gain
                    strongest = max(strongest, gain)
                    self.signs[PAIR_SQUARES] += gain * gain
                    self.signs[PAIR_RUNS] += min(gain, earlier_gain)
                    self.signs[at + TOKEN_GAIN] += log1pf(surprise * token.mass)
                    self.signs[at + TOKEN_NEAR_GAIN] += gain
        self.signs[PAIR_STRONGEST] += strongest
        return total

    cdef Py_ssize_t read(self, Py_ssize_t pair) noexcept nogil:
        """Fills in `signs`, and returns the tokens that they rest on. A copy or a blank side has none."""
        cdef Py_ssize_t k, longest = max(self.source.n_tokens(pair), self.target.n_tokens(pair))
        # The lowest bit of a closing is for a quotation mark, and the rest name the final mark.
        cdef int source_mark = self.source.closings[pair] >> 1, target_mark = self.target.closings[pair] >> 1
        cdef float total, gap = sqrtf(self.ratio * self.source.lengths[pair]) - sqrtf(self.target.lengths[pair])
        gap /= self.spread
        for k in range(N_PAIR_SIGNS):
            self.signs[k] = 0
        if not self.source.n_tokens(pair) or not self.target.n_tokens(pair):
            return 0
        self.source.take(pair, longest)
        self.target.take(pair, longest)
        if self.is_copy():
            return 0
        self.compare()
        total = self.add_signs(self.source, self.target)
        self.signs[PAIR_WEAKER] = min(total, self.add_signs(self.target, self.source))
        self.signs[PAIR_MISFIT] = log1pf(gap * gap / 3)  # This is Student's t with three degrees of freedom.
        self.signs[PAIR_ENDINGS] = source_mark != target_mark and source_mark > 0 and target_mark > 0
        self.signs[PAIR_CONSTANT] = 1
        return self.source.size + self.target.size

    def signs_of(self, Py_ssize_t pair):
        """The number of tokens that a pair's signs rest on, and the signs."""
        if not 0 <= pair < self.source.lengths.shape[0]:
            raise IndexError("no pair has this number")
        return self.read(pair), list(self.signs)

    def probabilities(self, const float[::1] weights not None, const float[::1] short_weights not None):
        """Each pair's probability. `short_weights` are divided by the root of its tokens, and added to `weights`."""
        if not weights.shape[0] == short_weights.shape[0] == N_PAIR_SIGNS:
            raise ValueError("there must be two weights for each sign")
        result = zeros("f", self.source.lengths.shape[0])
        cdef float[::1] scores = result
        cdef Py_ssize_t pair, k, n_tokens
        cdef float odds, shortness
        with nogil:
            for pair in range(scores.shape[0]):
                n_tokens = self.read(pair)
                if n_tokens:
                    odds, shortness = 0, 1 / sqrtf(<float>n_tokens)
                    for k in range(N_PAIR_SIGNS):
                        odds += self.signs[k] * (weights[k] + shortness * short_weights[k])
                    scores[pair] = 1 / (1 + expf(min(-odds, <float>80)))
        return result
