#include "program/experiment/survey.h"

#include "program/experiment/folder.h"
#include "program/experiment/identity.h"
#include "program/experiment/member.h"
#include "program/experiment/store.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

/* `known` holds the files hashed so far. */
static digest digest_once(json_t *known, const char *path)
{
    digest sum = {""};
    if (json_object_get(known, path)) {
        snprintf(sum.text, sizeof sum.text, "%s", member_text(known, path));
    } else {
        sum = digest_file(path);
        json_object_set_new_nocheck(known, path, json_string(sum.text));
    }
    return sum;
}

static bool has_same_inputs(const survey *grid, json_t *known, const json_t *record)
{
    const json_t *inputs = json_object_get(record, "inputs");
    bool same = json_is_array(inputs);
    for (size_t k = 0; same && k < json_array_size(inputs); k++) {
        const json_t *input = json_array_get(inputs, k);
        char *path = identity_locate_input(&grid->plan->document, member_text(input, "path"));
        same = path && strcmp(digest_once(known, path).text, member_text(input, "hash")) == 0;
        free(path);
    }
    return same;
}

static survey_state judge(const survey *grid, json_t *known, const survey_row *row)
{
    if (row->attempt == 0) {
        return SURVEY_MISSING;
    }
    const folder_path path = folder_name_record(grid->folder, row->key.text, row->attempt);
    json_t *record = folder_read_record(grid->context, path.text);
    survey_state state = SURVEY_OUTDATED;
    if (record && has_same_inputs(grid, known, record)) {
        state = strcmp(member_text(record, "status"), "error") == 0 ? SURVEY_FAILED : SURVEY_STORED;
    }
    json_decref(record);
    return state;
}

static void add_keys(digest *sum, json_t *object)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        digest_add(sum, json_object_iter_key(at));
    }
    digest_add(sum, "");
}

/* One record of an outside solver for each set of option names that occurs in the folder. */
static json_t *collect_samples(const char *folder)
{
    json_t *samples = json_object();
    DIR *runs = opendir(folder_join(folder, "runs").text);
    for (const struct dirent *entry; runs && (entry = readdir(runs));) {
        json_t *record =
            json_load_file(folder_join(folder, "runs/%s", entry->d_name).text, 0, NULL);
        if (json_object_get(record, "command")) {
            digest names = {""};
            add_keys(&names, json_object_get(record, "plugin_options"));
            add_keys(&names, json_object_get(record, "solver_options"));
            json_object_set(samples, names.text, record);
        }
        json_decref(record);
    }
    if (runs) {
        closedir(runs);
    }
    return samples;
}

/* An outside solver's run outlives a version of mwu, and its key covers the defaults of the options
 * that existed then. The row takes that key but keeps today's subject, which it shares with the
 * other runs on its instance. A method's runs need no search: new options come with new code. */
static void find_older(const survey *grid, json_t *known, json_t *samples,
                       const experiment_run *run, survey_row *row)
{
    const digest *command = &grid->methods[run->solver - grid->plan->solvers];
    for (void *at = json_object_iter(samples); at && row->state != SURVEY_STORED;
         at = json_object_iter_next(samples, at)) {
        const json_t *then = json_object_iter_value(at);
        const digest subject = identity_of_subject(run, &row->source, then);
        survey_row older = *row;
        older.key = identity_of_run(run, &subject, NULL, command, then);
        older.attempt = folder_find_latest(grid->folder, older.key.text, 0);
        older.state = judge(grid, known, &older);
        *row = older.state == SURVEY_STORED ? older : *row;
    }
}

static void take_row(const survey *grid, json_t *known, const experiment_run *run, survey_row *row)
{
    const digest *plugin = &grid->plugins[run->problem - grid->plan->problems];
    const digest *method = &grid->methods[run->solver - grid->plan->solvers];
    row->source = run->instance->recipe ? identity_of_recipe(run->instance, plugin)
                                        : digest_once(known, run->instance->path);
    row->subject = identity_of_subject(run, &row->source, NULL);
    row->key = identity_of_run(run, &row->subject, plugin, method, NULL);
    row->attempt = folder_find_latest(grid->folder, row->key.text, 0);
    row->state = judge(grid, known, row);
}

mwu_status survey_take(mwu_context *context, const experiment *plan, const char *folder,
                       survey *grid)
{
    *grid = (survey){
        .context = context, .plan = plan, .folder = folder, .count = experiment_count_runs(plan)};
    bool found = false;
    mwu_status status = folder_check(context, folder, &found);
    if (status != MWU_OK) {
        return status;
    }
    grid->rows = mwu_array_create(grid->count, sizeof *grid->rows);
    grid->plugins = mwu_array_create(plan->problem_count, sizeof *grid->plugins);
    grid->methods = mwu_array_create(plan->solver_count, sizeof *grid->methods);
    if (!grid->rows || !grid->plugins || !grid->methods) {
        return MWU_OUT_OF_MEMORY(context);
    }
    const digest libraries = identity_of_libraries();
    for (int64_t k = 0; k < plan->solver_count; k++) {
        grid->methods[k] = identity_of_solver(&plan->document, &plan->solvers[k], &libraries);
    }
    json_t *known = json_object();
    json_t *samples = NULL;
    for (int64_t k = 0; k < plan->problem_count; k++) {
        grid->plugins[k] = digest_once(known, mwu_plugin_get_path(plan->problems[k].plugin));
    }
    for (int64_t k = 0; status == MWU_OK && k < grid->count; k++) {
        experiment_run run;
        status = experiment_select_run(plan, k, &run);
        if (status == MWU_OK) {
            take_row(grid, known, &run, &grid->rows[k]);
        }
        if (status == MWU_OK && run.solver->words && grid->rows[k].state == SURVEY_MISSING) {
            samples = samples ? samples : collect_samples(folder);
            find_older(grid, known, samples, &run, &grid->rows[k]);
        }
    }
    json_decref(samples);
    json_decref(known);
    return status;
}

void survey_clear(survey *grid)
{
    free(grid->rows);
    free(grid->plugins);
    free(grid->methods);
    *grid = (survey){0};
}

static void write_axes(mwu_json_writer *writer, const char *key, const experiment_variant *variant)
{
    mwu_json_begin_object(writer, key);
    for (int64_t k = 0; k < variant->count; k++) {
        const experiment_choice *choice = &variant->choices[k];
        if (choice->entry->count > 1) {
            mwu_json_write_string(writer, choice->entry->key, choice->text);
        }
    }
    mwu_json_end(writer);
}

void survey_write_names(mwu_json_writer *writer, const experiment_run *run, const survey_row *row)
{
    mwu_json_write_string(writer, "key", row->key.text);
    mwu_json_write_string(writer, "subject", row->subject.text);
    mwu_json_write_string(writer, "problem", run->problem->variant.label);
    mwu_json_write_string(writer, "instance", run->instance->name);
    mwu_json_write_string(writer, "plugin", mwu_plugin_get_table(run->problem->plugin)->name);
    mwu_json_write_string(writer, "solver", run->solver->variant.label);
    mwu_json_write_real(writer, "eps", mwu_options_real(run->solver->options, "eps"));
    mwu_json_write_integer(writer, "seed", mwu_options_integer(run->solver->options, "seed"));
    write_axes(writer, "problem_axes", &run->problem->variant);
    write_axes(writer, "solver_axes", &run->solver->variant);
}

static mwu_status write_grid(const survey *grid, FILE *stream)
{
    mwu_json_writer *writer = NULL;
    mwu_status status = mwu_json_open_writer(grid->context, stream, &writer);
    if (status != MWU_OK) {
        return status;
    }
    mwu_json_write_string(writer, "format", "mwu-grid");
    mwu_json_write_integer(writer, "version", STORE_VERSION);
    mwu_json_write_string(writer, "name", basename(grid->plan->document.path));
    mwu_json_begin_array(writer, "rows");
    for (int64_t k = 0; status == MWU_OK && k < grid->count; k++) {
        const survey_row *row = &grid->rows[k];
        experiment_run run;
        status = experiment_select_run(grid->plan, k, &run);
        mwu_json_begin_object(writer, NULL);
        survey_write_names(writer, &run, row);
        if (row->state == SURVEY_OUTDATED) {
            mwu_json_write_integer(writer, "outdated", row->attempt);
        }
        mwu_json_end(writer);
    }
    mwu_json_end(writer);
    const mwu_status closed = mwu_json_close_writer(writer);
    return status == MWU_OK ? closed : status;
}

mwu_status survey_save(const survey *grid)
{
    const folder_path path = folder_join(grid->folder, "grid.json");
    output file;
    mwu_status status = output_open(grid->context, path.text, &file);
    if (status != MWU_OK) {
        return status;
    }
    status = write_grid(grid, file.stream);
    if (status != MWU_OK) {
        mwu_context_explain(grid->context, "%s: %s", path.text, mwu_context_message(grid->context));
    }
    return output_close(grid->context, &file, status);
}
