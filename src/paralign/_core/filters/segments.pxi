"""Measures the segments of sentence pairs for the filter's rules."""

from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t

from paralign._core.common cimport Ints, blank, zeros

cdef enum:
    _SPACE = -1  # A character is a space, a letter of a script (from 0 up), or something other.
    _OTHER = -2
    _N_SCRIPTS = 64
    WORD = 100  # Words are counted in hundredths.
    WORD_LETTERS = 5  # A word of an alphabet has about this many letters.
    N_KEYS = 1 << 16  # Runs are hashed to this many keys, so that two in one pair seldom share one.

SPACE, OTHER, N_SCRIPTS = _SPACE, _OTHER, _N_SCRIPTS


cdef inline uint64_t hashed(uint64_t code, uint32_t point) noexcept nogil:
    return ((code << 29 | code >> 35) ^ point) * 0x9E3779B97F4A7C15ULL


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
    Returns the fields of `filters.segments.Traits`. A run's key is twice its hash, plus one if it is an
    ordinary word: it follows a space, unlike the parts of a path, and has neither a capital nor a digit.
    """
    cdef Py_ssize_t n = ends.shape[0], segment, at = 0
    result = zeros("i", n), zeros("Q", n), zeros("Q", n), zeros("q", n), zeros("q", _N_SCRIPTS), zeros("i", n + 1)
    cdef int32_t[::1] n_words = result[0], run_offsets = result[5]
    cdef uint64_t[::1] scripts = result[1], codes = result[2]
    cdef int64_t[::1] sizes = result[3], n_letters = result[4]
    cdef Ints runs = Ints()
    cdef uint64_t code, seen, run = 0
    cdef int64_t hundredths
    cdef uint32_t point
    cdef bint counted, is_ordinary
    with nogil:
        for segment in range(n):
            code = seen = 0
            hundredths = 0
            counted, is_ordinary = False, True
            while at < ends[segment]:
                point = points[at]
                at += 1
                if kinds[point] == _SPACE:
                    counted = False
                elif folded[point]:
                    code, run = hashed(code, folded[point]), hashed(run, folded[point])
                    is_ordinary &= folded[point] == point and not c"0" <= point <= c"9"
                    sizes[segment] += WORD_LETTERS * shares[point] if shares[point] else WORD
                    if kinds[point] != _OTHER:
                        seen |= <uint64_t>1 << kinds[point]
                        n_letters[kinds[point]] += 1
                    if shares[point]:
                        hundredths += shares[point]
                        counted = False
                    elif not counted:
                        hundredths += WORD
                        counted = True
                if run and (not folded[point] or at == ends[segment] or shares[point]):
                    # A letter of a script without spaces is a run of its own, but no ordinary word.
                    runs.push(<int32_t>(run >> 48) << 1 | (is_ordinary and not shares[point]))
                    run = 0
                if not run:
                    is_ordinary = kinds[point] == _SPACE
            run_offsets[segment + 1] = <int32_t>runs.size
            n_words[segment] = <int32_t>max((hundredths + WORD // 2) // WORD, <int64_t>(hundredths > 0))
            scripts[segment], codes[segment] = seen, code
    return *result, runs.to_array()


def count_shared(
    const int32_t[::1] runs not None,
    const int32_t[::1] offsets not None,
    const int32_t[::1] other_runs not None,
    const int32_t[::1] other_offsets not None,
):
    """For each segment: its runs that the other side has too, its ordinary words, and those that are both."""
    cdef Py_ssize_t n = offsets.shape[0] - 1, segment, k
    result = zeros("i", n), zeros("i", n), zeros("i", n)
    cdef int32_t[::1] n_shared = result[0], n_ordinary = result[1], n_both = result[2]
    cdef int32_t[::1] latest = blank("i", N_KEYS)  # This has the last segment that held each hash, plus one.
    cdef bint is_shared
    with nogil:
        for segment in range(n):
            for k in range(other_offsets[segment], other_offsets[segment + 1]):
                latest[other_runs[k] >> 1] = <int32_t>segment + 1
            for k in range(offsets[segment], offsets[segment + 1]):
                is_shared = latest[runs[k] >> 1] == segment + 1
                n_shared[segment] += is_shared
                n_ordinary[segment] += runs[k] & 1
                n_both[segment] += is_shared & runs[k]
    return result
