/* The inside of a problem, for the engine, the extension and the drop-in. MEX files of earlier
 * releases hand this structure to the recorder, so its layout must stay. */
#ifndef CEC_PROBLEM_H
#define CEC_PROBLEM_H

#include "cec.h"
#include "engine/compiler.h"
#include "engine/model.h"

struct cec_problem {
    cec_model model;
    cec_point_kernel *point;
    cec_batch_kernel *batch; /* NULL on the scalar path */
    size_t width;            /* points in a pack: a power of two */
    int threads;
    /* The fewest points that repay starting a thread: for f alone, and with the constraints. */
    size_t points_per_thread[2];

    const cec_info *info;
    const char *code_path;
    cec_mode mode;
    cec_revision revision;
    double *lower, *upper, *x_best, f_best;
    uint64_t checksum; /* of the shifts and matrices */
    struct cec_block *blocks;

    /* Earlier releases' problems end here. The first two of these are read only if `width` is 8,
     * and the last only if the problem is CEC_NOISY. */
    cec_batch_kernel *narrow_batch; /* for packs of four */
    bool spares_clock;              /* whether engine/wide_packs.c may prefer that kernel */
    struct cec_noise *noise;        /* NULL if it is turned off */
};

#define CEC_RELEASED_PROBLEM_SIZE offsetof(cec_problem, narrow_batch)
_Static_assert(sizeof(void *) != 8 || CEC_RELEASED_PROBLEM_SIZE == 592, "the layout must stay");

/* `info` is NULL for a problem that is not the library's. */
INLINE bool cec_has_trait(const cec_info *info, cec_trait trait) {
    return info && info->traits & trait;
}

INLINE bool cec_has_noise(const cec_problem *problem) {
    return cec_has_trait(problem->info, CEC_NOISY) && problem->noise;
}

/* Evaluates whole packs of `width` with `batch`, if that is not NULL, and the rest singly. */
INLINE void cec_evaluate_with(cec_batch_kernel *batch, size_t width, const cec_problem *problem,
                              size_t n, const double *x, double *f, double *g, double *h) {
    const cec_model *model = &problem->model;
    size_t i = batch ? n & ~(width - 1) : 0;
    if (i) batch(x, f, g, h, model, i);
    for (; i < n; i++)
        problem->point(x + i * model->dim, f + i, g ? g + i * model->n_ineq : NULL,
                       g ? h + i * model->n_eq : NULL, model);
}

/* Returns a problem with sizes and room for its bounds but no formula, or NULL without memory. */
cec_problem *cec_problem_blank(int dim, int n_ineq, int n_eq);

/* Returns zeroed memory that lives as long as the problem, padded for reading in packs. */
void *cec_problem_allocate(cec_problem *problem, size_t count, size_t size);

/* Evaluates on the calling thread. With g NULL only f is computed; otherwise no array is NULL. */
void cec_evaluate_serially(const cec_problem *problem, size_t n, const double *x, double *f,
                           double *g, double *h);

/* Does the same for a problem whose `width` is 8. */
void cec_evaluate_in_wide_packs(const cec_problem *problem, size_t n, const double *x, double *f,
                                double *g, double *h);

/* Does the same on up to problem->threads threads. */
void cec_evaluate_in_parallel(const cec_problem *problem, size_t n, const double *x, double *f,
                              double *g, double *h);

size_t cec_measure_points_per_thread(const cec_problem *problem, bool with_constraints);

/* Writes the message, if `error` is not NULL, and returns the status. */
cec_status cec_fail(cec_error *error, cec_status status, const char *format, ...) PRINTF_LIKE(3);

/* These describe a problem's suite. They return CEC_CURRENT and NULL if it has no such thing. */
cec_revision cec_earlier_revision(const char *id);
const char *cec_data_folder(const char *id);

/* Writes the folder of installed data. Returns false if the environment names none that fits. */
bool cec_data_home(char *folder, size_t size);

/* Says why exact mode cannot take its shortcut on this path, or returns NULL if it can. */
const char *cec_shortcut_obstacle(const char *code_path);

/* Returns the index-th code path of this machine, fastest first, or NULL past the last. */
const char *cec_available_code_path(size_t index);

#endif
