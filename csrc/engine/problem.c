/* A problem's memory, its kernels and its accessors. */
#include "engine/problem.h"

#include <math.h>
#include <stdlib.h>

struct cec_block {
    struct cec_block *next;
};

enum { CACHE_LINE = 64 };

void *cec_problem_allocate(cec_problem *problem, size_t count, size_t size) {
    struct cec_block *block = calloc(1, sizeof *block + CACHE_LINE + (count + CEC_PADDING) * size);
    if (!block) return NULL;
    block->next = problem->blocks;
    problem->blocks = block;
    char *start = (char *)(block + 1);
    return start + (CACHE_LINE - (uintptr_t)start % CACHE_LINE);
}

cec_problem *cec_problem_blank(int dim, int n_ineq, int n_eq) {
    cec_problem *problem = calloc(1, sizeof *problem);
    if (!problem) return NULL;
    problem->model.dim = dim;
    problem->model.n_ineq = n_ineq;
    problem->model.n_eq = n_eq;
    problem->f_best = NAN;
    problem->lower = cec_problem_allocate(problem, dim, sizeof(double));
    problem->upper = cec_problem_allocate(problem, dim, sizeof(double));
    if (problem->lower && problem->upper) return problem;
    cec_problem_destroy(problem);
    return NULL;
}

void cec_problem_destroy(cec_problem *problem) {
    if (!problem) return;
    while (problem->blocks) {
        struct cec_block *block = problem->blocks;
        problem->blocks = block->next;
        free(block);
    }
    free(problem);
}

void cec_evaluate_serially(const cec_problem *problem, size_t n, const double *x, double *f,
                           double *g, double *h) {
    if (problem->width == 8)
        cec_evaluate_in_wide_packs(problem, n, x, f, g, h);
    else
        cec_evaluate_with(problem->batch, problem->width, problem, n, x, f, g, h);
}

const cec_info *cec_problem_info(const cec_problem *problem) { return problem->info; }
int cec_dim(const cec_problem *problem) { return problem->model.dim; }
int cec_n_ineq(const cec_problem *problem) { return problem->model.n_ineq; }
int cec_n_eq(const cec_problem *problem) { return problem->model.n_eq; }
const double *cec_lower(const cec_problem *problem) { return problem->lower; }
const double *cec_upper(const cec_problem *problem) { return problem->upper; }
double cec_f_best(const cec_problem *problem) { return problem->f_best; }
const double *cec_x_best(const cec_problem *problem) { return problem->x_best; }
const char *cec_code_path(const cec_problem *problem) { return problem->code_path; }
