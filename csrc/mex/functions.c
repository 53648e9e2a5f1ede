/* The organisers' Matlab functions. One MEX file holds them all, and its name chooses one. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "gateway.h"

/* ---- A point a column ---- */

/* Like the organisers' functions, this ignores further arguments. */
static void objective(const function *self, ARGUMENTS) {
    if (n_inputs < 2 || n_outputs > 1) REFUSE("usage: f = %s(x, k)", self->name);
    const points x = points_in_columns(inputs[0]);
    const int number = function_number(inputs[1], self->format);
    evaluate(find_problem(self->format, number, &x), &x, 0, 0, n_outputs, outputs);
}

enum { MOST_CONSTRAINTS = 1000 };

static const char *read_name(const mxArray *text, int *number) {
    char name[4] = "";
    if (mxIsChar(text) && mxGetM(text) == 1 && mxGetN(text) == 3)
        mxGetString(text, name, sizeof name);
    const bool numbered = isdigit((unsigned char)name[1]) && isdigit((unsigned char)name[2]);
    *number = numbered ? atoi(name + 1) : 0;
    const int letter = tolower((unsigned char)name[0]);
    if (*number < 1 || *number > (letter == 'g' ? 24 : letter == 'c' ? 18 : 0))
        REFUSE("the name must be one of 'g01' to 'g24' or 'C01' to 'C18', in single quotes");
    return letter == 'g' ? "cec2006/g%d" : "cec2010/C%d";
}

/* Scripts that copied the wrong counts of the organisers' example get what they got before. */
static void check_counts(const cec_problem *problem, bool of_2010, int number, int ng, int nh) {
    static bool warned[19];
    const int n_ineq = cec_n_ineq(problem), n_eq = cec_n_eq(problem);
    if (ng >= n_ineq && nh >= n_eq) return;
    const char *id = cec_problem_info(problem)->id;
    if (!of_2010 || !are_the_examples_counts(number, ng, nh))
        REFUSE("%s needs ng = %d and nh = %d, not %d and %d", id, n_ineq, n_eq, ng, nh);
    if (warned[number]) return;
    mexWarnMsgIdAndTxt("cec_native:counts",
                       "%s has ng = %d and nh = %d; with %d and %d a constraint is left out", id,
                       n_ineq, n_eq, ng, nh);
    warned[number] = true;
}

static void mlbsuite(const function *self, ARGUMENTS) {
    if (n_inputs != 4 || n_outputs > 3) REFUSE("usage: [f, g, h] = mlbsuite(x, ng, nh, name)");
    const points x = points_in_columns(inputs[0]);
    const int ng = whole_number(inputs[1], "ng", 0, MOST_CONSTRAINTS);
    const int nh = whole_number(inputs[2], "nh", 0, MOST_CONSTRAINTS);
    int number;
    const char *format = read_name(inputs[3], &number);
    const cec_problem *problem = find_problem(format, number, &x);
    check_counts(problem, !strcmp(format, "cec2010/C%d"), number, ng, nh);
    evaluate(problem, &x, ng, nh, n_outputs, outputs);
}

/* ---- A point a row ---- */

/* The last input is the function's number, which this returns. A missing g or h has `fewest`
 * columns of zeros. */
static int evaluate_rows(const char *format, int fewest, ARGUMENTS) {
    const points x = points_in_rows(inputs[0]);
    const int number = function_number(inputs[n_inputs - 1], format);
    const cec_problem *p = find_problem(format, number, &x);
    const int ng = cec_n_ineq(p), nh = cec_n_eq(p);
    evaluate(p, &x, ng ? ng : fewest, nh ? nh : fewest, n_outputs, outputs);
    return number;
}

static void drop_rows_of_missing_parts(int n_outputs, mxArray *outputs[]) {
    for (int i = 1; i < n_outputs; i++)
        if (!mxGetN(outputs[i])) mxSetM(outputs[i], 0);
}

/* Warns where the organisers' Matlab function is another problem than that of their C program. */
static void warn_once(const function *self, int number, const char *differences[]) {
    const char *difference = differences[number];
    differences[number] = NULL;
    if (difference)
        mexWarnMsgIdAndTxt("cec_native:differs",
                           "problem %d is that of the organisers' C program; their %s.m %s", number,
                           self->name, difference);
}

/* Like the organisers' function, this ignores gn and hn. */
static void cec10_cop(const function *self, ARGUMENTS) {
    if (n_inputs != 4 || n_outputs > 3) REFUSE("usage: [f, g, h] = cec10_cop(x, gn, hn, k)");
    evaluate_rows(self->format, 0, n_outputs, outputs, n_inputs, inputs);
    drop_rows_of_missing_parts(n_outputs, outputs);
}

static void cec2006(const function *self, ARGUMENTS) {
    static const char *differences[25] = {[17] = "has another objective",
                                          [19] = "has another constant in the objective",
                                          [20] = "has another constant in the equalities",
                                          [21] = "makes the first equality an inequality"};
    if (n_inputs != 2 || n_outputs > 3) REFUSE("usage: [f, g, h] = CEC2006(x, k)");
    const int number = evaluate_rows(self->format, 0, n_outputs, outputs, n_inputs, inputs);
    if (number == 24) drop_rows_of_missing_parts(n_outputs, outputs); /* as theirs does */
    warn_once(self, number, differences);
}

static void tec(const function *self, ARGUMENTS) {
    static const char unshifted[] = "leaves out the shift";
    static const char *differences[19] = {[6] = "leaves out the rotation",
                                          [12] = unshifted,
                                          [14] = unshifted,
                                          [15] = unshifted,
                                          [18] = unshifted};
    if (n_inputs != 2 || n_outputs > 3) REFUSE("usage: [f, g, h] = TEC(x, k)");
    const int number = evaluate_rows(self->format, 1, n_outputs, outputs, n_inputs, inputs);
    warn_once(self, number, differences);
}

static void cec2017(const function *self, ARGUMENTS) {
    if (n_inputs != 2 || n_outputs > 3) REFUSE("usage: [f, g, h] = CEC2017(x, k)");
    evaluate_rows(self->format, 1, n_outputs, outputs, n_inputs, inputs);
}

/* ---- The names. The first of a name counts. cec_native_mex.m reads this list too. ---- */

#define OBJECTIVE(c_name, length, mex_name, format) {#mex_name, format, objective},

static const function functions[] = {
    {"mlbsuite", NULL, mlbsuite},
    {"CEC2006", "cec2006/g%d", cec2006},
    {"cec10_cop", "cec2010/C%d", cec10_cop},
    {"TEC", "cec2010/C%d", tec},
    {"CEC2017", "cec2017/C%d", cec2017},
    {"cec20_func", "cec2020/F%d", cec20_func},
    {"Cal_par", NULL, cal_par},
    {"benchmark_func", "cec2005/F%d", benchmark_func},
    {"cec22_func", "cec2022/F%d", objective},
    CEC_OBJECTIVE_FUNCTIONS(OBJECTIVE){NULL, NULL, NULL},
};

void mexFunction(ARGUMENTS) {
    const char *name = mexFunctionName();
    const function *f = functions;
    while (f->name && strcmp(f->name, name)) f++;
    if (!f->name)
        REFUSE("this file needs the name of one of the organisers' functions, such as cec20_func");
    f->call(f, n_outputs, outputs, n_inputs, inputs);
}
