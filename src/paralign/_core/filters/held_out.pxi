"""Counts that leave out the part of the text being judged, and the n-grams that they count."""

from libc.stdint cimport int32_t

from paralign._core.common cimport Vocabulary, blank, zeros


def elsewhere(
    const int32_t[::1] keys not None, const float[::1] weights not None, const int32_t[::1] parts not None
):
    """For each item, the summed weight of the items that have its key and lie in another part.

    Part p holds the items from ``parts[p]`` to ``parts[p + 1]``. A negative key matches nothing.
    """
    result = zeros("f", keys.shape[0])
    cdef float[::1] sums = result
    cdef Py_ssize_t k, part, n_keys = 0
    with nogil:
        for k in range(keys.shape[0]):
            n_keys = max(n_keys, keys[k] + 1)
    cdef double[::1] totals = blank("d", n_keys), own = blank("d", n_keys)
    with nogil:
        for k in range(keys.shape[0]):
            if keys[k] >= 0:
                totals[keys[k]] += weights[k]
        for part in range(parts.shape[0] - 1):
            for k in range(parts[part], parts[part + 1]):
                if keys[k] >= 0:
                    own[keys[k]] += weights[k]
            for k in range(parts[part], parts[part + 1]):
                if keys[k] >= 0:
                    sums[k] = <float>(totals[keys[k]] - own[keys[k]])
            for k in range(parts[part], parts[part + 1]):
                if keys[k] >= 0:
                    own[keys[k]] = 0
    return result


def longer_ngrams(const int32_t[::1] ngrams not None, const int32_t[::1] offsets not None):
    """Given an id for the n-gram that starts at each token, ids for the (n + 1)-grams.

    An id is -1 where the sentence ends too soon, or where either n-gram inside has the id -1.
    """
    result = zeros("i", ngrams.shape[0])
    cdef int32_t[::1] longer = result
    cdef Vocabulary seen = Vocabulary()
    cdef Py_ssize_t k, sentence
    with nogil:
        for sentence in range(offsets.shape[0] - 1):
            for k in range(offsets[sentence], offsets[sentence + 1]):
                if k + 1 < offsets[sentence + 1] and ngrams[k] >= 0 and ngrams[k + 1] >= 0:
                    longer[k] = seen.intern(&ngrams[k], 2)
                else:
                    longer[k] = -1
    return result
