/* The loops of a C optimiser, so that no Python is timed. The same loop calls the organisers'
 * entry points and ours. */
#include <cec.h>
#include <cec_compat.h>
#include <stddef.h>

typedef struct batch {
    double *x, *f, *g, *h;
    int n, dim, n_ineq, n_eq, number, step;
} batch;

typedef void constrained_function(double *, double *, double *, double *, int, int, int);
typedef void port_function(double *, int, double *, double *, double *);
typedef cec_status library_function(const cec_problem *, size_t, const double *, double *, double *,
                                    double *);

void call_point(cec_compat_function *function, const batch *given, int step, long times) {
    const batch b = *given;
    while (times--)
        for (int i = 0; i < b.n; i++)
            function(b.x + i * b.dim, b.f + i, b.g + i * b.n_ineq, b.h + i * b.n_eq, b.dim, 1,
                     b.n_ineq, b.n_eq);
}

void call_constrained(constrained_function *function, const batch *given, int step, long times) {
    const batch b = *given;
    while (times--)
        for (int i = 0; i < b.n; i += step)
            function(b.x + i * b.dim, b.f + i, b.g + i * b.n_ineq, b.h + i * b.n_eq, b.dim, step,
                     b.number);
}

void call_objective(cec_compat_objective *function, const batch *given, int step, long times) {
    const batch b = *given;
    while (times--)
        for (int i = 0; i < b.n; i += step)
            function(b.x + i * b.dim, b.f + i, b.dim, step, b.number);
}

void call_library(library_function *evaluate, const batch *given, const cec_problem *p,
                  long times) {
    const batch b = *given;
    while (times--)
        for (int i = 0; i + b.step <= b.n; i += b.step)
            evaluate(p, b.step, b.x + i * b.dim, b.f + i, b.g + i * b.n_ineq, b.h + i * b.n_eq);
}

/* CEC 2005's program takes one point, and returns its value. */
void call_returning(double (*function)(double *), const batch *given, int step, long times) {
    const batch b = *given;
    while (times--)
        for (int i = 0; i < b.n; i++) b.f[i] = function(b.x + i * b.dim);
}

/* The C++ port of the real-world suite takes one point. */
void call_port(port_function *function, const batch *given, int step, long times) {
    const batch b = *given;
    while (times--)
        for (int i = 0; i < b.n; i++)
            function(b.x + i * b.dim, b.number, b.f + i, b.g + i * b.n_ineq, b.h + i * b.n_eq);
}

/* A caller's own work: one chain of multiplications, whose time follows the clock alone. */
unsigned long work(long steps) {
    unsigned long state = 3;
    while (steps--) state = state * state + 1;
    return state;
}
