/* A run's bookkeeping. All of it follows from the moments at which the best point improves, so an
 * ordinary point costs a comparison or two. */
#include "engine/run.h"

#include <stdlib.h>
#include <string.h>

#include "engine/noise.h"
#include "engine/violation.h"

enum { SLICE = 256 };

/* A falling list of targets, of which the first `reached` have been hit. */
typedef struct targets {
    double *levels;
    int64_t *hits;
    size_t count, reached;
} targets;

/* Its arrays follow it in the same block, the options' first. Programs that hold an earlier copy of
 * the library count in such a block, so its size and the places of what they use must stay. */
struct cec_run {
    const cec_problem *problem;
    cec_box box;
    double stop_error;
    int64_t budget, evaluations, limit, first_feasible;
    uint64_t path;

    cec_best best;
    double *best_x;
    int64_t *checkpoints;
    cec_best *at_checkpoint;
    size_t n_checkpoints, n_settled;
    targets errors, violations;

    double *spare_f, *spare_g; /* for what the caller does not ask for; h comes after g */
    uint64_t seed;
    const cec_loan *loan; /* NULL unless the run is lent */
    int64_t held_back;
};

/* ---- Creation ---- */

size_t cec_run_size(const cec_run *run) {
    return sizeof *run + run->n_checkpoints * (sizeof(int64_t) + sizeof(cec_best)) +
           (run->errors.count + run->violations.count) * (sizeof(double) + sizeof(int64_t)) +
           run->problem->model.dim * sizeof(double);
}

static void find_arrays(cec_run *run) {
    run->checkpoints = (int64_t *)(run + 1);
    run->errors.levels = (double *)(run->checkpoints + run->n_checkpoints);
    run->violations.levels = run->errors.levels + run->errors.count;
    run->errors.hits = (int64_t *)(run->violations.levels + run->violations.count);
    run->violations.hits = run->errors.hits + run->errors.count;
    run->at_checkpoint = (cec_best *)(run->violations.hits + run->violations.count);
    run->best_x = (double *)(run->at_checkpoint + run->n_checkpoints);
}

static void copy_array(void *to, const void *from, size_t count, size_t size) {
    if (count) memcpy(to, from, count * size);
}

static bool falling(const double *levels, size_t count) {
    if (count && !levels) return false;
    for (size_t i = 0; i < count; i++)
        if (isnan(levels[i]) || (i && levels[i] > levels[i - 1])) return false;
    return true;
}

static const char *fault_in(const cec_problem *problem, const cec_run_options *o) {
    if (o->budget < 1) return "the budget must be at least 1";
    if (o->box != CEC_BOX_RELAXABLE && o->box != CEC_BOX_UNRELAXABLE && o->box != CEC_BOX_NONE)
        return "box must be a cec_box";
    for (size_t i = 0; i < o->n_checkpoints; i++)
        if (!o->checkpoints || o->checkpoints[i] < (i ? o->checkpoints[i - 1] : 0))
            return "the checkpoints must be counts of evaluations, in rising order";
    if (!falling(o->error_targets, o->n_error_targets) ||
        !falling(o->violation_targets, o->n_violation_targets))
        return "the targets must be numbers, in falling order";
    if (!(o->stop_error >= 0)) return "stop_error must be 0 or more";
    if (isnan(problem->f_best) && (o->n_error_targets || o->stop_error > 0))
        return "the problem has no known optimum to measure an error from";
    for (size_t i = 0; i < COUNT_OF(o->reserved); i++)
        if (o->reserved[i]) return "the options' reserved fields must be zero";
    return NULL;
}

cec_status cec_run_create(cec_run **created, const cec_problem *problem, const cec_run_options *o,
                          cec_error *error) {
    if (created) *created = NULL;
    const char *fault = created && problem && o ? fault_in(problem, o) : "an argument is NULL";
    if (fault) return cec_fail(error, CEC_ERROR_ARGUMENT, "%s", fault);
    const cec_model *model = &problem->model;
    const cec_run start = {
        .problem = problem,
        .box = cec_has_trait(problem->info, CEC_UNBOUNDED) ? CEC_BOX_NONE : o->box,
        .seed = o->seed,
        .stop_error = o->stop_error,
        .budget = o->budget,
        .limit = o->budget,
        .best = {.f = NAN, .violation = NAN},
        .n_checkpoints = o->n_checkpoints,
        .errors = {.count = o->n_error_targets},
        .violations = {.count = o->n_violation_targets},
    };
    const size_t size = cec_run_size(&start);
    const size_t spare = SLICE * (1 + (size_t)model->n_ineq + model->n_eq) * sizeof(double);
    cec_run *run = malloc(size + spare);
    if (!run) return cec_fail(error, CEC_ERROR_MEMORY, "out of memory");
    memset(run, 0, size);
    *run = start;
    find_arrays(run);
    copy_array(run->checkpoints, o->checkpoints, o->n_checkpoints, sizeof(int64_t));
    copy_array(run->errors.levels, o->error_targets, o->n_error_targets, sizeof(double));
    copy_array(run->violations.levels, o->violation_targets, o->n_violation_targets,
               sizeof(double));
    run->spare_f = run->best_x + model->dim;
    run->spare_g = run->spare_f + SLICE;
    *created = run;
    return cec_fail(error, CEC_OK, "%s", "");
}

void cec_run_destroy(cec_run *run) { free(run); }

/* ---- Copies ---- */

cec_run *cec_run_attach(void *copy, size_t size, const cec_problem *problem) {
    cec_run *run = copy;
    if (size < sizeof *run) return NULL;
    run->problem = problem;
    if (cec_run_size(run) != size) return NULL;
    find_arrays(run);
    return run;
}

bool cec_run_restore(cec_run *run, const void *copy, size_t size) {
    if (size != cec_run_size(run)) return false;
    cec_run other;
    memcpy(&other, copy, sizeof other);
    const size_t progress = (char *)run->errors.hits - (char *)run;
    if (other.budget != run->budget || other.box != run->box ||
        other.stop_error != run->stop_error ||
        memcmp(run + 1, (const char *)copy + sizeof *run, progress - sizeof *run) ||
        other.limit > run->budget || other.evaluations > other.limit || other.evaluations < 0 ||
        other.n_settled > run->n_checkpoints || other.errors.reached > run->errors.count ||
        other.violations.reached > run->violations.count)
        return false;
    memcpy(run->errors.hits, (const char *)copy + progress, size - progress);
    run->evaluations = other.evaluations;
    run->limit = other.limit;
    run->first_feasible = other.first_feasible;
    run->path = other.path;
    run->best = other.best;
    run->n_settled = other.n_settled;
    run->errors.reached = other.errors.reached;
    run->violations.reached = other.violations.reached;
    return true;
}

/* ---- Counting ---- */

static bool inside_box(const cec_problem *problem, const double *x) {
    bool inside = true;
    for (int i = 0; i < problem->model.dim; i++)
        inside &= (x[i] >= problem->lower[i]) & (x[i] <= problem->upper[i]);
    return inside;
}

/* The reports' order: less violation, then less f. A point with no finite value is never best. */
static bool beats(double f, double violation, const cec_best *best) {
    if (!isfinite(f) || !isfinite(violation)) return false;
    if (!best->found_at) return true;
    return violation < best->violation || (violation == best->violation && f < best->f);
}

/* Whether a point breaks the constraints by more than `violation`, beyond doubt from rounding. It
 * is quicker than the mean violation, whose additions must wait for each other. */
static bool breaks_more(const double *g, int n_ineq, const double *h, int n_eq, double violation) {
    double twice[4] = {0};
    int i = 0;
    for (; i + 4 <= n_ineq; i += 4) {
        UNROLLED
        for (int k = 0; k < 4; k++) twice[k] += g[i + k] + fabs(g[i + k]);
    }
    double sum = ((twice[0] + twice[2]) + (twice[1] + twice[3])) / 2;
    for (; i < n_ineq; i++) sum += inequality_violation(g[i]);
    for (i = 0; i < n_eq; i++) sum += equality_violation(h[i]);
    return sum < INFINITY && sum > (violation * (1 + 1e-9) + 1e-300) * (n_ineq + n_eq);
}

static void tally(cec_best *best, double violation) {
    best->violated += violation != 0;
    if (!(violation <= 1e-4)) best->bands[violation <= 0.01 ? 2 : violation <= 1 ? 1 : 0]++;
}

static void hit_targets(targets *t, double value, int64_t evaluation) {
    while (t->reached < t->count && value <= t->levels[t->reached])
        t->hits[t->reached++] = evaluation;
}

static void improve(cec_run *run, cec_best best, const double *x, const double *g,
                    const double *h) {
    const cec_model *model = &run->problem->model;
    while (run->n_settled < run->n_checkpoints && run->checkpoints[run->n_settled] < best.found_at)
        run->at_checkpoint[run->n_settled++] = run->best;
    for (int i = 0; i < model->n_ineq; i++) tally(&best, inequality_violation(g[i]));
    for (int i = 0; i < model->n_eq; i++) tally(&best, equality_violation(h[i]));
    run->best = best;
    memcpy(run->best_x, x, model->dim * sizeof *x);

    hit_targets(&run->violations, best.violation, best.found_at);
    if (best.violation != 0) return;
    if (!run->first_feasible) run->first_feasible = best.found_at;
    const double error = best.f - run->problem->f_best;
    hit_targets(&run->errors, error, best.found_at);
    if (run->stop_error > 0 && error < run->stop_error) run->limit = best.found_at;
}

static void blank(double *values, size_t count) {
    for (size_t i = 0; i < count; i++) values[i] = NAN;
}

size_t cec_run_count(cec_run *run, size_t n, const double *x, double *f, double *g, double *h) {
    const cec_problem *problem = run->problem;
    const int dim = problem->model.dim, n_ineq = problem->model.n_ineq, n_eq = problem->model.n_eq;
    const int64_t before = run->evaluations;
    size_t i = 0;
    for (; i < n && before + (int64_t)i < run->limit; i++, x += dim, g += n_ineq, h += n_eq) {
        if (run->box == CEC_BOX_UNRELAXABLE && !inside_box(problem, x)) {
            f[i] = NAN;
            blank(g, n_ineq);
            blank(h, n_eq);
            continue;
        }
        if (run->best.violation == 0 && f[i] >= run->best.f) continue;
        if (run->best.found_at && breaks_more(g, n_ineq, h, n_eq, run->best.violation)) continue;
        const double violation = mean_violation(f[i], g, n_ineq, h, n_eq);
        if (!beats(f[i], violation, &run->best)) continue;
        if (run->box == CEC_BOX_RELAXABLE && !inside_box(problem, x)) continue;
        const cec_best best = {.found_at = before + i + 1, .f = f[i], .violation = violation};
        improve(run, best, x, g, h);
    }
    for (size_t k = 0; k < i; k++) {
        uint64_t bits;
        memcpy(&bits, f + k, sizeof bits);
        run->path += bits;
    }
    run->evaluations += i;
    return i;
}

bool cec_run_spend(cec_run *run, int64_t evaluations) {
    const bool within = evaluations <= cec_run_remaining(run);
    run->evaluations = within ? run->evaluations + evaluations : run->limit;
    return within;
}

void cec_run_compute(const cec_run *run, size_t n, const double *x, double *f, double *g,
                     double *h) {
    if (cec_has_noise(run->problem))
        cec_evaluate_with_noise(run->problem, run->seed, run->evaluations, n, x, f);
    else
        cec_evaluate(run->problem, n, x, f, g, h);
}

static bool calls_back(const cec_run *run, size_t count) {
    if (!run->loan) return false;
    const int64_t period = run->loan->period;
    return (run->evaluations & (period - 1)) + (int64_t)count >= period;
}

cec_status cec_run_evaluate(cec_run *run, size_t n, const double *x, double *f, double *g,
                            double *h) {
    if (!run || (n && !x)) return CEC_ERROR_ARGUMENT;
    const cec_model *model = &run->problem->model;
    const bool needs_spare = !f || (model->n_ineq && !g) || (model->n_eq && !h);
    size_t done = 0;
    while (done < n && cec_run_remaining(run)) {
        if (cec_run_remaining(run) <= run->held_back) {
            run->limit = run->evaluations;
            run->held_back = -1;
            break;
        }
        size_t count = needs_spare && n - done > SLICE ? SLICE : n - done;
        if (count > (uint64_t)cec_run_remaining(run)) count = cec_run_remaining(run);
        const double *points = x + done * model->dim;
        double *to_f = f ? f + done : run->spare_f;
        double *to_g = g ? g + done * model->n_ineq : run->spare_g;
        double *to_h = h ? h + done * model->n_eq : run->spare_g + SLICE * model->n_ineq;
        if (!calls_back(run, count)) {
            cec_run_compute(run, count, points, to_f, to_g, to_h);
            done += cec_run_count(run, count, points, to_f, to_g, to_h);
        } else if (run->loan->evaluate(run->loan->context, count, points, to_f, to_g, to_h)) {
            done += count;
        } else {
            run->limit = run->evaluations;
        }
    }
    return done == n ? CEC_OK : CEC_RUN_FINISHED;
}

/* ---- Algorithms ---- */

int cec_run_lend(cec_run *run, cec_algorithm *algorithm, uint64_t seed, const cec_loan *loan,
                 int64_t held_back, bool *was_cut) {
    run->loan = loan;
    run->held_back = held_back;
    const int status = algorithm(run, seed);
    *was_cut = run->held_back < 0;
    if (*was_cut) run->limit = run->budget;
    run->loan = NULL;
    run->held_back = 0;
    return status;
}

int cec_run_dim(const cec_run *run) { return cec_dim(run->problem); }
int cec_run_n_ineq(const cec_run *run) { return cec_n_ineq(run->problem); }
int cec_run_n_eq(const cec_run *run) { return cec_n_eq(run->problem); }
const double *cec_run_lower(const cec_run *run) { return cec_lower(run->problem); }
const double *cec_run_upper(const cec_run *run) { return cec_upper(run->problem); }
int64_t cec_run_budget(const cec_run *run) { return run->budget; }

int cec_run_is_bounded(const cec_run *run) {
    return !cec_has_trait(run->problem->info, CEC_UNBOUNDED);
}

double cec_run_parameter(const cec_run *run, const char *name, double otherwise) {
    if (!run->loan) return otherwise;
    for (cec_parameter *p = run->loan->parameters; name && p && p->name; p++)
        if (!strcmp(p->name, name)) {
            p->was_read = true;
            return p->value;
        }
    return otherwise;
}

/* ---- Results ---- */

uint64_t cec_run_path(const cec_run *run) { return run->path; }
int64_t cec_run_evaluations(const cec_run *run) { return run->evaluations; }
int64_t cec_run_remaining(const cec_run *run) { return run->limit - run->evaluations; }
int64_t cec_run_first_feasible(const cec_run *run) { return run->first_feasible; }
cec_best cec_run_best(const cec_run *run) { return run->best; }
const double *cec_run_best_x(const cec_run *run) { return run->best.found_at ? run->best_x : NULL; }

cec_best cec_run_checkpoint(const cec_run *run, size_t index) {
    return index < run->n_settled ? run->at_checkpoint[index] : run->best;
}

static int64_t hit(const targets *t, size_t index) { return index < t->count ? t->hits[index] : 0; }

/* A user's algorithm is not told these, since they show how far it is from the optimum. */
int64_t cec_run_error_hit(const cec_run *run, size_t index) {
    return run->loan ? 0 : hit(&run->errors, index);
}

int64_t cec_run_violation_hit(const cec_run *run, size_t index) {
    return hit(&run->violations, index);
}
