/* The dual side of the interval. For weights w of the right signs, every solution has
 *     cost_weight * cost + w . load >= bound     (the oracle's promise)
 *     w . load <= t * w . limit                  (its limits; t is 1 under MWU_MIN_COST). */
#include "core/form.h"
#include "solve/run.h"

#include <float.h>
#include <math.h>

/* The bound is rounded safely: lowered by the worst rounding error of its sums, but by no more than
 * this: errors of long sums mostly cancel, and stay far below it. */
static const double LARGEST_ALLOWANCE = 1e-11;

/* An infeasibility claim is final, so it must clear the rounding error by a wide margin. */
static const double INFEASIBLE_MARGIN = 1e-9;

/* Sums w . limit and its terms' sizes. Returns a resource whose weight is invalid, or -1. */
static int32_t weigh_limits(const mwu_form *form, const double *weights, double *sum, double *size)
{
    double total = 0;
    double terms = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        const double weight = weights[i];
        const double factor = form->factors[i];
        const bool agrees = factor > 0 ? weight >= 0 : factor < 0 ? weight <= 0 : weight == 0;
        if (!isfinite(weight) || (!agrees && form->relations[i] != MWU_EQUAL)) {
            return i;
        }
        total += weight * form->limits[i];
        terms += fabs(weight * form->limits[i]);
    }
    *sum = total;
    *size = terms;
    return -1;
}

static void keep(mwu_run *run, const double *weights, double divisor, double bound)
{
    for (int32_t i = 0; i < run->form->resources; i++) {
        run->weights[i] = weights[i] / divisor;
    }
    run->bound = bound / divisor;
    run->has_weights = true;
}

mwu_status dual_offer(mwu_run *run, const double *weights, double cost_weight, double bound,
                      double *dual)
{
    const mwu_form *form = run->form;
    double sum = 0;
    double size = 0;
    *dual = -INFINITY;
    if (bound == -INFINITY) {
        return MWU_OK;
    }
    const int32_t wrong = weigh_limits(form, weights, &sum, &size);
    if (wrong >= 0) {
        return MWU_FAIL(run->context, MWU_FAILED,
                        "resource %d got the weight %g, which is not finite or has the wrong sign",
                        wrong, weights[wrong]);
    }
    const double allowance =
        fmin(LARGEST_ALLOWANCE, ((double)form->resources + form->blocks + 4) * DBL_EPSILON);
    const bool by_cost = form->goal == MWU_MIN_COST;
    if (by_cost && (form->flags & MWU_UNBOUNDED_MASS)) {
        /* Where no atom has a negative value, the bound is 0 whatever the masses. */
        cost_weight =
            form_find_farley_weight(&run->instance->problem, cost_weight, bound / run->cap.mass);
        bound = 0;
    }
    const double terms = by_cost ? fabs(bound) + size : fabs(bound);
    const double divisor = by_cost ? cost_weight : size;
    const double surplus = by_cost ? bound - sum : bound;
    if (by_cost && cost_weight == 0 && surplus > INFEASIBLE_MARGIN * terms) {
        keep(run, weights, 1, bound);
        run->refuted = true;
        return MWU_FAIL(run->context, MWU_INFEASIBLE,
                        "the limits cannot all be met: no point meets even a weighted sum of them");
    }
    /* Subnormal numbers have lost the precision that the allowance counts on. */
    const double value = (surplus - allowance * terms) / divisor;
    if (!(divisor >= DBL_MIN / DBL_EPSILON) || !isfinite(value) || !isfinite(size / divisor)) {
        return MWU_OK;
    }
    *dual = value;
    if (value <= run->standing.dual) {
        return MWU_OK;
    }
    keep(run, weights, by_cost ? divisor : 1, bound);
    run->bound_terms = terms / divisor;
    run->standing.dual = value;
    return interval_update(run);
}
