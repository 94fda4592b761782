/* From a plugin's description to the form that methods see. */
#ifndef MWU_CORE_FORM_H
#define MWU_CORE_FORM_H

#include "core/objects.h"

#include <float.h>

/* Checks instance->problem and fills instance->form, which must be cleared even on failure. */
mwu_status form_build(mwu_context *context, mwu_instance *instance);
void form_clear(mwu_form *form);

/* Whether a point may always give up mass, and doing so can break no limit. */
static inline bool form_is_packing(const mwu_form *form)
{
    const uint32_t telling = MWU_OPTIONAL_BLOCKS | MWU_SIGNED_LOADS | MWU_APPROXIMATE;
    return form->goal == MWU_MIN_COST && form->at_least + form->equal == 0 &&
           (form->flags & telling) == MWU_OPTIONAL_BLOCKS;
}

/* Whether loads of both signs must cancel on a resource that has a limit of 0 and no size. Its
 * violation is then relative to its terms: the sum of mass * |load| over the point's atoms. So it
 * is 1 if nothing cancels, and such a limit must be met exactly. */
static inline bool form_is_balance(const mwu_problem *problem, const mwu_form *form, int32_t i)
{
    return form->goal == MWU_MIN_COST && !problem->sizes &&
           (form->flags & (MWU_SIGNED_LOADS | MWU_APPROXIMATE)) == MWU_SIGNED_LOADS &&
           form->limits[i] == 0 && form->factors[i] != 0;
}

/* Under MWU_UNBOUNDED_MASS: the cost weight at which no atom has a negative value, given the
 * oracle's bound at `cost_weight` (Farley, 1990). The bound sums a term <= 0 for each block, so no
 * atom's value is below it; and each unit of cost weight adds least_cost or more to every value. */
static inline double form_find_farley_weight(const mwu_problem *problem, double cost_weight,
                                             double bound)
{
    return bound < 0 ? cost_weight - bound / problem->least_cost : cost_weight;
}

/* Whether every index is a resource. Like the next, it has no branch, so it is vectorised. */
static inline bool indices_fit(const int32_t *indices, int64_t count, int32_t resources)
{
    uint32_t outside = 0;
#pragma omp simd reduction(| : outside)
    for (int64_t k = 0; k < count; k++) {
        outside |= (uint32_t)indices[k] >= (uint32_t)resources;
    }
    return !outside;
}

/* Whether every load is finite, and of a sign that the problem's flags allow. */
static inline bool loads_fit(const double *loads, int64_t count, uint32_t flags)
{
    const double least = flags & MWU_SIGNED_LOADS ? -DBL_MAX : 0;
    bool inside = true;
    for (int64_t k = 0; k < count; k++) {
        inside &= (loads[k] >= least) & (loads[k] <= DBL_MAX);
    }
    return inside;
}

#endif
