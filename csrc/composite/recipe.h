/* The terms in which the bound-constrained suites' tables are written: basic functions, hybrids of
 * them, and compositions of either. */
#ifndef CEC_RECIPE_H
#define CEC_RECIPE_H

#include "composite/plan.h"
#include "engine/suite.h"

typedef struct cec_share {
    cec_basic function;
    double share; /* of the variables: the reports' p */
} cec_share;

typedef struct cec_ingredient {
    const cec_share *function; /* one basic function, or a hybrid's; closed by NO_FUNCTION */
    bool unrotated;
    double sigma;
    double times, over; /* the reports' lambda, applied as times * value / over */
    double bias;
} cec_ingredient;

typedef struct cec_recipe {
    double f_best;
    const cec_ingredient *ingredients;
    int file; /* the number in the data files' names, if it is not the function's own */
    /* An instance's matrices are like the official ones: by default in blocks, of condition 2. */
    bool orthogonal, dense;
} cec_recipe;

#define SHARES(...) ((const cec_share[]){__VA_ARGS__, {NO_FUNCTION, 0}})
#define OF(basic, ...) {SHARES({basic, 1}), false, __VA_ARGS__}
#define OF_UNROTATED(basic, ...) {SHARES({basic, 1}), true, __VA_ARGS__}
#define OF_HYBRID(shares, sigma, bias) {SHARES(shares), false, sigma, 1, 1, bias}
#define COMPOSITION(...) .ingredients = (const cec_ingredient[]){__VA_ARGS__, {.function = NULL}}
#define ALONE(basic) COMPOSITION({.function = SHARES({basic, 1})})
#define UNROTATED(basic) COMPOSITION({.function = SHARES({basic, 1}), .unrotated = true})
#define HYBRID(...) COMPOSITION({.function = SHARES(__VA_ARGS__)})

/* name, title, official dimensions, an instance's least dimension, F*, and the rest of a recipe */
#define FUNCTION(...) FUNCTION_WITH(CEC_ROTATED, __VA_ARGS__)
#define FUNCTION_WITH(traits, name, text, official_dims, least, optimum, ...)                      \
    ENTRY_WITH_INSTANCES(cec_recipe, SUITE "/" #name, text, official_dims, least, 0, 0, traits,    \
                         .f_best = optimum, __VA_ARGS__)

#define COMPOSITE_SUITE(table)                                                                     \
    .name = SUITE, .letters = "f", .entries = table, .count = COUNT_OF(table),                     \
    .kernels = KERNELS(composite), .has_one_kernel = true, .data_folder = "input_data"

/* What a suite's program, or a revision of it, does in its own way. */
typedef struct cec_manner {
    /* A hybrid's groups are rounded down, and the last takes the rest. Or else: */
    bool rounds_up, rest_to_first, allows_empty_group;
    bool unshifted; /* and a composition's biases are 0 */
    bool unrotated, multiplies_by_identity;
    bool shares_data; /* all functions read one pair of files, and use two matrices each */
    bool is_of_2005;  /* no function has a scale, and a point is a row: z M in place of M z */
} cec_manner;

/* Sets the box, the optimum and the plan. Returns NULL if that fails. */
cec_plan *cec_follow_recipe(cec_builder *builder, const cec_recipe *recipe, cec_manner manner);

/* This is the `prepare` of a suite that has no cec_manner of its own. */
bool cec_prepare_from_recipe(cec_builder *builder);

DECLARE_KERNELS(composite)

#endif
