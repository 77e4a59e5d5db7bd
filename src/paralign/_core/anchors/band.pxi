"""The regression line through candidate points, and the two filters that drop points far from it.

After Ribeiro, Lopes and Mexia, "Extracting Portuguese-Spanish Word Translations from Aligned Parallel
Texts", sections 3.3 and 3.4. Everything is linear in the number of points.
"""

cimport cython
from libc.math cimport INFINITY, fabs, sqrt
from libc.stdint cimport int32_t, uint64_t

from paralign._core.common cimport blank

from array import array

cdef struct Line:
    double mean_x, mean_y, slope
    double spread  # The sum of the squared distances of x from its mean.
    double deviation  # That of the residuals, with n - 2 degrees of freedom. It is 0 below three points.

# Residuals below this are rounding errors.
cdef double EPSILON = 1e-6

# These are the two-sided 99.9% points of Student's t, for 1 to 10 degrees of freedom.
cdef double[10] STUDENT = [636.619, 31.599, 12.924, 8.610, 6.869, 5.959, 5.408, 5.041, 4.781, 4.587]


cpdef double multiplier(Py_ssize_t n_points) noexcept nogil:
    """Half the width of the 99.9% band, in standard errors."""
    cdef double v = n_points - 2
    if n_points < 3:
        return INFINITY
    if n_points > 120:
        return 3.27  # The paper uses this figure for all large samples.
    if n_points <= 12:
        return STUDENT[n_points - 3]
    # This is Fisher's expansion about the normal quantile, which is good to 0.001 from here on.
    return 3.290527 + (9.72973 + (26.1330 + (53.9169 + 84.754 / v) / v) / v) / v


cdef inline double expected(const Line *line, double x) noexcept nogil:
    return line.mean_y + line.slope * (x - line.mean_x)


@cython.final
@cython.internal
cdef class Scatter:
    """The first `size` of up to `capacity` points (`x`, `y`), each with one of `tags` for the caller's use.

    Each filter fits its own line, and keeps the points that pass, in order. Fewer than three points all
    pass, and so do points that lie on one line.
    """

    cdef int32_t[::1] x, y, tags
    cdef Py_ssize_t size

    def __cinit__(self, Py_ssize_t capacity):
        self.x, self.y, self.tags = blank("i", capacity), blank("i", capacity), blank("i", capacity)

    cdef inline void add(self, int32_t x, int32_t y, int32_t tag) noexcept nogil:
        self.x[self.size], self.y[self.size], self.tags[self.size] = x, y, tag
        self.size += 1

    cdef Line fit(self) noexcept nogil:
        """The least-squares line of y on x, for one point or more. It is level if all x are equal."""
        cdef Line line = Line(0, 0, 0, 0, 0)
        cdef double products = 0, squares = 0, residual
        cdef Py_ssize_t k, n = self.size
        for k in range(n):
            line.mean_x += self.x[k]
            line.mean_y += self.y[k]
        line.mean_x /= n
        line.mean_y /= n
        for k in range(n):
            line.spread += (self.x[k] - line.mean_x) * (self.x[k] - line.mean_x)
            products += (self.x[k] - line.mean_x) * (self.y[k] - line.mean_y)
        if line.spread > 0:
            line.slope = products / line.spread
        if n > 2:
            for k in range(n):
                residual = self.y[k] - expected(&line, self.x[k])
                squares += residual * residual
            line.deviation = sqrt(squares / (n - 2))
        return line

    cdef inline double distance(self, const Line *line, Py_ssize_t k) noexcept nogil:
        return fabs(self.y[k] - expected(line, self.x[k]))

    cdef void keep_before_gap(self) noexcept nogil:
        """Drops the points beyond the first empty class in the histogram of distances from the line."""
        cdef Line line
        cdef double nearest = INFINITY, farthest = 0, width
        cdef Py_ssize_t k, n = self.size
        cdef int n_classes = 1, gap = 0
        cdef uint64_t occupied = 0
        if n < 3:
            return
        line = self.fit()
        for k in range(n):
            nearest, farthest = min(nearest, self.distance(&line, k)), max(farthest, self.distance(&line, k))
        while (n - 1) >> (n_classes - 1):  # Sturges's rule gives 1 + log2(n) classes, rounded up.
            n_classes += 1
        # Positions are whole numbers, so a narrower class could be empty for that reason alone.
        width = max((farthest - nearest) / n_classes, 1.0)
        for k in range(n):
            occupied |= <uint64_t>1 << min(<int>((self.distance(&line, k) - nearest) / width), n_classes - 1)
        while occupied >> gap & 1:
            gap += 1
        if gap == n_classes:
            return
        self.size = 0
        for k in range(n):
            if (self.distance(&line, k) - nearest) / width < gap:
                self.add(self.x[k], self.y[k], self.tags[k])

    cdef void keep_in_band(self, bint prediction) noexcept nogil:
        """Drops the points outside the 99.9% confidence band of the line.

        The paper's band is that of the mean, which narrows as points are added. With `prediction` it is
        that of one more point, which stays about 3.3 deviations wide on each side.
        """
        cdef Line line
        cdef double scale, variance
        cdef Py_ssize_t k, n = self.size
        if n < 3:
            return
        line = self.fit()
        scale = multiplier(n) * line.deviation
        self.size = 0
        for k in range(n):
            variance = (1.0 if prediction else 0.0) + 1.0 / n
            if line.spread > 0:
                variance += (self.x[k] - line.mean_x) * (self.x[k] - line.mean_x) / line.spread
            if self.distance(&line, k) <= scale * sqrt(variance) + EPSILON:
                self.add(self.x[k], self.y[k], self.tags[k])


cdef Scatter scatter_of(const int32_t[::1] x, const int32_t[::1] y):
    """These points, each tagged with its number."""
    if x.shape[0] != y.shape[0] or x.shape[0] == 0:
        raise ValueError("x and y must have the same size, of one or more")
    cdef Scatter scatter = Scatter(x.shape[0])
    cdef Py_ssize_t k
    for k in range(x.shape[0]):
        scatter.add(x[k], y[k], <int32_t>k)
    return scatter


def regression_line(const int32_t[::1] x, const int32_t[::1] y):
    """The slope, the intercept and the deviation of the residuals."""
    cdef Line line = scatter_of(x, y).fit()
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
    cdef Scatter scatter = scatter_of(x, y)
    with nogil:
        if histogram:
            scatter.keep_before_gap()
        if band:
            scatter.keep_in_band(prediction)
    return array("i", scatter.tags[:scatter.size])
