/* Each player's strategies, with what they pay the row player against the other's mix. */
#include "common/tables.h"
#include "game.h"

static void list_player(const game_matrix *matrix, bool of_rows, const double *own,
                        const double *other, mwu_tables *tables)
{
    const name_table *names = of_rows ? &matrix->row_names : &matrix->column_names;
    const int64_t count = of_rows ? matrix->rows : matrix->columns;
    const int64_t replies = of_rows ? matrix->columns : matrix->rows;
    const bool wanted =
        tables->begin(tables, of_rows ? "rows" : "columns",
                      of_rows ? "rows played" : "columns played", "strategy,probability,payoff");
    for (int32_t k = 0; wanted && k < count; k++) {
        double payoff = 0;
        for (int64_t reply = 0; reply < replies; reply++) {
            payoff +=
                other[reply] * matrix->payoffs[of_rows ? k * replies + reply : reply * count + k];
        }
        ADD_ROW(tables, own[k], tables_name(names->count ? names_get(names, k) : NULL, k),
                NUMBER(own[k]), NUMBER(payoff));
    }
}

static mwu_status list(mwu_context *context, const void *instance, const void *built,
                       mwu_json_reader *reader, mwu_tables *tables)
{
    const game_matrix *matrix = &((const game_instance *)instance)->matrix;
    const strategies found = built ? *(const strategies *)built : (strategies){0};
    double *rows = tables_fetch(found.of[ROW_PLAYER], reader, "row_strategy", matrix->rows);
    double *columns =
        tables_fetch(found.of[COLUMN_PLAYER], reader, "column_strategy", matrix->columns);
    const bool fits = rows && columns;
    if (fits && !(reader && mwu_json_status(reader) != MWU_OK)) {
        list_player(matrix, true, rows, columns, tables);
        list_player(matrix, false, columns, rows, tables);
    }
    free(rows);
    free(columns);
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}

const mwu_ext_tables game_tables = {list};

static void name_column(const void *instance, int32_t column, char *text, size_t size)
{
    const name_table *names = &((const game_instance *)instance)->matrix.column_names;
    if (names->count > 0) {
        snprintf(text, size, "%s", names_get(names, column));
    } else {
        snprintf(text, size, "column %d", column + 1);
    }
}

const mwu_ext_names game_names = {name_column};
