/* Converts between the caller's layout, with a point in each row, and lanes. */
#ifndef CEC_TRANSPOSE_H
#define CEC_TRANSPOSE_H

#include "lanes/pack.h"

#if CEC_WIDTH == 4

INLINE pack load_halves(const double *low, const double *high) {
    return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
}

INLINE void store_halves(double *low, double *high, pack value) {
    _mm_storeu_pd(low, _mm256_castpd256_pd128(value));
    _mm_storeu_pd(high, _mm256_extractf128_pd(value, 1));
}

INLINE void load_two_columns(pack *to, const double *rows, int stride) {
    pack even = load_halves(rows, rows + 2 * stride);
    pack odd = load_halves(rows + stride, rows + 3 * stride);
    to[0] = _mm256_unpacklo_pd(even, odd);
    to[1] = _mm256_unpackhi_pd(even, odd);
}

INLINE void store_two_columns(double *rows, int stride, const pack *from) {
    store_halves(rows, rows + 2 * stride, _mm256_unpacklo_pd(from[0], from[1]));
    store_halves(rows + stride, rows + 3 * stride, _mm256_unpackhi_pd(from[0], from[1]));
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
        FOR_COLUMN_PAIRS(, columns, load_two_columns(to + j, rows + j, columns))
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
