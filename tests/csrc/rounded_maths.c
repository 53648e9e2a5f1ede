/* Compares exact mode's shortcut with the C library: rounded_maths COUNT [FUNCTION].
 * It prints, for each function, the arguments tried, the share of ordinary ones that were sent to
 * the library, and the number of results that differ. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static long calls;
static double counted(double value) { return calls++, value; }
#include "lanes/fast_maths.h"
#define sin(x) counted(sin(x))
#define cos(x) counted(cos(x))
#define exp(x) counted(exp(x))
#define log(x) counted(log(x))
#define pow(x, y) counted(pow(x, y))
#include "lanes/rounded_maths.c"

static uint64_t state = 1;

static uint64_t bits(void) {
    uint64_t z = state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

static double from_bits(uint64_t word) { return pack_from((pack_bits){word})[0]; }
static double between(double low, double high) {
    return low + (high - low) * (bits() >> 11) * 0x1p-53;
}
static double either_sign(double x) { return bits() & 1 ? x : -x; }

/* Every magnitude from 2^low to 2^high is as likely. */
static double sized(int low, int high) {
    return from_bits((1023 + low + bits() % (high - low)) << 52 | bits() >> 12);
}

/* From a few units in the last place away, to many. */
static double beside(double x) {
    const uint64_t step = bits() >> (24 + bits() % 40);
    return from_bits(bits_of(pack_of(x))[0] + (bits() & 1 ? step : -step));
}

static double awkward(void) {
    static const double ends[] = {0,       0x1p-1074, 0x1p-1022, 0x1p-1000, 0x1p-300, 0x1p-50,
                                  0x1p-27, 0x1p-26,   0.126,     0.5,       0.855469, 1,
                                  2,       2.426265,  500,       709.78,    745.13,   105414350,
                                  0x1p40,  0x1p50,    0x1p300,   0x1p1000,  INFINITY, NAN,
                                  0x1p-32, 0x1p-16,   0x1p16,    0x1p32,    0x1p75,   0x1p128};
    const double end = either_sign(ends[bits() % COUNT_OF(ends)]);
    return bits() % 4 ? beside(end) : bits() & 1 ? end : from_bits(bits());
}

static double angle(int kind) {
    switch (kind) {
    case 0: return between(-1, 1);
    case 1: return between(-700, 700);
    case 2: return either_sign(sized(-30, 41));
    case 3: return either_sign(beside(floor(sized(0, 39)) * 1.5707963267948966));
    default: return either_sign(beside(floor(sized(0, 44)) * (1.5707963267948966 / 128)));
    }
}

static double exponent(int kind) {
    return kind < 2    ? between(-30, 30)
           : kind == 2 ? between(-750, 750)
           : kind == 3 ? either_sign(sized(-60, 9))
                       : beside(floor(between(-2e4, 2e4)) * (0.6931471805599453 / 256));
}

/* Squares and cubes of short numbers are exact, or lie on a rounding boundary. */
static double base(int kind) {
    const double few_bits = ldexp(floor(sized(0, 28)), bits() % 20 - 24);
    return kind == 0    ? between(0, 500)
           : kind == 1  ? between(0.5, 2)
           : kind == 2  ? sized(-60, 60) * (bits() % 8 ? 1 : sized(-960, 960))
           : kind == 3  ? beside(ldexp(1 + bits() % 256 / 256.0, bits() % 3 - 1))
           : bits() & 1 ? few_bits
                        : beside(few_bits * few_bits);
}

static double signed_base(int kind) { return either_sign(base(kind)); }

enum { SIN, COS, EXPONENTIAL, LOG, POW };
enum { WHOLE = 1000 }; /* in place of y: a whole one at each argument */
static const struct {
    const char *name;
    int function;
    double (*argument)(int kind);
    double y; /* 0 for one of its own at each argument */
} cases[] = {{"sin", SIN, angle, 0},
             {"cos", COS, angle, 0},
             {"exp", EXPONENTIAL, exponent, 0},
             {"log", LOG, base, 0},
             {"root", POW, base, 0.5},
             {"cube", POW, signed_base, 3},
             {"fourth", POW, signed_base, 4},
             {"sixth", POW, signed_base, 6},
             {"inverse-root", POW, base, -0.5},
             {"inverse-square", POW, signed_base, -2},
             {"inverse-cube", POW, signed_base, -3},
             {"fifth-root", POW, base, 0.2},
             {"pow", POW, base, 0},
             {"whole-pow", POW, signed_base, WHOLE}};

enum { BLOCK = 203, ROOM = 208 };

static void guess_all(int function, double *v, double y, const double *ys, bool by_pack) {
    if (function == POW && !y)
        ROUNDED(pow_each_all)(v, BLOCK, ys);
    else if (y == WHOLE)
        ROUNDED(whole_pow_all)(v, BLOCK, ys, WHOLE);
    else if (has_inlined_power(y) && (y < 0 || bits() % 2))
        for (int i = 0; i < BLOCK; i += CEC_WIDTH) {
            if (by_pack)
                pack_store(v + i, inlined_power(pack_load(v + i), y));
            else
                for (int k = i; k < i + CEC_WIDTH; k++) v[k] = inlined_power_of_one(v[k], y);
        }
    else if (by_pack || function == LOG)
        for (int i = 0; i < BLOCK; i += CEC_WIDTH) {
            pack (*const of[])(pack) = {ROUNDED(sin), ROUNDED(cos), ROUNDED(exp), ROUNDED(log)};
            const pack x = pack_load(v + i);
            pack_store(v + i, function == POW ? ROUNDED(pow)(x, y) : of[function](x));
        }
    else if (function == POW)
        ROUNDED(pow_all)(v, BLOCK, y);
    else
        (function == SIN   ? ROUNDED(sin_all)
         : function == COS ? ROUNDED(cos_all)
                           : ROUNDED(exp_all))(v, BLOCK);
}

int main(int argc, char **argv) {
    double (*const library[])(double) = {sin, cos, exp, log};
    long all_wrong = 0;
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        if (argc > 2 && strcmp(argv[2], cases[c].name)) continue;
        const int function = cases[c].function;
        long tried = 0, wrong = 0, usual = 0, usual_calls = 0;
        const double wanted = atof(argv[1]);
        /* Drawing costs more than comparing, so a long trial moves each block on several times. */
        const int rounds = wanted > 1e8 ? 16 : 1;
        double x[ROOM] = {0}, y[ROOM] = {0}, v[ROOM];
        for (long block = 0; tried < wanted; block++, tried += BLOCK) {
            const int kind = block / rounds % 11;
            const uint64_t step = 1 + (bits() >> (30 + bits() % 34));
            for (int i = 0; block % rounds && i < BLOCK; i++)
                x[i] = from_bits(bits_of(pack_of(x[i]))[0] + step);
            for (int i = 0; block % rounds == 0 && i < BLOCK; i++) {
                x[i] = kind < 10 ? cases[c].argument(kind / 2) : awkward();
                y[i] = cases[c].y == WHOLE   ? floor(between(1, i % 16 ? 50 : WHOLE + 1))
                       : cases[c].y          ? cases[c].y
                       : kind == 10 && i % 2 ? awkward()
                       : i % 3               ? between(-2, 8)
                                             : floor(between(1, 101));
            }
            memcpy(v, x, sizeof v);
            calls = 0;
            guess_all(function, v, cases[c].y, y, block / 11 % 4 == 0);
            if (kind < 4) usual += BLOCK, usual_calls += calls;
            for (int i = 0; i < BLOCK; i++) {
                const double theirs = function == POW ? (pow)(x[i], y[i]) : library[function](x[i]);
                if (bits_of(pack_of(theirs))[0] != bits_of(pack_of(v[i]))[0] &&
                    !(isnan(theirs) && isnan(v[i])) && wrong++ < 5)
                    fprintf(stderr, "%s(%a, %a) is %a, not %a\n", cases[c].name, x[i], y[i], theirs,
                            v[i]);
            }
        }
        printf("%s %ld %.3f %ld\n", cases[c].name, tried, (double)usual_calls / usual, wrong);
        all_wrong += wrong;
    }
    return all_wrong != 0;
}
