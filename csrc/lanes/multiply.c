/* Matrix times vector, compiled once for each instruction set.
 *
 * Every row adds its products in rising column order. The speed comes from keeping many rows' sums
 * in registers at once. Products are rounded before they are added, unless the matrix `may_fuse`
 * and the vector is short. A point decides that alone, so its batch makes no difference.
 */
#include "engine/model.h"
#include "lanes/pack.h"

/* With entries below this, fusing moves a result by about 1e-12 at most. Every box is inside. */
#define FUSING_LIMIT 2048.0

INLINE pack add_product(pack sum, pack a, pack b, bool fused) {
    return fused ? pack_fma(a, b, sum) : sum + a * b;
}

/* ---- One point: a pack holds neighbouring rows ---- */

#if CEC_WIDTH < 8

#define DOUBLE_AT(vector, offset) (*(double *)((char *)(vector) + (offset)))

INLINE void multiply_rows(const cec_matrix *matrix, const double *from, double *to, int first,
                          int n_packs, bool fused) {
    pack sums[9];
    const double *column = matrix->columns + first;
    UNROLLED for (int k = 0; k < n_packs; k++) sums[k] = pack_of(0);
    for (int j = 0; j < matrix->dim; j++, column += matrix->stride) {
        pack factor = pack_of(from[j]);
        UNROLLED for (int k = 0; k < n_packs; k++) sums[k] =
            add_product(sums[k], factor, pack_load(column + k * CEC_WIDTH), fused);
    }
    UNROLLED for (int k = 0; k < n_packs; k++) pack_store(to + first + k * CEC_WIDTH, sums[k]);
}

INLINE void multiply_all_rows(const cec_matrix *matrix, const double *from, double *to,
                              bool fused) {
    int first = 0, left = (matrix->dim + CEC_WIDTH - 1) / CEC_WIDTH;
    for (; left > 9; left -= 8, first += 8 * CEC_WIDTH)
        multiply_rows(matrix, from, to, first, 8, fused);
    switch (left) {
#define ROWS(n_packs)                                                                              \
    case n_packs: multiply_rows(matrix, from, to, first, n_packs, fused); break;
        ROWS(1) ROWS(2) ROWS(3) ROWS(4) ROWS(5) ROWS(6) ROWS(7) ROWS(8) ROWS(9)
    }
}

INLINE void multiply_two_strips(const cec_panel *pair, const double *from, double *to, bool fused) {
    enum { PACKS = CEC_STRIP / CEC_WIDTH };
    pack sums[2 * PACKS];
    UNROLLED for (int k = 0; k < 2 * PACKS; k++) sums[k] = pack_of(0);
    for (int j = 0; j < pair->n_columns; j++) {
        UNROLLED for (int k = 0; k < 2 * PACKS; k++) {
            const cec_panel *strip = &pair[k / PACKS];
            const pack factor = pack_of(DOUBLE_AT(from, strip->columns[j]));
            const pack entries = pack_load(strip->entries + j * CEC_STRIP + k % PACKS * CEC_WIDTH);
            sums[k] = add_product(sums[k], factor, entries, fused);
        }
    }
    UNROLLED for (int i = 0; i < 2 * CEC_STRIP; i++) {
        const int row = pair[i / CEC_STRIP].rows[i % CEC_STRIP];
        DOUBLE_AT(to, row) = pack_get(sums[i / CEC_WIDTH], i % CEC_WIDTH);
    }
}

INLINE void multiply_strips(const cec_matrix *matrix, const double *from, double *to, bool fused) {
    pack_store(to + ((matrix->dim - 1) & -CEC_WIDTH), pack_of(0));
    for (size_t k = 0; k < matrix->n_strips; k += 2)
        multiply_two_strips(matrix->strips + k, from, to, fused);
}

/* The vector's padding must have no say, or a point alone might be treated otherwise. */
INLINE bool all_below(const double *v, int n, double limit) {
    static const double position[CEC_PADDING] = {0, 1, 2, 3};
    const int last = (n - 1) & -CEC_WIDTH;
    pack_mask below = less(pack_abs(pack_load(v + last)), limit);
    below |= greater(pack_load(position), (double)(n - 1 - last));
    for (int j = 0; j < last; j += CEC_WIDTH) below &= less(pack_abs(pack_load(v + j)), limit);
    return pack_all(below);
}

/* These are apart, so that each saves only the registers that it needs. */
#define WAY(name, multiply, fused)                                                                 \
    OUT_OF_LINE void name(const cec_matrix *matrix, const double *from, double *to) {              \
        multiply(matrix, from, to, fused);                                                         \
    }
WAY(by_rows, multiply_all_rows, false)
WAY(by_fused_rows, multiply_all_rows, true)
WAY(by_strips, multiply_strips, false)
WAY(by_fused_strips, multiply_strips, true)

/* Skipping a zero entry changes no bit, unless it would have met an infinity or NaN. */
void PASTE(cec_multiply_point_, CEC_VARIANT)(const cec_matrix *matrix, const void *from, void *to) {
    const bool has_strips = CEC_WIDTH > 1 && matrix->strips;
    if (PACK_HAS_FMA && matrix->may_fuse && all_below(from, matrix->dim, FUSING_LIMIT))
        (has_strips ? by_fused_strips : by_fused_rows)(matrix, from, to);
    else if (has_strips && all_below(from, matrix->dim, INFINITY))
        by_strips(matrix, from, to);
    else
        by_rows(matrix, from, to);
}

#endif

/* ---- Several points: a pack holds one coordinate of each ---- */

#if CEC_WIDTH > 1

#define LANE_AT(lanes, offset) (*(pack *)((char *)(lanes) + (size_t)(offset) * CEC_WIDTH))

INLINE void multiply_panel(const cec_panel *panel, const pack *from, pack *to, int n_rows,
                           bool fused) {
    pack sums[CEC_MOST_WIDE_ROWS];
    const double *entries = panel->entries;
    UNROLLED for (int k = 0; k < n_rows; k++) sums[k] = pack_of(0);
    for (int j = 0; j < panel->n_columns; j++, entries += n_rows) {
        const pack factor = LANE_AT(from, panel->columns[j]);
        UNROLLED for (int k = 0; k < n_rows; k++) sums[k] =
            add_product(sums[k], factor, pack_of(entries[k]), fused);
    }
    const int *rows = panel->rows;
    UNROLLED for (int k = 0; k < n_rows; k++) LANE_AT(to, rows[k]) = sums[k];
}

INLINE void multiply_panels(const cec_matrix *matrix, const pack *from, pack *to, bool fused) {
    const cec_panel *panel = CEC_WIDTH == 8 ? matrix->wide_panels : matrix->panels;
    for (; panel->n_rows; panel++) {
        switch (panel->n_rows) {
#define PANEL(n_rows)                                                                              \
    case n_rows: multiply_panel(panel, from, to, n_rows, fused); break;
            PANEL(1) PANEL(2) PANEL(3) PANEL(4) PANEL(5) PANEL(6) PANEL(7)
            PANEL(8) PANEL(9) PANEL(10) PANEL(11) PANEL(12) PANEL(13)
#if CEC_WIDTH == 8
            PANEL(14) PANEL(15) PANEL(16) PANEL(17) PANEL(18) PANEL(19)
            PANEL(20) PANEL(21) PANEL(22) PANEL(23) PANEL(24) PANEL(25)
#endif
        }
    }
}

OUT_OF_LINE void multiply_fused(const cec_matrix *matrix, const pack *from, pack *to) {
    multiply_panels(matrix, from, to, true);
}

/* These are the points whose coordinates are all below the limit in size. */
INLINE pack_mask points_below(const pack *v, int n, double limit) {
    pack_mask below = EVERYWHERE;
    IN_FOURS for (int j = 0; j < n; j++) below &= less(pack_abs(v[j]), limit);
    return below;
}

RARELY_CALLED void multiply_with_zeros(const cec_matrix *matrix, const pack *from, pack *to) {
    for (int i = 0; i < matrix->dim; i++) {
        to[i] = pack_of(0);
        for (int j = 0; j < matrix->dim; j++)
            to[i] += from[j] * matrix->columns[j * matrix->stride + i];
    }
}

OUT_OF_LINE void multiply_unfused(const cec_matrix *matrix, const pack *from, pack *to) {
    if (matrix->skips_zeros && !pack_all(points_below(from, matrix->dim, INFINITY)))
        multiply_with_zeros(matrix, from, to);
    else
        multiply_panels(matrix, from, to, false);
}

RARELY_CALLED void fuse_some(const cec_matrix *matrix, const pack *from, pack *to) {
    const pack_mask is_short = points_below(from, matrix->dim, FUSING_LIMIT);
    pack fused[matrix->dim];
    multiply_unfused(matrix, from, to);
    multiply_fused(matrix, from, fused);
    for (int i = 0; i < matrix->dim; i++) to[i] = pack_choose(is_short, fused[i], to[i]);
}

void PASTE(cec_multiply_packs_of_, CEC_WIDTH)(const cec_matrix *matrix, const void *from,
                                              void *to) {
    if (!PACK_HAS_FMA || !matrix->may_fuse)
        multiply_unfused(matrix, from, to);
    else if (pack_all(points_below(from, matrix->dim, FUSING_LIMIT)))
        multiply_fused(matrix, from, to);
    else
        fuse_some(matrix, from, to);
}

#endif
