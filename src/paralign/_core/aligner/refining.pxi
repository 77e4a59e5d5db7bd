"""One pass: searches the open stretches of a path again, in a corridor that widens where it must."""

cimport cython
from libc.stdint cimport int16_t, int32_t

from paralign._core.common cimport Ints

cdef enum:
    MAX_RADIUS = 24
    MAX_WIDENED_CELLS = 1_000_000  # A corridor with more cells than this is not widened.


@cython.final
cdef class Refiner:
    """A workspace for one thread."""

    cdef BeadScorer scorer
    cdef Rescorer rescorer
    cdef Decoder decoder
    cdef Ints left, right, radii  # (row): the columns between which the old path crosses it, and its radius.
    cdef readonly Py_ssize_t n_cells  # The cells that it has searched so far.
    cdef float beam, toll, sharpness

    def __init__(self, BeadScorer scorer not None, Rescorer rescorer, settings):
        self.scorer, self.decoder = scorer, Decoder()
        self.left, self.right, self.radii = Ints(), Ints(), Ints()
        self.beam, self.toll = settings.beam, settings.toll
        self.rescorer, self.sharpness = rescorer, settings.sharpness if rescorer is None else settings.transition_weight

    def refine(self, Path path not None, Py_ssize_t first, Py_ssize_t last):
        """The new path between two rungs of the old."""
        cdef Path old = Path(path.rungs[first].i, path.rungs[first].j), new
        cdef bint widened = True
        old.append(path, first, last)
        while widened:
            new = Path(old.rungs[0].i, old.rungs[0].j)
            with nogil:
                widened = self.sweep(old, new)
            old = new
        return old

    cdef int sweep(self, Path old, Path new) except -1 nogil:
        """Puts in `new` the beads of `old`, the open ones searched again. Returns whether any was opened again."""
        cdef Py_ssize_t first = 0, last
        cdef int widened = 0
        while first < old.n_beads:
            last = first + 1
            if old.rungs[last].radius:
                while last < old.n_beads and old.rungs[last + 1].radius and not old.rungs[last].fixed:
                    last += 1
                widened |= self.search(self.scorer.lattice, old, first, last, new)
            else:
                new.push(old.rungs[last])
            first = last
        return widened

    cdef int search(self, Lattice lattice, Path old, Py_ssize_t first, Py_ssize_t last, Path new) except -1 nogil:
        """Adds to `new` the best path between two rungs of `old`. Returns whether any bead was opened again."""
        cdef Py_ssize_t k
        cdef int32_t i0 = old.rungs[first].i, j0 = old.rungs[first].j
        cdef const Edge *bead
        self.surround(lattice, old, first, last)
        self.n_cells += lattice.n_cells
        self.scorer.prepare(i0, j0)
        lattice.find_edges(self.scorer, self.beam)
        if self.rescorer is not None:
            self.rescorer.rescore()
        else:
            for k in range(lattice.edges.size):
                lattice.edges.items[k].score *= self.sharpness
        self.decoder.weigh(lattice, self.sharpness)
        self.decoder.choose(lattice, self.toll)
        for k in range(lattice.path.size - 1, -1, -1):
            bead = &lattice.path.items[k]
            new.push(new_rung(i0 + bead.i, j0 + bead.j, bead.probability, bead.first_score))
        new.rungs[new.n_beads].fixed = old.rungs[last].fixed
        return lattice.n_cells < MAX_WIDENED_CELLS and self.reopen(lattice, new)

    cdef int surround(self, Lattice lattice, Path old, Py_ssize_t first, Py_ssize_t last) except -1 nogil:
        """Gives the lattice the corridor round the beads between two rungs, each with its own radius."""
        cdef Rung origin = old.rungs[first]
        cdef Py_ssize_t k, i, top, bottom, n = old.rungs[last].i - origin.i
        cdef int32_t radius, start, stop
        self.left.reset(n + 1)
        self.right.reset(n + 1)
        self.radii.reset(n + 1)
        for k in range(first + 1, last + 1):
            top, bottom = old.rungs[k - 1].i - origin.i, old.rungs[k].i - origin.i
            start, stop = old.rungs[k - 1].j - origin.j, old.rungs[k].j - origin.j
            for i in range(top, bottom + 1):
                self.radii.items[i] = max(self.radii.items[i], old.rungs[k].radius)
                if i > top:
                    self.left.items[i], self.right.items[i] = stop if i == bottom else start, stop
            self.right.items[bottom] = stop
        lattice.resize(n, old.rungs[last].j - origin.j)
        for i in range(n + 1):
            radius = self.radii.items[i]
            lattice.lo[i] = min(self.left.items[max(i - radius, 0)], self.left.items[i] - radius)
            lattice.hi[i] = max(self.right.items[min(i + radius, n)], self.right.items[i] + radius)
        return lattice.confine()

    cdef int reopen(self, Lattice lattice, Path new) except -1 nogil:
        """Doubles the radius round each of the latest beads that touches the corridor's edge. Returns if any did."""
        cdef Py_ssize_t k, at, n_beads = lattice.path.size, first = new.n_beads - n_beads
        cdef int32_t i, j, radius
        cdef bint widened = False
        for k in range(n_beads):
            i, j = lattice.path.items[k].i, lattice.path.items[k].j
            radius = 2 * self.radii.items[i]
            if radius <= MAX_RADIUS and (0 < j == lattice.lo[i] or lattice.n_target > j == lattice.hi[i]):
                widened = True
                for at in range(max(n_beads - k - 2 * radius, 1), min(n_beads - k + 2 * radius, n_beads) + 1):
                    new.rungs[first + at].radius = max(new.rungs[first + at].radius, <int16_t>radius)
        return widened
