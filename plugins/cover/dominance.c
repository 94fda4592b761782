/* The three rules for a set system, applied until none is left:
 *   - the only column of a row is taken, and its rows are covered;
 *   - a column goes if another covers all its rows at no greater cost;
 *   - a row goes if it has all the columns of another.
 * Prices that overprice no column of what is left overprice none that went, if each row that forced
 * a column gets that column's cost, and the other rows that went get 0. */
#include "presolve.h"

/* A longer line is seldom part of another, and a longer list of candidates is cut short. */
enum { LONGEST_SUBSET = 8, MOST_CANDIDATES = 32 };
/* The search ends after this many steps per entry, so that dense spots cannot make it quadratic. */
enum { STEPS_PER_ENTRY = 40 };

typedef struct dominance {
    presolve_side *rows, *columns;
    cover_core *core;
    int64_t steps_left;
} dominance;

static void eliminate(presolve_side *side, presolve_side *other, int32_t number)
{
    presolve_line *line = &side->lines[number];
    line->left = -1;
    for (int32_t k = 0; k < line->length; k++) {
        const int32_t member = side->members[line->first + k];
        presolve_line *crossing = &other->lines[member];
        if (crossing->left > 0) {
            crossing->left--;
            if (!crossing->waiting) {
                crossing->waiting = true;
                other->list[other->listed++] = member;
            }
        }
    }
}

/* Moves the members that are left to the front, and forgets the rest. */
static const int32_t *tidy(presolve_side *side, const presolve_side *other, int32_t number)
{
    presolve_line *line = &side->lines[number];
    int32_t *members = side->members + line->first;
    if (line->length > line->left) {
        int32_t kept = 0;
        for (int32_t k = 0; k < line->length; k++) {
            members[kept] = members[k];
            kept += other->lines[members[k]].left >= 0;
        }
        line->length = kept;
    }
    return members;
}

static bool has_member(dominance *work, const presolve_side *side, int32_t number, int32_t member)
{
    const presolve_line *line = &side->lines[number];
    bool found = false;
    for (int32_t k = 0; k < line->length; k++) {
        found |= side->members[line->first + k] == member;
    }
    work->steps_left -= line->length;
    return found;
}

/* Lists other lines that have all the members of this one, which has some. Returns how many. */
static int32_t find_supersets(dominance *work, presolve_side *side, const presolve_side *other,
                              int32_t number, int32_t *found)
{
    const int32_t length = side->lines[number].left;
    if (length > LONGEST_SUBSET || work->steps_left < 0) {
        return 0;
    }
    const int32_t *members = tidy(side, other, number);
    int32_t rarest = members[0];
    for (int32_t k = 1; k < length; k++) {
        rarest = other->lines[members[k]].left < other->lines[rarest].left ? members[k] : rarest;
    }
    const presolve_line *source = &other->lines[rarest];
    int32_t count = 0;
    for (int32_t k = 0; k < source->length && k < MOST_CANDIDATES; k++) {
        const int32_t candidate = other->members[source->first + k];
        found[count] = candidate;
        count += candidate != number;
    }
    for (int32_t k = 0; k < length && count > 0; k++) {
        int32_t kept = 0;
        for (int32_t n = 0; n < count; n++) {
            found[kept] = found[n];
            kept += members[k] == rarest || has_member(work, other, members[k], found[n]);
        }
        count = kept;
    }
    return count;
}

static void force(dominance *work, int32_t row)
{
    cover_core *core = work->core;
    const int32_t column = *tidy(work->rows, work->columns, row);
    core->bases[core->model_columns[column]] += 1;
    core->forced[core->forced_count++] =
        (cover_forced){core->model_rows[row], core->matrix.costs[column]};
    const int32_t *covered = tidy(work->columns, work->rows, column);
    presolve_line *line = &work->columns->lines[column];
    line->left = -1;
    for (int32_t k = 0; k < line->length; k++) {
        eliminate(work->rows, work->columns, covered[k]);
    }
}

static void examine_row(dominance *work, int32_t row)
{
    presolve_side *rows = work->rows;
    rows->lines[row].waiting = false;
    if (rows->lines[row].left == 1) {
        force(work, row);
    } else if (rows->lines[row].left > 1) {
        int32_t found[MOST_CANDIDATES] = {0};
        const int32_t count = find_supersets(work, rows, work->columns, row, found);
        for (int32_t n = 0; n < count; n++) {
            if (rows->lines[found[n]].left >= 0) {
                eliminate(rows, work->columns, found[n]);
            }
        }
    }
}

static void examine_column(dominance *work, int32_t column)
{
    presolve_side *columns = work->columns;
    const double *costs = work->core->matrix.costs;
    columns->lines[column].waiting = false;
    bool needless = columns->lines[column].left == 0;
    if (columns->lines[column].left > 0) {
        int32_t found[MOST_CANDIDATES] = {0};
        const int32_t count = find_supersets(work, columns, work->rows, column, found);
        for (int32_t n = 0; n < count && !needless; n++) {
            needless = columns->lines[found[n]].left >= 0 && costs[found[n]] <= costs[column];
        }
    }
    if (needless) {
        eliminate(columns, work->rows, column);
    }
}

/* Follows up each change at once, while its surroundings are in the cache. */
static void settle(dominance *work)
{
    presolve_side *rows = work->rows;
    presolve_side *columns = work->columns;
    while (rows->listed > 0 || columns->listed > 0) {
        if (rows->listed > 0) {
            examine_row(work, rows->list[--rows->listed]);
        } else {
            examine_column(work, columns->list[--columns->listed]);
        }
    }
}

void presolve_dominance(presolve_side *rows, presolve_side *columns, cover_core *core)
{
    dominance work = {rows, columns, core, STEPS_PER_ENTRY * core->matrix.starts[core->columns]};
    for (int32_t row = 0; row < rows->count; row++) {
        rows->lines[row].waiting = rows->lines[row].left == 1;
        rows->list[rows->listed] = row;
        rows->listed += rows->lines[row].waiting;
    }
    /* A column that waits for its first turn stays off the stack. */
    for (int32_t column = 0; column < columns->count; column++) {
        columns->lines[column].waiting = true;
    }
    for (int32_t column = 0; column < columns->count; column++) {
        examine_column(&work, column);
        settle(&work);
    }
    for (int32_t row = 0; row < rows->count; row++) {
        examine_row(&work, row);
        settle(&work);
    }
}
