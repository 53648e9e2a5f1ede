/* Recording, for `cec-native record`. A recorded problem is a shell whose kernels call the real
 * ones and then count, so a program that is not recorded pays nothing. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "compat/cache.h"
#include "compat/spool.h"
#include "engine/run.h"

enum { STILL_OPEN, IN_PASSING, BY_EXIT, BY_END_RUN };
enum { MOST_DISTANCES = 1024, FAR_APART = 10 /* hundredths of the box */ };

/* A run's file is a head, a cec_run and a tail; cec_native/recording/_spool.py reads it. Programs
 * that hold an earlier copy of this library write no tail, so the head cannot grow. */
typedef struct head {
    int64_t started, ended, thread;
    int64_t announced; /* cec_next_run started it */
    int64_t offered, outside, nan;
    _Atomic int64_t ending;
} head;

typedef struct tail {
    int64_t probes;
    int64_t landed; /* 1 if the optimum counted after a last step of some length */
    /* How far every `stride`-th point was from the best so far, in hundredths of the box. */
    int64_t stride, n_distances;
    uint8_t distances[MOST_DISTANCES];
} tail;

typedef bool box_test(const double *x, const cec_problem *problem);

typedef struct shell {
    cec_problem problem; /* first, as is its model: so a kernel finds the shell */
    const cec_problem *real;
    box_test *is_inside;
    /* The points that a program may evaluate to learn f*: the best known one, and the shift. */
    const double *landmarks[2];
    int n_landmarks;
    bool is_rounded[CEC_MAX_DIM];
    double middle[2], radius; /* a square that holds the first and last coordinates of both */
    char description[200];
} shell;

typedef struct thread {
    const shell *on; /* NULL between runs */
    head *head;      /* NULL if `on` is not to be recorded */
    cec_run *run;
    tail *tail;
    size_t size;
    int64_t number;
    int64_t next_distance; /* the index of the point that is next measured */
    int64_t early_probes;  /* made before the run that will report them */
    bool announced;
    bool paused;        /* from cec_end_run until cec_next_run */
    double closest;     /* the run's least gap to a landmark so far, but at most CLOSE */
    int64_t closest_at; /* the evaluation that made it, or 0 */
    double watched;     /* a point matters only within this radius of the shell's middle */
    double best[CEC_MAX_DIM];        /* the best point when a distance was last noted */
    double former_best[CEC_MAX_DIM]; /* and the one before it last moved far */
} thread;

static atomic_bool next_run_was_called, evaluated_while_paused;

/* ---- Probes: evaluations of the optimum that no search led up to ---- */

/* A search has arrived within ARRIVED of a landmark, and may land on it from within CLOSE. */
static const double ARRIVED = 1e-6, CLOSE = 0.01;

/* The largest difference of a coordinate from the nearer landmark's, but at most `limit`. */
static double gap(const shell *s, const double *x, double limit) {
    for (int k = 0; k < s->n_landmarks; k++) {
        double largest = 0;
        for (int i = 0; i < s->problem.model.dim && largest < limit; i++) {
            const double difference = fabs(x[i] - s->landmarks[k][i]);
            largest = largest >= difference ? largest : difference;
        }
        if (largest < limit) limit = largest;
    }
    return limit;
}

static bool is_landmark(const shell *s, const double *x) { return gap(s, x, ARRIVED) == 0; }

/* Whether the run is still closing in: its closest point is among its last 100, or last tenth. */
static bool is_closing_in(const thread *t) {
    const int64_t age = t->head->offered - t->closest_at;
    return t->closest_at && (age < 100 || age < t->head->offered / 10);
}

/* Whether `x` is the run's best point with one coordinate changed, and any clipped to the box. A
 * search over whole numbers hits them exactly from any distance, so rounded variables are free. */
static bool is_one_move_from_best(const thread *t, const shell *s, const double *x) {
    const cec_problem *p = s->real;
    const double *best = cec_run_best_x(t->run);
    if (!best) return false;
    int moved = 0;
    for (int i = 0; i < p->model.dim; i++)
        if (x[i] != best[i] && x[i] != p->lower[i] && x[i] != p->upper[i] && !s->is_rounded[i])
            moved++;
    return moved <= 1;
}

/* Once the search has arrived, nothing is a probe, and so no point is watched. */
static void set_closest(thread *t, const shell *s, double closest, int64_t evaluation) {
    t->closest = closest;
    t->closest_at = evaluation;
    t->watched = s->n_landmarks && closest > ARRIVED ? s->radius + closest : -1;
}

/* An algorithm may start at the centre of the box without knowing the optimum. */
static bool is_centre(const double *x, const cec_problem *p) {
    for (int i = 0; i < p->model.dim; i++)
        if (x[i] != (p->lower[i] + p->upper[i]) / 2) return false;
    return true;
}

static void find_landmarks(shell *s) {
    const cec_problem *p = s->real;
    const double *candidates[] = {p->x_best, p->model.shift[0]};
    for (size_t k = 0; k < COUNT_OF(candidates); k++)
        if (candidates[k] && !is_centre(candidates[k], p))
            s->landmarks[s->n_landmarks++] = candidates[k];
    if (!s->n_landmarks) return;
    const double *one = s->landmarks[0], *other = s->landmarks[s->n_landmarks - 1];
    const int ends[] = {0, p->model.dim - 1};
    for (int k = 0; k < 2; k++) {
        s->middle[k] = (one[ends[k]] + other[ends[k]]) / 2;
        const double radius = fabs(one[ends[k]] - s->middle[k]);
        if (radius > s->radius) s->radius = radius;
    }
}

/* The problem's own cec_info may be an earlier release's, which ends before these fields. */
static void find_rounded(shell *s) {
    const cec_info *info = cec_catalog_find(s->real->info->id);
    for (int k = 0; info && k < info->n_rounded; k++) s->is_rounded[info->rounded[k]] = true;
}

static bool are_landmarks(const shell *s, size_t n, const double *x) {
    for (size_t i = 0; i < n; i++)
        if (!is_landmark(s, x + i * s->problem.model.dim)) return false;
    return true;
}

/* ---- Where runs start and end ---- */

static void leave(thread *t) {
    if (t->head) cec_unmap(t->head, t->size);
    t->head = NULL;
    t->on = NULL;
}

static void end_run(thread *t, int ending) {
    if (t->head) {
        t->head->ended = cec_nanoseconds_since_1970();
        t->head->ending = ending;
    }
    leave(t);
}

static void end_last_run(thread *t, int ending) {
    if (t->head)
        t->tail->probes += t->early_probes;
    else if (t->early_probes)
        cec_compat_cannot_record("the optimum was evaluated with no search leading up to it");
    end_run(t, ending);
}

static void thread_ends(void *t) { end_last_run(t, IN_PASSING); }

static void process_ends(void *t) {
    end_last_run(t, BY_EXIT);
    if (evaluated_while_paused && !next_run_was_called)
        cec_compat_cannot_record("the program went on after cec_end_run(), but never called "
                                 "cec_next_run(), which starts a run");
}

static void forked(void *t) {
    next_run_was_called = false;
    evaluated_while_paused = false;
    if (t) leave(t); /* the run is the parent's */
}

static bool is_recording(void) {
    static const cec_events events = {sizeof(thread), thread_ends, process_ends, forked};
    return cec_spool_open(&events);
}

INLINE thread *this_thread(void) {
    thread *t = cec_thread_state();
    if (!LIKELY(t)) cec_compat_cannot_record("out of memory");
    return t;
}

static void start_run(thread *t, const shell *s) {
    static _Atomic int64_t threads;
    if (!t->number) t->number = ++threads;
    const head start = {
        .started = cec_nanoseconds_since_1970(), .thread = t->number, .announced = t->announced};
    t->announced = false;
    set_closest(t, s, CLOSE, 0);
    t->next_distance = 0;
    for (int i = 0; i < s->problem.model.dim; i++) t->best[i] = t->former_best[i] = INFINITY;
    t->head = cec_spool_map(s->description, &start, sizeof start, sizeof(tail), &t->size);
    if (!t->head) return;
    t->tail = (tail *)((char *)t->head + t->size) - 1;
    t->tail->stride = 1;
    t->tail->probes = t->early_probes;
    t->early_probes = 0;
}

/* Makes the thread's run one of this problem, unless the `n` points at `x` are in no run. */
RARELY_CALLED bool turn_to(thread *t, const shell *s, size_t n, const double *x) {
    if (t->paused) {
        if (!evaluated_while_paused) evaluated_while_paused = true;
        return false;
    }
    /* Two MEX files, or one that was cleared, have two shells for one problem. */
    if (!t->on || strcmp(t->on->description, s->description)) {
        if (are_landmarks(s, n, x)) { /* a probe neither ends a run nor starts one */
            t->early_probes += n;
            return false;
        }
        end_run(t, IN_PASSING);
        start_run(t, s);
    }
    const size_t run_size = t->size - sizeof(head) - sizeof(tail);
    if (t->head && !(t->run = cec_run_attach(t->head + 1, run_size, s->real))) {
        cec_compat_cannot_record("this program has another build of cec-native; link it again");
        leave(t);
    }
    t->on = s;
    return true;
}

void cec_next_run(void) {
    thread *t = is_recording() ? this_thread() : NULL;
    if (!t) return;
    if (!atomic_exchange(&next_run_was_called, true)) cec_spool_mark("line");
    end_run(t, IN_PASSING);
    t->announced = true;
    t->paused = false;
}

void cec_end_run(void) {
    thread *t = is_recording() ? this_thread() : NULL;
    if (!t) return;
    end_run(t, BY_END_RUN);
    t->paused = true;
}

/* The same two, with C++ linkage. The stand-ins use these names with every compiler. */
EXPORTED void _Z12cec_next_runv(void) { cec_next_run(); }
EXPORTED void _Z11cec_end_runv(void) { cec_end_run(); }

/* ---- The audit, which looks at every coordinate ---- */

static bool is_inside(const double *x, const cec_problem *p) {
    bool inside = true;
    for (int i = 0; i < p->model.dim; i++) inside &= (x[i] >= p->lower[i]) & (x[i] <= p->upper[i]);
    return inside;
}

#if defined __GNUC__ && defined CEC_WITH_AVX2
#include <immintrin.h>

/* This suits a box from -b to b, as the large ones are. The last four may overlap the others. */
__attribute__((target("avx2"))) static bool is_inside_cube(const double *x, const cec_problem *p) {
    const __m256d sign = _mm256_set1_pd(-0.0), bound = _mm256_set1_pd(p->upper[0]);
#define OUTSIDE(i) _mm256_cmp_pd(_mm256_andnot_pd(sign, _mm256_loadu_pd(x + i)), bound, _CMP_NLE_UQ)
    const int last = p->model.dim - 4;
    __m256d outside = OUTSIDE(last);
#pragma GCC unroll 4
    for (int i = 0; i < last; i += 4) outside = _mm256_or_pd(outside, OUTSIDE(i));
    return !_mm256_movemask_pd(outside);
#undef OUTSIDE
}

__attribute__((target("avx2"))) static bool is_inside_by_fours(const double *x,
                                                               const cec_problem *p) {
    const double *lower = p->lower, *upper = p->upper;
#define OUTSIDE(i)                                                                                 \
    _mm256_or_pd(_mm256_cmp_pd(_mm256_loadu_pd(x + i), _mm256_loadu_pd(lower + i), _CMP_NGE_UQ),   \
                 _mm256_cmp_pd(_mm256_loadu_pd(x + i), _mm256_loadu_pd(upper + i), _CMP_NLE_UQ))
    const int last = p->model.dim - 4;
    __m256d outside = OUTSIDE(last);
    for (int i = 0; i < last; i += 4) outside = _mm256_or_pd(outside, OUTSIDE(i));
    return !_mm256_movemask_pd(outside);
}

static box_test *quickest_box_test(const cec_problem *p) {
    if (p->width < 4 || p->model.dim < 4) return is_inside;
    for (int i = 0; i < p->model.dim; i++)
        if (p->upper[i] != p->upper[0] || p->lower[i] != -p->upper[0]) return is_inside_by_fours;
    return is_inside_cube;
}
#else
static box_test *quickest_box_test(const cec_problem *p) { return is_inside; }
#endif

static bool has_nan(const double *x, int dim) {
    for (int i = 0; i < dim; i++)
        if (isnan(x[i])) return true;
    return false;
}

/* This stands in for the test of a problem that has no box. */
static bool is_a_point(const double *x, const cec_problem *p) { return !has_nan(x, p->model.dim); }

/* The root mean square over the coordinates, in hundredths of the box and at most 100. */
static uint8_t distance(const double *x, const double *y, const cec_problem *p) {
    double sum = 0;
    for (int i = 0; i < p->model.dim; i++) {
        const double share = (x[i] - y[i]) / (p->upper[i] - p->lower[i]);
        sum += share * share;
    }
    return sum < p->model.dim ? (uint8_t)(100 * sqrt(sum / p->model.dim)) : 100;
}

/* A population stays where it is when one member finds a better place far away. That is no fresh
 * start, so a point's distance is from the nearer of the best point and the former one. */
static void follow_best(thread *t, const cec_problem *p) {
    const double *best = cec_run_best_x(t->run);
    const size_t size = p->model.dim * sizeof *best;
    if (!best) return;
    if (distance(best, t->best, p) > FAR_APART) memcpy(t->former_best, t->best, size);
    memcpy(t->best, best, size);
}

/* Notes the distances that show where a second search begins. `x` is the last `n` points. */
RARELY_CALLED void note_distances(thread *t, const cec_problem *p, size_t n, const double *x) {
    tail *notes = t->tail;
    follow_best(t, p);
    const int64_t first = t->head->offered - n;
    for (; t->next_distance < t->head->offered; t->next_distance += notes->stride) {
        if (notes->n_distances >= MOST_DISTANCES) {
            for (int i = 0; i < MOST_DISTANCES / 2; i++)
                notes->distances[i] = notes->distances[2 * i];
            notes->n_distances = MOST_DISTANCES / 2;
            notes->stride *= 2;
        }
        const double *point = x + (t->next_distance - first) * p->model.dim;
        const uint8_t one = distance(point, t->best, p), other = distance(point, t->former_best, p);
        notes->distances[notes->n_distances++] = one < other ? one : other;
    }
}

/* ---- The shell's kernels ---- */

INLINE void count_in_run(thread *t, const shell *s, size_t n, const double *x, double *f,
                         double *g, double *h) {
    const int dim = s->problem.model.dim;
    const size_t counted = cec_run_count(t->run, n, x, f, g, h);
    t->head->offered += n;
    if (!LIKELY(t->head->offered <= t->next_distance)) note_distances(t, s->real, n, x);
    for (size_t i = 0; i < counted; i++, x += dim) {
        if (LIKELY(s->is_inside(x, s->real)))
            t->head->nan += isnan(f[i]) != 0;
        else if (has_nan(x, dim))
            t->head->nan++;
        else
            t->head->outside++;
    }
}

/* Notes how close the points come to a landmark, and returns how many precede the first on one. */
static size_t follow_approach(thread *t, const shell *s, size_t n, const double *x) {
    for (size_t i = 0; i < n && t->closest > ARRIVED; i++) {
        const double now = gap(s, x + i * s->problem.model.dim, t->closest);
        if (now == 0) return i;
        if (now < t->closest) set_closest(t, s, now, t->head->offered + i + 1);
    }
    return n;
}

OUT_OF_LINE void count_without_probes(thread *t, const shell *s, size_t n, const double *x,
                                      double *f, double *g, double *h) {
    const size_t dim = s->problem.model.dim;
    const size_t n_ineq = s->problem.model.n_ineq, n_eq = s->problem.model.n_eq;
    for (size_t i = 0; i < n;) {
        const size_t ordinary = follow_approach(t, s, n - i, x + i * dim);
        if (ordinary) {
            count_in_run(t, s, ordinary, x + i * dim, f + i, g + i * n_ineq, h + i * n_eq);
            i += ordinary;
        } else if (is_closing_in(t) || is_one_move_from_best(t, s, x + i * dim)) {
            t->tail->landed = cec_run_remaining(t->run) > 0;
            set_closest(t, s, 0, t->head->offered + 1); /* so the next turn counts this point */
        } else {
            t->tail->probes++;
            i++;
        }
    }
}

/* Two coordinates rule out nearly every point, which keeps the usual call cheap. */
INLINE bool may_come_closer(const thread *t, const shell *s, size_t n, const double *x) {
    const int dim = s->problem.model.dim;
    for (size_t i = 0; i < n; i++, x += dim) {
        const double first = fabs(x[0] - s->middle[0]), last = fabs(x[dim - 1] - s->middle[1]);
        if ((first > last ? first : last) <= t->watched) return true;
    }
    return false;
}

INLINE void count(const shell *s, size_t n, const double *x, double *f, double *g, double *h) {
    thread *t = this_thread();
    if (!t) return;
    if (!LIKELY(t->on == s) && !turn_to(t, s, n, x)) return;
    if (!t->head) return;
    if (LIKELY(!may_come_closer(t, s, n, x)))
        count_in_run(t, s, n, x, f, g, h);
    else
        count_without_probes(t, s, n, x, f, g, h);
}

/* The best point depends on the constraints, asked for or not. */
OUT_OF_LINE void with_constraints(const shell *s, size_t n, const double *x, double *f) {
    enum { SLICE = 32 };
    const cec_model *model = &s->problem.model;
    double g[SLICE * model->n_ineq + 1], h[SLICE * model->n_eq + 1];
    for (size_t i = 0; i < n; i += SLICE) {
        const size_t some = n - i < SLICE ? n - i : SLICE;
        cec_evaluate_serially(s->real, some, x + i * model->dim, f + i, g, h);
        count(s, some, x + i * model->dim, f + i, g, h);
    }
}

INLINE void evaluate(const double *x, double *f, double *g, double *h, const cec_model *model,
                     size_t n) {
    const shell *s = (const shell *)model;
    if (!g && (model->n_ineq || model->n_eq)) {
        with_constraints(s, n, x, f);
        return;
    }
    if (n == 1)
        s->real->point(x, f, g, h, &s->real->model);
    else
        cec_evaluate_serially(s->real, n, x, f, g, h);
    count(s, n, x, f, g ? g : f, g ? h : f);
}

static void point(const double *x, double *f, double *g, double *h, const cec_model *model) {
    evaluate(x, f, g, h, model, 1);
}

static void batch(const double *x, double *f, double *g, double *h, const cec_model *model,
                  size_t n) {
    evaluate(x, f, g, h, model, n);
}

/* A shell is never freed, so its address never comes to mean another problem. */
const cec_problem *cec_recorded(const cec_problem *real, const char *language,
                                const char *version) {
    if (!is_recording()) return real;
    if (strcmp(version, CEC_VERSION)) return NULL;
    shell *s = malloc(sizeof *s);
    if (!s) {
        cec_compat_cannot_record("out of memory");
        return real;
    }
    *s = (shell){.real = real, .is_inside = quickest_box_test(real)};
    if (cec_has_trait(real->info, CEC_UNBOUNDED)) s->is_inside = is_a_point;
    memcpy(&s->problem, real, CEC_RELEASED_PROBLEM_SIZE);
    find_landmarks(s);
    find_rounded(s);
    s->problem.point = point;
    s->problem.batch = batch;
    s->problem.width = 1;
    const bool is_noiseless = cec_has_trait(real->info, CEC_NOISY) && !real->noise;
    snprintf(s->description, sizeof s->description,
             "%s\n%s%s\n%d\n%d\n%d\n%016" PRIx64 "\n%s\n%s\n", CEC_VERSION, real->info->id,
             is_noiseless ? " noiseless" : "", real->model.dim, (int)real->mode,
             (int)real->revision, real->checksum, real->code_path, language);
    return &s->problem;
}
