cimport cython
from libc.stdint cimport int32_t, int64_t

from paralign._core.common cimport Ints, Side

cdef struct Entry:  # A word that a given word explains.
    int32_t word
    float lift  # The count of the two words, over the explained word's share of the tokens.


@cython.final
cdef class Direction:
    cdef Side given, explained
    cdef LexiconCounts counts
    cdef bint reverse
    cdef Entry[::1] entries
    cdef int32_t[::1] starts  # (given word): its first entry.
    cdef float[::1] linked  # (given word): the summed counts of its entries.
    cdef float[::1] trust  # (explained word)
    cdef const float[::1] given_totals, explained_totals  # (word)
    cdef const int32_t[::1] given_homes, explained_homes  # (sentence)
    cdef float weight, smoothing, hesitancy, least_rest


cdef inline const Example *home_of(Direction direction, Py_ssize_t sentence, bint given) noexcept nogil:
    """The bead that a given, or an explained, sentence was in when the lexicon was learned, or NULL."""
    cdef int32_t home = direction.given_homes[sentence] if given else direction.explained_homes[sentence]
    return &direction.counts.examples[home - 1] if home else NULL


@cython.final
cdef class WordScores:
    cdef Direction direction
    cdef int32_t[::1] first, last  # (row): the range of explained sentences that are scored.
    cdef int64_t[::1] starts  # (row): where the scores of explained sentence 0 would be.
    cdef float[:, ::1] scores  # (row's start + explained sentence, lane)
    cdef float[::1] rests  # (given sentence): the sum of its tokens' rests.
    cdef float[::1] trusts  # (explained token)

    cdef float[:, ::1] _sums  # (explained token, lane): its lifts, summed over the lane's span.
    cdef float[::1] _lifts  # (explained word): its lifts from the given sentence in hand.
    cdef float[::1] _scales  # (given word): one over its total, for each of its tokens in that sentence.
    cdef Ints _touched  # The words whose `_lifts` are set.

    cdef int sweep(
        self, int32_t given, Py_ssize_t n_given, int32_t explained, const int32_t[::1] lo, const int32_t[::1] hi,
        int span,
    ) except -1 nogil
    cdef float _add_lifts(self, Py_ssize_t sentence) except -1 nogil
    cdef int _clear_lifts(self) except -1 nogil
    cdef int _start_sentence(self, Py_ssize_t sentence, Py_ssize_t origin) except -1 nogil
