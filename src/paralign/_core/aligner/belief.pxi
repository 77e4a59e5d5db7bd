"""The belief that a bead lies in a stretch that is translated at all.

A small network turns each bead's signs into evidence, and a hidden chain of two states, translated and
unrelated, passes that evidence along the path.
"""

from libc.math cimport exp, log, sqrtf
from libc.stdint cimport int32_t

from paralign._core.common cimport COPIED, PARAGRAPH, Side, blank

cdef double MOST_EVIDENCE = 12  # No bead counts for more than this, and one that the user pinned counts for this.
cdef double RUN_TOGETHER = 2  # Tokens that are this many times as long as usual are not words.
cdef double USUAL_GAPS = 100  # So many sentences in long gaps halve the rate at which translated stretches begin.
cdef double USUAL_BEADS = 3  # The usual value of a sign is drawn towards 0 by this many beads.


def blank_signs(Path path not None):
    """A table for `Witness.testify` to fill."""
    cdef float[:, ::1] signs = blank("f", path.n_beads, N_SIGNS)
    return signs


def copy_signs(
    const float[:, ::1] old not None, Py_ssize_t first, float[:, ::1] new not None, Py_ssize_t place, Py_ssize_t n
):
    """Copies `n` rows, from row `first` of one table on, to a `place` in another."""
    cdef Py_ssize_t k, sign
    with nogil:
        for k in range(n):
            for sign in range(N_SIGNS):
                new[place + k, sign] = old[first + k, sign]


def weigh_signs(float[:, ::1] signs not None, const float[:, ::1] weights not None):
    """Fills the columns of usual values, and returns each bead's evidence.

    Column 0 of `weights` is applied to the signs directly. Each other column is a hidden unit, for paired beads
    only, and its last item is that unit's own weight.
    """
    cdef float[::1] evidence = blank("f", signs.shape[0])
    cdef double n_paired = USUAL_BEADS, usual_yield = 0, usual_probability = 0, usual_marks = 0, usual_strays = 0
    cdef double total
    cdef lanes units
    cdef Py_ssize_t k, column, sign, n_columns = weights.shape[1]
    if weights.shape[0] != N_SIGNS + 1:
        raise ValueError("there is a weight for each sign, and one more")
    cdef float[:, ::1] padded = blank("f", N_SIGNS + 1, whole_lanes(n_columns))
    cdef float[::1] sums = blank("f", whole_lanes(n_columns))
    with nogil:
        for sign in range(N_SIGNS + 1):
            for column in range(n_columns):
                padded[sign, column] = weights[sign, column]
        for k in range(signs.shape[0]):
            n_paired += signs[k, SIGN_PAIRED]
            usual_yield += signs[k, SIGN_YIELD]
            usual_probability += signs[k, SIGN_PROBABILITY]
            usual_marks += signs[k, SIGN_MARKS]
            usual_strays += signs[k, SIGN_STRAYS]
        for k in range(signs.shape[0]):
            signs[k, SIGN_USUAL_YIELD] = signs[k, SIGN_PAIRED] * usual_yield / n_paired
            signs[k, SIGN_USUAL_PROBABILITY] = signs[k, SIGN_PAIRED] * usual_probability / n_paired
            signs[k, SIGN_USUAL_MARKS] = signs[k, SIGN_PAIRED] * usual_marks / n_paired
            signs[k, SIGN_USUAL_STRAYS] = signs[k, SIGN_PAIRED] * usual_strays / n_paired
            for column in range(0, n_columns, 8):
                units = splat(0)
                for sign in range(N_SIGNS):
                    units = add(units, mul(load(&padded[sign, column]), splat(signs[k, sign])))
                store(&sums[column], units)
            total = sums[0]
            for column in range(1, n_columns if signs[k, SIGN_PAIRED] else 1):
                total += padded[N_SIGNS, column] * sums[column] / sqrtf(1 + sums[column] * sums[column])
            evidence[k] = <float>within(total, MOST_EVIDENCE)
    return evidence


cdef inline bint is_run_together(Side side, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    """Whether these sentences have lost their spaces, as in some PDFs. Their words then cannot be found."""
    cdef double length = 0, usual = side.total_length / side.ids.shape[0]
    cdef Py_ssize_t k
    for k in range(first, last):
        length += side.lengths[k]
    return length > RUN_TOGETHER * usual * (side.offsets[last] - side.offsets[first] + 1)


def amend_evidence(
    Path path not None, float[::1] evidence not None, Rates rates not None, const int32_t[::1] pinned not None,
    float time_weight,
):
    """Adds what the signs do not know: the source sentences that are `pinned`, times, copies and lost spaces."""
    cdef Py_ssize_t k, pin = 0
    cdef Rung start, stop
    with nogil:
        for k in range(path.n_beads):
            start, stop = path.rungs[k], path.rungs[k + 1]
            while pin < pinned.shape[0] and pinned[pin] < start.i:
                pin += 1
            if not is_paired(path, k + 1):
                continue
            if is_run_together(rates.source, start.i, stop.i) or is_run_together(rates.target, start.j, stop.j):
                evidence[k] = max(evidence[k], 0)
            if rates.source.flags[start.i] & rates.target.flags[start.j] & COPIED:
                evidence[k] = min(evidence[k], 0)
            elif rates.has_times:
                evidence[k] += time_weight * (
                    time_term(rates, start.i, start.j, START) + time_term(rates, stop.i - 1, stop.j - 1, STOP)
                )
            if pin < pinned.shape[0] and pinned[pin] < stop.i:
                evidence[k] = MOST_EVIDENCE


cdef double gap_factor(Path path, Py_ssize_t first) noexcept nogil:
    """For the document that starts at a rung, how much rarer its translated stretches are for its long gaps.

    Among many places that are left out, some short run of sentences fits by chance.
    """
    cdef Py_ssize_t k, run = 0, n_apart = 0
    for k in range(first + 1, path.n_beads + 1):
        run = 0 if is_paired(path, k) else run + 1
        n_apart += run > MAX_SPAN
        if path.rungs[k].fixed:
            break
    return USUAL_GAPS / (USUAL_GAPS + n_apart)


def believe(
    Path path not None, const float[::1] evidence not None, Rates rates not None, double start, double leave,
    double enter, paragraph_factors,
):
    """Sets each bead's belief. Returns the log likelihood that the pairs gain over wholly unrelated texts.

    A document begins translated with the probability `start`. From one bead to the next a translated stretch
    ends with the probability `leave`, and an unrelated one with the probability `enter`. If both texts have paragraphs,
    those two are multiplied by the first of `paragraph_factors` inside one, and by the second where both start one.
    """
    cdef double[::1] ratios = blank("d", path.n_beads), forward = blank("d", path.n_beads)
    cdef double[::1] leaves = blank("d", path.n_beads), enters = blank("d", path.n_beads)
    cdef double odds = 1, gain = 0, factor = 1, lift, inside = 1, between = 1
    cdef Py_ssize_t k
    if has_paragraphs(rates.source) and has_paragraphs(rates.target):
        inside, between = paragraph_factors
    with nogil:
        for k in range(path.n_beads):
            lift = inside if k and is_paired(path, k) and is_paired(path, k + 1) else 1
            if min(rates.source.openings[path.rungs[k].i], rates.target.openings[path.rungs[k].j]) >= PARAGRAPH:
                lift = between
            leaves[k], enters[k], ratios[k] = leave * lift, enter * lift * factor, exp(evidence[k])
            if path.rungs[k].fixed:
                odds, factor = start / (1 - start), gap_factor(path, k)
            else:
                odds = (odds * (1 - leaves[k]) + enters[k]) / (odds * leaves[k] + 1 - enters[k])
            if is_paired(path, k + 1):
                gain += log((odds * ratios[k] + 1) / (odds + 1))
            odds *= ratios[k]
            forward[k] = odds
        for k in range(path.n_beads, 0, -1):
            if k == path.n_beads or path.rungs[k].fixed:
                odds = 1
            else:
                odds *= ratios[k]
                odds = (odds * (1 - leaves[k]) + leaves[k]) / (odds * enters[k] + 1 - enters[k])
            path.rungs[k].belief = <float>(1 - 1 / (1 + odds * forward[k - 1]))
    return gain
