/* What the data lines of each MPS section mean. */
#include "formats/lp/mps.h"

#include <math.h>
#include <string.h>

/* What find_row() gives for the rows that are not constraints. */
enum { ROW_UNKNOWN = -1, ROW_OBJECTIVE = -2, ROW_FREE = -3 };

/* What a type of bound does to one side of a column. */
typedef enum effect { KEEP, TO_VALUE, TO_INFINITY, TO_BINARY } effect;

typedef struct bound_type {
    const char *name;
    effect lower, upper;
    bool integer;
} bound_type;

static const bound_type BOUND_TYPES[] = {
    {"UP", KEEP, TO_VALUE, false},
    {"LO", TO_VALUE, KEEP, false},
    {"BV", TO_BINARY, TO_BINARY, true},
    {"FX", TO_VALUE, TO_VALUE, false},
    {"FR", TO_INFINITY, TO_INFINITY, false},
    {"MI", TO_INFINITY, KEEP, false},
    {"PL", KEEP, TO_INFINITY, false},
    {"LI", TO_VALUE, KEEP, true},
    {"UI", KEEP, TO_VALUE, true},
};

static bool are_equal(mwu_span a, mwu_span b)
{
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

static double to_number(mps_draft *draft, mwu_span word, bool may_be_infinite)
{
    double value = 0;
    if (!mwu_span_to_real(word, &value) || (isinf(value) && !may_be_infinite)) {
        mwu_text_fail(draft->text, "expected a %snumber, found \"%.*s\"",
                      may_be_infinite ? "" : "finite ", MWU_SHOW(word));
    }
    return value;
}

void mps_read_sense(mps_draft *draft, const mps_line *line)
{
    static const char *const senses[] = {"MIN",      "MAX",      "MINIMIZE",
                                         "MAXIMIZE", "MINIMISE", "MAXIMISE"};
    for (size_t k = 0; k < sizeof senses / sizeof *senses; k++) {
        if (line->count == 1 && !draft->has_sense && mwu_span_is(line->fields[0], senses[k])) {
            draft->has_sense = true;
            draft->maximise = k % 2 == 1;
            return;
        }
    }
    mwu_text_fail(draft->text, "OBJSENSE takes one MIN or MAX, not \"%.*s\"",
                  MWU_SHOW(line->fields[0]));
}

void mps_read_objective_name(mps_draft *draft, const mps_line *line)
{
    if (line->count != 1 || draft->objective_name.length > 0 || draft->objective != NAME_NONE) {
        mwu_text_fail(draft->text, "OBJNAME takes one name, and comes before ROWS");
    }
    draft->objective_name = line->fields[0];
}

static int32_t find_row(const mps_draft *draft, mwu_span name)
{
    int32_t row = names_find(&draft->row_names, name);
    if (row != NAME_NONE) {
        return row;
    }
    row = names_find(&draft->free_row_names, name);
    if (row == NAME_NONE) {
        return ROW_UNKNOWN;
    }
    return row == draft->objective ? ROW_OBJECTIVE : ROW_FREE;
}

static void add_free_row(mps_draft *draft, mwu_span name)
{
    int32_t row = names_add(&draft->free_row_names, name);
    if (row == NAME_NONE) {
        mwu_text_fail_memory(draft->text);
    } else if (draft->objective_name.length > 0 ? are_equal(name, draft->objective_name)
                                                : row == 0) {
        draft->objective = row;
    }
}

static void add_row(mps_draft *draft, mwu_span name, char type)
{
    int32_t row = names_add(&draft->row_names, name);
    if (row == NAME_NONE ||
        !mwu_array_reserve(&draft->rows, &draft->row_capacity, row + 1, sizeof *draft->rows)) {
        mwu_text_fail_memory(draft->text);
        return;
    }
    draft->rows[row] = (mps_row){NAN, NAN, mwu_text_get_line(draft->text), type};
}

void mps_read_row(mps_draft *draft, const mps_line *line)
{
    if (line->count < 2 || (line->count > 2 && line->fields[2].start[0] != '$')) {
        mwu_text_fail(draft->text, "expected a row's type and its name");
        return;
    }
    mwu_span type = line->fields[0];
    mwu_span name = line->fields[1];
    if (find_row(draft, name) != ROW_UNKNOWN) {
        mwu_text_fail(draft->text, "the row \"%.*s\" is declared twice", MWU_SHOW(name));
    } else if (mwu_span_is(type, "N")) {
        add_free_row(draft, name);
    } else if (mwu_span_is(type, "G")) {
        add_row(draft, name, 'G');
    } else if (mwu_span_is(type, "L")) {
        add_row(draft, name, 'L');
    } else if (mwu_span_is(type, "E")) {
        add_row(draft, name, 'E');
    } else {
        mwu_text_fail(draft->text, "a row's type is N, G, L or E, not \"%.*s\"", MWU_SHOW(type));
    }
}

/* A cut is meant to hold for the integer points only, so it is no part of the relaxation. */
void mps_read_cut(mps_draft *draft, const mps_line *line)
{
    if (line->count < 2 || find_row(draft, line->fields[1]) != ROW_UNKNOWN) {
        mwu_text_fail(draft->text, "expected a cut's type and a new name");
    } else if (names_add(&draft->free_row_names, line->fields[1]) == NAME_NONE) {
        mwu_text_fail_memory(draft->text);
    }
    draft->cuts++;
}

/* The number of fields before a comment, which $ begins where the second row would be. */
static int count_before_comment(const mps_draft *draft, const mps_line *line)
{
    if (line->count > 3 && line->fields[3].start[0] == '$' &&
        find_row(draft, line->fields[3]) == ROW_UNKNOWN) {
        double value = 0;
        return mwu_span_to_real(line->fields[2], &value) ? 3 : line->count;
    }
    return line->count == MPS_MOST_FIELDS && line->fields[5].start[0] == '$' ? 5 : line->count;
}

typedef void pair_reader(mps_draft *draft, int32_t row, mwu_span value);

static void read_pairs(mps_draft *draft, const mwu_span *fields, int count, pair_reader *read)
{
    if (count != 2 && count != 4) {
        mwu_text_fail(draft->text, "expected a name, then one or two pairs of a row and a value");
    }
    for (int k = 0; k < count && mwu_text_status(draft->text) == MWU_OK; k += 2) {
        int32_t row = find_row(draft, fields[k]);
        if (row == ROW_UNKNOWN) {
            mwu_text_fail(draft->text, "the row \"%.*s\" is not in ROWS", MWU_SHOW(fields[k]));
        } else if (row == ROW_FREE) {
            to_number(draft, fields[k + 1], true);
        } else {
            read(draft, row, fields[k + 1]);
        }
    }
}

static void read_coefficient(mps_draft *draft, int32_t row, mwu_span word)
{
    double value = to_number(draft, word, false);
    if (row == ROW_OBJECTIVE) {
        mps_column *column = &draft->columns[draft->column];
        draft->repeated_costs += column->has_cost;
        column->has_cost = true;
        column->cost += value;
    } else if (!lp_entries_add(&draft->entries, row, draft->column, value)) {
        mwu_text_fail_memory(draft->text);
    }
}

static void select_column(mps_draft *draft, mwu_span name)
{
    if (names_match(&draft->column_names, draft->column, name)) {
        return;
    }
    int32_t count = draft->column_names.count;
    draft->column = names_add(&draft->column_names, name);
    if (draft->column == NAME_NONE || !mwu_array_reserve(&draft->columns, &draft->column_capacity,
                                                         count + 1, sizeof *draft->columns)) {
        mwu_text_fail_memory(draft->text);
    } else if (draft->column == count) {
        draft->columns[count] = (mps_column){.upper = INFINITY,
                                             .line = mwu_text_get_line(draft->text),
                                             .integer = draft->in_integers};
    }
}

static bool is_marker_word(mwu_span word, const char *marker)
{
    if (word.length > 2 && word.start[0] == '\'' && word.start[word.length - 1] == '\'') {
        word = (mwu_span){word.start + 1, word.length - 2};
    }
    return mwu_span_is(word, marker);
}

static bool accept_marker(mps_draft *draft, const mps_line *line)
{
    /* Every marker ends in a word of six letters at least; most values are shorter. */
    mwu_span last = line->fields[line->count - 1];
    if (line->count < 2 || last.length < strlen("INTORG") ||
        !is_marker_word(line->fields[line->count - 2], "MARKER")) {
        return false;
    }
    if (is_marker_word(last, "SOSORG")) {
        mwu_text_fail(draft->text, "a special ordered set is not part of a linear program");
        return true;
    }
    bool begins = is_marker_word(last, "INTORG");
    if (!begins && !is_marker_word(last, "INTEND")) {
        return false;
    }
    draft->in_integers = begins;
    return true;
}

void mps_read_column(mps_draft *draft, const mps_line *line)
{
    if (accept_marker(draft, line)) {
        return;
    }
    int count = count_before_comment(draft, line);
    /* A blank name continues the column before, which an even number of fields shows. */
    const int named =
        count % 2 || draft->column == NAME_NONE || find_row(draft, line->fields[0]) == ROW_UNKNOWN;
    if (named) {
        select_column(draft, line->fields[0]);
    }
    read_pairs(draft, line->fields + named, count - named, read_coefficient);
}

static bool is_first_vector(mps_vector *vector, mwu_span name)
{
    if (vector->name.length == 0) {
        vector->name = name;
    }
    bool first = are_equal(vector->name, name);
    vector->ignored += !first;
    return first;
}

static void set_once(mps_draft *draft, double *place, double value, const char *what)
{
    if (!isnan(*place) && *place != value) {
        mwu_text_fail(draft->text, "the row already has another %s, %g", what, *place);
    }
    *place = value;
}

static void read_side(mps_draft *draft, int32_t row, mwu_span word)
{
    if (row == ROW_OBJECTIVE) {
        set_once(draft, &draft->objective_side, to_number(draft, word, false), "right-hand side");
        return;
    }
    double value = to_number(draft, word, true);
    const char type = draft->rows[row].type;
    if (!lp_settle_limit(&value, type != 'L', type != 'G', &draft->huge_limits)) {
        mwu_text_fail(draft->text, "no point meets a right-hand side of %.*s", MWU_SHOW(word));
    }
    set_once(draft, &draft->rows[row].side, value, "right-hand side");
}

static void read_range(mps_draft *draft, int32_t row, mwu_span word)
{
    double value = to_number(draft, word, true);
    lp_settle_limit(&value, false, false, &draft->huge_limits);
    if (row != ROW_OBJECTIVE) {
        set_once(draft, &draft->rows[row].range, value, "range");
    }
}

/* The vector's name may be left out, which an even number of fields shows. */
static void read_vector(mps_draft *draft, const mps_line *line, mps_vector *vector,
                        pair_reader *read)
{
    int count = count_before_comment(draft, line);
    int named = count % 2;
    if (!named || count == 1 || is_first_vector(vector, line->fields[0])) {
        read_pairs(draft, line->fields + named, count - named, read);
    }
}

void mps_read_side(mps_draft *draft, const mps_line *line)
{
    read_vector(draft, line, &draft->sides, read_side);
}

void mps_read_range(mps_draft *draft, const mps_line *line)
{
    read_vector(draft, line, &draft->ranges, read_range);
}

static const bound_type *find_bound_type(mps_draft *draft, mwu_span name)
{
    for (size_t k = 0; k < sizeof BOUND_TYPES / sizeof *BOUND_TYPES; k++) {
        if (mwu_span_is(name, BOUND_TYPES[k].name)) {
            return &BOUND_TYPES[k];
        }
    }
    if (mwu_span_is(name, "SC") || mwu_span_is(name, "SI")) {
        mwu_text_fail(draft->text, "a semi-continuous column is not part of a linear program");
    }
    mwu_text_fail(draft->text, "\"%.*s\" is not a type of bound", MWU_SHOW(name));
    return NULL;
}

static double apply(effect change, double old, double value, double infinity)
{
    const double results[] = {
        [KEEP] = old, [TO_VALUE] = value, [TO_INFINITY] = infinity, [TO_BINARY] = infinity > 0};
    return results[change];
}

static void set_bound(mps_draft *draft, const bound_type *type, mwu_span name, double value)
{
    /* Bounds tend to come in the order of the columns. */
    bool next = names_match(&draft->column_names, draft->column + 1, name);
    draft->column = next ? draft->column + 1 : names_find(&draft->column_names, name);
    if (draft->column == NAME_NONE) {
        mwu_text_fail(draft->text, "the column \"%.*s\" is not in COLUMNS", MWU_SHOW(name));
        return;
    }
    if (!lp_settle_limit(&value, type->lower == TO_VALUE, type->upper == TO_VALUE,
                         &draft->huge_limits)) {
        mwu_text_fail(draft->text, "no value meets this bound on \"%.*s\"", MWU_SHOW(name));
    }
    mps_column *column = &draft->columns[draft->column];
    /* Gurobi writes a fixed binary as FX and then BV. */
    if (type->lower != TO_BINARY || column->lower != column->upper ||
        (column->lower != 0 && column->lower != 1)) {
        column->lower = apply(type->lower, column->lower, value, -INFINITY);
        column->upper = apply(type->upper, column->upper, value, INFINITY);
    }
    column->has_lower = column->has_lower || type->lower != KEEP;
    column->has_bound = true;
    column->integer = column->integer || type->integer;
}

/* "TYPE [vector] column [value]". A type that needs no value may still have one. */
void mps_read_bound(mps_draft *draft, const mps_line *line)
{
    const bound_type *type = find_bound_type(draft, line->fields[0]);
    if (!type) {
        return;
    }
    bool needs_value = type->lower == TO_VALUE || type->upper == TO_VALUE;
    int count = line->count > 4 && line->fields[4].start[0] == '$' ? 4 : line->count;
    if (count < 2 + needs_value || count > 4) {
        mwu_text_fail(draft->text, "expected a bound's type, a name, a column and a value");
        return;
    }
    double value = 0;
    bool valued = needs_value || count == 4 ||
                  (count == 3 && mwu_span_to_real(line->fields[2], &value) &&
                   names_find(&draft->column_names, line->fields[2]) == NAME_NONE);
    int at = count - 1 - valued;
    if (valued) {
        value = to_number(draft, line->fields[at + 1], true);
    }
    if (at == 1 || is_first_vector(&draft->bounds, line->fields[1])) {
        set_bound(draft, type, line->fields[at], value);
    }
}
