"""The rough search, by lengths and marks alone, that finds the corridor between anchors."""

from libc.math cimport sqrt
from libc.stdint cimport int32_t

cdef enum:
    MAX_SKETCH_CELLS = 20_000_000  # The most cells of one search.
    LONG_BOX = 800  # A box with this many sentences on both sides gets fewer cells, unless the search is thorough,
    LONG_BOX_THRIFT = 40  # by this factor.
    ALWAYS_ALLOWED = 40  # The limit on cells never narrows a row to fewer columns than this each way.

cdef double LEAST_DRIFT = 12  # A path may be this many columns off the diagonal in any box,
cdef double DRIFT = 1.5  # and this many more for the square root of the box's size.
cdef double USUAL_EXCESS = 0.05  # One side may have this share of letters more without any text being missing.
cdef float SKETCH_PROBABILITY = 0.5  # The rough search gives every bead this probability.


cdef int follow_diagonal(Lattice lattice, Rates rates, int32_t i0, int32_t j0, bint thorough) except -1 nogil:
    """Sets the corridor round the cells where both sides have used a like share of their letters.

    It reaches as far off as chance and the text that one side lacks could take the path.
    """
    cdef double source = 0, target = 0, used = 0, matched = 0, width, missing, n_cells = MAX_SKETCH_CELLS
    cdef Py_ssize_t i, j = 0, n = lattice.n_source, m = lattice.n_target
    for i in range(n):
        source += rates.scaled_lengths[i0 + i]
    for i in range(m):
        target += rates.target.lengths[j0 + i]
    missing = max(1 - min(source, target) / max(source, target, 1) - USUAL_EXCESS, 0)
    width = LEAST_DRIFT + DRIFT * sqrt(<double>max(n, m)) + m * missing
    # A box that is long both ways is one where lengths say little. Learned anchors will serve it better.
    if not thorough and min(n, m) >= LONG_BOX:
        n_cells /= LONG_BOX_THRIFT
    width = min(width, max(n_cells / (2 * n + 2), ALWAYS_ALLOWED))
    for i in range(n + 1):
        lattice.lo[i] = <int32_t>max(j - width, 0)
        used += rates.scaled_lengths[i0 + i] * target / source if i < n else 0
        while j < m and matched < used:
            matched += rates.target.lengths[j0 + j]
            j += 1
        lattice.hi[i] = <int32_t>min(j + width, m)
    return lattice.confine()


def sketch(BeadScorer scorer not None, const int32_t[::1] cells not None, bint thorough=False):
    """The best path through the `cells`, given as i, j, i, j and so on.

    Unless it is `thorough`, it spends little on long stretches without a cell.
    """
    cdef Lattice lattice = scorer.lattice
    cdef Path path = Path(cells[0], cells[1])
    cdef const Edge *bead
    cdef Py_ssize_t k, at
    cdef int32_t i0, j0
    with nogil:
        for k in range(2, cells.shape[0], 2):
            i0, j0 = cells[k - 2], cells[k - 1]
            lattice.resize(cells[k] - i0, cells[k + 1] - j0)
            follow_diagonal(lattice, scorer.rates, i0, j0, thorough)
            scorer.prepare(i0, j0)
            lattice.find_path(scorer, False)
            for at in range(lattice.path.size - 1, -1, -1):
                bead = &lattice.path.items[at]
                path.push(new_rung(i0 + bead.i, j0 + bead.j, SKETCH_PROBABILITY, 0))
    return path
