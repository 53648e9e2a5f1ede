/* Lays a matrix out for lanes/multiply.c. Most are block-diagonal after a shuffle,
 * so rows with the same zeros are gathered into panels that leave those columns out. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "engine/numbers.h"

typedef struct layout {
    int dim;
    const double *entries;
    int rows[CEC_MAX_DIM]; /* those of one block together */
} layout;

static int first_nonzero(const layout *m, int row) {
    int j = 0;
    while (j < m->dim - 1 && m->entries[row * m->dim + j] == 0) j++;
    return j;
}

static void group_rows(layout *m) {
    int first[CEC_MAX_DIM], count = 0;
    for (int i = 0; i < m->dim; i++) first[i] = first_nonzero(m, i);
    for (int j = 0; j < m->dim; j++)
        for (int i = 0; i < m->dim; i++)
            if (first[i] == j) m->rows[count++] = i;
}

/* A strip that runs past the last row repeats it. */
static int row_at(const layout *m, int place) {
    return m->rows[place < m->dim ? place : m->dim - 1];
}

static int used_columns(const layout *m, int first, int n_rows, int *columns) {
    int count = 0;
    for (int j = 0; j < m->dim; j++) {
        bool used = false;
        for (int k = 0; k < n_rows; k++) used |= m->entries[row_at(m, first + k) * m->dim + j] != 0;
        if (used) columns[count++] = j;
    }
    return count;
}

/* The time that a panel takes, in halves of one product. A sum's next term must wait for its last,
 * so a very short panel gains little. The square makes equal heights win a tie. */
static int panel_cost(int n_rows, int n_columns) {
    const int of_column = n_rows < 4 ? n_rows + 5 : 2 * n_rows + 1;
    return n_columns * of_column + 20 + n_rows * n_rows / 32;
}

/* Finds the cheapest cut of the rows into panels. heights[i] is that of the panel from row i on. */
static void choose_heights(const layout *m, int most_rows, int *heights) {
    int cost_from[CEC_MAX_DIM + 1];
    cost_from[m->dim] = 0;
    for (int first = m->dim - 1; first >= 0; first--) {
        bool is_used[CEC_MAX_DIM];
        memset(is_used, false, m->dim);
        cost_from[first] = INT_MAX;
        for (int n_rows = 1; n_rows <= most_rows && first + n_rows <= m->dim; n_rows++) {
            const double *row = m->entries + m->rows[first + n_rows - 1] * m->dim;
            int n_columns = 0;
            for (int j = 0; j < m->dim; j++) {
                is_used[j] |= row[j] != 0;
                n_columns += is_used[j];
            }
            const int cost = panel_cost(n_rows, n_columns) + cost_from[first + n_rows];
            if (cost >= cost_from[first]) continue;
            cost_from[first] = cost;
            heights[first] = n_rows;
        }
    }
}

static bool fill_panel(cec_builder *b, const layout *m, int first, int n_rows, int least_columns,
                       cec_panel *panel) {
    int *rows = cec_allocate(b, n_rows + m->dim, sizeof *rows);
    if (!rows) return false;
    int *columns = rows + n_rows;
    const int used = used_columns(m, first, n_rows, columns);
    const int n_columns = used > least_columns ? used : least_columns; /* the rest hold zeros */
    double *entries = cec_allocate(b, n_rows * n_columns, sizeof *entries);
    if (!entries) return false;
    for (int k = 0; k < n_rows; k++) {
        rows[k] = row_at(m, first + k);
        for (int j = 0; j < used; j++)
            entries[j * n_rows + k] = m->entries[rows[k] * m->dim + columns[j]];
    }
    for (int k = 0; k < n_rows + used; k++) rows[k] *= sizeof(double);
    *panel = (cec_panel){n_rows, n_columns, rows, columns, entries};
    return true;
}

/* Returns the panels, closed by one with no rows, and notes whether they skip any zero. */
static const cec_panel *cut_into_panels(cec_builder *b, const layout *m, int most_rows,
                                        cec_matrix *matrix) {
    int heights[CEC_MAX_DIM];
    choose_heights(m, most_rows, heights);
    cec_panel *panels = cec_allocate(b, m->dim + 1, sizeof *panels);
    for (int first = 0, k = 0; panels && first < m->dim; first += heights[first], k++) {
        if (!fill_panel(b, m, first, heights[first], 0, &panels[k])) return NULL;
        matrix->skips_zeros |= panels[k].n_columns < m->dim;
    }
    return panels;
}

/* Strips go in pairs, so that two sums are under way at once. Both have equally many columns.
 */
static bool add_strips(cec_builder *b, const layout *m, cec_matrix *matrix) {
    const int count = 2 * ((m->dim - 1) / (2 * CEC_STRIP) + 1);
    cec_panel *strips = cec_allocate(b, count, sizeof *strips);
    int cost = 0;
    for (int k = 0; strips && k < count; k += 2) {
        int columns[CEC_MAX_DIM];
        const int first = used_columns(m, k * CEC_STRIP, CEC_STRIP, columns);
        const int second = used_columns(m, (k + 1) * CEC_STRIP, CEC_STRIP, columns);
        const int width = first > second ? first : second;
        for (int i = k; i < k + 2; i++)
            if (!fill_panel(b, m, i * CEC_STRIP, CEC_STRIP, width, &strips[i])) return false;
        cost += 2 * (2 * width + 6);
    }
    /* The cost is in steps of the dense product, which needs no index and no scattering. */
    if (cost + 20 < m->dim * matrix->stride / CEC_STRIP) matrix->strips = strips;
    matrix->n_strips = count;
    return strips != NULL;
}

bool cec_prepare_matrix(cec_builder *b, cec_matrix *matrix, const double *entries) {
    const int dim = b->dim, stride = (dim + CEC_PADDING - 1) / CEC_PADDING * CEC_PADDING;
    double *columns = cec_allocate(b, (size_t)stride * dim, sizeof *columns);
    if (!columns) return false;
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++) columns[j * stride + i] = entries[i * dim + j];
    *matrix = (cec_matrix){.dim = dim,
                           .stride = stride,
                           .columns = columns,
                           .multiply_point = b->path->multiply_point};

    layout m = {.dim = dim, .entries = entries};
    group_rows(&m);
    matrix->panels = cut_into_panels(b, &m, CEC_MOST_ROWS, matrix);
    matrix->wide_panels = cut_into_panels(b, &m, CEC_MOST_WIDE_ROWS, matrix);
    if (!matrix->panels || !matrix->wide_panels) return false;
    return !matrix->skips_zeros || add_strips(b, &m, matrix);
}

/* With a small matrix, testing the vector's size would cost what fusing saves. */
void cec_allow_fusing(const cec_builder *b, cec_matrix *matrix) {
    matrix->may_fuse = b->options.mode == CEC_FAST && b->dim > 10;
}

/* Gaussian elimination, with partial pivoting. */
bool cec_solve(cec_builder *b, const cec_matrix *matrix, double *v) {
    const int n = matrix->dim, width = n + 1;
    double *a = malloc((size_t)n * width * sizeof *a);
    if (!a) return FAIL(b, CEC_ERROR_MEMORY, "out of memory");
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= n; j++)
            a[i * width + j] = j < n ? matrix->columns[j * matrix->stride + i] : v[i];
    for (int k = 0; k < n; k++) {
        double *row = a + k * width, *pivot = row;
        for (double *other = row; other < a + n * width; other += width)
            if (fabs(other[k]) > fabs(pivot[k])) pivot = other;
        for (int j = k; j <= n; j++) {
            const double moved = row[j];
            row[j] = pivot[j], pivot[j] = moved;
        }
        for (double *other = row + width; other < a + n * width; other += width) {
            const double factor = other[k] / row[k];
            for (int j = k; factor != 0 && j <= n; j++) other[j] -= factor * row[j];
        }
    }
    for (int i = n - 1; i >= 0; i--) {
        v[i] = a[i * width + n];
        for (int j = i + 1; j < n; j++) v[i] -= a[i * width + j] * v[j];
        v[i] /= a[i * width + i];
    }
    free(a);
    return true;
}
