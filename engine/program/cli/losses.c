#include "program/cli/losses.h"

#include <mwu/csv.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A column with such a name labels the rounds, if it is the first or holds text. */
#define COUNTER_NAMES "round|step|iteration|index|id|time|timestamp|date|day|week|month|year"

typedef struct reader {
    mwu_text *text;
    mwu_csv *csv;
    loss_table *table;
    double width;
    int64_t loss_capacity;
    int32_t count; /* of the file's columns */
    bool *labels;  /* [count]: those that are no expert */
    bool *dates;   /* [count]: those with one of COUNTER_NAMES */
} reader;

static mwu_status take_names(reader *self)
{
    loss_table *table = self->table;
    table->names = (char **)mwu_array_create(self->count, sizeof(char *));
    if (!table->names) {
        return mwu_text_fail_memory(self->text);
    }
    for (int32_t column = 0; column < self->count; column++) {
        const mwu_span name = mwu_csv_get_field(self->csv, column);
        if (name.length == 0 && column > 0 && !self->labels[column]) {
            return mwu_text_fail(self->text, "column %d has numbers, but no name", column + 1);
        }
        self->dates[column] = mwu_csv_is_named(self->csv, column, COUNTER_NAMES);
        self->labels[column] |= mwu_csv_is_named(self->csv, column, MWU_CSV_TOTALS);
        table->names[table->name_count++] = strndup(name.start, name.length);
        if (!table->names[column]) {
            return mwu_text_fail_memory(self->text);
        }
    }
    /* pandas and R leave their index without a name. */
    self->labels[0] |= self->count > 1 && (self->dates[0] || !*table->names[0]);
    return MWU_OK;
}

static mwu_status take_first_row(reader *self, bool is_header)
{
    self->count = mwu_csv_get_count(self->csv);
    self->labels = mwu_array_create(self->count, sizeof *self->labels);
    self->dates = mwu_array_create(self->count, sizeof *self->dates);
    self->table->columns = mwu_array_create(self->count, sizeof *self->table->columns);
    if (!self->labels || !self->dates || !self->table->columns) {
        return mwu_text_fail_memory(self->text);
    }
    if (is_header) {
        mwu_csv_take_header(self->csv);
    }
    memset(self->labels, true, (size_t)self->count);
    mwu_csv_find_remarks(self->csv, self->labels);
    return is_header ? take_names(self) : mwu_text_status(self->text);
}

/* At the first row of losses. */
static mwu_status list_experts(reader *self)
{
    loss_table *table = self->table;
    for (int32_t column = 0; column < self->count; column++) {
        const bool is_text = !mwu_csv_is_number(self->csv, column);
        self->labels[column] |= is_text && self->dates[column];
        if (is_text && !self->labels[column] && !table->names) {
            const mwu_span field = mwu_csv_get_field(self->csv, column);
            return mwu_text_fail(
                self->text,
                "column %d: '%.*s' is not a number; if this row gives names, say --header",
                column + 1, MWU_SHOW(field));
        }
        if (!self->labels[column]) {
            table->columns[table->experts++] = column;
        }
    }
    return table->experts > 0 ? MWU_OK : mwu_text_fail(self->text, "this row has no loss");
}

static int32_t count_losses(const reader *self, int32_t fields)
{
    int32_t losses = 0;
    for (int32_t column = 0; column < fields; column++) {
        losses += column >= self->count || !self->labels[column];
    }
    return losses;
}

static mwu_status take_losses(reader *self)
{
    loss_table *table = self->table;
    const int32_t count = mwu_csv_get_count(self->csv);
    if (count <= table->columns[table->experts - 1] || count > self->count) {
        return mwu_text_fail(self->text, "expected %d losses, as in the first row, and found %d",
                             table->experts, count_losses(self, count));
    }
    if (mwu_csv_is_named(self->csv, 0, MWU_CSV_TOTALS)) {
        return mwu_text_fail(self->text, "this is a row of totals, not a round; delete it");
    }
    if (!mwu_array_reserve(&table->losses, &self->loss_capacity,
                           (table->rounds + 1) * table->experts, sizeof *table->losses)) {
        return mwu_text_fail_memory(self->text);
    }
    double *row = table->losses + table->rounds * table->experts;
    for (int32_t i = 0; i < table->experts; i++) {
        row[i] = mwu_csv_read_real(self->csv, table->columns[i], "a loss", -DBL_MAX, DBL_MAX);
        if (fabs(row[i]) > self->width) {
            return mwu_text_fail(self->text, "column %d: the loss %g is beyond the width of %g",
                                 table->columns[i] + 1, row[i], self->width);
        }
        table->largest = fmax(table->largest, fabs(row[i]));
    }
    table->rounds++;
    return mwu_text_poll(self->text);
}

static mwu_status read_rows(reader *self, bool has_header)
{
    mwu_status status = mwu_csv_open(self->text, &self->csv);
    while (status == MWU_OK && mwu_csv_next_row(self->csv)) {
        if (self->count == 0) {
            const bool is_header = has_header || !mwu_csv_has_number(self->csv);
            status = take_first_row(self, is_header);
            if (is_header) {
                continue;
            }
        }
        if (status == MWU_OK && self->table->experts == 0) {
            status = list_experts(self);
        }
        status = status == MWU_OK ? take_losses(self) : status;
    }
    return self->table->rounds > 0 ? mwu_text_status(self->text)
                                   : mwu_text_fail(self->text, "there is no row of losses");
}

static void note_labels(mwu_context *context, const reader *self)
{
    for (int32_t column = 0; column < self->count; column++) {
        if (self->labels[column]) {
            mwu_log(context, MWU_LOG_NOTE, "%s: column %d is not taken as an expert",
                    mwu_text_get_path(self->text), column + 1);
        }
    }
}

mwu_status loss_table_read(mwu_context *context, const char *path, bool has_header, double width,
                           loss_table *table)
{
    reader self = {.table = table, .width = width};
    *table = (loss_table){0};
    mwu_status status = mwu_text_open(context, path, &self.text);
    if (status == MWU_OK) {
        status = read_rows(&self, has_header);
    }
    if (status == MWU_OK) {
        mwu_csv_log_notes(self.csv);
        note_labels(context, &self);
    }
    free(self.labels);
    free(self.dates);
    mwu_csv_close(self.csv);
    mwu_text_close(self.text);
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
