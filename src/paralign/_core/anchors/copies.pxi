"""Finds the sentences that two texts have in common, word for word, however each is cut into sentences."""

from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport Vocabulary, blank, zeros

cdef enum:
    SHINGLE = 6  # A token is copied if it lies in a run of this many that the other text has too.

cdef double MOSTLY = 0.55, WHOLLY = 0.9  # A sentence is copied so far if this share of its tokens are.


cdef int mark_shingles(
    const int32_t[::1] ids, const int32_t[::1] offsets, const int32_t[::1] starts, const uint8_t[::1] shared,
    Vocabulary seen, bint add, int32_t[::1] found,
) except -1 nogil:
    """Sets, at the last token of each shingle of `shared` words, its number in `seen` plus one, or 0."""
    cdef int32_t key[SHINGLE + 1]
    cdef Py_ssize_t document, k, at, run
    for document in range(starts.shape[0] - 1):
        run, key[SHINGLE] = 0, <int32_t>document
        for k in range(offsets[starts[document]], offsets[starts[document + 1]]):
            run = run + 1 if ids[k] >= 0 and shared[ids[k]] else 0
            if run >= SHINGLE:
                for at in range(SHINGLE):
                    key[at] = ids[k - at]
                found[k] = 1 + (seen.intern(key, SHINGLE + 1) if add else seen.find(key, SHINGLE + 1))
    return 0


cdef object covered_sentences(const int32_t[::1] found, const uint8_t[::1] met, const int32_t[::1] offsets):
    """Grades the sentences by how many of their tokens lie in shingles that are `met` on both sides."""
    result = zeros("B", offsets.shape[0] - 1)
    cdef uint8_t[::1] copied = result
    cdef Py_ssize_t sentence, k, size, n_covered, n_left = 0
    with nogil:
        for sentence in range(offsets.shape[0] - 2, -1, -1):
            n_covered = 0
            for k in range(offsets[sentence + 1] - 1, offsets[sentence] - 1, -1):
                n_left = SHINGLE if met[found[k]] else max(n_left - 1, 0)
                n_covered += n_left > 0
            size = max(offsets[sentence + 1] - offsets[sentence], 1)
            copied[sentence] = (n_covered >= MOSTLY * size) + (n_covered >= WHOLLY * size)
    return result


def copied_sentences(
    const int32_t[::1] source not None, const int32_t[::1] source_offsets not None,
    const int32_t[::1] source_starts not None, const int32_t[::1] target not None,
    const int32_t[::1] target_offsets not None, const int32_t[::1] target_starts not None, Py_ssize_t n_words,
):
    """For each side, an array with 1 for each sentence that the document's other side mostly has, and 2 if wholly.

    The tokens of both sides are ids of the source's `n_words` words, or -1. Document d starts at sentence
    ``starts[d]``.
    """
    cdef uint8_t[::1] shared = blank("B", n_words)
    cdef int32_t[::1] in_source = blank("i", source.shape[0]), in_target = blank("i", target.shape[0])
    cdef Vocabulary seen = Vocabulary()
    cdef Py_ssize_t k
    with nogil:
        for k in range(target.shape[0]):
            if target[k] >= 0:
                shared[target[k]] = 1
        mark_shingles(source, source_offsets, source_starts, shared, seen, True, in_source)
        mark_shingles(target, target_offsets, target_starts, shared, seen, False, in_target)
    cdef uint8_t[::1] met = blank("B", seen.n_words + 1)
    with nogil:
        for k in range(target.shape[0]):
            met[in_target[k]] = in_target[k] > 0
    return covered_sentences(in_source, met, source_offsets), covered_sentences(in_target, met, target_offsets)
