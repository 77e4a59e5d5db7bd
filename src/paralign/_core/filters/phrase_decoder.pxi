"""A phrase decoder that may not reorder, and whose language model is the reference's own n-grams."""

cimport cython
from libc.math cimport logf
from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, blank, zeros

cdef enum:
    ORDER = 4
    COPIED = -1

cdef struct Hypothesis:
    float score
    int32_t end, matched  # Its last `matched` words are those of the reference up to token `end`.
    int32_t start, rank  # It extends ``stacks[start, rank]``. The empty hypothesis has a start of -1.
    int32_t entry  # It adds this entry of the table, or if that is COPIED the source token at `start`.


@cython.final
cdef class Decoder:
    """Maximises the phrases' log probabilities plus a reward for each word.

    The reward is ``rewards[n]``, n (up to 4) being the length of the longest n-gram of the reference
    that the word completes, and must grow with n. Any token may also be copied, for the score
    `copying`. `beam` hypotheses are kept for each source position.
    """

    cdef PhraseTable table
    cdef const int32_t[::1] source, source_offsets, reference, reference_offsets
    cdef float rewards[ORDER + 1]
    cdef float copying
    cdef Py_ssize_t beam
    cdef Py_ssize_t i0, j0  # The source sentence in hand, and its reference, start at these tokens.
    cdef int32_t[::1] first_at, next_at  # These chain the reference's tokens by word, counting tokens from 1.
    cdef Hypothesis[:, ::1] stacks  # Each source position has a row, of which `sizes` are in use.
    cdef int32_t[::1] sizes
    cdef Ints words

    def __init__(
        self, PhraseTable table not None, source, reference, Py_ssize_t n_words, rewards, copying, beam
    ):
        self.table, self.rewards, self.copying, self.beam = table, rewards, copying, beam
        self.source, self.source_offsets = source.ids, source.offsets
        self.reference, self.reference_offsets = reference.ids, reference.offsets
        self.first_at, self.next_at = blank("i", n_words), blank("i", self.reference.shape[0])
        self.stacks, self.sizes = blank("fiiiii", source.longest + 1, beam), blank("i", source.longest + 1)

    def translate(self, const int32_t[::1] parts not None):
        """The words and offsets of each sentence's translation, made with its part held out of the table."""
        offsets = zeros("i", self.source_offsets.shape[0])
        cdef int32_t[::1] ends = offsets
        cdef Py_ssize_t part, sentence, first, last
        self.words = Ints()
        with nogil:
            for part in range(parts.shape[0] - 1):
                first, last = self.source_offsets[parts[part]], self.source_offsets[parts[part + 1]]
                self.table.add_tokens(first, last, -1)
                for sentence in range(parts[part], parts[part + 1]):
                    self.search(sentence)
                    ends[sentence + 1] = <int32_t>self.words.size
                self.table.add_tokens(first, last, 1)
        return self.words.to_array(), offsets

    cdef int search(self, Py_ssize_t sentence) except -1 nogil:
        cdef Py_ssize_t i0 = self.source_offsets[sentence], m = self.source_offsets[sentence + 1] - i0
        cdef Py_ssize_t j0 = self.reference_offsets[sentence], j1 = self.reference_offsets[sentence + 1]
        cdef Py_ssize_t i, j, n, phrase, e
        cdef float score
        self.i0, self.j0 = i0, j0
        for j in range(j1 - 1, j0 - 1, -1):
            self.next_at[j] = self.first_at[self.reference[j]]
            self.first_at[self.reference[j]] = <int32_t>j + 1
        for i in range(m + 1):
            self.sizes[i] = 0
        self.stacks[0, 0], self.sizes[0] = Hypothesis(0, -1, 0, -1, 0, COPIED), 1
        for i in range(m):
            for n in range(self.table.phrases.shape[0]):
                phrase = self.table.phrases[n, i0 + i]
                if phrase < 0:
                    break
                for e in range(self.table.starts[phrase], self.table.starts[phrase + 1]):
                    if self.table.entries[e].count > 0 and self.may_enter(i, i + n + 1, e):
                        score = logf(<float>self.table.entries[e].count / (self.table.counts[phrase] + 1))
                        self.extend(i, i + n + 1, e, score)
            self.extend(i, i + 1, COPIED, self.copying)
        for j in range(j0, j1):
            self.first_at[self.reference[j]] = 0
        return self.write_best(m)

    cdef inline Py_ssize_t length_of(self, Py_ssize_t entry) noexcept nogil:
        return 1 if entry == COPIED else self.table.entries[entry].length

    cdef inline int32_t word_of(self, Py_ssize_t entry, Py_ssize_t start, Py_ssize_t k) noexcept nogil:
        """Word k of what `entry` makes of the source from `start`."""
        return self.source[self.i0 + start] if entry == COPIED else self.table.words[entry, k]

    cdef inline bint may_enter(self, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t entry) noexcept nogil:
        """Whether the entry could reach the stack at `stop`, were it certain and its words well placed."""
        if self.sizes[stop] < self.beam:
            return True
        cdef float bound = self.stacks[start, 0].score
        cdef Py_ssize_t k, run = ORDER
        for k in range(self.table.entries[entry].length):
            run = min(run + 1, ORDER) if self.first_at[self.table.words[entry, k]] else 0
            bound += self.rewards[run]
        return bound > self.stacks[stop, self.beam - 1].score

    cdef inline void extend(self, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t entry, float score) noexcept nogil:
        """Translates the source from `start` to `stop` by `entry`, after each hypothesis at `start`."""
        cdef Hypothesis longer
        cdef Py_ssize_t rank, k, length = self.length_of(entry)
        # Words that do not join the reference end alike whatever they follow, so only the best need try.
        cdef bint is_adrift = length and not self.first_at[self.word_of(entry, start, 0)]
        for rank in range(1 if is_adrift else self.sizes[start]):
            longer = self.stacks[start, rank]
            longer.score += score
            longer.start, longer.rank, longer.entry = <int32_t>start, <int32_t>rank, <int32_t>entry
            for k in range(length):
                self.emit(&longer, self.word_of(entry, start, k))
            self.offer(&longer, stop)

    cdef inline void emit(self, Hypothesis *hypothesis, int32_t word) noexcept nogil:
        cdef int32_t n, longest = 0, end = -1, j = self.first_at[word] - 1
        while j >= 0:
            n = 1
            while (
                n <= hypothesis.matched
                and j - n >= self.j0
                and self.reference[j - n] == self.reference[hypothesis.end + 1 - n]
            ):
                n += 1
            if n > longest:
                longest, end = n, j
                if n > hypothesis.matched:
                    break
            j = self.next_at[j] - 1
        hypothesis.score += self.rewards[longest]
        hypothesis.end, hypothesis.matched = end, min(longest, ORDER - 1)

    cdef inline void offer(self, const Hypothesis *new, Py_ssize_t position) noexcept nogil:
        """Keeps a stack sorted, best first, with one hypothesis for each state."""
        cdef Py_ssize_t k = 0, size = self.sizes[position]
        if size == self.beam and new.score <= self.stacks[position, size - 1].score:
            return
        while k < size and (self.stacks[position, k].end != new.end or self.stacks[position, k].matched != new.matched):
            k += 1
        if k == self.beam:
            k -= 1
        elif k == size:
            self.sizes[position] += 1
        elif new.score <= self.stacks[position, k].score:
            return
        while k > 0 and self.stacks[position, k - 1].score < new.score:
            self.stacks[position, k] = self.stacks[position, k - 1]
            k -= 1
        self.stacks[position, k] = new[0]

    cdef int write_best(self, Py_ssize_t m) except -1 nogil:
        """Adds the words of the best translation of all `m` tokens. They are found last first, and turned round."""
        cdef Hypothesis step = self.stacks[m, 0]
        cdef Py_ssize_t k, first = self.words.size, last
        while step.start >= 0:
            for k in range(self.length_of(step.entry) - 1, -1, -1):
                self.words.push(self.word_of(step.entry, step.start, k))
            step = self.stacks[step.start, step.rank]
        last = self.words.size - 1
        while first < last:
            self.words.items[first], self.words.items[last] = self.words.items[last], self.words.items[first]
            first, last = first + 1, last - 1
        return 0
