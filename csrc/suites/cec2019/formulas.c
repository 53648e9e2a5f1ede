/* The kernel of F1 to F3 of CEC 2019. Extended arithmetic has no vectors, so exact mode takes a
 * point at a time. Fast mode works in doubles, and asks exact mode where that would show. */
#include "basic/functions.h"
#include "suites/cec2019/extended.h"

#if CEC_FAST_MATHS

INLINE pack polynomial_at(const lane *x, pack y) {
    pack p = spread(x[0]);
    UNROLLED for (int j = 1; j < CHEBYSHEV_DIM; j++) p = pack_fma(y, p, spread(x[j]));
    return p;
}

/* It is NaN beside the jump. */
INLINE lane chebyshev(const lane *x, const double *samples) {
    const double bound = 72.66066688;
    lane sum = lane_of(0), size = lane_of(1);
    FOR_PACKS(k, CHEBYSHEV_SAMPLES) {
        const pack excess = fabs(polynomial_at(x, constant_at(samples, k))) - 1;
        sum = add_terms(sum, sq(larger(pack_of(0), excess)), CHEBYSHEV_SAMPLES - k);
    }
    for (int j = 0; j < CHEBYSHEV_DIM; j++) size += fabs(x[j]);
    const lane p = part(polynomial_at(x, pack_of(1.2)), 0);
    sum += choose(less(p, bound), 2 * sq(p), lane_of(0));
    return choose(greater(fabs(p - bound), 1e-13 * size), sum, lane_of(NAN));
}

INLINE lane hilbert(const lane *x) {
    lane sum = lane_of(0);
    UNROLLED for (int i = 0; i < 4; i++) {
        lane row = lane_of(0);
        UNROLLED for (int k = 0; k < 4; k++) {
            lane entry = lane_of(i == k ? -1 : 0);
            UNROLLED for (int j = 0; j < 4; j++) entry += 1.0 / (i + j + 1) * x[4 * j + k];
            row += fabs(entry);
        }
        sum += row;
    }
    return sum;
}

INLINE lane lennard_jones(const lane *x) {
    lane sum = lane_of(0);
    for (const lane *one = x; one < x + LENNARD_JONES_DIM; one += 3)
        for (const lane *other = one + 3; other < x + LENNARD_JONES_DIM; other += 3) {
            const lane r = sq(one[0] - other[0]) + sq(one[1] - other[1]) + sq(one[2] - other[2]);
            const lane u = r * r * r, inverse = 1 / u;
            sum += choose(less(u, 1e-10), lane_of(1e20), (inverse - 2) * inverse);
        }
    return sum + 12.7120622568;
}

INLINE lane in_doubles(const cec_model *model, const lane *x, int D) {
    if (D == CHEBYSHEV_DIM) return chebyshev(x, model->own) + 1;
    return (D == HILBERT_DIM ? hilbert(x) : lennard_jones(x)) + 1;
}

#else
INLINE lane in_doubles(const cec_model *model, const lane *x, int D) { return lane_of(NAN); }
#endif

/* Any value that is not finite is made again, since extended numbers overflow later. */
FORMULA(fitted) {
    const lane value = in_doubles(model, x, D);
#if CEC_ONE_POINT
    return isfinite(value) ? value : cec_extended_value(x, D);
#else
    if (LIKELY(pack_all(less(fabs(value), (double)INFINITY)))) return value;
    double values[CEC_WIDTH], point[LENNARD_JONES_DIM];
    pack_store(values, value);
    for (int k = 0; k < CEC_WIDTH; k++) {
        if (isfinite(values[k])) continue;
        for (int j = 0; j < D; j++) point[j] = x[j][k];
        values[k] = cec_extended_value(point, D);
    }
    return pack_gather(values);
#endif
}

KERNEL(fitted, fitted)

BUILDS(scalar_exact, baseline, avx2_exact, avx2_fast, avx512_fast)
KERNEL_TABLE(cec2019) = {KERNEL_ENTRY(fitted, ELEMENTARY)};
