/* A result as JSON: alone, or with its solution as a file. */
#include "certificate/format.h"
#include "certificate/generic.h"
#include "core/objects.h"
#include "io/output.h"
#include "solve/solver.h"

#include <mwu/json.h>

#include <math.h>

static void write_fields(mwu_json_writer *writer, const mwu_result *result)
{
    mwu_json_write_string(writer, "status", mwu_outcome_name(result->outcome));
    if (*result->reason) {
        mwu_json_write_string(writer, "reason", result->reason);
    }
    if (*result->stopped_by) {
        mwu_json_write_string(writer, "stopped_by", result->stopped_by);
    }
    if (*result->assumption) {
        mwu_json_write_string(writer, "assumption", result->assumption);
    }
    mwu_json_write_string(writer, "plugin", result->plugin);
    mwu_json_write_string(writer, "method", result->method);
    mwu_json_write_string(writer, "algorithm", result->algorithm);
    if (*result->schedule) {
        mwu_json_write_string(writer, "schedule", result->schedule);
    }
    mwu_json_write_real(writer, "lower", result->lower);
    mwu_json_write_real(writer, "upper", result->upper);
    mwu_json_write_real(writer, "objective", result->objective);
    mwu_json_write_real(writer, "gap", result->gap);
    if (!isnan(result->violation)) {
        mwu_json_write_real(writer, "violation", result->violation);
    }
    mwu_json_write_real(writer, "eps", result->eps);
    mwu_json_write_real(writer, "abs_eps", result->abs_eps);
    mwu_json_write_real(writer, "risk", result->risk);
    mwu_json_write_integer(writer, "rounds", result->rounds);
    mwu_json_write_integer(writer, "oracle_calls", result->oracle_calls);
    mwu_json_write_integer(writer, "passes", result->passes);
    mwu_json_write_real(writer, "read_seconds", result->read_seconds);
    mwu_json_write_real(writer, "solve_seconds", result->solve_seconds);

    mwu_json_begin_array(writer, "notes");
    for (int32_t k = 0; k < result->note_count; k++) {
        mwu_json_write_string(writer, NULL, result->notes[k]);
    }
    mwu_json_end(writer);
    /* Nested, so that no name a plugin picks can clash with a field of the result. */
    mwu_json_begin_object(writer, "figures");
    for (int32_t k = 0; k < result->figure_count; k++) {
        mwu_json_write_real(writer, result->figures[k].name, result->figures[k].value);
    }
    mwu_json_end(writer);
}

mwu_status mwu_result_print(mwu_context *context, const mwu_result *result, FILE *stream)
{
    mwu_json_writer *writer = NULL;
    const mwu_status status = mwu_json_open_writer(context, stream, &writer);
    if (status != MWU_OK) {
        return status;
    }
    write_fields(writer, result);
    return mwu_json_close_writer(writer);
}

static void write_options(mwu_json_writer *writer, const mwu_options *options)
{
    const mwu_option *option = NULL;
    mwu_json_begin_object(writer, SOLUTION_OPTIONS);
    for (int32_t k = 0; options && (option = mwu_options_at(options, k)); k++) {
        const char *value = mwu_options_text(options, option->name);
        if (value) {
            mwu_json_write_string(writer, option->name, value);
        }
    }
    mwu_json_end(writer);
}

/* A plugin with no terms of its own has its weights among the generic members. */
static void write_start(mwu_json_writer *writer, const full_result *full)
{
    const mwu_instance *instance = full->instance;
    const double *weights = result_lend_weights(full);
    const int32_t count = weights ? instance_count_weights(instance) : 0;
    if (weights && instance->plugin->solution) {
        mwu_json_write_reals(writer, START_WEIGHTS, weights, count);
    }
    if (weights && instance->plugin->names) {
        mwu_json_begin_array(writer, START_NAMES);
        for (int32_t i = 0; i < count; i++) {
            char name[RESOURCE_NAME_SIZE] = "";
            instance->plugin->names->name(instance->data, i, name, sizeof name);
            mwu_json_write_string(writer, NULL, name);
        }
        mwu_json_end(writer);
    }
}

static mwu_status write_file(mwu_context *context, const full_result *full, FILE *stream)
{
    mwu_json_writer *writer = NULL;
    mwu_status status = mwu_json_open_writer(context, stream, &writer);
    if (status != MWU_OK) {
        return status;
    }
    mwu_json_write_string(writer, "format", SOLUTION_FORMAT);
    mwu_json_write_integer(writer, "version", SOLUTION_VERSION);
    write_fields(writer, &full->result);
    write_options(writer, full->instance->options);

    if (full->size > 0 && *full->assumption) {
        mwu_json_write_real(writer, SOLUTION_SIZE, full->size);
    }
    const mwu_plugin *plugin = full->instance->plugin;
    if (plugin->solution && full->built) {
        status = plugin->solution->write(context, full->instance->data, full->solution, writer);
    }
    /* A plugin's own members can be checked only by its own verify(), and hold no nearest point. */
    const bool nearest = full->certificate.nearest && !isnan(full->result.violation);
    if (status == MWU_OK && (nearest || full->result.outcome == MWU_OUTCOME_INFEASIBLE ||
                             !(plugin->solution && plugin->verify))) {
        status = generic_write(context, writer, full);
    }
    if (status == MWU_OK) {
        write_start(writer, full);
        return mwu_json_close_writer(writer);
    }
    char cause[MESSAGE_SIZE]; /* closing would complain of whatever the plugin left open */
    snprintf(cause, sizeof cause, "%s", mwu_context_message(context));
    mwu_json_close_writer(writer);
    return MWU_FAIL(context, status, "%s", cause);
}

mwu_status mwu_result_save(mwu_context *context, const mwu_result *result, const char *path)
{
    output file;
    mwu_status status = output_open(context, path, &file);
    if (status != MWU_OK) {
        return status;
    }
    status = write_file(context, (const full_result *)result, file.stream);
    if (status != MWU_OK) {
        mwu_context_explain(context, "%s: %s", path, mwu_context_message(context));
    }
    return output_close(context, &file, status);
}
