"""Measures the segments of sentence pairs for the filter's rules."""

from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t

from paralign._core.common cimport zeros

cdef enum:
    _SPACE = -1  # A character is a space, a letter of a script (from 0 up), or something other.
    _OTHER = -2
    _N_SCRIPTS = 64
    WORD = 100  # Words are counted in hundredths.

SPACE, OTHER, N_SCRIPTS = _SPACE, _OTHER, _N_SCRIPTS


def measure(
    const uint32_t[::1] points not None,
    const int64_t[::1] ends not None,
    const int8_t[::1] kinds not None,
    const uint8_t[::1] shares not None,
    const uint32_t[::1] folded not None,
):
    """Reads the code points of segments, which stop at `ends`, in one pass.

    By code point, `shares` has the hundredths of a word that a letter of an unspaced script counts for,
    and `folded` has the caseless form of a letter, mark or digit; both are 0 for anything else.
    Returns for each segment its words, its scripts as bits and a hash of its folded characters,
    and for each script the number of its letters.
    """
    cdef Py_ssize_t n = ends.shape[0], segment, at = 0
    result = zeros("i", n), zeros("Q", n), zeros("Q", n), zeros("q", _N_SCRIPTS)
    cdef int32_t[::1] n_words = result[0]
    cdef uint64_t[::1] scripts = result[1], codes = result[2]
    cdef int64_t[::1] n_letters = result[3]
    cdef uint64_t code, seen
    cdef int64_t hundredths
    cdef uint32_t point
    cdef bint counted
    with nogil:
        for segment in range(n):
            code = seen = 0
            hundredths = 0
            counted = False
            while at < ends[segment]:
                point = points[at]
                at += 1
                if kinds[point] == _SPACE:
                    counted = False
                elif folded[point]:
                    code = ((code << 29 | code >> 35) ^ folded[point]) * 0x9E3779B97F4A7C15ULL
                    if kinds[point] != _OTHER:
                        seen |= <uint64_t>1 << kinds[point]
                        n_letters[kinds[point]] += 1
                    if shares[point]:
                        hundredths += shares[point]
                        counted = False
                    elif not counted:
                        hundredths += WORD
                        counted = True
            n_words[segment] = <int32_t>max((hundredths + WORD // 2) // WORD, <int64_t>(hundredths > 0))
            scripts[segment], codes[segment] = seen, code
    return result
