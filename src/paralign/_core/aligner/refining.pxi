"""One pass: searches the open stretches of a path again, in a corridor that widens where it must."""

from libc.stdint cimport int16_t, int32_t

from paralign._core.common cimport Buffer

cdef enum:
    MAX_RADIUS = 24
    MAX_WIDENED_CELLS = 1_000_000  # past which a stretch is not widened


cdef class Refiner:
    """A workspace for one thread."""

    cdef BeadScorer scorer
    cdef Rescorer rescorer
    cdef Decoder decoder
    cdef Buffer rows
    cdef readonly Py_ssize_t n_cells  # searched so far
    cdef float beam, toll, sharpness

    def __init__(self, BeadScorer scorer not None, Rescorer rescorer, settings):
        self.scorer, self.decoder, self.rows = scorer, Decoder(), Buffer()
        self.beam, self.toll = settings.beam, settings.toll
        self.rescorer, self.sharpness = rescorer, settings.sharpness if rescorer is None else settings.transition_weight

    def refine(self, Path path not None, Py_ssize_t first, Py_ssize_t last):
        """The new path between two rungs of the old."""
        cdef Path old = Path(path.rungs[first].i, path.rungs[first].j), new
        cdef bint widened = True
        old.append(path.rungs + first + 1, last - first)
        while widened:
            new = Path(old.rungs[0].i, old.rungs[0].j)
            with nogil:
                widened = self.sweep(old, new)
            old = new
        return old

    cdef int sweep(self, Path old, Path new) except -1 nogil:
        """Returns whether any bead was opened again."""
        cdef Py_ssize_t first = 0, last
        cdef int widened = 0
        while first < old.n_beads:
            last = first + 1
            if old.rungs[last].radius:
                while last < old.n_beads and old.rungs[last + 1].radius and not old.rungs[last].fixed:
                    last += 1
                widened |= self.search(old.rungs + first, last - first, new)
            else:
                new.append(old.rungs + last, 1)
            first = last
        return widened

    cdef int search(self, const Rung *old, Py_ssize_t n_beads, Path new) except -1 nogil:
        cdef Py_ssize_t n = old[n_beads].i - old[0].i, m = old[n_beads].j - old[0].j, k, i, first = new.n_beads
        cdef int32_t *left = <int32_t *>self.rows.zeroed(20 * (n + 1))
        cdef int32_t *right = left + n + 1
        cdef int32_t *radii = right + n + 1
        cdef int32_t *lo = radii + n + 1
        cdef int32_t *hi = lo + n + 1
        cdef const Edge *beads
        cdef int32_t radius
        cdef int widened = 0
        cdef Rung rung
        left[0] = right[0] = old[0].j
        for k in range(1, n_beads + 1):
            for i in range(old[k - 1].i - old[0].i, old[k].i - old[0].i + 1):
                radii[i] = max(radii[i], old[k].radius)
                if i > old[k - 1].i - old[0].i:
                    left[i] = old[k].j if i == old[k].i - old[0].i else old[k - 1].j
                    right[i] = old[k].j
            right[old[k].i - old[0].i] = old[k].j
        for i in range(n + 1):
            lo[i] = min(left[max(i - radii[i], 0)], left[i] - radii[i])
            hi[i] = max(right[min(i + radii[i], n)], right[i] + radii[i])
        self.scorer.lattice.confine(n, m, lo, hi, old[0].j)
        self.n_cells += self.scorer.lattice.n_cells
        self.scorer.prepare(old[0].i, old[0].j)
        self.scorer.lattice.find_edges(self.scorer, self.beam)
        if self.rescorer is not None:
            self.rescorer.rescore()
        else:
            for k in range(self.scorer.lattice.edges.size // <Py_ssize_t>sizeof(Edge)):
                (<Edge *>self.scorer.lattice.edges.data)[k].score *= self.sharpness
        self.decoder.weigh(self.scorer.lattice, self.sharpness)
        self.decoder.choose(self.scorer.lattice, self.toll)
        beads, rung = <Edge *>self.scorer.lattice.path.data, old[n_beads]
        n_beads = self.scorer.lattice.path.size // sizeof(Edge)
        for k in range(n_beads - 1, -1, -1):
            new.append(&rung, 1)
            new.rungs[new.n_beads] = Rung(
                old[0].i + beads[k].i, old[0].j + beads[k].j, beads[k].probability, beads[k].first_score, 0,
                rung.fixed if k == 0 else 0,
            )
        lo, hi = self.scorer.lattice.lo, self.scorer.lattice.hi
        for k in range(n_beads if self.scorer.lattice.n_cells < MAX_WIDENED_CELLS else 0):
            radius = 2 * radii[beads[k].i]
            if radius <= MAX_RADIUS and (0 < beads[k].j == lo[beads[k].i] or m > beads[k].j == hi[beads[k].i]):
                widened = 1
                for i in range(max(n_beads - k - 2 * radius, 1), min(n_beads - k + 2 * radius, n_beads) + 1):
                    new.rungs[first + i].radius = max(new.rungs[first + i].radius, <int16_t>radius)
        return widened
