/* Filling in a result. */
#include "core/gap.h"
#include "solve/solver.h"

#include <math.h>
#include <stdlib.h>

const char *mwu_outcome_name(mwu_outcome outcome)
{
    static const char *const names[] = {"running",     "solved",     "approximate", "limit",
                                        "interrupted", "infeasible", "unbounded",   "settled"};
    return (size_t)outcome < sizeof names / sizeof *names ? names[outcome] : "unknown";
}

static void set_interval(full_result *full, double lower, double upper)
{
    mwu_result *result = &full->result;
    const double objective = interval_rises(&full->instance->problem) ? upper : lower;
    result->lower = lower;
    result->upper = upper;
    result->objective = isfinite(objective) ? objective : NAN;
    result->gap = interval_gap(lower, upper);
}

static void show_remarks(full_result *full)
{
    full->result.note_count = (int32_t)full->remarks.note_count;
    full->result.notes = (const char *const *)full->remarks.notes;
    full->result.figure_count = (int32_t)full->remarks.figure_count;
    full->result.figures = full->remarks.figures;
    const char *assumption = full->instance->problem.assumption;
    snprintf(full->assumption, sizeof full->assumption, "%s", assumption ? assumption : "");
}

static bool has_near_point(const mwu_run *run)
{
    return run->best && run->standing.primal == INFINITY;
}

static void show_near_point(full_result *full, const mwu_run *run)
{
    double same = 0;
    full->result.violation = NAN;
    if (has_near_point(run)) {
        interval_convert(&full->instance->problem, run->near_cost, run->near_cost,
                         &full->result.objective, &same);
        full->result.violation = run->near_violation;
    }
}

void result_update(full_result *full, const mwu_run *run)
{
    /* Shares of a call that sum to a whole one may exceed it by rounding. */
    const double rounding = 1e-6;
    double lower = 0;
    double upper = 0;
    interval_convert(&full->instance->problem, run->standing.dual, run->standing.primal, &lower,
                     &upper);
    set_interval(full, lower, upper);
    show_near_point(full, run);
    full->result.rounds = run->earlier_rounds + run->standing.rounds;
    full->result.oracle_calls = (int64_t)ceil(run->oracle_calls - rounding);
    full->result.passes = (int64_t)run->passes;
    full->result.abs_eps =
        run->abs_eps_given ? full->result.abs_eps : run->abs_eps / (1 - ABSOLUTE_MARGIN);
    full->result.algorithm = run->algorithm;
    full->result.risk = oracle_get_risk(run);
    show_remarks(full);
}

static mwu_status build_solution(full_result *full, mwu_run *run)
{
    double lower = full->result.lower;
    double upper = full->result.upper;
    run->context->message[0] = '\0';
    const mwu_status status = run->plugin->solution->build(
        run->context, run->instance->data, &full->certificate, &full->solution, &lower, &upper);
    if (status != MWU_OK) {
        return plugin_blame(run->context, run->plugin, "build", status);
    }
    full->built = true;
    const double terms =
        fabs(lower) + fabs(upper) + fabs(run->instance->problem.scale) * run->bound_terms;
    if (!(lower < INFINITY && upper > -INFINITY && lower - upper <= MWU_TOLERANCE * terms)) {
        return MWU_FAIL(run->context, MWU_FAILED, "plugin %s: build() gave the bounds %.17g, %.17g",
                        run->plugin->table->name, lower, upper);
    }
    /* Where rounding has crossed them, the solution's own value stands. */
    if (lower > upper) {
        lower = upper = interval_rises(&run->instance->problem) ? upper : lower;
    }
    set_interval(full, lower, upper);
    return MWU_OK;
}

static mwu_status choose_subset(full_result *full, mwu_run *run)
{
    if (!run->plugin || !run->plugin->subset || !full->certificate.mix ||
        !full->certificate.weights) {
        return MWU_OK;
    }
    double value = 0;
    full->subset = mwu_array_create(run->form->resources, sizeof *full->subset);
    full->subset_count =
        full->subset ? run->plugin->subset->choose(run->instance->data, run->workers[0].scratch,
                                                   &full->certificate, full->subset, &value)
                     : -1;
    mwu_report(run->context, "subset_value", value);
    return full->subset_count >= 0 ? MWU_OK : MWU_OUT_OF_MEMORY(run->context);
}

mwu_status result_conclude(full_result *full, mwu_run *run)
{
    mwu_result *result = &full->result;
    const bool proved_empty = result->outcome == MWU_OUTCOME_INFEASIBLE;
    const bool without_optimum = proved_empty || result->outcome == MWU_OUTCOME_UNBOUNDED;
    const bool near = has_near_point(run);
    /* Only a plugin that has asked for it may take a point that breaks a limit for a solution. */
    const bool approximate = near && (run->form->flags & MWU_APPROXIMATE);
    const bool set_aside = near && !approximate;
    const double primal = approximate ? run->near_cost : run->standing.primal;
    run->has_weights &= !proved_empty || run->refuted;
    result_update(full, run);
    const double objective = result->objective;
    const mwu_mix *best = proved_empty ? NULL : primal_release(run);
    full->certificate =
        (mwu_certificate){.mix = set_aside ? NULL : best,
                          .nearest = set_aside ? best : NULL,
                          .value = full->instance->problem.goal == MWU_MAX_MIN ? -primal : primal,
                          .weights = run->has_weights ? run->weights : NULL,
                          .bound = run->has_weights ? run->bound : -INFINITY,
                          .seed = mwu_run_draw_seed(run),
                          .threads = run->standing.threads,
                          .violation = approximate ? run->near_violation : 0};
    run->weights = run->has_weights ? NULL : run->weights;
    if (without_optimum) {
        set_interval(full, -INFINITY, INFINITY);
        result->violation = NAN;
        return MWU_OK;
    }
    const mwu_status status =
        run->plugin && run->plugin->solution ? build_solution(full, run) : choose_subset(full, run);
    show_remarks(full);
    const double attained =
        interval_rises(&full->instance->problem) ? result->upper : result->lower;
    if (set_aside && isfinite(attained)) {
        result->violation = NAN; /* build() has found a feasible point of its own */
    } else if (near) {
        result->objective = objective;
    }
    if (approximate) {
        if (result->outcome == MWU_OUTCOME_SOLVED) {
            result->outcome = MWU_OUTCOME_APPROXIMATE;
            full->reason[0] = '\0';
        }
    } else if (interval_meets(result->lower, result->upper, result->eps, result->abs_eps,
                              run->abs_eps_given)) {
        result->outcome = MWU_OUTCOME_SOLVED;
        full->reason[0] = '\0';
    } else if (result->outcome == MWU_OUTCOME_SOLVED) {
        result->outcome = MWU_OUTCOME_LIMIT;
        snprintf(full->reason, sizeof full->reason,
                 "rounding errors keep the bounds from coming closer");
    }
    if (result->outcome == MWU_OUTCOME_SOLVED || result->outcome == MWU_OUTCOME_APPROXIMATE) {
        const double bound =
            interval_rises(&full->instance->problem) ? result->lower : result->upper;
        const double gap =
            interval_gap(fmin(bound, result->objective), fmax(bound, result->objective));
        result->stopped_by = gap <= result->eps ? "eps" : "abs_eps";
    }
    return status;
}

const mwu_certificate *mwu_result_get_certificate(const mwu_result *result)
{
    return &((const full_result *)result)->certificate;
}

mwu_status mwu_result_get_arrays(mwu_context *context, mwu_result *result, const char *layout,
                                 void *arrays)
{
    full_result *full = (full_result *)result;
    const mwu_plugin *plugin = full->instance->plugin;
    const mwu_ext_output *output = plugin_find_layout(context, plugin, MWU_EXT_OUTPUT, layout);
    if (!output) {
        return MWU_BAD_INPUT;
    }
    if (!output->lend || !plugin->solution) {
        return MWU_FAIL(context, MWU_FAILED, "plugin %s: %s needs lend() and " MWU_EXT_SOLUTION,
                        result->plugin, layout);
    }
    if (!full->built) {
        const mwu_status status = result->outcome == MWU_OUTCOME_INFEASIBLE  ? MWU_INFEASIBLE
                                  : result->outcome == MWU_OUTCOME_UNBOUNDED ? MWU_UNBOUNDED
                                                                             : MWU_STOPPED;
        return MWU_FAIL(context, status, "there is no solution: %s", result->reason);
    }
    context->message[0] = '\0';
    return plugin_blame(context, plugin, "lend",
                        output->lend(context, full->instance->data, full->solution, arrays));
}

void mwu_result_destroy(mwu_result *result)
{
    full_result *full = (full_result *)result;
    if (!full) {
        return;
    }
    if (full->solution) {
        full->instance->plugin->solution->destroy(full->solution);
    }
    mix_destroy((mwu_mix *)full->certificate.mix);
    mix_destroy((mwu_mix *)full->certificate.nearest);
    free((void *)full->certificate.weights);
    free(full->subset);
    remarks_clear(&full->remarks);
    free(full);
}
