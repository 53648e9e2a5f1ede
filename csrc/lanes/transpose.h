/* Converts between the caller's layout, with a point in each row, and lanes. */
#ifndef CEC_TRANSPOSE_H
#define CEC_TRANSPOSE_H

#include "lanes/pack.h"

/* load_pairs reads two doubles at address(k) for each position k, into two packs. */
#if CEC_WIDTH == 8

INLINE pack load_quarters(const double *a, const double *b, const double *c, const double *d) {
    const __m512d low = _mm512_castpd256_pd512(_mm256_loadu2_m128d(b, a));
    return _mm512_insertf64x4(low, _mm256_loadu2_m128d(d, c), 1);
}

#define load_pairs(to, address)                                                                    \
    do {                                                                                           \
        const pack even = load_quarters(address(0), address(2), address(4), address(6));           \
        const pack odd = load_quarters(address(1), address(3), address(5), address(7));            \
        (to)[0] = _mm512_unpacklo_pd(even, odd), (to)[1] = _mm512_unpackhi_pd(even, odd);          \
    } while (0)

#elif CEC_WIDTH == 4

#define load_pairs(to, address)                                                                    \
    do {                                                                                           \
        const pack even = _mm256_loadu2_m128d(address(2), address(0));                             \
        const pack odd = _mm256_loadu2_m128d(address(3), address(1));                              \
        (to)[0] = _mm256_unpacklo_pd(even, odd), (to)[1] = _mm256_unpackhi_pd(even, odd);          \
    } while (0)

#endif

#if CEC_WIDTH == 8

/* Turns four columns of rows k and k + 4, for k from 0 to 3, into four lanes; or back again. */
INLINE void transpose_halves(pack *to, const pack *from) {
    const __m512i low = {0, 1, 8, 9, 4, 5, 12, 13}, high = {2, 3, 10, 11, 6, 7, 14, 15};
    const pack a = _mm512_unpacklo_pd(from[0], from[1]), b = _mm512_unpackhi_pd(from[0], from[1]);
    const pack c = _mm512_unpacklo_pd(from[2], from[3]), d = _mm512_unpackhi_pd(from[2], from[3]);
    to[0] = _mm512_permutex2var_pd(a, low, c), to[1] = _mm512_permutex2var_pd(b, low, d);
    to[2] = _mm512_permutex2var_pd(a, high, c), to[3] = _mm512_permutex2var_pd(b, high, d);
}

INLINE pack_mask first_positions(int count) { return (1 << count) - 1; }

INLINE void load_four_columns(pack *to, const double *const *rows, int first, pack_mask present) {
    pack halves[4];
    UNROLLED for (int k = 0; k < 4; k++) {
        const __m256d low = _mm256_maskz_loadu_pd(present, rows[k] + first);
        const __m256d high = _mm256_maskz_loadu_pd(present, rows[k + 4] + first);
        halves[k] = _mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
    }
    transpose_halves(to, halves);
}

/* The lanes have room for three more than `columns`. Positions past the last row repeat the first,
 * as another value might take a formula's slow path. */
INLINE void some_rows_to_lanes(pack *to, const double *first_row, int columns, int n_rows) {
    const double *rows[8];
    UNROLLED for (int k = 0; k < 8; k++) rows[k] = first_row + (k < n_rows ? k : 0) * columns;
    int j = 0;
    for (; j + 4 <= columns; j += 4) load_four_columns(to + j, rows, j, 0xff);
    if (j < columns) load_four_columns(to + j, rows, j, first_positions(columns - j));
}

INLINE void store_first(double *to, pack value, int count) {
    _mm512_mask_storeu_pd(to, first_positions(count), value);
}

/* Here too the lanes have room for three more. */
INLINE void lanes_to_some_rows(double *rows, const pack *from, int columns, int n_rows) {
    if (columns == 1) {
        store_first(rows, from[0], n_rows);
        return;
    }
    for (int j = 0; j < columns; j += 4) {
        const pack_mask present = first_positions(columns - j < 4 ? columns - j : 4);
        pack halves[4];
        transpose_halves(halves, from + j);
        UNROLLED for (int k = 0; k < 8; k++) {
            const __m256d row = k < 4 ? _mm512_castpd512_pd256(halves[k % 4])
                                      : _mm512_extractf64x4_pd(halves[k % 4], 1);
            if (k < n_rows) _mm256_mask_storeu_pd(rows + k * columns + j, present, row);
        }
    }
}

#else

#if CEC_WIDTH == 4

INLINE void load_two_columns(pack *to, const double *rows, int stride) {
#define ROW(k) (rows + k * stride)
    load_pairs(to, ROW);
#undef ROW
}

INLINE void store_two_columns(double *rows, int stride, const pack *from) {
    _mm256_storeu2_m128d(rows + 2 * stride, rows, _mm256_unpacklo_pd(from[0], from[1]));
    _mm256_storeu2_m128d(rows + 3 * stride, rows + stride, _mm256_unpackhi_pd(from[0], from[1]));
}

#else

INLINE void load_two_columns(pack *to, const double *rows, int stride) {
    pack first = pack_load(rows), second = pack_load(rows + stride);
    to[0] = (pack){first[0], second[0]};
    to[1] = (pack){first[1], second[1]};
}

INLINE void store_two_columns(double *rows, int stride, const pack *from) {
    pack_store(rows, (pack){from[0][0], from[1][0]});
    pack_store(rows + stride, (pack){from[0][1], from[1][1]});
}

#endif

/* Columns move in pairs. The last pair of an odd count overlaps the one before it. */
#define FOR_COLUMN_PAIRS(unrolled, columns, move)                                                  \
    unrolled for (int j = 0; j + 1 < (columns); j += 2) move;                                      \
    if ((columns) % 2 && (columns) > 1) {                                                          \
        int j = (columns) - 2;                                                                     \
        move;                                                                                      \
    }

INLINE void rows_to_lanes(pack *to, const double *rows, int columns, bool fixed_size) {
    if (columns == 1) to[0] = pack_load(rows);
    if (fixed_size) {
        FOR_COLUMN_PAIRS(UNROLLED, columns, load_two_columns(to + j, rows + j, columns))
    } else {
        FOR_COLUMN_PAIRS(IN_FOURS, columns, load_two_columns(to + j, rows + j, columns))
    }
}

INLINE void lanes_to_rows(double *rows, const pack *from, int columns, bool fixed_size) {
    if (columns == 1) pack_store(rows, from[0]);
    if (fixed_size) {
        FOR_COLUMN_PAIRS(UNROLLED, columns, store_two_columns(rows + j, columns, from + j))
    } else {
        FOR_COLUMN_PAIRS(, columns, store_two_columns(rows + j, columns, from + j))
    }
}

#endif

#endif
