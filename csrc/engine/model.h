/* What the engine hands to a formula: the numbers of one problem, prepared once. */
#ifndef CEC_MODEL_H
#define CEC_MODEL_H

#include <stdbool.h>
#include <stddef.h>

enum {
    CEC_MAX_DIM = 1000,
    CEC_MAX_COMPONENTS = 10,
    CEC_MODEL_SLOTS = 6, /* more than is used, since a problem's layout must stay */
    CEC_PADDING = 4 /* tables may be read in packs of up to this many doubles */
};

/* A few rows of a matrix, without the columns in which they are all zero. */
typedef struct cec_panel {
    int n_rows, n_columns;
    const int *rows, *columns; /* as offsets in bytes, in a vector of doubles */
    const double *entries; /* column by column */
} cec_panel;

/* A panel's sums are kept in registers, of which AVX-512 has 32 and the others at least 16. */
enum { CEC_STRIP = 4, CEC_MOST_ROWS = 13, CEC_MOST_WIDE_ROWS = 25 };

typedef struct cec_matrix cec_matrix;

/* Computes to = M from, on doubles for one point or on packs for several. */
typedef void cec_multiply(const cec_matrix *matrix, const void *from, void *to);

struct cec_matrix {
    int dim, stride;
    const double *columns; /* all of M, column by column, `stride` apart */
    /* For several points, and for eight. Each list is closed by a panel with no rows. */
    const cec_panel *panels, *wide_panels;
    const cec_panel *strips; /* for one point, CEC_STRIP rows each; NULL if they gain nothing */
    size_t n_strips;
    bool skips_zeros, may_fuse;
    cec_multiply *multiply_point;
};

typedef struct cec_model {
    int dim, n_ineq, n_eq;
    const double *index, *root_index; /* i and sqrt(i), from i = 1 */
    const double *shift[CEC_MODEL_SLOTS]; /* the first; a composition's others follow its end */
    cec_matrix matrix[CEC_MODEL_SLOTS];
    const void *own; /* whatever else the suite prepares for its formulas */
} cec_model;

/* With g NULL only the objective is computed. Otherwise neither g nor h is NULL. */
typedef void cec_point_kernel(const double *x, double *f, double *g, double *h,
                              const cec_model *model);

/* This does the same for n points. They fill whole packs, unless those are of eight. */
typedef void cec_batch_kernel(const double *x, double *f, double *g, double *h,
                              const cec_model *model, size_t n);

/* A build of a suite's formulas fills one of the two, for each problem. */
typedef struct cec_kernel {
    cec_point_kernel *point;
    cec_batch_kernel *batch;
    bool arithmetic; /* it calls no elementary function, so both modes give the same bits */
} cec_kernel;

#endif
