"""Finds words that are spelt alike, through an index of their character bigrams."""

cimport cython
from libc.stdint cimport int32_t

from paralign._core.common cimport Floats, Ints, Vocabulary, blank, zeros

from paralign._core.common import postings

cdef enum:
    FIRST_LETTER = 0x61
    N_LETTERS = 0x500  # Latin, Greek and Cyrillic lie below this.
    MAX_LETTERS = 64  # The index reads this many letters of a word.


cdef inline bint is_vowel(int32_t point) noexcept nogil:
    return point == c"a" or point == c"e" or point == c"i" or point == c"o" or point == c"u"


cdef tuple bigrams(
    Vocabulary words, Vocabulary grams, Py_ssize_t shortest, const int32_t[::1] respelling, int part, int n_parts
):
    """Each word's distinct bigrams as ids of `grams`, and offsets.

    Numbers, and words under `shortest` letters, have none. If `shortest` is negative, every word is read whole.
    """
    cdef Ints ids = Ints(), letters = Ints()
    cdef Ints latest = Ints()  # For each bigram this has the last word that held it, plus one.
    result = zeros("i", words.n_words + 1)
    cdef int32_t[::1] offsets = result
    cdef const int32_t *spelling
    cdef int32_t gram[3]
    cdef int32_t point, gram_id
    cdef Py_ssize_t word, k, length, n_respelt = respelling.shape[0]
    with nogil:
        for word in range(words.n_words):
            spelling, length, letters.size = words.spelling(word), words.length(word), 0
            if shortest >= 0:
                length = 0 if length < max(shortest, 1) or spelling[0] < FIRST_LETTER else min(length, MAX_LETTERS)
            for k in range(length):
                point = respelling[spelling[k]] if spelling[k] < n_respelt else spelling[k]
                if not n_respelt or point and (letters.size == 0 or point != letters.items[letters.size - 1]):
                    letters.push(point)
                    if letters.size == 1 and point % n_parts != part:
                        break
            gram[0] = 0
            if n_respelt and letters.size > 1:
                gram[0] = letters.items[0] << 8 | (0 if is_vowel(letters.items[1]) else letters.items[1] & 255)
            for k in range(1, letters.size):
                gram[1], gram[2] = letters.items[k - 1], letters.items[k]
                gram_id = grams.intern(gram, 3)
                if gram_id >= latest.items.shape[0]:
                    latest.reserve(gram_id + 1)
                if latest.items[gram_id] != word + 1:
                    latest.items[gram_id] = <int32_t>word + 1
                    ids.push(gram_id)
            offsets[word + 1] = <int32_t>ids.size
    return ids.to_array(), result


def bigram_sets(Vocabulary words not None, Vocabulary grams not None):
    """The distinct bigrams of each word as it is spelt, as ids of `grams`, which grows; and their offsets."""
    return bigrams(words, grams, -1, zeros("i", 0), 0, 1)


@cython.final
cdef class NgramIndex:
    """The bigrams of two vocabularies, the target's inverted.

    `respelling` maps each code point below its length to the letter it counts as, or to 0 for none. With
    one, doubled letters count once, and words match only if their first two letters do, any vowel in
    second place matching any other. That counts as a bigram, and makes the search many times cheaper.
    It can then be cut by the first letter into `n_parts`, of which this index is number `part`.
    """

    cdef const int32_t[::1] grams, offsets, target_offsets, starts, holders
    cdef int32_t n_implied

    def __init__(
        self, Vocabulary source not None, Vocabulary target not None, shortest, respelling=None, part=0, n_parts=1
    ):
        cdef Vocabulary grams = Vocabulary()
        self.n_implied = respelling is not None
        letters = zeros("i", 0) if respelling is None else respelling
        target_grams, target_offsets = bigrams(target, grams, shortest, letters, part, n_parts)
        self.grams, self.offsets = bigrams(source, grams, shortest, letters, part, n_parts)
        self.starts, self.holders = postings(target_grams, target_offsets, grams.n_words)
        self.target_offsets = target_offsets

    def similar(self, float least):
        """Source ids, target ids and Dice coefficients of the pairs of words that reach `least`."""
        cdef Ints sources = Ints(), targets = Ints()
        cdef Floats values = Floats()
        cdef int32_t[::1] shared = blank("i", self.target_offsets.shape[0])
        cdef int32_t[::1] met = blank("i", self.target_offsets.shape[0])
        cdef Py_ssize_t word, k, at, n_met
        cdef int32_t other, n_own, n_both
        with nogil:
            for word in range(self.offsets.shape[0] - 1):
                n_met, n_own = 0, self.offsets[word + 1] - self.offsets[word] + 2 * self.n_implied
                for k in range(self.offsets[word], self.offsets[word + 1]):
                    for at in range(self.starts[self.grams[k]], self.starts[self.grams[k] + 1]):
                        other = self.holders[at]
                        met[n_met] = other
                        n_met += shared[other] == 0
                        shared[other] += 1
                for k in range(n_met):
                    other = met[k]
                    n_both = n_own + self.target_offsets[other + 1] - self.target_offsets[other]
                    if 2 * (shared[other] + self.n_implied) >= least * n_both:
                        sources.push(<int32_t>word)
                        targets.push(other)
                        values.push(<float>(2 * (shared[other] + self.n_implied)) / n_both)
                    shared[other] = 0
        return sources.to_array(), targets.to_array(), values.to_array()


def cognate_weights(const float[::1] dice not None, float weight):
    """Pseudo-counts that rise from 0 at a Dice coefficient of one half to `weight` at one."""
    result = zeros("f", dice.shape[0])
    cdef float[::1] weights = result
    cdef Py_ssize_t k
    with nogil:
        for k in range(dice.shape[0]):
            weights[k] = weight * (2 * dice[k] - 1)
    return result


def homograph_weights(Vocabulary words not None, Py_ssize_t shortest, float weight, float short_weight):
    """For each word, the pseudo-count of its match with itself. Short words often match by chance."""
    result = zeros("f", words.n_words)
    cdef float[::1] weights = result
    cdef Py_ssize_t word
    with nogil:
        for word in range(words.n_words):
            if 0 < words.length(word) < shortest and FIRST_LETTER <= words.spelling(word)[0] < N_LETTERS:
                weights[word] = short_weight
            else:
                weights[word] = weight
    return result
