"""The regression line through candidate points, and the two filters that drop points far from it.

After Ribeiro, Lopes and Mexia, "Extracting Portuguese-Spanish Word Translations from Aligned Parallel
Texts", sections 3.3 and 3.4. Everything is linear in the number of points and allocates nothing.
"""

from libc.math cimport INFINITY, fabs, sqrt
from libc.stdint cimport int32_t, uint64_t

from array import array

# Residuals below this are rounding errors.
cdef double EPSILON = 1e-6

# Two-sided 99.9% points of Student's t, for 1 to 10 degrees of freedom.
cdef double[10] STUDENT = [636.619, 31.599, 12.924, 8.610, 6.869, 5.959, 5.408, 5.041, 4.781, 4.587]


cpdef double multiplier(Py_ssize_t n_points) noexcept nogil:
    """Half the width of the 99.9% band, in standard errors."""
    cdef double v = n_points - 2
    if n_points < 3:
        return INFINITY
    if n_points > 120:
        return 3.27  # the paper's figure
    if n_points <= 12:
        return STUDENT[n_points - 3]
    # Fisher's expansion about the normal quantile, good to 0.001 from here on.
    return 3.290527 + (9.72973 + (26.1330 + (53.9169 + 84.754 / v) / v) / v) / v


cdef Line fit(const int32_t *x, const int32_t *y, Py_ssize_t n) noexcept nogil:
    """The least-squares line of y on x. It is level if all x are equal."""
    cdef Line line = Line(n, 0, 0, 0, 0, 0)
    cdef double products = 0, squares = 0, residual
    cdef Py_ssize_t k
    if n == 0:
        return line
    for k in range(n):
        line.mean_x += x[k]
        line.mean_y += y[k]
    line.mean_x /= n
    line.mean_y /= n
    for k in range(n):
        line.spread += (x[k] - line.mean_x) * (x[k] - line.mean_x)
        products += (x[k] - line.mean_x) * (y[k] - line.mean_y)
    if line.spread > 0:
        line.slope = products / line.spread
    if n > 2:
        for k in range(n):
            residual = y[k] - expected(&line, x[k])
            squares += residual * residual
        line.deviation = sqrt(squares / (n - 2))
    return line


cdef inline void move(int32_t *x, int32_t *y, int32_t *tags, Py_ssize_t old, Py_ssize_t new) noexcept nogil:
    x[new], y[new] = x[old], y[old]
    if tags != NULL:
        tags[new] = tags[old]


cdef Py_ssize_t keep_before_gap(int32_t *x, int32_t *y, int32_t *tags, Py_ssize_t n) noexcept nogil:
    """Drops the points beyond the first empty class in the histogram of distances from the line."""
    cdef Line line
    cdef double nearest = INFINITY, farthest = 0, distance, width
    cdef Py_ssize_t k, n_kept = 0
    cdef int n_classes = 1, gap = 0
    cdef uint64_t occupied = 0
    if n < 3:
        return n
    line = fit(x, y, n)
    for k in range(n):
        distance = fabs(y[k] - expected(&line, x[k]))
        nearest, farthest = min(nearest, distance), max(farthest, distance)
    while (n - 1) >> (n_classes - 1):  # Sturges: 1 + log2(n), rounded up
        n_classes += 1
    # Positions are whole numbers, so a narrower class could be empty for that reason alone.
    width = max((farthest - nearest) / n_classes, 1.0)
    for k in range(n):
        distance = fabs(y[k] - expected(&line, x[k]))
        occupied |= <uint64_t>1 << min(<int>((distance - nearest) / width), n_classes - 1)
    while occupied >> gap & 1:
        gap += 1
    if gap == n_classes:
        return n
    for k in range(n):
        if (fabs(y[k] - expected(&line, x[k])) - nearest) / width < gap:
            move(x, y, tags, k, n_kept)
            n_kept += 1
    return n_kept


cdef Py_ssize_t keep_in_band(
    int32_t *x, int32_t *y, int32_t *tags, Py_ssize_t n, bint prediction
) noexcept nogil:
    """Drops the points outside the 99.9% confidence band of the line.

    The paper's band is that of the mean, which narrows as points are added. With `prediction` it is that
    of one more point, which stays about 3.3 deviations wide on each side.
    """
    cdef Line line
    cdef double scale, variance
    cdef Py_ssize_t k, n_kept = 0
    if n < 3:
        return n
    line = fit(x, y, n)
    scale = multiplier(n) * line.deviation
    for k in range(n):
        variance = (1.0 if prediction else 0.0) + 1.0 / n
        if line.spread > 0:
            variance += (x[k] - line.mean_x) * (x[k] - line.mean_x) / line.spread
        if fabs(y[k] - expected(&line, x[k])) <= scale * sqrt(variance) + EPSILON:
            move(x, y, tags, k, n_kept)
            n_kept += 1
    return n_kept


cdef Py_ssize_t count_points(const int32_t[::1] x, const int32_t[::1] y) except -1:
    if x.shape[0] != y.shape[0] or x.shape[0] == 0:
        raise ValueError("x and y must have the same size, of one or more")
    return x.shape[0]


def regression_line(const int32_t[::1] x, const int32_t[::1] y):
    """The slope, the intercept and the deviation of the residuals."""
    cdef Py_ssize_t n = count_points(x, y)
    cdef Line line = fit(&x[0], &y[0], n)
    return line.slope, expected(&line, 0), line.deviation


def passing(
    const int32_t[::1] x,
    const int32_t[::1] y,
    *,
    bint histogram=True,
    bint band=True,
    bint prediction=False,
):
    """The numbers of the points that pass the histogram filter and then the band filter."""
    cdef Py_ssize_t n = count_points(x, y)
    cdef int32_t[::1] kept_x = array("i", x), kept_y = array("i", y)
    numbers = array("i", range(n))
    cdef int32_t[::1] tags = numbers
    with nogil:
        if histogram:
            n = keep_before_gap(&kept_x[0], &kept_y[0], &tags[0], n)
        if band:
            n = keep_in_band(&kept_x[0], &kept_y[0], &tags[0], n, prediction)
    return numbers[:n]
