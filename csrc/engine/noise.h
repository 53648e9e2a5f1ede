/* Noise. A noisy problem's formulas have none: they give the parts of a value, from which the suite
 * makes the noisy one. So every kernel serves with and without noise. */
#ifndef CEC_NOISE_H
#define CEC_NOISE_H

#include "engine/problem.h"

/* The formulas write so many parts in place of g, if the model has as many inequalities. */
enum { CEC_NOISE_PARTS = 3 };

/* `deviate` is the evaluation's own standard normal deviate, and `of_run` is that of its run. */
typedef double cec_noisy_value(const cec_model *model, const double *parts, double deviate,
                               double of_run);

/* Makes a finished problem noisy. Returns false without memory. */
bool cec_add_noise(cec_problem *problem, cec_noisy_value *value);

/* Evaluates the n points that follow `before` others, in the run with this seed. */
void cec_evaluate_with_noise(const cec_problem *problem, uint64_t seed, uint64_t before, size_t n,
                             const double *x, double *f);

#endif
