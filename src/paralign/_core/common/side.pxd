from libc.stdint cimport int32_t, uint8_t

# A sentence's closing class is twice the number of its last mark, which is 0 for none and then counts through
# .?!:;, and it is one more if a quotation mark follows. Its opening class is 0 for a capital or a letter without
# case, 1 for lower case, 2 for a quotation and 3 for a number, plus PARAGRAPH if a paragraph starts with it.
cdef enum:
    N_CLOSINGS = 14
    N_OPENINGS = 8
    PARAGRAPH = 4
    COMMA_MARK = 6
    LOWER_OPENING = 1

cdef enum:  # The kinds of word.
    SHORT_WORD, LONG_WORD, NUMBER

cdef enum:  # The flags of a sentence.
    HEADING = 1
    COPIED = 2  # The other side has it too, word for word.
    SEAM = 4  # It was moved here, and does not follow the sentence before it in the text.


cdef class Side:
    cdef readonly Py_ssize_t n_sentences, n_words
    cdef readonly double mean_length, total_length
    cdef const int32_t[::1] ids, offsets, counts
    cdef const float[::1] lengths
    cdef const uint8_t[::1] openings, closings, walls
    cdef float[::1] rarity
    cdef uint8_t[::1] odd_quotes
    cdef double length_shape
    cdef uint8_t[::1] flags
    cdef uint8_t[::1] kinds  # (word)
    cdef bint has_headings
    cdef const float[:, ::1] times  # (sentence, start or stop), in seconds. It has no rows if none is known.
    cdef int32_t quote

    cdef void raise_rarity(self) noexcept
