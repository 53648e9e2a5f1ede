/* Exact mode's elementary functions: the C library's, called for each position of a pack. */
#ifndef CEC_LIBRARY_MATHS_H
#define CEC_LIBRARY_MATHS_H

#include "lanes/pack.h"

#define RETURN_FOR_EACH(x, call)                                                                   \
    double values[CEC_WIDTH];                                                                      \
    pack_store(values, x);                                                                         \
    UNROLLED for (int k = 0; k < CEC_WIDTH; k++) {                                                 \
        double value = values[k];                                                                  \
        values[k] = call;                                                                          \
    }                                                                                              \
    return pack_gather(values)

/* This loads each double alone, as one wide load would wait for the narrow stores to finish. */
INLINE pack pack_gather(const double *values) {
#if CEC_WIDTH == 8
    return (pack){values[0], values[1], values[2], values[3],
                  values[4], values[5], values[6], values[7]};
#elif CEC_WIDTH == 4
    return (pack){values[0], values[1], values[2], values[3]};
#elif CEC_WIDTH == 2
    return (pack){values[0], values[1]};
#else
    return values[0];
#endif
}

#if CEC_WIDTH == 1
#define LIBRARY_FUNCTION INLINE
#else
#define LIBRARY_FUNCTION OUT_OF_LINE
#endif

LIBRARY_FUNCTION pack library_sin(pack x) { RETURN_FOR_EACH(x, sin(value)); }
LIBRARY_FUNCTION pack library_cos(pack x) { RETURN_FOR_EACH(x, cos(value)); }
LIBRARY_FUNCTION pack library_exp(pack x) { RETURN_FOR_EACH(x, exp(value)); }
LIBRARY_FUNCTION pack library_log(pack x) { RETURN_FOR_EACH(x, log(value)); }
LIBRARY_FUNCTION pack library_pow(pack x, double y) { RETURN_FOR_EACH(x, pow(value, y)); }
LIBRARY_FUNCTION pack library_fmod(pack x, double y) { RETURN_FOR_EACH(x, fmod(value, y)); }

/* pow(x, y) in the chosen positions, and `elsewhere` in the others, which cost no call. */
LIBRARY_FUNCTION pack library_pow_where(pack_mask where, pack x, pack y, pack elsewhere) {
    double chosen[CEC_WIDTH], bases[CEC_WIDTH], exponents[CEC_WIDTH], values[CEC_WIDTH];
    pack_store(chosen, pack_choose(where, pack_of(1), pack_of(0)));
    pack_store(bases, x), pack_store(exponents, y), pack_store(values, elsewhere);
    UNROLLED for (int k = 0; k < CEC_WIDTH; k++)
        if (chosen[k] != 0) values[k] = pow(bases[k], exponents[k]);
    return pack_gather(values);
}

INLINE pack library_pow_each(pack x, pack y) { return library_pow_where(EVERYWHERE, x, y, x); }

#endif
