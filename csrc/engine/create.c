/* Checks a request for a problem, and has its suite prepare it. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/numbers.h"
#include "system/system.h"

enum { MAX_THREADS = 1024 };

void *cec_allocate(cec_builder *b, size_t count, size_t size) {
    void *memory = cec_problem_allocate(b->problem, count, size);
    if (!memory) (void)FAIL(b, CEC_ERROR_MEMORY, "out of memory");
    return memory;
}

void cec_set_box(cec_builder *b, double lower, double upper) {
    for (int i = 0; i < b->dim; i++) {
        b->problem->lower[i] = lower;
        b->problem->upper[i] = upper;
    }
}

bool cec_set_optimum(cec_builder *b, double f, const double *x) {
    b->problem->f_best = f;
    b->problem->x_best = cec_allocate(b, b->dim, sizeof *x);
    if (x && b->problem->x_best) memcpy(b->problem->x_best, x, b->dim * sizeof *x);
    return b->problem->x_best != NULL;
}

static bool check_options(cec_builder *b) {
    static const char *const revisions[] = CEC_REVISION_NAMES;
    const cec_options *o = &b->options;
    const cec_info *info = &b->entry->info;
    if (o->mode != CEC_EXACT && o->mode != CEC_FAST)
        return FAIL(b, CEC_ERROR_ARGUMENT, "mode must be CEC_EXACT or CEC_FAST");
    if ((unsigned)o->revision >= COUNT_OF(revisions))
        return FAIL(b, CEC_ERROR_ARGUMENT, "revision must be a cec_revision");
    if (o->revision != CEC_CURRENT && o->revision != b->suite->earlier_revision)
        return FAIL(b, CEC_ERROR_ARGUMENT,
                    "%s has no revision '%s'; CEC 2020 has 'competition', and CEC 2017 "
                    "constrained has 'original'",
                    info->id, revisions[o->revision]);
    if (o->threads < 0 || o->threads > MAX_THREADS)
        return FAIL(b, CEC_ERROR_ARGUMENT, "threads must be from 1 to %d, not %d", MAX_THREADS,
                    o->threads);
    if (o->instance < 0)
        return FAIL(b, CEC_ERROR_ARGUMENT, "instance must be 0 or more, not %d", o->instance);
    if (o->instance && !info->min_instance_dim)
        return FAIL(b, CEC_ERROR_ARGUMENT,
                    "%s has no instances; most with shifts and rotations have", info->id);
    if (o->instance && o->revision != CEC_CURRENT)
        return FAIL(b, CEC_ERROR_ARGUMENT, "instances exist only in the current revision");
    if (o->instance && o->data_dir)
        return FAIL(b, CEC_ERROR_ARGUMENT, "an instance draws its own numbers: drop data_dir");
    if (o->data_dir && b->suite->refusal_of_data_dir)
        return FAIL(b, CEC_ERROR_ARGUMENT, "%s takes no data_dir: %s", info->id,
                    b->suite->refusal_of_data_dir);
    if (o->noiseless > 1) return FAIL(b, CEC_ERROR_ARGUMENT, "noiseless must be 0 or 1");
    for (size_t i = 0; i < COUNT_OF(o->reserved); i++)
        if (o->reserved[i])
            return FAIL(b, CEC_ERROR_ARGUMENT, "the options' reserved fields must be zero");
    return true;
}

static bool check_dimension(cec_builder *b) {
    const cec_info *info = &b->entry->info;
    const int least = b->options.instance ? info->min_instance_dim : info->min_dim;
    const int most = b->options.instance ? CEC_MAX_DIM : info->max_dim;
    if (b->dim == 0 && !info->dims[1]) b->dim = info->dims[0];
    if (least && b->dim >= least && b->dim <= most) return true;
    if (b->suite->allows_unlisted_dim && b->suite->allows_unlisted_dim(b)) return true;

    char supported[128];
    int length = 0;
    for (const int *dim = info->dims; *dim; dim++) {
        if (*dim == b->dim) return true;
        length += snprintf(supported + length, sizeof supported - length, "%s%d",
                           length ? ", " : "", *dim);
    }
    if (least) snprintf(supported, sizeof supported, "%d to %d", least, most);
    if (b->dim == 0)
        return FAIL(b, CEC_ERROR_DIMENSION, "%s needs a dimension (dim); supported: %s", info->id,
                    supported);
    return FAIL(b, CEC_ERROR_DIMENSION, "%s has no dimension %d; supported: %s", info->id, b->dim,
                supported);
}

static bool choose_path(cec_builder *b) {
    char buffer[CEC_TEXT_SIZE];
    const char *wanted = cec_getenv("CEC_NATIVE_CODE_PATH", buffer);
    b->path = cec_choose_code_path(wanted);
    b->path_is_forced = *wanted;
    if (b->path) return true;
    char usable[64];
    int length = 0;
    for (size_t i = 0; cec_available_code_path(i); i++)
        length += snprintf(usable + length, sizeof usable - length, "%s%s", i ? ", " : "",
                           cec_available_code_path(i));
    return FAIL(b, CEC_ERROR_ARGUMENT, "CEC_NATIVE_CODE_PATH is '%.40s', but this machine runs: %s",
                wanted, usable);
}

static bool tabulate_indices(cec_builder *b) {
    double *index = cec_allocate(b, b->dim, sizeof *index);
    double *root = cec_allocate(b, b->dim, sizeof *root);
    if (!index || !root) return false;
    for (int i = 0; i < b->dim + CEC_PADDING; i++) {
        index[i] = i + 1;
        root[i] = sqrt(index[i]);
    }
    b->problem->model.index = index;
    b->problem->model.root_index = root;
    return true;
}

/* Packs of eight would double the stack that the largest dimensions need, so those do without. */
static void widen_batches(cec_builder *b, cec_batch_kernel *wide) {
    if (b->dim > CEC_MAX_DIM / 2) return;
    b->problem->narrow_batch = b->problem->batch;
    b->problem->batch = wide;
    b->problem->width = 8;
    b->problem->spares_clock = !b->path_is_forced && cec_avx512_slows_clock();
}

/* What has no build for the chosen code path takes that of the next path which has one. */
static void choose_kernels(cec_builder *b) {
    const cec_kernel_tables *of_paths =
        b->suite->kernels_of ? b->suite->kernels_of(b->entry) : b->suite->kernels;
    const cec_kernel_tables *chosen = &of_paths[b->path - cec_code_paths];
    b->problem->code_path = b->path->name;
    while (!of_paths[b->path - cec_code_paths].point[CEC_LIBRARY]) b->path++;
    const cec_kernel_tables *tables = &of_paths[b->path - cec_code_paths];
    const int i = b->suite->has_one_kernel ? 0 : b->number - 1;
    /* Without a build of its own, fast mode is exact mode, with its shortcut. */
    const bool has_fast_build = tables->point[CEC_POLYNOMIALS] != tables->point[CEC_LIBRARY];
    cec_maths maths = CEC_LIBRARY;
    if (has_fast_build && (b->options.mode == CEC_FAST || tables->point[CEC_LIBRARY][i].arithmetic))
        maths = CEC_POLYNOMIALS;
    else if (!cec_shortcut_obstacle(b->path->name))
        maths = CEC_SHORTCUT;
    b->problem->point = tables->point[maths][i].point;
    b->problem->batch = tables->batch[maths] ? tables->batch[maths][i].batch : NULL;
    b->problem->width = b->path->width;
    if (chosen != tables && chosen->batch[maths]) widen_batches(b, chosen->batch[maths][i].batch);
}

static bool build(cec_builder *b) {
    if (!check_options(b) || !check_dimension(b) || !choose_path(b)) return false;
    const cec_info *info = &b->entry->info;
    cec_problem *problem = b->problem = cec_problem_blank(b->dim, info->n_ineq, info->n_eq);
    if (!problem) return FAIL(b, CEC_ERROR_MEMORY, "out of memory");
    problem->info = info;
    problem->mode = b->options.mode;
    problem->revision = b->options.revision;
    choose_kernels(b);
    problem->checksum = CEC_EMPTY_CHECKSUM;
    cec_seed_instance(b);
    if (!tabulate_indices(b) || !b->suite->prepare(b)) return false;
    problem->threads = b->options.threads;
    for (int with_constraints = 0; with_constraints < 2; with_constraints++)
        problem->points_per_thread[with_constraints] =
            problem->threads > 1 ? cec_measure_points_per_thread(problem, with_constraints)
                                 : SIZE_MAX;
    if (!cec_has_trait(info, CEC_NOISY) || b->options.noiseless) return true;
    return cec_add_noise(problem, b->suite->noisy_value) ||
           FAIL(b, CEC_ERROR_MEMORY, "out of memory");
}

static cec_status refuse_id(const char *id, cec_error *error) {
    const cec_suite *suite = cec_suite_named_in(id);
    if (!suite || !suite->titles_are_names)
        return cec_fail(
            error, CEC_ERROR_UNKNOWN_PROBLEM,
            "unknown or ambiguous problem '%.80s'; ids look like cec2006/g01, "
            "cec2010/C01, cec2017/C01 and cec2022/F1. The suites are those of CEC 2005, "
            "2006, 2010, 2013, 2014, 2017, 2019, 2020, 2021 and 2022",
            id);
    const cec_info *first = &suite->entries[0].info, *last = &suite->entries[suite->count - 1].info;
    return cec_fail(error, CEC_ERROR_UNKNOWN_PROBLEM,
                    "unknown problem '%.80s'; the ids are %s to %s, or whole titles such as "
                    "'%s/%s'. `cec-native list %s` prints them",
                    id, first->id, last->id, suite->name, last->title, suite->name);
}

cec_status cec_problem_create(cec_problem **problem, const char *id, int dim,
                              const cec_options *options, cec_error *error) {
    if (problem) *problem = NULL;
    if (!problem || !id)
        return cec_fail(error, CEC_ERROR_ARGUMENT, "the problem's pointer or its id is NULL");
    cec_builder b = {.dim = dim, .error = error};
    if (options) b.options = *options;
    b.entry = cec_find_entry(id, &b.suite);
    if (!b.entry) return refuse_id(id, error);
    b.number = (int)((b.entry - b.suite->entries) >> b.suite->switches) + 1;
    if (!build(&b)) {
        cec_problem_destroy(b.problem);
        return b.status;
    }
    *problem = b.problem;
    return cec_fail(error, CEC_OK, "%s", "");
}
