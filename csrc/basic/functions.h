/* The sums and products that more than one suite is made of. Each takes a VECTOR of n lanes. */
#ifndef CEC_FUNCTIONS_H
#define CEC_FUNCTIONS_H

#include "basic/transforms.h"

INLINE lane total(const lane *z, int n) {
    lane sum = lane_of(0);
    for (int i = 0; i < n; i++) sum += z[i];
    return sum;
}

INLINE lane product(const lane *z, int n) {
    lane result = lane_of(1);
    for (int i = 0; i < n; i++) result *= z[i];
    return result;
}

INLINE lane largest(const lane *z, int n) {
    lane most = z[0];
    for (int i = 1; i < n; i++) most = larger(z[i], most);
    return most;
}

INLINE lane sphere(const lane *z, int n) { RETURN_SUM(i, n, sq(at(z, i))); }

INLINE lane chain(const lane *z, int n) { RETURN_SUM(i, n - 1, sq(at(z, i) - after(z, i))); }

INLINE lane parabolic_chain(const lane *z, int n) {
    RETURN_SUM(i, n - 1, sq(sq(at(z, i)) - after(z, i)));
}

/* Schwefel's problem 1.2 is the sum of the squares of the sums so far. */
typedef struct prefix_sums {
    lane last, squares;
} prefix_sums;

INLINE void add_prefix(prefix_sums *sums, lane z) {
    sums->last += z;
    sums->squares += sq(sums->last);
}

INLINE lane prefix_squares(const lane *z, int n) {
    prefix_sums sums = {lane_of(0), lane_of(0)};
    for (int i = 0; i < n; i++) add_prefix(&sums, z[i]);
    return sums.squares;
}

/* CEC 2005 and 2010 square first. */
INLINE pack early_rosenbrock_term(pack z, pack next) { return 100 * sq(sq(z) - next) + sq(z - 1); }

/* The later suites multiply in this order. */
INLINE pack rosenbrock_term(pack z, pack next) {
    pack t = sq(z) - next;
    return 100 * t * t + sq(z - 1);
}

INLINE lane rosenbrock(const lane *z, int n) {
    RETURN_SUM(i, n - 1, rosenbrock_term(at(z, i), after(z, i)));
}

/* The sum of z^2 - depth cos(2 pi z) + level. */
INLINE lane rippled_squares(const lane *z, double depth, double level, int n) {
#if CEC_FAST_MATHS
    /* Where the angle is so large that its rounding shows, the square is far larger. */
    lane sum = lane_of(n * (level - depth));
    FOR_PACKS(i, n) {
        const pack ripple = versine_of_turns(at(z, i));
        sum = add_terms(sum, pack_fma(pack_of(depth), ripple, sq(at(z, i))), n - i);
    }
    return sum;
#else
    RETURN_SUM_WITH(cos, i, n, 2 * PI * at(z, i), sq(at(z, i)) - depth * wave + level);
#endif
}

OUT_OF_LINE lane rastrigin(const lane *z, int n) { return rippled_squares(z, 10, 10, n); }

typedef struct ackley_sums {
    lane squares, cosines;
} ackley_sums;

INLINE ackley_sums sum_for_ackley(const lane *z, double frequency, int n) {
    ackley_sums sums = {lane_of(0), lane_of(0)};
    FOR_WAVES(cos, i, n, frequency * at(z, i), {
        sums.squares = add_terms(sums.squares, sq(at(z, i)), n - i);
        sums.cosines = add_terms(sums.cosines, wave, n - i);
    })
    return sums;
}

/* The sum of z sin(frequency angle). */
OUT_OF_LINE lane weighted_sines(const lane *z, const lane *angles, double frequency, int n) {
    RETURN_SUM_WITH(sin, i, n, frequency * at(angles, i), at(z, i) * wave);
}

OUT_OF_LINE lane weighted_cosines(const lane *z, const lane *angles, double frequency, int n) {
    RETURN_SUM_WITH(cos, i, n, frequency * at(angles, i), at(z, i) * wave);
}

/* The sum of z sin(frequency sqrt|z|). */
OUT_OF_LINE lane root_sines(const lane *z, double frequency, int n) {
    RETURN_SUM_WITH(sin, i, n, frequency * sqrt(fabs(at(z, i))), at(z, i) * wave);
}

OUT_OF_LINE lane griewank_product(const cec_model *model, const lane *z, int n) {
    lane result = lane_of(1);
    FOR_WAVES(cos, i, n, at(z, i) / constant_at(model->root_index, i),
              result = multiply_terms(result, wave, n - i))
    return result;
}

/* Keane's bump with its two constraints: g02 of CEC 2006, and C01 of CEC 2010. */
OUT_OF_LINE lane keane_bump(const cec_model *model, const lane *z, int n, lane *g) {
    VECTOR(waves, n);
    VECTOR(powers, n);
    FILL_WITH(cos, waves, i, n, at(z, i));
    FILL_POWERS(powers, i, n, at(waves, i), 4);
    lane fourth_powers = lane_of(0), squares = lane_of(1), weighted = lane_of(0);
    FOR_PACKS(i, n) {
        pack v = at(z, i), c = at(waves, i);
        fourth_powers = add_terms(fourth_powers, at(powers, i), n - i);
        FOR_PARTS(k, n - i) squares = squares * part(c, k) * part(c, k);
        weighted = add_terms(weighted, constant_at(model->index, i) * v * v, n - i);
    }
    if (g) {
        g[0] = 0.75 - product(z, n);
        g[1] = total(z, n) - 7.5 * n;
    }
    return -fabs((fourth_powers - 2 * squares) / sqrt(weighted));
}

#endif
