/* The steps that turn x into a basic function's argument. Each fills a VECTOR. */
#ifndef CEC_TRANSFORMS_H
#define CEC_TRANSFORMS_H

#include "lanes/kernel.h"

/* The statement "to[i] = value for every i < n". */
#define FILL(to, i, n, value)                                                                      \
    do {                                                                                           \
        ASSUME((n) > 0);                                                                           \
        FOR_PACKS(i, n) put(to, i, value);                                                         \
        close_vector(to, n);                                                                       \
    } while (0)

/* FILL_WITH and FILL_POWERS take sin, cos, exp or a power of each value. FOR_WAVES runs `step` for
 * every i < n, with `wave` as the function of `angle`. */
#if CEC_ROUNDED_MATHS
/* The functions get a loop of their own, so the shortcut can call the C library afterwards. */
#define DOUBLES(v, n) (double *)(v), (n) * (CEC_WIDTH / COORDINATES_IN_PACK)
#define FILL_WITH(function, to, i, n, value)                                                       \
    FILL(to, i, n, value);                                                                         \
    ROUNDED(function##_all)(DOUBLES(to, n))
#define FILL_POWERS(to, i, n, value, y)                                                            \
    FILL(to, i, n, value);                                                                         \
    ROUNDED(pow_all)(DOUBLES(to, n), y)
#define FILL_POWERS_EACH(to, i, n, value, exponents)                                               \
    FILL(to, i, n, value);                                                                         \
    ROUNDED(pow_each_all)(DOUBLES(to, n), (const double *)(exponents))
#define FOR_WAVES(function, i, n, angle, step)                                                     \
    VECTOR(waves, n);                                                                              \
    FILL_WITH(function, waves, i, n, angle);                                                       \
    FOR_PACKS(i, n) {                                                                              \
        const pack wave = at(waves, i);                                                            \
        step;                                                                                      \
    }
#else
#define FILL_WITH(function, to, i, n, value) FILL(to, i, n, function(value))
#define FILL_POWERS(to, i, n, value, y) FILL(to, i, n, pow(value, y))
#define FILL_POWERS_EACH(to, i, n, value, exponents)                                               \
    FILL(to, i, n, pow_each(value, at(exponents, i)))
/* Each angle is computed one iteration early, so the function never waits for a slow operation. */
#define FOR_WAVES(function, i, n, angle, step)                                                     \
    int i = 0;                                                                                     \
    for (pack next_angle = angle; i < (n); i += COORDINATES_IN_PACK) {                             \
        const pack this_angle = next_angle;                                                        \
        i += COORDINATES_IN_PACK;                                                                  \
        if (i < (n)) next_angle = angle;                                                           \
        i -= COORDINATES_IN_PACK;                                                                  \
        const pack wave = function(this_angle);                                                    \
        step;                                                                                      \
    }
#endif

/* The statement "return the sum of `term`", in which `wave` is the function of `angle`. */
#define RETURN_SUM_WITH(function, i, n, angle, term)                                               \
    lane sum = lane_of(0);                                                                         \
    FOR_WAVES(function, i, n, angle, sum = add_terms(sum, term, (n) - i))                          \
    return sum

INLINE void copy(lane *z, const lane *x, int n) { FILL(z, i, n, input_at(x, i, n)); }

INLINE void scale(lane *z, const lane *x, double factor, int n) {
    FILL(z, i, n, input_at(x, i, n) * factor);
}

INLINE void shift(lane *z, const lane *x, const double *origin, int n) {
    ASSUME(n > 0);
    FOR_MANY_PACKS(i, n) put(z, i, input_at(x, i, n) - constant_at(origin, i));
    close_vector(z, n);
}

INLINE void offset(lane *w, const lane *z, double amount, int n) {
    FILL(w, i, n, at(z, i) + amount);
}

/* This is z within 0.5 of the centre, and elsewhere the nearest half, with ties away from 0. */
INLINE pack to_halves(pack z, pack centre) {
    const pack twice = 2 * fabs(z), below = pack_floor(twice);
    const pack nearest = choose(less(twice - below, 0.5), below, below + 1);
    return choose(less(fabs(z - centre), 0.5), z, pack_flip(nearest / 2, z));
}

/* next[i] = z[i + 1], and the last is z[0]. */
INLINE void cyclic_successors(lane *next, const lane *z, int n) {
    static const double position[CEC_PADDING] = {0, 1, 2, 3};
    const int last = (n - 1) & -COORDINATES_IN_PACK;
    FOR_PACKS(i, last) put(next, i, after(z, i));
    pack_mask inside = less(constant_at(position, 0), (double)(n - 1 - last));
    put(next, last,
        COORDINATES_IN_PACK > 1 ? choose(inside, after(z, last), spread(z[0])) : spread(z[0]));
}

INLINE void rotate(lane *y, const lane *z, const cec_matrix *matrix) {
#if CEC_ONE_POINT
    matrix->multiply_point(matrix, z, y);
#else
    cec_multiply PASTE(cec_multiply_packs_of_, CEC_WIDTH);
    PASTE(cec_multiply_packs_of_, CEC_WIDTH)(matrix, z, y);
#endif
    close_vector(y, matrix->dim);
}

/* A formula of the transformed point z, and the way to make a kernel of one. */
#define FORMULA_AT_Z(name)                                                                         \
    INLINE lane name(const cec_model *model, const int D, const lane *z, lane *g, lane *h)

#define SHIFTED_KERNEL(name, ...)                                                                  \
    FORMULA(name##_of_x) {                                                                         \
        VECTOR(z, D);                                                                              \
        shift(z, x, model->shift[0], D);                                                           \
        return name(model, D, z, g, h);                                                            \
    }                                                                                              \
    KERNEL(name, name##_of_x)
#define SHIFTED_KERNEL_ENTRY(name, maths, ...) KERNEL_ENTRY(name, maths),

#endif
