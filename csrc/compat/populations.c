/* The entry points that take several points and a function's number. */
#include <math.h>

#include "compat/cache.h"

enum { MOST_FUNCTIONS = 30 };

typedef cec_slot suite_slots[MOST_FUNCTIONS + 1][CEC_MAX_OFFICIAL_DIM + 1];

INLINE const cec_problem *look_up(suite_slots slots, const char *format, int number, int dim) {
    const bool in_range =
        (unsigned)number <= MOST_FUNCTIONS && (unsigned)dim <= CEC_MAX_OFFICIAL_DIM;
    cec_slot *slot = in_range ? &slots[number][dim] : NULL;
    const cec_problem *problem = slot ? cached(slot) : NULL;
    return LIKELY(problem) ? problem : cec_compat_problem(slot, format, number, dim);
}

INLINE bool can_evaluate(const cec_problem *problem, int mx, bool has_arrays) {
    if (LIKELY(problem && mx >= 0 && has_arrays)) return true;
    if (problem && mx < 0)
        cec_compat_complain("%s was called with mx = %d points", problem->info->id, mx);
    else if (problem && mx > 0)
        cec_compat_complain("%s was called with a NULL array", problem->info->id);
    return false;
}

RARELY_CALLED void fail_cec2017(double *f, double *g, double *h, long long mx, int number) {
    const cec_info *info = cec_compat_info("cec2017/C%d", number);
    cec_compat_fill(f, mx, NAN);
    cec_compat_fill(g, mx * (info && info->n_ineq ? info->n_ineq : 1), NAN);
    cec_compat_fill(h, mx * (info && info->n_eq ? info->n_eq : 1), NAN);
}

INLINE void evaluate(const cec_problem *p, int mx, const double *x, double *f, double *g,
                     double *h) {
    if (mx == 1)
        p->point(x, f, g, h, &p->model);
    else
        cec_evaluate_serially(p, mx, x, f, g, h);
}

void cec17_test_COP(double *x, double *f, double *g, double *h, int nx, int mx, int func_num) {
    static suite_slots slots;
    const cec_problem *p = look_up(slots, "cec2017/C%d", func_num, nx);
    if (!can_evaluate(p, mx, x && f && g && h)) {
        fail_cec2017(f, g, h, mx, func_num);
        return;
    }
    double *unused = !p->model.n_ineq ? g : !p->model.n_eq ? h : NULL;
    if (unused) {
        if (mx == 1)
            *unused = 0;
        else
            cec_compat_fill(unused, mx, 0);
    }
    evaluate(p, mx, x, f, g, h);
}

/* The same with C++ linkage, under the name that GCC and Clang give it. Spelling that out spares
 * users a C++ compiler. */
EXPORTED void _Z14cec17_test_COPPdS_S_S_iii(double *x, double *f, double *g, double *h, int nx,
                                            int mx, int func_num) {
    cec17_test_COP(x, f, g, h, nx, mx, func_num);
}

/* These are weak, since a program may have its own test_func. So neither name calls the other. */
#define OBJECTIVE_FUNCTION(name, length, mex_name, format)                                         \
    static void own_##name(double *x, double *f, int nx, int mx, int func_num) {                   \
        static suite_slots slots;                                                                  \
        const cec_problem *p = look_up(slots, format, func_num, nx);                               \
        if (can_evaluate(p, mx, x && f))                                                           \
            evaluate(p, mx, x, f, NULL, NULL);                                                     \
        else                                                                                       \
            cec_compat_fill(f, mx, NAN);                                                           \
    }                                                                                              \
    EXPORTED WEAK void name(double *x, double *f, int nx, int mx, int k) {                         \
        own_##name(x, f, nx, mx, k);                                                               \
    }                                                                                              \
    EXPORTED WEAK void _Z##length##name##PdS_iii(double *x, double *f, int nx, int mx, int k) {    \
        own_##name(x, f, nx, mx, k);                                                               \
    }

CEC_OBJECTIVE_FUNCTIONS(OBJECTIVE_FUNCTION)
