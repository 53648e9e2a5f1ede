/* The reports' measure of how far a point is from feasible. */
#ifndef CEC_VIOLATION_H
#define CEC_VIOLATION_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "engine/compiler.h"

#define EQUALITY_TOLERANCE 1e-4

/* Returns `value` if it is above `limit` or NaN, else 0. A mask avoids an unpredictable branch. */
INLINE double above(double value, double limit) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits &= (uint64_t)(value <= limit) - 1;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

INLINE double inequality_violation(double g) { return above(g, 0); }
INLINE double equality_violation(double h) { return above(fabs(h), EQUALITY_TOLERANCE); }

INLINE double mean_violation(double f, const double *g, int n_ineq, const double *h, int n_eq) {
    double sum = 0;
    for (int i = 0; i < n_ineq; i++) sum += inequality_violation(g[i]);
    for (int i = 0; i < n_eq; i++) sum += equality_violation(h[i]);
    /* Some variables appear in f alone, and NaN in one of them must not pass as feasible. */
    if (sum == 0) return isnan(f) ? NAN : 0;
    const double mean = sum / (n_ineq + n_eq);
    return mean == 0 ? sum : mean; /* underflow must not look feasible */
}

#endif
