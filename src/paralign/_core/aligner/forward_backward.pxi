"""Gives the beads that the search left a probability, and picks the path with the most expected right."""

from libc.math cimport exp, log
from libc.stdint cimport int32_t

from paralign._core.common cimport Buffer

cdef struct Node:
    double level  # the logarithm of the unit in which `weight` is given
    double weight[3]  # of the paths that arrive, by the kind of their last bead
    double probability[3]
    double gain  # of the best path that arrives
    Py_ssize_t choice  # its last edge, plus one


cdef inline double onward(const Node *node, double[3][3] odds, int kind) noexcept nogil:
    return node.weight[0] * odds[0][kind] + node.weight[1] * odds[1][kind] + node.weight[2] * odds[2][kind]


cdef class Decoder:
    """A workspace for one thread."""

    def __cinit__(self):
        self._nodes, self._shares, self._omitted = Buffer(), Buffer(), Buffer()

    def decode(self, Lattice lattice not None, Scorer scorer not None, float beam, float toll):
        """The rungs of the chosen path, source and target, and its beads' probabilities."""
        cdef Buffer source = Buffer(), target = Buffer(), probabilities = Buffer()
        cdef const Edge *path
        cdef Py_ssize_t k
        if lattice.lo == NULL:
            raise ValueError("the corridor is not set")
        with nogil:
            lattice.find_edges(scorer, beam)
            self.weigh(lattice, 1)
            self.choose(lattice, toll)
            path = <Edge *>lattice.path.data
            source.push(0)
            target.push(0)
            for k in range(lattice.path.size // <Py_ssize_t>sizeof(Edge) - 1, -1, -1):
                source.push(path[k].i)
                target.push(path[k].j)
                probabilities.push_float(path[k].probability)
        return source.to_array("i"), target.to_array("i"), probabilities.to_array("f")

    cdef int weigh(self, Lattice lattice, float sharpness) except -1 nogil:
        """Sets each edge's probability by forward-backward. Transitions are multiplied by `sharpness`.

        An omission is the same bead wherever the path crosses its sentence, and gets those edges' sum.
        """
        cdef Edge *edges = <Edge *>lattice.edges.data
        cdef Py_ssize_t n_edges = lattice.edges.size // sizeof(Edge), first, last, k
        cdef Node *nodes = <Node *>self._nodes.zeroed(lattice.n_nodes * sizeof(Node))
        cdef double *shares = <double *>self._shares.reserve(n_edges * sizeof(double))
        cdef float *omitted = <float *>self._omitted.zeroed(4 * (lattice.n_source + lattice.n_target + 2))
        cdef double odds[3][3]
        cdef double level, weight, probability
        cdef Node *before
        cdef Node *after
        cdef int kind, other
        if n_edges == 0:
            return 0
        for k in range(9):
            odds[k // 3][k % 3] = exp(sharpness * lattice.transitions[k // 3][k % 3])
        # Rounding at the beam's edge can leave a node that no edge leads to. It must count for nothing.
        for k in range(lattice.n_nodes):
            nodes[k].level = nodes[k].gain = -1e100
        before = nodes + edges[n_edges - 1].before
        before.level, before.gain, before.weight[PAIRED] = 0, 0, 1
        last = n_edges - 1
        while last >= 0:
            first, after = last, nodes + edges[last].after
            after.level = nodes[edges[last].before].level + edges[last].score
            while first > 0 and edges[first - 1].after == edges[last].after:
                first -= 1
                after.level = max(after.level, nodes[edges[first].before].level + edges[first].score)
            for k in range(first, last + 1):
                before, kind = nodes + edges[k].before, kind_of(edges + k)
                level = before.level + edges[k].score - after.level
                shares[k] = 1 if level == 0 else exp(level)
                after.weight[kind] += shares[k] * onward(before, odds, kind)
            weight = after.weight[0] + after.weight[1] + after.weight[2]
            if not 1e-30 < weight < 1e30 and weight > 0:
                after.level += log(weight)
                for kind in range(3):
                    after.weight[kind] /= weight
                for k in range(first, last + 1):
                    shares[k] /= weight
            last = first - 1
        weight = nodes[0].weight[0] + nodes[0].weight[1] + nodes[0].weight[2]
        for kind in range(3):
            nodes[0].probability[kind] = nodes[0].weight[kind] / weight
        for k in range(n_edges):
            before, after, kind = nodes + edges[k].before, nodes + edges[k].after, kind_of(edges + k)
            edges[k].probability = 0
            if after.probability[kind] > 0 and after.weight[kind] > 1e-200:
                weight = after.probability[kind] * shares[k] / after.weight[kind]
                for other in range(3):
                    probability = weight * before.weight[other] * odds[other][kind]
                    before.probability[other] += probability
                    edges[k].probability += <float>probability
            if kind != PAIRED:
                omitted[edges[k].i if edges[k].a else lattice.n_source + edges[k].j] += edges[k].probability
        for k in range(n_edges):
            if kind_of(edges + k) != PAIRED:
                edges[k].probability = omitted[edges[k].i if edges[k].a else lattice.n_source + edges[k].j]
            edges[k].probability = min(edges[k].probability, 1)
        return 0

    cdef int choose(self, Lattice lattice, float toll) except -1 nogil:
        """After `weigh`, sets the path whose probabilities, each less `toll`, have the largest sum."""
        cdef const Edge *edges = <Edge *>lattice.edges.data
        cdef Node *nodes = <Node *>self._nodes.data
        cdef Node *after
        cdef Py_ssize_t k
        cdef int32_t node = 0
        cdef double gain
        for k in range(lattice.edges.size // <Py_ssize_t>sizeof(Edge) - 1, -1, -1):
            after = nodes + edges[k].after
            gain = nodes[edges[k].before].gain + edges[k].probability - toll
            if not after.choice or gain > after.gain:
                after.gain, after.choice = gain, k + 1
        lattice.path.size = 0
        while nodes[node].choice:
            (<Edge *>lattice.path.extend(sizeof(Edge)))[0] = edges[nodes[node].choice - 1]
            node = edges[nodes[node].choice - 1].before
        return 0
