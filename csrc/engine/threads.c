/* Shares a large batch between threads.
 *
 * They start for one call and end with it. With no pool there is no global state, and nothing for
 * fork to break. The price is tens of microseconds, so only batches that repay it come here.
 */
#include <stdlib.h>

#include "engine/problem.h"
#include "system/system.h"

enum { GRAIN = 64 }; /* points; whole packs and whole cache lines */

static const double SECONDS_PER_THREAD = 80e-6;

typedef struct shared_job {
    const cec_problem *problem;
    const double *x;
    double *f, *g, *h;
    size_t n, next, threads;
} shared_job;

/* Slices shrink towards the end, so that the threads finish together even if one starts late. */
static size_t claim(shared_job *job, cec_team *team, size_t *first) {
    cec_lock(team);
    const size_t left = job->n - job->next;
    size_t count = (left / (2 * job->threads) / GRAIN + 1) * GRAIN;
    if (count > left) count = left;
    *first = job->next;
    job->next += count;
    cec_unlock(team);
    return count;
}

static void work(void *argument, cec_team *team) {
    shared_job *job = argument;
    const cec_model *model = &job->problem->model;
    for (size_t i, count; (count = claim(job, team, &i));)
        cec_evaluate_serially(job->problem, count, job->x + i * model->dim, job->f + i,
                              job->g ? job->g + i * model->n_ineq : NULL,
                              job->g ? job->h + i * model->n_eq : NULL);
}

void cec_evaluate_in_parallel(const cec_problem *problem, size_t n, const double *x, double *f,
                              double *g, double *h) {
    shared_job job = {.problem = problem, .x = x, .f = f, .g = g, .h = h, .n = n};
    job.threads = n / problem->points_per_thread[g != NULL];
    if (job.threads > (size_t)problem->threads) job.threads = problem->threads;
    if (job.threads > CEC_MOST_THREADS) job.threads = CEC_MOST_THREADS;
    cec_work_in_threads(job.threads, work, &job); /* if one is refused, the others do its share */
}

/* Costs span five orders of magnitude, so this times the problem. No value depends on that. */
size_t cec_measure_points_per_thread(const cec_problem *problem, bool with_constraints) {
    const size_t dim = problem->model.dim, n = dim > 100 ? 8 : 128;
    const size_t n_ineq = problem->model.n_ineq, n_eq = problem->model.n_eq;
    double *x = malloc(n * (dim + 1 + n_ineq + n_eq) * sizeof *x), least = 1;
    if (!x) return SIZE_MAX;
    for (size_t i = 0; i < n * dim; i++) {
        const double lower = problem->lower[i % dim], upper = problem->upper[i % dim];
        x[i] = lower + (upper - lower) * (double)(1 + i * 61 % 101) / 102;
    }
    double *f = x + n * dim, *g = f + n, *h = g + n * n_ineq;
    for (int trial = 0; trial < 3; trial++) {
        const double start = cec_steady_seconds();
        cec_evaluate_serially(problem, n, x, f, with_constraints ? g : NULL, h);
        const double seconds = cec_steady_seconds() - start;
        if (seconds < least) least = seconds;
    }
    free(x);
    return GRAIN + (size_t)(SECONDS_PER_THREAD / (least / n + 1e-10));
}
