from paralign._core.common cimport N_CLOSINGS, N_OPENINGS, Side

cdef enum:
    N_BOUNDARIES = N_CLOSINGS * N_OPENINGS
    N_SIZES = 8

cdef struct Tally:  # Saved models hold this as it stands, as doubles.
    double shapes[7][7]
    double transitions[3][3]
    double boundaries[2][N_BOUNDARIES][2]  # by side and class: between beads, inside one
    double omissions[2][N_SIZES][2]  # by side and class: translated, left out
    double closings[N_CLOSINGS][N_CLOSINGS]
    double openings[N_OPENINGS][N_OPENINGS]
    double lengths[2]
    double n_paired, deviation


cdef class Rates:
    cdef Side source, target
    cdef readonly object counts
    cdef readonly double ratio, variance
    cdef float[::1] scaled_lengths
    cdef float shapes[7][7]
    cdef float transitions[3][3]
    cdef float inside[2][N_BOUNDARIES]
    cdef float omitted[2][N_SIZES]
    cdef float closings[N_CLOSINGS][N_CLOSINGS]
    cdef float openings[N_OPENINGS][N_OPENINGS]


cdef inline Py_ssize_t boundary_class(Side side, Py_ssize_t sentence) noexcept nogil:
    """Of the boundary before a sentence that is not the first."""
    return side.closings[sentence - 1] * N_OPENINGS + side.openings[sentence]


cdef inline Py_ssize_t size_class(Side side, Py_ssize_t sentence) noexcept nogil:
    """How short a sentence is, and whether it lacks a closing mark, as captions and headings do."""
    cdef double size = 6 * side.lengths[sentence] / side.mean_length
    return 2 * ((size >= 1) + (size >= 3) + (size >= 7)) + (side.closings[sentence] < 2)
