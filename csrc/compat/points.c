/* g01 to g24 of CEC 2006, and C01 to C18 of CEC 2010. */
#include <math.h>
#include <string.h>

#include "compat/cache.h"
#include "suites/cec2006/problems.h"
#include "suites/cec2010/problems.h"

static int least(int a, int b) { return a < b ? a : b; }

/* This serves the first call, and any call with a bad argument. */
RARELY_CALLED void call_with_checks(double *x, double *f, double *g, double *h, int nx, int ng,
                                    int nh, cec_slot *slot, const char *format, int number) {
    const cec_problem *problem = cec_compat_problem(slot, format, number, nx);
    const cec_info *info = problem ? problem->info : cec_compat_info(format, number);
    const int g_count = least(ng, info->n_ineq), h_count = least(nh, info->n_eq);
    bool usable = problem != NULL;
    if (usable && (!x || !f || (g_count > 0 && !g) || (h_count > 0 && !h))) {
        cec_compat_complain("%s was called with a NULL array", info->id);
        usable = false;
    }
    if (usable && (g_count < info->n_ineq || h_count < info->n_eq)) {
        usable = !strcmp(format, "cec2010/C%d") && are_the_examples_counts(number, ng, nh);
        (usable ? cec_compat_warn : cec_compat_complain)(
            "%s has %d inequalities and %d equalities, but was called with ng = %d and nh = %d",
            info->id, info->n_ineq, info->n_eq, ng, nh);
    }
    if (usable) {
        cec_evaluate(problem, 1, x, f, g_count > 0 ? g : NULL, h_count > 0 ? h : NULL);
        return;
    }
    cec_compat_fill(f, 1, NAN);
    cec_compat_fill(g, g_count, NAN);
    cec_compat_fill(h, h_count, NAN);
}

#define PARAMETERS double *x, double *f, double *g, double *h, int nx, int nf, int ng, int nh
#define ARGUMENTS x, f, g, h, nx, nf, ng, nh

/* The fence emits nothing. It keeps the tests apart, which GCC would merge into slower code. */
#define HOLDS(test) (atomic_signal_fence(memory_order_seq_cst), LIKELY(test))
#define HAS_ROOM(array, size, needed) (!(needed) || (HOLDS(array) && HOLDS((size) >= (needed))))

/* Some of these problems take two nanoseconds, so the usual call is a few tests and a jump.
 * The last function is the same with C++ linkage, under the name that GCC and Clang give it. */
#define ENTRY_POINT(name, format, n_slots, index, n_ineq, n_eq)                                    \
    static cec_slot name##_slots[n_slots];                                                         \
    KEPT_APART void name##_with_checks(PARAMETERS) {                                               \
        cec_slot *slot = (unsigned)(index) < (n_slots) ? &name##_slots[index] : NULL;              \
        call_with_checks(x, f, g, h, nx, ng, nh, slot, format,                                     \
                         10 * (#name[1] - '0') + (#name[2] - '0'));                                \
    }                                                                                              \
    void name(PARAMETERS) {                                                                        \
        const cec_problem *p;                                                                      \
        if (HOLDS((unsigned)(index) < (n_slots)) && HOLDS(p = cached(&name##_slots[index])) &&     \
            HOLDS(x) && HOLDS(f) && HAS_ROOM(g, ng, n_ineq) && HAS_ROOM(h, nh, n_eq))              \
            p->point(x, f, (n_ineq) ? g : f, (n_eq) ? h : f, &p->model);                           \
        else                                                                                       \
            name##_with_checks(ARGUMENTS);                                                         \
    }                                                                                              \
    EXPORTED void _Z3##name##PdS_S_S_iiii(PARAMETERS) { name(ARGUMENTS); }

#define FIXED(name, dim, n_ineq, n_eq, ...)                                                        \
    ENTRY_POINT(name, "cec2006/g%d", 1, (unsigned)nx - dim, n_ineq, n_eq)
#define SCALABLE(name, dim, n_ineq, n_eq, ...)                                                     \
    ENTRY_POINT(name, "cec2006/g%d", CEC_MAX_DIM + 1, nx, n_ineq, n_eq)
#define SHIFTED(name, maths, title, n_ineq, n_eq, ...)                                             \
    ENTRY_POINT(name, "cec2010/C%d", CEC_MAX_OFFICIAL_DIM + 1, nx, n_ineq, n_eq)

CEC2006_PROBLEMS(FIXED, SCALABLE)
CEC2010_PROBLEMS(SHIFTED)
