# What a bound-constrained problem is made of, read from the plan that evaluates it.

cdef extern from "composite/recipe.h":
    """
    #define CEC_BASIC_TEXT(name, ...) #name,
    static const char *const cec_basic_names[] = {
        "", CEC_BASIC_FUNCTIONS(CEC_BASIC_TEXT) CEC_ROTATING_FUNCTIONS(CEC_BASIC_TEXT)};
    """
    const char **cec_basic_names

    ctypedef struct cec_suite:
        c_bool has_one_kernel

    ctypedef struct cec_entry:
        const void *facts

    const cec_entry *cec_find_entry(const char *id, const cec_suite **suite)

    ctypedef struct cec_share:
        double share

    ctypedef struct cec_ingredient:
        const cec_share *function
        double sigma, over

    ctypedef struct cec_recipe:
        const cec_ingredient *ingredients

    ctypedef struct cec_group:
        int function, first, size
        double scale
        const void *matrix

    ctypedef struct cec_component:
        const double *shift
        const void *matrix
        int n_groups
        cec_group *groups
        double times, over, bias

    ctypedef struct cec_plan:
        int n_components
        c_bool is_of_2005
        cec_component *components


cdef dict describe_component(const cec_component *made, const cec_ingredient *given, int dim):
    groups = []
    cdef const cec_group *group
    for k in range(made.n_groups):
        group = &made.groups[k]
        groups.append(dict(
            function=cec_basic_names[group.function].decode().lower(),
            share=given.function[k].share,
            first=group.first,
            size=group.size,
            scale=group.scale,
        ))
    return dict(
        groups=groups,
        shifted=bool(frozen_copy(made.shift, dim).any()),
        has_matrix=made.matrix != NULL or made.groups[0].matrix != NULL,
        sigma=given.sigma,
        factor=made.times / made.over if made.over else 1.0,
        divisor=None,
        bias=made.bias,
    )


def components(Problem problem not None):
    """List a composition's components. A basic function or hybrid has one, and others none."""
    cdef const cec_suite *suite
    cdef const cec_entry *entry = NULL
    if problem.handle and (<problem_fields *>problem.handle).point:
        entry = cec_find_entry(c_text(problem.id), &suite)
    if not entry or not suite.has_one_kernel:
        return []
    cdef const cec_plan *plan = <const cec_plan *>(<problem_fields *>problem.handle).model.own
    cdef const cec_ingredient *given = (<const cec_recipe *>entry.facts).ingredients
    found = []
    if not given:
        return found
    cdef int k
    for k in range(plan.n_components):
        found.append(describe_component(&plan.components[k], &given[k], problem.dim))
        if plan.is_of_2005 and plan.n_components > 1:
            found[k] |= dict(factor=1.0, divisor=given[k].over)
    return found
