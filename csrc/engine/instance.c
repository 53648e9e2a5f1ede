/* Draws the shifts, permutations and matrices of unofficial instances.
 *
 * Published results depend on every bit of these, so the sequence of draws must never change. It
 * uses integers, + - * / and sqrt alone, which IEEE 754 rounds the same way everywhere.
 */
#include <math.h>
#include <string.h>

#include "engine/numbers.h"

/* SplitMix64 (Steele, Lea and Flood, 2014). */
static uint64_t next_bits(cec_builder *b) {
    uint64_t z = b->random_state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

static void absorb(cec_builder *b, uint64_t value) { b->random_state = next_bits(b) ^ value; }

void cec_seed_instance(cec_builder *b) {
    for (const char *c = b->entry->info.id; *c; c++) absorb(b, (unsigned char)*c);
    absorb(b, b->dim);
    absorb(b, b->options.instance);
}

static double uniform(cec_builder *b) { return (double)(next_bits(b) >> 11) * 0x1p-53; }

/* The sum of twelve uniforms is close to normal, and needs no logarithm. */
static double nearly_normal(cec_builder *b) {
    double sum = -6;
    for (int i = 0; i < 12; i++) sum += uniform(b);
    return sum;
}

/* Returns top^u for a uniform u. Each bit of u brings in one repeated square root. */
static double log_uniform(cec_builder *b, double top) {
    double value = 1;
    uint64_t bits = next_bits(b);
    for (int i = 0; i < 32; i++, bits >>= 1) {
        top = sqrt(top);
        if (bits & 1) value *= top;
    }
    return value;
}

void cec_draw_shift(cec_builder *b, cec_interval range, double *to) {
    for (int i = 0; i < b->dim; i++) to[i] = range.low + (range.high - range.low) * uniform(b);
}

void cec_draw_permutation(cec_builder *b, int *to) {
    for (int i = 0; i < b->dim; i++) {
        const int j = (int)(next_bits(b) % (uint64_t)(i + 1));
        to[i] = i;
        to[i] = to[j];
        to[j] = i;
    }
}

/* Multiplies the rows `members` of m, from the left, by a random orthogonal matrix: Stewart's
 * product of reflections (1980), with random signs. The rows are zero outside those columns. */
static void turn_block(cec_builder *b, double *m, const int *members, int size) {
    double normal[CEC_MAX_DIM], projection[CEC_MAX_DIM];
    const int dim = b->dim;
    for (int count = 1; count <= size; count++) {
        double squares = 0;
        for (int i = 0; i < count; i++) {
            normal[i] = nearly_normal(b);
            squares += normal[i] * normal[i];
        }
        const double last = normal[count - 1], length = copysign(sqrt(squares), last);
        normal[count - 1] += length;
        const double factor = 1 / (squares + last * length);
        if (next_bits(b) & 1)
            for (int j = 0; j < dim; j++) m[members[count - 1] * dim + j] *= -1;
        memset(projection, 0, dim * sizeof *projection);
        for (int i = 0; i < count; i++)
            for (int j = 0; j < dim; j++) projection[j] += normal[i] * m[members[i] * dim + j];
        for (int i = 0; i < count; i++)
            for (int j = 0; j < dim; j++)
                m[members[i] * dim + j] -= factor * normal[i] * projection[j];
    }
}

static void turn_blocks(cec_builder *b, double *m, const int *order, const int *sizes) {
    for (; *sizes; order += *sizes++) turn_block(b, m, order, *sizes);
}

/* Draws P S Q. P and Q are orthogonal within blocks, and S runs from 1 to the condition number. */
void cec_draw_matrix(cec_builder *b, const cec_matrix_spec *spec, const int *row_order,
                     const int *block_sizes, double *to) {
    const int dim = b->dim;
    int order[CEC_MAX_DIM], even_sizes[CEC_MAX_DIM + 1] = {0};
    if (row_order)
        memcpy(order, row_order, dim * sizeof *order);
    else
        cec_draw_permutation(b, order);
    const int blocks = spec->random_blocks ? (int)sqrt(dim) : 1;
    for (int k = 0; k < blocks; k++) even_sizes[k] = (dim + k) / blocks;
    const int *sizes = block_sizes ? block_sizes : even_sizes;

    memset(to, 0, (size_t)dim * dim * sizeof *to);
    for (int i = 0; i < dim; i++) to[i * dim + i] = 1;
    turn_blocks(b, to, order, sizes);
    if (spec->condition == 1) return;
    for (int i = 0; i < dim; i++) {
        const double stretch = i == 0   ? 1
                               : i == 1 ? spec->condition
                                        : log_uniform(b, spec->condition);
        for (int j = 0; j < dim; j++) to[order[i] * dim + j] *= stretch;
    }
    turn_blocks(b, to, order, sizes);
}
