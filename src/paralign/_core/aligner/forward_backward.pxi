"""Gives the beads that the search left a probability, and picks the path with the most expected right."""

cimport cython
from libc.math cimport exp, log
from libc.stdint cimport int32_t
from libc.string cimport memset

from paralign._core.common cimport Floats, blank

cdef double UNREACHED = -1e100  # The level of a node that no edge leads to.
cdef double LEAST_WEIGHT = 1e-30, MOST_WEIGHT = 1e30  # A node's unit is changed when its weight leaves this range.
cdef double NO_WEIGHT = 1e-200  # A weight below this is too small to divide by.


cdef inline double onward(const Node *node, double[N_KINDS][N_KINDS] odds, int kind) noexcept nogil:
    """The weight of the paths that go on from a node into a bead of this kind."""
    return (
        node.weight[PAIRED] * odds[PAIRED][kind]
        + node.weight[SOURCE_ONLY] * odds[SOURCE_ONLY][kind]
        + node.weight[TARGET_ONLY] * odds[TARGET_ONLY][kind]
    )


cdef inline double whole_weight(const Node *node) noexcept nogil:
    return node.weight[PAIRED] + node.weight[SOURCE_ONLY] + node.weight[TARGET_ONLY]


cdef int sum_forward(Decoder self, Edges edges, double[N_KINDS][N_KINDS] odds) except -1 nogil:
    """Sets the nodes' weights. The edges into one node stand together, and the text's first come last."""
    cdef Py_ssize_t k, first, last = edges.size - 1
    cdef const Edge *edge = &edges.items[last]
    cdef Node *before = &self._nodes[edge.before]
    cdef Node *after
    cdef double level, weight
    cdef int kind
    before.level, before.gain, before.weight[PAIRED] = 0, 0, 1
    while last >= 0:
        first, edge = last, &edges.items[last]
        after = &self._nodes[edge.after]
        after.level = self._nodes[edge.before].level + edge.score
        while first > 0 and edges.items[first - 1].after == edge.after:
            first -= 1
            after.level = max(after.level, self._nodes[edges.items[first].before].level + edges.items[first].score)
        for k in range(first, last + 1):
            edge = &edges.items[k]
            before, kind = &self._nodes[edge.before], kind_of(edge)
            level = before.level + edge.score - after.level
            self._shares[k] = 1 if level == 0 else exp(level)
            after.weight[kind] += self._shares[k] * onward(before, odds, kind)
        weight = whole_weight(after)
        if not LEAST_WEIGHT < weight < MOST_WEIGHT and weight > 0:
            after.level += log(weight)
            for kind in range(N_KINDS):
                after.weight[kind] /= weight
            for k in range(first, last + 1):
                self._shares[k] /= weight
        last = first - 1
    return 0


cdef int share_backward(Decoder self, Edges edges, double[N_KINDS][N_KINDS] odds) except -1 nogil:
    """Hands the probability of the last node back along the edges, in proportion to their weights."""
    cdef Node *after = &self._nodes[0]
    cdef Node *before
    cdef Edge *edge
    cdef double probability, weight = whole_weight(after)
    cdef Py_ssize_t k
    cdef int kind, other
    for kind in range(N_KINDS):
        after.probability[kind] = after.weight[kind] / weight
    for k in range(edges.size):
        edge = &edges.items[k]
        before, after, kind = &self._nodes[edge.before], &self._nodes[edge.after], kind_of(edge)
        edge.probability = 0
        if after.probability[kind] > 0 and after.weight[kind] > NO_WEIGHT:
            weight = after.probability[kind] * self._shares[k] / after.weight[kind]
            for other in range(N_KINDS):
                probability = weight * before.weight[other] * odds[other][kind]
                before.probability[other] += probability
                edge.probability += <float>probability
        if kind == SOURCE_ONLY:
            self._source_omitted.items[edge.i - 1] += edge.probability
        elif kind == TARGET_ONLY:
            self._target_omitted.items[edge.j - 1] += edge.probability
    return 0


@cython.final
cdef class Decoder:
    """A workspace for one thread."""

    def __cinit__(self):
        self._shares, self._source_omitted, self._target_omitted = blank("d", 0), Floats(), Floats()

    def decode(self, Lattice lattice not None, Scorer scorer not None, float beam, float toll):
        """The rungs of the chosen path, source and target, and its beads' probabilities."""
        cdef Floats probabilities = Floats()
        cdef Py_ssize_t k
        if not lattice.n_cells:
            raise ValueError("the corridor is not set")
        with nogil:
            lattice.find_edges(scorer, beam)
            self.weigh(lattice, 1)
            self.choose(lattice, toll)
            for k in range(lattice.path.size - 1, -1, -1):
                probabilities.push(lattice.path.items[k].probability)
        return *rungs_of(lattice.path), probabilities.to_array()

    cdef int weigh(self, Lattice lattice, float sharpness) except -1 nogil:
        """Sets each edge's probability by forward-backward. Transitions are multiplied by `sharpness`.

        An omission is the same bead wherever the path crosses its sentence, and gets those edges' sum.
        """
        cdef Py_ssize_t k, n = max(lattice.edges.size, lattice.n_nodes)
        cdef double odds[N_KINDS][N_KINDS]
        cdef Edge *edge
        cdef int kind, other
        if self._shares.shape[0] < n:
            with gil:
                self._nodes, self._shares = blank("d(3)d(3)ddq", roomy(n)), blank("d", roomy(n))
        memset(&self._nodes[0], 0, lattice.n_nodes * sizeof(Node))
        if lattice.edges.size == 0:
            return 0
        self._source_omitted.reset(lattice.n_source)
        self._target_omitted.reset(lattice.n_target)
        for other in range(N_KINDS):
            for kind in range(N_KINDS):
                odds[other][kind] = exp(sharpness * lattice.transitions[other][kind])
        # Rounding at the beam's edge can leave a node that no edge leads to. It must count for nothing.
        for k in range(lattice.n_nodes):
            self._nodes[k].level = self._nodes[k].gain = UNREACHED
        sum_forward(self, lattice.edges, odds)
        share_backward(self, lattice.edges, odds)
        for k in range(lattice.edges.size):
            edge = &lattice.edges.items[k]
            if edge.b == 0:
                edge.probability = self._source_omitted.items[edge.i - 1]
            elif edge.a == 0:
                edge.probability = self._target_omitted.items[edge.j - 1]
            edge.probability = min(edge.probability, 1)
        return 0

    cdef int choose(self, Lattice lattice, float toll) except -1 nogil:
        """After `weigh`, sets the path whose probabilities, each less `toll`, have the largest sum."""
        cdef const Edge *edge
        cdef Node *after
        cdef Py_ssize_t k
        cdef int32_t node = 0
        cdef double gain
        for k in range(lattice.edges.size - 1, -1, -1):
            edge = &lattice.edges.items[k]
            after = &self._nodes[edge.after]
            gain = self._nodes[edge.before].gain + edge.probability - toll
            if not after.choice or gain > after.gain:
                after.gain, after.choice = gain, k + 1
        lattice.path.size = 0
        while self._nodes[node].choice:
            edge = &lattice.edges.items[self._nodes[node].choice - 1]
            lattice.path.push(edge[0])
            node = edge.before
        return 0
