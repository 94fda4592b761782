/* The dual side of the interval. For weights w of the right signs, every solution has
 *     cost_weight * cost + w . load >= bound     (the oracle's promise)
 *     w . load <= t * w . limit                  (its limits; t is 1 under MWU_MIN_COST). */
#include "core/form.h"
#include "solve/run.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static mwu_status tighten(mwu_run *run, mwu_query *query, double *dual, bool *proved)
{
    const double enough = interval_find_enough(run);
    mwu_proof proof = {.enough = run->form->goal == MWU_MAX_MIN ? -enough : enough,
                       .weights = run->candidate,
                       .cost_weight = query->cost_weight,
                       .bound = -INFINITY,
                       .effort = 1};
    memcpy(run->candidate, query->weights, (size_t)run->form->resources * sizeof(double));
    oracle_prepare(run, query);
    run->context->message[0] = '\0';
    const mwu_status status = run->plugin->tighten->prove(run->context, run->instance->data,
                                                          run->workers[0].scratch, query, &proof);
    if (status != MWU_OK) {
        return plugin_blame(run->context, run->plugin, "prove", status);
    }
    if (!(proof.bound < INFINITY && proof.cost_weight >= 0 && proof.effort >= 0) ||
        (run->form->goal != MWU_MIN_COST && proof.cost_weight != 0)) {
        return MWU_FAIL(
            run->context, MWU_FAILED,
            "plugin %s: prove() gave the bound %g, the cost weight %g and the effort %g",
            run->plugin->table->name, proof.bound, proof.cost_weight, proof.effort);
    }
    run->oracle_calls += proof.effort;
    const mwu_status offered =
        dual_offer(run, proof.weights, proof.cost_weight, run->cap.mass * proof.bound, dual);
    /* A bound that was cheaper than a response may also be weaker. */
    *proved = (proof.bound > -INFINITY && proof.effort >= 1) || interval_is_met(run);
    return offered;
}

static mwu_status ask_bound(mwu_run *run, mwu_query *query, double *dual)
{
    const int32_t blocks = run->form->blocks;
    if (!run->no_atoms) {
        run->no_atoms = mwu_array_create(blocks, sizeof *run->no_atoms);
        if (!run->no_atoms) {
            return MWU_OUT_OF_MEMORY(run->context);
        }
        for (int32_t block = 0; block < blocks; block++) {
            run->no_atoms[block] = -INFINITY;
        }
    }
    query->cutoffs = run->no_atoms;
    response *given = &run->responses[0];
    const mwu_status status = oracle_ask(run, query, true, given);
    if (status != MWU_OK) {
        return status;
    }
    return dual_offer(run, query->weights, query->cost_weight, given->reply.bound, dual);
}

mwu_status dual_prove(mwu_run *run, const double *weights, double cost_weight, double accuracy,
                      proof_kind kind, double *dual)
{
    mwu_query query = {.weights = weights,
                       .cost_weight = run->form->goal == MWU_MIN_COST ? cost_weight : 0,
                       .last = run->form->blocks,
                       .accuracy = accuracy};
    mwu_status status = MWU_OK;
    bool proved = false;
    *dual = -INFINITY;
    if (run->plugin->tighten && kind != PROOF_PLAIN) {
        status = tighten(run, &query, dual, &proved);
    }
    if (status == MWU_OK && !proved && kind != PROOF_TIGHTENED) {
        const double tightened = *dual;
        status = ask_bound(run, &query, dual);
        *dual = fmax(*dual, tightened);
    }
    return status;
}

mwu_status mwu_run_prove(mwu_run *run, const double *weights, double cost_weight, double accuracy,
                         double *dual)
{
    double unused = 0;
    return dual_prove(run, weights, cost_weight, accuracy, PROOF_EITHER, dual ? dual : &unused);
}
