#include "program/cli/losses.h"

#include <mwu/table.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A column with such a name labels the rounds, if it is the first or holds text. */
#define COUNTER_NAMES "round|step|iteration|index|id|time|timestamp|date|day|week|month|year"

/* A column of totals is no expert. */
static void list_experts(mwu_context *context, mwu_text *text, const mwu_table *grid,
                         int32_t *roles, loss_table *table)
{
    for (int32_t column = 0; grid->names && column < grid->width; column++) {
        const mwu_span name = grid->names[column];
        if (!(table->names[table->name_count++] = strndup(name.start, name.length))) {
            mwu_text_fail_memory(text);
            return;
        }
    }
    for (int32_t k = 0; k < grid->count; k++) {
        const int32_t column = grid->places[k];
        if (grid->names && grid->names[column].length == 0) {
            mwu_text_fail(text, "column %d has numbers, but no name", column + 1);
        } else if (grid->names && mwu_span_is_named(grid->names[column], MWU_CSV_TOTALS)) {
            mwu_log(context, MWU_LOG_NOTE,
                    "%s: column %d holds totals, and is not taken as an expert",
                    mwu_text_get_path(text), column + 1);
        } else {
            roles[table->experts] = k;
            table->columns[table->experts++] = column;
        }
    }
}

static void read_rounds(mwu_text *text, mwu_table *grid, const int32_t *roles, double width,
                        loss_table *table)
{
    for (int64_t capacity = 0; table->experts > 0 && mwu_table_next(grid); table->rounds++) {
        if (mwu_csv_is_named(grid->csv, 0, MWU_CSV_TOTALS)) {
            mwu_text_fail(text, "this is a row of totals, not a round; delete it");
        }
        if (!mwu_array_reserve(&table->losses, &capacity, (table->rounds + 1) * table->experts,
                               sizeof *table->losses)) {
            mwu_text_fail_memory(text);
            return;
        }
        double *row = table->losses + table->rounds * table->experts;
        for (int32_t i = 0; i < table->experts; i++) {
            row[i] = mwu_table_read_real(grid, roles[i], "a loss", -DBL_MAX, DBL_MAX);
            if (fabs(row[i]) > width) {
                mwu_text_fail(text, "column %d: the loss %g is beyond the width of %g",
                              table->columns[i] + 1, row[i], width);
            }
            table->largest = fmax(table->largest, fabs(row[i]));
        }
    }
    if (table->rounds == 0) {
        mwu_text_fail(text, "there is no row of losses");
    }
}

mwu_status loss_table_read(mwu_context *context, const char *path, const mwu_options *options,
                           double width, loss_table *table)
{
    mwu_text *text = NULL;
    mwu_table *grid = NULL;
    *table = (loss_table){0};
    mwu_status status = mwu_text_open(context, path, &text);
    if (status != MWU_OK) {
        return status;
    }
    if (mwu_table_open(text, &(mwu_table_spec){.labels = COUNTER_NAMES, .options = options},
                       &grid) == MWU_OK) {
        int32_t *roles = mwu_array_create(grid->count, sizeof *roles);
        table->columns = mwu_array_create(grid->count, sizeof *table->columns);
        table->names = grid->names ? (char **)mwu_array_create(grid->width, sizeof(char *)) : NULL;
        if (roles && table->columns && (table->names || !grid->names)) {
            list_experts(context, text, grid, roles, table);
            read_rounds(text, grid, roles, width, table);
        } else {
            mwu_text_fail_memory(text);
        }
        free(roles);
    }
    mwu_table_close(grid, true);
    status = mwu_text_status(text);
    mwu_text_close(text);
    return status;
}

void loss_table_clear(loss_table *table)
{
    for (int32_t i = 0; i < table->name_count; i++) {
        free(table->names[i]);
    }
    free((void *)table->names);
    free(table->columns);
    free(table->losses);
}
