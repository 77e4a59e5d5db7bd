"""Renumbering, counting and inverting arrays of ids."""

from libc.stdint cimport int32_t


def renumber(const int32_t[::1] ids not None, const int32_t[::1] new_id not None):
    """``new_id[id]`` for each id; -1 stays."""
    result = zeros("i", ids.shape[0])
    cdef int32_t[::1] renumbered = result
    cdef Py_ssize_t k
    with nogil:
        for k in range(ids.shape[0]):
            renumbered[k] = new_id[ids[k]] if ids[k] >= 0 else -1
    return result


def count(const int32_t[::1] ids not None, Py_ssize_t n_words):
    """How often each id below `n_words` occurs."""
    result = zeros("i", n_words)
    cdef int32_t[::1] counts = result
    cdef Py_ssize_t k
    with nogil:
        for k in range(ids.shape[0]):
            counts[ids[k]] += 1
    return result


def postings(const int32_t[::1] ids not None, const int32_t[::1] offsets not None, Py_ssize_t n_words):
    """The inverted index ``(starts, sentences)``.

    ``sentences[starts[w]:starts[w + 1]]`` has the sentence of each occurrence of word w, in order.
    """
    result = zeros("i", n_words + 2), zeros("i", ids.shape[0])
    cdef int32_t[::1] starts = result[0], sentences = result[1]
    cdef Py_ssize_t k, sentence
    with nogil:
        for k in range(ids.shape[0]):
            starts[ids[k] + 2] += 1
        for k in range(n_words):
            starts[k + 2] += starts[k + 1]
        for sentence in range(offsets.shape[0] - 1):
            for k in range(offsets[sentence], offsets[sentence + 1]):
                sentences[starts[ids[k] + 1]] = <int32_t>sentence
                starts[ids[k] + 1] += 1
    return result[0][:n_words + 1], result[1]
