/* Eight floats worked on at once. Each operation is exact or correctly rounded in every lane, so the three
 * versions below give the same bits. The plain one is for ARM, where compilers turn it into NEON. */
#ifndef PARALIGN_LANES_H
#define PARALIGN_LANES_H

#include <math.h>
#include <stdint.h>

/* The compiler must assume that an intrinsic's store changes anything, even the address and strides of a view,
 * and so would read those again in every step of a loop. GCC knows that a vector of floats changes only floats. */
#if defined(__GNUC__)
#define LANES_STORE(n_bytes, intrinsic, to, x)                                   \
    do {                                                                         \
        typedef float floats __attribute__((vector_size(n_bytes), aligned(4)));  \
        *(floats *)(to) = (x);                                                   \
    } while (0)
#else
#define LANES_STORE(n_bytes, intrinsic, to, x) intrinsic(to, x)
#endif

#if defined(__AVX2__)
#include <immintrin.h>

typedef __m256 lanes;
#define LANES_BINARY(name, expression) \
    static inline lanes lanes_##name(lanes x, lanes y) { return _mm256_##name##_ps(x, y); }
static inline lanes lanes_load(const float *from) { return _mm256_loadu_ps(from); }
static inline void lanes_store(float *to, lanes x) { LANES_STORE(32, _mm256_storeu_ps, to, x); }
static inline lanes lanes_splat(float x) { return _mm256_set1_ps(x); }
static inline lanes lanes_sqrt(lanes x) { return _mm256_sqrt_ps(x); }
static inline lanes lanes_if_above(lanes x, lanes y, lanes yes, lanes no) {
    return _mm256_blendv_ps(no, yes, _mm256_cmp_ps(x, y, _CMP_GT_OQ));
}
static inline lanes lanes_exponent(lanes x) {
    return _mm256_cvtepi32_ps(_mm256_srli_epi32(_mm256_castps_si256(x), 23));
}
static inline lanes lanes_mantissa(lanes x) {
    return _mm256_or_ps(_mm256_and_ps(x, _mm256_castsi256_ps(_mm256_set1_epi32(0x7FFFFF))), lanes_splat(1));
}

#elif defined(__SSE2__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#include <emmintrin.h>

typedef struct { __m128 low, high; } lanes;
static inline lanes lanes_join(__m128 low, __m128 high) {
    lanes x;
    x.low = low;
    x.high = high;
    return x;
}
#define LANES_BINARY(name, expression)                                                    \
    static inline lanes lanes_##name(lanes x, lanes y) {                                  \
        return lanes_join(_mm_##name##_ps(x.low, y.low), _mm_##name##_ps(x.high, y.high)); \
    }
static inline lanes lanes_load(const float *from) { return lanes_join(_mm_loadu_ps(from), _mm_loadu_ps(from + 4)); }
static inline void lanes_store(float *to, lanes x) {
    LANES_STORE(16, _mm_storeu_ps, to, x.low);
    LANES_STORE(16, _mm_storeu_ps, to + 4, x.high);
}
static inline lanes lanes_splat(float x) { return lanes_join(_mm_set1_ps(x), _mm_set1_ps(x)); }
static inline lanes lanes_sqrt(lanes x) { return lanes_join(_mm_sqrt_ps(x.low), _mm_sqrt_ps(x.high)); }
static inline __m128 half_if(__m128 mask, __m128 yes, __m128 no) {
    return _mm_or_ps(_mm_and_ps(mask, yes), _mm_andnot_ps(mask, no));
}
static inline lanes lanes_if_above(lanes x, lanes y, lanes yes, lanes no) {
    return lanes_join(half_if(_mm_cmpgt_ps(x.low, y.low), yes.low, no.low),
                      half_if(_mm_cmpgt_ps(x.high, y.high), yes.high, no.high));
}
static inline __m128 half_exponent(__m128 x) { return _mm_cvtepi32_ps(_mm_srli_epi32(_mm_castps_si128(x), 23)); }
static inline lanes lanes_exponent(lanes x) { return lanes_join(half_exponent(x.low), half_exponent(x.high)); }
static inline __m128 half_mantissa(__m128 x) {
    return _mm_or_ps(_mm_and_ps(x, _mm_castsi128_ps(_mm_set1_epi32(0x7FFFFF))), _mm_set1_ps(1));
}
static inline lanes lanes_mantissa(lanes x) { return lanes_join(half_mantissa(x.low), half_mantissa(x.high)); }

#else

typedef struct { float at[8]; } lanes;
#define LANES_EACH(expression)                         \
    lanes result;                                      \
    for (int k = 0; k < 8; k++) result.at[k] = (expression); \
    return result
#define LANES_BINARY(name, expression) \
    static inline lanes lanes_##name(lanes x, lanes y) { LANES_EACH(expression); }
static inline lanes lanes_load(const float *from) { LANES_EACH(from[k]); }
static inline void lanes_store(float *to, lanes x) {
    for (int k = 0; k < 8; k++) to[k] = x.at[k];
}
static inline lanes lanes_splat(float x) { LANES_EACH(x); }
static inline lanes lanes_sqrt(lanes x) { LANES_EACH(sqrtf(x.at[k])); }
static inline lanes lanes_if_above(lanes x, lanes y, lanes yes, lanes no) {
    LANES_EACH(x.at[k] > y.at[k] ? yes.at[k] : no.at[k]);
}
typedef union { float value; uint32_t bits; } float_bits;
static inline float one_exponent(float x) {
    float_bits both = {x};
    return (float)(int32_t)(both.bits >> 23);
}
static inline float one_mantissa(float x) {
    float_bits both = {x};
    both.bits = (both.bits & 0x7FFFFF) | 0x3F800000;
    return both.value;
}
static inline lanes lanes_exponent(lanes x) { LANES_EACH(one_exponent(x.at[k])); }
static inline lanes lanes_mantissa(lanes x) { LANES_EACH(one_mantissa(x.at[k])); }

#endif

LANES_BINARY(add, x.at[k] + y.at[k])
LANES_BINARY(sub, x.at[k] - y.at[k])
LANES_BINARY(mul, x.at[k] * y.at[k])
LANES_BINARY(div, x.at[k] / y.at[k])
LANES_BINARY(max, x.at[k] > y.at[k] ? x.at[k] : y.at[k])
LANES_BINARY(min, x.at[k] < y.at[k] ? x.at[k] : y.at[k])

/* The natural logarithm of a positive number, within 1e-4. */
static inline lanes lanes_log(lanes x) {
    lanes m = lanes_mantissa(x);
    lanes sum = lanes_add(lanes_mul(m, lanes_splat(-0.05545931f)), lanes_splat(0.44050274f));
    sum = lanes_add(lanes_mul(sum, m), lanes_splat(-1.45519477f));
    sum = lanes_add(lanes_mul(sum, m), lanes_splat(2.80698053f));
    sum = lanes_add(lanes_mul(sum, m), lanes_splat(-1.73675974f - 127 * 0.69314718f));
    return lanes_add(sum, lanes_mul(lanes_exponent(x), lanes_splat(0.69314718f)));
}

#endif
