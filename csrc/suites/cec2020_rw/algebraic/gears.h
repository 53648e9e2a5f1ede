/* RC15, RC22, RC26 and RC31: the design of gears. */
#ifndef CEC_2020_RW_GEARS_H
#define CEC_2020_RW_GEARS_H

#include "suites/cec2020_rw/algebraic/lane_functions.h"

/* Speed reducer. */
FORMULA(RC15) {
    const lane f = 0.7854 * x1 * sq(x2) * (3.3333 * sq(x3) + 14.9334 * x3 - 43.0934) -
                   1.508 * x1 * (sq(x6) + sq(x7)) + 7.477 * (pow(x6, 3) + pow(x7, 3)) +
                   0.7854 * (x4 * sq(x6) + x5 * sq(x7));
    if (!g) return f;
    g[0] = -x1 * sq(x2) * x3 + 27;
    g[1] = -x1 * sq(x2) * sq(x3) + 397.5;
    g[2] = -x2 * pow(x6, 4) * x3 * pow(x4, -3) + 1.93;
    g[3] = -x2 * pow(x7, 4) * x3 / pow(x5, 3) + 1.93;
    g[4] = 10 * pow(x6, -3) * sqrt(16.91 * 1e6 + sq(745 * x4 / (x2 * x3))) - 1100;
    g[5] = 10 * pow(x7, -3) * sqrt(157.5 * 1e6 + sq(745 * x5 / (x2 * x3))) - 850;
    g[6] = x2 * x3 - 40;
    g[7] = -x1 / x2 + 5;
    g[8] = x1 / x2 - 12;
    g[9] = 1.5 * x6 - x4 + 1.9;
    g[10] = 1.1 * x7 - x5 + 1.9;
    return f;
}

/* Planetary gear train. Where one point of a batch has no angle for g8, the organisers' program
 * gives 1e6 to them all. Here each point has the value that it gets there alone. */
FORMULA(RC22) {
    static const double planets[] = {3, 4, 5}, modules[] = {1.75, 2, 2.25, 2.5, 2.75, 3};
    lane y[9];
    for (int i = 0; i < 9; i++) y[i] = nearest_whole(fabs(x[i]));
    const lane N1 = y[0], N2 = y[1], N3 = y[2], N4 = y[3], N5 = y[4], N6 = y[5];
    const lane first = N6 / N4 - 3.11, reverse = -(N2 * N6 / (N1 * N3)) + 3.11;
    const lane second = N6 * (N1 * N3 + N2 * N4) / (N1 * N3 * (N6 - N4)) - 1.84;
    const lane f = larger(reverse, larger(second, first));
    if (!g) return f;
    const lane p = LOOK_UP(planets, y[6]), m1 = LOOK_UP(modules, y[7]), m3 = LOOK_UP(modules, y[8]);
    const lane u = N6 - N3, v = N4 + N5, s = sin(PI / p);
    const lane cosine = (sq(u) + sq(v) - sq(N3 + N5)) / (2 * u * v);
    const lane angle = arccosine(choose(fabs(cosine) <= 1, cosine, lane_of(0)));
    const lane overlap = sq(N3 + N5 + 2.5) - (sq(u) + sq(v) - 2 * u * v * cos(2 * PI / p - angle));
    g[0] = m3 * (N6 + 2.5) - 220;
    g[1] = m1 * (N1 + N2) + m1 * (N2 + 2) - 220;
    g[2] = m3 * v + m3 * (N5 + 2) - 220;
    g[3] = fabs(m1 * (N1 + N2) - m3 * u) - m1 - m3;
    g[4] = -((N1 + N2) * s - N2 - 2 - 0.5);
    g[5] = -(u * s - N3 - 2 - 0.5);
    g[6] = -(v * s - N5 - 2 - 0.5);
    g[7] = choose(fabs(cosine) <= 1, overlap, lane_of(1e6));
    g[8] = -(N6 - 2 * N3 - N4 - 5);
    g[9] = -(N6 - N4 - 2 * N5 - 5);
    h[0] = whole_remainder(N6 - N4, p);
    return f;
}

/* Of the teeth's pressure angle, 20 degrees. */
#define PRESSURE_SINE 0.3420201433256687
#define PRESSURE_COSINE 0.9396926207859084

INLINE lane contact_arc(lane teeth) {
    return teeth * sqrt(sq(PRESSURE_SINE) / 4 + 1 / teeth + sq(1 / teeth));
}

/* A stress is infinite where a gear shares its axis with the first pinion. */
INLINE lane finite_stress(lane stress) {
    return choose(fabs(stress) == HUGE_VAL, lane_of(1e6), stress);
}

/* Four-stage gear box. Each stage has a pinion of P teeth, and a gear of G teeth and width b. */
FORMULA(RC26) {
    static const double widths[] = {3.175, 5.715, 8.255, 12.7};
    static const double places[] = {12.7, 25.4, 38.1, 50.8, 63.5, 76.2, 88.9, 101.6, 114.3};
    const double bending_limit = 2090 * 0.2 / (0.0167 * 55.9 * 1.5 * 1.6);
    const double pitting_limit =
        sq(3290.0 / 464) * (PRESSURE_SINE * PRESSURE_COSINE) / (0.0334 * 55.9 * 1.5 * 1.6);
    lane y[22];
    for (int i = 0; i < 22; i++) y[i] = nearest_whole(x[i]);
    const lane xp = LOOK_UP(places, y[12]), yp = LOOK_UP(places, y[17]);
    lane volume = lane_of(0), torque = lane_of(366000), speed = lane_of(PI * 5000);
    for (int i = 0; i < 4; i++) {
        const lane P = y[2 * i], G = y[2 * i + 1], S = P + G, b = LOOK_UP(widths, y[8 + i]);
        const lane xg = LOOK_UP(places, y[13 + i]), yg = LOOK_UP(places, y[18 + i]);
        const lane c = sqrt(sq(xg - xp) + sq(yg - yp));
        volume += b * sq(c) * (sq(P) + sq(G)) / sq(S);
        if (!g) continue;

        const lane load = torque / speed + 2 * c * P / S;
        torque *= G;
        speed *= P;
        g[i] = finite_stress(load * (sq(S) / (4 * b * sq(c) * P)) - bending_limit);
        g[4 + i] = finite_stress(load * (S * S * S / (4 * b * sq(c) * G * sq(P))) - pitting_limit);
        g[8 + i] =
            1.4 * PI * PRESSURE_COSINE - contact_arc(P) - contact_arc(G) + PRESSURE_SINE * S / 2;
        g[12 + i] = 25.4 - 2 * c * P / S;
        g[16 + i] = 25.4 - 2 * c * G / S;

        /* Both wheels must fit into the housing. */
        const lane rp = (P + 2) * c / S, rg = (G + 2) * c / S;
        const lane u = i == 0 ? xp : xg, v = i == 0 ? yp : yg;
        g[20 + i] = u + rp - 127;
        g[24 + i] = rp - u;
        g[28 + i] = v + rp - 127;
        g[32 + i] = rp - v;
        g[36 + i] = xg + rg - 127;
        g[40 + i] = rg - xg;
        g[44 + i] = yg + rg - 127;
        g[48 + i] = rg - yg;

        /* Each width has its range of pitches. In g79 and g80 the organisers' program takes the
         * pinion of the stage before. */
        const lane d1 = b - widths[0], d2 = b - widths[1], d3 = b - widths[2], d4 = b - widths[3];
        const lane mistaken_P = i < 2 ? P : y[2 * i - 2];
        g[52 + i] = -((0.945 * c - P - G) * d2 * d3 * d4);
        g[56 + i] = (0.646 * c - P - G) * d1 * d3 * d4;
        g[60 + i] = -((0.504 * c - P - G) * d1 * d2 * d4);
        g[64 + i] = (-P - G) * d1 * d2 * d3;
        g[68 + i] = -((-1.812 * c + P + G) * d2 * d3 * d4);
        g[72 + i] = (-0.945 * c + P + G) * d1 * d3 * d4;
        g[76 + i] = -((-0.646 * c + mistaken_P + G) * d1 * d2 * d4);
        g[80 + i] = (-0.504 * c + P + G) * d1 * d2 * d3;
    }
    if (g) {
        const lane output_speed = 5000 * (y[0] * y[2] * y[4] * y[6]) / (y[1] * y[3] * y[5] * y[7]);
        g[84] = 245 - output_speed;
        g[85] = output_speed - 255;
    }
    return PI / 1000 * volume;
}

/* Gear train. The organisers' program does not round the numbers of teeth. */
FORMULA(RC31) { return sq(1 / 6.931 - x1 * x2 / (x3 * x4)); }

#endif
