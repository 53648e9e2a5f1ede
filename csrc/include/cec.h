/* The IEEE CEC benchmark problems.
 *
 * The library keeps no global state, never prints and never exits. It reads files and the
 * environment only in cec_problem_create. Arrays of points and of values hold a point a row.
 */
#ifndef CEC_H
#define CEC_H

#include <stddef.h>
#include <stdint.h>

#define CEC_VERSION "0.1.0"

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* ---- Results and errors ---- */

typedef enum cec_status {
    CEC_OK = 0,
    CEC_RUN_FINISHED = 1, /* not an error: see cec_run_evaluate */
    CEC_ERROR_ARGUMENT = -1,
    CEC_ERROR_UNKNOWN_PROBLEM = -2,
    CEC_ERROR_DIMENSION = -3,
    CEC_ERROR_NO_DATA = -4,
    CEC_ERROR_BAD_DATA = -5,
    CEC_ERROR_MEMORY = -6
} cec_status;

/* The particular cause of a failure, such as the name of a damaged file. */
typedef struct cec_error {
    char message[1024];
} cec_error;

const char *cec_strerror(cec_status status);
const char *cec_version(void);

/* ---- The catalogue: what is known of a problem before it is created ---- */

typedef enum cec_trait {
    CEC_SEPARABLE = 1,
    CEC_ROTATED = 2,
    CEC_NOISY = 4,    /* each evaluation has a random factor, unless the options turn that off */
    CEC_UNBOUNDED = 8 /* the bounds are only where to start, and the optimum lies outside them */
} cec_trait;

/* Owned by the library. Later versions may add fields at the end. */
typedef struct cec_info {
    const char *id;       /* "cec2006/g01" */
    const char *title;    /* a few words on the problem */
    const int *dims;      /* the official dimensions, rising, closed by 0 */
    int min_dim, max_dim; /* any dimension in this range works too; both 0 if there is none */
    int min_instance_dim; /* instances exist from this dimension to 1000; 0 if there are none */
    int n_ineq, n_eq;     /* at dims[0] */
    unsigned traits;      /* cec_trait bits */
    int n_rounded;        /* the variables that the problem rounds to whole numbers before use */
    const int *rounded;   /* their indices, from 0 and rising; NULL if there are none */
} cec_info;

const cec_info *cec_catalog_entry(size_t index);  /* NULL past the last */
const cec_info *cec_catalog_find(const char *id); /* NULL if unknown or ambiguous */

/* ---- Problems ---- */

/* Threads may share one. It is immutable, except that a noisy one counts its evaluations. */
typedef struct cec_problem cec_problem;

typedef enum cec_mode {
    CEC_EXACT = 0, /* the organisers' values, bit for bit */
    CEC_FAST = 1   /* within 1e-9 * max(1, |exact|) */
} cec_mode;

typedef enum cec_revision {
    CEC_CURRENT = 0,
    CEC_COMPETITION = 1, /* CEC 2020, as its entries ran it */
    CEC_ORIGINAL = 2     /* CEC 2017 constrained, before September 2024 */
} cec_revision;

/* Zero is every field's default: cec_options options = {.mode = CEC_FAST}; */
typedef struct cec_options {
    cec_mode mode;
    cec_revision revision;
    int threads;           /* the most that a large batch may use */
    int instance;          /* 0 is official; 1, 2, ... draw new shifts and rotations */
    const char *data_dir;  /* a folder in the organisers' layout, in place of our numbers */
    uint64_t noiseless;    /* 1 turns the noise of a CEC_NOISY problem off */
    uint64_t reserved[3];  /* leave zero */
} cec_options;

/* A `dim` of 0 means the problem's only official dimension. `options` and `error` may be NULL. */
cec_status cec_problem_create(cec_problem **problem, const char *id, int dim,
                              const cec_options *options, cec_error *error);
void cec_problem_destroy(cec_problem *problem);

const cec_info *cec_problem_info(const cec_problem *problem);
int cec_dim(const cec_problem *problem);
int cec_n_ineq(const cec_problem *problem);
int cec_n_eq(const cec_problem *problem);
const double *cec_lower(const cec_problem *problem);
const double *cec_upper(const cec_problem *problem);
double cec_f_best(const cec_problem *problem);        /* NaN where none is known */
const double *cec_x_best(const cec_problem *problem); /* NULL where none is known */
/* "avx512", "avx2", "sse2", "neon" or "scalar" */
const char *cec_code_path(const cec_problem *problem);

/* Evaluates x[n][dim] into f[n], g[n][n_ineq] and h[n][n_eq]. Pass NULL for what you do not need.
 * The arrays must not overlap. */
cec_status cec_evaluate(const cec_problem *problem, size_t n, const double *x, double *f,
                        double *g, double *h);

/* The reports' mean violation of one evaluated point. It is 0 exactly where the point is feasible:
 * every g <= 0, every |h| <= 1e-4, and no value is NaN. */
double cec_violation(double f, const double *g, int n_ineq, const double *h, int n_eq);

/* ---- Runs: a problem with a budget, and the protocol's bookkeeping ---- */

/* One thread at a time may use a run. Its problem must outlive it. */
typedef struct cec_run cec_run;

/* What becomes of a point outside the box. It always counts as an evaluation. A CEC_UNBOUNDED
 * problem has no box, and so always gets CEC_BOX_NONE. */
typedef enum cec_box {
    CEC_BOX_RELAXABLE = 0,   /* it is evaluated, but never becomes the best */
    CEC_BOX_UNRELAXABLE = 1, /* its values are NaN */
    CEC_BOX_NONE = 2         /* it is a point like any other */
} cec_box;

/* Zero is the default of every field but `budget`. The arrays are copied. */
typedef struct cec_run_options {
    int64_t budget;
    cec_box box;
    double stop_error;          /* finish once a feasible f - f_best is below this, if positive */
    const int64_t *checkpoints; /* rising counts of evaluations */
    size_t n_checkpoints;
    const double *error_targets; /* falling; hit by a feasible point with f - f_best <= target */
    size_t n_error_targets;
    const double *violation_targets; /* falling; hit by a mean violation <= target */
    size_t n_violation_targets;
    uint64_t seed;        /* any noise follows from this and the evaluation's number alone */
    uint64_t reserved[3]; /* leave zero */
} cec_run_options;

/* The best point up to some moment. Before there is one, f and violation are NaN. */
typedef struct cec_best {
    int64_t found_at; /* the evaluation that found it, counted from 1; else 0 */
    double f, violation;
    int violated; /* constraints that it breaks */
    int bands[3]; /* the reports' c: violations above 1, in (0.01, 1], and in (0.0001, 0.01] */
} cec_best;

cec_status cec_run_create(cec_run **run, const cec_problem *problem,
                          const cec_run_options *options, cec_error *error);
void cec_run_destroy(cec_run *run);

/* As cec_evaluate; each point is one evaluation, whichever parts are asked for. If the run finishes
 * before the batch's last point, the points up to there count and get their values, the rest of
 * the output is unspecified, and the result is CEC_RUN_FINISHED. */
cec_status cec_run_evaluate(cec_run *run, size_t n, const double *x, double *f, double *g,
                            double *h);

int64_t cec_run_evaluations(const cec_run *run);
int64_t cec_run_remaining(const cec_run *run);
cec_best cec_run_best(const cec_run *run);
const double *cec_run_best_x(const cec_run *run); /* NULL before there is a best point */

/* The best point at a checkpoint. One that the run has not reached has the best so far. */
cec_best cec_run_checkpoint(const cec_run *run, size_t index);

/* The evaluation at which each first happened, counted from 1; 0 if it has not. */
int64_t cec_run_first_feasible(const cec_run *run);
int64_t cec_run_error_hit(const cec_run *run, size_t index);
int64_t cec_run_violation_hit(const cec_run *run, size_t index);

/* ---- Algorithms, for `cec-native run --algorithm ./libmine.so:optimise` ---- */

/* Evaluates through the run while it has evaluations remaining. 0 is success. */
typedef int cec_algorithm(cec_run *run, uint64_t seed);

int cec_run_dim(const cec_run *run);
int cec_run_n_ineq(const cec_run *run);
int cec_run_n_eq(const cec_run *run);
const double *cec_run_lower(const cec_run *run);
const double *cec_run_upper(const cec_run *run);
int cec_run_is_bounded(const cec_run *run); /* 0 if those two are only where to start */
int64_t cec_run_budget(const cec_run *run);

/* The value of `--param NAME=VALUE`, or `otherwise`. Read each before the first evaluation. */
double cec_run_parameter(const cec_run *run, const char *name, double otherwise);

/* Write it before your algorithm: Microsoft's compiler exports only what is marked. */
#ifdef _MSC_VER
#define CEC_EXPORT __declspec(dllexport)
#else
#define CEC_EXPORT
#endif

#ifndef CEC_BUILDING /* the runner checks this */
#ifdef _WIN32
CEC_EXPORT __declspec(selectany) char cec_built_for[] = CEC_VERSION;
#elif defined __GNUC__
__attribute__((weak)) char cec_built_for[] = CEC_VERSION;
#endif
#endif

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
#endif
