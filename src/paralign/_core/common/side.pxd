from libc.stdint cimport int32_t, uint8_t

cdef enum:
    N_CLOSINGS = 14
    N_OPENINGS = 8  # the tokeniser's four, and the same at the start of a paragraph
    PARAGRAPH = 4


cdef class Side:
    cdef readonly Py_ssize_t n_sentences, n_words
    cdef readonly double mean_length, total_length
    cdef const int32_t[::1] ids, offsets, counts
    cdef const float[::1] lengths
    cdef const uint8_t[::1] openings, closings, walls
    cdef float[::1] rarity
    cdef uint8_t[::1] odd_quotes
    cdef double length_shape
