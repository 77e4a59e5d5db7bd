"""The rough search, by lengths and marks alone, that finds the corridor between anchors."""

from libc.math cimport sqrt
from libc.stdint cimport int32_t

from paralign._core.beads cimport BeadScorer
from paralign._core.buffers cimport Buffer
from paralign._core.lattice cimport Edge, Lattice
from paralign._core.path cimport Path, Rung

cdef enum:
    MAX_CELLS = 40_000_000  # of one search


def sketch(BeadScorer scorer not None, const int32_t[::1] cells not None, double slope):
    """The best path through the `cells`, given as i, j, i, j and so on.

    Between two cells it keeps near the diagonal, as far off as chance and missing text could take it.
    `slope` is the expected number of target sentences for one of the source.
    """
    cdef Lattice lattice = scorer.lattice
    cdef Path path = Path(cells[0], cells[1])
    cdef Buffer rows = Buffer()
    cdef int32_t *lo
    cdef int32_t *hi
    cdef const Edge *beads
    cdef Py_ssize_t k, i, n, m
    cdef double width
    cdef Rung rung
    with nogil:
        for k in range(2, cells.shape[0], 2):
            n, m = cells[k] - cells[k - 2], cells[k + 1] - cells[k - 1]
            width = 10 + 1.5 * sqrt(<double>max(n, m)) + max(m - n * slope, (n * slope - m) * m / (n * slope + 1))
            width = min(width, max(<double>MAX_CELLS / (2 * n + 2), 16))
            lo = <int32_t *>rows.reserve(8 * (n + 1))
            hi = lo + n + 1
            for i in range(n + 1):
                lo[i] = <int32_t>max(<double>i * m / (n + 1) - width, 0)
                hi[i] = <int32_t>min(<double>(i + 1) * m / (n + 1) + width, m)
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

    Returns the best place's score, its lead over the other places, the cell in its middle, and the
    source and the target length of its beads.
    """
    cdef Lattice lattice = scorer.lattice
    cdef Buffer rows = Buffer()
    cdef Py_ssize_t k, at, n_beads, n = i1 - i0, m = j1 - j0
    cdef int32_t *lo = <int32_t *>rows.zeroed(8 * (n + 1))
    cdef const Edge *beads
    cdef double source = 0, target = 0
    with nogil:
        for k in range(n + 1):
            lo[n + 1 + k] = <int32_t>m
        lattice.confine(n, m, lo, lo + n + 1, 0)
        scorer.prepare(i0, j0)
        lattice.find_path(scorer, True)
        beads, n_beads = <Edge *>lattice.path.data, lattice.path.size // sizeof(Edge)
        for k in range(n_beads):
            if beads[k].a and beads[k].b:
                for at in range(beads[k].i - beads[k].a, beads[k].i):
                    source += scorer.rates.source.lengths[i0 + at]
                for at in range(beads[k].j - beads[k].b, beads[k].j):
                    target += scorer.rates.target.lengths[j0 + at]
    middle = (i0 + beads[n_beads // 2].i, j0 + beads[n_beads // 2].j) if n_beads else (i0, j0)
    return lattice.best_score, lattice.best_score - lattice.usual_score, middle, source, target
