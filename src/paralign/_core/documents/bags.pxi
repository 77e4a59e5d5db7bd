"""Bags of features, as rows of a sparse matrix: making them, comparing them and finding similar ones.

Row r of ``(offsets, ids)`` is ``ids[offsets[r]:offsets[r + 1]]``. The caller keeps every id in range.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t

from paralign._core.common cimport Ints, blank, zeros

cdef enum:
    CLASS_STEP = 4  # The features of one class of rarity differ by at most this factor in their holders.


def fingerprints(const int64_t[::1] offsets not None, const int32_t[::1] ids not None):
    """A 64-bit hash of each row's ids, in their order."""
    result = zeros("Q", offsets.shape[0] - 1)
    cdef uint64_t[::1] codes = result
    cdef uint64_t code
    cdef Py_ssize_t row, k
    with nogil:
        for row in range(codes.shape[0]):
            code = 0
            for k in range(offsets[row], offsets[row + 1]):
                code = (code + <uint64_t>ids[k] + 1) * 0x9E3779B97F4A7C15ULL
                code ^= code >> 29
            codes[row] = code
    return result


def taken(
    const int64_t[::1] offsets not None,
    const int32_t[::1] ids not None,
    const int64_t[::1] rows not None,
    int32_t[::1] out not None,
):
    """Fills `out` with the ids of `rows`, end to end. It must have room for them."""
    cdef Py_ssize_t row, k, n = 0
    with nogil:
        for row in range(rows.shape[0]):
            for k in range(offsets[rows[row]], offsets[rows[row] + 1]):
                out[n] = ids[k]
                n += 1


def add_rows(
    const int64_t[::1] offsets not None,
    const int32_t[::1] ids not None,
    const float[::1] weights,
    const float[:, ::1] table not None,
    float[:, ::1] sums not None,
):
    """Adds to ``sums[r]`` the row of `table` for each id of row r, times its weight if there are `weights`."""
    cdef Py_ssize_t row, k, column
    cdef bint is_weighted = weights is not None
    cdef float weight = 1
    with nogil:
        for row in range(sums.shape[0]):
            for k in range(offsets[row], offsets[row + 1]):
                if is_weighted:
                    weight = weights[k]
                for column in range(sums.shape[1]):
                    sums[row, column] += weight * table[ids[k], column]


def distinct(
    const int64_t[::1] offsets not None,
    const int32_t[::1] ids not None,
    const int32_t[::1] feature_of not None,
    Py_ssize_t n_features,
):
    """The offsets, features and counts of the bags that hold ``feature_of[id]`` for each id of a row.

    Features come in order of first appearance. A negative one is left out.
    """
    result = zeros("q", offsets.shape[0])
    cdef int64_t[::1] ends = result, place = blank("q", n_features)
    cdef Ints features = Ints(), counts = Ints()
    cdef Py_ssize_t row, k, n = 0
    cdef int32_t feature
    with nogil:
        for row in range(offsets.shape[0] - 1):
            for k in range(offsets[row], offsets[row + 1]):
                feature = feature_of[ids[k]]
                if feature < 0:
                    continue
                if place[feature] > ends[row]:
                    counts.items[place[feature] - 1] += 1
                else:
                    features.push(feature)
                    counts.push(1)
                    n += 1
                    place[feature] = n
            ends[row + 1] = n
    return result, features.to_array(), counts.to_array()


def overlaps(first, second, const float[::1] weights not None, const int64_t[:, ::1] pairs not None):
    """For each pair of a bag in `first` and one in `second`, the weight of the features that both hold."""
    cdef const int64_t[::1] first_offsets = first.offsets, second_offsets = second.offsets
    cdef const int32_t[::1] first_ids = first.ids, second_ids = second.ids
    result = zeros("d", pairs.shape[0])
    cdef double[::1] shared = result
    cdef int64_t[::1] holder = blank("q", weights.shape[0])
    cdef Py_ssize_t pair, k
    with nogil:
        for pair in range(pairs.shape[0]):
            for k in range(first_offsets[pairs[pair, 0]], first_offsets[pairs[pair, 0] + 1]):
                holder[first_ids[k]] = pair + 1
            for k in range(second_offsets[pairs[pair, 1]], second_offsets[pairs[pair, 1] + 1]):
                if holder[second_ids[k]] == pair + 1:
                    shared[pair] += weights[second_ids[k]]
    return result


def nearest(
    queries,
    index,
    const int64_t[:, ::1] limits not None,
    const float[::1] weights not None,
    const float[::1] scales not None,
    Py_ssize_t budget,
    int32_t[:, ::1] found not None,
):
    """Fills row q of `found` with the bags that share the most weight with query q, times their scale.

    They come best first, padded with -1, and are sought from ``limits[q, 0]`` up to ``limits[q, 1]``.
    Row f of `index` lists the bags that hold feature f, in rising order. A query's rarer features are
    followed first, and only until it has met `budget` bags, which bounds its cost.
    """
    cdef const int64_t[::1] offsets = queries.offsets, starts = index.offsets
    cdef const int32_t[::1] features = queries.ids, holders = index.ids
    cdef Py_ssize_t n_best = found.shape[1], n_bags = scales.shape[0]
    cdef int32_t[::1] met = blank("i", n_bags)
    cdef float[::1] shared = blank("f", n_bags), best = blank("f", n_best)
    # Each feature of the query in hand has its holders within the limits between these places of `index`.
    cdef int64_t[::1] firsts = blank("q", weights.shape[0]), stops = blank("q", weights.shape[0])
    cdef Py_ssize_t query, k, at, rank, n_met, n_left, n_waiting, n_holders, fewest
    cdef int32_t feature, bag
    cdef float score
    with nogil:
        for query in range(found.shape[0]):
            n_met, n_left, n_waiting, fewest = 0, budget, 0, 1
            for k in range(offsets[query], offsets[query + 1]):
                feature = features[k]
                firsts[feature], stops[feature] = starts[feature], starts[feature + 1]
                if weights[feature] <= 0:
                    stops[feature] = firsts[feature]
                elif limits[query, 1] - limits[query, 0] < n_bags:
                    firsts[feature] = first_from(holders, firsts[feature], stops[feature], limits[query, 0])
                    stops[feature] = first_from(holders, firsts[feature], stops[feature], limits[query, 1])
                n_waiting += stops[feature] > firsts[feature]
            while n_waiting and n_left:
                for k in range(offsets[query], offsets[query + 1]):
                    feature = features[k]
                    n_holders = stops[feature] - firsts[feature]
                    if fewest <= n_holders < CLASS_STEP * fewest:
                        n_waiting -= 1
                        for at in range(firsts[feature], firsts[feature] + min(n_holders, n_left)):
                            bag = holders[at]
                            if shared[bag] == 0:
                                met[n_met] = bag
                                n_met += 1
                            shared[bag] += weights[feature]
                            n_left -= 1
                fewest *= CLASS_STEP
            for rank in range(n_best):
                found[query, rank], best[rank] = -1, 0
            for k in range(n_met):
                bag = met[k]
                score, shared[bag] = shared[bag] * scales[bag], 0
                rank = n_best - 1
                if score > best[rank]:
                    while rank > 0 and score > best[rank - 1]:
                        found[query, rank], best[rank] = found[query, rank - 1], best[rank - 1]
                        rank -= 1
                    found[query, rank], best[rank] = bag, score


cdef inline int64_t first_from(const int32_t[::1] rising, int64_t start, int64_t stop, int64_t least) noexcept nogil:
    """The first place from `start` whose item is at least `least`, or else `stop`."""
    cdef int64_t middle
    while start < stop:
        middle = (start + stop) >> 1
        if rising[middle] < least:
            start = middle + 1
        else:
            stop = middle
    return start
