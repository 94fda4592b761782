#include "program/cli/table.h"

#include "io/output.h"
#include "program/cli/csv.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TABLE_VERSION = 1 };

/* The column of an option that some section gives as a list. */
typedef struct axis {
    bool of_solver;
    const char *name;
} axis;

typedef struct axes {
    axis *items;
    int64_t count, capacity;
} axes;

static bool add_axes(axes *list, const store_pairs *pairs, bool of_solver)
{
    for (int64_t k = 0; k < pairs->count; k++) {
        int64_t place = 0;
        while (place < list->count &&
               (list->items[place].of_solver != of_solver ||
                strcmp(list->items[place].name, pairs->items[k].name) != 0)) {
            place++;
        }
        if (!mwu_array_reserve(&list->items, &list->capacity, place + 1, sizeof *list->items)) {
            return false;
        }
        list->items[place] = (axis){of_solver, pairs->items[k].name};
        list->count += place == list->count;
    }
    return true;
}

static const char *find_value(const store_pairs *pairs, const char *name, const char *fallback)
{
    for (int64_t k = 0; k < pairs->count; k++) {
        if (strcmp(pairs->items[k].name, name) == 0) {
            return pairs->items[k].value;
        }
    }
    return fallback;
}

/* A number goes as it is, though it may start with a sign. */
static void put_value(FILE *csv, const char *text, char end)
{
    char *rest = NULL;
    if (isfinite(strtod(text, &rest)) && !*rest && !text[strspn(text, "+-.0123456789eE")]) {
        fprintf(csv, "%s%c", text, end);
    } else {
        csv_put_text(csv, text, end);
    }
}

static mwu_status write_header(mwu_context *context, FILE *csv, const axes *list)
{
    fputs("problem,instance,plugin,solver,eps,seed,status,lower,upper,gap,rounds,oracle_calls,"
          "solve_seconds,peak_mb,method,objective,read_seconds,reason,format_version,cause,"
          "conflict,assumption,",
          csv);
    for (int64_t k = 0; k < list->count; k++) {
        const axis *column = &list->items[k];
        char *name = NULL;
        if (asprintf(&name, "%s.%s", column->of_solver ? "solver" : "problem", column->name) < 0) {
            return MWU_OUT_OF_MEMORY(context);
        }
        csv_put_text(csv, name, ',');
        free(name);
    }
    fputs("algorithm,schedule,passes,stopped_by,violation\n",
          csv); /* new columns go last, so that no older one moves */
    return MWU_OK;
}

static void put_count(FILE *csv, int64_t count)
{
    if (count >= 0) {
        fprintf(csv, "%" PRId64, count);
    }
    putc(',', csv);
}

static void put_measure(FILE *csv, double value, int decimals)
{
    if (isfinite(value)) {
        fprintf(csv, "%.*f", decimals, value);
    }
    putc(',', csv);
}

static void write_row(FILE *csv, const store_run *run, bool conflict, const axes *list)
{
    csv_put_text(csv, run->problem, ',');
    csv_put_text(csv, run->instance, ',');
    csv_put_text(csv, run->plugin, ',');
    csv_put_text(csv, run->solver, ',');
    csv_put_real(csv, run->eps, ',');
    put_count(csv, run->seed);
    csv_put_text(csv, run->status, ',');
    csv_put_real(csv, run->lower, ',');
    csv_put_real(csv, run->upper, ',');
    csv_put_real(csv, run->gap, ',');
    put_count(csv, run->rounds);
    put_count(csv, run->oracle_calls);
    put_measure(csv, run->solve_seconds, 6);
    put_measure(csv, run->peak_mb, 1);
    csv_put_text(csv, run->method, ',');
    csv_put_real(csv, run->objective, ',');
    put_measure(csv, run->read_seconds, 6);
    csv_put_text(csv, run->reason, ',');
    put_count(csv, TABLE_VERSION);
    csv_put_text(csv, run->cause, ',');
    csv_put_text(csv, conflict ? "yes" : "no", ',');
    csv_put_text(csv, run->assumption, ',');
    for (int64_t k = 0; k < list->count; k++) {
        const axis *column = &list->items[k];
        const char *resolved = find_value(
            column->of_solver ? &run->solver_options : &run->plugin_options, column->name, "");
        put_value(csv,
                  find_value(column->of_solver ? &run->solver_axes : &run->problem_axes,
                             column->name, resolved),
                  ',');
    }
    csv_put_text(csv, run->algorithm, ',');
    csv_put_text(csv, run->schedule, ',');
    put_count(csv, run->passes);
    csv_put_text(csv, run->stopped_by, ',');
    csv_put_real(csv, run->violation, '\n');
}

static bool is_disputed(const store_run *run, const store_conflict *conflicts, int64_t count)
{
    for (int64_t k = 0; k < count; k++) {
        if (strcmp(conflicts[k].below->subject, run->subject) == 0) {
            return true;
        }
    }
    return false;
}

mwu_status table_save(mwu_context *context, const char *path, const store_results *results,
                      const store_conflict *conflicts, int64_t conflict_count)
{
    axes list = {0};
    bool whole = true;
    for (int64_t k = 0; whole && k < results->count; k++) {
        whole = add_axes(&list, &results->runs[k].problem_axes, false) &&
                add_axes(&list, &results->runs[k].solver_axes, true);
    }
    output file;
    mwu_status status = whole ? output_open(context, path, &file) : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK) {
        status = write_header(context, file.stream, &list);
        for (int64_t k = 0; k < results->count; k++) {
            const store_run *run = &results->runs[k];
            write_row(file.stream, run, is_disputed(run, conflicts, conflict_count), &list);
        }
        status = output_close(context, &file, status);
    }
    free(list.items);
    return status;
}
