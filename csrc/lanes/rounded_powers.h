/* The part of exact mode's shortcut that needs no table: pairs of doubles, and the powers that are
 * products or square roots. rounded_maths.h explains the method. */
#ifndef CEC_ROUNDED_POWERS_H
#define CEC_ROUNDED_POWERS_H

#include "lanes/rounded_maths.h"

/* The library's error beyond half a unit in the last place, plus ours, in such units. */
#define ROOT_MARGIN 0.017        /* for results from 2^-150 to 2^150 */
#define WHOLE_POWER_MARGIN 0.025 /* from 2^-300 to 2^300 */
#define MODERATE_MARGIN 0.0131   /* for either, from 2^-64 to 2^64 */

typedef struct wide {
    pack high, low;
} wide;

typedef struct guess {
    pack value;
    pack_mask sure;
} guess;

/* This has a bit for each position that the C library must decide. */
INLINE unsigned in_doubt(guess g) { return pack_positions(g.sure) ^ ((1 << CEC_WIDTH) - 1); }

/* |high| must not be below |low|. */
INLINE wide normalised(pack high, pack low) {
    const pack sum = high + low;
    return (wide){sum, high - sum + low};
}

INLINE wide product(pack a, pack b) { return (wide){a * b, pack_fma(a, b, -(a * b))}; }

/* 2^52 times the gap to the nearer neighbour. It is 0 for 0, so the C library decides that case. */
INLINE pack binade(pack value) {
    return pack_from(bits_of(value * (1 - 0x1p-53)) & UINT64_C(0x7ff0000000000000));
}

INLINE guess judged(wide exact, pack margin, pack_mask covered) {
    const pack room = binade(exact.high) * ((0.5 - margin) * 0x1p-52);
    return (guess){exact.high, covered & less(pack_abs(exact.low), room)};
}

INLINE pack_mask within(pack x, double bound) { return greater(x, 1 / bound) & less(x, bound); }

INLINE guess square_root(pack x, double margin, double bound) {
    const pack root = pack_sqrt(x);
    const pack room = root * binade(root) * ((0.5 - margin) * 0x1p-51);
    return (guess){root, within(root, bound) & less(pack_abs(pack_fma(-root, root, x)), room)};
}

INLINE wide times(wide a, wide b) {
    const wide p = product(a.high, b.high);
    return (wide){p.high, pack_fma(a.high, b.low, pack_fma(a.low, b.high, p.low))};
}

INLINE wide reciprocal(wide a) {
    const pack q = 1 / a.high;
    return (wide){q, q * (pack_fma(-q, a.high, pack_of(1)) - q * a.low)};
}

/* The size of y is 2, 3, 4 or 6. */
INLINE guess whole_power(pack x, int y, double margin, double bound) {
    const int size = y < 0 ? -y : y;
    const wide square = product(x, x), cube = times(square, (wide){x, pack_of(0)});
    wide power = size == 2 ? square : cube;
    if (size > 3) power = size == 4 ? times(square, square) : times(cube, cube);
    if (y < 0) power = reciprocal(power);
    return judged(normalised(power.high, power.low), pack_of(margin),
                  within(pack_abs(power.high), bound));
}

INLINE guess inverse_root(pack x, double margin, double bound) {
    const pack root = pack_sqrt(x);
    const wide power = reciprocal((wide){root, 0.5 * pack_fma(-root, root, x) * (1 / root)});
    return judged(normalised(power.high, power.low), pack_of(margin), within(root, bound));
}

INLINE bool has_inlined_power(double y) {
    return has_short_power(y) || y == -0.5 || y == -2 || y == -3;
}

INLINE guess moderate_power(pack x, double y) {
    if (y == 0.5) return square_root(x, MODERATE_MARGIN, 0x1p64);
    if (y == -0.5) return inverse_root(x, MODERATE_MARGIN, 0x1p64);
    return whole_power(x, (int)y, MODERATE_MARGIN, 0x1p64);
}

/* Returns the guess, but where that is in doubt the library's value `asked` for `v[i]`. */
#define RETURN_PACK(guessed, asked)                                                                \
    do {                                                                                           \
        const guess g = guessed;                                                                   \
        if (LIKELY(pack_all(g.sure))) return g.value;                                              \
        double v[CEC_WIDTH];                                                                       \
        pack_store(v, pack_choose(g.sure, g.value, x));                                            \
        for (int left = in_doubt(g); left; left &= left - 1) {                                     \
            const int i = __builtin_ctz(left);                                                     \
            v[i] = asked;                                                                          \
        }                                                                                          \
        return pack_gather(v);                                                                     \
    } while (0)

OUT_OF_LINE pack settled_power(pack x, double y, pack value, pack_mask sure) {
    RETURN_PACK(((guess){value, sure}), pow(v[i], y));
}

/* These are for a literal y that has_inlined_power, in formulas so short that a call would show. */
INLINE pack inlined_power(pack x, double y) {
    const guess g = moderate_power(x, y);
    return LIKELY(pack_all(g.sure)) ? g.value : settled_power(x, y, g.value, g.sure);
}

INLINE double inlined_power_of_one(double x, double y) {
    const guess g = moderate_power(pack_of(x), y);
    return LIKELY(pack_positions(g.sure) & 1) ? g.value[0] : pow(x, y);
}

#endif
