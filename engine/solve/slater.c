#include "solve/run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The search ends once it has this share of the most room that there can be. */
static const double ROOM_SHARE = 0.5;

/* Where the limits leave no room at all the search cannot end, so it is cut short: at a gap that
 * leaves too little room to be of use, or after so many rounds. */
static const double LEAST_ROOM = 1e-5;
enum { MOST_ROUNDS = 200 };

/* The run's problem, seen with a ratio for its goal. */
typedef struct search {
    mwu_plugin plugin;
    mwu_instance instance;
    mwu_run run;
    double border; /* the value at which the limits are just met */
} search;

static bool has_ratio(const mwu_form *form)
{
    for (int32_t i = 0; i < form->resources; i++) {
        if (form->factors[i] != 0 && form->limits[i] <= 0) {
            return false;
        }
    }
    return !form->has_dense && !(form->flags & MWU_APPROXIMATE) && form->equal == 0 &&
           (form->at_most == 0 || form->at_least == 0);
}

static void frame(search *inner, mwu_run *run)
{
    const mwu_goal goal = run->form->at_most > 0 ? MWU_MIN_MAX : MWU_MAX_MIN;
    inner->border = goal == MWU_MIN_MAX ? 1 : -1;
    inner->plugin = (mwu_plugin){.table = run->plugin->table};
    inner->instance = *run->instance;
    inner->instance.plugin = &inner->plugin;
    mwu_problem *problem = &inner->instance.problem;
    mwu_form *form = &inner->instance.form;
    problem->goal = form->goal = goal;
    problem->flags = form->flags &= ~(uint32_t)MWU_RECIPROCAL;
    problem->scale = 1;
    problem->offset = 0;
    form->columns = NULL;
    form->has_width = form->has_aggregate = form->has_tighten = form->has_repair = false;
    inner->run = (mwu_run){.context = run->context,
                           .instance = &inner->instance,
                           .standing = {.primal = INFINITY,
                                        .dual = -INFINITY,
                                        .gap = INFINITY,
                                        .eps = run->eps,
                                        .threads = run->standing.threads},
                           .random = {mwu_run_draw_seed(run)},
                           .abs_eps_given = true,
                           .cap = run->cap,
                           .risky_calls = run->risky_calls};
}

/* Sets the gap that would settle the question, and returns whether it is settled. */
static bool review(search *inner)
{
    mwu_run *run = &inner->run;
    const mwu_standing *standing = &run->standing;
    const double room = inner->border - standing->primal;
    if (room > 0) {
        run->eps = room * (1 - ROOM_SHARE) / ROOM_SHARE;
        return room >= ROOM_SHARE || standing->primal - standing->dual <= run->eps;
    }
    run->eps = fmin(standing->eps, -room / 2);
    return standing->dual > inner->border + MWU_TOLERANCE ? standing->gap <= run->eps
                                                          : standing->gap <= LEAST_ROOM;
}

static mwu_status solve(search *inner, const mwu_method_table *method)
{
    mwu_run *run = &inner->run;
    void *state = NULL;
    mwu_options *defaults = NULL;
    mwu_status status = run_init(run);
    if (status == MWU_OK) {
        status = mwu_options_create(run->context, method->options, &defaults);
    }
    if (status == MWU_OK) {
        status = method->create(run, defaults, &state);
    }
    for (; status == MWU_OK && !review(inner) && !run->ended && run->standing.rounds < MOST_ROUNDS;
         run->standing.rounds++) {
        status = method->step(run, state);
    }
    if (state) {
        method->destroy(state);
    }
    mwu_options_destroy(defaults);
    return status;
}

static mwu_status refute(mwu_run *run, const search *inner)
{
    if (run->form->flags & MWU_UNBOUNDED_MASS) {
        /* Perhaps only the cap is too small: then these weights give a bound that shows it. */
        double dual = 0;
        return dual_offer(run, inner->run.weights, 0, inner->run.bound, &dual);
    }
    const double proved = fabs(inner->run.standing.dual);
    const double attained = fabs(inner->run.standing.primal);
    memcpy(run->weights, inner->run.weights, (size_t)run->form->resources * sizeof(double));
    run->bound = inner->run.bound;
    run->has_weights = run->refuted = true;
    mwu_report(run->context, "load_ratio", attained);
    char fitting[MESSAGE_SIZE / 4] = "";
    if (inner->border > 0) {
        mwu_report(run->context, "throughput", 1 / attained);
        snprintf(fitting, sizeof fitting, ", so a throughput of %.6g would fit", 1 / attained);
    }
    return MWU_FAIL(run->context, MWU_INFEASIBLE,
                    "the limits cannot be met: there are weights which prove that some load is "
                    "always %s %.6g times its limit; a ratio of %.6g can be had%s",
                    inner->border > 0 ? "at least" : "at most", proved, attained, fitting);
}

static mwu_status adopt(mwu_run *run, search *inner)
{
    slater *held = &run->slater;
    held->loads = mwu_array_create(run->form->resources, sizeof *held->loads);
    if (!held->loads) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    held->mix = primal_release(&inner->run);
    held->mix->instance = run->instance;
    for (int32_t block = 0; block < run->form->blocks; block++) {
        POOL_EACH (entry, &held->mix->atoms, block) {
            pool_add_loads(entry, entry->mass, held->loads);
            held->cost += entry->mass * entry->cost;
        }
    }
    return MWU_OK;
}

mwu_status slater_seek(mwu_run *run)
{
    if (run->slater.sought || run->slater.deferred) {
        return MWU_OK;
    }
    run->slater.sought = true;
    if (run->form->goal != MWU_MIN_COST || run->instance->problem.sizes || !has_ratio(run->form)) {
        return MWU_OK;
    }
    search inner;
    frame(&inner, run);
    mwu_status status = solve(&inner, run->slater.method);
    run->oracle_calls += inner.run.oracle_calls;
    run->risky_calls = inner.run.risky_calls;
    if (status == MWU_OK && inner.run.standing.dual > inner.border + MWU_TOLERANCE) {
        status = refute(run, &inner);
    } else if (status == MWU_OK && inner.run.standing.primal <= inner.border) {
        status = adopt(run, &inner);
    }
    run_clear(&inner.run);
    return status;
}

mwu_status slater_explain(mwu_run *run)
{
    char reason[MESSAGE_SIZE];
    snprintf(reason, sizeof reason, "%s", run->context->message);
    const mwu_status status = run->form->at_least == 0 ? slater_seek(run) : MWU_OK;
    return status == MWU_OK || status == MWU_STOPPED
               ? MWU_FAIL(run->context, MWU_INFEASIBLE, "%s", reason)
               : status;
}
