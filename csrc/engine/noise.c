#include "engine/noise.h"

#include <math.h>

struct cec_noise {
    cec_problem of_parts;
    cec_noisy_value *value;
    uint64_t evaluations; /* those made outside any run */
    double of_no_run;     /* deviate 0 of seed 0, which those have */
};

/* The output function of SplitMix64 (Steele, Lea and Flood, 2014). */
static uint64_t mixed(uint64_t z) {
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

static double uniform(uint64_t seed, uint64_t index) {
    const uint64_t bits = mixed(mixed(seed) + (index + 1) * UINT64_C(0x9e3779b97f4a7c15));
    return (double)((bits >> 11) + 1) * 0x1p-53;
}

/* Box and Muller's transform. docs/problems.md states it, and published results depend on it. */
static double deviate(uint64_t seed, uint64_t number) {
    const double radius = sqrt(-2 * log(uniform(seed, 2 * number)));
    return radius * cos(6.283185307179586 * uniform(seed, 2 * number + 1));
}

void cec_evaluate_with_noise(const cec_problem *problem, uint64_t seed, uint64_t before, size_t n,
                             const double *x, double *f) {
    enum { SLICE = 1024 }; /* enough for several threads */
    const struct cec_noise *noise = problem->noise;
    const double of_run = seed ? deviate(seed, 0) : noise->of_no_run;
    double parts[n < SLICE ? n + 1 : SLICE][CEC_NOISE_PARTS];
    for (size_t first = 0; first < n; first += SLICE) {
        const size_t count = n - first < SLICE ? n - first : SLICE;
        cec_evaluate(&noise->of_parts, count, x + first * problem->model.dim, f + first, parts[0],
                     NULL);
        for (size_t i = 0; i < count; i++)
            f[first + i] = noise->value(&problem->model, parts[i],
                                        deviate(seed, before + first + i + 1), of_run);
    }
}

/* Outside a run, a problem's evaluations are those of one endless run with seed 0. */
static void batch(const double *x, double *f, double *g, double *h, const cec_model *model,
                  size_t n) {
    const cec_problem *problem = (const cec_problem *)model;
#ifdef __GNUC__
    const uint64_t before = __atomic_fetch_add(&problem->noise->evaluations, n, __ATOMIC_RELAXED);
#else
    const uint64_t before = (problem->noise->evaluations += n) - n;
#endif
    cec_evaluate_with_noise(problem, 0, before, n, x, f);
}

static void point(const double *x, double *f, double *g, double *h, const cec_model *model) {
    batch(x, f, g, h, model, 1);
}

bool cec_add_noise(cec_problem *problem, cec_noisy_value *value) {
    struct cec_noise *noise = cec_problem_allocate(problem, 1, sizeof *noise);
    if (!noise) return false;
    *noise = (struct cec_noise){.of_parts = *problem, .value = value, .of_no_run = deviate(0, 0)};
    noise->of_parts.model.n_ineq = CEC_NOISE_PARTS;
    problem->noise = noise;
    problem->point = point;
    problem->batch = batch;
    problem->width = 1;
    /* Threads may share the parts, but the points must get their numbers in order. */
    problem->points_per_thread[0] = problem->points_per_thread[1] = SIZE_MAX;
    return true;
}
