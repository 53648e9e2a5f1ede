/* CEC 2005 (Suganthan, Hansen, Liang, Deb, Chen, Auger and Tiwari, technical report, 2005), as
 * the C program computes it in doubles. */
#include <math.h>

#include "composite/recipe.h"
#include "engine/numbers.h"

#define SUITE "cec2005"
#define PI 3.14159265358979323846

typedef struct facts {
    cec_recipe recipe; /* first, since that is what other suites' entries hold */
    double lower, upper;
    double noise; /* the value, or that of the last component, is multiplied by 1 + noise |N| */
} facts;

static const int dims[] = {2, 10, 30, 50, 0};

/* name, title, traits, F*, the bounds, the noise, and the rest of a recipe */
#define ENTRY(name, text, traits, optimum, low, high, amount, ...)                                 \
    ENTRY_WITH_INSTANCES(facts, SUITE "/" #name, text, dims, 0, 0, 0, traits,                      \
                         {.f_best = optimum, __VA_ARGS__}, low, high, amount)

/* A component has its function, sigma and lambda. The bias follows from its place. */
#define WITH(basic, sigma, lambda) OF(basic, sigma, 1, lambda, 0)
#define PLAIN(basic, sigma, lambda) OF_UNROTATED(basic, sigma, 1, lambda, 0)

/* clang-format off */
#define FIRST_COMPOSITION(X) COMPOSITION(                                                          \
    X(RASTRIGIN,   1, 1),        X(RASTRIGIN,   1, 1),                                             \
    X(WEIERSTRASS, 1, 10),       X(WEIERSTRASS, 1, 10),                                            \
    X(GRIEWANK,    1, 1.0 / 12), X(GRIEWANK,    1, 1.0 / 12),                                      \
    X(ACKLEY_2005, 1, 5.0 / 32), X(ACKLEY_2005, 1, 5.0 / 32),                                      \
    X(SPHERE,      1, 1.0 / 20), X(SPHERE,      1, 1.0 / 20))

#define SECOND_COMPOSITION(sigma, lambda) COMPOSITION(                                             \
    WITH(ACKLEY_2005, sigma, lambda), WITH(ACKLEY_2005, 2,   5.0 / 32),                            \
    WITH(RASTRIGIN,   1.5, 2),        WITH(RASTRIGIN,   1.5, 1),                                   \
    WITH(SPHERE,      1,   1.0 / 10), WITH(SPHERE,      1,   1.0 / 20),                            \
    WITH(WEIERSTRASS, 1.5, 20),       WITH(WEIERSTRASS, 1.5, 10),                                  \
    WITH(GRIEWANK,    2,   1.0 / 6),  WITH(GRIEWANK,    2,   1.0 / 12))

#define THIRD_COMPOSITION COMPOSITION(                                                             \
    WITH(SCHAFFER,                 1, 1.0 / 4), WITH(SCHAFFER,                 1, 1.0 / 20),       \
    WITH(RASTRIGIN,                1, 5),       WITH(RASTRIGIN,                1, 1),              \
    WITH(GRIEWANK_ROSENBROCK_2005, 1, 5),       WITH(GRIEWANK_ROSENBROCK_2005, 2, 1),              \
    WITH(WEIERSTRASS,              2, 50),      WITH(WEIERSTRASS,              2, 10),             \
    WITH(GRIEWANK,                 2, 1.0 / 8), WITH(GRIEWANK,                 2, 1.0 / 40))

#define FOURTH_COMPOSITION COMPOSITION(                                                            \
    WITH(WEIERSTRASS,              2, 10),       WITH(SCHAFFER,            2, 1.0 / 4),            \
    WITH(GRIEWANK_ROSENBROCK_2005, 2, 1),        WITH(ACKLEY_2005,         2, 5.0 / 32),           \
    WITH(RASTRIGIN,                2, 1),        WITH(GRIEWANK,            2, 1.0 / 20),           \
    WITH(STEP_SCHAFFER,            2, 1.0 / 10), WITH(STEP_RASTRIGIN_2005, 2, 1),                  \
    WITH(ELLIPTIC_2005,            2, 1.0 / 20), WITH(NOISY_SPHERE,        2, 1.0 / 20))

static const cec_entry entries[] = {
    ENTRY(F1, "sphere", CEC_SEPARABLE, -450, -100, 100, 0, UNROTATED(SPHERE)),
    ENTRY(F2, "Schwefel 1.2", CEC_PLAIN, -450, -100, 100, 0, UNROTATED(SCHWEFEL_1_2)),
    ENTRY(F3, "elliptic", CEC_ROTATED, -450, -100, 100, 0, ALONE(ELLIPTIC_2005)),
    ENTRY(F4, "Schwefel 1.2", CEC_NOISY, -450, -100, 100, 0.4, UNROTATED(SCHWEFEL_1_2), .file = 2),
    ENTRY(F5, "Schwefel 2.6", CEC_PLAIN, -310, -100, 100, 0, UNROTATED(SCHWEFEL_2_6)),
    ENTRY(F6, "Rosenbrock", CEC_PLAIN, 390, -100, 100, 0, UNROTATED(ROSENBROCK_2005)),
    ENTRY(F7, "Griewank", CEC_ROTATED | CEC_UNBOUNDED, -180, 0, 600, 0, ALONE(GRIEWANK)),
    ENTRY(F8, "Ackley", CEC_ROTATED, -140, -32, 32, 0, ALONE(ACKLEY_2005)),
    ENTRY(F9, "Rastrigin", CEC_SEPARABLE, -330, -5, 5, 0, UNROTATED(RASTRIGIN), .file = 10),
    ENTRY(F10, "Rastrigin", CEC_ROTATED, -330, -5, 5, 0, ALONE(RASTRIGIN)),
    ENTRY(F11, "Weierstrass", CEC_ROTATED, 90, -0.5, 0.5, 0, ALONE(WEIERSTRASS)),
    ENTRY(F12, "Schwefel 2.13", CEC_PLAIN, -460, -PI, PI, 0, UNROTATED(SCHWEFEL_2_13)),
    ENTRY(F13, "Griewank of Rosenbrock", CEC_PLAIN, -130, -3, 1, 0,
        UNROTATED(GRIEWANK_ROSENBROCK_2005)),
    ENTRY(F14, "expanded Schaffer F6", CEC_ROTATED, -300, -100, 100, 0, ALONE(SCHAFFER_2005)),
    ENTRY(F15, "composition of 10", CEC_PLAIN, 120, -5, 5, 0, FIRST_COMPOSITION(PLAIN), .file = 16),
    ENTRY(F16, "composition of 10", CEC_ROTATED, 120, -5, 5, 0, FIRST_COMPOSITION(WITH)),
    ENTRY(F17, "composition of 10", CEC_ROTATED | CEC_NOISY, 120, -5, 5, 0.2,
        FIRST_COMPOSITION(WITH), .file = 16),
    ENTRY(F18, "composition of 10", CEC_ROTATED, 10, -5, 5, 0, SECOND_COMPOSITION(1, 5.0 / 16)),
    ENTRY(F19, "composition of 10", CEC_ROTATED, 10, -5, 5, 0, SECOND_COMPOSITION(0.1, 1.0 / 64),
        .file = 18),
    ENTRY(F20, "composition of 10", CEC_ROTATED, 10, -5, 5, 0, SECOND_COMPOSITION(1, 5.0 / 16),
        .file = 18),
    ENTRY(F21, "composition of 10", CEC_ROTATED, 360, -5, 5, 0, THIRD_COMPOSITION),
    ENTRY(F22, "composition of 10", CEC_ROTATED, 360, -5, 5, 0, THIRD_COMPOSITION),
    ENTRY(F23, "composition of 10", CEC_ROTATED, 360, -5, 5, 0, THIRD_COMPOSITION, .file = 21),
    ENTRY(F24, "composition of 10", CEC_ROTATED | CEC_NOISY, 260, -5, 5, 0.1, FOURTH_COMPOSITION),
    ENTRY(F25, "composition of 10", CEC_ROTATED | CEC_NOISY | CEC_UNBOUNDED, 260, 2, 5, 0.1,
        FOURTH_COMPOSITION, .file = 24),
};
/* clang-format on */

enum { TABLE_SIZE = 50 }; /* the rows and columns that we have of F5's and F12's tables */
static const double HEIGHT = 2000; /* of a component, at the point where it is measured */

/* ---- The functions with numbers of their own ---- */

/* Three optima are moved onto the bounds. */
static void move_optimum(int number, int dim, double *o) {
    for (int i = 1; i <= dim; i++) {
        if (number == 5 && i <= (dim + 3) / 4) o[i - 1] = -100;
        if (number == 5 && i >= 3 * dim / 4) o[i - 1] = 100;
        if (number == 8 && i % 2) o[i - 1] = -32;
        if (number == 20 && i % 2 == 0) o[i - 1] = 5;
    }
}

/* The function is of A x, and not of a shifted point. */
static bool prepare_schwefel_2_6(cec_builder *b, cec_component *c, const double *o) {
    const int n = b->dim;
    const double *A = cec_load_table(b, "A_5", n, n);
    double *at_best = cec_allocate(b, n, sizeof *at_best);
    cec_matrix *matrix = cec_allocate(b, 1, sizeof *matrix);
    if (!A || !at_best || !matrix) return false;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) at_best[i] += A[i * n + j] * o[j];
    c->groups->table = at_best;
    c->matrix = matrix;
    return cec_prepare_matrix(b, matrix, A);
}

static bool prepare_schwefel_2_13(cec_builder *b, cec_component *c, const double *o) {
    const int n = b->dim;
    const double *of_sines = cec_load_table(b, "a_12", n, n);
    const double *of_cosines = cec_load_table(b, "b_12", n, n);
    double *table = cec_allocate(b, 2 * n * n + n, sizeof *table);
    if (!of_sines || !of_cosines || !table) return false;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            const double sine = of_sines[i * n + j], cosine = of_cosines[i * n + j];
            table[j * n + i] = sine;
            table[(n + j) * n + i] = cosine;
            table[2 * n * n + i] += sine * sin(o[j]) + cosine * cos(o[j]);
        }
    c->groups->table = table;
    return true;
}

static bool prepare_single(cec_builder *b, cec_plan *plan, const double *o) {
    cec_component *c = plan->components;
    double *origin = cec_allocate(b, b->dim, sizeof *origin);
    if (!origin) return false;
    if (b->number == 13 || b->number == 14) {
        c->groups->constants[0] = plan->added_last;
        plan->added_last = 0;
    }
    switch (c->groups->function) {
    case SCHWEFEL_2_6: c->shift = origin; return prepare_schwefel_2_6(b, c, o);
    case SCHWEFEL_2_13: c->shift = origin; return prepare_schwefel_2_13(b, c, o);
    case ROSENBROCK_2005:
    case GRIEWANK_ROSENBROCK_2005:
        for (int i = 0; i < b->dim; i++) origin[i] = o[i] - 1;
        c->shift = origin;
        return true;
    default: return true;
    }
}

/* ---- Compositions ---- */

/* Returns a component's value where every shifted and divided coordinate is 5 / lambda. */
static double height_of(const cec_builder *b, const cec_component *c) {
    static const double origin[TABLE_SIZE + CEC_PADDING];
    cec_plan alone = {.n_components = 1, .components = {*c}};
    alone.components->shift = origin;
    alone.components->scale = 1;
    cec_model model = b->problem->model;
    model.own = &alone;
    double y[TABLE_SIZE], height;
    for (int i = 0; i < b->dim; i++) y[i] = 5 / c->scale;
    b->problem->point(y, &height, NULL, NULL, &model);
    return height;
}

static void prepare_composition(const cec_builder *b, cec_plan *plan, const cec_recipe *recipe) {
    for (int k = 0; k < plan->n_components; k++) {
        const cec_ingredient *given = &recipe->ingredients[k];
        cec_component *c = &plan->components[k];
        c->scale = given->over;
        c->over = height_of(b, c);
        c->times = HEIGHT / c->over;
        c->bias = 100 * k;
        plan->variances[k] = 2.0 * b->dim * given->sigma * given->sigma;
    }
    plan->has_steps = b->number == 23;
    /* F17's noise leaves the optimum out, so that is added afterwards. */
    if (b->number != 17) {
        plan->added_first = plan->added_last;
        plan->added_last = 0;
    }
}

/* ---- The suite ---- */

static bool prepare(cec_builder *b) {
    const facts *given = b->entry->facts;
    cec_plan *plan = cec_follow_recipe(b, &given->recipe, (cec_manner){.is_of_2005 = true});
    if (!plan) return false;
    double *o = (double *)plan->components->shift;
    move_optimum(b->number, b->dim, o);
    cec_set_box(b, given->lower, given->upper);
    if (!cec_set_optimum(b, given->recipe.f_best, o)) return false;
    plan->noise = given->noise;
    if (plan->n_components == 1) return prepare_single(b, plan, o);
    prepare_composition(b, plan, &given->recipe);
    return true;
}

/* composite/formulas.c says what the parts are. A noisy component's height has noise too. */
static double noisy_value(const cec_model *model, const double *parts, double deviate,
                          double of_run) {
    const cec_plan *plan = model->own;
    const double factor = 1 + plan->noise * fabs(deviate);
    if (plan->added_last) return parts[0] * factor + plan->added_last;
    const cec_component *last = &plan->components[plan->n_components - 1];
    const double height = last->over * (1 + plan->noise * fabs(of_run));
    return parts[0] + parts[1] * (parts[2] * factor * (HEIGHT / height) + last->bias);
}

const cec_suite cec_suite_cec2005 = {
    .name = SUITE,
    .letters = "f",
    .shares_letters = true,
    .entries = entries,
    .count = COUNT_OF(entries),
    .kernels = KERNELS(composite),
    .has_one_kernel = true,
    .refusal_of_data_dir = "its numbers are built in",
    .prepare = prepare,
    .noisy_value = noisy_value,
};
