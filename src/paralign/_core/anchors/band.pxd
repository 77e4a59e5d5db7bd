# The regression line through candidate points, and the two filters that drop points far from it.

from libc.stdint cimport int32_t


cdef struct Line:
    Py_ssize_t n_points
    double mean_x, mean_y, slope
    double spread  # sum of the squared distances of x from its mean
    double deviation  # of the residuals, with n - 2 degrees of freedom; 0 below three points


cdef inline double expected(const Line *line, double x) noexcept nogil:
    return line.mean_y + line.slope * (x - line.mean_x)


cdef Line fit(const int32_t *x, const int32_t *y, Py_ssize_t n) noexcept nogil

# Each filter fits its own line, moves the points that pass to the front in order, and returns their number.
# `tags` moves with the points, and may be NULL. Fewer than three points, and collinear points, all pass.
cdef Py_ssize_t keep_before_gap(int32_t *x, int32_t *y, int32_t *tags, Py_ssize_t n) noexcept nogil
cdef Py_ssize_t keep_in_band(
    int32_t *x, int32_t *y, int32_t *tags, Py_ssize_t n, bint prediction
) noexcept nogil
