"""A phrase decoder that may not reorder, and whose language model is the reference's own n-grams."""

cimport cython
from libc.math cimport logf
from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer, zeros

cdef enum:
    ORDER = 4

cdef struct Hypothesis:
    float score
    int32_t end, matched  # its last `matched` words are those of the reference up to token `end`
    int32_t previous  # the hypothesis that it extends
    int32_t length
    const int32_t *words  # that it adds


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
    cdef Py_ssize_t j0  # where the reference sentence in hand starts
    cdef int32_t[::1] first_at, next_at  # chains of the reference's tokens by word, each plus one
    cdef Buffer stack_memory, size_memory, words
    cdef Hypothesis *stacks
    cdef int32_t *sizes

    def __init__(
        self, PhraseTable table not None, source, reference, Py_ssize_t n_words, rewards, copying, beam
    ):
        self.table, self.rewards, self.copying, self.beam = table, rewards, copying, beam
        self.source, self.source_offsets = source.ids, source.offsets
        self.reference, self.reference_offsets = reference.ids, reference.offsets
        self.first_at, self.next_at = zeros("i", n_words), zeros("i", self.reference.shape[0])
        self.stack_memory, self.size_memory = Buffer(), Buffer()

    def translate(self, const int32_t[::1] parts not None):
        """The words and offsets of each sentence's translation, made with its part held out of the table."""
        offsets = zeros("i", self.source_offsets.shape[0])
        cdef int32_t[::1] ends = offsets
        cdef Py_ssize_t part, sentence, first, last
        self.words = Buffer()
        with nogil:
            for part in range(parts.shape[0] - 1):
                first, last = self.source_offsets[parts[part]], self.source_offsets[parts[part + 1]]
                self.table.add_tokens(first, last, -1)
                for sentence in range(parts[part], parts[part + 1]):
                    self.search(sentence)
                    ends[sentence + 1] = <int32_t>(self.words.size // 4)
                self.table.add_tokens(first, last, 1)
        return self.words.to_array("i"), offsets

    cdef int search(self, Py_ssize_t sentence) except -1 nogil:
        cdef Py_ssize_t i0 = self.source_offsets[sentence], m = self.source_offsets[sentence + 1] - i0
        cdef Py_ssize_t j0 = self.reference_offsets[sentence], j1 = self.reference_offsets[sentence + 1]
        cdef Py_ssize_t i, j, n, phrase, e
        cdef const Entry *entry
        cdef float score
        self.j0 = j0
        for j in range(j1 - 1, j0 - 1, -1):
            self.next_at[j] = self.first_at[self.reference[j]]
            self.first_at[self.reference[j]] = <int32_t>j + 1
        self.stacks = <Hypothesis *>self.stack_memory.reserve((m + 1) * self.beam * sizeof(Hypothesis))
        self.sizes = <int32_t *>self.size_memory.zeroed((m + 1) * sizeof(int32_t))
        self.stacks[0], self.sizes[0] = Hypothesis(0, -1, 0, -1, 0, NULL), 1
        for i in range(m):
            for n in range(self.table.phrases.shape[0]):
                phrase = self.table.phrases[n, i0 + i]
                if phrase < 0:
                    break
                for e in range(self.table.starts[phrase], self.table.starts[phrase + 1]):
                    entry = <Entry *>self.table.entries.data + e
                    if entry.count > 0 and self.may_enter(i, i + n + 1, entry):
                        score = logf(<float>entry.count / (self.table.counts[phrase] + 1))
                        self.extend(i, i + n + 1, entry.words, entry.length, score)
            self.extend(i, i + 1, &self.source[i0 + i], 1, self.copying)
        for j in range(j0, j1):
            self.first_at[self.reference[j]] = 0
        return self.write_best(m)

    cdef inline bint may_enter(self, Py_ssize_t start, Py_ssize_t stop, const Entry *entry) noexcept nogil:
        """Whether the entry could reach the stack at `stop`, were it certain and its words well placed."""
        if self.sizes[stop] < self.beam:
            return True
        cdef float bound = self.stacks[start * self.beam].score
        cdef Py_ssize_t k, run = ORDER
        for k in range(entry.length):
            run = min(run + 1, ORDER) if self.first_at[entry.words[k]] else 0
            bound += self.rewards[run]
        return bound > self.stacks[(stop + 1) * self.beam - 1].score

    cdef inline void extend(
        self, Py_ssize_t start, Py_ssize_t stop, const int32_t *words, int32_t length, float score
    ) noexcept nogil:
        """Translates the source from `start` to `stop` by `words`, after each hypothesis at `start`."""
        cdef Hypothesis longer
        cdef Py_ssize_t h, k
        # Words that do not join the reference end alike whatever they follow, so only the best need try.
        cdef Py_ssize_t n_tried = 1 if length and not self.first_at[words[0]] else self.sizes[start]
        for h in range(start * self.beam, start * self.beam + n_tried):
            longer = self.stacks[h]
            longer.score += score
            longer.previous, longer.words, longer.length = <int32_t>h, words, length
            for k in range(length):
                self.emit(&longer, words[k])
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
        cdef Hypothesis *stack = self.stacks + position * self.beam
        cdef Py_ssize_t k = 0, size = self.sizes[position]
        if size == self.beam and new.score <= stack[size - 1].score:
            return
        while k < size and (stack[k].end != new.end or stack[k].matched != new.matched):
            k += 1
        if k == self.beam:
            k -= 1
        elif k == size:
            self.sizes[position] += 1
        elif new.score <= stack[k].score:
            return
        while k > 0 and stack[k - 1].score < new.score:
            stack[k] = stack[k - 1]
            k -= 1
        stack[k] = new[0]

    cdef int write_best(self, Py_ssize_t m) except -1 nogil:
        cdef Py_ssize_t k, n = 0, h = m * self.beam
        cdef int32_t *words
        while h >= 0:
            n += self.stacks[h].length
            h = self.stacks[h].previous
        words, h = <int32_t *>self.words.extend(4 * n), m * self.beam
        while h >= 0:
            n -= self.stacks[h].length
            for k in range(self.stacks[h].length):
                words[n + k] = self.stacks[h].words[k]
            h = self.stacks[h].previous
        return 0
