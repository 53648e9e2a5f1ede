/* The basic functions of CEC 2013, which bend their argument between two rotations, A and B. */
#ifndef CEC_BASIC_2013_H
#define CEC_BASIC_2013_H

#include "composite/basic.h"

enum { A, B };

/* The programs divide after they scale, which rounds otherwise than one factor would. */
INLINE lane *hundredth(const lane *z, lane *to, int n) {
    FILL(to, i, n, at(z, i) / 100);
    return to;
}

INLINE lane *copied(const lane *z, lane *to, int n) {
    FILL(to, i, n, at(z, i));
    return to;
}

/* The report's Lambda, in place. */
OUT_OF_LINE lane *stretched(const cec_group *own, lane *v, int n) {
    FILL(v, i, n, at(v, i) * constant_at(own->stretches, i));
    return v;
}

OUT_OF_LINE pack oscillation(pack v) {
    const pack_mask positive = greater(v, 0);
    const pack h = log(choose(equal(v, 0), pack_of(1), fabs(v)));
    const pack waves = sin(choose(positive, pack_of(10), pack_of(5.5)) * h) +
                       sin(choose(positive, pack_of(7.9), pack_of(3.1)) * h);
    return choose(equal(v, 0), pack_of(0), pack_flip(exp(h + 0.049 * waves), v));
}

/* The report's T_osz, in place. It changes only the first and last entries. */
INLINE lane *oscillated(lane *v, int n) {
    const lane ends[CEC_PADDING] = {v[0], v[n - 1], lane_of(1), lane_of(1)};
    lane moved[CEC_PADDING];
    FOR_PACKS(i, 2) put(moved, i, oscillation(at(ends, i)));
    v[0] = moved[0], v[n - 1] = moved[1];
    return v;
}

/* The report's T_asy of v, into `to`. Where v is not positive the programs write nothing, so what
 * `to` held stays. Above `limit`, what follows would magnify the last bits of fast mode's powers.
 */
OUT_OF_LINE lane *asymmetric(const cec_group *own, const lane *v, lane *to, double limit, int n) {
    VECTOR(exponents, n);
    VECTOR(powers, n);
    /* A negative base is replaced, since its power is not wanted. */
    FILL_POWERS(exponents, i, n, choose(greater(at(v, i), 0), at(v, i), pack_of(1)), 0.5);
    FILL(exponents, i, n, 1 + constant_at(own->slopes, i) * at(exponents, i));
    FILL_POWERS_EACH(powers, i, n, choose(greater(at(v, i), 0), at(v, i), pack_of(1)), exponents);
    FOR_PACKS(i, n) {
        const pack base = at(v, i);
        pack power = choose(greater(base, 0), at(powers, i), at(to, i));
        if (CEC_FAST_MATHS && pack_any(greater(base, limit))) {
            const pack root = library_pow_where(greater(base, limit), base, pack_of(0.5), base);
            power = library_pow_where(greater(base, limit), base,
                                      1 + constant_at(own->slopes, i) * root, power);
        }
        put(to, i, power);
    }
    return to;
}

/* B Lambda T(u), where T(u) is the asymmetry of A u. It overwrites u. */
INLINE lane *bent(const cec_group *own, lane *u, lane *room, double limit, int n) {
    return turned(own, B, stretched(own, asymmetric(own, turned(own, A, u, room), u, limit, n), n),
                  room);
}

OUT_OF_LINE lane rastrigin_2013(const cec_group *own, const lane *z, bool stepped, int n) {
    VECTOR(u, n);
    VECTOR(w, n);
    lane *v = turned(own, A, hundredth(z, u, n), w), *other = v == u ? w : u;
    if (stepped)
        FILL(v, i, n,
             choose(greater(fabs(at(v, i)), 0.5), pack_floor(2 * at(v, i) + 0.5) / 2, at(v, i)));
    asymmetric(own, oscillated(copied(v, other, n), n), v, INFINITY, n);
    return rastrigin(turned(own, A, stretched(own, turned(own, B, v, other), n), v), n);
}

BASIC(RASTRIGIN_2013) { return rastrigin_2013(own, z, false, n); }

BASIC(STEP_RASTRIGIN_2013) { return rastrigin_2013(own, z, true, n); }

/* A basic function of `argument`, which may use the vectors u and w. */
#define BASIC_2013(name, argument)                                                                 \
    BASIC(name##_2013) {                                                                           \
        VECTOR(u, n);                                                                              \
        VECTOR(w, n);                                                                              \
        (void)w;                                                                                   \
        return basic_##name(own, argument, n);                                                     \
    }

BASIC_2013(ACKLEY, bent(own, copied(z, u, n), w, 0, n))
BASIC_2013(BENT_CIGAR, bent(own, copied(z, u, n), w, INFINITY, n))
BASIC_2013(DISCUS, oscillated(turned(own, A, copied(z, u, n), w), n))
BASIC_2013(ELLIPTIC, oscillated(turned(own, A, copied(z, u, n), w), n))
BASIC_2013(GRIEWANK, stretched(own, turned(own, A, hundredth(z, u, n), w), n))
BASIC_2013(GRIEWANK_ROSENBROCK, hundredth(z, u, n))
BASIC_2013(KATSUURA, turned(own, B, stretched(own, turned(own, A, copied(z, u, n), w), n), u))
BASIC_2013(ROSENBROCK, turned(own, A, hundredth(z, u, n), w))
BASIC_2013(SCHAFFER, bent(own, copied(z, u, n), w, INFINITY, n))
BASIC_2013(SCHAFFER_F7, bent(own, copied(z, u, n), w, 32, n))
BASIC_2013(SCHWEFEL, stretched(own, turned(own, A, copied(z, u, n), w), n))
BASIC_2013(WEIERSTRASS, bent(own, hundredth(z, u, n), w, 2, n))

BASIC(LUNACEK_2013) {
    VECTOR(t, n);
    VECTOR(room, n);
    const lane funnels = two_funnels(own, z, t, n);
    const lane *angles = turned(own, B, stretched(own, turned(own, A, t, room), n), t);
    return funnels + 10 * ((double)n - cosines(angles, n));
}

#endif
