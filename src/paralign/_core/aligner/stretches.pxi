"""The stretches of a path that are believed to be translations, and those between them."""

from libc.stdint cimport int16_t, int32_t

from paralign._core.common cimport COMMA_MARK, Ints, Side


cdef inline bint is_believed(Path path, Py_ssize_t k, float least) noexcept nogil:
    """Whether the bead that ends at rung k is a pair with at least this belief."""
    return is_paired(path, k) and path.rungs[k].belief >= least


cdef int leave_out(Path path, int32_t i, int32_t j, float probability) except -1 nogil:
    cdef Rung rung = new_rung(path.rungs[path.n_beads].i, path.rungs[path.n_beads].j, probability, 0)
    while rung.i < i:
        rung.i += 1
        path.push(rung)
    while rung.j < j:
        rung.j += 1
        path.push(rung)
    return 0


def omit_to(Path path not None, int32_t i, int32_t j, float probability=1):
    """Leads a path on to cell (i, j), leaving out first the source's sentences and then the target's."""
    with nogil:
        leave_out(path, i, j, probability)


def doubted(Path path not None, float least):
    """The longest runs of beads with no pair of at least this belief, as pairs of rungs. Fixed rungs part them."""
    cdef Ints found = Ints()
    cdef Py_ssize_t k, first = 0
    with nogil:
        for k in range(1, path.n_beads + 1):
            if is_believed(path, k, least):
                first = k
            elif k == path.n_beads or path.rungs[k].fixed or is_believed(path, k + 1, least):
                found.push(<int32_t>first)
                found.push(<int32_t>k)
                first = k
    rungs = found.to_array()
    return list(zip(rungs[::2], rungs[1::2]))


def believed(Path path not None, float least, float probability=1):
    """The path with only the pairs of at least this belief. The rest is left out, with this `probability`."""
    cdef Path new = Path(path.rungs[0].i, path.rungs[0].j)
    cdef Py_ssize_t k, first = 0
    cdef bint has_pair = False
    with nogil:
        for k in range(1, path.n_beads + 1):
            if is_believed(path, k, least):
                new.push(path.rungs[k])
                first = k
                continue
            has_pair = has_pair or is_paired(path, k)
            if k == path.n_beads or path.rungs[k].fixed or is_believed(path, k + 1, least):
                if has_pair:
                    leave_out(new, path.rungs[k].i, path.rungs[k].j, probability)
                    new.rungs[new.n_beads].fixed = path.rungs[k].fixed
                else:
                    new.append(path, first, k)
                first, has_pair = k, False
    return new


def n_believed(Path path not None, start, stop):
    """How many source and target sentences between two cells of the path are expected to be in true pairs."""
    cdef Py_ssize_t k, first = path.reach(start[0], start[1]), last = path.reach(stop[0], stop[1])
    cdef double n_source = 0, n_target = 0
    for k in range(first + 1, last + 1):
        if is_paired(path, k):
            n_source += path.rungs[k].belief * (path.rungs[k].i - path.rungs[k - 1].i)
            n_target += path.rungs[k].belief * (path.rungs[k].j - path.rungs[k - 1].j)
    return n_source, n_target


def open_pairs(Path path not None, float certain, int16_t radius, Py_ssize_t margin):
    """Opens the pairs that are less probable than `certain`, with `margin` pairs each way and omissions near them.

    The inside of a long omission stays closed, so that no pairs are scattered over it again. More of its edge is
    opened than one bead could take in, since to take in all would spare the path the cost of beginning an omission.
    """
    cdef Py_ssize_t k, other, step, n_pairs, n_omitted
    with nogil:
        for k in range(1, path.n_beads + 1):
            if not is_paired(path, k) or path.rungs[k].probability >= certain:
                continue
            for step in range(-1, 2, 2):
                other, n_pairs, n_omitted = k, 0, 0
                while 0 < other <= path.n_beads and n_pairs <= margin and n_omitted <= MAX_SPAN:
                    path.rungs[other].radius = max(path.rungs[other].radius, radius)
                    n_pairs += is_paired(path, other)
                    n_omitted += not is_paired(path, other)
                    other += step


def loose(Path path not None, float least_belief, float least_probability, const int32_t[::1] pinned not None):
    """The runs of beads, as pairs of rungs, whose sentences may belong elsewhere. Fixed rungs part them.

    Those are the doubted beads and their neighbours, the improbable ones, and those that merge on both sides,
    but none that has one of the `pinned` source sentences.
    """
    cdef Ints found = Ints()
    cdef Py_ssize_t k, pin = 0
    cdef Rung start, stop
    with nogil:
        for k in range(1, path.n_beads + 1):
            start, stop = path.rungs[k - 1], path.rungs[k]
            while pin < pinned.shape[0] and pinned[pin] < start.i:
                pin += 1
            if pin < pinned.shape[0] and pinned[pin] < stop.i or (
                is_believed(path, k, least_belief)
                and (start.fixed or is_believed(path, k - 1, least_belief))
                and (stop.fixed or k == path.n_beads or is_believed(path, k + 1, least_belief))
                and stop.probability >= least_probability
                and min(stop.i - start.i, stop.j - start.j) == 1
            ):
                continue
            if not found.size or found.items[found.size - 1] < k - 1 or start.fixed:
                found.push(<int32_t>k - 1)
                found.push(0)
            found.items[found.size - 1] = <int32_t>k
    rungs = found.to_array()
    return list(zip(rungs[::2], rungs[1::2]))


def interruptions(Path path not None, Side side not None, int number):
    """The sentences of a side that follow an unfinished one, where either of the two is in no 1-1 bead."""
    cdef Ints found = Ints()
    cdef Py_ssize_t k, at, start, stop
    cdef bint is_simple, was_simple = True
    with nogil:
        for k in range(path.n_beads):
            start = path.rungs[k].j if number else path.rungs[k].i
            stop = path.rungs[k + 1].j if number else path.rungs[k + 1].i
            is_simple = path.rungs[k + 1].i - path.rungs[k].i == path.rungs[k + 1].j - path.rungs[k].j == 1
            for at in range(max(start, 1), stop):
                if not (is_simple and was_simple) and side.closings[at - 1] // 2 in (0, COMMA_MARK):
                    found.push(<int32_t>at)
            was_simple = is_simple
    return found.to_array()
