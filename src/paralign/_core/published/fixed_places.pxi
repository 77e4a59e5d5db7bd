"""The search as the published methods use it: the single best path, through the places that are fixed."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t

from paralign._core.common cimport zeros
from paralign._core.aligner cimport Decoder, Edge, Lattice, Scorer

cdef float BARRED = -1e20

cdef enum:
    ROWS_A_SIGNAL_CHECK = 256  # These searches are quadratic, so Ctrl-C cannot wait for their end.


cdef class Fenced(Scorer):
    """Takes its scores from `scorer`, but bars the beads that part an anchor or reach out of a fragment.

    ``pins[k]`` counts the anchors before sentence k of a side, so a bead must end where both counts agree.
    ``fragments[k]`` is the number of the fragment that holds sentence k.
    """

    cdef Scorer scorer
    cdef const int32_t[::1] source_pins, target_pins, source_fragments, target_fragments

    def __init__(
        self,
        Scorer scorer not None,
        const int32_t[::1] source_pins not None,
        const int32_t[::1] target_pins not None,
        const int32_t[::1] source_fragments not None,
        const int32_t[::1] target_fragments not None,
    ):
        self.scorer = scorer
        self.source_pins, self.target_pins = source_pins, target_pins
        self.source_fragments, self.target_fragments = source_fragments, target_fragments

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride) except -1 nogil:
        cdef Py_ssize_t k, j, lo = lattice.lo[i]
        cdef int32_t a, b, fragment = self.source_fragments[i - 1]
        if i % ROWS_A_SIGNAL_CHECK == 0:
            with gil:
                PyErr_CheckSignals()
        self.scorer.score_row(lattice, i, first, stride)
        for k in range(lattice.n_shapes):
            a, b = lattice.a[k], lattice.b[k]
            for j in range(lo, lo + stride):
                if not (
                    a <= i
                    and b <= j <= lattice.hi[i]
                    and self.source_pins[i] == self.target_pins[j]
                    and self.source_fragments[i - a] == fragment
                    and self.target_fragments[j - b] == fragment == self.target_fragments[j - 1]
                ):
                    lattice.scores[k, first + j - lo] = BARRED
        return 0


def path_probabilities(
    Lattice lattice not None,
    Scorer scorer not None,
    const int32_t[::1] source_rungs not None,
    const int32_t[::1] target_rungs not None,
    float beam,
):
    """The probability of each bead of this path, among the paths within `beam` of the corridor's best."""
    result = zeros("f", source_rungs.shape[0] - 1)
    cdef float[::1] probabilities = result
    cdef Decoder decoder = Decoder()
    cdef const Edge *edge
    cdef Py_ssize_t k, rung = source_rungs.shape[0] - 1
    with nogil:
        lattice.find_edges(scorer, beam)
        decoder.weigh(lattice, 1)
        for k in range(lattice.edges.size):
            edge = &lattice.edges.items[k]
            while rung > 0 and (
                source_rungs[rung] > edge.i or source_rungs[rung] == edge.i and target_rungs[rung] > edge.j
            ):
                rung -= 1
            if (
                rung > 0
                and source_rungs[rung] == edge.i == source_rungs[rung - 1] + edge.a
                and target_rungs[rung] == edge.j == target_rungs[rung - 1] + edge.b
            ):
                probabilities[rung - 1] = edge.probability
    return result
