/* From a recipe to a plan: the numbers, the hybrids' groups, and each function's constants. */
#include <math.h>

#include "composite/recipe.h"

#define PI 3.14159265358979323846

#define PLAIN(name, factor) [name] = {factor, name, 1, 0, false},
#define ROTATING(name, ...) [name] = {__VA_ARGS__, true},
static const struct {
    double scale;
    cec_basic ends_in;
    double alpha, beta;
    bool rotates;
} basics[] = {CEC_BASIC_FUNCTIONS(PLAIN) CEC_ROTATING_FUNCTIONS(ROTATING)};

/* ---- Constants. Each is rounded as the organisers' programs round it at every point. ---- */

static bool tabulate(cec_builder *b, cec_group *group, cec_manner manner) {
    const int n = group->size, length = n + WEIERSTRASS_TERMS + CEC_PADDING;
    double *table = cec_allocate(b, 3 * length, sizeof *table), *constants = group->constants;
    if (!table) return false;
    double *stretches = table + length, *slopes = stretches + length;
    group->table = table, group->stretches = stretches, group->slopes = slopes;
    for (int i = 0; basics[group->function].rotates && i < n; i++) {
        stretches[i] = pow(basics[group->function].alpha, 1.0 * i / (n - 1) / 2);
        slopes[i] = basics[group->function].beta * i / (n - 1);
    }
    switch (basics[group->function].ends_in) {
    case ELLIPTIC:
        for (int i = 0; i < n; i++) table[i] = pow(10, 6.0 * i / (n - 1));
        break;
    case ELLIPTIC_2005:
        for (int i = 0; i < n; i++) table[i] = pow(1e6, i / (n - 1.0));
        break;
    case KATSUURA: constants[0] = 10 / pow(n, 1.2), constants[1] = 10.0 / n / n; break;
    case LUNACEK:
        constants[0] = 1 - 1 / (2 * pow(n + 20, 0.5) - 8.2);
        constants[1] = -pow((6.25 - 1) / constants[0], 0.5);
        break;
    case POWERS_2013:
        for (int i = 0; i < n; i++) table[i] = 2 + 4 * i / (n - 1); /* a whole division */
        break;
    case WEIERSTRASS: {
        double power = 1, at_centre = 0;
        for (int j = 0; j < WEIERSTRASS_TERMS; j++, power *= 3) {
            table[j] = 2 * PI * power;
            at_centre += ldexp(cos(table[j] * 0.5), -j);
        }
        if (manner.is_of_2005)
            for (int i = 0; i < n; i++) constants[0] += at_centre;
        else
            constants[0] = n * at_centre;
        break;
    }
    default: break;
    }
    return true;
}

/* ---- A hybrid's groups ---- */

/* A share that should be a whole number may be rounded to a little below it. */
static double whole_part(double size) { return floor(size + 1e-9); }

/* Every group but `rest` gets its rounded share, and `rest` what is left. */
static bool share_out(const cec_share *shares, int count, int dim, int rest,
                      double (*round)(double), int *sizes) {
    sizes[rest] = dim;
    for (int k = 0; k < count; k++) {
        if (k == rest) continue;
        sizes[k] = (int)fmax(1, round(shares[k].share * dim));
        sizes[rest] -= sizes[k];
    }
    return sizes[rest] > 0;
}

/* Returns the number of groups. `sizes` is closed by 0. */
static int size_groups(const cec_share *shares, int dim, cec_manner manner, int *sizes) {
    int count = 0;
    while (shares[count].function) count++;
    sizes[count] = 0;
    const int rest = manner.rest_to_first ? 0 : count - 1;
    /* Rounding up can leave nothing: officially only for CEC 2020's F6 at D = 5. */
    if (!manner.rounds_up)
        share_out(shares, count, dim, rest, whole_part, sizes);
    else if (!share_out(shares, count, dim, rest, ceil, sizes) && !manner.allows_empty_group)
        share_out(shares, count, dim, count - 1, floor, sizes);
    return count;
}

static bool fill_groups(cec_builder *b, cec_component *c, const cec_share *shares, const int *sizes,
                        cec_manner manner) {
    for (int k = 0, first = 0; k < c->n_groups; first += sizes[k++]) {
        const cec_basic function = shares[k].function;
        /* The programs hand Schaffer's F7 the first variables, and not those of its group. */
        c->groups[k] = (cec_group){.function = function,
                                   .first = function == SCHAFFER_F7 ? 0 : first,
                                   .size = sizes[k],
                                   .scale = manner.is_of_2005 ? 1 : basics[function].scale,
                                   .model = &b->problem->model,
                                   .shift = c->shift};
        if (!tabulate(b, &c->groups[k], manner)) return false;
    }
    c->scale = c->n_groups > 1 ? 1 : c->groups->scale;
    if (c->n_groups == 1 && basics[shares->function].rotates) {
        c->groups->matrix = c->matrix;
        c->matrix = NULL;
    }
    return true;
}

/* Whether the last bits of the function's argument stay last bits of its value. */
static bool is_smooth(cec_basic function) {
    static const cec_basic smooth[] = {ACKLEY,     BENT_CIGAR, DISCUS,  ELLIPTIC, GRIEWANK,
                                       LEVY_2017,  LEVY_2022,  LUNACEK, POWERS,   RASTRIGIN,
                                       ROSENBROCK, SCHAFFER,   SPHERE,  ZAKHAROV};
    for (size_t k = 0; k < COUNT_OF(smooth); k++)
        if (function == smooth[k]) return true;
    return false;
}

static bool has_smooth_groups(const cec_component *c) {
    for (int k = 0; k < c->n_groups; k++)
        if (!is_smooth(c->groups[k].function)) return false;
    return true;
}

/* ---- The whole function ---- */

static bool load_shifts(cec_builder *b, int file, int count, cec_manner manner) {
    if (!manner.unshifted) return cec_load_shifts(b, file, count, (cec_interval){-80, 80});
    return (b->problem->model.shift[0] = cec_allocate(b, count * b->dim, sizeof(double))) != NULL;
}

cec_plan *cec_follow_recipe(cec_builder *b, const cec_recipe *recipe, cec_manner manner) {
    cec_model *model = &b->problem->model;
    cec_plan *plan = cec_allocate(b, 1, sizeof *plan);
    cec_matrix *rotations = cec_allocate(b, CEC_MAX_COMPONENTS, sizeof *rotations);
    if (!plan || !rotations) return NULL;
    model->own = plan;
    plan->added_last = recipe->f_best;
    plan->is_of_2005 = manner.is_of_2005;
    for (size_t k = 0; k < COUNT_OF(plan->variances); k++) plan->variances[k] = 1;

    const int file = manner.shares_data ? 0 : recipe->file ? recipe->file : b->number;
    int count = 0, sizes[CEC_MAX_COMPONENTS][CEC_MAX_GROUPS + 1];
    cec_matrix_spec matrices = {.prefix = "M",
                                .file_number = file,
                                .to = rotations,
                                .transposed = manner.is_of_2005,
                                .identity = manner.multiplies_by_identity,
                                .condition = recipe->orthogonal || manner.shares_data ? 1 : 2,
                                .random_blocks = !recipe->dense && !manner.shares_data};
    bool rotated = false;
    for (const cec_ingredient *given = recipe->ingredients; given->function; given++, count++) {
        cec_component *c = &plan->components[count];
        if ((c->n_groups = size_groups(given->function, b->dim, manner, sizes[count])) > 1)
            matrices.block_sizes[count] = sizes[count];
        if (!given->unrotated && !manner.unrotated) c->matrix = &rotations[count];
        rotated |= c->matrix != NULL;
    }
    plan->n_components = matrices.components = count;
    /* The fifth component of CEC 2013 never needs a second matrix. */
    if (manner.shares_data && count < 5) matrices.components++;
    if (matrices.block_sizes[0] && !(matrices.row_orders = cec_load_permutations(b, file, count)))
        return NULL;
    if (!load_shifts(b, file, count, manner) || (rotated && !cec_load_matrices(b, matrices)))
        return NULL;

    for (int k = 0; k < count; k++) {
        const cec_ingredient *given = &recipe->ingredients[k];
        cec_component *c = &plan->components[k];
        c->shift = model->shift[0] + k * b->dim;
        c->shuffle = matrices.row_orders;
        c->times = given->times, c->over = given->over;
        c->bias = manner.unshifted ? 0 : given->bias;
        plan->variances[k] = given->sigma * given->sigma;
        if (!fill_groups(b, c, given->function, sizes[k], manner)) return NULL;
        /* CEC 2013 rotates twice, and the matrices of CEC 2005 stretch too much. */
        if (!manner.shares_data && !manner.is_of_2005 && has_smooth_groups(c))
            cec_allow_fusing(b, &rotations[k]);
    }
    cec_set_box(b, -100, 100);
    return cec_set_optimum(b, recipe->f_best, model->shift[0]) ? plan : NULL;
}

bool cec_prepare_from_recipe(cec_builder *b) {
    return cec_follow_recipe(b, b->entry->facts, (cec_manner){0}) != NULL;
}
