"""Searches that have no corridor, and so try every cell of a box."""

from libc.stdint cimport int32_t


cdef int fill_box(BeadScorer scorer, int32_t i0, int32_t j0, int32_t i1, int32_t j1) except -1 nogil:
    """Gets the scorer ready for all cells from (i0, j0) to (i1, j1)."""
    cdef Py_ssize_t k
    scorer.lattice.resize(i1 - i0, j1 - j0)
    for k in range(i1 - i0 + 1):
        scorer.lattice.lo[k], scorer.lattice.hi[k] = 0, j1 - j0
    scorer.lattice.confine()
    return scorer.prepare(i0, j0)


def search_box(BeadScorer scorer not None, Path path not None, int32_t i1, int32_t j1):
    """Leads a path on to cell (i1, j1) by the best beads, and returns their score."""
    cdef int32_t i0 = path.rungs[path.n_beads].i, j0 = path.rungs[path.n_beads].j
    cdef const Edge *bead
    cdef Py_ssize_t k
    with nogil:
        fill_box(scorer, i0, j0, i1, j1)
        scorer.lattice.find_path(scorer, False)
        for k in range(scorer.lattice.path.size - 1, -1, -1):
            bead = &scorer.lattice.path.items[k]
            path.push(new_rung(i0 + bead.i, j0 + bead.j, SKETCH_PROBABILITY if bead.a and bead.b else 1, 0))
    return scorer.lattice.best_score


def locate(BeadScorer scorer not None, int32_t i0, int32_t i1, int32_t j0, int32_t j1):
    """Finds the source sentences from `i0` to `i1` among the target's from `j0` to `j1`.

    Returns the best place's score, its lead over the next best, and the cell in its middle.
    """
    cdef Lattice lattice = scorer.lattice
    with nogil:
        fill_box(scorer, i0, j0, i1, j1)
        lattice.find_path(scorer, True)
    cdef Py_ssize_t k = lattice.path.size // 2
    middle = (i0 + lattice.path.items[k].i, j0 + lattice.path.items[k].j) if lattice.path.size else (i0, j0)
    return lattice.best_score, lattice.best_score - lattice.rival_score, middle


def best_places(
    BeadScorer scorer not None, int32_t i0, int32_t i1, int32_t j0, int32_t j1, Py_ssize_t n_places, Py_ssize_t apart
):
    """Like `locate`, but gives the score and the last column of several places, more than `apart` columns apart."""
    cdef Lattice lattice = scorer.lattice
    cdef Py_ssize_t k, best, n_columns = j1 - j0 + 1
    with nogil:
        fill_box(scorer, i0, j0, i1, j1)
        lattice._forward(scorer, False, True)
    found = []
    while len(found) < n_places:
        best = 0
        for k in range(n_columns):
            if lattice._values[PAIRED, k] > lattice._values[PAIRED, best]:
                best = k
        if lattice._values[PAIRED, best] < BARRED:
            break
        found.append((lattice._levels[i1 - i0] + lattice._values[PAIRED, best], j0 + best))
        for k in range(max(best - apart, 0), min(best + apart + 1, n_columns)):
            lattice._values[PAIRED, k] = NEVER
    return found
