/* What the engine hands to a formula: the numbers of one problem, prepared once. */
#ifndef CEC_MODEL_H
#define CEC_MODEL_H

#include <stdbool.h>
#include <stddef.h>

enum {
    CEC_MAX_DIM = 1000,
    CEC_MAX_COMPONENTS = 6,
    CEC_PADDING = 4 /* tables may be read in packs of up to this many doubles */
};

/* A few rows of a matrix, without the columns in which they are all zero. */
typedef struct cec_panel {
    int n_rows, n_columns;
    const int *rows, *columns;
    const double *entries; /* column by column */
} cec_panel;

enum { CEC_STRIP = 4, CEC_SHORT_PANEL = 5, CEC_TALL_PANEL = 10 };

typedef struct cec_matrix cec_matrix;

/* Computes to = M from, on doubles for one point or on packs for several. */
typedef void cec_multiply(const cec_matrix *matrix, const void *from, void *to);

struct cec_matrix {
    int dim, stride;
    const double *columns; /* all of M, column by column, `stride` apart */
    const cec_panel *panels; /* for several points */
    const cec_panel *strips; /* for one point, CEC_STRIP rows each; NULL if they gain nothing */
    int n_panels, n_strips;
    bool skips_zeros;
    cec_multiply *multiply_point, *multiply_lanes;
};

typedef struct cec_model {
    int dim, n_ineq, n_eq;
    const double *index, *root_index; /* i and sqrt(i), from i = 1 */
    const double *shift[CEC_MAX_COMPONENTS];
    cec_matrix matrix[CEC_MAX_COMPONENTS];
    const void *own; /* whatever else the suite prepares for its formulas */
} cec_model;

/* With g NULL only the objective is computed. Otherwise neither g nor h is NULL. */
typedef void cec_point_kernel(const double *x, double *f, double *g, double *h,
                              const cec_model *model);

/* This does the same for n points, where n is a multiple of the code path's width. */
typedef void cec_batch_kernel(const double *x, double *f, double *g, double *h,
                              const cec_model *model, size_t n);

/* A build of a suite's formulas fills one of the two, for each problem. */
typedef struct cec_kernel {
    cec_point_kernel *point;
    cec_batch_kernel *batch;
    bool arithmetic; /* it calls no elementary function, so both modes give the same bits */
} cec_kernel;

#endif
