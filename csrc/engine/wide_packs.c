/* Shares a batch between AVX-512's packs of eight points and AVX2's of four.
 *
 * Some processors lower their clock for about a millisecond after any AVX-512 arithmetic, and so
 * slow the caller's own code by a fifth. There a thread gets packs of eight only while it spends
 * nearly all its time evaluating. Both kernels give the same bits, so no value depends on this.
 */
#include "engine/problem.h"

enum { FEWEST_MASKED = 6 }; /* A smaller remainder is quicker in a pack of four, or singly. */

/* Times are in ticks of the time-stamp counter, which makes 2 to 3 million in a millisecond. */
enum { SLOW_SPELL = 1500000, ENOUGH_CREDIT = 200000, MOST_CREDIT = 4 * SLOW_SPELL };
enum { PAUSE_COST = 3 };      /* A pause takes away three times its length. */
enum { LONG_BATCH = 100000 }; /* With so many coordinates, a batch outlasts the slow spell. */

#ifdef CEC_WITH_AVX512
static _Thread_local struct {
    int64_t last_end; /* of the thread's last batch */
    int64_t credit;   /* its recent time in batches, less the cost of its pauses */
} pace;

static int64_t least(int64_t a, int64_t b) { return a < b ? a : b; }
static int64_t now(void) { return (int64_t)__builtin_ia32_rdtsc(); }
#endif

static void evaluate_widely(const cec_problem *problem, size_t n, const double *x, double *f,
                            double *g, double *h) {
    const cec_model *model = &problem->model;
    const size_t i = n % 8 < FEWEST_MASKED ? n - n % 8 : n;
    problem->batch(x, f, g, h, model, i);
    cec_evaluate_with(problem->narrow_batch, 4, problem, n - i, x + i * model->dim, f + i,
                      g ? g + i * model->n_ineq : NULL, g ? h + i * model->n_eq : NULL);
}

void cec_evaluate_in_wide_packs(const cec_problem *problem, size_t n, const double *x, double *f,
                                double *g, double *h) {
    if (n < FEWEST_MASKED) {
        cec_evaluate_with(problem->narrow_batch, 4, problem, n, x, f, g, h);
        return;
    }
#ifdef CEC_WITH_AVX512
    if (problem->spares_clock) {
        const int64_t start = now(), pause = least(start - pace.last_end, SLOW_SPELL);
        const int64_t credit = pace.credit - least(PAUSE_COST * pause, pace.credit);
        if (credit >= ENOUGH_CREDIT || n * problem->model.dim >= LONG_BATCH)
            evaluate_widely(problem, n, x, f, g, h);
        else
            cec_evaluate_with(problem->narrow_batch, 4, problem, n, x, f, g, h);
        pace.last_end = now();
        pace.credit = least(credit + pace.last_end - start, MOST_CREDIT);
        return;
    }
#endif
    evaluate_widely(problem, n, x, f, g, h);
}
