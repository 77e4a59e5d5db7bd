"""One language's half of the texts, as the aligner's kernels read it."""

from libc.math cimport log
from libc.stdint cimport int32_t, uint8_t

# The spread of lengths is the logarithm of their mean less the mean of their logarithms.
cdef double PROSE_SPREAD = 0.25  # This is the spread of usual prose,
cdef double PROSE_SENTENCES = 5  # which counts as this many sentences.
cdef double SHAPE_CORRECTION = 0.15  # The likeliest shape is near a half over the spread, plus this.

cdef float LEAST_RARITY = 200  # A number, or a word of so many letters, that occurs once is at least this rare.
cdef Py_ssize_t LONG_LETTERS = 4


cdef class Side:
    """The arrays of `text.tokens.Tokens`, without blank sentences, and their statistics.

    `breaks` has, for each sentence, 1 if a paragraph starts there, or 2 if no bead may reach across.
    `quote` is the id of the quotation mark, or -1.
    A word's `rarity` is the inverse of its share of the tokens. Lengths are taken to follow a gamma
    distribution with `mean_length` and `length_shape`.
    """

    def __init__(
        self,
        const int32_t[::1] ids not None,
        const int32_t[::1] offsets not None,
        Py_ssize_t n_words,
        const float[::1] lengths not None,
        const uint8_t[::1] openings not None,
        const uint8_t[::1] closings not None,
        const uint8_t[::1] breaks not None,
        int32_t quote,
    ):
        cdef Py_ssize_t k, at, n = lengths.shape[0]
        cdef uint8_t[::1] classes = zeros("B", n + 1), walls = zeros("B", n + 1)
        cdef double logs = 0, spread
        cdef uint8_t odd
        self.odd_quotes, self.flags, self.times, self.quote = zeros("B", n), blank("B", n), blank("f", 0, 2), quote
        self.kinds = blank("B", n_words)
        self.ids, self.offsets, self.lengths, self.closings = ids, offsets, lengths, closings
        self.n_sentences, self.n_words = n, n_words
        self.counts, self.rarity = count(ids, n_words), zeros("f", n_words)
        with nogil:
            for k in range(n_words):
                self.rarity[k] = <float>ids.shape[0] / max(self.counts[k], 1)
            for k in range(n):
                classes[k] = openings[k] + PARAGRAPH * (breaks[k] > 0)
                walls[k] = breaks[k] > 1
                self.total_length += lengths[k]
                logs += log(lengths[k])
                odd = 0
                for at in range(offsets[k], offsets[k + 1]):
                    odd ^= ids[at] == quote
                self.odd_quotes[k] = odd
        self.openings, self.walls = classes, walls
        self.mean_length = self.total_length / n if n else 1
        spread = (n * log(self.mean_length) - logs + PROSE_SENTENCES * PROSE_SPREAD) / (n + PROSE_SENTENCES)
        self.length_shape = max(0.5 / spread + SHAPE_CORRECTION, 1)

    def annotate(
        self, Vocabulary words not None, headings, const uint8_t[::1] copied not None, const float[::1] times not None
    ):
        """Takes the `words`, the sentences that are `headings`, a flag for each that is `copied`, and any `times`.

        Those are a start and a stop for each sentence, or not numbers for one that has none.
        """
        cdef float[:, ::1] rows = blank("f", times.shape[0] // 2, 2)
        cdef Py_ssize_t k
        for k in range(self.n_sentences):
            self.flags[k] = COPIED if copied[k] else 0
        for k in range(self.n_words):
            self.kinds[k] = LONG_WORD if words.length(k) >= LONG_LETTERS else SHORT_WORD
            if words.length(k) and c"0" <= words.spelling(k)[0] <= c"9":
                self.kinds[k] = NUMBER
        self.raise_rarity()
        for k in headings:
            self.flags[k] |= HEADING
        for k in range(rows.shape[0]):
            rows[k, 0], rows[k, 1] = times[2 * k], times[2 * k + 1]
        self.times, self.has_headings = rows, len(headings) > 0

    cdef void raise_rarity(self) noexcept:
        """In a few lines every word looks frequent. A number or a long word that occurs once is rarer than that."""
        cdef Py_ssize_t k
        for k in range(self.n_words if self.ids.shape[0] < LEAST_RARITY else 0):
            if self.kinds[k] != SHORT_WORD and self.counts[k]:
                self.rarity[k] = max(self.rarity[k], LEAST_RARITY / self.counts[k] / self.counts[k])

    def is_continued(self, Py_ssize_t sentence):
        """Whether a sentence starts in lower case."""
        return self.openings[sentence] % PARAGRAPH == LOWER_OPENING

    def part(self, const int32_t[::1] sentences not None, *, seams=(), bint alone=False):
        """The side that has these sentences, in this order. No bead reaches across the places that are `seams`.

        Unless it stands `alone`, it keeps the statistics of the whole.
        """
        cdef Py_ssize_t k, at, sentence, n = sentences.shape[0]
        cdef int32_t[::1] offsets = blank("i", n + 1)
        cdef uint8_t[::1] openings = blank("B", n), closings = blank("B", n), breaks = blank("B", n)
        cdef uint8_t[::1] flags = blank("B", n), classes = blank("B", n + 1)
        cdef float[::1] lengths = blank("f", n)
        cdef float[:, ::1] times = blank("f", n if self.times.shape[0] else 0, 2)
        for k in range(n):
            offsets[k + 1] = offsets[k] + self.offsets[sentences[k] + 1] - self.offsets[sentences[k]]
        cdef int32_t[::1] ids = blank("i", offsets[n])
        with nogil:
            for k in range(n):
                sentence = sentences[k]
                for at in range(offsets[k + 1] - offsets[k]):
                    ids[offsets[k] + at] = self.ids[self.offsets[sentence] + at]
                lengths[k], closings[k] = self.lengths[sentence], self.closings[sentence]
                flags[k] = self.flags[sentence]
                classes[k], breaks[k] = self.openings[sentence], 2 * self.walls[sentence]
                if times.shape[0]:
                    times[k, 0], times[k, 1] = self.times[sentence, 0], self.times[sentence, 1]
        for k in seams:
            flags[k], breaks[k] = flags[k] | SEAM, 2
        cdef Side part = Side(ids, offsets, self.n_words, lengths, openings, closings, breaks, self.quote)
        part.openings, part.flags, part.times, part.has_headings = classes, flags, times, self.has_headings
        part.kinds = self.kinds
        part.raise_rarity()
        if not alone:
            part.counts, part.rarity = self.counts, self.rarity
            part.mean_length, part.length_shape = self.mean_length, self.length_shape
        return part
