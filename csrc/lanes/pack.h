/* A pack is one vector register of CEC_WIDTH doubles, or a plain double. Everything that depends
 * on the instruction set is here and in transpose.h, but for a few lines that speed asks for. */
#ifndef CEC_PACK_H
#define CEC_PACK_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "engine/compiler.h"

#if CEC_WIDTH == 1

typedef double pack;
typedef uint64_t pack_bits;
typedef int pack_mask;

INLINE pack pack_of(double value) { return value; }
INLINE pack pack_load(const double *from) { return *from; }
INLINE void pack_store(double *to, pack value) { *to = value; }
INLINE double pack_get(pack value, int index) { return (void)index, value; }
INLINE pack pack_choose(pack_mask where, pack yes, pack no) { return where ? yes : no; }
INLINE bool pack_all(pack_mask mask) { return mask; }
INLINE pack pack_abs(pack value) { return fabs(value); }
INLINE pack pack_sqrt(pack value) { return sqrt(value); }

INLINE pack_bits bits_of(pack value) {
    pack_bits bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

INLINE pack pack_from(pack_bits bits) {
    pack value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#else

typedef double pack __attribute__((vector_size(8 * CEC_WIDTH)));
typedef uint64_t pack_bits __attribute__((vector_size(8 * CEC_WIDTH)));
#if CEC_WIDTH == 8
typedef unsigned char pack_mask; /* a mask register */
#else
typedef __typeof__((pack){0} < (pack){0}) pack_mask;
#endif
typedef double unaligned_pack __attribute__((vector_size(8 * CEC_WIDTH), aligned(8), may_alias));

INLINE pack pack_load(const double *from) { return *(const unaligned_pack *)from; }
INLINE void pack_store(double *to, pack value) { *(unaligned_pack *)to = value; }
INLINE double pack_get(pack value, int index) { return value[index]; }
INLINE pack_bits bits_of(pack value) { return (pack_bits)value; }
INLINE pack pack_from(pack_bits bits) { return (pack)bits; }
INLINE pack pack_abs(pack value) { return pack_from(bits_of(value) & (UINT64_MAX >> 1)); }

#if CEC_WIDTH == 8
#include <immintrin.h>
#define PACK_HAS_FMA 1
#define PACK_HAS_FLOOR 1
INLINE pack pack_of(double value) { return _mm512_set1_pd(value); }
INLINE bool pack_all(pack_mask mask) { return _kortestc_mask8_u8(mask, mask); }
INLINE unsigned pack_positions(pack_mask mask) { return mask; }
INLINE pack pack_sqrt(pack value) { return _mm512_sqrt_pd(value); }
#define pack_larger _mm512_max_pd
INLINE pack pack_floor(pack value) { return _mm512_floor_pd(value); }
INLINE pack pack_fma(pack a, pack b, pack c) { return _mm512_fmadd_pd(a, b, c); }
INLINE pack pack_choose(pack_mask where, pack yes, pack no) {
    return _mm512_mask_blend_pd(where, no, yes);
}
#elif CEC_WIDTH == 4
#ifdef CEC_FEW_INTRINSICS
#include "lanes/avx2_intrinsics.h"
#else
#include <immintrin.h>
#endif
#define PACK_HAS_FMA 1
#define PACK_HAS_FLOOR 1
INLINE pack pack_of(double value) { return _mm256_set1_pd(value); }
INLINE bool pack_all(pack_mask mask) { return _mm256_movemask_pd((pack)mask) == 15; }
INLINE unsigned pack_positions(pack_mask mask) { return _mm256_movemask_pd((pack)mask); }
INLINE pack pack_sqrt(pack value) { return _mm256_sqrt_pd(value); }
#define pack_larger _mm256_max_pd
INLINE pack pack_floor(pack value) { return _mm256_floor_pd(value); }
INLINE pack pack_fma(pack a, pack b, pack c) { return _mm256_fmadd_pd(a, b, c); }
INLINE pack pack_choose(pack_mask where, pack yes, pack no) {
    return _mm256_blendv_pd(no, yes, (pack)where);
}
#elif defined(__aarch64__)
#include <arm_neon.h>
#define PACK_HAS_FMA 1
#define PACK_HAS_FLOOR 1
INLINE pack pack_of(double value) { return vdupq_n_f64(value); }
INLINE bool pack_all(pack_mask mask) { return (mask[0] & mask[1]) != 0; }
INLINE pack pack_sqrt(pack value) { return vsqrtq_f64(value); }
INLINE pack pack_floor(pack value) { return vrndmq_f64(value); }
INLINE pack pack_fma(pack a, pack b, pack c) { return vfmaq_f64(c, a, b); }
INLINE pack pack_choose(pack_mask where, pack yes, pack no) {
    return vbslq_f64((uint64x2_t)where, yes, no);
}
#else
#include <emmintrin.h>
INLINE pack pack_of(double value) { return _mm_set1_pd(value); }
INLINE bool pack_all(pack_mask mask) { return _mm_movemask_pd((pack)mask) == 3; }
INLINE pack pack_sqrt(pack value) { return _mm_sqrt_pd(value); }
INLINE pack pack_choose(pack_mask where, pack yes, pack no) {
    return _mm_or_pd(_mm_and_pd((pack)where, yes), _mm_andnot_pd((pack)where, no));
}
#endif

#endif /* CEC_WIDTH */

/* C's operators cannot fill a mask register, so formulas that are built for AVX-512 use these. */
#if CEC_WIDTH == 8
#define COMPARE(a, b, relation) _mm512_cmp_pd_mask((a) - (pack){0}, (b) - (pack){0}, relation)
#define less(a, b) COMPARE(a, b, _CMP_LT_OQ)
#define equal(a, b) COMPARE(a, b, _CMP_EQ_OQ)
INLINE pack_mask pack_not(pack_mask mask) { return _knot_mask8(mask); }
#else
#define less(a, b) ((a) < (b))
#define equal(a, b) ((a) == (b))
INLINE pack_mask pack_not(pack_mask mask) { return mask == 0; }
#endif
#define greater(a, b) less(b, a)
#define EVERYWHERE equal(pack_of(0), 0.0)

/* This is pack_choose for an unpredictable condition, on which a scalar build must not branch. */
INLINE pack pack_blend(pack_mask where, pack yes, pack no) {
#if CEC_WIDTH == 1
    const uint64_t mask = -(uint64_t)where;
    return pack_from((bits_of(yes) & mask) | (bits_of(no) & ~mask));
#else
    return pack_choose(where, yes, no);
#endif
}

#ifndef PACK_HAS_FMA
#define PACK_HAS_FMA 0
INLINE pack pack_fma(pack a, pack b, pack c) { return a * b + c; }
#endif

/* It is `b` if either is NaN, as with x86's instruction. */
#ifndef pack_larger
INLINE pack pack_larger(pack a, pack b) { return pack_choose(greater(a, b), a, b); }
#endif

INLINE bool pack_any(pack_mask mask) { return !pack_all(pack_not(mask)); }

#define SIGN_BIT (UINT64_C(1) << 63)

/* `value`, negated where `sign` has its sign bit set. */
INLINE pack pack_flip(pack value, pack sign) {
    return pack_from(bits_of(value) ^ (bits_of(sign) & SIGN_BIT));
}

#ifndef PACK_HAS_FLOOR
INLINE pack pack_floor(pack value) {
    const pack rounder = pack_flip(pack_of(0x1p52), value);
    pack nearest = pack_choose(pack_abs(value) < 0x1p52, value + rounder - rounder, value);
    return pack_blend(nearest > value, nearest - 1, nearest);
}
#endif

/* The first `count` doubles, then zeros. It reads no further, so it is safe on callers' arrays. */
INLINE pack pack_load_first(const double *from, int count) {
    if (CEC_WIDTH == 1 || count >= CEC_WIDTH) return pack_load(from);
#if CEC_WIDTH == 4
    return (pack){from[0], count > 1 ? from[1] : 0, count > 2 ? from[2] : 0, 0};
#else
    return (pack){from[0]};
#endif
}

/* The pack that starts one double into `first` and ends one double into `second`. */
INLINE pack pack_slide(pack first, pack second) {
#if CEC_WIDTH == 4
    return _mm256_shuffle_pd(first, _mm256_permute2f128_pd(first, second, 0x21), 5);
#elif CEC_WIDTH == 2
    return (pack){first[1], second[0]};
#else
    return (void)first, second;
#endif
}

#endif
