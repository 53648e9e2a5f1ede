/* The functions of lanes that only this suite needs. Each gives the C library's bits. */
#ifndef CEC_2020_RW_LANE_FUNCTIONS_H
#define CEC_2020_RW_LANE_FUNCTIONS_H

/* This comes first, since it calls the C library's own pow. */
#if CEC_ROUNDED_MATHS
#include "lanes/rounded_powers.h"
#endif

#include "basic/transforms.h"
#include "basic/variables.h"

#if CEC_ROUNDED_MATHS
#undef pow
#define pow(x, y)                                                                                  \
    (has_inlined_power(y) ? BY_TYPE(x, inlined_power_of_one, inlined_power)(x, y)                  \
                          : BY_TYPE(x, double_pow, ROUNDED(pow))(x, y))
#endif

/* Indices count from 1. Outside the box one can miss its table, which gives NaN. */
INLINE double entry_or_nan(const double *table, int size, double index) {
    return index >= 1 && index <= size ? table[(int)index - 1] : NAN;
}
#define LOOK_UP(table, index) look_up(table, COUNT_OF(table), index)

#if CEC_ONE_POINT

INLINE lane nearest_whole(lane x) { return round(x); }
INLINE lane whole_remainder(lane x, lane y) { return fmod(x, y); }
INLINE lane arcsine(lane x) { return asin(x); }
INLINE lane arccosine(lane x) { return acos(x); }
INLINE lane decimal_log(lane x) { return log10(x); }
INLINE lane power(lane x, lane y) { return (pow)(x, y); }
INLINE lane look_up(const double *table, int size, lane index) {
    return entry_or_nan(table, size, index);
}

#else

/* Halves go away from zero, and the sign of a zero is kept. */
INLINE lane nearest_whole(lane x) {
    const lane size = fabs(x), below = pack_floor(size);
    return pack_flip(choose(size - below >= 0.5, below + 1, below), x);
}

/* fmod(x, y) for whole numbers. With a small positive y, the quotient never rounds up to one. */
INLINE lane whole_remainder(lane x, lane y) {
    const lane size = fabs(x);
    if (LIKELY(pack_all(size < 0x1p40))) return pack_flip(size - pack_floor(size / y) * y, x);
    RETURN_FOR_EACH(x, fmod(value, pack_get(y, k)));
}

OUT_OF_LINE lane arcsine(lane x) { RETURN_FOR_EACH(x, asin(value)); }
OUT_OF_LINE lane arccosine(lane x) { RETURN_FOR_EACH(x, acos(value)); }
OUT_OF_LINE lane decimal_log(lane x) { RETURN_FOR_EACH(x, log10(value)); }
INLINE lane power(lane x, lane y) {
    VECTOR(result, 1);
    FILL_POWERS_EACH(result, i, 1, x, &y);
    return result[0];
}
OUT_OF_LINE lane look_up(const double *table, int size, lane index) {
    RETURN_FOR_EACH(index, entry_or_nan(table, size, value));
}

#endif

#endif
