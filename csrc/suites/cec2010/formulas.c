/* The formulas of CEC 2010 (Mallipeddi and Suganthan, technical report, 2010).
 *
 * z is the shifted point. A minus before a sum is 0 - sum, so that a zero sum gives +0.
 * A plain objective comes first, so that it finishes while the constraints' sines are under way. */
#include "basic/functions.h"
#include "suites/cec2010/problems.h"

/* Rosenbrock's function with its minimum moved to z = 0. */
OUT_OF_LINE lane centred_rosenbrock(const lane *z, int n) {
    RETURN_SUM(i, n - 1, early_rosenbrock_term(at(z, i) + 1, after(z, i) + 1));
}

/* The sum of z cos(frequency sqrt|z|). */
OUT_OF_LINE lane root_cosines(const lane *z, double frequency, int n) {
    RETURN_SUM_WITH(cos, i, n, frequency * sqrt(fabs(at(z, i))), at(z, i) * wave);
}

FORMULA_AT_Z(C01) { return keane_bump(model, z, D, g); }

FORMULA_AT_Z(C02) {
    const lane f = largest(z, D);
    if (g) {
        VECTOR(y, D);
        offset(y, z, -0.5, D);
        lane mean = rastrigin(z, D) / (double)D;
        g[0] = 10 - mean;
        g[1] = mean - 15;
        h[0] = rastrigin(y, D) / (double)D - 20;
    }
    return f;
}

FORMULA_AT_Z(C03) {
    lane f = lane_of(0), steps = lane_of(0);
    FOR_PACKS(i, D - 1) {
        f = add_terms(f, early_rosenbrock_term(at(z, i), after(z, i)), D - 1 - i);
        steps = add_terms(steps, sq(at(z, i) - after(z, i)), D - 1 - i);
    }
    if (g) h[0] = steps;
    return f;
}

FORMULA_AT_Z(C04) {
    const lane f = largest(z, D);
    if (g) {
        VECTOR(second_half, D);
        copy(second_half, z + D / 2, D - D / 2);
        h[0] = root_cosines(z, 1, D) / (double)D;
        h[1] = chain(z, D / 2);
        h[2] = parabolic_chain(second_half, D - D / 2);
        h[3] = total(z, D);
    }
    return f;
}

OUT_OF_LINE void schwefel_equalities(const lane *v, int D, lane *h) {
    VECTOR(angles, D);
    FILL(angles, i, D, sqrt(fabs(at(v, i))));
    h[0] = (0 - weighted_sines(v, angles, 1, D)) / (double)D;
    h[1] = (0 - weighted_cosines(v, angles, 0.5, D)) / (double)D;
}

FORMULA_AT_Z(C05) {
    const lane f = largest(z, D);
    if (g) schwefel_equalities(z, D, h);
    return f;
}

FORMULA_AT_Z(C06) {
    const lane f = largest(z, D);
    if (g) {
        const double pivot = 483.6106156535;
        VECTOR(v, D);
        VECTOR(y, D);
        offset(v, z, pivot, D);
        rotate(y, v, model->matrix);
        offset(v, y, -pivot, D);
        schwefel_equalities(v, D, h);
    }
    return f;
}

OUT_OF_LINE lane ackley_inequality(const lane *y, int D) {
    const double share = 1.0 / D;
    const ackley_sums sums = sum_for_ackley(y, 0.1, D);
    return 0.5 - exp(-0.1 * sqrt(share * sums.squares)) - 3 * exp(share * sums.cosines) + EULER;
}

FORMULA_AT_Z(C07) {
    const lane f = centred_rosenbrock(z, D);
    if (g) g[0] = ackley_inequality(z, D);
    return f;
}

FORMULA_AT_Z(C08) {
    const lane f = centred_rosenbrock(z, D);
    if (g) {
        VECTOR(y, D);
        rotate(y, z, model->matrix);
        g[0] = ackley_inequality(y, D);
    }
    return f;
}

FORMULA_AT_Z(C09) {
    const lane f = centred_rosenbrock(z, D);
    if (g) h[0] = root_sines(z, 1, D);
    return f;
}

FORMULA_AT_Z(C10) {
    const lane f = centred_rosenbrock(z, D);
    if (g) {
        VECTOR(y, D);
        rotate(y, z, model->matrix);
        h[0] = root_sines(y, 1, D);
    }
    return f;
}

FORMULA_AT_Z(C11) {
    VECTOR(y, D);
    rotate(y, z, model->matrix);
    if (g) h[0] = centred_rosenbrock(z, D);
    return (0 - root_cosines(y, 2, D)) / (double)D;
}

INLINE lane C12_inequality(const lane *z, int D) {
    RETURN_SUM_WITH(cos, i, D, 0.1 * at(z, i), at(z, i) - 100 * wave + 10);
}

FORMULA_AT_Z(C12) {
    if (g) {
        g[0] = C12_inequality(z, D);
        h[0] = parabolic_chain(z, D);
    }
    return root_sines(z, 1, D);
}

INLINE lane C13_sines(const lane *z, int D) {
    RETURN_SUM_WITH(sin, i, D, 1.0 / 50 * PI * at(z, i), wave);
}

FORMULA_AT_Z(C13) {
    if (g) {
        lane squares = sphere(z, D);
        g[0] = 1.0 / (100 * D) * squares - 50;
        g[1] = 50.0 / D * C13_sines(z, D);
        g[2] = 75 - 50 * (squares / 4000 - griewank_product(model, z, D) + 1);
    }
    return (0 - root_sines(z, 1, D)) / (double)D;
}

OUT_OF_LINE void schwefel_inequalities(const lane *y, int D, lane *g) {
    VECTOR(angles, D);
    FILL(angles, i, D, sqrt(fabs(at(y, i))));
    const lane sines = weighted_sines(y, angles, 1, D), cosines = weighted_cosines(y, angles, 1, D);
    g[0] = 0 - cosines - (double)D;
    g[1] = cosines - (double)D;
    g[2] = sines - 10.0 * D;
}

FORMULA_AT_Z(C14) {
    const lane f = centred_rosenbrock(z, D);
    if (g) schwefel_inequalities(z, D, g);
    return f;
}

FORMULA_AT_Z(C15) {
    const lane f = centred_rosenbrock(z, D);
    if (g) {
        VECTOR(y, D);
        rotate(y, z, model->matrix);
        schwefel_inequalities(y, D, g);
    }
    return f;
}

INLINE lane C16_inequality(const lane *z, int D) {
    RETURN_SUM_WITH(cos, i, D, PI * at(z, i), sq(at(z, i)) - 100 * wave + 10);
}

FORMULA_AT_Z(C16) {
    if (g) {
        g[0] = C16_inequality(z, D);
        g[1] = product(z, D);
        /* The report has these two the other way round. */
        h[1] = root_sines(z, 1, D);
        h[0] = 0 - h[1];
    }
    return sphere(z, D) / 4000 - griewank_product(model, z, D) + 1;
}

FORMULA_AT_Z(C17) {
    const lane f = chain(z, D);
    if (g) {
        g[0] = product(z, D);
        g[1] = total(z, D);
        h[0] = root_sines(z, 4, D);
    }
    return f;
}

FORMULA_AT_Z(C18) {
    const lane f = chain(z, D);
    if (g) {
        lane sines = root_sines(z, 1, D);
        g[0] = (0 - sines) / (double)D;
        h[0] = sines / (double)D;
    }
    return f;
}

CEC2010_PROBLEMS(SHIFTED_KERNEL)

BUILDS(scalar, baseline, avx2, avx512_fast, avx512_rounded)
KERNEL_TABLE(cec2010) = {CEC2010_PROBLEMS(SHIFTED_KERNEL_ENTRY)};
