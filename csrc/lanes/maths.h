/* Makes sin, pow and the rest take lanes and packs, as <tgmath.h> does for complex numbers.
 * CEC_FAST_MATHS and CEC_ROUNDED_MATHS choose what they mean; nothing else differs between modes.
 */
#ifndef CEC_MATHS_H
#define CEC_MATHS_H

#include "lanes/fast_maths.h"
#include "lanes/lanes.h"

#define PI 3.14159265358979323846
#define EULER 2.71828182845904523536

#if CEC_FAST_MATHS
#define MATHS(name) fast_##name
/* A double goes through a pack, so that one point gets the bits that it would get in a batch. */
#define ON_DOUBLE(name, x, ...) pack_get(fast_##name(pack_of(x) __VA_ARGS__), 0)
INLINE pack over(pack x, double divisor) { return x * (1 / divisor); }
#else
#define ON_DOUBLE(name, x, ...) name(x __VA_ARGS__)
INLINE pack over(pack x, double divisor) { return x / divisor; }
#if CEC_ROUNDED_MATHS
#include "lanes/rounded_maths.h"
#define MATHS(name) ROUNDED(name)
#else
#define MATHS(name) library_##name
#endif
#endif
#define AND_ALSO(argument) , argument

INLINE double double_sin(double x) { return ON_DOUBLE(sin, x, ); }
INLINE double double_cos(double x) { return ON_DOUBLE(cos, x, ); }
INLINE double double_exp(double x) { return ON_DOUBLE(exp, x, ); }
INLINE double double_log(double x) { return ON_DOUBLE(log, x, ); }
INLINE double double_pow(double x, double y) {
#if CEC_ROUNDED_MATHS
    if (has_short_power(y)) return pack_get(ROUNDED(pow)(pack_of(x), y), 0);
#endif
    return ON_DOUBLE(pow, x, AND_ALSO(y));
}
INLINE double double_abs(double x) { return fabs(x); }
INLINE double double_sqrt(double x) { return sqrt(x); }
INLINE double double_choose(int where, double yes, double no) { return where ? yes : no; }
INLINE double double_larger(double a, double b) { return a > b ? a : b; }
INLINE double double_sq(double x) { return x * x; }
INLINE pack pack_sq(pack x) { return x * x; }

#define BY_TYPE(x, for_double, for_pack) _Generic((x), double: for_double, default: for_pack)

#define sin(x) BY_TYPE(x, double_sin, MATHS(sin))(x)
#define cos(x) BY_TYPE(x, double_cos, MATHS(cos))(x)
#define exp(x) BY_TYPE(x, double_exp, MATHS(exp))(x)
#if CEC_ROUNDED_MATHS && CEC_ONE_POINT /* The library is as quick on a few values. */
#define log(x) BY_TYPE(x, double_log, library_log)(x)
#else
#define log(x) BY_TYPE(x, double_log, MATHS(log))(x)
#endif
#define pow(x, y) BY_TYPE(x, double_pow, MATHS(pow))(x, y)
#define fabs(x) BY_TYPE(x, double_abs, pack_abs)(x)
#define sqrt(x) BY_TYPE(x, double_sqrt, pack_sqrt)(x)
#define sq(x) BY_TYPE(x, double_sq, pack_sq)(x)
#define larger(a, b) BY_TYPE(a, double_larger, pack_larger)(a, b)
#define pow_each MATHS(pow_each)
#define choose(where, yes, no) BY_TYPE(yes, double_choose, pack_choose)(where, yes, no)

/* Before glibc 2.36, sincos did not always round as sin and cos do. A wheel may run on those. */
#if CEC_ONE_POINT && !CEC_FAST_MATHS && __GLIBC__ * 1000 + __GLIBC_MINOR__ >= 2036 && !CEC_ANY_GLIBC
void sincos(double x, double *sine, double *cosine);
#define sin_cos sincos
#else
INLINE void sin_cos(lane x, lane *sine, lane *cosine) { *sine = sin(x), *cosine = cos(x); }
#endif

#endif
