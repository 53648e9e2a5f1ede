/* jSO (Brest, Sepesy Maučec and Bošković, CEC 2017): L-SHADE whose F, CR and greediness also
 * follow a schedule. docs/algorithms.md says where the authors' results depart from their paper. */
#include "algorithms.h"
#include "evolution.h"

/* A scale factor F and a crossover rate CR, or the remembered means of both. */
typedef struct control {
    double scale, crossover;
} control;

typedef struct jso {
    search search;
    double best_share, final_best_share, archive_rate;
    member *population; /* best first */
    int size;
    member *archive; /* parents that were beaten */
    int archived;
    control *history; /* a ring of the means that succeeded in the latest generations */
    int memory, oldest;
    control *controls; /* those of each trial */
} jso;

static control draw_control(jso *a, double progress) {
    generator *random = &a->search.random;
    const int slot = random_index(random, a->memory);
    /* The last slot always gives large values, whatever it has learnt. */
    const control mean = slot == a->memory - 1 ? (control){0.9, 0.9} : a->history[slot];
    control drawn = {0, 0};
    if (mean.crossover >= 0)
        drawn.crossover = clip_to_unit(random_normal(random, mean.crossover, 0.1));
    while (drawn.scale <= 0) drawn.scale = random_cauchy(random, mean.scale, 0.1);

    const double least_crossover = progress < 0.25 ? 0.7 : progress < 0.5 ? 0.6 : 0;
    const double most_scale = progress < 0.6 ? 0.7 : 1;
    if (drawn.crossover < least_crossover) drawn.crossover = least_crossover;
    if (drawn.scale > most_scale) drawn.scale = most_scale;
    return drawn;
}

/* This is current-to-pbest-w/1, in which the pull of the best grows during the run. */
static mutation draw_mutation(jso *a, int parent, int n_best, double scale, double progress) {
    generator *random = &a->search.random;
    int best, plus, minus;
    do best = random_index(random, n_best);
    while (best == parent && progress < 0.5);
    do plus = random_index(random, a->size);
    while (plus == parent);
    do minus = random_index(random, a->size + a->archived);
    while (minus == parent || minus == plus);
    return (mutation){
        .parent = a->population[parent].x,
        .best = a->population[best].x,
        .plus = a->population[plus].x,
        .minus = minus < a->size ? a->population[minus].x : a->archive[minus - a->size].x,
        .pull = scale * (progress < 0.2 ? 0.7 : progress < 0.4 ? 0.8 : 1.2),
        .scale = scale,
    };
}

/* Puts each coordinate that left the box midway between its parent's and the bound. */
static void halfway_back(const search *s, double *trial, const double *parent) {
    if (!s->is_bounded) return;
    for (int j = 0; j < s->dim; j++) {
        if (!(trial[j] >= s->lower[j])) trial[j] = 0.5 * s->lower[j] + 0.5 * parent[j];
        if (trial[j] > s->upper[j]) trial[j] = 0.5 * s->upper[j] + 0.5 * parent[j];
    }
}

static void make_trials(jso *a) {
    search *s = &a->search;
    const double progress = spent(s);
    const double share = a->best_share + (a->final_best_share - a->best_share) * progress;
    const int n_best = (int)fmax(2, round(share * a->size));
    for (int i = 0; i < a->size; i++) {
        double *trial = s->trials[i].x;
        const control drawn = a->controls[i] = draw_control(a, progress);
        mutate(s, trial, draw_mutation(a, i, n_best, drawn.scale, progress));
        cross(s, trial, a->population[i].x, drawn.crossover);
        halfway_back(s, trial, a->population[i].x);
    }
}

static int archive_room(const jso *a) { return (int)(a->archive_rate * a->size); }

/* In a full archive, the point takes the place of a random one. */
static void add_to_archive(jso *a, const member *beaten) {
    const int room = archive_room(a);
    if (!room) return;
    const int place = a->archived < room ? a->archived++ : random_index(&a->search.random, room);
    copy_member(&a->search, &a->archive[place], beaten);
}

/* Moves the oldest means halfway to those of this generation's successes. */
static void learn(jso *a, lehmer_sums scales, lehmer_sums crossovers) {
    if (!(scales.values > 0)) return;
    control *mean = &a->history[a->oldest];
    mean->scale = (mean->scale + lehmer_mean(scales, 0)) / 2;
    /* The paper's terminal value is -1: a slot gives CR = 0 while its mean is negative. */
    mean->crossover = (mean->crossover + lehmer_mean(crossovers, -1)) / 2;
    a->oldest = (a->oldest + 1) % a->memory;
}

static void select_survivors(jso *a) {
    search *s = &a->search;
    lehmer_sums scales = {0, 0}, crossovers = {0, 0};
    int kept = 0, replaced = 0;
    for (int i = 0; i < a->size; i++) {
        member parent = a->population[i];
        const member *trial = &s->trials[i];
        if (better(&parent, trial)) {
            a->population[kept++] = parent;
            continue;
        }
        const double weight = gain(trial, &parent);
        if (weight > 0) add_to_archive(a, &parent);
        lehmer_add(&scales, a->controls[i].scale, weight);
        lehmer_add(&crossovers, a->controls[i].crossover, weight);
        copy_member(s, &parent, trial);
        s->spare[replaced++] = parent;
    }
    /* The parents that stay are still in order, so sorting is quick if the others follow them. */
    memcpy(a->population + kept, s->spare, replaced * sizeof(member));
    sort_best_first(a->population, a->size, s->spare);
    learn(a, scales, crossovers);
}

static void shrink(jso *a) {
    a->size = (int)round(planned_size(&a->search));
    if (a->archived > archive_room(a)) a->archived = archive_room(a);
}

int cec_jso(cec_run *run, uint64_t seed) {
    const double dim = fmax(2, cec_run_dim(run));
    jso a = {
        .search = begin_search(run, seed, round(25 * log(dim) * sqrt(dim))),
        .memory = (int)cec_run_parameter(run, "memory", 5),
        .best_share = cec_run_parameter(run, "best_share", 0.25),
        .final_best_share = cec_run_parameter(run, "final_best_share", 0.125),
        .archive_rate = cec_run_parameter(run, "archive_rate", 1),
    };
    const control first_means = {
        .scale = cec_run_parameter(run, "scale", 0.3),
        .crossover = cec_run_parameter(run, "crossover", 0.8),
    };
    search *s = &a.search;
    a.size = s->first_size;
    a.population = allocate_members(s, a.size);
    a.archive = allocate_members(s, archive_room(&a));
    a.history = allocate(s, a.memory, sizeof(control));
    a.controls = allocate(s, a.size, sizeof(control));
    if (!first_population(s, a.population)) return end_search(s);
    for (int slot = 0; slot < a.memory; slot++) a.history[slot] = first_means;

    for (;;) {
        make_trials(&a);
        if (!evaluate_trials(s, a.size)) return end_search(s);
        select_survivors(&a);
        shrink(&a);
    }
}
