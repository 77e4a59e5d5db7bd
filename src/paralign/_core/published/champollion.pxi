"""Champollion's bead score, and Fast-Champollion's test of a bead (Li, Sun and Xue)."""

from cython cimport final
from libc.math cimport log, log10
from libc.stdint cimport int32_t, int64_t

from paralign._core.common cimport blank, grown, zeros
from paralign._core.aligner cimport MAX_SPAN, Lattice, Scorer

cdef struct Term:  # A distinct term of the source sentences in hand.
    int32_t id, count
    int32_t partner, n_matched  # The target term that it is matched with, and how often it is.
    int64_t cell  # The cell in which it was last matched.
    double idtf, first_gain

cdef struct Candidate:  # One of the source terms in hand that a target term translates.
    int32_t target, term, next


@final
cdef class TermScorer(Scorer):
    """Sums ``log(idtf * stf + 1)`` over the matched pairs of terms, and applies the two penalties.

    idtf is the size of the source text over the source term's count in it; stf is how often the pair is
    matched. Matching is greedy from the end of the target side. A target token is used once, and a source
    term takes one of its `translations`.

    ``ends[k]`` is the length of a side's first k sentences, both in the same unit. The length penalty
    applies above `short_length`. `penalties` are by shape. A row costs its cells times the tokens of 8 sentences.
    """

    cdef Rows source, target, translations
    cdef const double[::1] source_ends, target_ends
    cdef const float[::1] penalties
    cdef const int32_t[::1] counts
    cdef double short_length
    # For each source term its place in `in_hand`, and for each target term its first candidate. Both count
    # from 1, and 0 is none.
    cdef int32_t[::1] place, first_candidate
    cdef Term[::1] in_hand
    cdef Candidate[::1] candidates
    cdef int32_t n_in_hand, n_candidates
    cdef int64_t cell

    def __init__(
        self,
        Rows source not None,
        Rows target not None,
        Rows translations not None,
        source_ends,
        target_ends,
        penalties,
        double short_length,
    ):
        self.source, self.target, self.translations = source, target, translations
        self.source_ends, self.target_ends = source_ends, target_ends
        self.penalties, self.short_length, self.counts = penalties, short_length, source.counts()
        self.place, self.first_candidate = zeros("i", source.n_terms), zeros("i", target.n_terms)
        self.in_hand, self.candidates = blank("iiiiqdd", 0), blank("iii", 0)

    cdef int score_row(self, Lattice lattice, Py_ssize_t i, Py_ssize_t first, Py_ssize_t stride) except -1 nogil:
        cdef Py_ssize_t a, b, k, j, widest, lo = lattice.lo[i]
        cdef Py_ssize_t shapes[MAX_SPAN + 1]
        cdef double total, source_length, target_length
        lattice.clear_scores(first, stride, 0)
        self.drop_all()
        for a in range(1, min(i, MAX_SPAN) + 1):
            widest = 0
            for b in range(MAX_SPAN + 1):
                shapes[b] = -1
            for k in range(lattice.n_shapes):
                if lattice.a[k] == a:
                    shapes[lattice.b[k]], widest = k, max(widest, lattice.b[k])
            if not widest:
                break
            self.take(i - a)
            source_length = self.source_ends[i] - self.source_ends[i - a]
            for j in range(lo, lattice.hi[i] + 1):
                self.cell += 1
                total = 0
                for b in range(1, min(j, widest) + 1):
                    total += self.gain(j - b)
                    k, target_length = shapes[b], self.target_ends[j] - self.target_ends[j - b]
                    if k >= 0 and total > 0:
                        lattice.scores[k, first + j - lo] = <float>(
                            total * self.penalties[k] * self.length_penalty(source_length, target_length)
                        )
        return 0

    cdef inline double length_penalty(self, double source, double target) noexcept nogil:
        cdef double longer = max(source, target)
        return log10(6 + 4 * min(source, target) / longer) if longer > self.short_length else 1

    cdef int take(self, Py_ssize_t sentence) except -1 nogil:
        """Adds the terms of a source sentence to those in hand."""
        cdef Py_ssize_t k, n
        cdef int32_t term, target
        cdef double idtf
        for k in range(self.source.offsets[sentence + 1] - 1, self.source.offsets[sentence] - 1, -1):
            term = self.source.terms[k]
            if not self.place[term]:
                idtf = <double>self.source.terms.shape[0] / self.counts[term]
                n = self.translations.offsets[term + 1] - self.translations.offsets[term]
                if self.n_in_hand == self.in_hand.shape[0]:
                    with gil:
                        self.in_hand = grown(self.in_hand, self.n_in_hand + 1)
                if self.n_candidates + n > self.candidates.shape[0]:
                    with gil:
                        self.candidates = grown(self.candidates, self.n_candidates + n)
                self.in_hand[self.n_in_hand] = Term(term, 0, 0, 0, 0, idtf, log(idtf + 1))
                for n in range(self.translations.offsets[term], self.translations.offsets[term + 1]):
                    target = self.translations.terms[n]
                    self.candidates[self.n_candidates] = Candidate(target, self.n_in_hand, self.first_candidate[target])
                    self.n_candidates += 1
                    self.first_candidate[target] = self.n_candidates
                self.n_in_hand += 1
                self.place[term] = self.n_in_hand
            self.in_hand[self.place[term] - 1].count += 1
        return 0

    cdef void drop_all(self) noexcept nogil:
        cdef Py_ssize_t k
        for k in range(self.n_in_hand):
            self.place[self.in_hand[k].id] = 0
        for k in range(self.n_candidates):
            self.first_candidate[self.candidates[k].target] = 0
        self.n_in_hand = self.n_candidates = 0

    cdef inline double gain(self, Py_ssize_t sentence) noexcept nogil:
        """Matches a target sentence with what this cell has left in hand, and returns what that adds."""
        cdef Term *term
        cdef Py_ssize_t k
        cdef int32_t target, candidate
        cdef double total = 0
        for k in range(self.target.offsets[sentence + 1] - 1, self.target.offsets[sentence] - 1, -1):
            target = self.target.terms[k]
            candidate = self.first_candidate[target]
            while candidate:
                term = &self.in_hand[self.candidates[candidate - 1].term]
                if term.cell != self.cell:
                    term.cell, term.partner, term.n_matched = self.cell, target, 1
                    total += term.first_gain
                    break
                if term.partner == target and term.n_matched < term.count:
                    total += log(1 + term.idtf / (term.idtf * term.n_matched + 1))
                    term.n_matched += 1
                    break
                candidate = self.candidates[candidate - 1].next
        return total


def translated_shares(
    Rows text not None,
    const int32_t[::1] rungs not None,
    Rows other not None,
    const int32_t[::1] other_rungs not None,
    Rows translations not None,
):
    """For each bead, the share of its distinct terms in `text` that have a translation in `other`.

    A side with no terms has the share 0.
    """
    result = zeros("f", rungs.shape[0] - 1)
    cdef float[::1] shares = result
    cdef int32_t[::1] seen = zeros("i", text.n_terms), present = zeros("i", other.n_terms)
    cdef Py_ssize_t k, n, n_terms, n_translated
    cdef int32_t bead, term
    with nogil:
        for bead in range(1, <int32_t>rungs.shape[0]):
            for k in range(other.offsets[other_rungs[bead - 1]], other.offsets[other_rungs[bead]]):
                present[other.terms[k]] = bead
            n_terms = n_translated = 0
            for k in range(text.offsets[rungs[bead - 1]], text.offsets[rungs[bead]]):
                term = text.terms[k]
                if seen[term] != bead:
                    seen[term] = bead
                    n_terms += 1
                    for n in range(translations.offsets[term], translations.offsets[term + 1]):
                        if present[translations.terms[n]] == bead:
                            n_translated += 1
                            break
            shares[bead - 1] = <float>n_translated / max(n_terms, 1)
    return result
