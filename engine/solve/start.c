/* A warm start: weights from the user, made fit for a method. They are only ever a question to the
 * oracle, so they decide no bound. */
#include "solve/solver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Under MWU_MIN_COST weights cannot be scaled, and beyond this an oracle's sums may overflow. */
static const double LARGEST_WEIGHT = 1e150;

/* A weight whose term is below this share of the largest decides nothing, and may be subnormal. */
static const double LEAST_SHARE = 1e-30;

mwu_status mwu_solver_set_start(mwu_context *context, mwu_solver *solver, const double *weights,
                                int32_t count)
{
    if (count < 0 || (!weights && count > 0)) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "warm start: the count is %d%s", count,
                        weights ? "" : ", and the weights are NULL");
    }
    for (int32_t i = 0; i < count; i++) {
        if (!isfinite(weights[i])) {
            return MWU_FAIL(context, MWU_BAD_INPUT,
                            "warm start: weights[%d] is %g; it must be finite", i, weights[i]);
        }
    }
    double *copy = NULL;
    if (weights) {
        copy = mwu_array_create(count, sizeof *copy);
        if (!copy) {
            return MWU_OUT_OF_MEMORY(context);
        }
        memcpy(copy, weights, (size_t)count * sizeof *copy);
    }
    free(solver->start);
    solver->start = copy;
    solver->start_count = count;
    return MWU_OK;
}

mwu_status mwu_solver_start_from(mwu_context *context, mwu_solver *solver, const mwu_result *result)
{
    const full_result *full = (const full_result *)result;
    const double *weights = result_lend_weights(full);
    if (!weights) {
        return MWU_FAIL(context, MWU_BAD_INPUT,
                        "warm start: the result (%s) has no dual bound, so it has no weights",
                        mwu_outcome_name(result->outcome));
    }
    return mwu_solver_set_start(context, solver, weights, instance_count_weights(full->instance));
}

static mwu_status translate(mwu_run *run, const double *given)
{
    const mwu_ext_weights *own = run->plugin->weights;
    if (!own) {
        memcpy(run->start, given, (size_t)run->form->resources * sizeof *given);
        return MWU_OK;
    }
    run->context->message[0] = '\0';
    const mwu_status status = own->translate(run->context, run->instance->data, given, run->start);
    return plugin_blame(run->context, run->plugin, "translate", status);
}

static mwu_status check_weights(mwu_run *run)
{
    const mwu_form *form = run->form;
    for (int32_t i = 0; i < form->resources; i++) {
        const double weight = run->start[i];
        const bool below = form->relations[i] == MWU_AT_LEAST;
        if (form->relations[i] != MWU_EQUAL && (below ? weight > 0 : weight < 0)) {
            return MWU_FAIL(run->context, MWU_BAD_INPUT,
                            "weights[%d] is %g; on a limit from %s it must be at %s 0", i, weight,
                            below ? "below" : "above", below ? "most" : "least");
        }
        if (!isfinite(weight) || (form->goal == MWU_MIN_COST && fabs(weight) > LARGEST_WEIGHT)) {
            return MWU_FAIL(run->context, MWU_BAD_INPUT,
                            "a weight comes to %g in size; it must be at most %g", fabs(weight),
                            LARGEST_WEIGHT);
        }
    }
    return MWU_OK;
}

/* The weight times the size of the limit, in a type whose range holds it. */
static long double weigh_limit(const mwu_run *run, int32_t i)
{
    const double factor = run->form->factors[i];
    return factor != 0 ? fabsl((long double)run->start[i] / factor) : 0;
}

/* Returns whether any weight is left. */
static bool normalise(mwu_run *run)
{
    const mwu_form *form = run->form;
    long double total = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        total += weigh_limit(run, i);
    }
    const long double divisor = form->goal == MWU_MIN_COST ? 1 : total;
    bool any = false;
    for (int32_t i = 0; i < form->resources; i++) {
        const bool counts = weigh_limit(run, i) > LEAST_SHARE * total;
        const double weight = counts ? (double)(run->start[i] / divisor) : 0;
        run->start[i] = isnormal(weight) ? weight : 0;
        any = any || isnormal(weight);
    }
    return any;
}

mwu_status start_prepare(mwu_run *run, const mwu_solver *solver)
{
    const char *path = solver->has_start ? mwu_options_text(solver->options, "start") : NULL;
    if (!solver->start && !path) {
        return MWU_OK;
    }
    const int32_t wanted = instance_count_weights(run->instance);
    if (!path && solver->start_count != wanted) {
        return MWU_FAIL(run->context, MWU_BAD_INPUT,
                        "warm start: there are %d weights, and this instance takes %d",
                        solver->start_count, wanted);
    }
    run->start = mwu_array_create(run->form->resources, sizeof *run->start);
    double *read = mwu_array_create(path ? wanted : 0, sizeof *read);
    mwu_status status = !run->start || !read ? MWU_OUT_OF_MEMORY(run->context)
                        : path               ? start_read(run->context, run->instance, path, read)
                                             : MWU_OK;
    status = status == MWU_OK ? translate(run, path ? read : solver->start) : status;
    free(read);
    status = status == MWU_OK ? check_weights(run) : status;
    if (status != MWU_OK) {
        return MWU_FAIL(run->context, status, "warm start: %s", run->context->message);
    }
    if (!normalise(run)) {
        mwu_log(run->context, MWU_LOG_NOTE, "the warm start has no weight on a limit that counts");
        free(run->start);
        run->start = NULL;
    }
    return MWU_OK;
}

const double *mwu_run_get_start(mwu_run *run)
{
    run->start_seen = true;
    return run->start;
}

mwu_status mwu_run_prove_start(mwu_run *run, bool *best)
{
    const double *start = mwu_run_get_start(run);
    const double before = run->standing.dual;
    const mwu_status status = start ? mwu_run_prove(run, start, 1, run->eps, NULL) : MWU_OK;
    if (best) {
        *best = run->standing.dual > before;
    }
    return status;
}
