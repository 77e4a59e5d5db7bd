"""Pairs sentences in any order. A bead's probability is against every other bead that wants one of its sentences."""

cimport cython
from libc.math cimport exp, fabs, log
from libc.stdint cimport int32_t

from paralign._core.common cimport blank, grown

cdef enum:
    N_SWEEPS = 12  # Belief propagation visits each claim this many times.
    CLAIMS_A_ROW = 48  # Only the best of the beads that end with one source sentence may claim it.

cdef double LEAST_MERIT = -3  # A bead with less merit than this is not worth its time.
cdef double MOST_MERIT = 25  # Merit beyond this grows only by its logarithm, which keeps the sums precise.

cdef struct Claim:  # A bead that might be chosen.
    int32_t i, j, a, b  # It ends in cell (i, j), and has so many source and target sentences.
    float score
    double weight  # Its odds against leaving all its sentences out.


@cython.final
cdef class Rivals:
    """The beads that claim the scorer's sentences.

    Each sentence has a place, which says how far along the ordered path it stands. A source sentence that ends a
    bead of that path has in its row of `held` the bead's last column, and its two sizes. The cost of any other bead is
    multiplied by `order`, which says how far the texts are expected to keep their order.
    """

    cdef BeadScorer scorer
    cdef const int32_t[::1] source_places, target_places
    cdef const int32_t[:, ::1] held
    cdef Claim[::1] claims
    cdef Py_ssize_t n_claims
    cdef double sharpness, omission_cost, move_cost, order

    def __init__(
        self, BeadScorer scorer not None, const int32_t[::1] source_places not None,
        const int32_t[::1] target_places not None, const int32_t[:, ::1] held not None, double order, settings,
    ):
        self.scorer, self.source_places, self.target_places, self.held = scorer, source_places, target_places, held
        self.sharpness, self.omission_cost = settings.rival_sharpness, settings.rival_omission
        self.move_cost, self.order, self.claims = settings.move_cost, order, blank("iiiifd", 0)

    def collect(self, int32_t i0, int32_t top, int32_t i1, int32_t j0, int32_t j1):
        """Adds the beads of a box that end after row `top`."""
        cdef Lattice lattice = self.scorer.lattice
        cdef Py_ssize_t i, j, k, first
        with nogil:
            fill_box(self.scorer, i0, j0, i1, j1)
            lattice._make_room(False)
            for i in range(1, i1 - i0 + 1):
                self.scorer.score_row(lattice, i, 0, lattice._widest)
                first = self.n_claims
                for k in range(lattice.n_shapes):
                    for j in range(lattice.b[k], j1 - j0 + 1 if i >= lattice.a[k] and i0 + i > top else 0):
                        self.consider(Claim(i0 + i, j0 + j, lattice.a[k], lattice.b[k], lattice.scores[k, j], 0), first)

    cdef inline int consider(self, Claim claim, Py_ssize_t first) except -1 nogil:
        """Adds a claim to those of its row, which start at `first`, or lets it take the place of the weakest."""
        cdef double merit = self.sharpness * claim.score + self.omission_cost * (claim.a + claim.b), distance
        cdef Py_ssize_t k, weakest = self.n_claims, row = claim.i - 1
        if merit < LEAST_MERIT:
            return 0
        if not (self.held[row, 0] == claim.j and self.held[row, 1] == claim.a and self.held[row, 2] == claim.b):
            distance = fabs(self.source_places[row] - self.target_places[claim.j - 1])
            merit -= self.order * (self.move_cost + log(1 + distance))
            if merit < LEAST_MERIT:
                return 0
        claim.weight = exp(merit) if merit < MOST_MERIT else exp(MOST_MERIT) * (1 + merit - MOST_MERIT) ** 4
        if self.n_claims - first == CLAIMS_A_ROW:
            weakest = first
            for k in range(first, self.n_claims):
                if self.claims[k].weight < self.claims[weakest].weight:
                    weakest = k
            if self.claims[weakest].weight >= claim.weight:
                return 0
        elif self.n_claims == self.claims.shape[0]:
            with gil:
                self.claims = grown(self.claims, self.n_claims + 1)
        self.n_claims += weakest == self.n_claims
        self.claims[weakest] = claim
        return 0

    def decide(self, double least):
        """The claims that are at least this probable: probability, score, and the starts and stops of both sides.

        Each sentence hears from each claim its odds, given the claim's other sentences. The sum of the odds that
        it hears from the others is what a claim must overcome there.
        """
        cdef Py_ssize_t k, at, n_source = self.source_places.shape[0], _sweep
        cdef double[::1] heard = blank("d", n_source + self.target_places.shape[0])
        cdef double[:, ::1] told = blank("d", self.n_claims, 2 * MAX_SPAN)
        cdef double[::1] odds = blank("d", self.n_claims)
        cdef double against[2 * MAX_SPAN]
        cdef double change
        cdef const Claim *claim
        with nogil:
            for _sweep in range(N_SWEEPS):
                for k in range(self.n_claims):
                    claim = &self.claims[k]
                    odds[k] = claim.weight
                    for at in range(claim.a + claim.b):
                        against[at] = 1 + max(heard[claimed(claim, at, n_source)] - told[k, at], 0)
                        odds[k] /= against[at]
                    for at in range(claim.a + claim.b):
                        change = odds[k] * against[at] - told[k, at]
                        told[k, at] += change
                        heard[claimed(claim, at, n_source)] += change
        found = []
        for k in range(self.n_claims):
            if odds[k] >= least * (1 + odds[k]):
                claim = &self.claims[k]
                sides = claim.i - claim.a, claim.i, claim.j - claim.b, claim.j
                found.append((odds[k] / (1 + odds[k]), claim.score, *sides))
        return found


cdef inline Py_ssize_t claimed(const Claim *claim, Py_ssize_t at, Py_ssize_t n_source) noexcept nogil:
    """The number of a claim's sentence, with the target's counted after all of the source's."""
    return claim.i - 1 - at if at < claim.a else n_source + claim.j - 1 - (at - claim.a)
