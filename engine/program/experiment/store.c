#include "program/experiment/store.h"

#include "program/experiment/digest.h"
#include "program/experiment/folder.h"
#include "program/experiment/member.h"

#include <stdlib.h>
#include <string.h>

static bool read_pairs(const json_t *parent, const char *key, store_pairs *pairs)
{
    json_t *object = json_object_get(parent, key);
    pairs->items = mwu_array_create((int64_t)json_object_size(object), sizeof *pairs->items);
    for (void *at = json_object_iter(object); pairs->items && at;
         at = json_object_iter_next(object, at)) {
        const char *name = json_object_iter_key(at);
        pairs->items[pairs->count++] = (store_pair){name, member_text(object, name)};
    }
    return pairs->items != NULL;
}

static bool read_trace(const json_t *points, store_run *run)
{
    run->trace = mwu_array_create((int64_t)json_array_size(points), sizeof *run->trace);
    for (size_t k = 0; run->trace && k < json_array_size(points); k++) {
        const json_t *point = json_array_get(points, k);
        run->trace[run->trace_count++] = (store_point){
            .rounds = member_count(point, "rounds"),
            .oracle_calls = member_count(point, "oracle_calls"),
            .seconds = member_real(point, "seconds", NAN),
            .lower = member_real(point, "lower", -INFINITY),
            .upper = member_real(point, "upper", INFINITY),
            .gap = member_real(point, "gap", INFINITY),
        };
    }
    return run->trace != NULL;
}

bool store_read_run(json_t *record, const json_t *row, store_run *run)
{
    *run = (store_run){
        .problem = member_text(row, "problem"),
        .solver = member_text(row, "solver"),
        .instance = member_text(row, "instance"),
        .plugin = member_text(row, "plugin"),
        .eps = member_real(row, "eps", NAN),
        .seed = member_count(row, "seed"),
        .subject = member_text(row, "subject"),
        .status = member_text(record, "status"),
        .cause = member_text(record, "cause"),
        .reason = member_text(record, "reason"),
        .assumption = member_text(record, "assumption"),
        .method = member_text(record, "method"),
        .algorithm = member_text(record, "algorithm"),
        .schedule = member_text(record, "schedule"),
        .stopped_by = member_text(record, "stopped_by"),
        .passes = member_count(record, "passes"),
        .lower = member_real(record, "lower", -INFINITY),
        .upper = member_real(record, "upper", INFINITY),
        .gap = member_real(record, "gap", INFINITY),
        .objective = member_real(record, "objective", NAN),
        .violation = member_real(record, "violation", NAN),
        .rounds = member_count(record, "rounds"),
        .oracle_calls = member_count(record, "oracle_calls"),
        .read_seconds = member_real(record, "read_seconds", NAN),
        .solve_seconds = member_real(record, "solve_seconds", NAN),
        .wall_seconds = member_real(record, "wall_seconds", NAN),
        .peak_mb = member_real(record, "peak_mb", NAN),
        .abs_eps = member_real(record, "abs_eps", NAN),
        .time_limit = member_real(record, "time_limit", INFINITY),
        .instance_hash = member_text(record, "instance_hash"),
        .plugin_hash = member_text(record, "plugin_hash"),
        .method_hash = member_text(record, "method_hash"),
        .version = member_text(record, "mwu_version"),
        .host = member_text(record, "host"),
        .machine = member_text(record, "machine"),
        .record = member_text(record, "record"),
        .source = record,
    };
    const bool whole = read_pairs(row, "problem_axes", &run->problem_axes) &&
                       read_pairs(row, "solver_axes", &run->solver_axes) &&
                       read_pairs(record, "plugin_options", &run->plugin_options) &&
                       read_pairs(record, "solver_options", &run->solver_options) &&
                       read_trace(json_object_get(record, "trace"), run);
    json_object_del(record, "trace"); /* as JSON it takes ten times the memory */
    return whole;
}

void store_clear_run(store_run *run)
{
    free(run->problem_axes.items);
    free(run->solver_axes.items);
    free(run->plugin_options.items);
    free(run->solver_options.items);
    free(run->trace);
    json_decref(run->source);
    *run = (store_run){0};
}

static mwu_status load_row(mwu_context *context, const char *folder, const json_t *row,
                           store_results *results)
{
    const char *key = member_text(row, "key");
    if (strlen(key) != DIGEST_LENGTH || strspn(key, "0123456789abcdef") != DIGEST_LENGTH) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s: a row has no valid key",
                        folder_join(folder, "grid.json").text);
    }
    const int64_t attempt = folder_find_latest(folder, key, 0);
    if (attempt == 0 || attempt <= member_count(row, "outdated")) {
        return MWU_OK;
    }
    const folder_path path = folder_name_record(folder, key, attempt);
    json_t *record = folder_read_record(context, path.text);
    if (!record) {
        return MWU_OK;
    }
    json_object_set_new(record, "record", json_string(strrchr(path.text, '/') + 1));
    return store_read_run(record, row, &results->runs[results->count++])
               ? MWU_OK
               : MWU_OUT_OF_MEMORY(context);
}

mwu_status store_load(mwu_context *context, const char *folder, store_results *results)
{
    *results = (store_results){.name = ""};
    bool found = false;
    mwu_status status = folder_check(context, folder, &found);
    if (status != MWU_OK) {
        return status;
    }
    if (!found) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s is not a result folder; `mwu run` makes one",
                        folder);
    }
    const folder_path path = folder_join(folder, "grid.json");
    json_error_t error;
    results->source = json_load_file(path.text, 0, &error);
    const json_t *rows = json_object_get(results->source, "rows");
    if (!json_is_array(rows)) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s:%d: %s; `mwu run` writes it anew", path.text,
                        error.line > 0 ? error.line : 1,
                        results->source ? "it has no rows" : error.text);
    }
    results->name = member_text(results->source, "name");
    results->planned = (int64_t)json_array_size(rows);
    results->runs = mwu_array_create(results->planned, sizeof *results->runs);
    if (!results->runs) {
        return MWU_OUT_OF_MEMORY(context);
    }
    for (int64_t k = 0; status == MWU_OK && k < results->planned; k++) {
        status = load_row(context, folder, json_array_get(rows, k), results);
    }
    return status;
}

void store_clear(store_results *results)
{
    for (int64_t k = 0; k < results->count; k++) {
        store_clear_run(&results->runs[k]);
    }
    free(results->runs);
    json_decref(results->source);
    *results = (store_results){0};
}
