/* F1 to F3 of CEC 2019, in the arithmetic that the organisers' program has. */
#ifndef CEC_2019_EXTENDED_H
#define CEC_2019_EXTENDED_H

#include <float.h>

/* That is x86's 80-bit type. Any other long double would give bits that no copy of theirs gives. */
#define CEC_HAS_EXTENDED (LDBL_MANT_DIG == 64)

enum { CHEBYSHEV_DIM = 9, HILBERT_DIM = 16, LENNARD_JONES_DIM = 18, CHEBYSHEV_SAMPLES = 289 };

/* A problem is known by its dimension. The value has the optimum added. */
double cec_extended_value(const double *x, int dim);

#endif
