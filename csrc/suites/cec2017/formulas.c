/* The formulas of CEC 2017, constrained (Wu, Mallipeddi and Suganthan, technical report, 2016),
 * as the programs of September 2024 compute them.
 *
 * z is the shifted point. A minus before a sum negates it, so that a zero sum gives -0. */
#include "basic/functions.h"
#include "suites/cec2017/problems.h"

/* The earlier program differs in C09 and C15, and so in C24. */
INLINE bool is_original(const cec_model *model) { return model->own != NULL; }

INLINE lane magnitudes(const lane *z, int n) { RETURN_SUM(i, n, fabs(at(z, i))); }

OUT_OF_LINE lane wide_ripples(const lane *v, int n) {
    RETURN_SUM_WITH(cos, i, n, 0.1 * PI * at(v, i), sq(at(v, i)) - 5000 * wave - 4000);
}

OUT_OF_LINE lane narrow_ripples(const lane *v, int n) { return rippled_squares(v, 50, -40, n); }

FORMULA_AT_Z(C01) {
    const lane f = prefix_squares(z, D);
    if (g) g[0] = wide_ripples(z, D);
    return f;
}

FORMULA_AT_Z(C02) {
    const lane f = prefix_squares(z, D);
    if (g) {
        VECTOR(y, D);
        rotate(y, z, model->matrix);
        g[0] = wide_ripples(y, D);
    }
    return f;
}

FORMULA_AT_Z(C03) {
    const lane f = prefix_squares(z, D);
    if (g) {
        g[0] = wide_ripples(z, D);
        h[0] = -weighted_sines(z, z, 0.1 * PI, D);
    }
    return f;
}

FORMULA_AT_Z(C04) {
    if (g) {
        g[0] = -weighted_sines(z, z, 2, D);
        g[1] = weighted_sines(z, z, 1, D);
    }
    return rastrigin(z, D);
}

FORMULA_AT_Z(C05) {
    const lane f = rosenbrock(z, D);
    VECTOR(y, D);
    for (int k = 0; g && k < 2; k++) {
        rotate(y, z, model->matrix + k);
        g[k] = narrow_ripples(y, D);
    }
    return f;
}

FORMULA_AT_Z(C06) {
    if (g) {
        h[0] = -weighted_sines(z, z, 1, D);
        h[1] = weighted_sines(z, z, PI, D);
        h[2] = -weighted_cosines(z, z, 1, D);
        h[3] = weighted_cosines(z, z, PI, D);
        h[4] = root_sines(z, 2, D);
        h[5] = -h[4];
    }
    return rastrigin(z, D);
}

INLINE lane C07_equality(const lane *z, int D) {
    RETURN_SUM_WITH(cos, i, D, 0.5 * at(z, i), at(z, i) - 100 * wave + 100);
}

FORMULA_AT_Z(C07) {
    if (g) {
        h[0] = C07_equality(z, D);
        h[1] = -h[0];
    }
    return weighted_sines(z, z, 1, D);
}

/* C08 to C11 and C15 each have one loop, so that their chains of results overlap. */
FORMULA_AT_Z(C08) {
    if (!g) return largest(z, D);
    prefix_sums odd = {lane_of(0), lane_of(0)}, even = odd;
    lane f = z[0];
    for (int i = 0; i + 1 < D; i += 2) {
        add_prefix(&odd, z[i]);
        add_prefix(&even, z[i + 1]);
        f = larger(z[i + 1], larger(z[i], f));
    }
    if (D % 2) add_prefix(&odd, z[D - 1]);
    h[0] = odd.squares;
    h[1] = even.squares;
    return larger(z[D - 1], f);
}

FORMULA_AT_Z(C09) {
    if (!g) return largest(z, D);
    const int step = is_original(model) ? 1 : 2;
    lane f = larger(z[1], z[0]), evens = z[1], odds = lane_of(0);
    for (int i = 2; i < D; i += 2) {
        f = larger(z[i], f);
        if (step == 2) odds += sq(sq(z[i - 2]) - z[i]);
        if (i + 1 == D) break;
        f = larger(z[i + 1], f);
        evens *= z[i + 1];
        if (step == 1) odds += sq(sq(z[i]) - z[i + 1]);
    }
    g[0] = evens;
    h[0] = odds;
    return f;
}

FORMULA_AT_Z(C10) {
    if (!g) return largest(z, D);
    prefix_sums sums = {lane_of(0), lane_of(0)};
    lane f = z[0], steps = lane_of(0);
    add_prefix(&sums, z[0]);
    for (int i = 1; i < D; i++) {
        f = larger(z[i], f);
        add_prefix(&sums, z[i]);
        steps += sq(z[i - 1] - z[i]);
    }
    h[0] = sums.squares;
    h[1] = steps;
    return f;
}

FORMULA_AT_Z(C11) {
    if (!g) return total(z, D);
    lane f = 0 + z[0], all = z[0], steps = lane_of(0);
    for (int i = 1; i < D; i++) {
        f += z[i];
        all *= z[i];
        steps += sq(z[i - 1] - z[i]);
    }
    g[0] = all;
    h[0] = steps;
    return f;
}

FORMULA_AT_Z(C12) {
    if (g) {
        g[0] = 4 - magnitudes(z, D);
        g[1] = sphere(z, D) - 4;
    }
    return rastrigin(z, D);
}

FORMULA_AT_Z(C13) {
    const lane f = rosenbrock(z, D);
    if (g) {
        lane sum = total(z, D);
        g[0] = rastrigin(z, D) - 100;
        g[1] = sum - 2.0 * D;
        g[2] = 5 - sum;
    }
    return f;
}

FORMULA_AT_Z(C14) {
    if (g) {
        lane later_squares = lane_of(0);
        for (int i = 1; i < D; i++) later_squares += sq(z[i]);
        g[0] = later_squares + 1 - fabs(z[0]);
    }
    const ackley_sums sums = sum_for_ackley(z, 2 * PI, D);
    if (g) h[0] = sums.squares - 4;
    return -20 * exp(-0.2 * sqrt(sums.squares / (double)D)) + 20 - exp(sums.cosines / (double)D) +
           EULER;
}

INLINE lane cos_plus_sin(lane angle) { return cos(angle) + sin(angle); }

FORMULA_AT_Z(C15) {
    const bool is_signed = is_original(model);
    lane f = is_signed ? z[0] : fabs(z[0]), squares = sq(z[0]);
    for (int i = 1; i < D; i++) {
        f = larger(is_signed ? z[i] : fabs(z[i]), f);
        squares += sq(z[i]);
    }
    if (!g) return f;
    g[0] = squares - 100.0 * D;
    h[0] = cos_plus_sin(f);
    return f;
}

FORMULA_AT_Z(C16) {
    lane f = lane_of(0), squares = lane_of(0);
    for (int i = 0; i < D; i++) {
        f += fabs(z[i]);
        squares += sq(z[i]);
    }
    if (!g) return f;
    g[0] = squares - 100.0 * D;
    lane t = cos_plus_sin(f);
    h[0] = sq(t) - exp(t) - 1 + EULER;
    return f;
}

INLINE pack sign(pack t) {
    return choose(greater(t, 0), pack_of(1), choose(less(t, 0), pack_of(-1), pack_of(0)));
}

INLINE lane C17_signs(const lane *z, lane squares, int D) {
    RETURN_SUM(i, D, sign(fabs(at(z, i)) - squares + sq(at(z, i)) - 1));
}

FORMULA_AT_Z(C17) {
    lane squares = sphere(z, D);
    if (g) {
        g[0] = 1 - C17_signs(z, squares, D);
        h[0] = squares - 4.0 * D;
    }
    return squares / 4000 + 1 - griewank_product(model, z, D);
}

/* z near 0, and elsewhere the nearest half, with ties away from 0. */
INLINE pack C18_steps(pack z) {
    return choose(less(fabs(z), 0.5), z, pack_flip(0.5 * pack_floor(2 * fabs(z) + 0.5), z));
}

OUT_OF_LINE lane C18_equality(const lane *z, int D) {
    lane valley = lane_of(0), p = lane_of(1);
    FOR_PACKS(i, D - 1) {
        pack t = sq(at(z, i)) - after(z, i);
        valley = add_terms(valley, 100 * t * t, D - 1 - i);
    }
    VECTOR(waves, D);
    FILL_WITH(sin, waves, i, D, (at(z, i) - 1) * PI);
    for (int i = 0; i < D; i++) p = p * waves[i] * waves[i];
    return valley + p;
}

FORMULA_AT_Z(C18) {
    VECTOR(v, D);
    FILL(v, i, D, C18_steps(at(z, i)));
    if (g) {
        g[0] = 1 - magnitudes(z, D);
        g[1] = sphere(z, D) - 100.0 * D;
        h[0] = C18_equality(z, D);
    }
    return rastrigin(v, D);
}

OUT_OF_LINE lane C19_objective(const lane *z, int D) {
    VECTOR(cubes, D);
#if CEC_FAST_MATHS
    FILL(cubes, i, D, fast_careful_cube(at(z, i)));
#else
    FILL_POWERS(cubes, i, D, at(z, i), 3);
#endif
    RETURN_SUM_WITH(sin, i, D, at(cubes, i), sqrt(fabs(at(z, i))) + 2 * wave);
}

OUT_OF_LINE lane C19_wells(const lane *z, int D) {
    RETURN_SUM_WITH(exp, i, D - 1, -0.2 * sqrt(sq(at(z, i)) + sq(after(z, i))), -10 * wave);
}

OUT_OF_LINE lane C19_sines(const lane *z, int D) {
    RETURN_SUM_WITH(sin, i, D, 2 * at(z, i), sq(wave));
}

FORMULA_AT_Z(C19) {
    const double exp_minus_5 = 0.006737946999085467;
    if (g) {
        g[0] = C19_wells(z, D) + (D - 1) * 10 / exp_minus_5;
        g[1] = C19_sines(z, D) - 0.5 * D;
    }
    return C19_objective(z, D);
}

FORMULA_AT_Z(C20) {
    const double exp_quarter = 1.2840254166877414;
    VECTOR(q, D);
    VECTOR(r, D);
    cyclic_successors(q, z, D);
    FILL(r, i, D, sqrt(sq(at(z, i)) + sq(at(q, i))));
    FILL_WITH(sin, q, i, D, at(r, i));
    FILL(q, i, D, (sq(at(q, i)) - 0.5) / sq(1 + 0.001 * at(r, i)));
    lane f = lane_of(0);
    for (int i = 0; i < D - 1; i++) f = f + 0.5 + q[i];
    if (g) {
        lane c = cos(total(z, D));
        g[0] = sq(c) - 0.25 * c - 0.125;
        g[1] = exp(c) - exp_quarter;
    }
    return f + (0.5 + q[D - 1]);
}

/* C21 to C28 are C12 to C19 of a rotated point. */
#define ROTATED(name, formula)                                                                     \
    FORMULA_AT_Z(name) {                                                                           \
        VECTOR(y, D);                                                                              \
        rotate(y, z, model->matrix);                                                               \
        return formula(model, D, y, g, h);                                                         \
    }

ROTATED(C21, C12)
ROTATED(C22, C13)
ROTATED(C23, C14)
ROTATED(C24, C15)
ROTATED(C25, C16)
ROTATED(C26, C17)
ROTATED(C27, C18)
ROTATED(C28, C19)

CEC2017_PROBLEMS(SHIFTED_KERNEL)

BUILDS(scalar, baseline, avx2, avx512_fast, avx512_rounded)
KERNEL_TABLE(cec2017) = {CEC2017_PROBLEMS(SHIFTED_KERNEL_ENTRY)};
