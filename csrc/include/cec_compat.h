/* The organisers' entry points, from the drop-in library libcec_compat.
 *
 * Existing programs need not include this: their own declarations work, with C or C++ linkage.
 * All are thread-safe. A bad argument prints its cause once on standard error, and gives NaN.
 *
 * CEC_NATIVE_MODE=fast and CEC_NATIVE_REVISION=competition or original, in the environment,
 * choose those options.
 */
#ifndef CEC_COMPAT_H
#define CEC_COMPAT_H

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* Call these where a run starts and where it ends, in the thread that evaluates. What the thread
 * evaluates from an end to the next start is in no run. They do nothing outside
 * `cec-native record`. */
void cec_next_run(void);
void cec_end_run(void);

/* One point x[nx] into f[0], g[ng] and h[nh]. */
typedef void cec_compat_function(double *x, double *f, double *g, double *h, int nx, int nf, int ng,
                                 int nh);

/* CEC 2006 */
cec_compat_function g01, g02, g03, g04, g05, g06, g07, g08, g09, g10, g11, g12, g13, g14, g15, g16,
    g17, g18, g19, g20, g21, g22, g23, g24;

/* CEC 2010 */
cec_compat_function C01, C02, C03, C04, C05, C06, C07, C08, C09, C10, C11, C12, C13, C14, C15, C16,
    C17, C18;

/* mx points x[mx][nx]. A problem with no g, or no h, writes one 0 a point there. */
void cec17_test_COP(double *x, double *f, double *g, double *h, int nx, int mx, int func_num);

/* The bound-constrained suites: mx points x[mx][nx] into f[mx]. */
typedef void cec_compat_objective(double *x, double *f, int nx, int mx, int func_num);

cec_compat_objective cec14_test_func, cec17_test_func, cec19_test_func, cec20_test_func,
    cec22_test_func;

/* CEC 2021, by its switches for the bias, the shift and the rotation */
cec_compat_objective cec21_basic_func, cec21_rot_func, cec21_shift_func, cec21_shift_rot_func,
    cec21_bias_func, cec21_bias_rot_func, cec21_bias_shift_func, cec21_bias_shift_rot_func;

/* CEC 2005's program chooses its function when it is compiled, so it has no drop-in: use cec.h. */

/* CEC 2013's has a name that many programs use, so declare it yourself:
 * cec_compat_objective test_func; */

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
#endif
