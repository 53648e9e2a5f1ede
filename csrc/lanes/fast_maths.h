/* Fast mode's elementary functions: inlined polynomials, good to a few units in the last place.
 *
 * Each covers the arguments that benchmarks meet. A position that holds anything else (a huge
 * argument, an infinity, NaN) takes the C library's value, and its neighbours keep their own.
 * The coefficients come from tools/fit_polynomials.py.
 */
#ifndef CEC_FAST_MATHS_H
#define CEC_FAST_MATHS_H

#include "lanes/library_maths.h"

/* Adding this rounds to an integer, and leaves that integer in the low bits. */
#define ROUNDER 0x1.8p52

#define OR_LIBRARY(covered, value, library_value)                                                  \
    (LIKELY(pack_all(covered)) ? (value) : pack_choose(covered, value, library_value))

/* On AVX2 this compares the bits as integers, which leaves the busy multipliers alone. */
INLINE pack_mask is_smaller(pack x, double limit) {
#if CEC_WIDTH == 4
    return (pack_mask)pack_abs(x) < (pack_mask)pack_of(limit);
#else
    return less(pack_abs(x), limit);
#endif
}

/* Horner's rule in x^2, over pairs of terms. Inside a kernel the wait for each result is the
 * limit, and this halves the chain. */
INLINE pack polynomial(pack x, const double *c, int count) {
    const pack square = x * x;
    pack value = count % 2 ? pack_of(c[0]) : pack_fma(pack_of(c[0]), x, pack_of(c[1]));
    UNROLLED for (int k = 2 - count % 2; k < count; k += 2)
        value = pack_fma(value, square, pack_fma(pack_of(c[k]), x, pack_of(c[k + 1])));
    return value;
}

/* x - turns * pi. Without fused multiply-add each product must be exact, hence short pieces. */
#if PACK_HAS_FMA
#define TRIG_LIMIT 0x1p40
INLINE pack reduce(pack x, pack turns) {
    x = pack_fma(turns, pack_of(-0x1.921fb54442d18p+1), x);
    return pack_fma(turns, pack_of(-0x1.1a62633145c07p-53), x);
}
#else
#define TRIG_LIMIT 0x1p26
INLINE pack reduce(pack x, pack turns) {
    return x - turns * 0x1.921fb58p+1 - turns * -0x1.dde974p-26 - turns * 0x1.1a62633145c07p-53;
}
#endif

/* sin(r) for |r| <= pi/2, negated where the integer in `rounded` is odd. */
INLINE pack signed_sine(pack r, pack rounded) {
    static const double c[] = {-0x1.9f14ebabc3bcbp-41, 0x1.60e6bd6939eb8p-33,
                               -0x1.ae6355a0e4ae4p-26, 0x1.71de38068db5dp-19,
                               -0x1.a01a019a65324p-13, 0x1.111111110a568p-7,
                               -0x1.55555555554a8p-3};
    pack square = r * r;
    r = pack_from(bits_of(r) ^ (bits_of(rounded) << 63));
    return pack_fma(polynomial(square, c, COUNT_OF(c)), square * r, r);
}

#define ONE_OVER_PI 0x1.45f306dc9c883p-2

/* The library is slow on large angles and quick on 0, which so stands in for the others. */
INLINE pack only_large(pack x) { return pack_choose(is_smaller(x, TRIG_LIMIT), pack_of(0), x); }
RARELY_CALLED pack large_sin(pack x) { return library_sin(only_large(x)); }
RARELY_CALLED pack large_cos(pack x) { return library_cos(only_large(x)); }

INLINE pack fast_sin(pack x) {
    pack rounded = pack_fma(x, pack_of(ONE_OVER_PI), pack_of(ROUNDER));
    pack value = signed_sine(reduce(x, rounded - ROUNDER), rounded);
    return OR_LIBRARY(is_smaller(x, TRIG_LIMIT), value, large_sin(x));
}

/* Its error is small beside 1, but not beside a cosine that is nearly 0. */
INLINE pack ordinary_cos(pack x) {
    static const double c[] = {0x1.9f42503be9740p-45,  -0x1.9351e2d1c5611p-37,
                               0x1.1eece49080dd0p-29,  -0x1.27e4f99178a43p-22,
                               0x1.a01a0199c9928p-16,  -0x1.6c16c16c0b22cp-10,
                               0x1.555555555540ap-5,   -0x1.ffffffffffffdp-2, 1};
    const pack rounded = pack_fma(x, pack_of(ONE_OVER_PI), pack_of(ROUNDER));
    const pack r = reduce(x, rounded - ROUNDER);
    return pack_from(bits_of(polynomial(r * r, c, COUNT_OF(c))) ^ (bits_of(rounded) << 63));
}

INLINE pack fast_cos(pack x) {
    const pack value = ordinary_cos(x);
    return OR_LIBRARY(is_smaller(x, TRIG_LIMIT), value, large_cos(x));
}

/* This is 1 - cos(2 pi x), to within 1e-14. Whole turns come off exactly, so x needs no test.
 * The cosine of a rounded 2 pi x differs from it by as much as that rounding. */
INLINE pack versine_of_turns(pack x) {
    static const double c[] = {0x1.06c4ae03559c1p-5, -0x1.1e91bfacb06fap-2, 0x1.b6bb4098c62a3p+0,
                               -0x1.f9d1ec6eb0a9bp+2, 0x1.a6d1e83e4bed7p+4, -0x1.e1f5063a8f9c6p+5,
                               0x1.55d3c7e28c233p+6, -0x1.03c1f081b12f1p+6, 0x1.3bd3cc9be44dfp+4};
    const pack r = x - pack_floor(x + 0.5), square = r * r;
    return square * polynomial(square, c, COUNT_OF(c));
}

#define LN2_HIGH 0x1.62e42fefa4p-1
#define LN2_LOW -0x1.8432a1b0e2634p-43

INLINE pack fast_exp(pack x) {
    static const double c[] = {0x1.ad797ad26bd52p-26, 0x1.28ad5ac5f6f58p-22, 0x1.71df28efc1898p-19,
                               0x1.a0199a28c2d79p-16, 0x1.a01a0128cad39p-13, 0x1.6c16c1841e7c5p-10,
                               0x1.1111111128051p-7,  0x1.55555555508b8p-5,  0x1.55555555554f9p-3,
                               0x1.000000000000ap-1};
    pack rounded = pack_fma(x, pack_of(0x1.71547652b82fep+0), pack_of(ROUNDER));
    pack k = rounded - ROUNDER;
    pack r = pack_fma(k, pack_of(-LN2_LOW), pack_fma(k, pack_of(-LN2_HIGH), x));
    pack near_one = pack_fma(polynomial(r, c, COUNT_OF(c)), r * r, r) + 1;
    pack value = pack_from(bits_of(near_one) + (bits_of(rounded) << 52));
    return OR_LIBRARY(less(pack_abs(x), 700), value, library_exp(x));
}

INLINE pack_mask is_ordinary_positive(pack x) { return greater(x, 0x1p-1000) & less(x, 0x1p1000); }

INLINE pack ordinary_log(pack x) {
    static const double c[] = {0x1.58791e8399b93p-3, 0x1.732c0499d3ffdp-3, 0x1.c722790dd6ec3p-3,
                               0x1.249241760fec7p-2, 0x1.999999a295e3bp-2, 0x1.555555555395cp-1};
    /* x = 2^k m, with m between sqrt(1/2) and sqrt(2). */
    const uint64_t one = UINT64_C(0x3ff0000000000000), root_half = UINT64_C(0x3fe6a09e667f3bcd);
    pack_bits exponent = (bits_of(x) + (one - root_half)) >> 52;
    pack k = pack_from(exponent | bits_of(pack_of(0x1p52))) - (0x1p52 + 1023);
    pack m = pack_from(bits_of(x) + one - (exponent << 52));
    pack s = (m - 1) / (m + 1), square = s * s;
    pack log_m = pack_fma(polynomial(square, c, COUNT_OF(c)), square * s, s + s);
    return pack_fma(k, pack_of(LN2_HIGH + LN2_LOW), log_m);
}

INLINE pack fast_log(pack x) {
    pack value = ordinary_log(x);
    return OR_LIBRARY(is_ordinary_positive(x), value, library_log(x));
}

/* `y` is a literal, so one branch survives compilation. Roots are never of a negative number. */
INLINE pack fast_pow(pack x, double y) {
    if (y == 3) return x * x * x;
    if (y == 4) return (x * x) * (x * x);
    if (y == 6) return (x * x * x) * (x * x * x);
    if (y == 0.5) return pack_sqrt(x);
    if (y == 0.25) return pack_sqrt(pack_sqrt(x));
    pack value = fast_exp(y * ordinary_log(x));
    return OR_LIBRARY(is_ordinary_positive(x), value, library_pow(x, y));
}

/* With an exponent for each position. */
INLINE pack fast_pow_each(pack x, pack y) {
    const pack exponent = y * ordinary_log(x);
    const pack_mask covered = is_ordinary_positive(x) & less(pack_abs(exponent), 700);
    const pack value = fast_exp(pack_choose(covered, exponent, pack_of(0)));
    return LIKELY(pack_all(covered)) ? value : library_pow_where(pack_not(covered), x, y, value);
}

/* pow(x, 3) as the argument of a sine, where the last bit of a large cube shows in the result. */
INLINE pack fast_careful_cube(pack x) {
    pack square = x * x, cube = square * x;
    if (!PACK_HAS_FMA) return OR_LIBRARY(less(pack_abs(x), 64), cube, library_pow(x, 3));
    cube += pack_fma(pack_fma(x, x, -square), x, pack_fma(square, x, -cube));
    return OR_LIBRARY(less(pack_abs(x), 256), cube, library_pow(x, 3));
}

/* fmod(x, y) for x >= 0 and a small whole y. It is exact, so both modes use it. */
INLINE pack exact_fmod(pack x, double y) {
    pack rest = x - (x * (1 / y) + ROUNDER - ROUNDER) * y;
    rest = pack_blend(less(rest, 0), rest + y, rest);
    return OR_LIBRARY(less(x, 0x1p40), rest, library_fmod(x, y));
}

#endif
