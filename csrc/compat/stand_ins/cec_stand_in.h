/* What a program inherits when it includes one of the organisers' source files. The files beside
 * this one have their names, and declare the functions that the drop-in library defines. */
#ifndef CEC_STAND_IN_H
#define CEC_STAND_IN_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define INF 1.0e99
#define EPS 1.0e-14
#define E 2.718281828459045
#define PI 3.141592653589793

extern double *OShift, *M, *y, *z;
extern int ini_flag, n_flag, func_flag;

/* A C++ program may have declared these two above its #include, with either linkage, and any
 * declaration here would conflict with one of those. So from here on they go by the second names
 * under which the library exports them, and the program may declare them again as it likes. */
#ifdef __cplusplus
#define cec_next_run _Z12cec_next_runv
#define cec_end_run _Z11cec_end_runv
extern "C" void cec_next_run(void);
extern "C" void cec_end_run(void);
#else
void cec_next_run(void);
void cec_end_run(void);
#endif

#endif
