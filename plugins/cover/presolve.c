/* Shrinks a core that is a sparse set system, and numbers the rest so that neighbours are near. */
#include "presolve.h"

#include <stdlib.h>
#include <string.h>

/* With more entries than this to a row or a column, on average, little is dominated. With fewer
 * than LEAST_ENTRIES in all, there is no time to save. */
enum { MOST_MEAN_LENGTH = 8, LEAST_ENTRIES = 500 };
/* A matrix with more entries than this outgrows the cache, so it is put in order before the
 * dominance presolve.
 */
enum { CACHED_ENTRIES = 200000 };
/* In lines: enough work to hide a miss in the cache. */
enum { AHEAD = 6 };

static bool is_sparse_set_system(const cover_core *core)
{
    const int64_t entries = core->matrix.starts[core->columns];
    const int64_t fewer = core->rows < core->columns ? core->rows : core->columns;
    bool suits = !core->matrix.loads && entries >= LEAST_ENTRIES && entries < INT32_MAX &&
                 entries <= MOST_MEAN_LENGTH * fewer;
    for (int32_t row = 0; suits && row < core->rows; row++) {
        suits = core->demands[row] == 1;
    }
    for (int32_t column = 0; suits && column < core->columns; column++) {
        suits = core->sufficient[column] && core->spans[column] == 1;
    }
    return suits;
}

static bool side_init(presolve_side *side, int32_t count, int64_t entries)
{
    side->count = count;
    side->lines = mwu_array_create(count, sizeof *side->lines);
    side->members = mwu_array_create(entries, sizeof *side->members);
    side->list = mwu_array_create(count, sizeof *side->list);
    return side->lines && side->members && side->list;
}

static void side_clear(presolve_side *side)
{
    free(side->lines);
    free(side->members);
    free(side->list);
}

static void fill_sides(const mwu_columns *matrix, presolve_side *rows, presolve_side *columns)
{
    const int64_t entries = matrix->starts[columns->count];
    memcpy(columns->members, matrix->indices, (size_t)entries * sizeof *columns->members);
    int32_t *places = rows->list;
    for (int64_t k = 0; k < entries; k++) {
        places[matrix->indices[k]]++;
    }
    for (int32_t row = 0, first = 0; row < rows->count; row++) {
        rows->lines[row] = (presolve_line){first, places[row], places[row], false};
        places[row] = first;
        first += rows->lines[row].length;
    }
    for (int32_t column = 0; column < columns->count; column++) {
        const int32_t first = (int32_t)matrix->starts[column];
        const int32_t length = (int32_t)matrix->starts[column + 1] - first;
        columns->lines[column] = (presolve_line){first, length, length, false};
        for (int32_t k = first; k < first + length; k++) {
            if (k < (int32_t)entries - 4 * AHEAD) {
                __builtin_prefetch(rows->members + places[matrix->indices[k + 4 * AHEAD]]);
            }
            rows->members[places[matrix->indices[k]]++] = column;
        }
    }
}

/* Lists a line that is left, once. Its `left` then holds its place in the list. */
static void visit(presolve_side *side, int32_t number)
{
    presolve_line *line = &side->lines[number];
    if (line->left >= 0 && !line->waiting) {
        line->waiting = true;
        line->left = side->listed;
        side->list[side->listed++] = number;
    }
}

/* The nth listed line. It also asks for the memory of later ones, in the order of need. */
static inline const presolve_line *get_listed(const presolve_side *side, const presolve_side *other,
                                              int32_t n)
{
    if (n < side->listed - 3 * AHEAD) {
        __builtin_prefetch(&side->lines[side->list[n + 3 * AHEAD]]);
        __builtin_prefetch(side->members + side->lines[side->list[n + 2 * AHEAD]].first);
        const presolve_line *soon = &side->lines[side->list[n + AHEAD]];
        for (int32_t k = 0; k < soon->length; k++) {
            __builtin_prefetch(&other->lines[side->members[soon->first + k]]);
        }
    }
    return &side->lines[side->list[n]];
}

static void visit_members(const presolve_side *side, presolve_side *other, int32_t n)
{
    const presolve_line *line = get_listed(side, other, n);
    for (int32_t k = 0; k < line->length; k++) {
        visit(other, side->members[line->first + k]);
    }
}

static void list_breadth_first(presolve_side *rows, presolve_side *columns)
{
    int32_t row = 0;
    int32_t column = 0;
    for (int32_t root = 0; root < rows->count; root++) {
        visit(rows, root);
        while (row < rows->listed) {
            while (row < rows->listed) {
                visit_members(rows, columns, row++);
            }
            while (column < columns->listed) {
                visit_members(columns, rows, column++);
            }
        }
    }
}

/* Turns the lists into the core's maps, with the columns that went at the end. */
static void renumber(cover_core *core, presolve_side *rows, presolve_side *columns)
{
    core->rows = rows->listed;
    core->columns = columns->listed;
    core->dominated_columns = columns->count - columns->listed;
    for (int32_t column = 0; column < columns->count; column++) {
        if (columns->lines[column].left < 0) {
            columns->list[columns->listed++] = column;
        }
    }
    for (int32_t n = 0; n < rows->listed; n++) {
        rows->list[n] = core->model_rows[rows->list[n]];
    }
    for (int32_t n = 0; n < columns->listed; n++) {
        columns->list[n] = core->model_columns[columns->list[n]];
    }
    memcpy(core->model_rows, rows->list, (size_t)rows->listed * sizeof *rows->list);
    memcpy(core->model_columns, columns->list, (size_t)columns->listed * sizeof *columns->list);
}

static bool rebuild(const lp_model *model, cover_core *core, presolve_side *rows,
                    presolve_side *columns)
{
    free(core->starts);
    free(core->indices);
    core->indices = rows->members; /* no longer needed, and large enough */
    rows->members = NULL;
    core->starts = mwu_array_create((int64_t)columns->listed + 1, sizeof *core->starts);
    if (!core->starts) {
        return false;
    }
    int64_t count = 0;
    for (int32_t n = 0; n < columns->listed; n++) {
        const presolve_line *line = get_listed(columns, rows, n);
        for (int32_t k = 0; k < line->length; k++) {
            const int32_t place = rows->lines[columns->members[line->first + k]].left;
            if (place >= 0) {
                core->indices[count++] = place;
            }
        }
        core->starts[n + 1] = count;
    }
    renumber(core, rows, columns);
    for (int32_t column = 0; column < core->columns; column++) {
        core->costs[column] = model->costs[core->model_columns[column]];
    }
    core->matrix = (mwu_columns){core->starts, core->indices, NULL, core->costs};
    return true;
}

/* Returns false when out of memory. */
static bool reorder(const lp_model *model, cover_core *core, bool by_dominance)
{
    const int64_t entries = core->matrix.starts[core->columns];
    presolve_side rows = {0};
    presolve_side columns = {0};
    bool done =
        side_init(&rows, core->rows, entries) && side_init(&columns, core->columns, entries);
    if (done) {
        fill_sides(&core->matrix, &rows, &columns);
        if (by_dominance) {
            presolve_dominance(&rows, &columns, core);
        }
        list_breadth_first(&rows, &columns);
        done = rebuild(model, core, &rows, &columns);
    }
    side_clear(&rows);
    side_clear(&columns);
    return done;
}

mwu_status cover_presolve(mwu_context *context, const lp_model *model, cover_core *core)
{
    if (!is_sparse_set_system(core)) {
        return MWU_OK;
    }
    const bool cached = core->matrix.starts[core->columns] <= CACHED_ENTRIES;
    core->forced = mwu_array_create(core->rows, sizeof *core->forced);
    if (!core->forced || !(cached || reorder(model, core, false)) || !reorder(model, core, true)) {
        return MWU_OUT_OF_MEMORY(context);
    }
    mwu_log(context, MWU_LOG_DEBUG, "presolve leaves %d rows and %d columns", core->rows,
            core->columns);
    return MWU_OK;
}
