/* Takes a batch through a formula, a pack of points at a time. Compiled for each vector width. */
#include "lanes/kernel.h"

#if CEC_WIDTH == 8

/* The last pack may have fewer than eight points. */
void evaluate_batch(const double *x, double *f, double *g, double *h, const cec_model *model,
                    size_t n, cec_formula *formula) {
    const int dim = model->dim, n_ineq = model->n_ineq, n_eq = model->n_eq;
    lane x_lanes[dim + 3], g_lanes[n_ineq + 3], h_lanes[n_eq + 3];
    for (size_t i = 0; i < n; i += CEC_WIDTH) {
        const int count = n - i < CEC_WIDTH ? (int)(n - i) : CEC_WIDTH;
        if (LIKELY(count == CEC_WIDTH))
            some_rows_to_lanes(x_lanes, x + i * dim, dim, CEC_WIDTH);
        else
            some_rows_to_lanes(x_lanes, x + i * dim, dim, count);
        store_first(f + i, formula(model, dim, x_lanes, g ? g_lanes : NULL, h_lanes), count);
        if (!g) continue;
        lanes_to_some_rows(g + i * n_ineq, g_lanes, n_ineq, count);
        lanes_to_some_rows(h + i * n_eq, h_lanes, n_eq, count);
    }
}

#else

void evaluate_batch(const double *x, double *f, double *g, double *h, const cec_model *model,
                    size_t n, cec_formula *formula) {
    const int dim = model->dim, n_ineq = model->n_ineq, n_eq = model->n_eq;
    lane x_lanes[dim], g_lanes[n_ineq + 1], h_lanes[n_eq + 1];
    for (size_t i = 0; i < n; i += CEC_WIDTH) {
        rows_to_lanes(x_lanes, x + i * dim, dim, false);
        pack_store(f + i, formula(model, dim, x_lanes, g ? g_lanes : NULL, h_lanes));
        if (!g) continue;
        lanes_to_rows(g + i * n_ineq, g_lanes, n_ineq, false);
        lanes_to_rows(h + i * n_eq, h_lanes, n_eq, false);
    }
}

#endif
