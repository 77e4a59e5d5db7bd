"""The bead search: dynamic programming through a corridor, for any bead score.

Cell (i, j) stands after i source and j target sentences, and row i of the corridor holds the cells from
``lo[i]`` to ``hi[i]``, both included. Cells are numbered row by row, and each row is padded to whole lanes.
A path's score is the sum of its beads' scores and of a transition between the kinds of each two neighbours,
so that a run of omissions can be cheap.
"""

cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t
from libc.string cimport memset

from paralign._core.common cimport Ints, blank, grown

cdef float NEVER = -1e30  # The value of a cell that no path reaches.
cdef double NARROWING = 0.6  # The factor by which a beam that lets too many edges through is narrowed.

cdef enum:
    ONWARD = N_KINDS  # The last plane of `_values`, which has the best score on into a paired bead.
    RECENT = 8  # The rows that are remembered in turn. It is a power of two above MAX_SPAN.
    MARGIN = 8  # The cells left of column 0 that a wide bead may look at.
    RIVAL_DISTANCE = 20  # A path is the best one's rival if it ends at least this many columns away.
    FREE_EDGES = 400  # The beam may let this many edges through,
    EDGES_A_SENTENCE = 12  # and this many more for each sentence.

# A cell's trace has the shape of the best paired bead into it. Above that it has, for each kind of bead out of
# the cell, the kind of the bead that best comes before.
cdef enum:
    SHAPE_BITS = 5
    KIND_BITS = 2


cdef inline Py_ssize_t roomy(Py_ssize_t n) noexcept nogil:
    """The size for a workspace's array that must hold `n`, so that it is seldom replaced."""
    return n + n // 2 + 64


@cython.final
cdef class Edges:
    """A list of edges, which are ``items[:size]``."""

    def __cinit__(self):
        self.items = blank("iihhiifff", 0)

    cdef int push(self, Edge edge) except -1 nogil:
        if self.size == self.items.shape[0]:
            with gil:
                self.items = grown(self.items, self.size + 1)
        self.items[self.size] = edge
        self.size += 1
        return 0


cdef inline Edge new_edge(
    Py_ssize_t i, Py_ssize_t j, int32_t a, int32_t b, int32_t before, int32_t after, float score
) noexcept nogil:
    return Edge(<int32_t>i, <int32_t>j, <int16_t>a, <int16_t>b, before, after, score, 1, score)


cdef tuple rungs_of(Edges path):
    """The source and the target rungs of a path whose last bead comes first."""
    cdef Ints source = Ints(), target = Ints()
    cdef Py_ssize_t k
    source.push(0)
    target.push(0)
    for k in range(path.size - 1, -1, -1):
        source.push(path.items[k].i)
        target.push(path.items[k].j)
    return source.to_array(), target.to_array()


cdef class Scorer:
    """Subclasses give the scores of beads that have two sides."""

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride) except -1 nogil:
        """Sets ``lattice.scores[k, first + j - lattice.lo[i]]`` for the bead of shape k that ends in cell (i, j).

        Rows come in order, from 1. `stride` is the row's width with its padding. Every entry must be a
        number, but those of beads that start or end outside the corridor are ignored.
        """
        with gil:
            raise NotImplementedError


cdef class TableScorer(Scorer):
    """Looks scores up in an array of shape (n_source + 1, n_target + 1, n_shapes)."""

    cdef const float[:, :, :] table

    def __init__(self, const float[:, :, :] table not None):
        self.table = table

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride) except -1 nogil:
        cdef Py_ssize_t k, j
        for k in range(lattice.n_shapes):
            for j in range(stride):
                lattice.scores[k, first + j] = self.table[i, min(lattice.lo[i] + j, lattice.hi[i]), k]
        return 0


cdef inline lanes exit_after(Lattice self, Py_ssize_t cell, int before, int kind) noexcept nogil:
    """For eight cells, the score with which a bead of this `kind` starts there after one of kind `before`."""
    return add(load(&self._values[before, cell]), splat(self.transitions[before][kind]))


cdef inline lanes best_exit(Lattice self, Py_ssize_t cell, int kind) noexcept nogil:
    """For eight cells, the best score with which a bead of this kind can start there."""
    return larger(
        larger(exit_after(self, cell, PAIRED, kind), exit_after(self, cell, SOURCE_ONLY, kind)),
        exit_after(self, cell, TARGET_ONLY, kind),
    )


cdef inline lanes best_kind(Lattice self, Py_ssize_t cell, int kind) noexcept nogil:
    """The kind of bead from which `best_exit` comes, shifted to its place in the trace."""
    cdef float unit = 1 << (SHAPE_BITS + KIND_BITS * kind)
    cdef lanes paired = exit_after(self, cell, PAIRED, kind), source = exit_after(self, cell, SOURCE_ONLY, kind)
    return if_above(
        exit_after(self, cell, TARGET_ONLY, kind),
        larger(paired, source),
        splat(2 * unit),
        if_above(source, paired, splat(unit), splat(0)),
    )


cdef inline int enter_paired(
    Lattice self, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride, bint keep
) except -1 nogil:
    """Sets row i's values for paired beads. Unless all is kept, the plane ONWARD gets the best shapes."""
    cdef const float *origins[MAX_SHAPES]
    cdef float lifts[MAX_SHAPES]
    cdef lanes best, candidate, shape
    cdef Py_ssize_t j, k
    for k in range(self.n_shapes):
        origins[k] = &self._exits[(i - self.a[k]) & (RECENT - 1), MARGIN + self.lo[i] - self.b[k]]
        lifts[k] = <float>(self._levels[max(i - self.a[k], 0)] - self._levels[i])
    for j in range(0, stride, 8):
        best, shape = splat(NEVER), splat(0)
        for k in range(self.n_shapes):
            candidate = add(add(load(origins[k] + j), splat(lifts[k])), load(&self.scores[k, first + j]))
            if not keep:
                shape = if_above(candidate, best, splat(<float>k), shape)
            best = larger(candidate, best)
        store(&self._values[PAIRED, first + j], best)
        store(&self._values[ONWARD, first + j], shape)
    store(&self._values[PAIRED, first + self.hi[i] - self.lo[i] + 1], splat(NEVER))
    return 0


cdef inline int enter_target_only(Lattice self, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride) except -1 nogil:
    """Sets row i's values for omitted target sentences. Each depends on the one to its left."""
    cdef Py_ssize_t j, lo = self.lo[i], last = self.hi[i] - lo
    cdef float value = NEVER, stay = self.transitions[TARGET_ONLY][TARGET_ONLY]
    cdef float paired = self.transitions[PAIRED][TARGET_ONLY], source = self.transitions[SOURCE_ONLY][TARGET_ONLY]
    self._values[TARGET_ONLY, first] = value
    for j in range(last):
        value = self.omit_target[lo + j] + max(
            max(self._values[PAIRED, first + j] + paired, self._values[SOURCE_ONLY, first + j] + source),
            value + stay,
        )
        self._values[TARGET_ONLY, first + j + 1] = value
    store(&self._values[TARGET_ONLY, first + last + 1], splat(NEVER))
    return 0


cdef inline int leave_row(Lattice self, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride, bint keep) except -1 nogil:
    """Sets what later rows need of row i, and the level of the next. Unless all is kept, it sets the trace."""
    cdef Py_ssize_t j, k, lo = self.lo[i], recent = i & (RECENT - 1)
    cdef float codes[8]
    cdef lanes code, best, highest = splat(NEVER)
    if i >= RECENT:
        for j in range(self.lo[i - RECENT], lo, 8):
            store(&self._exits[recent, MARGIN + j], splat(NEVER))
    for j in range(0, stride, 8):
        if not keep:
            code = add(load(&self._values[ONWARD, first + j]), best_kind(self, first + j, PAIRED))
            code = add(code, best_kind(self, first + j, SOURCE_ONLY))
            store(codes, add(code, best_kind(self, first + j, TARGET_ONLY)))
            for k in range(8):
                self._trace[self._starts[i] + j + k] = <uint16_t><int32_t>codes[k]
        best = best_exit(self, first + j, PAIRED)
        highest = larger(best, highest)
        store(&self._values[ONWARD, first + j], best)
        store(&self._exits[recent, MARGIN + lo + j], best)
        store(&self._above[lo + j], best_exit(self, first + j, SOURCE_ONLY))
    self._levels[i + 1] = self._levels[i] + largest(highest)
    return 0


@cython.final
cdef class Lattice:
    """A workspace for one thread, used for one corridor after another.

    `shapes` are the (source, target) sizes of the beads with two sides. `transitions` has nine scores, by
    the kind of one bead and then of the next.

    A kernel sets a corridor in three steps: `resize`, then its own values in `lo` and `hi`, then `confine`.
    """

    def __cinit__(self, shapes, transitions=(0,) * 9):
        if not 0 < len(shapes) <= MAX_SHAPES or len(transitions) != N_KINDS * N_KINDS:
            raise ValueError("a lattice takes 1 to 32 shapes and nine transitions")
        self.n_shapes = len(shapes)
        for k, (a, b) in enumerate(shapes):
            if not (0 < a <= MAX_SPAN and 0 < b <= MAX_SPAN):
                raise ValueError("a side of a bead has one to six sentences")
            self.a[k], self.b[k] = a, b
        for k in range(N_KINDS * N_KINDS):
            self.transitions[k // N_KINDS][k % N_KINDS] = transitions[k]
        self.edges, self.path = Edges(), Edges()
        self.lo, self.omit_target, self.scores = blank("i", 0), blank("f", 0), blank("f", 0, 0)
        self._trace, self._reaches = blank("H", 0), blank("(3)fi", 0)

    def set_corridor(
        self,
        const int32_t[::1] lo not None,
        const int32_t[::1] hi not None,
        const float[::1] omit_source not None,
        const float[::1] omit_target not None,
    ):
        """Sets the corridor, and the score for leaving out each source and each target sentence."""
        cdef Py_ssize_t k
        if not lo.shape[0] == hi.shape[0] == omit_source.shape[0] + 1:
            raise ValueError("a corridor has one row more than the source has sentences")
        with nogil:
            self.resize(omit_source.shape[0], omit_target.shape[0])
            for k in range(self.n_source + 1):
                self.lo[k], self.hi[k] = lo[k], hi[k]
            self.confine()
            for k in range(self.n_source):
                self.omit_source[k] = omit_source[k]
            for k in range(self.n_target):
                self.omit_target[k] = omit_target[k]

    def best_path(self, Scorer scorer not None):
        """The rungs of the best path, source and target, and its score."""
        if not self.n_cells:
            raise ValueError("the corridor is not set")
        with nogil:
            self.find_path(scorer, False)
        return *rungs_of(self.path), self.best_score

    cdef int resize(self, Py_ssize_t n_source, Py_ssize_t n_target) except -1 nogil:
        """Makes room for rows 0 to `n_source` and columns 0 to `n_target`. The old corridor is lost."""
        cdef Py_ssize_t n_rows = roomy(n_source), n_columns = roomy(n_target)
        self.n_source, self.n_target, self.n_cells = n_source, n_target, 0
        if self.lo.shape[0] <= n_source or self.omit_target.shape[0] <= n_target:
            with gil:
                self.hi, self.omit_source = blank("i", n_rows), blank("f", n_rows)
                self._starts, self._levels = blank("q", n_rows + 1), blank("d", n_rows + 1)
                self._exits, self._above = blank("f", RECENT, MARGIN + n_columns + 8), blank("f", n_columns + 8)
                self.lo, self.omit_target = blank("i", n_rows), blank("f", n_columns)
        return 0

    cdef int confine(self) except -1 nogil:
        """Clips the rows, and widens them where need be so that a path always leads from corner to corner."""
        cdef Py_ssize_t i, n_source = self.n_source
        cdef int32_t n_target = <int32_t>self.n_target
        self.lo[n_source] = min(max(self.lo[n_source], 0), n_target)
        for i in range(n_source - 1, 0, -1):
            self.lo[i] = min(max(self.lo[i], 0), self.lo[i + 1])
        self.lo[0] = 0
        for i in range(n_source):
            self.hi[i] = max(min(self.hi[i], n_target), self.lo[i + 1], self.hi[i - 1] if i else 0)
        self.hi[n_source] = n_target
        self._widest = 0
        for i in range(n_source + 1):
            self._starts[i + 1] = self._starts[i] + whole_lanes(self.hi[i] - self.lo[i] + 1)
            self._widest = max(self._widest, self._starts[i + 1] - self._starts[i])
        self.n_cells = self._starts[n_source + 1]
        return 0

    cdef int clear_scores(self, Py_ssize_t first, Py_ssize_t stride, float score) except -1 nogil:
        """Gives every bead that ends in one row the same score, for a scorer that sets only some."""
        cdef Py_ssize_t k, cell
        for k in range(self.n_shapes):
            for cell in range(first, first + stride, 8):
                store(&self.scores[k, cell], splat(score))
        return 0

    cdef int _make_room(self, bint keep) except -1 nogil:
        """Sizes the arrays that have an item for each cell. A row's last store may pass its end by a lane."""
        cdef Py_ssize_t n_held = self.n_cells if keep else self._widest
        if self.scores.shape[1] < n_held:
            with gil:
                self._values = blank("f", ONWARD + 1, whole_lanes(roomy(n_held)) + 8)
                self.scores = blank("f", self.n_shapes, whole_lanes(roomy(n_held)))
        if keep and self._reaches.shape[0] < self.n_cells:
            with gil:
                self._reaches = blank("(3)fi", roomy(self.n_cells))
        if not keep and self._trace.shape[0] < self.n_cells:
            with gil:
                self._trace = blank("H", roomy(self.n_cells))
        return 0

    cdef int _forward(self, Scorer scorer, bint keep, bint open_ends) except -1 nogil:
        """Finds the best score into each cell, for each kind of bead.

        With `keep` all scores and values are stored. Without it each row overwrites the last, and two bytes
        a cell are left to trace the best path by. A row's values are relative to its level, so that floats
        stay precise on a long path.
        """
        cdef Py_ssize_t i, j, k, first, stride
        cdef lanes omission
        self._make_room(keep)
        for k in range(RECENT):
            for j in range(MARGIN + self.n_target + 8):
                self._exits[k, j] = NEVER
        for j in range(self.n_target + 8):
            self._above[j] = NEVER
        for i in range(self.n_source + 1):
            first, stride = self._starts[i] if keep else 0, self._starts[i + 1] - self._starts[i]
            if i == 0:
                for j in range(stride):
                    self._values[PAIRED, j] = 0 if j <= (self.hi[0] if open_ends else 0) else NEVER
                    self._values[SOURCE_ONLY, j], self._values[ONWARD, j] = NEVER, 0
            else:
                scorer.score_row(self, i, first, stride)
                enter_paired(self, i, first, stride, keep)
                omission = splat(<float>(self._levels[i - 1] - self._levels[i]) + self.omit_source[i - 1])
                for j in range(0, stride, 8):
                    store(&self._values[SOURCE_ONLY, first + j], add(load(&self._above[self.lo[i] + j]), omission))
            enter_target_only(self, i, first, stride)
            leave_row(self, i, first, stride, keep)
        return 0

    cdef int find_path(self, Scorer scorer, bint open_ends) except -1 nogil:
        """Puts the best path in `path`, last bead first, and its score in `best_score`.

        With `open_ends` it may start in any cell of the first row and end in any of the last, and
        `rival_score` is that of the best path that ends somewhere else.
        The beads' own scores are not kept.
        """
        self._forward(scorer, False, open_ends)
        cdef Py_ssize_t i = self.n_source, j = self.n_target, lo = self.lo[i], column
        cdef int32_t a, b, shape, kind = PAIRED, other
        for column in range(lo if open_ends else self.n_target, self.n_target + 1):
            for other in range(N_KINDS):
                if self._values[other, column - lo] > self._values[kind, j - lo]:
                    kind, j = other, column
        self.best_score = self._levels[i] + self._values[kind, j - lo]
        self.rival_score = NEVER
        for column in range(lo, self.n_target + 1 if open_ends else 0):
            if not -RIVAL_DISTANCE < column - j < RIVAL_DISTANCE:
                self.rival_score = max(self.rival_score, self._values[PAIRED, column - lo])
        self.rival_score += self._levels[i]
        self.path.size = 0
        while i > 0 or j > 0 and not open_ends:
            shape = self._trace[self._starts[i] + j - self.lo[i]] & ((1 << SHAPE_BITS) - 1)
            a = self.a[shape] if kind == PAIRED else kind == SOURCE_ONLY
            b = self.b[shape] if kind == PAIRED else kind == TARGET_ONLY
            if i < a or not self.lo[i - a] <= j - b <= self.hi[i - a]:
                with gil:
                    raise FloatingPointError("a bead's score is not a number")
            self.path.push(new_edge(i, j, a, b, 0, 0, 0))
            i, j = i - a, j - b
            kind = self._trace[self._starts[i] + j - self.lo[i]] >> (SHAPE_BITS + KIND_BITS * kind)
            kind &= (1 << KIND_BITS) - 1
        return 0

    cdef int find_edges(self, Scorer scorer, float beam) except -1 nogil:
        """Puts in `edges` every bead of a path within `beam` of the best, in falling order of their ends.

        Where nothing fits, as in unrelated text, that is nearly every bead. Then the beam is narrowed, until
        few edges are left or it is no wider than 1.
        """
        cdef Py_ssize_t most = FREE_EDGES + EDGES_A_SENTENCE * (self.n_source + self.n_target)
        self._forward(scorer, True, False)
        while not self._backward(beam, most if beam > 1 else (MAX_SHAPES + 2) * self.n_cells):
            beam *= NARROWING
        return 0

    cdef int _backward(self, float beam, Py_ssize_t most) except -1 nogil:
        """Collects the edges within the beam. Returns whether there were no more than `most`."""
        cdef Py_ssize_t i = self.n_source, j, k, origin, cell = self._starts[i] + self.n_target - self.lo[i]
        cdef Reach *here = &self._reaches[cell]
        cdef Reach *there
        cdef int32_t a, b
        cdef int kind, other
        cdef float score, lead, room
        cdef float top = max(
            self._values[PAIRED, cell], self._values[SOURCE_ONLY, cell], self._values[TARGET_ONLY, cell]
        )
        memset(&self._reaches[0], 0, self.n_cells * sizeof(Reach))
        self.best_score = self._levels[i] + top
        for kind in range(N_KINDS):
            here.slack[kind] = beam + (self._values[kind, cell] - top)
        self.edges.size = 0
        self.n_nodes = here.node = 1
        for i in range(self.n_source, -1, -1):
            if self.edges.size > most:
                return False
            for j in range(self.hi[i], self.lo[i] - 1, -1):
                cell = self._starts[i] + j - self.lo[i]
                here = &self._reaches[cell]
                if not here.node:
                    continue
                # The shapes of paired beads come first, and then the two omissions.
                for k in range(0 if here.slack[PAIRED] > 0 else self.n_shapes, self.n_shapes + 2):
                    if k < self.n_shapes:
                        kind, a, b = PAIRED, self.a[k], self.b[k]
                    else:
                        kind = SOURCE_ONLY if k == self.n_shapes else TARGET_ONLY
                        a, b = kind == SOURCE_ONLY, kind == TARGET_ONLY
                    if here.slack[kind] <= 0 or i < a or not self.lo[i - a] <= j - b <= self.hi[i - a]:
                        continue
                    if kind == PAIRED:
                        score = self.scores[k, cell]
                    else:
                        score = self.omit_source[i - 1] if a else self.omit_target[j - 1]
                    origin = self._starts[i - a] + j - b - self.lo[i - a]
                    lead = here.slack[kind] + (
                        <float>(self._levels[i - a] - self._levels[i]) + score - self._values[kind, cell]
                    )
                    if kind == PAIRED and lead + self._values[ONWARD, origin] <= 0:
                        continue
                    top, there = 0, &self._reaches[origin]
                    for other in range(N_KINDS):
                        room = lead + self._values[other, origin] + self.transitions[other][kind]
                        top = max(top, room)
                        there.slack[other] = max(there.slack[other], room)
                    if top > 0:
                        if not there.node:
                            self.n_nodes += 1
                            there.node = <int32_t>self.n_nodes
                        self.edges.push(new_edge(i, j, a, b, there.node - 1, here.node - 1, score))
        if not self._reaches[0].node:
            with gil:
                raise FloatingPointError("a bead's score is not a number")
        return True
