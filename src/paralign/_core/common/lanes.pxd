# Eight floats worked on at once; see lanes.h.

cdef extern from "common/lanes.h" nogil:
    ctypedef struct lanes:
        pass

    lanes load "lanes_load"(const float *)
    void store "lanes_store"(float *, lanes)
    lanes splat "lanes_splat"(float)
    lanes add "lanes_add"(lanes, lanes)
    lanes sub "lanes_sub"(lanes, lanes)
    lanes mul "lanes_mul"(lanes, lanes)
    lanes div "lanes_div"(lanes, lanes)
    lanes larger "lanes_max"(lanes, lanes)
    lanes smaller "lanes_min"(lanes, lanes)
    lanes root "lanes_sqrt"(lanes)
    lanes ln "lanes_log"(lanes)
    lanes if_above "lanes_if_above"(lanes x, lanes y, lanes yes, lanes no)
    lanes exponent "lanes_exponent"(lanes)  # of a positive number, in base two, plus 127
    lanes mantissa "lanes_mantissa"(lanes)  # from 1 to 2


cdef inline Py_ssize_t whole_lanes(Py_ssize_t n) noexcept nogil:
    """`n` rounded up to a multiple of eight."""
    return (n + 7) & ~7


cdef inline float total(lanes x) noexcept nogil:
    cdef float at[8]
    store(at, x)
    return ((at[0] + at[4]) + (at[1] + at[5])) + ((at[2] + at[6]) + (at[3] + at[7]))


cdef inline float largest(lanes x) noexcept nogil:
    cdef float at[8]
    store(at, x)
    return max(max(max(at[0], at[4]), max(at[1], at[5])), max(max(at[2], at[6]), max(at[3], at[7])))
