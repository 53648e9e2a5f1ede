/* CEC 2017, bound-constrained (Awad, Ali, Suganthan, Liang and Qu, technical report, 2016), by the
 * program's numbers. */
#include "composite/recipe.h"

#define SUITE "cec2017-bound"

static const int dims[] = {2, 10, 20, 30, 50, 100, 0}, few_dims[] = {10, 30, 50, 100, 0};

#define PARTS_15 {BENT_CIGAR, 0.2}, {HGBAT, 0.2}, {RASTRIGIN, 0.3}, {ROSENBROCK, 0.3}
#define PARTS_16 {SCHAFFER, 0.2}, {HGBAT, 0.2}, {ROSENBROCK, 0.3}, {SCHWEFEL, 0.3}
#define PARTS_17                                                                                   \
    {KATSUURA, 0.1}, {ACKLEY, 0.2}, {GRIEWANK_ROSENBROCK, 0.2}, {SCHWEFEL, 0.2}, {RASTRIGIN, 0.3}
#define PARTS_18 {ELLIPTIC, 0.2}, {ACKLEY, 0.2}, {RASTRIGIN, 0.2}, {HGBAT, 0.2}, {DISCUS, 0.2}
#define PARTS_19                                                                                   \
    {BENT_CIGAR, 0.2}, {RASTRIGIN, 0.2}, {GRIEWANK_ROSENBROCK, 0.2}, {WEIERSTRASS, 0.2}, \
    {SCHAFFER, 0.2}

/* In a composition the columns are the function, sigma, lambda as a fraction, and the bias. */
/* clang-format off */
static const cec_entry entries[] = {
    FUNCTION(F1, "bent cigar", dims, 2, 100, ALONE(BENT_CIGAR)),
    FUNCTION(F2, "different powers", dims, 2, 200, ALONE(POWERS)),
    FUNCTION(F3, "Zakharov", dims, 2, 300, ALONE(ZAKHAROV)),
    FUNCTION(F4, "Rosenbrock", dims, 2, 400, ALONE(ROSENBROCK)),
    FUNCTION(F5, "Rastrigin", dims, 2, 500, ALONE(RASTRIGIN)),
    FUNCTION_WITH(CEC_PLAIN, F6, "Schaffer F7", dims, 2, 600, UNROTATED(SCHAFFER_F7)),
    FUNCTION(F7, "Lunacek bi-Rastrigin", dims, 2, 700, ALONE(LUNACEK)),
    /* The report calls it non-continuous, but the program's rounding has no effect. */
    FUNCTION(F8, "Rastrigin", dims, 2, 800, ALONE(RASTRIGIN)),
    FUNCTION(F9, "Levy", dims, 2, 900, ALONE(LEVY_2017)),
    FUNCTION(F10, "Schwefel", dims, 2, 1000, ALONE(SCHWEFEL)),
    FUNCTION(F11, "hybrid of 3", few_dims, 10, 1100,
        HYBRID({ZAKHAROV, 0.2}, {ROSENBROCK, 0.4}, {RASTRIGIN, 0.4})),
    FUNCTION(F12, "hybrid of 3", few_dims, 10, 1200,
        HYBRID({ELLIPTIC, 0.3}, {SCHWEFEL, 0.3}, {BENT_CIGAR, 0.4})),
    FUNCTION(F13, "hybrid of 3", few_dims, 10, 1300,
        HYBRID({BENT_CIGAR, 0.3}, {ROSENBROCK, 0.3}, {LUNACEK, 0.4})),
    FUNCTION(F14, "hybrid of 4", few_dims, 10, 1400,
        HYBRID({ELLIPTIC, 0.2}, {ACKLEY, 0.2}, {SCHAFFER_F7, 0.2}, {RASTRIGIN, 0.4})),
    FUNCTION(F15, "hybrid of 4", few_dims, 10, 1500, HYBRID(PARTS_15)),
    FUNCTION(F16, "hybrid of 4", few_dims, 10, 1600, HYBRID(PARTS_16)),
    FUNCTION(F17, "hybrid of 5", few_dims, 10, 1700, HYBRID(PARTS_17)),
    FUNCTION(F18, "hybrid of 5", few_dims, 10, 1800, HYBRID(PARTS_18)),
    FUNCTION(F19, "hybrid of 5", few_dims, 10, 1900, HYBRID(PARTS_19)),
    FUNCTION(F20, "hybrid of 6", dims + 1, 10, 2000,
        HYBRID({HGBAT, 0.1}, {KATSUURA, 0.1}, {ACKLEY, 0.2}, {RASTRIGIN, 0.2}, {SCHWEFEL, 0.2},
               {SCHAFFER_F7, 0.2})),
    FUNCTION(F21, "composition of 3", dims, 2, 2100, COMPOSITION(
        OF(ROSENBROCK, 10,    1,    1,   0),
        OF(ELLIPTIC,   20,  1e4, 1e10, 100),
        OF(RASTRIGIN,  30,    1,    1, 200))),
    FUNCTION(F22, "composition of 3", dims, 2, 2200, COMPOSITION(
        OF(RASTRIGIN, 10,    1,    1,   0),
        OF(GRIEWANK,  20, 1000,  100, 100),
        OF(SCHWEFEL,  30,    1,    1, 200))),
    FUNCTION(F23, "composition of 4", dims, 2, 2300, COMPOSITION(
        OF(ROSENBROCK, 10,    1,    1,   0),
        OF(ACKLEY,     20, 1000,  100, 100),
        OF(SCHWEFEL,   30,    1,    1, 200),
        OF(RASTRIGIN,  40,    1,    1, 300))),
    FUNCTION(F24, "composition of 4", dims, 2, 2400, .orthogonal = true, .dense = true,
      COMPOSITION(
        OF(ACKLEY,    10, 1000,  100,   0),
        OF(ELLIPTIC,  20,  1e4, 1e10, 100),
        OF(GRIEWANK,  30, 1000,  100, 200),
        OF(RASTRIGIN, 40,    1,    1, 300))),
    FUNCTION(F25, "composition of 5", dims, 2, 2500, COMPOSITION(
        OF(RASTRIGIN,  10,  1e4, 1000,   0),
        OF(HAPPY_CAT,  20, 1000, 1000, 100),
        OF(ACKLEY,     30, 1000,  100, 200),
        OF(DISCUS,     40,  1e4, 1e10, 300),
        OF(ROSENBROCK, 50,    1,    1, 400))),
    FUNCTION(F26, "composition of 5", dims, 2, 2600, COMPOSITION(
        OF(SCHAFFER,   10,  1e4,  2e7,   0),
        OF(SCHWEFEL,   20,    1,    1, 100),
        OF(GRIEWANK,   20, 1000,  100, 200),
        OF(ROSENBROCK, 30,    1,    1, 300),
        OF(RASTRIGIN,  40,  1e4, 1000, 400))),
    FUNCTION(F27, "composition of 6", dims, 2, 2700, COMPOSITION(
        OF(HGBAT,      10,  1e4, 1000,   0),
        OF(RASTRIGIN,  20,  1e4, 1000, 100),
        OF(SCHWEFEL,   30,  1e4, 4000, 200),
        OF(BENT_CIGAR, 40,  1e4, 1e30, 300),
        OF(ELLIPTIC,   50,  1e4, 1e10, 400),
        OF(SCHAFFER,   60,  1e4,  2e7, 500))),
    FUNCTION(F28, "composition of 6", dims, 2, 2800, COMPOSITION(
        OF(ACKLEY,     10, 1000,  100,   0),
        OF(GRIEWANK,   20, 1000,  100, 100),
        OF(DISCUS,     30,  1e4, 1e10, 200),
        OF(ROSENBROCK, 40,    1,    1, 300),
        OF(HAPPY_CAT,  50, 1000, 1000, 400),
        OF(SCHAFFER,   60,  1e4,  2e7, 500))),
    FUNCTION(F29, "composition of 3 hybrids", few_dims, 10, 2900, COMPOSITION(
        OF_HYBRID(PARTS_15, 10, 0), OF_HYBRID(PARTS_16, 30, 100), OF_HYBRID(PARTS_17, 50, 200))),
    FUNCTION(F30, "composition of 3 hybrids", few_dims, 10, 3000, COMPOSITION(
        OF_HYBRID(PARTS_15, 10, 0), OF_HYBRID(PARTS_18, 30, 100), OF_HYBRID(PARTS_19, 50, 200))),
};
/* clang-format on */

static bool prepare(cec_builder *b) {
    const cec_plan *plan = cec_follow_recipe(b, b->entry->facts, (cec_manner){0});
    if (!plan) return false;
    if (b->number != 9) return true;
    /* Levy's minimum is where the rotated point is all ones, and so not at the shift. */
    double *step = cec_allocate(b, b->dim, sizeof *step);
    for (int i = 0; step && i < b->dim; i++) step[i] = 1;
    if (!step || !cec_solve(b, plan->components->matrix, step)) return false;
    for (int i = 0; i < b->dim; i++) b->problem->x_best[i] += step[i];
    return true;
}

const cec_suite cec_suite_cec2017_bound = {
    COMPOSITE_SUITE(entries),
    .shares_letters = true,
    .alias = "cec2017",
    .prepare = prepare,
};
