/* CEC 2019, the 100-digit challenge (Price, Awad, Ali and Suganthan, technical report, 2018). */
#include <math.h>

#include "composite/recipe.h"
#include "suites/cec2019/extended.h"

#define SUITE "cec2019"

/* ---- F1 to F3, in extended arithmetic ---- */

#if CEC_HAS_EXTENDED
typedef long double extended;
static extended magnitude(extended t) { return fabsl(t); }
#else
typedef double extended;
static extended magnitude(extended t) { return fabs(t); }
#endif

static extended polynomial(const double *x, extended y) {
    extended p = x[0];
    UNROLLED for (int j = 1; j < CHEBYSHEV_DIM; j++) p = y * p + x[j];
    return p;
}

static extended penalty(extended p) {
    const extended size = magnitude(p);
    return size > 1 ? (1 - size) * (1 - size) : 0;
}

static double chebyshev(const double *x) {
    extended before = 1, bound = 1.2, sum = 0, y = -1;
    for (int j = 0; j < CHEBYSHEV_DIM - 2; j++) {
        const extended next = 2.4 * bound - before;
        before = bound;
        bound = next;
    }
    const extended step = (extended)2 / (CHEBYSHEV_SAMPLES - 1);
    sum += penalty(polynomial(x, y));
    /* Two samples at a time, so that one's steps run while the other's wait. */
    for (int k = 1; k < CHEBYSHEV_SAMPLES; k += 2) {
        const extended earlier = y + step;
        y = earlier + step;
        extended p = x[0], q = x[0];
        UNROLLED for (int j = 1; j < CHEBYSHEV_DIM; j++) {
            p = earlier * p + x[j];
            q = y * q + x[j];
        }
        sum = sum + penalty(p) + penalty(q);
    }
    /* The report has a penalty at each of 1.2 and -1.2, and that of the distance to the bound. */
    const extended p = polynomial(x, 1.2);
    if (p >= bound) return (double)sum;
    /* A NaN gets here too. The organisers' test drops it, and so gives the optimum. */
    sum = sum + p * p + p * p;
    return (double)sum;
}

static double hilbert(const double *x) {
    extended sum = 0;
    UNROLLED for (int i = 0; i < 4; i++) {
        UNROLLED for (int k = 0; k < 4; k++) {
            extended entry = 0;
            UNROLLED for (int j = 0; j < 4; j++) entry +=
                (extended)(double)(1.0 / (i + j + 1)) * x[4 * j + k];
            sum += magnitude(i == k ? entry - 1 : entry);
        }
    }
    return (double)sum;
}

static double lennard_jones(const double *x) {
    extended sum = 0;
    for (const double *one = x; one < x + LENNARD_JONES_DIM; one += 3)
        for (const double *other = one + 3; other < x + LENNARD_JONES_DIM; other += 3) {
            const extended a = one[0] - other[0], b = one[1] - other[1], c = one[2] - other[2];
            const extended r = a * a + b * b + c * c, u = r * r * r;
            sum += u <= 1e-10 ? 1e20 : (1 / u - 2) / u;
        }
    return (double)sum + 12.7120622568;
}

OUT_OF_LINE double value_of(const double *x, int dim) {
    return (dim == CHEBYSHEV_DIM ? chebyshev : dim == HILBERT_DIM ? hilbert : lennard_jones)(x) + 1;
}

#if CEC_HAS_EXTENDED && defined _WIN32
/* Windows sets x87 to round every result as a double. */
double cec_extended_value(const double *x, int dim) {
    unsigned short usual;
    __asm__ volatile("fnstcw %0" : "=m"(usual));
    const unsigned short precise = usual | 0x300;
    __asm__ volatile("fldcw %0" : : "m"(precise) : "memory");
    volatile const double value = value_of(x, dim);
    __asm__ volatile("fldcw %0" : : "m"(usual) : "memory");
    return value;
}
#else
double cec_extended_value(const double *x, int dim) { return value_of(x, dim); }
#endif

/* ---- The catalogue ---- */

typedef struct facts {
    cec_recipe recipe; /* first, since that is what the other entries hold; it has no ingredients */
    double bound, best[LENNARD_JONES_DIM];
} facts;

#define OWN(name, text, dim, ...)                                                                  \
    ENTRY_WITH_INSTANCES(facts, SUITE "/" #name, text, ((const int[]){dim, 0}), 0, 0, 0,           \
                         CEC_PLAIN, {.f_best = 1}, __VA_ARGS__)
#define ATOM 0.7039468473095744

static const int dims[] = {10, 0};

/* clang-format off */
static const cec_entry entries[] = {
    OWN(F1, "Chebyshev", CHEBYSHEV_DIM, 8192, {128, 0, -256, 0, 160, 0, -32, 0, 1}),
    OWN(F2, "Hilbert", HILBERT_DIM, 16384, {  16,  -120,   240,  -140,
                                            -120,  1200, -2700,  1680,
                                             240, -2700,  6480, -4200,
                                            -140,  1680, -4200,  2800}),
    OWN(F3, "Lennard-Jones", LENNARD_JONES_DIM, 4, {ATOM, 0, 0, -ATOM, 0, 0,
                                                    0, ATOM, 0, 0, -ATOM, 0,
                                                    0, 0, ATOM, 0, 0, -ATOM}),
    FUNCTION(F4, "Rastrigin", dims, 2, 1, ALONE(RASTRIGIN)),
    FUNCTION(F5, "Griewank", dims, 2, 1, ALONE(GRIEWANK)),
    FUNCTION(F6, "Weierstrass", dims, 2, 1, ALONE(WEIERSTRASS)),
    FUNCTION(F7, "Schwefel", dims, 2, 1, ALONE(SCHWEFEL)),
    FUNCTION(F8, "expanded Schaffer F6", dims, 2, 1, ALONE(SCHAFFER)),
    FUNCTION(F9, "HappyCat", dims, 2, 1, ALONE(HAPPY_CAT)),
    FUNCTION(F10, "Ackley", dims, 2, 1, ALONE(ACKLEY)),
};
/* clang-format on */

DECLARE_KERNELS(cec2019)

static bool has_recipe(const cec_entry *entry) {
    return ((const cec_recipe *)entry->facts)->ingredients != NULL;
}

static const cec_kernel_tables *kernels_of(const cec_entry *entry) {
    return has_recipe(entry) ? KERNELS(composite) : KERNELS(cec2019);
}

/* The organisers also have data for D = 2, outside the competition. */
static bool allows_unlisted_dim(const cec_builder *b) {
    return has_recipe(b->entry) && b->dim == 2;
}

static bool prepare(cec_builder *b) {
    if (has_recipe(b->entry)) return cec_prepare_from_recipe(b);
    const facts *given = b->entry->facts;
    double *samples = cec_allocate(b, CHEBYSHEV_SAMPLES, sizeof *samples);
    if (!samples) return false;
    for (int k = 0; k < CHEBYSHEV_SAMPLES; k++) samples[k] = 2.0 * k / (CHEBYSHEV_SAMPLES - 1) - 1;
    b->problem->model.own = samples;
    cec_set_box(b, -given->bound, given->bound);
    return cec_set_optimum(b, given->recipe.f_best, given->best);
}

const cec_suite cec_suite_cec2019 = {
    COMPOSITE_SUITE(entries),
    .shares_letters = true,
    .kernels_of = kernels_of,
    .allows_unlisted_dim = allows_unlisted_dim,
    .prepare = prepare,
};
