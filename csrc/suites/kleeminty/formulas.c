/* The rotated Klee-Minty problem (Hellwig and Beyer, 2018). */
#include "lanes/kernel.h"

/* y = R(x - t). R turns only the plane of the last axis a and the diagonal b of the others, so it
 * takes two projections and no matrix. */
FORMULA(klee_minty) {
    if (!g) return x[D - 1];
    const double cosine = 0.984807753012208, sine = 0.17364817766693033; /* of 10 degrees */
    const double t = (double)D * D * D, root = model->root_index[D - 2];
    lane along_a = x[D - 1] - t, along_b = lane_of(0);
    for (int i = 0; i < D - 1; i++) along_b += x[i] - t;
    along_b /= root;
    const lane turn = ((cosine - 1) * along_b + sine * along_a) / root;
    lane previous = lane_of(0);
    for (int i = 0; i < D; i++) {
        lane y = i < D - 1 ? x[i] - t + turn : cosine * along_a - sine * along_b;
        g[i] = y + 0.1 * previous - 1;
        g[D + i] = 0.1 * previous - y;
        previous = y;
    }
    return x[D - 1];
}

KERNEL(klee_minty, klee_minty)

/* It calls no elementary function, so the exact builds serve fast mode too. */
BUILDS(scalar_exact, baseline_exact, avx2_exact)
KERNEL_TABLE(kleeminty) = {KERNEL_ENTRY(klee_minty, ELEMENTARY)};
