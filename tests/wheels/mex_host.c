/* As much of Matlab as the MEX functions use. `mex_host NAME K X...` prints NAME(X, K). */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mex.h"

struct mxArray_tag {
    size_t rows, columns;
    double *values;
};

static const char *name;

mxArray *mxCreateDoubleMatrix(size_t rows, size_t columns, int kind) {
    mxArray *array = malloc(sizeof *array);
    *array = (mxArray){rows, columns, calloc(rows * columns + 1, sizeof(double))};
    return array;
}

mxArray *mxCreateDoubleScalar(double value) {
    mxArray *array = mxCreateDoubleMatrix(1, 1, mxREAL);
    *array->values = value;
    return array;
}

mxArray *mxCreateString(const char *text) { return mxCreateDoubleScalar(0); }
mxArray *mxCreateStructMatrix(size_t rows, size_t columns, int n, const char **fields) { abort(); }
void mxSetField(mxArray *a, size_t index, const char *field, mxArray *value) { abort(); }
const mxArray *mexGetVariablePtr(const char *workspace, const char *variable) { return NULL; }
int mexPutVariable(const char *workspace, const char *variable, const mxArray *a) { return 0; }
size_t mxGetM(const mxArray *a) { return a->rows; }
size_t mxGetN(const mxArray *a) { return a->columns; }
size_t mxGetNumberOfDimensions(const mxArray *a) { return 2; }
size_t mxGetNumberOfElements(const mxArray *a) { return a->rows * a->columns; }
double *mxGetPr(const mxArray *a) { return a->values; }
int mxGetString(const mxArray *a, char *to, size_t size) { return 1; }
void mxSetM(mxArray *a, size_t rows) { a->rows = rows; }
void *mxMalloc(size_t size) { return malloc(size); }
const char *mexFunctionName(void) { return name; }
int mexAtExit(void (*function)(void)) { return 0; }
int mexCallMATLAB(int n, mxArray **out, int m, mxArray **in, const char *function) { abort(); }
void mexWarnMsgIdAndTxt(const char *id, const char *format, ...) { puts(id); }

/* Every such call fails, and so returns an exception. */
mxArray *mexCallMATLABWithTrap(int n, mxArray **out, int m, mxArray **in, const char *function) {
    return mxCreateDoubleScalar(0);
}

void mexErrMsgIdAndTxt(const char *id, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    exit(0);
}

int main(int count, char **words) {
    name = words[1];
    if (count == 2) {
        mexFunction(0, NULL, 0, NULL);
        return 0;
    }
    mxArray *f, *x = mxCreateDoubleMatrix(count - 3, 1, mxREAL), *k = mxCreateDoubleMatrix(1, 1, 0);
    if (!strcmp(name, "benchmark_func")) x->columns = x->rows, x->rows = 1;
    *k->values = atof(words[2]);
    for (int i = 3; i < count; i++) x->values[i - 3] = atof(words[i]);
    mexFunction(1, &f, 2, (const mxArray *[]){x, k});
    printf("%.17g\n", *f->values);
    return 0;
}
