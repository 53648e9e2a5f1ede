/* This suite's Matlab function. Unlike the later ones, it takes a point a row. */
#include <stdio.h>
#include <string.h>

#include "gateway.h"

/* Of the many functions of this name, only CEC 2005's reads this file of numbers. */
static bool is_of_2005(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) return true;
    char line[1024];
    bool found = false;
    while (!found && fgets(line, sizeof line, file)) found = strstr(line, "hybrid_func4_data");
    fclose(file);
    return found;
}

/* Building looks only at one folder, but another function of this name may be anywhere on the path.
 */
static void check_hidden_function(void) {
    static bool is_checked;
    if (is_checked) return;
    mxArray *name = mxCreateString("benchmark_func.m"), *found;
    char path[4096];
    if (!mexCallMATLABWithTrap(1, &found, 1, &name, "which") && mxIsChar(found) &&
        !mxGetString(found, path, sizeof path) && *path && !is_of_2005(path))
        mexErrMsgIdAndTxt("cec_native:hidden",
                          "this is the benchmark_func of CEC 2005, and it hides another function, "
                          "%s. Delete this MEX file to use that one, or take that off the path",
                          path);
    is_checked = true;
}

/* The global initial_flag needs no resetting, since each function and dimension is kept apart. */
void benchmark_func(const function *self, ARGUMENTS) {
    check_hidden_function();
    if (n_inputs != 2 || n_outputs > 1) REFUSE("usage: f = benchmark_func(x, k)");
    const points x = points_in_rows(inputs[0]);
    const int number = function_number(inputs[1], self->format);
    evaluate(find_problem(self->format, number, &x), &x, 0, 0, n_outputs, outputs);
}
