"""The bead search: dynamic programming through a corridor, for any bead score.

Cell (i, j) stands after i source and j target sentences, and row i of the corridor holds the cells from
``lo[i]`` to ``hi[i]``, both included. A path's score is the sum of its beads' scores and of a transition
between the kinds of each two neighbours, so that a run of omissions can be cheap.
"""

from libc.stdint cimport int16_t, int32_t, uint16_t

from paralign._core.common cimport Buffer

cdef float NEVER = -1e30

cdef enum:
    ONWARD = 3  # a row's fourth plane: the best way on into a paired bead
    RIVAL_DISTANCE = 20  # columns
    MARGIN = 8  # cells left of column 0 that a wide bead may look at


cdef class Scorer:
    """Subclasses give the scores of beads that have two sides."""

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, float *scores, Py_ssize_t stride) except -1 nogil:
        """Sets ``scores[k * stride + j - lattice.lo[i]]`` for the bead of shape k that ends in cell (i, j).

        Rows come in order, from 1. `stride` is the row's width in whole lanes. Every entry must be a number,
        but those of beads that start or end outside the corridor are ignored.
        """
        with gil:
            raise NotImplementedError


cdef class TableScorer(Scorer):
    """Looks scores up in an array of shape (n_source + 1, n_target + 1, n_shapes)."""

    cdef const float[:, :, :] table

    def __init__(self, const float[:, :, :] table not None):
        self.table = table

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, float *scores, Py_ssize_t stride) except -1 nogil:
        cdef Py_ssize_t k, j
        for k in range(lattice.n_shapes):
            for j in range(stride):
                scores[k * stride + j] = self.table[i, min(lattice.lo[i] + j, lattice.hi[i]), k]
        return 0


cdef inline void fill(float *values, Py_ssize_t n, float value) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(n):
        values[k] = value


cdef inline lanes best_exit(Lattice self, const float *row, Py_ssize_t stride, int kind) noexcept nogil:
    """For eight cells, the best score with which a bead of this kind can start there."""
    return larger(
        larger(
            add(load(row), splat(self.transitions[PAIRED][kind])),
            add(load(row + stride), splat(self.transitions[SOURCE_ONLY][kind])),
        ),
        add(load(row + 2 * stride), splat(self.transitions[TARGET_ONLY][kind])),
    )


cdef inline lanes best_kind(
    Lattice self, const float *row, Py_ssize_t stride, int kind, float unit
) noexcept nogil:
    """The kind of bead from which `best_exit` comes, times `unit`."""
    cdef lanes paired = add(load(row), splat(self.transitions[PAIRED][kind]))
    cdef lanes source = add(load(row + stride), splat(self.transitions[SOURCE_ONLY][kind]))
    cdef lanes target = add(load(row + 2 * stride), splat(self.transitions[TARGET_ONLY][kind]))
    return if_above(
        target, larger(paired, source), splat(2 * unit), if_above(source, paired, splat(unit), splat(0))
    )


cdef inline int add_edge(
    Buffer edges, Py_ssize_t i, Py_ssize_t j, int32_t a, int32_t b, int32_t before, int32_t after, float score
) except -1 nogil:
    (<Edge *>edges.extend(sizeof(Edge)))[0] = Edge(
        <int32_t>i, <int32_t>j, <int16_t>a, <int16_t>b, before, after, score, 1, score
    )
    return 0


cdef class Lattice:
    """A workspace for one thread, used for one corridor after another.

    `shapes` are the (source, target) sizes of the beads with two sides. `transitions` has nine scores, by
    the kind of one bead and then of the next.
    """

    def __cinit__(self, shapes, transitions=(0,) * 9):
        if not 0 < len(shapes) <= MAX_SHAPES or len(transitions) != 9:
            raise ValueError("a lattice takes 1 to 32 shapes and nine transitions")
        self.n_shapes = len(shapes)
        for k, (a, b) in enumerate(shapes):
            if not (0 < a <= MAX_SPAN and 0 < b <= MAX_SPAN):
                raise ValueError("a side of a bead has one to six sentences")
            self.a[k], self.b[k] = a, b
        for k in range(9):
            self.transitions[k // 3][k % 3] = transitions[k]
        self.edges, self.path, self._rows, self._starts = Buffer(), Buffer(), Buffer(), Buffer()
        self._levels, self._recent, self._scores, self._values = Buffer(), Buffer(), Buffer(), Buffer()
        self._trace, self._slack, self._nodes = Buffer(), Buffer(), Buffer()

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
            self.confine(omit_source.shape[0], omit_target.shape[0], &lo[0], &hi[0], 0)
            for k in range(self.n_source):
                self.omit_source[k] = omit_source[k]
            for k in range(self.n_target):
                self.omit_target[k] = omit_target[k]

    def best_path(self, Scorer scorer not None):
        """The rungs of the best path, source and target, and its score."""
        cdef Buffer source = Buffer(), target = Buffer()
        cdef const Edge *path
        cdef Py_ssize_t k
        if self.lo == NULL:
            raise ValueError("the corridor is not set")
        with nogil:
            self.find_path(scorer, False)
            path = <Edge *>self.path.data
            source.push(0)
            target.push(0)
            for k in range(self.path.size // <Py_ssize_t>sizeof(Edge) - 1, -1, -1):
                source.push(path[k].i)
                target.push(path[k].j)
        return source.to_array("i"), target.to_array("i"), self.best_score

    cdef int confine(
        self, Py_ssize_t n_source, Py_ssize_t n_target, const int32_t *lo, const int32_t *hi, int32_t origin
    ) except -1 nogil:
        """Takes rows 0 to `n_source`, whose columns count from `origin`, and sets omissions to score 0.

        Rows are clipped, and widened where need be so that a path always leads from corner to corner.
        """
        cdef Py_ssize_t i
        cdef Py_ssize_t *starts = <Py_ssize_t *>self._starts.reserve((n_source + 2) * sizeof(Py_ssize_t))
        self.lo = NULL
        self.lo = <int32_t *>self._rows.zeroed(4 * (3 * n_source + n_target + 3))
        self.hi = self.lo + n_source + 1
        self.omit_source = <float *>(self.hi + n_source + 1)
        self.omit_target = self.omit_source + n_source
        self.n_source, self.n_target = n_source, n_target
        self.lo[n_source] = <int32_t>min(max(lo[n_source] - origin, 0), n_target)
        for i in range(n_source - 1, 0, -1):
            self.lo[i] = min(max(lo[i] - origin, 0), self.lo[i + 1])
        self.lo[0] = 0
        for i in range(n_source):
            self.hi[i] = <int32_t>max(min(hi[i] - origin, n_target), self.lo[i + 1], self.hi[max(i - 1, 0)])
        self.hi[n_source] = <int32_t>n_target
        starts[0] = 0
        for i in range(n_source + 1):
            starts[i + 1] = starts[i] + whole_lanes(self.hi[i] - self.lo[i] + 1)
        self.n_cells = starts[n_source + 1]
        return 0

    cdef int _forward(self, Scorer scorer, bint keep, bint open_ends) except -1 nogil:
        """The best score into each cell, for each kind of bead.

        With `keep` all scores and values are stored, else two bytes a cell to trace the best path by.
        A row's values are relative to its level, so that floats stay precise on a long path.
        """
        cdef const Py_ssize_t *starts = <Py_ssize_t *>self._starts.data
        cdef Py_ssize_t i, j, k, lo, width, stride, span = self.n_target + MARGIN + 17
        cdef double *levels = <double *>self._levels.reserve((self.n_source + 2) * sizeof(double))
        # The best exits of the last eight rows, by column, and the last row's exits into an omission.
        cdef float *recent = <float *>self._recent.reserve(9 * span * sizeof(float)) + MARGIN
        cdef float *above = recent + 8 * span
        cdef float *scores
        cdef float *row
        cdef float *exits
        cdef uint16_t *trace = NULL
        cdef const float *origins[MAX_SHAPES]
        cdef float lifts[MAX_SHAPES]
        cdef float codes[8]
        cdef float value, omission, stay = self.transitions[TARGET_ONLY][TARGET_ONLY]
        cdef lanes best, candidate, shape, highest
        fill(recent - MARGIN, 9 * span, NEVER)
        if keep:
            self._scores.reserve(self.n_cells * self.n_shapes * sizeof(float))
            self._values.reserve((4 * self.n_cells + 8) * sizeof(float))
        else:
            trace = <uint16_t *>self._trace.reserve(self.n_cells * sizeof(uint16_t))
        levels[0] = 0
        for i in range(self.n_source + 1):
            lo, width, stride = self.lo[i], self.hi[i] - self.lo[i] + 1, starts[i + 1] - starts[i]
            if keep:
                scores = <float *>self._scores.data + starts[i] * self.n_shapes
                row = <float *>self._values.data + 4 * starts[i]
            else:
                scores = <float *>self._scores.reserve(stride * self.n_shapes * sizeof(float))
                row = <float *>self._values.reserve((4 * stride + 8) * sizeof(float))
            if i == 0:
                fill(row, 4 * stride, NEVER)
                fill(row, width if open_ends else 1, 0)
                fill(row + ONWARD * stride, stride, 0)
            else:
                scorer.score_row(self, i, scores, stride)
                for k in range(self.n_shapes):
                    origins[k] = recent + ((i - self.a[k]) & 7) * span + lo - self.b[k]
                    lifts[k] = <float>(levels[max(i - self.a[k], 0)] - levels[i])
                for j in range(0, stride, 8):
                    best, shape = splat(NEVER), splat(0)
                    for k in range(self.n_shapes):
                        candidate = add(load(origins[k] + j), splat(lifts[k]))
                        candidate = add(candidate, load(scores + k * stride + j))
                        if not keep:
                            shape = if_above(candidate, best, splat(<float>k), shape)
                        best = larger(candidate, best)
                    store(row + j, best)
                    store(row + ONWARD * stride + j, shape)
                store(row + width, splat(NEVER))
                omission = <float>(levels[i - 1] - levels[i]) + self.omit_source[i - 1]
                for j in range(0, stride, 8):
                    store(row + stride + j, add(load(above + lo + j), splat(omission)))
            value = NEVER
            for j in range(width):
                row[2 * stride + j] = value
                value = self.omit_target[lo + j] + max(
                    max(
                        row[j] + self.transitions[PAIRED][TARGET_ONLY],
                        row[stride + j] + self.transitions[SOURCE_ONLY][TARGET_ONLY],
                    ),
                    value + stay,
                )
            for j in range(width, stride):
                row[2 * stride + j] = NEVER
            exits = recent + (i & 7) * span
            if i >= 8:
                for j in range(self.lo[i - 8], lo, 8):
                    store(exits + j, splat(NEVER))
            highest = splat(NEVER)
            for j in range(0, stride, 8):
                if not keep:
                    shape = add(load(row + ONWARD * stride + j), best_kind(self, row + j, stride, PAIRED, 32))
                    shape = add(shape, best_kind(self, row + j, stride, SOURCE_ONLY, 128))
                    store(codes, add(shape, best_kind(self, row + j, stride, TARGET_ONLY, 512)))
                    for k in range(8):
                        trace[starts[i] + j + k] = <uint16_t><int32_t>codes[k]
                best = best_exit(self, row + j, stride, PAIRED)
                highest = larger(best, highest)
                store(row + ONWARD * stride + j, best)
                store(exits + lo + j, best)
                store(above + lo + j, best_exit(self, row + j, stride, SOURCE_ONLY))
            levels[i + 1] = levels[i] + largest(highest)
        return 0

    cdef int find_path(self, Scorer scorer, bint open_ends) except -1 nogil:
        """Puts the best path in `path`, last bead first, and its score in `best_score`.

        With `open_ends` it may start in any cell of the first row and end in any of the last, and
        `rival_score` is that of the best path that ends somewhere else.
        The beads' own scores are not kept.
        """
        self._forward(scorer, False, open_ends)
        cdef const Py_ssize_t *starts = <Py_ssize_t *>self._starts.data
        cdef const uint16_t *trace = <uint16_t *>self._trace.data
        cdef const float *row = <float *>self._values.data
        cdef Py_ssize_t i = self.n_source, j = self.n_target, stride = starts[i + 1] - starts[i], column
        cdef int32_t a, b, shape, kind = PAIRED, other
        for column in range(self.lo[i] if open_ends else self.n_target, self.n_target + 1):
            for other in range(3):
                if row[other * stride + column - self.lo[i]] > row[kind * stride + j - self.lo[i]]:
                    kind, j = other, column
        self.best_score = (<double *>self._levels.data)[i] + row[kind * stride + j - self.lo[i]]
        self.rival_score = NEVER
        for column in range(self.lo[i], self.n_target + 1 if open_ends else 0):
            if not -RIVAL_DISTANCE < column - j < RIVAL_DISTANCE:
                self.rival_score = max(self.rival_score, row[column - self.lo[i]])
        self.rival_score += (<double *>self._levels.data)[i]
        self.path.size = 0
        while i > 0 or j > 0 and not open_ends:
            shape = trace[starts[i] + j - self.lo[i]] & 31
            a = self.a[shape] if kind == PAIRED else kind == SOURCE_ONLY
            b = self.b[shape] if kind == PAIRED else kind == TARGET_ONLY
            if i < a or not self.lo[i - a] <= j - b <= self.hi[i - a]:
                with gil:
                    raise FloatingPointError("a bead's score is not a number")
            add_edge(self.path, i, j, a, b, 0, 0, 0)
            i, j = i - a, j - b
            kind = trace[starts[i] + j - self.lo[i]] >> (5 + 2 * kind) & 3
        return 0

    cdef int find_edges(self, Scorer scorer, float beam) except -1 nogil:
        """Puts in `edges` every bead of a path within `beam` of the best, in falling order of their ends.

        Where nothing fits, as in unrelated text, that is nearly every bead; then the beam is narrowed.
        """
        cdef Py_ssize_t most = 400 + 12 * (self.n_source + self.n_target)
        self._forward(scorer, True, False)
        while not self._backward(beam, most if beam > 1 else 34 * self.n_cells):
            beam *= 0.6
        return 0

    cdef int _backward(self, float beam, Py_ssize_t most) except -1 nogil:
        """Returns whether there were no more edges than `most`."""
        cdef const Py_ssize_t *starts = <Py_ssize_t *>self._starts.data
        cdef const double *levels = <double *>self._levels.data
        cdef const float *values = <float *>self._values.data
        # For each cell and kind, by how much the best path through it stays inside the beam.
        cdef float *slack = <float *>self._slack.zeroed(3 * self.n_cells * sizeof(float))
        cdef int32_t *nodes = <int32_t *>self._nodes.zeroed(4 * self.n_cells)  # numbers, plus one
        cdef const float *here
        cdef const float *there
        cdef Py_ssize_t i = self.n_source, j, k, cell, origin, stride = starts[i + 1] - starts[i], reach
        cdef int32_t a, b
        cdef int kind, other
        cdef float score, lead, room, top
        cell = starts[i] + self.n_target - self.lo[i]
        here = values + 3 * starts[i] + cell
        top = max(here[0], here[stride], here[2 * stride])
        self.best_score = levels[i] + top
        for kind in range(3):
            slack[3 * cell + kind] = beam + (here[kind * stride] - top)
        self.edges.size = 0
        self.n_nodes = nodes[cell] = 1
        for i in range(self.n_source, -1, -1):
            if self.edges.size > most * <Py_ssize_t>sizeof(Edge):
                return False
            stride = starts[i + 1] - starts[i]
            for j in range(self.hi[i], self.lo[i] - 1, -1):
                cell = starts[i] + j - self.lo[i]
                if not nodes[cell]:
                    continue
                here = values + 3 * starts[i] + cell
                for k in range(0 if slack[3 * cell] > 0 else self.n_shapes, self.n_shapes + 2):
                    if k < self.n_shapes:
                        kind, a, b = PAIRED, self.a[k], self.b[k]
                    else:
                        kind = SOURCE_ONLY if k == self.n_shapes else TARGET_ONLY
                        a, b = kind == SOURCE_ONLY, kind == TARGET_ONLY
                    if slack[3 * cell + kind] <= 0 or i < a or not self.lo[i - a] <= j - b <= self.hi[i - a]:
                        continue
                    if kind == PAIRED:
                        score = (<float *>self._scores.data)[
                            starts[i] * self.n_shapes + k * stride + j - self.lo[i]
                        ]
                    else:
                        score = self.omit_source[i - 1] if a else self.omit_target[j - 1]
                    origin = starts[i - a] + j - b - self.lo[i - a]
                    there, reach = values + 3 * starts[i - a] + origin, starts[i - a + 1] - starts[i - a]
                    lead = slack[3 * cell + kind] + (
                        <float>(levels[i - a] - levels[i]) + score - here[kind * stride]
                    )
                    if kind == PAIRED and lead + there[ONWARD * reach] <= 0:
                        continue
                    top = 0
                    for other in range(3):
                        room = lead + there[other * reach] + self.transitions[other][kind]
                        top = max(top, room)
                        slack[3 * origin + other] = max(slack[3 * origin + other], room)
                    if top > 0:
                        if not nodes[origin]:
                            self.n_nodes += 1
                            nodes[origin] = <int32_t>self.n_nodes
                        add_edge(self.edges, i, j, a, b, nodes[origin] - 1, nodes[cell] - 1, score)
        if not nodes[0]:
            with gil:
                raise FloatingPointError("a bead's score is not a number")
        return True
