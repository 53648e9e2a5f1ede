/* Stands in for the organisers' file of this name. Link the drop-in library. */
#include "cec_stand_in.h"

extern double *x_bound;
extern int *SS;

void cec19_test_func(double *x, double *f, int nx, int mx, int func_num);
