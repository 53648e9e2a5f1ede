/* What the MEX functions share. Any of these may raise a Matlab error, and then does not return. */
#ifndef CEC_GATEWAY_H
#define CEC_GATEWAY_H

#include "entry_points.h"
#include "mex.h"

/* Each copy of the library has its own problems. */
#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

#define REFUSE(...) mexErrMsgIdAndTxt("cec_native:input", __VA_ARGS__)
#define ARGUMENTS int n_outputs, mxArray *outputs[], int n_inputs, const mxArray *inputs[]

typedef struct function {
    const char *name, *format;
    void (*call)(const struct function *self, ARGUMENTS);
} function;

/* These are in the mex folder of their suite. */
void benchmark_func(const function *self, ARGUMENTS);
void cec20_func(const function *self, ARGUMENTS);
void cal_par(const function *self, ARGUMENTS);

typedef struct points {
    const double *values; /* as Matlab stores them */
    size_t count, dim;
    bool in_rows;             /* a point is a row of x and of f */
    bool constraints_in_rows; /* and of g and h; at first the same as in_rows */
    const char *advice;       /* ends the message that refuses a dimension; may be NULL */
} points;

points points_in_rows(const mxArray *x);
points points_in_columns(const mxArray *x);

int whole_number(const mxArray *value, const char *name, int least, int most);
int function_number(const mxArray *value, const char *format);

/* `format` is a literal that makes an id of the number, such as "cec2020/F%d". The result is NULL
 * if there is no such problem. */
const cec_info *find_info(const char *format, int number);

/* A problem is created at its first use, and kept until the MEX function is cleared. */
const cec_problem *find_problem(const char *format, int number, const points *x);

/* Sets as many of f, g and h as were asked for. They have 1, g_count and h_count values a point:
 * the problem's own first, then zeros. */
void evaluate(const cec_problem *problem, const points *x, int g_count, int h_count, int n_outputs,
              mxArray *outputs[]);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#endif
