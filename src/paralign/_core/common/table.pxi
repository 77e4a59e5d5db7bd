"""A sparse table of counts for pairs of words, in compressed rows."""

from libc.math cimport pow
from libc.stdint cimport int32_t


cdef class Table:
    """Row r has ``columns[starts[r]:starts[r + 1]]``, each once, and their `values`.

    It sums the values given for one pair, or keeps the `largest`. Pairs with an id outside the table, or a
    value that is not positive, are left out.
    """

    def __init__(
        self,
        Py_ssize_t n_rows,
        Py_ssize_t n_columns,
        const int32_t[::1] rows not None,
        const int32_t[::1] columns not None,
        const float[::1] values not None,
        *,
        bint largest=False,
    ):
        cdef Py_ssize_t n = rows.shape[0], k, row, first = 0, kept = 0
        if not n == columns.shape[0] == values.shape[0]:
            raise ValueError("rows, columns and values differ in length")
        cdef int32_t[::1] starts = zeros("i", n_rows + 2), place = zeros("i", n_columns)
        cdef int32_t[::1] sorted_columns = zeros("i", n)
        cdef float[::1] sorted_values = zeros("f", n)
        cdef int32_t column
        with nogil:
            for k in range(n):
                if 0 <= rows[k] < n_rows and 0 <= columns[k] < n_columns and values[k] > 0:
                    starts[rows[k] + 2] += 1
            for row in range(n_rows):
                starts[row + 2] += starts[row + 1]
            for k in range(n):
                if 0 <= rows[k] < n_rows and 0 <= columns[k] < n_columns and values[k] > 0:
                    sorted_columns[starts[rows[k] + 1]] = columns[k]
                    sorted_values[starts[rows[k] + 1]] = values[k]
                    starts[rows[k] + 1] += 1
            for row in range(n_rows):
                starts[row] = <int32_t>kept
                for k in range(first, starts[row + 1]):
                    column = sorted_columns[k]
                    if place[column] <= starts[row]:
                        sorted_columns[kept], sorted_values[kept] = column, sorted_values[k]
                        kept += 1
                        place[column] = <int32_t>kept
                    elif largest:
                        sorted_values[place[column] - 1] = max(sorted_values[place[column] - 1], sorted_values[k])
                    else:
                        sorted_values[place[column] - 1] += sorted_values[k]
                first = starts[row + 1]
            starts[n_rows] = <int32_t>kept
        self.n_rows, self.n_columns = n_rows, n_columns
        self.starts, self.columns, self.values = starts, sorted_columns, sorted_values

    def __len__(self):
        return self.starts[self.n_rows]

    def __reduce__(self):
        return Table, (self.n_rows, self.n_columns, *self.entries())

    def entries(self, float least=0):
        """The rows, columns and values of the entries that are at least `least`."""
        cdef Ints rows = Ints(), columns = Ints()
        cdef Floats values = Floats()
        cdef Py_ssize_t row, k
        with nogil:
            for row in range(self.n_rows):
                for k in range(self.starts[row], self.starts[row + 1]):
                    if self.values[k] >= least:
                        rows.push(<int32_t>row)
                        columns.push(self.columns[k])
                        values.push(self.values[k])
        return rows.to_array(), columns.to_array(), values.to_array()

    def margins(self):
        """The sum of each row, and of each column."""
        result = zeros("f", self.n_rows), zeros("f", self.n_columns)
        cdef float[::1] row_sums = result[0], column_sums = result[1]
        cdef Py_ssize_t row, k
        with nogil:
            for row in range(self.n_rows):
                for k in range(self.starts[row], self.starts[row + 1]):
                    row_sums[row] += self.values[k]
                    column_sums[self.columns[k]] += self.values[k]
        return result

    def temper(self, float weight, float power):
        """Multiplies each entry by `weight` over (its row's sum times its column's) to the `power`."""
        cdef float[::1] row_sums, column_sums
        row_sums, column_sums = self.margins()
        cdef Py_ssize_t row, k
        with nogil:
            for row in range(self.n_rows):
                for k in range(self.starts[row], self.starts[row + 1]):
                    self.values[k] *= weight / <float>pow(row_sums[row] * column_sums[self.columns[k]], power)


def add_at(float[::1] sums not None, const int32_t[::1] places not None, const float[::1] values not None):
    """Adds each value to the sum at its place, unless that is -1."""
    cdef Py_ssize_t k
    with nogil:
        for k in range(min(places.shape[0], values.shape[0])):
            if 0 <= places[k] < sums.shape[0]:
                sums[places[k]] += values[k]
