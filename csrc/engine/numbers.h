/* Where shifts and matrices come from. */
#ifndef CEC_NUMBERS_H
#define CEC_NUMBERS_H

#include "engine/checksum.h"
#include "engine/suite.h"

/* A table of data/, from tools/embedded_tables.py. Only entries whose bit is set in `mask` are
 * stored: they are the numbers from `first` on. */
typedef struct cec_table {
    const char *suite, *name;
    int rows, columns;
    const char *mask;
    size_t first;
} cec_table;

extern const cec_table cec_tables[]; /* closed by a NULL suite */

/* Element [k][i] is byte k of number i. Grouping similar bytes makes a wheel compress better. */
extern const char *const cec_number_bytes[sizeof(double)];

/* The first `columns` numbers of each of the first `rows` rows of <name>.txt. With `by_line` a row
 * is a line; otherwise line ends mean nothing, as in the organisers' programs. */
typedef struct cec_excerpt {
    const char *name;
    int rows, columns;
    bool by_line;
    double *values;
    uint64_t checksum; /* of the whole file's numbers */
} cec_excerpt;

bool cec_read_data_file(cec_builder *builder, cec_excerpt *excerpt);

/* As a data_dir, this means the folder in the working directory, if its numbers are official. */
extern const char cec_official_folder_here[];

/* Arranges a D x D matrix, given row by row, for both kinds of kernel. */
bool cec_prepare_matrix(cec_builder *builder, cec_matrix *matrix, const double *entries);

void cec_seed_instance(cec_builder *builder);
void cec_draw_shift(cec_builder *builder, cec_interval range, double *to);
void cec_draw_permutation(cec_builder *builder, int *to);
void cec_draw_matrix(cec_builder *builder, const cec_matrix_spec *spec, const int *row_order,
                     const int *block_sizes, double *to);

#endif
