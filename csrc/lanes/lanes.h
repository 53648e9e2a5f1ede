/* The vocabulary in which each formula is written once.
 *
 * A `lane` holds one quantity, such as z[3] or a running sum, for every point in hand:
 *
 *   across points       a lane is a pack, with one point in each position
 *   CEC_ONE_POINT       a lane is a double, and a pack holds neighbouring coordinates
 *
 * Terms are computed in packs, and always added up in lanes, in rising index order. So a point
 * meets the same operations in the same order either way, and gets the same bits.
 */
#ifndef CEC_LANES_H
#define CEC_LANES_H

#include "lanes/pack.h"

#if CEC_ONE_POINT

typedef double lane;
#define COORDINATES_IN_PACK CEC_WIDTH

INLINE lane lane_of(double value) { return value; }
INLINE pack spread(lane value) { return pack_of(value); }
INLINE lane part(pack terms, int k) { return pack_get(terms, k); }
INLINE pack at(const lane *v, int i) { return pack_load(v + i); }
INLINE pack after(const lane *v, int i) { return pack_slide(at(v, i), at(v, i + CEC_WIDTH)); }
INLINE pack input_at(const lane *x, int i, int n) { return pack_load_first(x + i, n - i); }
INLINE pack constant_at(const double *table, int i) { return pack_load(table + i); }
INLINE void put(lane *v, int i, pack value) { pack_store(v + i, value); }

#else

typedef pack lane;
#define COORDINATES_IN_PACK 1

INLINE lane lane_of(double value) { return pack_of(value); }
INLINE pack spread(lane value) { return value; }
INLINE lane part(pack terms, int k) { return (void)k, terms; }
INLINE pack at(const lane *v, int i) { return v[i]; }
INLINE pack after(const lane *v, int i) { return v[i + 1]; }
INLINE pack input_at(const lane *x, int i, int n) { return (void)n, x[i]; }
INLINE pack constant_at(const double *table, int i) { return pack_of(table[i]); }
INLINE void put(lane *v, int i, pack value) { v[i] = value; }

#endif

/* A working vector of n lanes. `at` and `after` read whole packs, so it has room past its end.
 * The caller's x has none, and is read with `input_at`. */
#define VECTOR(name, n) lane name[(n) + 8]

#define FOR_PACKS(i, n) for (int i = 0; i < (n); i += COORDINATES_IN_PACK)

/* This is for a loop so short that counting would be much of its time. */
#if CEC_ONE_POINT
#define FOR_MANY_PACKS FOR_PACKS
#else
#define FOR_MANY_PACKS(i, n) IN_FOURS FOR_PACKS(i, n)
#endif

/* The positions of a pack that hold real coordinates, when `left` coordinates remain. */
#define FOR_PARTS(k, left)                                                                         \
    UNROLLED for (int k = 0; k < COORDINATES_IN_PACK; k++) if (k == 0 || k < (left))

/* Zeroes the pack after the last that FOR_PACKS wrote, for `after` to read. */
INLINE void close_vector(lane *v, int n) {
    if (COORDINATES_IN_PACK > 1) put(v, (n + CEC_WIDTH - 1) & -CEC_WIDTH, pack_of(0));
}

INLINE lane add_terms(lane sum, pack terms, int left) {
    if (LIKELY(left >= COORDINATES_IN_PACK)) {
        FOR_PARTS(k, COORDINATES_IN_PACK) sum += part(terms, k);
        return sum;
    }
    FOR_PARTS(k, left) sum += part(terms, k);
    return sum;
}

INLINE lane multiply_terms(lane product, pack terms, int left) {
    FOR_PARTS(k, left) product *= part(terms, k);
    return product;
}

/* The statement "return the sum of `term` over i < n". */
#define RETURN_SUM(i, n, term)                                                                     \
    lane sum = lane_of(0);                                                                         \
    FOR_MANY_PACKS(i, n) sum = add_terms(sum, term, (n) - i);                                      \
    return sum

#endif
