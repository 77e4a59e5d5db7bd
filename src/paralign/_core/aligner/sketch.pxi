"""The rough search, by lengths and marks alone, that finds the corridor between anchors."""

from libc.math cimport sqrt
from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer

cdef enum:
    MAX_SKETCH_CELLS = 20_000_000  # of one search


cdef void follow_diagonal(
    Rates rates, int32_t i0, int32_t j0, Py_ssize_t n, Py_ssize_t m, bint thorough, int32_t *lo, int32_t *hi
) noexcept nogil:
    """Rows round the cells where both sides have used a like share of their letters.

    They reach as far off as chance and the text that one side lacks could take the path.
    """
    cdef double source = 0, target = 0, used = 0, matched = 0, width
    cdef Py_ssize_t i, j = 0
    for i in range(n):
        source += rates.scaled_lengths[i0 + i]
    for i in range(m):
        target += rates.target.lengths[j0 + i]
    width = 12 + 1.5 * sqrt(<double>max(n, m)) + m * max(1 - min(source, target) / max(source, target, 1) - 0.05, 0)
    # A box that is long both ways is one where lengths say little. Learned anchors will serve it better.
    width = min(width, max(<double>MAX_SKETCH_CELLS / (1 if thorough or min(n, m) < 800 else 40) / (2 * n + 2), 40))
    for i in range(n + 1):
        lo[i] = <int32_t>max(j - width, 0)
        used += rates.scaled_lengths[i0 + i] * target / source if i < n else 0
        while j < m and matched < used:
            matched += rates.target.lengths[j0 + j]
            j += 1
        hi[i] = <int32_t>min(j + width, m)


def sketch(BeadScorer scorer not None, const int32_t[::1] cells not None, bint thorough=False):
    """The best path through the `cells`, given as i, j, i, j and so on.

    Unless it is `thorough`, it spends little on long stretches without a cell.
    """
    cdef Lattice lattice = scorer.lattice
    cdef Path path = Path(cells[0], cells[1])
    cdef Buffer rows = Buffer()
    cdef int32_t *lo
    cdef int32_t *hi
    cdef const Edge *beads
    cdef Py_ssize_t k, i, n, m
    cdef Rung rung
    with nogil:
        for k in range(2, cells.shape[0], 2):
            n, m = cells[k] - cells[k - 2], cells[k + 1] - cells[k - 1]
            lo = <int32_t *>rows.reserve(8 * (n + 1))
            hi = lo + n + 1
            follow_diagonal(scorer.rates, cells[k - 2], cells[k - 1], n, m, thorough, lo, hi)
            lattice.confine(n, m, lo, hi, 0)
            scorer.prepare(cells[k - 2], cells[k - 1])
            lattice.find_path(scorer, False)
            beads = <Edge *>lattice.path.data
            for i in range(lattice.path.size // <Py_ssize_t>sizeof(Edge) - 1, -1, -1):
                rung = Rung(cells[k - 2] + beads[i].i, cells[k - 1] + beads[i].j, 0.5, 0, 0, 0)
                path.append(&rung, 1)
    return path


def locate(BeadScorer scorer not None, int32_t i0, int32_t i1, int32_t j0, int32_t j1):
    """Finds the source sentences from `i0` to `i1` among the target's from `j0` to `j1`.

    Returns the best place's score, its lead over the next best, and the cell in its middle.
    """
    cdef Lattice lattice = scorer.lattice
    cdef Buffer rows = Buffer()
    cdef Py_ssize_t k, n_beads, n = i1 - i0, m = j1 - j0
    cdef int32_t *lo = <int32_t *>rows.zeroed(8 * (n + 1))
    cdef const Edge *beads
    with nogil:
        for k in range(n + 1):
            lo[n + 1 + k] = <int32_t>m
        lattice.confine(n, m, lo, lo + n + 1, 0)
        scorer.prepare(i0, j0)
        lattice.find_path(scorer, True)
        beads, n_beads = <Edge *>lattice.path.data, lattice.path.size // sizeof(Edge)
    middle = (i0 + beads[n_beads // 2].i, j0 + beads[n_beads // 2].j) if n_beads else (i0, j0)
    return lattice.best_score, lattice.best_score - lattice.rival_score, middle
