/* The part of a run that the Python binding and the recorder use directly. */
#ifndef CEC_RUN_H
#define CEC_RUN_H

#include "engine/problem.h"

/* Evaluates the run's next n points, with its own noise, but does not count them. */
void cec_run_compute(const cec_run *run, size_t n, const double *x, double *f, double *g,
                     double *h);

/* Counts evaluated points until the run finishes, and returns how many that was. Under
 * CEC_BOX_UNRELAXABLE it overwrites the values of those outside the box. */
size_t cec_run_count(cec_run *run, size_t n, const double *x, double *f, double *g, double *h);

/* Counts evaluations that have no point to record. Returns false if they overran the budget. */
bool cec_run_spend(cec_run *run, int64_t evaluations);

/* Returns a checksum of the objective values that were counted. */
uint64_t cec_run_path(const cec_run *run);

/* ---- A run in a user's C function ---- */

typedef struct cec_parameter {
    const char *name; /* NULL closes a list */
    double value;
    bool was_read;
} cec_parameter;

/* Evaluates and counts n points in place of the library. Returning false ends the run. */
typedef bool cec_callback(void *context, size_t n, const double *x, double *f, double *g,
                          double *h);

/* What a run has for as long as it is lent to an algorithm. */
typedef struct cec_loan {
    cec_parameter *parameters;
    cec_callback *evaluate;
    void *context;
    /* `evaluate` takes each call that reaches a multiple of this power of two in evaluations. */
    int64_t period;
} cec_loan;

/* Calls the algorithm, and gives its status. The run ends, without warning, once only `held_back`
 * evaluations remain; `was_cut` tells whether the algorithm met that end. */
int cec_run_lend(cec_run *run, cec_algorithm *algorithm, uint64_t seed, const cec_loan *loan,
                 int64_t held_back, bool *was_cut);

/* ---- A run in another process: it is one block of memory, which may be copied ---- */

size_t cec_run_size(const cec_run *run);

/* Prepares such a copy for cec_run_count. Returns NULL if its size or its problem's is wrong. */
cec_run *cec_run_attach(void *copy, size_t size, const cec_problem *problem);

/* Takes over the progress of a copy of this run. Returns false for a damaged or foreign copy. */
bool cec_run_restore(cec_run *run, const void *copy, size_t size);

#endif
