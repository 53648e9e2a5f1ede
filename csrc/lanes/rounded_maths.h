/* Exact mode's shortcut: the C library's bits, mostly without calling it.
 *
 * A function is computed to about 2^-60, as a high and a low part. Where that lies further from a
 * rounding boundary than the library's error beyond half a unit in the last place, plus ours, the
 * library can only return the correctly rounded value, which is the high part. It is called for the
 * rest. docs/exact-mode.md derives each margin. All of it needs AVX2 or AVX-512, and fused
 * multiply-add.
 */
#ifndef CEC_ROUNDED_MATHS_H
#define CEC_ROUNDED_MATHS_H

#include "lanes/library_maths.h"

/* The functions are built for each width, so their names hold it. */
#define ROUNDED(name) PASTE(cec_rounded_##name##_in_packs_of_, CEC_WIDTH)

/* These work in place, on n doubles with room for whole packs. They call the C library only after
 * the loop, which its unpredictable branches would otherwise stall. */
void ROUNDED(sin_all)(double *v, int n);
void ROUNDED(cos_all)(double *v, int n);
void ROUNDED(exp_all)(double *v, int n);
void ROUNDED(pow_all)(double *v, int n, double y);
void ROUNDED(pow_each_all)(double *v, int n, const double *y);
void ROUNDED(whole_pow_all)(double *v, int n, const double *y, int highest); /* 1 <= y <= 1023 */

pack ROUNDED(sin)(pack x), ROUNDED(cos)(pack x), ROUNDED(exp)(pack x), ROUNDED(log)(pack x),
    ROUNDED(pow)(pack x, double y);

/* Whether even a single value repays the shortcut. */
INLINE bool has_short_power(double y) { return y == 0.5 || y == 3 || y == 4 || y == 6; }

#endif
