/* The basic functions that only CEC 2005 has, or that it rounds in its own way. */
#ifndef CEC_BASIC_2005_H
#define CEC_BASIC_2005_H

#include "composite/basic.h"

BASIC(ACKLEY_2005) {
    const ackley_sums sums = sum_for_ackley(z, 2 * PI, n);
    return 20 + EULER - 20 * exp(-0.2 * sqrt(sums.squares / (double)n)) -
           exp(sums.cosines / (double)n);
}

BASIC(ELLIPTIC_2005) { RETURN_SUM(i, n, sq(at(z, i)) * constant_at(own->table, i)); }

BASIC(NOISY_SPHERE) { return basic_SPHERE(own, z, n); }

BASIC(ROSENBROCK_2005) { RETURN_SUM(i, n - 1, early_rosenbrock_term(at(z, i), after(z, i))); }

BASIC(SCHWEFEL_1_2) { return prefix_squares(z, n); }

/* F13 and F14 add their optimum to the last term, before that joins the sum. */
INLINE lane total_with_optimum(const cec_group *own, lane *terms, int n) {
    terms[n - 1] += own->constants[0];
    return total(terms, n);
}

BASIC(GRIEWANK_ROSENBROCK_2005) {
    VECTOR(t, n);
    VECTOR(terms, n);
    cyclic_successors(t, z, n);
    FILL(t, i, n, early_rosenbrock_term(at(z, i), at(t, i)));
    FILL_WITH(cos, terms, i, n, at(t, i));
    FILL(terms, i, n, over(sq(at(t, i)), 4000) - at(terms, i) + 1);
    return total_with_optimum(own, terms, n);
}

BASIC(SCHAFFER_2005) {
    VECTOR(q, n);
    VECTOR(terms, n);
    cyclic_successors(q, z, n);
    FILL(q, i, n, sq(at(z, i)) + sq(at(q, i)));
    FILL_WITH(sin, terms, i, n, sqrt(at(q, i)));
    FILL(terms, i, n, 0.5 + (sq(at(terms, i)) - 0.5) / sq(1 + 0.001 * at(q, i)));
    return total_with_optimum(own, terms, n);
}

OUT_OF_LINE lane *stepped(lane *to, const lane *z, int n) {
    FILL(to, i, n, to_halves(at(z, i), pack_of(0)));
    return to;
}

BASIC(STEP_RASTRIGIN_2005) {
    VECTOR(u, n);
    return rastrigin(stepped(u, z, n), n);
}

BASIC(STEP_SCHAFFER) {
    VECTOR(u, n);
    return basic_SCHAFFER(own, stepped(u, z, n), n);
}

/* z is A x, and the table is A o. */
BASIC(SCHWEFEL_2_6) {
    VECTOR(gaps, n);
    FILL(gaps, i, n, fabs(at(z, i) - constant_at(own->table, i)));
    return largest(gaps, n);
}

/* z is x. The table has the columns of a, those of b, and last the sums at the best point. */
BASIC(SCHWEFEL_2_13) {
    const double *a = own->table, *b = a + n * n, *at_best = b + n * n;
    VECTOR(sines, n);
    VECTOR(cosines, n);
    VECTOR(sums, n);
    FILL_WITH(sin, sines, i, n, at(z, i));
    FILL_WITH(cos, cosines, i, n, at(z, i));
    FILL(sums, i, n, pack_of(0));
    for (int j = 0; j < n; j++, a += n, b += n) {
        const pack sine = spread(sines[j]), cosine = spread(cosines[j]);
        FOR_MANY_PACKS(i, n)
        put(sums, i, at(sums, i) + (constant_at(a, i) * sine + constant_at(b, i) * cosine));
    }
    RETURN_SUM(i, n, sq(constant_at(at_best, i) - at(sums, i)));
}

#endif
