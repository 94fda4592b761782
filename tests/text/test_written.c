/* Random models, written in each format with random spacing, must be read back exactly. */
#include "formats/lp/model.h"
#include "support/files.h"

#include <mwu/random.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST = 9, SEEDS = 150 };

typedef struct dense {
    int rows, columns;
    bool maximise;
    double offset, entries[MOST][MOST];
    double costs[MOST], lower[MOST], upper[MOST], row_lower[MOST], row_upper[MOST];
} dense;

typedef struct writer {
    FILE *out;
    mwu_random random;
    const char *line_end;
    dense model;
} writer;

static const char *const NAMES[MOST] = {"x", "e1", "RHS", "free", "y(1,2)", "E", "z#.", "N", "_7"};

static int below(writer *self, int count)
{
    return mwu_random_below(&self->random, count);
}

/* Writes the text, with any blanks for a blank. A '~' may also break the line. */
MWU_PRINTF(2, 3) static void put(writer *self, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *at = text; *at; at++) {
        if (*at == '\n' || (*at == '~' && below(self, 4) == 0)) {
            fprintf(self->out, "%s%s", self->line_end, below(self, 8) ? "" : self->line_end);
        }
        if (*at == ' ' || *at == '~') {
            fputs((const char *[]){" ", "\t", "   "}[below(self, 3)], self->out);
        } else if (*at != '\n') {
            fputc(*at, self->out);
        }
    }
}

static double draw_real(writer *self)
{
    return below(self, 2) ? below(self, 9) - 4
                          : ldexp(mwu_random_real(&self->random) - 0.5, below(self, 100) - 50);
}

/* Multiples of 1/8, so that a range's far side is exact. */
static void draw_limits(writer *self, double *lower, double *upper)
{
    const double least = (below(self, 99) - 49) / 8.0;
    *lower = below(self, 3) ? least : -INFINITY;
    *upper = below(self, 3) ? least + below(self, 4) : INFINITY;
}

static void draw_general(writer *self)
{
    dense *model = &self->model;
    model->maximise = below(self, 2);
    model->offset = draw_real(self);
    for (int k = 0; k < MOST; k++) {
        model->costs[k] = draw_real(self);
        draw_limits(self, &model->lower[k], &model->upper[k]);
        draw_limits(self, &model->row_lower[k], &model->row_upper[k]);
        for (int j = 0; j < MOST; j++) {
            model->entries[k][j] = below(self, 2) ? draw_real(self) : 0;
        }
    }
}

static void write_cplex(writer *self)
{
    const dense *model = &self->model;
    draw_general(self);
    put(self, "%s\n obj:", model->maximise ? "Maximize" : "min");
    for (int j = 0; j < model->columns; j++) {
        put(self, "~%+.17g~%s", model->costs[j], NAMES[j]);
    }
    put(self, "~%+.17g\nSubject To\n", model->offset);
    for (int i = 0; i < model->rows; i++) {
        const double lower = model->row_lower[i];
        const double upper = model->row_upper[i];
        put(self, below(self, 2) ? " r%d:" : " ", i);
        if (isfinite(lower) && isfinite(upper) && lower < upper) {
            put(self, " %g <=", lower);
        }
        for (int j = 0; j < model->columns; j++) {
            const double entry = model->entries[i][j];
            put(self, j ? "~%c~%.17g~%s" : " %c %.17g %s", entry < 0 ? '-' : '+', fabs(entry),
                NAMES[j]);
        }
        put(self, "~%s %g\n", lower == upper ? "=" : (isinf(upper) ? ">=" : "<="),
            isinf(upper) ? lower : upper);
    }
    put(self, "Bounds\n");
    for (int j = 0; j < model->columns; j++) {
        put(self, " %g <= %s <= %g\n", model->lower[j], NAMES[j], model->upper[j]);
    }
    put(self, "End");
}

static void put_card(writer *self, bool fixed, const char *type, const char *first,
                     const char *second, double value)
{
    if (fixed) {
        fprintf(self->out, " %-2s %-8s  %-8s  %.17g%s", type, first, second, value, self->line_end);
    } else {
        put(self, " %s %s %s %.17g\n", type, first, second, value);
    }
}

static void write_mps(writer *self, bool fixed)
{
    const dense *model = &self->model;
    const char *objective = fixed ? "the cost" : "cost";
    draw_general(self);
    /* A fixed field has no room for 17 digits. */
    for (int k = 0; fixed && k < MOST * MOST; k++) {
        self->model.entries[k / MOST][k % MOST] = (below(self, 9) - 4) / 4.0;
        self->model.offset = self->model.costs[k % MOST] = below(self, 99);
    }
    put(self, "NAME\nOBJSENSE~%s\nROWS\n", model->maximise ? "MAX" : "MIN");
    fprintf(self->out, " N  %s%s", objective, self->line_end);
    for (int i = 0; i < model->rows; i++) {
        fprintf(self->out, " %c  %s%s", isinf(model->row_upper[i]) ? 'G' : 'L', NAMES[i],
                self->line_end);
    }
    put(self, "COLUMNS\n");
    for (int j = 0; j < model->columns; j++) {
        put_card(self, fixed, "", NAMES[j], objective, model->costs[j]);
        for (int i = 0; i < model->rows; i++) {
            put_card(self, fixed, "", NAMES[j], NAMES[i], model->entries[i][j]);
        }
    }
    put(self, "RHS\n");
    put_card(self, fixed, "", "b", objective, -model->offset);
    for (int i = 0; i < model->rows; i++) {
        put_card(self, fixed, "", "b", NAMES[i],
                 isinf(model->row_upper[i]) ? model->row_lower[i] : model->row_upper[i]);
    }
    put(self, "RANGES\n");
    for (int i = 0; i < model->rows; i++) {
        put_card(self, fixed, "", "r", NAMES[i], model->row_upper[i] - model->row_lower[i]);
    }
    put(self, "BOUNDS\n");
    for (int j = 0; j < model->columns; j++) {
        put_card(self, fixed, "UP", "b", NAMES[j], model->upper[j]);
        put_card(self, fixed, "LO", "b", NAMES[j], model->lower[j]);
    }
    put(self, "ENDATA");
}

static void write_free_mps(writer *self)
{
    write_mps(self, false);
}

static void write_fixed_mps(writer *self)
{
    write_mps(self, true);
}

static void draw_sets(writer *self, bool weighted)
{
    dense *model = &self->model;
    for (int k = 0; k < MOST; k++) {
        model->costs[k] = weighted ? 1 + below(self, 99) : 1;
        model->upper[k] = model->row_lower[k] = 1;
        model->row_upper[k] = INFINITY;
    }
}

/* Draws and writes the members of a row, or of a column. */
static void put_members(writer *self, int index, bool of_row, bool counted)
{
    const int count = of_row ? self->model.columns : self->model.rows;
    const int mask = 1 + below(self, (1 << count) - 1);
    if (counted) {
        put(self, " %d", __builtin_popcount(mask));
    }
    for (int k = 0; k < count; k++) {
        if (mask >> k & 1) {
            self->model.entries[of_row ? index : k][of_row ? k : index] = 1;
            put(self, of_row && counted ? "~%d" : " %d", k + 1);
        }
    }
    put(self, "\n");
}

static void write_scp(writer *self)
{
    draw_sets(self, true);
    put(self, "%d %d\n", self->model.rows, self->model.columns);
    for (int j = 0; j < self->model.columns; j++) {
        put(self, "~%g", self->model.costs[j]);
    }
    put(self, "\n");
    for (int i = 0; i < self->model.rows; i++) {
        put_members(self, i, true, true);
    }
}

static void write_rail(writer *self)
{
    draw_sets(self, true);
    put(self, "%d %d\n", self->model.rows, self->model.columns);
    for (int j = 0; j < self->model.columns; j++) {
        put(self, "%g", self->model.costs[j]);
        put_members(self, j, false, true);
    }
}

static void write_hitting_set(writer *self)
{
    draw_sets(self, false);
    put(self, "c sets\np hs %d %d\n", self->model.columns, self->model.rows);
    for (int i = 0; i < self->model.rows; i++) {
        put_members(self, i, true, false);
    }
}

static void write_steiner(writer *self)
{
    dense *model = &self->model;
    draw_sets(self, false);
    put(self, "%d %d\n", model->columns, model->rows);
    for (int i = 0; i < model->rows; i++) {
        for (int k = 0, point = below(self, model->columns - 2); k < 3; k++, point++) {
            model->entries[i][point] = 1;
            put(self, k < 2 ? "%d " : "%d\n", point + 1);
        }
    }
}

static void write_dominating_set(writer *self)
{
    dense *model = &self->model;
    const int edges = model->rows;
    draw_sets(self, false);
    model->rows = model->columns;
    put(self, "p ds %d %d\n", model->columns, edges);
    for (int k = 0; k < MOST; k++) {
        const int u = below(self, model->columns);
        const int v = below(self, model->columns);
        model->entries[k][k] = 1;
        if (k < edges) {
            model->entries[u][v] = model->entries[v][u] = 1;
            put(self, "%d %d\n", u + 1, v + 1);
        }
    }
}

static bool is_same(const lp_model *read, const dense *model)
{
    bool same = read->rows == model->rows && read->columns == model->columns &&
                read->maximise == model->maximise && read->offset == model->offset;
    for (int j = 0; same && j < model->columns; j++) {
        double column[MOST] = {0};
        for (int64_t k = read->starts[j]; k < read->starts[j + 1]; k++) {
            column[read->indices[k]] += read->values ? read->values[k] : 1;
        }
        same = read->costs[j] == model->costs[j] && read->lower[j] == model->lower[j] &&
               read->upper[j] == model->upper[j];
        for (int i = 0; same && i < model->rows; i++) {
            same = column[i] == model->entries[i][j] && read->row_lower[i] == model->row_lower[i] &&
                   read->row_upper[i] == model->row_upper[i];
        }
    }
    return same;
}

typedef struct format {
    const char *name;
    void (*write)(writer *self);
    bool marked; /* so that detection is certain */
} format;

static void expect_same(const dense *model, const char *content, const char *name)
{
    mwu_context *context = mwu_context_create();
    lp_model read;
    const mwu_status status =
        lp_model_read(context, scratch_file("in", content), name, "auto", &read);
    if (status != MWU_OK || !is_same(&read, model)) {
        fail_msg("format=%s: %s, for\n%s", name, status ? mwu_context_message(context) : "misread",
                 content);
    }
    lp_model_clear(&read);
    mwu_context_destroy(context);
}

static void models_come_back(void **state)
{
    (void)state;
    static const format formats[] = {
        {"lp", write_cplex, true},
        {"mps-free", write_free_mps, true},
        {"mps-fixed", write_fixed_mps, true},
        {"scp", write_scp, false},
        {"rail", write_rail, false},
        {"steiner", write_steiner, false},
        {"pace-hs", write_hitting_set, true},
        {"pace-ds", write_dominating_set, true},
    };
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++) {
        for (uint64_t seed = 1; seed <= SEEDS; seed++) {
            char *content = NULL;
            size_t size = 0;
            writer self = {.out = open_memstream(&content, &size), .random = {seed}};
            self.line_end = (const char *[]){"\n", "\r\n", "\r"}[seed % 3];
            self.model.rows = 1 + below(&self, MOST);
            self.model.columns = 3 + below(&self, MOST - 2);
            formats[k].write(&self);
            fclose(self.out);
            expect_same(&self.model, content, formats[k].name);
            if (formats[k].marked) {
                expect_same(&self.model, content, "auto");
            }
            free(content);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(models_come_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
