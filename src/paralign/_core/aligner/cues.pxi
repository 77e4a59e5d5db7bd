"""What a document's structure says of a bead: its headings, and the times of subtitles."""

from libc.math cimport exp, fabs, floor, log
from libc.stdint cimport int32_t

from paralign._core.common cimport HEADING, blank

cdef enum:
    START, STOP  # The columns of a side's times.

cdef enum:
    LAG_BEADS = 12  # The lag of the target's clock is the median over this many pairs each way.
    MOST_OFFSET = 1200  # Two clocks may be this many seconds apart.
    BINS_A_SECOND = 4
    CHANCE_BINS = 120  # The votes that chance gives are measured over this many bins each way.

cdef float CHANCE_SECONDS = 3  # A time lies about this near to one of the other side by chance.
cdef float FIRST_SPREAD = 0.6, LEAST_SPREAD = 0.25  # The scale of the error in seconds, at first and at the least.
cdef float STRAY_SHARE = 0.1  # This share of true beads have times that do not agree at all.


cdef inline float time_term(Rates rates, Py_ssize_t i, Py_ssize_t j, int end) noexcept nogil:
    """The log ratio for the starts, or the stops, of two sentences. It is 0 unless both have a time."""
    cdef float error = (rates.target.times[j, end] - rates.source.times[i, end] - rates.lags[i]) / rates.time_spread
    if error != error:
        return 0
    return <float>log(STRAY_SHARE + (1 - STRAY_SHARE) * CHANCE_SECONDS / rates.time_spread / (1 + error * error))


cdef inline float heading_term(Rates rates, Py_ssize_t i, Py_ssize_t j) noexcept nogil:
    """The score for a bead that starts with these two sentences."""
    return rates.headings[(rates.source.flags[i] & HEADING != 0) + (rates.target.flags[j] & HEADING != 0)]


cdef float median(float[::1] values, Py_ssize_t n) noexcept nogil:
    """The middle one of the first `n` values, which it sorts. It is for a few values only."""
    cdef Py_ssize_t k, at
    cdef float value
    for k in range(1, n):
        value, at = values[k], k
        while at and values[at - 1] > value:
            values[at] = values[at - 1]
            at -= 1
        values[at] = value
    return values[n // 2]


cdef int follow_clock(Rates self, Path path) except -1:
    """Sets the lag at each source sentence and the scale of the error, so that drift and cuts do no harm."""
    cdef Py_ssize_t k, at, first, n_near, n = 0, n_beads = 0 if path is None else path.n_beads, done = 0
    cdef float[::1] lags = blank("f", n_beads), near = blank("f", 2 * LAG_BEADS + 1)
    cdef int32_t[::1] stops = blank("i", n_beads)
    cdef float lag
    cdef double logs = 0
    self.lags, self.time_spread = blank("f", self.source.n_sentences), FIRST_SPREAD
    with nogil:
        for k in range(n_beads):
            if is_paired(path, k + 1):
                lags[n] = self.target.times[path.rungs[k].j, START] - self.source.times[path.rungs[k].i, START]
                stops[n] = path.rungs[k + 1].i
                n += lags[n] == lags[n]
        if n > LAG_BEADS:
            for k in range(n):
                first = max(k - LAG_BEADS, 0)
                n_near = min(k + LAG_BEADS + 1, n) - first
                for at in range(n_near):
                    near[at] = lags[first + at]
                lag = median(near, n_near)
                logs += log(fabs(lags[k] - lag) + LEAST_SPREAD)
                while done < (stops[k] if k + 1 < n else self.source.n_sentences):
                    self.lags[done] = lag
                    done += 1
            self.time_spread = <float>min(exp(logs / n), CHANCE_SECONDS)
    return 0


def best_offset(const float[::1] source not None, const float[::1] target not None, double rate):
    """The offset by which most rising `source` times, times `rate`, meet one of the target's, and how many do.

    A third number is how many meet at any offset near it, which is what chance alone would give.
    """
    cdef Py_ssize_t n_bins = 2 * MOST_OFFSET * BINS_A_SECOND, i, j, first = 0, k, best = 1, low, high
    cdef int32_t[::1] votes = blank("i", n_bins + 1)
    cdef double total = 0
    with nogil:
        for i in range(source.shape[0]):
            while first < target.shape[0] and target[first] - rate * source[i] < -MOST_OFFSET:
                first += 1
            for j in range(first, target.shape[0]):
                k = <Py_ssize_t>floor(min(target[j] - rate * source[i] + MOST_OFFSET, 3 * MOST_OFFSET) * BINS_A_SECOND)
                if k >= n_bins:
                    break
                votes[max(k, 0)] += 1
        for k in range(1, n_bins):
            if votes[k - 1] + votes[k] + votes[k + 1] > votes[best - 1] + votes[best] + votes[best + 1]:
                best = k
        low, high = max(best - CHANCE_BINS, 0), min(best + CHANCE_BINS, n_bins)
        for k in range(low, high):
            total += votes[k]
    n_met = votes[best - 1] + votes[best] + votes[best + 1]
    return (best + 0.5) / BINS_A_SECOND - MOST_OFFSET, n_met, 3 * total / (high - low)
