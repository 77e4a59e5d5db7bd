"""Lists of term ids, and the ways in which the published methods derive one set of lists from another."""

from libc.stdint cimport int32_t

from paralign._core.common cimport Ints, zeros

from array import array

from paralign._core.common import count, postings


cdef class Rows:
    """Row k is ``terms[offsets[k]:offsets[k + 1]]``: a sentence's terms, or a term's translations.

    Terms are below `n_terms`.
    """

    def __init__(self, const int32_t[::1] terms not None, const int32_t[::1] offsets not None, n_terms):
        self.terms, self.offsets = terms, offsets
        self.n_rows, self.n_terms = offsets.shape[0] - 1, n_terms

    def __getitem__(self, Py_ssize_t row):
        if not 0 <= row < self.n_rows:
            raise IndexError(row)
        return [self.terms[k] for k in range(self.offsets[row], self.offsets[row + 1])]

    def between(self, Py_ssize_t start, Py_ssize_t stop):
        """The rows from `start` up to `stop`."""
        first = self.offsets[start]
        offsets = array("i", [self.offsets[k] - first for k in range(start, stop + 1)])
        return Rows(self.terms[first : self.offsets[stop]], offsets, self.n_terms)

    def counts(self):
        """How often each term occurs."""
        return count(self.terms, self.n_terms)

    def transposed(self):
        """For each term, the rows that hold it."""
        starts, rows = postings(self.terms, self.offsets, self.n_terms)
        return Rows(rows, starts[: self.n_terms + 1], self.n_rows)

    def only(self, const unsigned char[::1] is_wanted not None, *, bint distinct=False):
        """The rows with just the terms that are wanted, and each only once a row if `distinct`."""
        cdef Ints terms = Ints(), offsets = Ints()
        cdef int32_t[::1] last_row = zeros("i", self.n_terms)
        cdef Py_ssize_t row, k
        cdef int32_t term
        with nogil:
            offsets.push(0)
            for row in range(self.n_rows):
                for k in range(self.offsets[row], self.offsets[row + 1]):
                    term = self.terms[k]
                    if is_wanted[term] and not (distinct and last_row[term] == row + 1):
                        last_row[term] = <int32_t>row + 1
                        terms.push(term)
                offsets.push(<int32_t>terms.size)
        return Rows(terms.to_array(), offsets.to_array(), self.n_terms)

    def segmented(self, const int32_t[::1] sizes not None):
        """The rows cut, from the left, into their longest terms.

        A term covers `sizes[term]` words. A phrase stands after its first word and after any shorter phrase.
        """
        cdef Ints terms = Ints(), offsets = Ints()
        cdef Py_ssize_t row, k, stop, n_covered
        with nogil:
            offsets.push(0)
            for row in range(self.n_rows):
                stop, n_covered = self.offsets[row + 1], 0
                for k in range(self.offsets[row], stop):
                    if k + 1 == stop or sizes[self.terms[k + 1]] == 1:  # It is the longest that starts here.
                        if n_covered == 0:
                            terms.push(self.terms[k])
                            n_covered = sizes[self.terms[k]]
                        n_covered -= 1
                offsets.push(<int32_t>terms.size)
        return Rows(terms.to_array(), offsets.to_array(), self.n_terms)

    def fingerprints(self):
        """The rows without the terms that are also in the row before or after."""
        cdef Ints terms = Ints(), offsets = Ints()
        cdef int32_t[::1] beside = zeros("i", self.n_terms)
        cdef Py_ssize_t row, k
        with nogil:
            offsets.push(0)
            for row in range(self.n_rows):
                for k in range(self.offsets[max(row - 1, 0)], self.offsets[row]):
                    beside[self.terms[k]] = <int32_t>row + 1
                for k in range(self.offsets[row + 1], self.offsets[min(row + 2, self.n_rows)]):
                    beside[self.terms[k]] = <int32_t>row + 1
                for k in range(self.offsets[row], self.offsets[row + 1]):
                    if beside[self.terms[k]] != row + 1:
                        terms.push(self.terms[k])
                offsets.push(<int32_t>terms.size)
        return Rows(terms.to_array(), offsets.to_array(), self.n_terms)
