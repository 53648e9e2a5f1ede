# cec.h for Cython. Compile with cec_native.get_include(), and link as `cec-native config` says.
from libc.stdint cimport int64_t, uint64_t


cdef extern from "cec.h" nogil:
    ctypedef enum cec_status:
        CEC_OK
        CEC_RUN_FINISHED
        CEC_ERROR_ARGUMENT
        CEC_ERROR_UNKNOWN_PROBLEM
        CEC_ERROR_DIMENSION
        CEC_ERROR_NO_DATA
        CEC_ERROR_BAD_DATA
        CEC_ERROR_MEMORY

    ctypedef struct cec_error:
        char message[1024]

    const char *cec_strerror(cec_status status)
    const char *cec_version()

    ctypedef enum cec_trait:
        CEC_SEPARABLE
        CEC_ROTATED
        CEC_NOISY
        CEC_UNBOUNDED

    ctypedef struct cec_info:
        const char *id
        const char *title
        const int *dims
        int min_dim, max_dim, min_instance_dim, n_ineq, n_eq
        unsigned traits
        int n_rounded
        const int *rounded

    const cec_info *cec_catalog_entry(size_t index)
    const cec_info *cec_catalog_find(const char *id)

    ctypedef struct cec_problem:
        pass

    ctypedef enum cec_mode:
        CEC_EXACT
        CEC_FAST

    ctypedef enum cec_revision:
        CEC_CURRENT
        CEC_COMPETITION
        CEC_ORIGINAL

    # Zero both kinds of options, with memset, before setting their fields.
    ctypedef struct cec_options:
        cec_mode mode
        cec_revision revision
        int threads
        int instance
        const char *data_dir
        uint64_t noiseless

    cec_status cec_problem_create(cec_problem **problem, const char *id, int dim,
                                  const cec_options *options, cec_error *error)
    void cec_problem_destroy(cec_problem *problem)
    const cec_info *cec_problem_info(const cec_problem *problem)
    int cec_dim(const cec_problem *problem)
    int cec_n_ineq(const cec_problem *problem)
    int cec_n_eq(const cec_problem *problem)
    const double *cec_lower(const cec_problem *problem)
    const double *cec_upper(const cec_problem *problem)
    double cec_f_best(const cec_problem *problem)
    const double *cec_x_best(const cec_problem *problem)
    const char *cec_code_path(const cec_problem *problem)
    cec_status cec_evaluate(const cec_problem *problem, size_t n, const double *x, double *f,
                            double *g, double *h)
    double cec_violation(double f, const double *g, int n_ineq, const double *h, int n_eq)

    ctypedef struct cec_run:
        pass

    ctypedef enum cec_box:
        CEC_BOX_RELAXABLE
        CEC_BOX_UNRELAXABLE
        CEC_BOX_NONE

    ctypedef struct cec_run_options:
        int64_t budget
        cec_box box
        double stop_error
        const int64_t *checkpoints
        size_t n_checkpoints
        const double *error_targets
        size_t n_error_targets
        const double *violation_targets
        size_t n_violation_targets
        uint64_t seed

    ctypedef struct cec_best:
        int64_t found_at
        double f, violation
        int violated
        int bands[3]

    cec_status cec_run_create(cec_run **run, const cec_problem *problem,
                              const cec_run_options *options, cec_error *error)
    void cec_run_destroy(cec_run *run)
    cec_status cec_run_evaluate(cec_run *run, size_t n, const double *x, double *f, double *g,
                                double *h)
    int64_t cec_run_evaluations(const cec_run *run)
    int64_t cec_run_remaining(const cec_run *run)
    cec_best cec_run_best(const cec_run *run)
    const double *cec_run_best_x(const cec_run *run)
    cec_best cec_run_checkpoint(const cec_run *run, size_t index)
    int64_t cec_run_first_feasible(const cec_run *run)
    int64_t cec_run_error_hit(const cec_run *run, size_t index)
    int64_t cec_run_violation_hit(const cec_run *run, size_t index)

    ctypedef int cec_algorithm(cec_run *run, uint64_t seed) noexcept

    int cec_run_dim(const cec_run *run)
    int cec_run_n_ineq(const cec_run *run)
    int cec_run_n_eq(const cec_run *run)
    const double *cec_run_lower(const cec_run *run)
    const double *cec_run_upper(const cec_run *run)
    int cec_run_is_bounded(const cec_run *run)
    int64_t cec_run_budget(const cec_run *run)
    double cec_run_parameter(const cec_run *run, const char *name, double otherwise)
