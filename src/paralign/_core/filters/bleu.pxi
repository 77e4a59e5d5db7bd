"""The clipped n-gram counts of BLEU."""

from libc.stdint cimport int32_t, uint8_t

from paralign._core.common cimport blank, zeros

cdef enum:
    BLEU_ORDER = 4


def count_matches(
    const int32_t[::1] output not None,
    const int32_t[::1] output_offsets not None,
    const int32_t[::1] reference not None,
    const int32_t[::1] reference_offsets not None,
    Py_ssize_t n_words,
):
    """Four numbers a sentence: the output's n-grams, from n = 1, that the reference matches, clipped."""
    result = zeros("i", BLEU_ORDER * (output_offsets.shape[0] - 1))
    cdef int32_t[::1] matches = result
    # These chain the reference's tokens by word. A token counts from 1, so that 0 ends a chain.
    cdef int32_t[::1] first_at = blank("i", n_words), next_at = blank("i", reference.shape[0])
    cdef uint8_t[::1] used = blank("B", reference.shape[0])  # Bit n is set once the (n + 1)-gram here is matched.
    cdef Py_ssize_t sentence, i, j, n, i1, j0, j1
    cdef uint8_t found
    with nogil:
        for sentence in range(output_offsets.shape[0] - 1):
            i1 = output_offsets[sentence + 1]
            j0, j1 = reference_offsets[sentence], reference_offsets[sentence + 1]
            for j in range(j0, j1):
                next_at[j], first_at[reference[j]] = first_at[reference[j]], <int32_t>j + 1
            for i in range(output_offsets[sentence], i1):
                found, j = 0, first_at[output[i]] - 1
                while j >= 0:
                    for n in range(min(BLEU_ORDER, i1 - i, j1 - j)):
                        if output[i + n] != reference[j + n]:
                            break
                        if not (found | used[j]) >> n & 1:
                            found |= 1 << n
                            used[j] |= 1 << n
                            matches[BLEU_ORDER * sentence + n] += 1
                    j = next_at[j] - 1
            for j in range(j0, j1):
                first_at[reference[j]] = 0
    return result
