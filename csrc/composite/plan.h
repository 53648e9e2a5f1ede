/* A bound-constrained function at one dimension, as composite/formulas.c evaluates it. */
#ifndef CEC_PLAN_H
#define CEC_PLAN_H

#include "engine/model.h"

/* Each function has the scale that the organisers apply first, which the reports mostly omit. */
#define CEC_BASIC_FUNCTIONS(X)                                                                     \
    X(ACKLEY, 1)                                                                                   \
    X(BENT_CIGAR, 1)                                                                               \
    X(DISCUS, 1)                                                                                   \
    X(ELLIPTIC, 1)                                                                                 \
    X(GRIEWANK, 600.0 / 100)                                                                       \
    X(GRIEWANK_ROSENBROCK, 5.0 / 100)                                                              \
    X(HAPPY_CAT, 5.0 / 100)                                                                        \
    X(HGBAT, 5.0 / 100)                                                                            \
    X(KATSUURA, 5.0 / 100)                                                                         \
    X(LEVY_2017, 1)                                                                                \
    X(LEVY_2022, 1)                                                                                \
    X(POWERS, 1)                                                                                   \
    X(POWERS_2013, 1)                                                                              \
    X(RASTRIGIN, 5.12 / 100)                                                                       \
    X(ROSENBROCK, 2.048 / 100)                                                                     \
    X(SCHAFFER, 1)                                                                                 \
    X(SCHAFFER_F7, 1)                                                                              \
    X(SCHAFFER_TERM, 1)                                                                            \
    X(SCHWEFEL, 1000.0 / 100)                                                                      \
    X(SPHERE, 1)                                                                                   \
    X(WEIERSTRASS, 0.5 / 100)                                                                      \
    X(ZAKHAROV, 1)                                                                                 \
    X(ACKLEY_2005, 1)                                                                              \
    X(ELLIPTIC_2005, 1)                                                                            \
    X(GRIEWANK_ROSENBROCK_2005, 1)                                                                 \
    X(NOISY_SPHERE, 1)                                                                             \
    X(ROSENBROCK_2005, 1)                                                                          \
    X(SCHAFFER_2005, 1)                                                                            \
    X(SCHWEFEL_1_2, 1)                                                                             \
    X(SCHWEFEL_2_6, 1)                                                                             \
    X(SCHWEFEL_2_13, 1)                                                                            \
    X(STEP_RASTRIGIN_2005, 1)                                                                      \
    X(STEP_SCHAFFER, 1)

/* These apply their matrices themselves. After the scale come the basic function that each ends
 * in, the alpha of its Lambda, and the beta of its asymmetry. */
#define CEC_ROTATING_FUNCTIONS(X)                                                                  \
    X(LUNACEK, 10.0 / 100, LUNACEK, 1, 0)                                                          \
    X(ACKLEY_2013, 1, ACKLEY, 10, 0.5)                                                             \
    X(BENT_CIGAR_2013, 1, BENT_CIGAR, 1, 0.5)                                                      \
    X(DISCUS_2013, 1, DISCUS, 1, 0)                                                                \
    X(ELLIPTIC_2013, 1, ELLIPTIC, 1, 0)                                                            \
    X(GRIEWANK_2013, 600, GRIEWANK, 100, 0)                                                        \
    X(GRIEWANK_ROSENBROCK_2013, 5, GRIEWANK_ROSENBROCK, 1, 0)                                      \
    X(KATSUURA_2013, 5.0 / 100, KATSUURA, 100, 0)                                                  \
    X(LUNACEK_2013, 10.0 / 100, LUNACEK, 100, 0)                                                   \
    X(RASTRIGIN_2013, 5.12, RASTRIGIN, 10, 0.2)                                                    \
    X(ROSENBROCK_2013, 2.048, ROSENBROCK, 1, 0)                                                    \
    X(SCHAFFER_2013, 1, SCHAFFER, 1, 0.5)                                                          \
    X(SCHAFFER_F7_2013, 1, SCHAFFER_F7, 10, 0.5)                                                   \
    X(SCHWEFEL_2013, 10, SCHWEFEL, 10, 0)                                                          \
    X(STEP_RASTRIGIN_2013, 5.12, RASTRIGIN, 10, 0.2)                                               \
    X(WEIERSTRASS_2013, 0.5, WEIERSTRASS, 10, 0.5)

#define CEC_BASIC_NAME(name, ...) name,
typedef enum cec_basic {
    NO_FUNCTION,
    CEC_BASIC_FUNCTIONS(CEC_BASIC_NAME) CEC_ROTATING_FUNCTIONS(CEC_BASIC_NAME)
} cec_basic;

enum { WEIERSTRASS_TERMS = 21 };
enum { CEC_MAX_GROUPS = 6 };

/* A basic function, on the variables from `first` to `first + size`. */
typedef struct cec_group {
    cec_basic function;
    int first, size;
    double scale;
    const cec_model *model;
    const double *shift;
    const cec_matrix *matrix; /* for a function that rotates: this one and the next; or NULL */
    /* Worked out beforehand, for the functions that need them: */
    const double *table, *stretches, *slopes;
    double constants[2];
} cec_group;

/* A basic function or a hybrid, of M ((x - shift) scale). In a composition of CEC 2005 the scale
 * divides, and `times` is already divided by `over`. */
typedef struct cec_component {
    const double *shift;
    double scale;
    const cec_matrix *matrix; /* or NULL. A hybrid's rows are already in the shuffled order */
    const int *shuffle;
    int n_groups;
    cec_group groups[CEC_MAX_GROUPS];
    double times, over, bias;
} cec_component;

typedef struct cec_plan {
    double added_first, added_last; /* Mostly the second is the optimum, and the first is 0. */
    int n_components;
    bool is_of_2005, has_steps; /* The latter moves x to halves, except near the first shift. */
    double noise;
    double variances[CEC_MAX_COMPONENTS + CEC_PADDING]; /* in CEC 2005, times 2 D */
    cec_component components[CEC_MAX_COMPONENTS];
} cec_plan;

#endif
