"""One language's half of the texts, as the aligner's kernels read it."""

from libc.math cimport log
from libc.stdint cimport int32_t, uint8_t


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
        # Near the maximum-likelihood shape, drawn towards that of prose when there are few sentences.
        spread = (n * log(self.mean_length) - logs + 5 * 0.25) / (n + 5)
        self.length_shape = max(0.5 / spread + 0.15, 1)
