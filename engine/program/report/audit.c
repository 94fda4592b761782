/* The tables that say how far to trust the summary. */
#include "program/report/tables.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *show_bound(arena *memory, double bound)
{
    return isfinite(bound) ? arena_print(memory, "%.12g", bound) : "unknown";
}

static void add_claim(arena *memory, sheet *table, const store_run *run, bool first)
{
    const sheet_row row = {{arena_print(memory, "%s: %s", run->problem, run->instance), run->solver,
                            arena_print(memory, "%g", run->eps),
                            arena_print(memory, "%" PRId64, run->seed), run->status,
                            show_bound(memory, run->lower), show_bound(memory, run->upper)},
                           .opens_group = first};
    sheet_add(memory, table, row);
}

mwu_status tabulate_conflicts(mwu_context *context, const study *runs, sheet *table)
{
    *table =
        (sheet){.kinds = "llrrlrr",
                .head.cells = {"instance", "solver", "eps", "seed", "status", "lower", "upper"}};
    store_conflict *conflicts = NULL;
    int64_t count = 0;
    const mwu_status status = store_find_conflicts(context, runs->results, &conflicts, &count);
    for (int64_t k = 0; status == MWU_OK && k < count; k++) {
        add_claim(runs->memory, table, conflicts[k].below, true);
        add_claim(runs->memory, table, conflicts[k].above, false);
    }
    free(conflicts);
    return status;
}

/* Counts runs by a key, in the first column of a sheet that has a row for each key. */
typedef struct tally {
    sheet table;
    name_set keys;
    int64_t *counts;
} tally;

static void count_run(const study *runs, tally *kinds, const char *key, sheet_row row)
{
    if (!kinds->counts) {
        kinds->counts = arena_take(runs->memory, runs->results->count, sizeof(int64_t));
    }
    const int64_t at = name_set_add(runs->memory, &kinds->keys, key);
    if (kinds->counts[at]++ == 0) {
        sheet_add(runs->memory, &kinds->table, row);
    }
    kinds->table.rows[at].cells[0] = arena_print(runs->memory, "%" PRId64, kinds->counts[at]);
}

sheet tabulate_failures(const study *runs)
{
    arena *memory = runs->memory;
    tally kinds = {
        .table = {.kinds = "rllll",
                  .head.cells = {"runs", "solver", "outcome", "first of them", "its reason"},
                  .note = "results.csv has each run with its reason."}};
    for (int64_t k = 0; k < runs->results->count; k++) {
        const store_run *run = &runs->results->runs[k];
        if (run_is_solved(run)) {
            continue;
        }
        const char *outcome =
            arena_print(memory, "%s%s%s", run->status, *run->cause ? ": " : "", run->cause);
        const char *first = arena_print(memory, "%s: %s, eps %g, seed %" PRId64, run->problem,
                                        run->instance, run->eps, run->seed);
        count_run(runs, &kinds, arena_print(memory, "%s\n%s", outcome, run->solver),
                  (sheet_row){.cells = {"", run->solver, outcome, first, run->reason}});
    }
    return kinds.table;
}

sheet tabulate_machines(const study *runs)
{
    tally kinds = {
        .table = {.kinds = "rlll", .head.cells = {"runs", "mwu", "first host", "machine"}}};
    for (int64_t k = 0; k < runs->results->count; k++) {
        const store_run *run = &runs->results->runs[k];
        count_run(runs, &kinds, arena_print(runs->memory, "%s\n%s", run->version, run->machine),
                  (sheet_row){.cells = {"", run->version, run->host, run->machine}});
    }
    return kinds.table;
}

static const char *join_options(arena *memory, store_pairs options)
{
    const char *text = "";
    for (int64_t k = 0; k < options.count; k++) {
        const store_pair *option = &options.items[k];
        const bool varies = !strcmp(option->name, "eps") || !strcmp(option->name, "seed");
        if (!varies && *option->value) {
            text = arena_print(memory, "%s%s%s=%s", text, *text ? ", " : "", option->name,
                               option->value);
        }
    }
    return text;
}

sheet tabulate_solvers(const study *runs)
{
    tally kinds = {
        .table = {.kinds = "rlllll",
                  .head.cells = {"runs", "solver", "method", "algorithm", "schedule", "options"}}};
    for (int64_t k = 0; k < runs->results->count; k++) {
        const store_run *run = &runs->results->runs[k];
        const char *options = join_options(runs->memory, run->solver_options);
        count_run(runs, &kinds, run->solver,
                  (sheet_row){.cells = {"", run->solver, run->method, run->algorithm, run->schedule,
                                        options}});
    }
    return kinds.table;
}
