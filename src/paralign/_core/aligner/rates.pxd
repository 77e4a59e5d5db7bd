cimport cython

from paralign._core.common cimport N_CLOSINGS, N_OPENINGS, Side

cdef enum:
    SOURCE, TARGET

cdef enum:
    N_BOUNDARIES = N_CLOSINGS * N_OPENINGS  # The classes of `boundary_class`.
    N_SIZES = 8  # The classes of `size_class`.
    N_SPANS = MAX_SPAN + 1  # The sizes of a side of a bead, from 0.

cdef struct Tally:  # What was counted on a path. `RATE_COUNTS` lists these fields for Python, in this order.
    double shapes[N_SPANS][N_SPANS]  # Paired beads, by their numbers of source and target sentences.
    double transitions[N_KINDS][N_KINDS]  # Beads, by the kind of the one before and then their own.
    double boundaries[2][N_BOUNDARIES][2]  # By side and class, those between beads and those inside one.
    double omissions[2][N_SIZES][2]  # By side and class, the sentences that are paired and those left out.
    double closings[N_CLOSINGS][N_CLOSINGS]  # Paired beads, by the last mark of the source and of the target.
    double openings[N_OPENINGS][N_OPENINGS]  # The same, by the first marks.
    double lengths[2]  # The letters in paired beads, by side.
    double n_paired
    double deviation  # The variance of the difference in length, times `n_paired`.


@cython.final
cdef class Rates:
    cdef Side source, target
    cdef readonly object counts
    cdef readonly double ratio, variance
    cdef float[::1] scaled_lengths  # (source sentence): its length in the target's units.
    cdef float shapes[N_SPANS][N_SPANS]
    cdef float transitions[N_KINDS][N_KINDS]
    cdef float inside[2][N_BOUNDARIES]
    cdef float omitted[2][N_SIZES]
    cdef float closings[N_CLOSINGS][N_CLOSINGS]
    cdef float openings[N_OPENINGS][N_OPENINGS]
    cdef bint has_headings, has_times  # Each is set only if both sides have them.
    cdef float headings[3]  # The score of a bead by the number of its sides that start with a heading.
    cdef float[::1] lags  # (source sentence): the seconds by which the target's times are later there.
    cdef float time_spread  # The scale of the error in those times.


cdef inline bint is_unclosed(Side side, Py_ssize_t sentence) noexcept nogil:
    """Whether a sentence lacks a closing mark, as captions and headings do."""
    return side.closings[sentence] < 2


cdef inline Py_ssize_t boundary_class(Side side, Py_ssize_t sentence) noexcept nogil:
    """The class of the boundary before a sentence that is not the first, by the marks on either side of it."""
    return side.closings[sentence - 1] * N_OPENINGS + side.openings[sentence]


cdef inline Py_ssize_t size_class(Side side, Py_ssize_t sentence) noexcept nogil:
    """The class of a sentence by whether it is unclosed, and by its length in sixths of the mean."""
    cdef double sixths = 6 * side.lengths[sentence] / side.mean_length
    return 2 * ((sixths >= 1) + (sixths >= 3) + (sixths >= 7)) + is_unclosed(side, sentence)
