/* The part of Matlab's interface that mex_host.c gives. */
#ifndef MEX_H
#define MEX_H

#include <stddef.h>

typedef struct mxArray_tag mxArray;
enum { mxREAL };

#define mxIsNumeric(a) 1
#define mxIsDouble(a) 1
#define mxIsChar(a) 0
#define mxIsComplex(a) 0
#define mxIsSparse(a) 0
#define mxGetScalar(a) (*mxGetPr(a))

mxArray *mxCreateDoubleMatrix(size_t rows, size_t columns, int kind);
mxArray *mxCreateDoubleScalar(double value), *mxCreateString(const char *text);
mxArray *mxCreateStructMatrix(size_t rows, size_t columns, int n_fields, const char **fields);
void mxSetField(mxArray *a, size_t index, const char *field, mxArray *value);
const mxArray *mexGetVariablePtr(const char *workspace, const char *variable);
int mexPutVariable(const char *workspace, const char *variable, const mxArray *value);
size_t mxGetM(const mxArray *a), mxGetN(const mxArray *a);
size_t mxGetNumberOfDimensions(const mxArray *a), mxGetNumberOfElements(const mxArray *a);
double *mxGetPr(const mxArray *a);
int mxGetString(const mxArray *a, char *to, size_t size);
void mxSetM(mxArray *a, size_t rows), *mxMalloc(size_t size);
const char *mexFunctionName(void);
int mexAtExit(void (*function)(void));
int mexCallMATLAB(int n, mxArray **out, int m, mxArray **in, const char *function);
mxArray *mexCallMATLABWithTrap(int n, mxArray **out, int m, mxArray **in, const char *function);
void mexWarnMsgIdAndTxt(const char *id, const char *format, ...);
void mexErrMsgIdAndTxt(const char *id, const char *format, ...);
void mexFunction(int n, mxArray *out[], int m, const mxArray *in[]);

#endif
