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

/* A C++ program may declare these two itself, with either linkage, above or below its #include.
 * Any plain declaration here would conflict with one of those, but a template gives way to all. */
#if !defined __cplusplus
void cec_next_run(void);
void cec_end_run(void);
#elif __cplusplus >= 201103L || defined _MSC_VER
namespace cec_stand_in {
extern "C" void cec_next_run(void);
extern "C" void cec_end_run(void);
}
template <class = void> void cec_next_run() { cec_stand_in::cec_next_run(); }
template <class = void> void cec_end_run() { cec_stand_in::cec_end_run(); }
#else
void cec_next_run();
void cec_end_run();
#endif

#endif
