"""A path through the texts, with what the last search found out about each bead."""

cimport cython
from libc.math cimport exp, pow
from libc.stdint cimport int16_t, int32_t

from paralign._core.common cimport Ints, blank, grown, zeros

cdef enum:
    CUT_CHOICES = 32  # A task ends at the best of this many rungs.
    SHORTEST_TASK = 40  # No cut is looked for among the last beads, so that the choices stay on the path.
    LONGEST_TASK = 32  # A task of this many times the usual size is cut even inside an omission.

cdef float SIMPLE_BONUS = 0.01  # Between rungs that are as firm, this prefers one amid four 1-1 beads.
cdef double LEAST_DOUBT = 1e-6  # Probabilities stay this far from 0 and 1, so that their odds are finite.

# In the search for collapses, a bead that scores nothing has a fault of 1.
cdef double LEAST_FAULT = -2, MOST_FAULT = 1.5  # No one bead counts for more than these.
cdef double RECOVERY = 8  # A collapse is over when this many times the least depth has been made good.


cdef inline float firmness(Path path, Py_ssize_t rung) noexcept nogil:
    """How safe it is to cut the path at a rung, judged by two beads on either side."""
    cdef float least = 1
    cdef Py_ssize_t k
    if rung < 2:
        return 0
    for k in range(rung - 1, rung + 3):
        if not is_paired(path, k):
            return 0
        least = min(least, path.rungs[k].probability)
    return least + SIMPLE_BONUS * (
        path.rungs[rung + 2].i - path.rungs[rung - 2].i == path.rungs[rung + 2].j - path.rungs[rung - 2].j == 4
    )


@cython.final
cdef class Path:
    """Beads from the cell (i, j) on."""

    def __cinit__(self, int32_t i=0, int32_t j=0):
        self.rungs = blank("iifffhh", roomy(0))
        self.rungs[0] = Rung(i, j, probability=1, score=0, belief=1, radius=0, fixed=True)

    def __len__(self):
        return self.n_beads

    cdef int push(self, Rung rung) except -1 nogil:
        """Adds the bead that ends at this rung."""
        if self.n_beads + 1 == self.rungs.shape[0]:
            with gil:
                self.rungs = grown(self.rungs, self.n_beads + 2)
        self.n_beads += 1
        self.rungs[self.n_beads] = rung
        return 0

    cdef int append(self, Path other, Py_ssize_t first, Py_ssize_t last) except -1 nogil:
        """Adds the beads between two rungs of `other`."""
        cdef Py_ssize_t k
        for k in range(first + 1, last + 1):
            self.push(other.rungs[k])
        return 0

    cdef Py_ssize_t reach(self, int32_t i, int32_t j) noexcept nogil:
        """The first rung that has as many sentences before it as cell (i, j), or else the last."""
        cdef Py_ssize_t low = 0, high = self.n_beads, middle
        while low < high:
            middle = (low + high) // 2
            if self.rungs[middle].i - i < j - self.rungs[middle].j:
                low = middle + 1
            else:
                high = middle
        return low

    def extend(self, Path other not None, Py_ssize_t first=0, last=None):
        """Adds the beads between two rungs of `other`."""
        self.append(other, first, other.n_beads if last is None else last)

    def follow(self, Path other not None, Py_ssize_t first, Py_ssize_t last):
        """Like `extend`, but the beads are moved to where this path ends, and no rung of theirs stays fixed."""
        cdef int32_t down = self.rungs[self.n_beads].i - other.rungs[first].i
        cdef int32_t across = self.rungs[self.n_beads].j - other.rungs[first].j
        cdef Py_ssize_t k
        cdef Rung rung
        with nogil:
            for k in range(first + 1, last + 1):
                rung = other.rungs[k]
                rung.i, rung.j, rung.fixed = rung.i + down, rung.j + across, False
                self.push(rung)

    def add(self, int32_t i, int32_t j, float probability, float score):
        """Adds the bead that ends in cell (i, j)."""
        self.push(new_rung(i, j, probability, score))

    def belief(self, Py_ssize_t rung):
        """That of the bead that ends at this rung."""
        return self.rungs[rung].belief

    def rung_at(self, int32_t i, int32_t j):
        return self.reach(i, j)

    def is_fixed(self, Py_ssize_t rung):
        return self.rungs[rung].fixed != 0

    def cell(self, Py_ssize_t rung):
        return self.rungs[rung].i, self.rungs[rung].j

    def fix(self, int32_t i, int32_t j):
        """Keeps later searches from moving the rung at this cell."""
        self.rungs[self.reach(i, j)].fixed = 1

    def distance(self, int32_t i, int32_t j):
        """About how many sentences the path passes from a cell."""
        cdef const Rung *rung = &self.rungs[self.reach(i, j)]
        return max(abs(rung.i - i), abs(rung.j - j))

    def between(self, start, stop, double slope=1, double shift=0, double ceiling=1):
        """The rungs, source and target, from one cell of the path to another, counted from the first.

        With them come the beads' probabilities, calibrated by `slope` and `shift` on their log odds, and then
        scaled by `ceiling`. Those of pairs are multiplied by their belief.
        """
        cdef Py_ssize_t k, first = self.reach(start[0], start[1]), n = self.reach(stop[0], stop[1]) - first
        cdef const Rung *rung
        result = zeros("i", n + 1), zeros("i", n + 1), zeros("f", n)
        cdef int32_t[::1] source = result[0], target = result[1]
        cdef float[::1] probabilities = result[2]
        cdef double odds, belief, factor = exp(shift)
        for k in range(1, n + 1):
            rung = &self.rungs[first + k]
            source[k], target[k] = rung.i - self.rungs[first].i, rung.j - self.rungs[first].j
            odds = min(max(rung.probability, LEAST_DOUBT), 1 - LEAST_DOUBT)
            odds = factor * pow(odds / (1 - odds), slope)
            belief = rung.belief if is_paired(self, first + k) else 1
            probabilities[k - 1] = <float>(belief * ceiling * odds / (1 + odds))
        return result

    def cuts(self, Py_ssize_t size):
        """Rungs, the first and last among them, that part the path into tasks of about `size` open beads."""
        cdef Ints found = Ints()
        cdef Py_ssize_t k = 1, n_open = 0, best, other
        with nogil:
            found.push(0)
            while k < self.n_beads - SHORTEST_TASK:
                n_open += self.rungs[k].radius > 0
                if n_open >= size:
                    best = other = k
                    for other in range(k, k + CUT_CHOICES):
                        if self.rungs[other].fixed or not self.rungs[other].radius:
                            best = other
                            break
                        if firmness(self, other) > firmness(self, best):
                            best = other
                    # A long omission is not cut, since sentences may have to move from one end to the other.
                    if firmness(self, best) > 0 or other == best or n_open > LONGEST_TASK * size:
                        found.push(<int32_t>best)
                        n_open = 0
                    k += CUT_CHOICES
                    n_open += CUT_CHOICES
                k += 1
            found.push(<int32_t>self.n_beads)
        return found.to_array()

    def open_doubtful(self, float certain, int16_t radius, Py_ssize_t margin):
        """Opens the beads less probable than `certain`, with `margin` more each way. Returns how many."""
        cdef Py_ssize_t k, other, n_doubtful = 0
        with nogil:
            for k in range(1, self.n_beads + 1):
                if self.rungs[k].probability < certain:
                    n_doubtful += 1
                    for other in range(max(k - margin, 1), min(k + margin, self.n_beads) + 1):
                        self.rungs[other].radius = max(self.rungs[other].radius, radius)
        return n_doubtful

    def open_range(self, Py_ssize_t first, Py_ssize_t last, int16_t radius):
        """Opens the beads between two rungs."""
        cdef Py_ssize_t k
        for k in range(first + 1, last + 1):
            self.rungs[k].radius = max(self.rungs[k].radius, radius)

    def collapses(self, float share, float depth, Py_ssize_t margin):
        """The stretches, as pairs of rungs, where the beads score far below the rest.

        A bead is at fault by what it lacks of `share` of the mean positive score. A stretch is reported when
        its faults add up to `depth` such beads. It gets `margin` beads each way, short of a fixed rung.
        """
        cdef Ints found = Ints()
        cdef Py_ssize_t k, first = 0, last = 0, n_positive = 1, floor = 0
        cdef double level = 1, debt = 0, deepest = 0
        with nogil:
            for k in range(1, self.n_beads + 1):
                if self.rungs[k].score > 0 and is_paired(self, k):
                    level += self.rungs[k].score
                    n_positive += 1
            level *= share / n_positive
            for k in range(1, self.n_beads + 1):
                debt += min(max(1 - self.rungs[k].score / level, LEAST_FAULT), MOST_FAULT)
                if debt > deepest:
                    deepest, last = debt, k
                if debt <= max(deepest - RECOVERY * depth, 0) or self.rungs[k].fixed:
                    if deepest >= depth:
                        found.push(<int32_t>max(first - margin, floor))
                        floor = min(last + margin, k)
                        found.push(<int32_t>floor)
                    if self.rungs[k].fixed:
                        floor = k
                    first, debt, deepest = k, 0, 0
        rungs = found.to_array()
        return list(zip(rungs[::2], rungs[1::2]))

    def n_changed(self, Path other not None):
        """The number of rungs that `other` lacks."""
        cdef Py_ssize_t k, at = 0, n_changed = 0
        cdef const Rung *rung
        with nogil:
            for k in range(1, self.n_beads + 1):
                rung = &self.rungs[k]
                while at < other.n_beads and other.rungs[at].i - rung.i < rung.j - other.rungs[at].j:
                    at += 1
                n_changed += other.rungs[at].i != rung.i or other.rungs[at].j != rung.j
        return n_changed
