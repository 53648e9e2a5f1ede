/* The parts of differential evolution that jSO and L-SRTDE share. */
#ifndef CEC_EVOLUTION_H
#define CEC_EVOLUTION_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "cec.h"
#include "random.h"

/* ---- Points and their order ---- */

/* An evaluated point. If any of its values is NaN or infinite, f and violation are infinite. */
typedef struct member {
    double f, violation;
    double *x;
} member;

/* These are Deb's rules: less violation, and among equals, such as the feasible, less f. */
static inline bool better(const member *a, const member *b) {
    return a->violation == b->violation ? a->f < b->f : a->violation < b->violation;
}

/* Returns a trial's improvement in whichever value decided. The cap keeps sums of these finite. */
static inline double gain(const member *trial, const member *parent) {
    if (!better(trial, parent)) return 0;
    const bool by_f = trial->violation == parent->violation;
    const double amount = by_f ? parent->f - trial->f : parent->violation - trial->violation;
    return amount < 1e300 ? amount : 1e300;
}

/* This merge sort is stable, and passes quickly over a part that is in order already. */
static inline void sort_best_first(member *members, int count, member *spare) {
    if (count < 2) return;
    const int half = count / 2;
    sort_best_first(members, half, spare);
    sort_best_first(members + half, count - half, spare);
    if (!better(&members[half], &members[half - 1])) return;
    memcpy(spare, members, half * sizeof *spare);
    for (int left = 0, right = half, to = 0; left < half; to++) {
        const bool from_right = right < count && better(&members[right], &spare[left]);
        members[to] = from_right ? members[right++] : spare[left++];
    }
}

/* ---- A search: the run, the generator, and a batch of trials ---- */

/* The header of an allocation, which links it to the one before. */
typedef union block {
    union block *previous;
    double alignment;
} block;

typedef struct search {
    cec_run *run;
    generator random;
    int dim, n_ineq, n_eq;
    const double *lower, *upper;
    bool is_bounded; /* Otherwise those two are only where to start. */
    int first_size, final_size;
    member *trials; /* their points are the rows of one array */
    double *f, *g, *h;
    member *spare; /* for sorting */
    block *blocks;
    bool lacks_memory;
} search;

/* Returns zeroed memory that lasts until end_search. On failure it sets `lacks_memory`. */
static inline void *allocate(search *s, size_t count, size_t size) {
    block *fresh = calloc(1, sizeof(block) + count * size);
    if (!fresh) {
        s->lacks_memory = true;
        return NULL;
    }
    fresh->previous = s->blocks;
    s->blocks = fresh;
    return fresh + 1;
}

static inline member *allocate_members(search *s, int count) {
    member *members = allocate(s, count, sizeof(member));
    double *rows = allocate(s, count, s->dim * sizeof(double));
    for (int i = 0; i < count && !s->lacks_memory; i++) members[i].x = rows + (size_t)i * s->dim;
    return members;
}

static inline search begin_search(cec_run *run, uint64_t seed, double usual_population) {
    const int population = (int)cec_run_parameter(run, "population", usual_population);
    const int64_t remaining = cec_run_remaining(run);
    search s = {
        .run = run,
        .random = {seed},
        .dim = cec_run_dim(run),
        .n_ineq = cec_run_n_ineq(run),
        .n_eq = cec_run_n_eq(run),
        .lower = cec_run_lower(run),
        .upper = cec_run_upper(run),
        .is_bounded = cec_run_is_bounded(run),
        .first_size = population < remaining ? population : (int)remaining,
        .final_size = (int)cec_run_parameter(run, "final_population", 4),
    };
    s.trials = allocate_members(&s, s.first_size);
    s.f = allocate(&s, s.first_size, sizeof(double));
    s.g = allocate(&s, s.first_size, s.n_ineq * sizeof(double));
    s.h = allocate(&s, s.first_size, s.n_eq * sizeof(double));
    s.spare = allocate(&s, s.first_size, sizeof(member));
    return s;
}

static inline cec_status end_search(search *s) {
    while (s->blocks) {
        block *last = s->blocks;
        s->blocks = last->previous;
        free(last);
    }
    return s->lacks_memory ? CEC_ERROR_MEMORY : CEC_OK;
}

/* Returns the share of the budget that has been used. */
static inline double spent(const search *s) {
    return (double)cec_run_evaluations(s->run) / (double)cec_run_budget(s->run);
}

/* The population's size falls linearly over the budget. Each algorithm rounds it in its own way. */
static inline double planned_size(const search *s) {
    return s->first_size + (s->final_size - s->first_size) * spent(s);
}

static inline void copy_member(const search *s, member *to, const member *from) {
    to->f = from->f;
    to->violation = from->violation;
    memcpy(to->x, from->x, s->dim * sizeof(double));
}

/* Evaluates the first `count` trials. Returns false once the run has ended. */
static inline bool evaluate_trials(search *s, int count) {
    if (cec_run_evaluate(s->run, count, s->trials[0].x, s->f, s->g, s->h) != CEC_OK) return false;
    for (int i = 0; i < count; i++) {
        const double *g = s->g + (size_t)i * s->n_ineq, *h = s->h + (size_t)i * s->n_eq;
        const bool constrained = s->n_ineq || s->n_eq;
        const double violation = constrained ? cec_violation(s->f[i], g, s->n_ineq, h, s->n_eq) : 0;
        const bool finite = isfinite(s->f[i]) && isfinite(violation);
        s->trials[i].f = finite ? s->f[i] : INFINITY;
        s->trials[i].violation = finite ? violation : INFINITY;
    }
    return cec_run_remaining(s->run) > 0;
}

/* Fills a population with uniform points of the box, best first. Returns as evaluate_trials. */
static inline bool first_population(search *s, member *population) {
    if (s->lacks_memory || !s->first_size) return false;
    for (int i = 0; i < s->first_size; i++)
        for (int j = 0; j < s->dim; j++)
            s->trials[i].x[j] = random_between(&s->random, s->lower[j], s->upper[j]);
    if (!evaluate_trials(s, s->first_size)) return false;
    for (int i = 0; i < s->first_size; i++) copy_member(s, &population[i], &s->trials[i]);
    sort_best_first(population, s->first_size, s->spare);
    return true;
}

/* ---- Operators ---- */

/* The current-to-pbest mutation: parent + pull * (best - parent) + scale * (plus - minus). */
typedef struct mutation {
    const double *parent, *best, *plus, *minus;
    double pull, scale;
} mutation;

static inline void mutate(const search *s, double *restrict trial, mutation m) {
    for (int j = 0; j < s->dim; j++) {
        const double towards_best = m.pull * (m.best[j] - m.parent[j]);
        trial[j] = m.parent[j] + towards_best + m.scale * (m.plus[j] - m.minus[j]);
    }
}

/* Binomial crossover: each coordinate of the mutant stays with the chance `rate`, and one stays
 * in any case. The others become the parent's. Returns how many stayed. */
static inline int cross(search *s, double *mutant, const double *parent, double rate) {
    const int dim = s->dim, certain = random_index(&s->random, dim);
    const uint32_t threshold = (uint32_t)(rate * 0x10000);
    /* An index chooses the source, since a processor could not predict a branch. */
    const double *const sources[2] = {parent, mutant};
    int count = 0;
    uint64_t bits = 0;
    for (int j = 0; j < dim; j++) {
        bits = j % 4 ? bits >> 16 : random_bits(&s->random); /* one draw serves four coordinates */
        const int stays = ((bits & 0xFFFF) < threshold) | (j == certain);
        mutant[j] = sources[stays][j];
        count += stays;
    }
    return count;
}

/* ---- Adaptation ---- */

static inline double clip_to_unit(double value) { return value < 0 ? 0 : value > 1 ? 1 : value; }

/* The sums of a weighted Lehmer mean, which is `squares` over `values`. */
typedef struct lehmer_sums {
    double squares, values;
} lehmer_sums;

static inline void lehmer_add(lehmer_sums *sums, double value, double weight) {
    sums->squares += weight * value * value;
    sums->values += weight * value;
}

static inline double lehmer_mean(lehmer_sums sums, double if_all_zero) {
    return sums.values > 0 ? sums.squares / sums.values : if_all_zero;
}

#endif
