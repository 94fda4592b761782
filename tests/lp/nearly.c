#include "lp/nearly.h"

#include "support/watch.h"

#include <math.h>
#include <stdlib.h>

static void keep_log(void *user, mwu_level level, const char *message)
{
    nearly *self = user;
    const size_t used = strlen(self->log);
    if (level >= MWU_LOG_NOTE) {
        snprintf(self->log + used, sizeof self->log - used, "%s\n", message);
    }
}

void nearly_open(nearly *self, const char *plugin, const char *text, const char *option,
                 const char *value)
{
    *self = (nearly){.context = mwu_context_create()};
    mwu_context *context = self->context;
    mwu_options *options = NULL;
    mwu_context_on_log(context, keep_log, self);
    if (mwu_plugin_load(context, plugin, &self->plugin) ||
        mwu_options_create(context, mwu_plugin_get_table(self->plugin)->options, &options) ||
        (option && mwu_options_set(context, options, option, value)) ||
        mwu_instance_open(context, self->plugin, scratch_file("model", text), options,
                          &self->instance)) {
        fail_msg("%s", mwu_context_message(context));
    }
    mwu_options_destroy(options);
}

void nearly_close(nearly *self)
{
    mwu_instance_close(self->instance);
    mwu_plugin_close(self->plugin);
    mwu_context_destroy(self->context);
}

void nearly_solve(nearly *self, const char *method, const char *settings, double optimum)
{
    const char *path = scratch_path("solution.json");
    mwu_result *result = solve_watched(self->context, self->instance, method, settings, optimum);
    if (result->outcome != MWU_OUTCOME_APPROXIMATE) {
        fail_msg("%s %s, for %g: %s", method, settings, optimum, result->reason);
    }
    /* The violation buys the point a little more than eps. */
    const double room = 10 * (result->eps * fabs(optimum) + result->abs_eps);
    assert_true(result->violation <= result->eps && fabs(result->objective - optimum) <= room);
    assert_true(isfinite(result->lower) != isfinite(result->upper));
    double lower = 0;
    double upper = 0;
    if (mwu_result_save(self->context, result, path) ||
        mwu_instance_verify(self->context, self->instance, path, &lower, &upper)) {
        fail_msg("%s", mwu_context_message(self->context));
    }
    assert_true(lower == result->lower && upper == result->upper);
    mwu_result_destroy(result);
}

static mwu_status run(nearly *self, const char *name, mwu_outcome *outcome)
{
    mwu_method *method = NULL;
    mwu_result *result = NULL;
    assert_int_equal(mwu_method_load(self->context, name, &method), MWU_OK);
    mwu_solver *solver = solver_prepare(self->context, method, "max_rounds=3000");
    const mwu_status status = mwu_solver_run(self->context, solver, self->instance, &result);
    *outcome = result ? result->outcome : MWU_OUTCOME_RUNNING;
    mwu_result_destroy(result);
    mwu_solver_destroy(solver);
    mwu_method_close(method);
    return status;
}

void nearly_expect_outcome(nearly *self, const char *method, mwu_outcome outcome)
{
    mwu_outcome found = MWU_OUTCOME_RUNNING;
    assert_int_equal(run(self, method, &found), MWU_OK);
    assert_string_equal(mwu_outcome_name(found), mwu_outcome_name(outcome));
}

void nearly_expect_verdict(nearly *self, const char *text, mwu_status status, const char *part)
{
    char *json = strdup(text);
    for (char *quote = json; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    double lower = 0;
    double upper = 0;
    const mwu_status found = mwu_instance_verify(self->context, self->instance,
                                                 scratch_file("claim.json", json), &lower, &upper);
    free(json);
    assert_contains(found == MWU_OK ? "" : mwu_context_message(self->context), part);
    assert_int_equal(found, status);
}
