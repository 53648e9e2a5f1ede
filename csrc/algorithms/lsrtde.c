/* L-SRTDE (Stanovov and Semenkin, CEC 2024): differential evolution with two populations, whose F
 * and greediness follow the last generation's success rate. */
#include "algorithms.h"
#include "evolution.h"

/* What selection must know of a trial that waits to be evaluated. */
typedef struct origin {
    int parent;
    double crossover; /* the share of its coordinates that came from the mutant */
} origin;

typedef struct lsrtde {
    search search;
    double scale_spread, crossover_spread, pressure;
    int size;
    member *newest; /* a ring of the latest successes, in consecutive rows */
    int next;       /* the place in that ring of the next success */
    member *ranked; /* the newest, best first, as they were when the generation began */
    member *top;    /* the best points so far, best first, and then this generation's successes */
    int successes;
    double success_rate;
    double *history; /* a ring of the means of CR that succeeded in the latest generations */
    int memory, oldest;
    lehmer_sums crossovers;
    origin *origins;
    int waiting;
} lsrtde;

/* Returns exp(-x) for x from 0 to 20, with the same bits under every C library. */
static double decay(double x) {
    double series = 1;
    for (int k = 60; k > 0; k--) series = 1 + series * x / k;
    return 1 / series;
}

static int place_of(const lsrtde *a, const member *one_of_newest) {
    return (int)(one_of_newest->x - a->newest[0].x) / a->search.dim;
}

/* Evaluates the waiting trials, and selects among them in order. Returns as evaluate_trials. */
static bool select_waiting(lsrtde *a) {
    search *s = &a->search;
    if (!evaluate_trials(s, a->waiting)) return false;
    for (int i = 0; i < a->waiting; i++) {
        const member *trial = &s->trials[i], *parent = &a->newest[a->origins[i].parent];
        if (better(parent, trial)) continue;
        lehmer_add(&a->crossovers, a->origins[i].crossover, gain(trial, parent));
        copy_member(s, &a->top[a->size + a->successes++], trial);
        copy_member(s, &a->newest[a->next], trial);
        a->next = (a->next + 1) % a->size;
    }
    a->waiting = 0;
    return true;
}

/* In the paper, a success enters the newest population before the next trial is made. Trials can
 * still wait for one batch, with the same result, until one needs a place that they may take. */
static bool may_be_replaced(const lsrtde *a, int place) {
    const int ahead = place >= a->next ? place - a->next : place - a->next + a->size;
    return ahead < a->waiting;
}

/* Draws a rank with a weight of exp(-pressure * rank / size). `span` is 1 - exp(-pressure). */
static int draw_rank(lsrtde *a, double span) {
    const double uniform = random_uniform(&a->search.random);
    const double share = span > 1e-9 ? -log(1 - span * uniform) / a->pressure : uniform;
    return share < 1 ? (int)(share * a->size) : a->size - 1;
}

/* Draws each coordinate that left the box anew. */
static void redraw_outside(search *s, double *trial) {
    if (!s->is_bounded) return;
    for (int j = 0; j < s->dim; j++)
        if (!(trial[j] >= s->lower[j] && trial[j] <= s->upper[j]))
            trial[j] = random_between(&s->random, s->lower[j], s->upper[j]);
}

static void add_trial(lsrtde *a, int parent, int plus, int n_best, double mean_scale) {
    search *s = &a->search;
    generator *random = &s->random;
    const int best = random_index(random, n_best);
    int minus;
    do minus = random_index(random, a->size);
    while (minus == best);
    double scale;
    do scale = random_normal(random, mean_scale, a->scale_spread);
    while (scale < 0 || scale > 1);
    const double mean_crossover = a->history[random_index(random, a->memory)];
    const double crossover = random_normal(random, mean_crossover, a->crossover_spread);

    const mutation donors = {
        .parent = a->newest[parent].x,
        .best = a->top[best].x,
        .plus = a->newest[plus].x,
        .minus = a->top[minus].x,
        .pull = scale,
        .scale = scale,
    };
    double *trial = s->trials[a->waiting].x;
    mutate(s, trial, donors);
    const int crossed = cross(s, trial, donors.parent, clip_to_unit(crossover));
    redraw_outside(s, trial);
    a->origins[a->waiting++] = (origin){parent, (double)crossed / s->dim};
}

/* Makes and selects a generation's trials. Returns as evaluate_trials. */
static bool make_generation(lsrtde *a) {
    const double falling = decay(10 * a->success_rate);
    const double mean_scale = 0.4 + 0.25 * (1 - falling) / (1 + falling); /* tanh(5 * rate) */
    const int n_best = (int)fmax(2, 0.7 * decay(7 * a->success_rate) * a->size);
    const double span = 1 - decay(a->pressure);
    memcpy(a->ranked, a->newest, a->size * sizeof(member));
    sort_best_first(a->ranked, a->size, a->search.spare);
    a->successes = 0;
    a->crossovers = (lehmer_sums){0, 0};
    for (int i = 0; i < a->size; i++) {
        const int parent = random_index(&a->search.random, a->size);
        const int plus = place_of(a, &a->ranked[draw_rank(a, span)]);
        const bool must_select = may_be_replaced(a, parent) || may_be_replaced(a, plus);
        if (must_select && !select_waiting(a)) return false;
        add_trial(a, parent, plus, n_best, mean_scale);
    }
    return select_waiting(a);
}

static void learn(lsrtde *a) {
    a->success_rate = (double)a->successes / a->size;
    if (!a->successes) return;
    a->history[a->oldest] = (a->history[a->oldest] + lehmer_mean(a->crossovers, 1)) / 2;
    a->oldest = (a->oldest + 1) % a->memory;
}

/* Cuts both populations to the planned size by dropping their worst points. */
static void shrink(lsrtde *a) {
    search *s = &a->search;
    sort_best_first(a->top, a->size + a->successes, s->spare);
    for (const int size = (int)planned_size(s); a->size > size; a->size--) {
        int worst = 0;
        for (int i = 1; i < a->size; i++)
            if (better(&a->newest[worst], &a->newest[i])) worst = i;
        for (int i = worst + 1; i < a->size; i++) copy_member(s, &a->newest[i - 1], &a->newest[i]);
    }
    if (a->next >= a->size) a->next = 0;
}

int cec_lsrtde(cec_run *run, uint64_t seed) {
    lsrtde a = {
        .search = begin_search(run, seed, 20 * cec_run_dim(run)),
        .memory = (int)cec_run_parameter(run, "memory", 5),
        .scale_spread = cec_run_parameter(run, "scale_spread", 0.02),
        .crossover_spread = cec_run_parameter(run, "crossover_spread", 0.05),
        .pressure = cec_run_parameter(run, "pressure", 3),
        .success_rate = 0.5,
    };
    const double first_crossover = cec_run_parameter(run, "crossover", 1);
    search *s = &a.search;
    a.size = s->first_size;
    a.newest = allocate_members(s, a.size);
    a.ranked = allocate(s, a.size, sizeof(member));
    a.top = allocate_members(s, 2 * a.size);
    a.history = allocate(s, a.memory, sizeof(double));
    a.origins = allocate(s, a.size, sizeof(origin));
    if (!first_population(s, a.top)) return end_search(s);
    for (int i = 0; i < a.size; i++) copy_member(s, &a.newest[i], &a.top[i]);
    for (int slot = 0; slot < a.memory; slot++) a.history[slot] = first_crossover;

    while (make_generation(&a)) {
        learn(&a);
        shrink(&a);
    }
    return end_search(s);
}
