"""Bags of features, as rows of a sparse matrix: making them, comparing them and finding similar ones.

Row r of ``(offsets, ids)`` is ``ids[offsets[r]:offsets[r + 1]]``. The caller keeps every id in range.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t

from paralign._core.common cimport Buffer, zeros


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
    cdef int64_t[::1] ends = result, place = zeros("q", n_features)
    cdef Buffer features = Buffer(), counts = Buffer()
    cdef Py_ssize_t row, k, n = 0
    cdef int32_t feature
    with nogil:
        for row in range(offsets.shape[0] - 1):
            for k in range(offsets[row], offsets[row + 1]):
                feature = feature_of[ids[k]]
                if feature < 0:
                    continue
                if place[feature] > ends[row]:
                    (<int32_t *>counts.data)[place[feature] - 1] += 1
                else:
                    features.push(feature)
                    counts.push(1)
                    n += 1
                    place[feature] = n
            ends[row + 1] = n
    return result, features.to_array("i"), counts.to_array("i")


def overlaps(first, second, const float[::1] weights not None, const int64_t[:, ::1] pairs not None):
    """For each pair of a bag in `first` and one in `second`, the weight of the features that both hold."""
    cdef const int64_t[::1] first_offsets = first.offsets, second_offsets = second.offsets
    cdef const int32_t[::1] first_ids = first.ids, second_ids = second.ids
    result = zeros("d", pairs.shape[0])
    cdef double[::1] shared = result
    cdef int64_t[::1] holder = zeros("q", weights.shape[0])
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
    const float[::1] weights not None,
    const float[::1] scales not None,
    Py_ssize_t n_best,
    Py_ssize_t budget,
):
    """For each bag of `queries`, the `n_best` bags that share the most weight with it, times their scale.

    Row f of `index` lists the bags that hold feature f. A query is followed only until it has met `budget`
    of them, which bounds its cost, so it should list its rarest features first.
    Returns `n_best` bag numbers for each query, best first, padded with -1.
    """
    cdef const int64_t[::1] offsets = queries.offsets, starts = index.offsets
    cdef const int32_t[::1] features = queries.ids, holders = index.ids
    result = zeros("i", (offsets.shape[0] - 1) * n_best)
    cdef int32_t[::1] found = result, met = zeros("i", scales.shape[0])
    cdef float[::1] shared = zeros("f", scales.shape[0]), best = zeros("f", n_best)
    cdef Py_ssize_t query, k, at, rank, n_met, n_left
    cdef int32_t feature, bag
    cdef int32_t *row
    cdef float score
    with nogil:
        for query in range(offsets.shape[0] - 1):
            n_met, n_left = 0, budget
            for k in range(offsets[query], offsets[query + 1]):
                feature = features[k]
                if weights[feature] > 0:
                    for at in range(starts[feature], min(starts[feature + 1], starts[feature] + n_left)):
                        bag = holders[at]
                        if shared[bag] == 0:
                            met[n_met] = bag
                            n_met += 1
                        shared[bag] += weights[feature]
                        n_left -= 1
            row = &found[query * n_best]
            for rank in range(n_best):
                row[rank], best[rank] = -1, 0
            for k in range(n_met):
                bag = met[k]
                score, shared[bag] = shared[bag] * scales[bag], 0
                rank = n_best - 1
                if score > best[rank]:
                    while rank > 0 and score > best[rank - 1]:
                        row[rank], best[rank] = row[rank - 1], best[rank - 1]
                        rank -= 1
                    row[rank], best[rank] = bag, score
    return result
