/* The one loop of every solve: it owns the limits, the test of the gap and the progress calls. */
#include "solve/settling.h"
#include "solve/solver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The loop aims this far below the tolerances, or a tenth below a finer one, so that the bounds
 * still meet them once the plugin has recomputed them. */
static const double RECOMPUTING_MARGIN = 1e-8;

/* An assumed size grows by this factor, at most so many times. */
enum { WIDENING = 10, MOST_WIDENINGS = 12 };

typedef struct driver {
    const mwu_solver *solver;
    full_result *full;
    mwu_run run;
    void *state;         /* the method's */
    double start, saved; /* on clock_seconds() */
    bool settled, cut_short;
} driver;

static void set_tolerances(driver *drive)
{
    const mwu_options *options = drive->solver->options;
    mwu_result *result = &drive->full->result;
    mwu_run *run = &drive->run;
    run->abs_eps_given = mwu_options_given(options, "abs_eps");
    run->standing.eps = run->eps = result->eps - fmin(RECOMPUTING_MARGIN, result->eps / 10);
    run->abs_eps = mwu_options_real(options, "abs_eps") * (1 - ABSOLUTE_MARGIN);
    result->abs_eps = mwu_options_real(options, "abs_eps");
    interval_set_terms(run, 0);
}

static void end_round(driver *drive)
{
    drive->run.standing.rounds++;
    if (drive->solver->handler) {
        result_update(drive->full, &drive->run);
        drive->full->result.solve_seconds = clock_seconds() - drive->start;
        drive->solver->handler(drive->solver->user, &drive->full->result);
    }
    const mwu_solver *solver = drive->solver;
    if (solver->save_path && drive->run.has_weights && !interval_is_met(&drive->run) &&
        clock_seconds() - fmax(drive->start, drive->saved) >= solver->save_seconds) {
        drive->full->result.solve_seconds = clock_seconds() - drive->start;
        if (result_save_interim(drive->full, &drive->run, solver->save_path) != MWU_OK) {
            mwu_log(drive->run.context, MWU_LOG_WARNING, "going on unsaved: %s",
                    drive->run.context->message);
        }
        drive->saved = clock_seconds();
    }
}

/* With no limit or no block there is nothing to weigh, so no method needs to handle that case. */
static mwu_status solve_trivial(driver *drive)
{
    mwu_run *run = &drive->run;
    const mwu_form *form = run->form;
    const mwu_reply *reply = NULL;
    mwu_mix *mix = NULL;
    double *weights = run->candidate;
    for (int32_t i = 0; i < form->resources; i++) {
        const double excess = -form->factors[i] * form->limits[i];
        const bool broken = form->relations[i] == MWU_EQUAL || excess > 0;
        weights[i] = form->goal != MWU_MIN_COST ? form->factors[i]
                     : broken                   ? excess * form->factors[i]
                                                : 0;
    }
    mwu_status status = mwu_run_respond(run, weights, 0, 0, form->blocks, 0, true, &reply);
    memset(weights, 0, (size_t)form->resources * sizeof *weights);
    if (status == MWU_OK) {
        status = mwu_run_respond(run, weights, 1, 0, form->blocks, 0, true, &reply);
    }
    if (status == MWU_OK) {
        status = mwu_mix_create(run, &mix);
    }
    if (status == MWU_OK) {
        status = mwu_mix_add_reply(mix, reply, 1);
    }
    if (status == MWU_OK) {
        status = mwu_run_offer(run, mix, 1, NULL);
    }
    if (status == MWU_OK && form->goal == MWU_MIN_MAX && run->standing.primal == 0) {
        run->standing.dual = 0;
    }
    mwu_run_end(run, "the oracle's answer does not meet its own bound");
    end_round(drive);
    return status;
}

/* Runs the method from its start, until the solve is over or the cap on the masses is too small. */
static mwu_status run_method(driver *drive)
{
    const mwu_method_table *method = drive->solver->method;
    const mwu_options *options = drive->solver->options;
    mwu_run *run = &drive->run;
    const int64_t most_rounds = mwu_options_given(options, "max_rounds")
                                    ? mwu_options_integer(options, "max_rounds")
                                    : INT64_MAX;
    const bool by_bound =
        drive->solver->has_stop && strcmp(mwu_options_text(options, "stop"), "bound") == 0;
    /* The adaptive schedules of the textbook methods have no end of their own. They may recover
     * from a lull as long as the width, so a user's limit is theirs to use. */
    const bool endless = most_rounds == INT64_MAX && !mwu_options_given(options, "time_limit") &&
                         *drive->full->result.schedule &&
                         strcmp(drive->full->result.schedule, "published") != 0;
    settling watch = {0};
    vigil progress = {0};
    mwu_status status = method->create(run, options, &drive->state);
    const bool created = status == MWU_OK;
    while (status == MWU_OK && !interval_is_met(run) && !run->ended) {
        if (by_bound && settling_update(&watch, run)) {
            drive->settled = true;
            mwu_run_end(run, "the dual bound has stopped rising; the gap is not closed");
        } else if (run->earlier_rounds + run->standing.rounds >= most_rounds) {
            drive->cut_short = true;
            mwu_run_end(run, "the limit on rounds was reached");
        } else if (endless && vigil_update(&progress, run)) {
            mwu_run_end(run, "the bounds have stopped improving");
        } else if (mwu_context_stopped(run->context)) {
            status = MWU_STOPPED;
        } else if ((status = method->step(run, drive->state)) == MWU_OK) {
            end_round(drive);
        }
        if (status == MWU_OK && cap_is_short(run)) {
            return MWU_OK;
        }
    }
    if (created && method->finish && !interval_is_met(run) &&
        (status == MWU_OK || status == MWU_STOPPED)) {
        const mwu_status finished = method->finish(run, drive->state);
        status = finished == MWU_OK ? status : finished;
    }
    return status;
}

static mwu_status iterate(driver *drive)
{
    const mwu_method_table *method = drive->solver->method;
    mwu_run *run = &drive->run;
    const bool warm = run->start;
    const bool capped = run->form->flags & MWU_UNBOUNDED_MASS;
    mwu_status status = capped ? cap_choose(run) : MWU_OK;
    for (bool again = status == MWU_OK; again;) {
        status = run_method(drive);
        /* A method sees only the capped problem, so its own verdict proves nothing. */
        const bool blocked = capped && status == MWU_INFEASIBLE && !run->refuted;
        again = blocked || (status == MWU_OK && cap_is_short(run));
        if (again) {
            if (drive->state) {
                method->destroy(drive->state);
            }
            drive->state = NULL;
            drive->settled = false;
            status = cap_raise(run);
            again = status == MWU_OK && !run->ended;
        }
    }
    if (warm && !run->start_seen && run->standing.rounds > 0) {
        mwu_log(run->context, MWU_LOG_NOTE, "the algorithm %s ignores a warm start",
                run->algorithm);
    }
    return status == MWU_INFEASIBLE && run->has_weights ? slater_explain(run) : status;
}

static mwu_status prepare_and_solve(driver *drive, mwu_instance *instance)
{
    mwu_run *run = &drive->run;
    mwu_status status = instance_describe(run->context, instance);
    for (int64_t k = 0; k < instance->remarks.note_count; k++) {
        remarks_add_note(&drive->full->remarks, instance->remarks.notes[k]);
    }
    for (int64_t k = 0; k < instance->remarks.figure_count; k++) {
        const mwu_figure *figure = &instance->remarks.figures[k];
        mwu_report(run->context, figure->name, figure->value);
    }
    if (status != MWU_OK) {
        return status;
    }
    set_tolerances(drive);
    status = run_init(run);
    status = status == MWU_OK ? start_prepare(run, drive->solver) : status;
    if (status != MWU_OK) {
        return status;
    }
    const mwu_form *form = run->form;
    if (form->blocks == 0 || form->at_most + form->at_least + form->equal == 0) {
        status = solve_trivial(drive);
    } else {
        status = drive->solver->check_suited(drive->solver, run);
        status = status == MWU_OK ? iterate(drive) : status;
    }
    return status == MWU_INFEASIBLE && run->refuted ? conflict_explain(run) : status;
}

/* Turns the statuses that are answers into an outcome, and passes on those that are failures. */
static mwu_status set_outcome(driver *drive, mwu_status status)
{
    mwu_context *context = drive->run.context;
    const bool cancelled = atomic_load(&context->root->cancelled);
    mwu_outcome *outcome = &drive->full->result.outcome;
    const char *reason = context->message;
    switch (status) {
    case MWU_OK:
        *outcome = interval_is_met(&drive->run) ? MWU_OUTCOME_SOLVED
                   : drive->settled             ? MWU_OUTCOME_SETTLED
                                                : MWU_OUTCOME_LIMIT;
        reason = drive->run.reason;
        break;
    case MWU_STOPPED:
        drive->cut_short = true;
        *outcome = cancelled ? MWU_OUTCOME_INTERRUPTED : MWU_OUTCOME_LIMIT;
        reason = cancelled ? "the solve was interrupted" : "the time limit was reached";
        break;
    case MWU_INFEASIBLE:
        if (drive->run.standing.primal < INFINITY) {
            return MWU_FAIL(
                context, MWU_FAILED,
                "plugin %s: a solution was found, yet the oracle says there is none: %s",
                drive->full->result.plugin, reason);
        }
        *outcome = MWU_OUTCOME_INFEASIBLE;
        break;
    case MWU_UNBOUNDED:
        *outcome = MWU_OUTCOME_UNBOUNDED;
        break;
    default:
        return status;
    }
    snprintf(drive->full->reason, sizeof drive->full->reason, "%s", reason);
    return MWU_OK;
}

static mwu_status drive_solve(driver *drive, mwu_instance *instance)
{
    const mwu_options *options = drive->solver->options;
    mwu_context *root = drive->run.context->root;
    remarks *outer_remarks = root->remarks;
    const double outer_deadline = root->deadline;
    const int32_t outer_threads = root->threads;
    root->threads = drive->run.standing.threads;
    root->remarks = &drive->full->remarks;
    if (mwu_options_given(options, "time_limit")) {
        root->deadline =
            fmin(root->deadline, drive->start + mwu_options_real(options, "time_limit"));
    }
    mwu_status status = set_outcome(drive, prepare_and_solve(drive, instance));
    if (drive->state) {
        drive->solver->method->destroy(drive->state);
    }
    if (status == MWU_OK) {
        status = cap_remove(&drive->run);
    }
    if (status == MWU_OK) {
        status = result_conclude(drive->full, &drive->run);
    }
    if (status == MWU_OK && (drive->full->remarks.lost || instance->remarks.lost)) {
        status = MWU_OUT_OF_MEMORY(drive->run.context);
    }
    root->remarks = outer_remarks;
    root->deadline = outer_deadline;
    root->threads = outer_threads;
    return status;
}

/* A method that can run as published has the option schedule=theory, which others may override. */
static const char *name_schedule(const mwu_options *options)
{
    const char *schedule = mwu_options_text(options, "schedule");
    if (!schedule || strcmp(schedule, "theory") != 0) {
        return schedule ? "adaptive" : "";
    }
    return mwu_options_given(options, "eta") || mwu_options_given(options, "step_size") ||
                   mwu_options_given(options, "step") || mwu_options_given(options, "blocks")
               ? "custom"
               : "published";
}

/* One solve at the instance's present size. The counts go on from those of `drive`. */
static mwu_status attempt(driver *drive, mwu_context *context, mwu_instance *instance)
{
    const mwu_solver *solver = drive->solver;
    const mwu_run *before = &drive->run;
    full_result *full = calloc(1, sizeof *full);
    mwu_result_destroy(drive->full ? &drive->full->result : NULL);
    drive->full = full;
    if (!full) {
        return MWU_OUT_OF_MEMORY(context);
    }
    full->instance = instance;
    full->size = instance->size;
    full->result = (mwu_result){.plugin = instance->plugin->table->name,
                                .method = solver->method->name,
                                .reason = full->reason,
                                .assumption = full->assumption,
                                .schedule = name_schedule(solver->options),
                                .stopped_by = "",
                                .violation = NAN,
                                .eps = mwu_options_real(solver->options, "eps"),
                                .read_seconds = instance->read_seconds};
    const mwu_standing standing = {.primal = INFINITY,
                                   .dual = -INFINITY,
                                   .gap = INFINITY,
                                   .threads =
                                       (int32_t)mwu_options_integer(solver->options, "threads")};
    *drive = (driver){.solver = solver,
                      .full = full,
                      .run = {.context = context,
                              .instance = instance,
                              .standing = standing,
                              .algorithm = solver->method->name,
                              .oracle_calls = before->oracle_calls,
                              .passes = before->passes,
                              .risky_calls = before->risky_calls,
                              .earlier_rounds = before->earlier_rounds + before->standing.rounds,
                              .slater = {.seek = slater_seek, .method = solver->pooled_method},
                              .random = {(uint64_t)mwu_options_integer(solver->options, "seed")}},
                      .start = drive->start};
    const mwu_status status = drive_solve(drive, instance);
    run_clear(&drive->run);
    return status;
}

/* A solve that was cut short says nothing about the size. */
static bool is_held_back(const driver *drive)
{
    const full_result *full = drive->full;
    const mwu_certificate *found = &full->certificate;
    const mwu_outcome outcome = full->result.outcome;
    return full->size > 0 && *full->assumption && (found->mix || found->weights) &&
           !drive->cut_short && (found->mix || outcome == MWU_OUTCOME_INFEASIBLE) &&
           full->instance->plugin->widen->binds(full->instance->data, found);
}

mwu_status mwu_solver_run(mwu_context *context, const mwu_solver *solver, mwu_instance *instance,
                          mwu_result **result)
{
    driver drive = {.solver = solver, .start = clock_seconds()};
    *result = NULL;
    instance_assume(instance, 0);
    mwu_status status = attempt(&drive, context, instance);
    for (int count = 0; status == MWU_OK && is_held_back(&drive); count++) {
        full_result *full = drive.full;
        if (count == MOST_WIDENINGS) {
            if (full->result.outcome != MWU_OUTCOME_INFEASIBLE) {
                full->result.outcome = MWU_OUTCOME_LIMIT;
                full->result.stopped_by = "";
                snprintf(full->reason, sizeof full->reason,
                         "the answer reaches every size that was assumed, so the problem is "
                         "probably unbounded");
            }
            break;
        }
        mwu_log(context, MWU_LOG_INFO, "the answer is held back by %s; widening that",
                full->assumption);
        instance_assume(instance, WIDENING * instance->size);
        status = attempt(&drive, context, instance);
    }
    if (status != MWU_OK) {
        mwu_result_destroy(drive.full ? &drive.full->result : NULL);
        return status;
    }
    *result = &drive.full->result;
    (*result)->solve_seconds = clock_seconds() - drive.start;
    return MWU_OK;
}
