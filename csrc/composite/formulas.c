/* The one kernel of the bound-constrained suites. It follows a problem's plan. */
#include "composite/basic_2005.h"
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

/* CEC 2005 lets the nearest component's weight press the others' down. */
OUT_OF_LINE void weights_of_2005(const cec_plan *plan, const lane *distances, lane *weights) {
    const int count = plan->n_components;
    VECTOR(exponents, CEC_MAX_COMPONENTS);
    FILL(exponents, k, count, -at(distances, k) / constant_at(plan->variances, k));
    FILL_WITH(exp, weights, k, count, at(exponents, k));
    lane most = largest(weights, count);
    if (CEC_FAST_MATHS) {
        /* The value jumps where another weight takes the lead, so there the last bits count. */
        lane leaders = lane_of(0);
        for (int k = 0; k < count; k++)
            leaders += choose(greater(weights[k], most * (1 - 1e-13)), lane_of(1), lane_of(0));
        const pack_mask is_close = greater(spread(leaders), 1);
        if (pack_any(is_close)) {
            FILL(weights, k, count,
                 choose(is_close, library_exp(at(exponents, k)), at(weights, k)));
            most = largest(weights, count);
        }
    }
    const lane pressure = 1 - pow(most, 10);
    for (int k = 0; k < count; k++)
        weights[k] = choose(equal(weights[k], most), most, weights[k] * pressure);
    const lane all = total(weights, count);
    for (int k = 0; k < count; k++)
        weights[k] = choose(equal(all, 0), lane_of(1.0 / count), weights[k] / all);
}

/* The parts, for noise in the last component, are the sum without it, its weight and its value. */
OUT_OF_LINE lane composition_of_2005(const cec_plan *plan, const lane *x, lane *y, lane *z, int D,
                                     lane *parts) {
    const int count = plan->n_components;
    VECTOR(distances, CEC_MAX_COMPONENTS);
    VECTOR(weights, CEC_MAX_COMPONENTS);
    VECTOR(steps, D);
    lane values[CEC_MAX_COMPONENTS];
    ASSUME(D > 0 && count > 1);
    if (plan->has_steps) {
        FILL(steps, i, D, to_halves(input_at(x, i, D), constant_at(plan->components->shift, i)));
        x = steps;
    }
    put(distances, (count - 1) & -COORDINATES_IN_PACK, pack_of(1));
    for (int k = 0; k < count; k++) {
        const cec_component *c = &plan->components[k];
        lane distance = lane_of(0);
        FOR_PACKS(i, D) {
            const pack step = input_at(x, i, D) - constant_at(c->shift, i);
            distance = add_terms(distance, sq(step), D - i);
            put(y, i, step / c->scale);
        }
        close_vector(y, D);
        distances[k] = distance;
        values[k] = component(c, y, z, D);
    }
    weights_of_2005(plan, distances, weights);
    lane sum = lane_of(plan->added_first);
    for (int k = 0; k < count; k++) {
        if (parts) parts[0] = sum, parts[1] = weights[k], parts[2] = values[k];
        sum += weights[k] * (values[k] * plan->components[k].times + plan->components[k].bias);
    }
    return sum;
}

INLINE lane single(const cec_component *c, const lane *x, lane *y, lane *z, int D) {
    const double *origin = c->shift, factor = c->scale;
    FILL(y, i, D, (input_at(x, i, D) - constant_at(origin, i)) * factor);
    return component(c, y, z, D);
}

/* A model with inequalities asks for the parts of a noisy value. Unless the noise is in a
 * component, the one part is the value before the optimum is added. */
FORMULA(planned) {
    const cec_plan *plan = model->own;
    VECTOR(y, D);
    VECTOR(z, D);
    lane *parts = model->n_ineq ? g : NULL, value;
    if (plan->n_components == 1)
        value = single(plan->components, x, y, z, D);
    else if (plan->is_of_2005)
        value = composition_of_2005(plan, x, y, z, D, parts);
    else
        value = composition(plan, x, y, z, D);
    if (parts && plan->added_last) parts[0] = value, parts[1] = parts[2] = lane_of(0);
    return value + plan->added_last;
}

KERNEL(planned, planned)

BUILDS(scalar, baseline, avx2, avx512_fast, avx512_rounded)
KERNEL_TABLE(composite) = {KERNEL_ENTRY(planned, ELEMENTARY)};
