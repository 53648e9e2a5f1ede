/* What a suite tells the engine, and the engine's functions for preparing a problem. */
#ifndef CEC_SUITE_H
#define CEC_SUITE_H

#include "engine/code_path.h"
#include "engine/noise.h"

typedef struct cec_entry {
    cec_info info;
    const void *facts; /* the suite's own */
} cec_entry;

/* An entry of a suite that has instances. The last arguments fill the suite's own type. */
#define ENTRY_WITH_INSTANCES(type, full_id, text, official_dims, least, ineq, eq, kind, ...)       \
    {                                                                                              \
        {.id = full_id, .title = text, .dims = official_dims, .min_instance_dim = least,           \
         .n_ineq = ineq, .n_eq = eq, .traits = kind},                                              \
            &(const type){__VA_ARGS__}                                                             \
    }

enum { CEC_PLAIN }; /* no trait */

#define CEC_REVISION_NAMES {"current", "competition", "original"}

typedef struct cec_builder cec_builder;

typedef struct cec_suite {
    const char *name;
    const char *letters; /* that start its problems' names, in lower case */
    const char *alias;  /* another name, or NULL */
    bool shares_letters; /* so a bare name, or a bare number after the alias, is another suite's */
    bool titles_are_names; /* so that "suite/a-title" is an id too */
    int switches;       /* each number has 2^switches entries, with names such as F3_110 */
    const cec_entry *entries;
    size_t count;
    const cec_kernel_tables *kernels; /* one for each code path */
    /* It takes the place of `kernels` in a suite with several files of formulas. */
    const cec_kernel_tables *(*kernels_of)(const cec_entry *entry);
    bool has_one_kernel;           /* for all its problems */
    cec_revision earlier_revision; /* CEC_CURRENT if it has none */
    const char *data_folder; /* the organisers' name for it, or NULL if they have none */
    const char *refusal_of_data_dir; /* why a suite that has numbers reads no folder; or NULL */
    /* Gives a file's checksum, in a suite whose numbers users install. */
    uint64_t (*official_checksum)(const char *name);
    /* Says whether a request may have a dimension that the catalogue leaves out. It may be NULL. */
    bool (*allows_unlisted_dim)(const cec_builder *builder);
    bool (*prepare)(cec_builder *builder);
    cec_noisy_value *noisy_value; /* for a suite with CEC_NOISY problems */
} cec_suite;

#define CEC_SUITES(X)                                                                              \
    X(cec2006) X(cec2010) X(cec2017) X(cec2020) X(kleeminty)                                       \
    X(cec2013) X(cec2014) X(cec2017_bound) X(cec2021) X(cec2022) X(cec2020_rw)                     \
    X(cec2019) X(cec2005)

#define CEC_SUITE_DECLARATION(name) extern const cec_suite cec_suite_##name;
CEC_SUITES(CEC_SUITE_DECLARATION)

/* Returns NULL if the id is unknown or ambiguous. */
const cec_entry *cec_find_entry(const char *id, const cec_suite **suite);

/* Returns the suite that an id names before its slash, or NULL. */
const cec_suite *cec_suite_named_in(const char *id);

const cec_suite *cec_suite_at(size_t index); /* NULL past the last */

/* A step that fails returns false or NULL, with the cause in `status` and `error`. */
struct cec_builder {
    cec_problem *problem;
    const cec_suite *suite;
    const cec_entry *entry;
    int number, dim;
    cec_options options;
    const cec_code_path_row *path;
    bool path_is_forced;
    uint64_t random_state;
    cec_status status;
    cec_error *error;
};

#define FAIL(builder, ...) ((builder)->status = cec_fail((builder)->error, __VA_ARGS__), false)

void *cec_allocate(cec_builder *builder, size_t count, size_t size);
void cec_set_box(cec_builder *builder, double lower, double upper);
/* Copies `x`, or leaves zeros if it is NULL. */
bool cec_set_optimum(cec_builder *builder, double f, const double *x);

/* ---- Shifts and matrices: built in, read from files, or drawn for an instance ---- */

typedef struct cec_interval {
    double low, high;
} cec_interval;

typedef struct cec_matrix_spec {
    const char *prefix; /* of the file's name: "M" */
    int file_number, components;
    cec_matrix *to;       /* with room for each component's */
    bool transposed;      /* for z M in place of M z */
    bool identity;        /* in place of any numbers */
    const int *row_orders; /* one for each component; or NULL */
    /* What an instance keeps: */
    double condition;
    const int *block_sizes[CEC_MAX_COMPONENTS]; /* closed by 0, in the rows' order; or NULL */
    bool random_blocks;     /* about sqrt(D) of them */
} cec_matrix_spec;

/* A `file_number` of 0 is the one file of a suite whose problems share their numbers. The shifts
 * lie one after another, from the model's first on. */
bool cec_load_shifts(cec_builder *builder, int file_number, int components, cec_interval range);
bool cec_load_matrices(cec_builder *builder, cec_matrix_spec spec);
/* Returns the numbers of <name>.txt, row by row. They live as long as the problem. */
const double *cec_load_table(cec_builder *builder, const char *name, int rows, int columns);
/* Lets fast mode fuse the matrix's products with its sums. What follows the matrix must have no
 * jump, and must not magnify last bits. */
void cec_allow_fusing(const cec_builder *builder, cec_matrix *matrix);
/* Replaces v by the x for which M x = v. */
bool cec_solve(cec_builder *builder, const cec_matrix *matrix, double *v);
/* Returns the components' permutations one after another, each counted from 0. */
const int *cec_load_permutations(cec_builder *builder, int file_number, int components);

#endif
