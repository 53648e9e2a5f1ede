/* The one kernel of the bound-constrained suites. It follows a problem's plan. */
#include "composite/basic_2013.h"

#define POINTER(name, ...) [name] = basic_##name,
static basic_function *const basic_functions[] = {
    CEC_BASIC_FUNCTIONS(POINTER) CEC_ROTATING_FUNCTIONS(POINTER)};

/* Each group of variables goes to its own basic function. */
OUT_OF_LINE lane hybrid(const cec_component *c, const lane *y, int D) {
    VECTOR(room, D);
    lane sum = lane_of(0);
    for (const cec_group *group = c->groups; group < c->groups + c->n_groups; group++) {
        const lane *z = y + group->first;
        if (CEC_ONE_POINT || group->scale != 1) {
            scale(room, z, group->scale, group->size);
            z = room;
        }
        sum += basic_functions[group->function](group, z, group->size);
    }
    return sum;
}

/* `y` is shifted and scaled, and `z` is room to rotate it into. */
INLINE lane component(const cec_component *c, const lane *y, lane *z, int D) {
    if (c->matrix) {
        rotate(z, y, c->matrix);
        y = z;
    }
    return c->n_groups > 1 ? hybrid(c, y, D)
                           : basic_functions[c->groups->function](c->groups, y, D);
}

/* A mean of components, weighted by nearness to each one's optimum. */
OUT_OF_LINE lane composition(const cec_plan *plan, const lane *x, lane *y, lane *z, int D) {
    const int count = plan->n_components;
    lane distances[CEC_MAX_COMPONENTS + CEC_PADDING], values[CEC_MAX_COMPONENTS];
    ASSUME(D > 0 && count > 1);
    put(distances, (count - 1) & -COORDINATES_IN_PACK, pack_of(1));
    for (int k = 0; k < count; k++) {
        const cec_component *c = &plan->components[k];
        const double *origin = c->shift, factor = c->scale;
        lane distance = lane_of(0);
        FOR_MANY_PACKS(i, D) {
            pack step = input_at(x, i, D) - constant_at(origin, i);
            distance = add_terms(distance, sq(step), D - i);
            put(y, i, step * factor);
        }
        close_vector(y, D);
        distances[k] = distance;
        values[k] = c->times * component(c, y, z, D) / c->over + c->bias;
    }
    VECTOR(weights, CEC_MAX_COMPONENTS);
    VECTOR(decays, CEC_MAX_COMPONENTS);
    FILL_POWERS(weights, k, count, 1 / at(distances, k), 0.5);
    FILL_WITH(exp, decays, k, count,
              over(-at(distances, k) / 2, D) / constant_at(plan->variances, k));
    FILL(weights, k, count,
         choose(equal(at(distances, k), 0), pack_of(1e99), at(weights, k) * at(decays, k)));
    lane all = total(weights, count), mean = lane_of(0);
    for (int k = 0; k < count; k++)
        mean += choose(equal(all, 0), lane_of(1.0 / count), weights[k] / all) * values[k];
    return mean;
}

FORMULA(planned) {
    const cec_plan *plan = model->own;
    VECTOR(y, D);
    VECTOR(z, D);
    if (plan->n_components > 1) return composition(plan, x, y, z, D) + plan->f_best;
    const double *origin = plan->components->shift, factor = plan->components->scale;
    FILL(y, i, D, (input_at(x, i, D) - constant_at(origin, i)) * factor);
    return component(plan->components, y, z, D) + plan->f_best;
}

KERNEL(planned, planned)

BUILDS(scalar, baseline, avx2, avx512_fast, avx512_rounded)
KERNEL_TABLE(composite) = {KERNEL_ENTRY(planned, ELEMENTARY)};
