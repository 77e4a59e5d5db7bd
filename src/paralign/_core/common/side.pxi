"""One language's half of the texts, as the aligner's kernels read it."""

from libc.math cimport log
from libc.stdint cimport int32_t, uint8_t

# The spread of lengths is the logarithm of their mean less the mean of their logarithms.
cdef double PROSE_SPREAD = 0.25  # This is the spread of usual prose,
cdef double PROSE_SENTENCES = 5  # which counts as this many sentences.
cdef double SHAPE_CORRECTION = 0.15  # The likeliest shape is near a half over the spread, plus this.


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
        self.odd_quotes = zeros("B", n)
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
