/* The catalogue of CEC 2010. */
#include "engine/suite.h"
#include "suites/cec2010/problems.h"

typedef struct facts {
    cec_interval box;
    cec_interval shifts; /* what the official shift lies in, rounded outwards */
    double condition;    /* of the matrix; 0 where there is none */
} facts;

static const int dims[] = {10, 30, 0};

#define ENTRY(name, maths, text, ineq, eq, trait, ...)                                             \
    ENTRY_WITH_INSTANCES(facts, "cec2010/" #name, text, dims, 2, ineq, eq, CEC_##trait,            \
                         __VA_ARGS__),

static const cec_entry entries[] = {CEC2010_PROBLEMS(ENTRY)};

static bool prepare(cec_builder *b) {
    const facts *known = b->entry->facts;
    cec_set_box(b, known->box.low, known->box.high);
    const cec_matrix_spec matrix = {.prefix = "M",
                                    .file_number = b->number,
                                    .components = 1,
                                    .to = b->problem->model.matrix,
                                    .transposed = true,
                                    .condition = known->condition};
    return cec_load_shifts(b, b->number, 1, known->shifts) &&
           (!known->condition || cec_load_matrices(b, matrix));
}

DECLARE_KERNELS(cec2010)

const cec_suite cec_suite_cec2010 = {
    .name = "cec2010",
    .letters = "c",
    .entries = entries,
    .count = COUNT_OF(entries),
    .kernels = KERNELS(cec2010),
    .refusal_of_data_dir = "its organisers publish no data files",
    .prepare = prepare,
};
