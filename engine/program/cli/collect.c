#include "program/cli/collect.h"

#include "io/output.h"
#include "program/cli/console.h"
#include "program/cli/csv.h"
#include "program/cli/picture.h"
#include "program/report/escape.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SHOWN_ROWS = 10, MOST_COLUMNS = 16, CELL_SIZE = 64 };

typedef struct row {
    double rank;
    bool is_text[MOST_COLUMNS];
    char cells[MOST_COLUMNS][CELL_SIZE];
} row;

typedef struct collector {
    mwu_tables tables;
    mwu_context *context;
    mwu_status status;
    const char *folder;
    FILE *digest;

    /* The table at hand. */
    char path[PATH_MAX];
    output file; /* its stream is NULL if none is open */
    bool titled;
    int columns, kept;
    int64_t ranked;
    row head, rows[SHOWN_ROWS];
} collector;

static void print_row(const collector *self, const row *shown, const int *widths)
{
    for (int k = 0; k < self->columns; k++) {
        const int padding = widths[k] - escape_measure(shown->cells[k]);
        const bool left = self->rows[0].is_text[k];
        fprintf(self->digest, "  %*s", left ? 0 : padding, "");
        console_put(self->digest, shown->cells[k]);
        fprintf(self->digest, "%*s", left && k + 1 < self->columns ? padding : 0, "");
    }
    putc('\n', self->digest);
}

static void end_table(collector *self)
{
    if (self->file.stream) {
        self->status = output_close(self->context, &self->file, self->status);
        self->file.stream = NULL;
    }
    if (self->titled) {
        fprintf(self->digest, self->ranked > self->kept ? ": the first %d of %lld\n" : ": %d\n",
                self->kept, (long long)self->ranked);
    }
    int widths[MOST_COLUMNS] = {0};
    for (int k = 0; k < self->columns; k++) {
        widths[k] = escape_measure(self->head.cells[k]);
        for (int at = 0; at < self->kept; at++) {
            const int width = escape_measure(self->rows[at].cells[k]);
            widths[k] = width > widths[k] ? width : widths[k];
        }
    }
    for (int at = -1; self->kept > 0 && at < self->kept; at++) {
        print_row(self, at < 0 ? &self->head : &self->rows[at], widths);
    }
    self->titled = false;
    self->kept = self->columns = 0;
    self->ranked = 0;
}

static void open_file(collector *self, const char *name, const char *ending)
{
    if (self->status != MWU_OK || !self->folder) {
        return;
    }
    const int length =
        snprintf(self->path, sizeof self->path, "%s/%s.%s", self->folder, name, ending);
    self->status = strchr(name, '/') || length >= PATH_MAX
                       ? MWU_FAIL(self->context, MWU_FAILED, "no file can be named %s", self->path)
                       : output_open(self->context, self->path, &self->file);
    self->file.stream = self->status == MWU_OK ? self->file.stream : NULL;
}

static bool begin(mwu_tables *tables, const char *name, const char *title, const char *columns)
{
    collector *self = (collector *)tables;
    end_table(self);
    open_file(self, name, "csv");
    for (const char *at = columns; at && self->columns < MOST_COLUMNS; self->columns++) {
        const char *comma = strchr(at, ',');
        char *cell = self->head.cells[self->columns];
        snprintf(cell, CELL_SIZE, "%.*s", (int)strcspn(at, ","), at);
        at = comma && self->columns + 1 < MOST_COLUMNS ? comma + 1 : NULL;
        if (self->file.stream) {
            csv_put_text(self->file.stream, cell, at ? ',' : '\n');
        }
    }
    self->titled = title != NULL;
    if (title) {
        fputs(ftell(self->digest) > 0 ? "\n" : "", self->digest);
        console_put(self->digest, title);
    }
    return self->status == MWU_OK && (title || self->folder);
}

static void keep_row(collector *self, double rank, const mwu_cell *cells)
{
    if (self->kept == SHOWN_ROWS && !(rank > self->rows[SHOWN_ROWS - 1].rank)) {
        return;
    }
    self->kept += self->kept < SHOWN_ROWS;
    row *place = &self->rows[self->kept - 1];
    for (; place > self->rows && rank > place[-1].rank; place--) {
        *place = place[-1];
    }
    place->rank = rank;
    for (int k = 0; k < self->columns; k++) {
        const double number = cells[k].number;
        place->is_text[k] = cells[k].text != NULL;
        if (cells[k].text || !isfinite(number)) {
            snprintf(place->cells[k], CELL_SIZE, "%s", cells[k].text ? cells[k].text : "-");
        } else {
            snprintf(place->cells[k], CELL_SIZE, "%.*g", number == floor(number) ? 10 : 6,
                     number + 0);
        }
    }
}

static void add(mwu_tables *tables, double rank, const mwu_cell *cells)
{
    collector *self = (collector *)tables;
    for (int k = 0; self->file.stream && k < self->columns; k++) {
        const char end = k + 1 < self->columns ? ',' : '\n';
        if (cells[k].text) {
            csv_put_text(self->file.stream, cells[k].text, end);
        } else {
            csv_put_real(self->file.stream, cells[k].number + 0, end);
        }
    }
    if (self->titled && rank > 0) {
        self->ranked++;
        keep_row(self, rank, cells);
    }
}

static void draw(mwu_tables *tables, const mwu_drawing *network)
{
    collector *self = (collector *)tables;
    end_table(self);
    open_file(self, "network", "svg");
    if (self->file.stream) {
        const mwu_status drawn = picture_draw(self->context, network, self->file.stream);
        const mwu_status status = output_close(self->context, &self->file, drawn);
        self->file.stream = NULL;
        if (status == MWU_UNSUITED) {
            mwu_log(self->context, MWU_LOG_WARNING, "%s", mwu_context_message(self->context));
        } else {
            self->status = status;
        }
    }
}

mwu_status collect_tables(mwu_context *context, table_source from, const char *folder, char **text)
{
    size_t size = 0;
    *text = NULL;
    collector *self = calloc(1, sizeof *self);
    FILE *stream = self ? open_memstream(text, &size) : NULL;
    if (!stream) {
        free(self);
        return MWU_OUT_OF_MEMORY(context);
    }
    self->tables = (mwu_tables){begin, add, folder ? draw : NULL};
    self->context = context;
    self->folder = folder;
    self->digest = stream;
    const mwu_status listed =
        from.result ? mwu_result_tabulate(context, from.result, &self->tables)
                    : mwu_instance_tabulate(context, from.instance, from.reader, &self->tables);
    self->status = self->status == MWU_OK ? listed : self->status;
    end_table(self);
    const mwu_status status = self->status;
    free(self);
    return (fclose(stream) != 0 || !*text) && status == MWU_OK ? MWU_OUT_OF_MEMORY(context)
                                                               : status;
}
