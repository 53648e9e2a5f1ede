/* The basic functions of the bound-constrained suites. Each takes a VECTOR z of n lanes that is
 * already scaled. */
#ifndef CEC_BASIC_H
#define CEC_BASIC_H

#include "basic/functions.h"
#include "composite/plan.h"

typedef lane basic_function(const cec_group *own, const lane *z, int n);

#define BASIC(name) static lane basic_##name(const cec_group *own, const lane *z, const int n)

BASIC(BENT_CIGAR) {
    lane sum = sq(z[0]);
    for (int i = 1; i < n; i++) sum += 1e6 * z[i] * z[i];
    return sum;
}

BASIC(DISCUS) {
    lane sum = 1e6 * z[0] * z[0];
    for (int i = 1; i < n; i++) sum += sq(z[i]);
    return sum;
}

BASIC(ELLIPTIC) { RETURN_SUM(i, n, constant_at(own->table, i) * at(z, i) * at(z, i)); }

BASIC(RASTRIGIN) { return rastrigin(z, n); }

BASIC(ROSENBROCK) { RETURN_SUM(i, n - 1, rosenbrock_term(at(z, i) + 1, after(z, i) + 1)); }

BASIC(GRIEWANK) { return 1 + sphere(z, n) / 4000 - griewank_product(own->model, z, n); }

BASIC(ACKLEY) {
    const ackley_sums sums = sum_for_ackley(z, 2 * PI, n);
    return EULER - 20 * exp(-0.2 * sqrt(sums.squares / (double)n)) - exp(sums.cosines / (double)n) +
           20;
}

typedef struct moments {
    lane sum, squares;
} moments;

INLINE moments moments_about_one(const lane *z, int n) {
    moments m = {lane_of(0), lane_of(0)};
    for (int i = 0; i < n; i++) {
        m.sum += z[i] - 1;
        m.squares += sq(z[i] - 1);
    }
    return m;
}

BASIC(HAPPY_CAT) {
    moments m = moments_about_one(z, n);
    return pow(fabs(m.squares - (double)n), 0.25) + (0.5 * m.squares + m.sum) / (double)n + 0.5;
}

BASIC(HGBAT) {
    moments m = moments_about_one(z, n);
    return pow(fabs(sq(m.squares) - sq(m.sum)), 0.5) + (0.5 * m.squares + m.sum) / (double)n + 0.5;
}

OUT_OF_LINE lane schaffer(const lane *q, int n) {
    RETURN_SUM_WITH(sin, i, n, sqrt(at(q, i)), 0.5 + (sq(wave) - 0.5) / sq(1 + 0.001 * at(q, i)));
}

BASIC(SCHAFFER) {
    VECTOR(q, n);
    cyclic_successors(q, z, n);
    FILL(q, i, n, sq(at(z, i)) + sq(at(q, i)));
    return schaffer(q, n);
}

BASIC(SCHAFFER_TERM) {
    VECTOR(q, n);
    FILL(q, i, n, sq(at(z, i)));
    return schaffer(q, n);
}

BASIC(GRIEWANK_ROSENBROCK) {
    VECTOR(t, n);
    cyclic_successors(t, z, n);
    FILL(t, i, n, rosenbrock_term(at(z, i) + 1, at(t, i) + 1));
    RETURN_SUM_WITH(cos, i, n, at(t, i), over(sq(at(t, i)), 4000) - wave + 1);
}

BASIC(SCHWEFEL) {
    VECTOR(heights, n);
    VECTOR(roots, n);
    VECTOR(penalties, n);
    FOR_PACKS(i, n) {
        pack v = at(z, i) + 420.9687462275036, size = fabs(v);
        /* Past 500 the function is folded back, and pays a penalty. */
        pack_mask beyond = greater(size, 500);
        put(heights, i, pack_flip(pack_blend(beyond, 500 - exact_fmod(size, 500), size), v));
        put(penalties, i, pack_blend(beyond, over(sq(over(size - 500, 100)), n), pack_of(0)));
    }
    FILL_POWERS(roots, i, n, fabs(at(heights, i)), 0.5);
    lane sum = lane_of(0);
    FOR_WAVES(sin, i, n, at(roots, i), {
        const pack gain = at(heights, i) * wave;
        FOR_PARTS(k, n - i) sum = sum - part(gain, k) + penalties[i + k];
    })
    return sum + 418.9828872724338 * n;
}

BASIC(SPHERE) { return sphere(z, n); }

BASIC(ZAKHAROV) {
    lane t = lane_of(0), squares = lane_of(0);
    FOR_PACKS(i, n) {
        squares = add_terms(squares, sq(at(z, i)), n - i);
        t = add_terms(t, 0.5 * constant_at(own->model->index, i) * at(z, i), n - i);
    }
    return squares + sq(t) + pow(t, 4);
}

/* The exponents are whole, and the last is the highest. */
OUT_OF_LINE lane sum_of_powers(const lane *z, const double *exponents, int n) {
    VECTOR(y, n);
    VECTOR(powers, n);
    FILL(y, i, n, constant_at(exponents, i));
#if CEC_ROUNDED_MATHS
    FILL(powers, i, n, fabs(at(z, i)));
    ROUNDED(whole_pow_all)(DOUBLES(powers, n), (const double *)y, (int)exponents[n - 1]);
#else
    FILL_POWERS_EACH(powers, i, n, fabs(at(z, i)), y);
#endif
    return total(powers, n);
}

BASIC(POWERS) { return sum_of_powers(z, own->model->index, n); }

BASIC(POWERS_2013) { return pow(sum_of_powers(z, own->table, n), 0.5); }

INLINE lane levy_chain(const lane *w, int n) {
    RETURN_SUM_WITH(sin, i, n, PI * at(w, i) + 1, sq(at(w, i) - 1) * (1 + 10 * sq(wave)));
}

OUT_OF_LINE lane levy(const lane *z, double centre, int n) {
    VECTOR(w, n);
    FILL(w, i, n, 1 + (at(z, i) - centre) / 4);
    const lane first = sq(sin(PI * w[0])), last = w[n - 1];
    return first + levy_chain(w, n - 1) + sq(last - 1) * (1 + sq(sin(2 * PI * last)));
}

BASIC(LEVY_2017) { return levy(z, 1, n); }

BASIC(LEVY_2022) { return levy(z, 0, n); }

/* The organisers square the sine, which the reports do not. */
INLINE lane schaffer_f7_sum(const lane *z, int n) {
    VECTOR(q, n);
    VECTOR(angles, n);
#if CEC_FAST_MATHS
    /* One power gives both. Far out, the sine would magnify its last bits. */
    FOR_PACKS(i, n) {
        const pack s = sq(at(z, i)) + sq(after(z, i)), root = pow(s, 0.05);
        put(q, i, sq(sq(root)) * root);
        const pack_mask far = greater(s, 1e24);
        put(angles, i, sq(root));
        if (!pack_any(far)) continue;
        const pack r = library_pow_where(far, s, pack_of(0.5), s);
        put(angles, i, library_pow_where(far, r, pack_of(0.2), sq(root)));
    }
#else
    VECTOR(r, n);
    FILL_POWERS(r, i, n, sq(at(z, i)) + sq(after(z, i)), 0.5);
    FILL_POWERS(q, i, n, at(r, i), 0.5);
    FILL_POWERS(angles, i, n, at(r, i), 0.2);
#endif
    RETURN_SUM_WITH(sin, i, n, 50 * at(angles, i), at(q, i) + at(q, i) * wave * wave);
}

BASIC(SCHAFFER_F7) { return sq(schaffer_f7_sum(z, n - 1)) / (double)(n - 1) / (double)(n - 1); }

/* The terms of one pack of coordinates. */
OUT_OF_LINE pack weierstrass_terms(pack t, const double *frequencies) {
    enum { LANES = WEIERSTRASS_TERMS * COORDINATES_IN_PACK };
    VECTOR(waves, LANES);
    FILL_WITH(cos, waves, j, LANES, frequencies[j / COORDINATES_IN_PACK] * t);
    pack sum = pack_of(0);
    double amplitude = 1;
    UNROLLED for (int j = 0; j < LANES; j += COORDINATES_IN_PACK, amplitude /= 2) sum +=
        amplitude * at(waves, j);
    return sum;
}

/* Fast mode uses cos 3a = 4 cos^3 a - 3 cos a. That can magnify an error nine times, so every
 * seventh cosine is taken afresh. Far out, the rounding of the organisers' angles would show. */
INLINE pack weierstrass_sum(pack t, const double *frequencies) {
    if (!CEC_FAST_MATHS) return weierstrass_terms(t, frequencies);
    pack sum = pack_of(0);
    UNROLLED for (int first = 0; first < WEIERSTRASS_TERMS; first += 7) {
        pack wave = 2 * ordinary_cos(frequencies[first] * t), seven = wave;
        UNROLLED for (int j = 1; j < 7; j++) {
            wave *= pack_fma(wave, wave, pack_of(-3));
            seven = pack_fma(wave, pack_of(1.0 / (1 << j)), seven);
        }
        sum = pack_fma(seven, pack_of(0.5 / (1 << first)), sum);
    }
    return OR_LIBRARY(less(fabs(t), PACK_HAS_FMA ? 16 : 2), sum, weierstrass_terms(t, frequencies));
}

BASIC(WEIERSTRASS) {
    lane sum = lane_of(0);
    FOR_PACKS(i, n) sum = add_terms(sum, weierstrass_sum(at(z, i) + 0.5, own->table), n - i);
    return sum - own->constants[0];
}

/* The sum of the distances from z to the nearest multiples of 1/2, 1/4, and so on. */
OUT_OF_LINE pack roughness_by_floors(pack z) {
    pack sum = pack_of(0);
    double power = 2;
    UNROLLED for (int j = 1; j <= 32; j++, power *= 2) sum +=
        fabs(power * z - pack_floor(power * z + 0.5)) * (1 / power);
    return sum;
}

/* Fast mode finds a multiple by adding and subtracting, and keeps two sums under way. */
INLINE pack roughness(pack z) {
    if (!CEC_FAST_MATHS) return roughness_by_floors(z);
    pack sums[2] = {pack_of(0), pack_of(0)};
    double rounder = ROUNDER / 2;
    UNROLLED for (int j = 0; j < 32; j++, rounder /= 2) sums[j % 2] +=
        fabs(z - (z + rounder - rounder));
    return OR_LIBRARY(less(fabs(z), 0x1p18), sums[0] + sums[1], roughness_by_floors(z));
}

BASIC(KATSUURA) {
    VECTOR(factors, n);
    FILL(factors, i, n, 1 + constant_at(own->model->index, i) * roughness(at(z, i)));
    FILL_POWERS(factors, i, n, at(factors, i), own->constants[0]);
    return product(factors, n) * own->constants[1] - own->constants[1];
}

/* Lunacek's bi-Rastrigin, less its cosines. It fills t, from which those are taken. */
OUT_OF_LINE lane two_funnels(const cec_group *own, const lane *z, lane *t, int n) {
    const double s = own->constants[0], mu = own->constants[1];
    lane near = lane_of(0), far = lane_of(0);
    FOR_PACKS(i, n) {
        pack step = 2 * at(z, i);
        step = choose(less(constant_at(own->shift, i), 0), -step, step);
        put(t, i, step);
        near = add_terms(near, sq(step + 2.5 - 2.5), n - i);
        far = add_terms(far, sq(step + 2.5 - mu), n - i);
    }
    far = far * s + (double)n;
    return choose(less(near, far), near, far);
}

OUT_OF_LINE lane cosines(const lane *z, int n) {
    RETURN_SUM_WITH(cos, i, n, 2 * PI * at(z, i), wave);
}

/* v by the function's first or second matrix, in `room`; or v itself, if it is unrotated. */
INLINE lane *turned(const cec_group *own, int which, lane *v, lane *room) {
    if (!own->matrix) return v;
    rotate(room, v, own->matrix + which);
    return room;
}

/* The matrix acts in the cosines alone, and the reports' Lambda nowhere. */
BASIC(LUNACEK) {
    VECTOR(t, n);
    VECTOR(room, n);
    const lane funnels = two_funnels(own, z, t, n);
    return funnels + 10 * ((double)n - cosines(turned(own, 0, t, room), n));
}

#endif
