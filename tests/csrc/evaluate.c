/* Evaluates for a test that cannot load this build. Each request is a line "id dim mode instance n"
 * and n points as raw doubles. The answer is f, g and h, likewise. */
#include <cec.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    char id[32];
    int dim, mode, instance;
    size_t n;
    while (scanf("%31s %d %d %d %zu", id, &dim, &mode, &instance, &n) == 5 && getchar() == '\n') {
        cec_problem *p;
        const cec_options options = {.mode = mode, .instance = instance, .noiseless = 1};
        if (cec_problem_create(&p, id, dim, &options, NULL) != CEC_OK) return 1;
        const size_t count = n * (1 + cec_n_ineq(p) + cec_n_eq(p));
        double *x = malloc((n * dim + count) * sizeof *x), *f = x + n * dim;
        if (fread(x, sizeof *x, n * dim, stdin) != n * dim) return 1;
        cec_evaluate(p, n, x, f, f + n, f + n + n * cec_n_ineq(p));
        fwrite(f, sizeof *f, count, stdout);
        free(x);
        cec_problem_destroy(p);
    }
    return 0;
}
