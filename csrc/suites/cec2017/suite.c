/* The catalogue of CEC 2017, constrained. */
#include "suites/cec2017/checksums.h"
#include "suites/cec2017/problems.h"

typedef struct facts {
    double bound;       /* the box is [-bound, bound] */
    double shift_bound; /* likewise, what the official shift lies in */
    int matrices;
} facts;

static const int dims[] = {10, 30, 50, 100, 0};

#define ENTRY(name, maths, text, ineq, eq, trait, ...)                                             \
    ENTRY_WITH_INSTANCES(facts, "cec2017/" #name, text, dims, 2, ineq, eq, CEC_##trait,            \
                         __VA_ARGS__),

static const cec_entry entries[] = {CEC2017_PROBLEMS(ENTRY)};

/* The other rotated problems have jumps, or magnify the last bits of the rotated point. */
static bool is_smooth(int number) { return number == 5 || (number >= 21 && number <= 24); }

static bool prepare(cec_builder *b) {
    const facts *known = b->entry->facts;
    if (b->options.revision == CEC_ORIGINAL) b->problem->model.own = known;
    cec_set_box(b, -known->bound, known->bound);
    if (!cec_load_shifts(b, b->number, 1, (cec_interval){-known->shift_bound, known->shift_bound}))
        return false;
    for (int k = 0; k < known->matrices; k++) {
        const cec_matrix_spec matrix = {.prefix = known->matrices == 1 ? "M" : k ? "M2" : "M1",
                                        .file_number = b->number,
                                        .to = &b->problem->model.matrix[k],
                                        .components = 1,
                                        .condition = k ? 5 : 3};
        if (!cec_load_matrices(b, matrix)) return false;
        if (is_smooth(b->number)) cec_allow_fusing(b, matrix.to);
    }
    return true;
}

DECLARE_KERNELS(cec2017)

const cec_suite cec_suite_cec2017 = {
    .name = "cec2017",
    .letters = "c",
    .alias = "cec2017-constrained",
    .earlier_revision = CEC_ORIGINAL,
    .entries = entries,
    .count = COUNT_OF(entries),
    .kernels = KERNELS(cec2017),
    .data_folder = "inputData",
    .official_checksum = official_checksum,
    .prepare = prepare,
};
