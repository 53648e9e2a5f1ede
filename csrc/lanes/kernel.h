/* Turns formulas into kernels. A file of formulas is compiled once for each build that its line
 * BUILDS(...) asks for, and includes this header first. */
#ifndef CEC_KERNEL_H
#define CEC_KERNEL_H

#include "engine/model.h"
#include "lanes/maths.h"

/* A formula returns the objective, and fills g and h unless g is NULL. */
#define FORMULA_PARAMETERS                                                                         \
    const cec_model *model, const int D, const lane *restrict x, lane *restrict g, lane *restrict h

#define FORMULA(name) INLINE lane name(FORMULA_PARAMETERS)

typedef lane cec_formula(FORMULA_PARAMETERS);

/* tools/code_paths.py reads this list. A name such as `avx2` asks for every build of an instruction
 * set, and one such as `avx2_exact` for one kind of maths: exact, fast or rounded. The least that
 * works is BUILDS(scalar_exact), which then serves every code path and both modes. */
#define BUILDS(...)

#define KERNEL_TABLE(suite) const cec_kernel PASTE(cec_kernels_##suite##_, CEC_VARIANT)[]

#if CEC_ONE_POINT

#define KERNEL(name, formula)                                                                      \
    static void name##_kernel(const double *x, double *f, double *g, double *h,                    \
                              const cec_model *model) {                                            \
        *f = formula(model, model->dim, x, g, h);                                                  \
    }
#define FIXED_SIZE_KERNEL(name, ...) KERNEL(name, name)
#define KERNEL_FIELD point

#else

#include "lanes/transpose.h"

#define evaluate_batch PASTE(cec_evaluate_in_packs_of_, CEC_WIDTH)
void evaluate_batch(const double *x, double *f, double *g, double *h, const cec_model *model,
                    size_t n, cec_formula *formula);

#define KERNEL(name, formula)                                                                      \
    static lane name##_lanes(FORMULA_PARAMETERS) { return formula(model, D, x, g, h); }            \
    static void name##_kernel(const double *x, double *f, double *g, double *h,                    \
                              const cec_model *model, size_t n) {                                  \
        evaluate_batch(x, f, g, h, model, n, name##_lanes);                                        \
    }

/* With the sizes known, the lanes stay in registers from the caller's x to the caller's g. */
#define FIXED_SIZE_KERNEL(name, dim, n_ineq, n_eq, ...)                                            \
    static void name##_kernel(const double *x, double *f, double *g, double *h,                    \
                              const cec_model *model, size_t n) {                                  \
        for (size_t i = 0; i < n; i += CEC_WIDTH) {                                                \
            lane x_lanes[dim], g_lanes[n_ineq + 1], h_lanes[n_eq + 1];                             \
            rows_to_lanes(x_lanes, x + i * dim, dim, true);                                        \
            if (!g) {                                                                              \
                pack_store(f + i, name(model, dim, x_lanes, NULL, NULL));                          \
                continue;                                                                          \
            }                                                                                      \
            pack_store(f + i, name(model, dim, x_lanes, g_lanes, h_lanes));                        \
            lanes_to_rows(g + i * n_ineq, g_lanes, n_ineq, true);                                  \
            lanes_to_rows(h + i * n_eq, h_lanes, n_eq, true);                                      \
        }                                                                                          \
    }

#define KERNEL_FIELD batch

#endif

/* A formula of ARITHMETIC alone calls no elementary function. */
enum { ELEMENTARY, ARITHMETIC };
#define KERNEL_ENTRY(name, maths) {.KERNEL_FIELD = name##_kernel, .arithmetic = maths}

#endif
