/* Opening a table: its separator, its title and its header. */
#include "core/context.h"
#include "io/table.h"

#include <stdlib.h>

enum { SAMPLED_LINES = 64, MOST_TITLE_ROWS = 16 };

/* Among bare numbers a tab is just a blank; and NetworkX's attributes hold commas. */
static bool is_parted_by_blanks(mwu_text *text)
{
    bool only_numbers = true;
    for (int k = 0; k < SAMPLED_LINES && mwu_text_next_line(text); k++) {
        const mwu_span line = mwu_text_peek_line(text);
        const char *brace = memmem(line.start, line.length, " {'", strlen(" {'"));
        int64_t numbers = 0;
        double value = 0;
        while (numbers >= 0 && mwu_text_has_word(text)) {
            numbers = mwu_span_to_real(mwu_text_take_word(text), &value) ? numbers + 1 : -1;
        }
        if ((numbers > 1 && memchr(line.start, ' ', line.length)) ||
            (brace && !memchr(line.start, ',', (size_t)(brace - line.start)))) {
            return true;
        }
        only_numbers = only_numbers && numbers > 1;
    }
    return only_numbers;
}

static void start_over(mwu_text *text, const char *marks)
{
    mwu_text_rewind(text);
    mwu_text_set_comments(text, marks);
}

static bool open_csv(table *self)
{
    const char *marks = self->spec.hidden ? self->spec.hidden : "#";
    start_over(self->text, marks);
    marks = mwu_text_next_line(self->text) ? marks : "";
    start_over(self->text, marks);
    const bool blanks = is_parted_by_blanks(self->text);
    start_over(self->text, marks);
    if (mwu_csv_open(self->text, &self->shown.csv) != MWU_OK) {
        return false;
    }
    mwu_csv *csv = self->shown.csv;
    if (blanks || csv->separator == '\0') {
        csv->separator = CSV_BLANKS;
        csv->body = csv->top;
    }
    mwu_text_set_comments(self->text, "");
    csv_go_to(self->text, csv->top);
    return true;
}

/* Of the comments above the first row, only the last can be a header. */
static void take_sample(table *self, sample *seen)
{
    bool begun = false;
    while (seen->count < SAMPLED_ROWS) {
        const int at = seen->count;
        seen->places[at] = csv_get_place(self->text);
        if (table_split(self, &seen->rows[at], &seen->marked[at]) != CSV_ROW) {
            break;
        }
        begun |= !seen->marked[at];
        if (!begun && at == MOST_TITLE_ROWS) {
            const csv_row spare = seen->rows[at - 1];
            seen->rows[at - 1] = seen->rows[at];
            seen->places[at - 1] = seen->places[at];
            seen->rows[at] = spare;
        } else {
            seen->count++;
        }
    }
    int most = 0;
    for (int k = 0; k < seen->count; k++) {
        int votes = 0;
        for (int other = 0; other < seen->count; other++) {
            votes += seen->marked[other] != begun && seen->rows[other].count == seen->rows[k].count;
        }
        seen->width = votes >= most ? seen->rows[k].count : seen->width;
        most = votes > most ? votes : most;
    }
}

static int32_t count_named(const table *self, const csv_row *row, bool *all)
{
    int32_t found = 0;
    *all = self->spec.count > 0;
    for (int32_t k = 0; k < self->spec.count; k++) {
        bool has = false;
        for (int32_t at = 0; at < row->count && !has; at++) {
            has = mwu_span_is_named(row->fields[at], self->spec.roles[k].names);
        }
        found += has;
        *all &= has || (self->spec.roles[k].flags & MWU_ROLE_OPTIONAL);
    }
    return found;
}

/* Takes the mark off a header behind #. A # that has a column of data below it names an index. */
static void unmark(csv_row *row, int32_t width)
{
    if (row->count == width + 1 && row->fields[0].length == 1) {
        memmove(row->fields, row->fields + 1, (size_t)--row->count * sizeof *row->fields);
    } else if (row->count > 0) {
        const size_t mark = 1 + (row->fields[0].length > 1 && row->fields[0].start[1] == ' ');
        row->fields[0] = (mwu_span){row->fields[0].start + mark, row->fields[0].length - mark};
    }
}

/* The row that names the roles, or -1. A row of data may do that by chance, as with nodes named u
 * and v, so it must be wider than every row above it. */
static int find_named_header(const table *self, sample *seen)
{
    int32_t widest = 0;
    for (int k = 0; k < seen->count && k <= 2 * MOST_TITLE_ROWS; k++) {
        csv_row *row = &seen->rows[k];
        const bool bare = seen->marked[k] && row->count > 0 && row->fields[0].length == 1;
        const bool fits = !seen->marked[k] || row->count == seen->width ||
                          (bare && row->count == seen->width + 1);
        bool all = false;
        const bool names = count_named(self, row, &all) > 1 || all ||
                           (bare && self->spec.count == 0 && row->count == seen->width &&
                            self->shown.csv->separator != CSV_BLANKS);
        const bool attributes = row->count > 0 && *row->fields[row->count - 1].start == '{';
        if (row->count > widest && fits && names && !attributes &&
            (bare || !csv_row_has_number(row) || (all && self->spec.count > 3))) {
            if (seen->marked[k]) {
                unmark(row, seen->width);
            }
            return k;
        }
        widest = !seen->marked[k] && row->count > widest ? row->count : widest;
    }
    return -1;
}

static bool is_number_at(const csv_row *row, int32_t column)
{
    return column < row->count && csv_is_value(row->fields[column]);
}

/* The first row that is neither a comment nor a title. */
static int find_top(const table *self, const sample *seen)
{
    const mwu_csv *csv = self->shown.csv;
    int top = 0;
    for (int last = seen->count - 1; top < last; top++) {
        const csv_row *row = &seen->rows[top];
        const bool short_header = self->spec.count == 0 && row->count == seen->width - 1 &&
                                  !is_number_at(&seen->rows[top + 1], 0);
        const bool like_data = is_number_at(row, 0) || (row->count == 3 && is_number_at(row, 2));
        const bool title = csv->separator == CSV_BLANKS
                               ? row->count != seen->width && !like_data && !short_header
                               : row->line <= csv->body.line;
        if (!seen->marked[top] && !title) {
            break;
        }
    }
    return top;
}

/* pandas heads the columns of a bare array 0, 1, 2 and so on. */
static bool counts_up(const csv_row *row)
{
    int32_t column = 0;
    int64_t number = 0;
    while (column < row->count && mwu_span_to_integer(row->fields[column], &number) &&
           number == column) {
        column++;
    }
    return column > 1 && column == row->count;
}

/* For a top row that names no role. The sample's data starts below it. */
static bool is_header(table *self, const sample *seen, const csv_row *top)
{
    const bool grid = self->spec.count == 0;
    if (top->count > 1 && top->fields[0].length == 0 &&
        (grid || top->count > 2 || !csv_row_has_number(top))) {
        return true;
    }
    if (counts_up(top) && self->shown.csv->separator != CSV_BLANKS && seen->first < seen->count) {
        if (!grid && sample_has_text(seen, 0)) {
            return true;
        }
        table_doubt(self,
                    "line %lld is taken as data (header=no), but may be the header 0, 1, ... of a "
                    "data frame (header=yes)",
                    (long long)top->line);
        return false;
    }
    bool numbers = false;
    for (int32_t column = 0; column < top->count; column++) {
        numbers |=
            is_number_at(top, column) && (column > 1 || grid || csv_is_number(top->fields[column]));
    }
    int rows = 0;
    int numeric = 0;
    for (int k = seen->first; k < seen->count; k++) {
        rows += !seen->marked[k];
        numeric += !seen->marked[k] && csv_row_has_number(&seen->rows[k]);
    }
    const bool below = grid || (rows > 0 && numeric == rows);
    /* R heads only the columns after its row names. */
    const bool short_header = grid && top->count == seen->width - 1 && sample_has_text(seen, 0);
    return (!numbers && below) ||
           (short_header && top->count > 1 && !is_number_at(top, top->count - 1));
}

/* R leaves out the name of its index, so that its header is one short of every row. */
static void keep_header(table *self, const sample *seen, const csv_row *row)
{
    bool shifted = seen->first < seen->count && row->written == row->count;
    for (int k = seen->first; k < seen->count; k++) {
        shifted &= seen->marked[k] || seen->rows[k].count == row->count + 1;
    }
    shifted &= sample_counts(seen, 0, 1) || (self->spec.count == 0 && sample_has_text(seen, 0));
    size_t bytes = 0;
    for (int32_t at = 0; at < row->count; at++) {
        bytes += row->fields[at].length;
    }
    self->shown.width = row->count + shifted;
    self->header_line = row->line;
    self->shown.names = self->names = mwu_array_create(self->shown.width, sizeof *self->names);
    char *text = self->name_text = malloc(bytes + 1);
    if (!self->names || !text) {
        mwu_text_fail_memory(self->text);
        return;
    }
    self->names[0] = (mwu_span){text, 0};
    for (int32_t at = 0; at < row->count; at++) {
        self->names[at + shifted] = (mwu_span){
            memcpy(text, row->fields[at].start, row->fields[at].length), row->fields[at].length};
        text += row->fields[at].length;
    }
}

static mwu_guess read_guess(const mwu_options *options, const char *name, mwu_guess otherwise)
{
    const char *text = options ? mwu_options_text(options, name) : NULL;
    return !text || strcmp(text, "auto") == 0 ? otherwise
           : strcmp(text, "yes") == 0         ? MWU_YES
                                              : MWU_NO;
}

static void lay_out(table *self, sample *seen, const mwu_options *options)
{
    mwu_csv *csv = self->shown.csv;
    const mwu_guess wanted = read_guess(options, "header", self->spec.header);
    const int named = wanted == MWU_NO ? -1 : find_named_header(self, seen);
    const int top = named >= 0 ? named : find_top(self, seen);
    const csv_row *row = &seen->rows[top];
    seen->first = top + (top < seen->count);
    if (top < seen->count &&
        (named >= 0 || wanted == MWU_YES || (wanted == MWU_GUESS && is_header(self, seen, row)))) {
        keep_header(self, seen, row);
    } else {
        seen->first = top;
        self->shown.width = self->spec.count > 0 ? row->written : row->count;
    }
    /* Marked lines just above the first row may yet be rows. */
    int start = seen->first;
    while (!self->names && start > 0 && seen->marked[start - 1] && start != MOST_TITLE_ROWS - 1) {
        start--;
    }
    for (int k = 0; k < start - (self->names != NULL); k++) {
        *(seen->marked[k] ? &self->commented : &self->titles) += 1;
    }
    csv->body = start < SAMPLED_ROWS ? seen->places[start] : csv_get_place(self->text);
    csv->width = self->shown.width;
    csv->has_header = self->names != NULL;
    csv_go_to(self->text, csv->body);
    const char *columns = options ? mwu_options_text(options, "columns") : NULL;
    if (seen->count == 0) {
        (void)mwu_table_next(&self->shown); /* tells what is wrong with the first row */
    } else if (self->text->status == MWU_OK) {
        (self->spec.count > 0 ? table_place_roles : table_place_grid)(self, seen, columns);
    }
}

mwu_status mwu_table_open(mwu_text *text, const mwu_table_spec *spec, mwu_table **opened)
{
    const mwu_options *options = spec->options ? spec->options : text->context->root->options;
    table *self = calloc(1, sizeof *self);
    sample *seen = calloc(1, sizeof *seen);
    *opened = NULL;
    if (!self || !seen || spec->count < 0 || spec->count > MOST_ROLES) {
        free(self);
        free(seen);
        return mwu_text_fail_memory(text);
    }
    *self = (table){.shown = {.index = MWU_CSV_ABSENT},
                    .spec = *spec,
                    .text = text,
                    .attributes = MWU_CSV_ABSENT,
                    .comments = read_guess(options, "comments", MWU_GUESS)};
    if (open_csv(self)) {
        take_sample(self, seen);
        lay_out(self, seen, options);
    }
    for (int k = 0; k < SAMPLED_ROWS; k++) {
        csv_clear_row(&seen->rows[k]);
    }
    free(seen);
    if (text->status == MWU_OK) {
        *opened = &self->shown;
    } else {
        mwu_table_close(&self->shown, false);
    }
    return text->status;
}
