"""What the processor can do."""

cdef extern from *:
    """
    #if defined(_MSC_VER) && defined(_M_X64)
    #include <intrin.h>
    static int paralign_has_avx2(void) {
        int registers[4];
        __cpuid(registers, 0);
        if (registers[0] < 7) return 0;
        __cpuid(registers, 1);
        if (!(registers[2] >> 27 & 1) || (_xgetbv(0) & 6) != 6) return 0;  /* The system saves the registers. */
        __cpuidex(registers, 7, 0);
        return registers[1] >> 5 & 1;
    }
    #elif defined(__x86_64__)
    static int paralign_has_avx2(void) { return __builtin_cpu_supports("avx2"); }
    #else
    static int paralign_has_avx2(void) { return 0; }
    #endif
    """
    bint paralign_has_avx2()


def has_avx2():
    return paralign_has_avx2()
