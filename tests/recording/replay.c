/* Evaluates points that a test has written, as a program in the organisers' style would.
 * Its arguments are steps:
 *   next, end                           cec_next_run(), cec_end_run()
 *   fail                                exit with status 1
 *   SUITE,NUMBER,DIM,BATCH,FILE         the points in FILE, BATCH at a call */
#include <stdio.h>
#include <string.h>

#include <cec_compat.h>

enum { LARGEST_BATCH = 100, LARGEST_DIM = 30 };

static double x[LARGEST_BATCH * LARGEST_DIM], f[LARGEST_BATCH];
static double g[LARGEST_BATCH * 9], h[LARGEST_BATCH * 9];

static void evaluate(const char *suite, int number, int dim, int n) {
    if (!strcmp(suite, "cec2017-bound")) cec17_test_func(x, f, dim, n, number);
    if (!strcmp(suite, "cec2021")) cec21_basic_func(x, f, dim, n, number);
    if (!strcmp(suite, "cec2022")) cec22_test_func(x, f, dim, n, number);
    if (!strcmp(suite, "cec2010")) C01(x, f, g, h, dim, 1, 2, 0);
    if (strcmp(suite, "cec2006")) return;
    if (number == 1) g01(x, f, g, h, dim, 1, 9, 0);
    if (number == 6) g06(x, f, g, h, dim, 1, 2, 0);
    if (number == 12) g12(x, f, g, h, dim, 1, 2, 0);
}

int main(int count, char **steps) {
    for (int i = 1; i < count; i++) {
        char suite[20], name[100];
        int number, dim, batch;
        if (!strcmp(steps[i], "next")) cec_next_run();
        if (!strcmp(steps[i], "end")) cec_end_run();
        if (!strcmp(steps[i], "fail")) return 1;
        if (sscanf(steps[i], "%19[^,],%d,%d,%d,%99s", suite, &number, &dim, &batch, name) != 5)
            continue;
        FILE *file = fopen(name, "rb");
        for (size_t n; (n = fread(x, dim * sizeof *x, batch, file));)
            evaluate(suite, number, dim, (int)n);
        fclose(file);
    }
    return 0;
}
