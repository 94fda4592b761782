/* Reads a matrix of payoffs: a table, with or without names, or Matrix Market. */
#include "formats/foreign.h"
#include "formats/matrix/matrix.h"
#include "game.h"

#include <mwu/table.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Every cell is stored. Beyond this many, the file must back them with entries at this rate. */
enum { FREE_CELLS = 1 << 25, CELLS_PER_ENTRY = 1000 };

static void read_market(mwu_context *context, mwu_text *text, game_matrix *matrix)
{
    matrix_model model;
    const bool parsed = matrix_parse(context, text, &model) == MWU_OK;
    matrix->rows = model.header.rows;
    matrix->columns = model.header.columns;
    const int64_t cells = (int64_t)matrix->rows * matrix->columns;
    if (parsed && cells > FREE_CELLS && cells / CELLS_PER_ENTRY > model.count) {
        mwu_text_fail_at(text, model.header.line,
                         "%d by %d is too large for so few entries: a game is stored in full",
                         matrix->rows, matrix->columns);
    } else if (parsed && !(matrix->payoffs = mwu_array_create(cells, sizeof(double)))) {
        mwu_text_fail_memory(text);
    }
    for (int64_t k = 0; matrix->payoffs && k < model.count; k++) {
        const matrix_entry entry = model.entries[k];
        matrix->payoffs[(int64_t)entry.row * matrix->columns + entry.column] = entry.value;
        if (fabs(entry.value) > LARGEST_PAYOFF) {
            mwu_text_fail_at(text, model.header.line, "row %d, column %d has a payoff beyond %g",
                             entry.row + 1, entry.column + 1, LARGEST_PAYOFF);
        }
    }
    matrix_clear(&model);
}

static void add_name(mwu_text *text, name_table *names, mwu_span name, bool guessed)
{
    const int32_t next = names->count;
    const int32_t index = names_add(names, name);
    if (index == NAME_NONE) {
        mwu_text_fail_memory(text);
    } else if (name.length == 0) {
        mwu_text_fail(text, "expected a name, but a row or column of payoffs has none");
    } else if (index != next) {
        mwu_text_fail(text, "the name \"%.*s\" is used twice", MWU_SHOW(name));
    } else if (guessed && mwu_span_is_named(name, MWU_CSV_TOTALS)) {
        mwu_text_fail(text,
                      "\"%.*s\" looks like sums of payoffs; delete them, or if it is a strategy, "
                      "set names=rows, columns or both",
                      MWU_SHOW(name));
    }
}

static void read_grid(mwu_text *text, mwu_table *table, bool guessed, game_matrix *matrix)
{
    int64_t capacity = 0;
    matrix->columns = table->count;
    for (int32_t k = 0; table->names && k < table->count; k++) {
        add_name(text, &matrix->column_names, table->names[table->places[k]], guessed);
    }
    for (; mwu_table_next(table); matrix->rows++) {
        const int64_t done = (int64_t)matrix->rows * matrix->columns;
        if (matrix->rows == INT32_MAX ||
            !mwu_array_reserve(&matrix->payoffs, &capacity, done + matrix->columns,
                               sizeof(double))) {
            mwu_text_fail_memory(text);
            return;
        }
        if (table->index >= 0) {
            add_name(text, &matrix->row_names, mwu_csv_get_field(table->csv, table->index),
                     guessed);
        }
        for (int32_t k = 0; k < matrix->columns; k++) {
            matrix->payoffs[done + k] =
                mwu_table_read_real(table, k, "a payoff", -LARGEST_PAYOFF, LARGEST_PAYOFF);
        }
    }
}

enum { ROW, COLUMN, PAYOFF, ROLES };

static const mwu_role LONG_FORM[ROLES] = {
    {"row|row strategy|row player|player 1|p1|i|var1", 0},
    {"column|col|column strategy|column player|player 2|p2|j|variable|var2", 0},
    {"payoff|value|utility|gain|freq", MWU_ROLE_NUMBER | MWU_ROLE_SPARE}};

/* The long form has a line for each pair of strategies. The first pass finds their names. */
static void read_pairs(mwu_text *text, game_matrix *matrix, bool report)
{
    mwu_table *table = NULL;
    mwu_table_open(text, &(mwu_table_spec){.roles = LONG_FORM, .count = ROLES, .hidden = "#"},
                   &table);
    while (table && mwu_table_next(table)) {
        const int32_t i = names_add(&matrix->row_names, mwu_table_read_id(table, ROW, "a row"));
        const int32_t j =
            names_add(&matrix->column_names, mwu_table_read_id(table, COLUMN, "a column"));
        const double payoff =
            mwu_table_read_real(table, PAYOFF, "a payoff", -LARGEST_PAYOFF, LARGEST_PAYOFF);
        double *cell = report ? &matrix->payoffs[(int64_t)i * matrix->columns + j] : NULL;
        if (i == NAME_NONE || j == NAME_NONE) {
            mwu_text_fail_memory(text);
        } else if (cell && !isnan(*cell)) {
            mwu_text_fail(text, "this pair of strategies has a payoff already");
        } else if (cell) {
            *cell = payoff;
        }
    }
    matrix->rows = matrix->row_names.count;
    matrix->columns = matrix->column_names.count;
    if (table && table->rows < (int64_t)matrix->rows * matrix->columns) {
        mwu_text_fail(
            text, "in long form, %d by %d strategies need a line for each pair, but there are %lld",
            matrix->rows, matrix->columns, (long long)table->rows);
    }
    mwu_table_close(table, report);
}

static void read_long_form(mwu_text *text, game_matrix *matrix)
{
    read_pairs(text, matrix, false);
    const int64_t cells = (int64_t)matrix->rows * matrix->columns;
    if (mwu_text_status(text) == MWU_OK &&
        !(matrix->payoffs = mwu_array_create(cells, sizeof(double)))) {
        mwu_text_fail_memory(text);
    }
    for (int64_t k = 0; matrix->payoffs && k < cells; k++) {
        matrix->payoffs[k] = NAN;
    }
    if (matrix->payoffs) {
        read_pairs(text, matrix, true);
    }
}

/* Its header names both players, or it has two columns of text before one of numbers. */
static bool is_long_form(mwu_text *text)
{
    mwu_table *table = NULL;
    bool found =
        mwu_table_open(text, &(mwu_table_spec){.roles = LONG_FORM, .count = ROLES, .hidden = "#"},
                       &table) == MWU_OK &&
        table->count > 0 && table->width <= ROLES + 1 && mwu_table_next(table);
    const bool named = found && table->named;
    found = found && mwu_csv_is_number(table->csv, table->places[PAYOFF]);
    for (int k = ROW; found && !named && k <= COLUMN; k++) {
        const mwu_span id = mwu_table_get(table, k);
        found = id.length > 0 && !mwu_csv_is_number(table->csv, table->places[k]) &&
                !mwu_span_is_missing(id) && !memchr(id.start, '/', id.length) &&
                table->places[PAYOFF] > table->places[k];
    }
    /* Named strategies that do not repeat are a grid with a column of remarks. */
    name_table seen = {0};
    for (bool more = found && !named; more; more = mwu_table_next(table)) {
        const int32_t row = names_add(&seen, mwu_table_get(table, ROW));
        found = row + 1 < table->rows;
        if (row == NAME_NONE) {
            mwu_text_fail_memory(text);
        }
        if (found) {
            break;
        }
    }
    names_clear(&seen);
    mwu_table_close(table, false);
    mwu_text_rewind(text);
    return found;
}

static void read_table(mwu_text *text, int names, game_matrix *matrix)
{
    const bool guessed = names == GAME_NAMES_AUTO;
    const mwu_table_spec spec = {.header = guessed                     ? MWU_GUESS
                                           : names & GAME_COLUMN_NAMES ? MWU_YES
                                                                       : MWU_NO,
                                 .index = guessed                  ? MWU_GUESS
                                          : names & GAME_ROW_NAMES ? MWU_YES
                                                                   : MWU_NO,
                                 .hidden = "#"};
    mwu_table *table = NULL;
    if (mwu_table_open(text, &spec, &table) == MWU_OK) {
        read_grid(text, table, guessed, matrix);
    }
    mwu_table_close(table, matrix->rows > 0 && matrix->columns > 0);
}

mwu_status game_read(mwu_context *context, const char *path, const char *format, int names,
                     game_matrix *matrix)
{
    mwu_text *text = NULL;
    mwu_status status = mwu_text_open(context, path, &text);
    if (status != MWU_OK) {
        return status;
    }
    const bool market =
        strcasecmp(format, "auto") == 0 ? matrix_detect(text) : strcasecmp(format, "mtx") == 0;
    mwu_text_rewind(text);
    const bool gambit =
        mwu_text_next_line(text) && mwu_text_accept(text, "NFG") && mwu_text_accept(text, "1");
    mwu_text_rewind(text);
    if (market) {
        read_market(context, text, matrix);
    } else if (gambit) {
        mwu_text_fail_at(text, 1, "this is no table of payoffs");
    } else if (strcasecmp(format, "long") == 0 ||
               (strcasecmp(format, "auto") == 0 && names == GAME_NAMES_AUTO &&
                is_long_form(text))) {
        read_long_form(text, matrix);
    } else {
        read_table(text, names, matrix);
    }
    if (matrix->rows == 0 || matrix->columns == 0) {
        mwu_text_fail(text, "there are no payoffs");
    }
    status = mwu_text_status(text);
    foreign_advise(context, text, FAMILY_GRAPH | FAMILY_LP, status);
    mwu_text_close(text);
    return status;
}

void game_clear(game_matrix *matrix)
{
    free(matrix->payoffs);
    names_clear(&matrix->row_names);
    names_clear(&matrix->column_names);
}
