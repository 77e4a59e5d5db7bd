cimport cython
from libc.stdint cimport int32_t

cdef struct Contribution:  # What one example added to an entry of the lexicon.
    int32_t source, target  # The entry's words.
    int32_t entry  # Its place in the table.
    float count

cdef struct Example:  # A bead that is learned from.
    int32_t first[2]  # Its first token in the source and in the target.
    int32_t size[2]  # Its numbers of tokens.
    float weight
    int32_t start, stop  # The range of its shares while it is learned from, and of its contributions after.


@cython.final
cdef class LexiconCounts:
    cdef readonly object table
    cdef readonly tuple totals
    cdef readonly Py_ssize_t n_examples
    cdef tuple homes  # By side, an array with each sentence's example plus one, or 0. It may be None.
    cdef const Example[::1] examples
    cdef const Contribution[::1] contributions
