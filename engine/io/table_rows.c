/* Reading the rows of a table, and saying how they were read. */
#include "io/table.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { REPORT_SIZE = 900, MOST_LISTED = 12 };

/* The length of the spreadsheet's error, such as #REF!, that the span starts with; or 0. */
static int measure_error(mwu_span span)
{
    static const char *const errors[] = {"#N/A",   "#DIV/0!", "#REF!",  "#VALUE!",
                                         "#NAME?", "#NUM!",   "#NULL!", "#SPILL!"};
    for (size_t k = 0; span.length > 0 && *span.start == '#' && k < sizeof errors / sizeof *errors;
         k++) {
        if (span.length >= strlen(errors[k]) &&
            memcmp(span.start, errors[k], strlen(errors[k])) == 0) {
            return (int)strlen(errors[k]);
        }
    }
    return 0;
}

bool mwu_span_is_missing(mwu_span span)
{
    static const char *const words[] = {"nan", "NA", "N/A", "<NA>", "null", "None", "\\N"};
    for (size_t k = 0; span.length <= 4 && k < sizeof words / sizeof *words; k++) {
        if (mwu_span_is(span, words[k])) {
            return true;
        }
    }
    return measure_error(span) > 0;
}

void table_doubt(table *self, const char *format, ...)
{
    enum { ALIKE = 4 };
    if (self->doubt_count < MOST_DOUBTS) {
        char *text = self->doubts[self->doubt_count];
        va_list values;
        va_start(values, format);
        vsnprintf(text, DOUBT_SIZE, format, values);
        va_end(values);
        self->doubt_count += self->doubt_count == 0 ||
                             strncmp(text, self->doubts[self->doubt_count - 1], ALIKE) != 0;
    }
}

csv_outcome table_split(table *self, csv_row *row, bool *marked)
{
    mwu_text *text = self->text;
    csv_outcome outcome = csv_split_row(text, self->shown.csv->separator, row);
    const char *first = outcome == CSV_END ? "" : pass_over(text, text->cursor, BLANK);
    *marked =
        *first == '#' || (*first == '%' && self->spec.hidden && strchr(self->spec.hidden, '%'));
    if (*marked) {
        const char *end = memchr(first, '\n', (size_t)(text->end - first + 1));
        const int error = measure_error((mwu_span){first, (size_t)(end - first)});
        if (error > 0) {
            mwu_text_fail_at(text, row->line, "found the spreadsheet error %.*s", error, first);
            return CSV_END;
        }
        if (outcome != CSV_ROW || text->line != row->line) {
            csv_go_to(text, (csv_place){end + 1, row->line});
            row->count = 0;
            outcome = CSV_ROW;
        }
    }
    return outcome;
}

/* Whether a marked line has the width of a row, and numbers where a row has them. */
static bool looks_like_row(const table *self, const csv_row *row, bool *has_numbers)
{
    bool fits =
        row->count >= self->least_width && row->count <= self->shown.width && row->count > 0;
    for (int32_t k = 0; fits && k < self->shown.count; k++) {
        const int32_t place = self->places[k];
        if (place >= 0 && place < row->count &&
            (self->spec.count == 0 || (self->spec.roles[k].flags & MWU_ROLE_NUMBER))) {
            fits = csv_is_value(row->fields[place]);
            *has_numbers = true;
        }
    }
    return fits;
}

static bool is_comment(table *self, const csv_row *row)
{
    bool has_numbers = false;
    if (self->comments == MWU_YES || !looks_like_row(self, row, &has_numbers)) {
        return true;
    }
    const bool hidden =
        self->spec.hidden && (self->spec.count > 0 || (!self->names && self->shown.rows == 0));
    const bool spaced = row->fields[0].length == 1 || row->fields[0].start[1] == ' ';
    if (self->comments == MWU_GUESS &&
        (hidden ? !spaced && (has_numbers || !self->numbered) : spaced)) {
        table_doubt(self,
                    "rows that start with %c, as on line %lld, are taken as %s (comments=%s), but "
                    "may be %s (comments=%s)",
                    *row->fields[0].start, (long long)row->line, hidden ? "comments" : "data",
                    hidden ? "yes" : "no", hidden ? "data" : "comments", hidden ? "no" : "yes");
    }
    return self->comments == MWU_GUESS && hidden;
}

bool mwu_table_next(mwu_table *shown)
{
    table *self = (table *)shown;
    csv_row *row = &shown->csv->row;
    csv_outcome outcome = CSV_ROW;
    for (bool marked = true; marked && mwu_text_poll(self->text) == MWU_OK;) {
        outcome = table_split(self, row, &marked);
        marked = marked && outcome == CSV_ROW && is_comment(self, row);
        self->commented += marked;
    }
    if (!csv_judge_row(shown->csv, outcome)) {
        return false;
    }
    /* Between separators, a row may leave its last fields empty. */
    if (row->count < shown->width && shown->csv->separator == CSV_BLANKS &&
        (self->spec.count == 0 || row->count < self->least_width)) {
        mwu_text_fail(self->text, "this row has %d field%s, but the %s has %d", row->count,
                      row->count == 1 ? "" : "s", self->names ? "header" : "first row",
                      shown->width);
    } else if (self->guessed_index && csv_is_number(row->fields[0])) {
        mwu_text_fail(
            self->text,
            "this row starts with a number, but the first with text; if that is a header, set "
            "header=yes, and if these are names, list the other columns in columns=");
    }
    shown->rows++;
    return self->text->status == MWU_OK;
}

/* A value in a dictionary such as {'weight': 3} or {'weight': np.float64(3.0)}; empty if it has
 * none of these keys, and the whole if it is cut short. */
static mwu_span look_up(mwu_span field, const mwu_role *role)
{
    const char *end = field.start + field.length;
    for (const char *at = field.start; (at = memmem(at, (size_t)(end - at), "':", 2)); at += 2) {
        const char *key = at;
        while (key > field.start && key[-1] != '\'') {
            key--;
        }
        const int rank = csv_rank_name((mwu_span){key, (size_t)(at - key)}, role->names);
        if (rank == 0 || (rank > 0 && !(role->flags & MWU_ROLE_SPARE))) {
            const char *start = at + 2;
            for (at = start; at < end && !strchr(",})", *at); at++) {
                start = *at == '(' || *at == ' ' ? at + 1 : start;
            }
            return at < end ? (mwu_span){start, (size_t)(at - start)} : field;
        }
    }
    return memchr(field.start, '}', field.length) ? (mwu_span){"", 0} : field;
}

mwu_span mwu_table_get(const mwu_table *shown, int32_t role)
{
    const table *self = (const table *)shown;
    const mwu_span field = mwu_csv_get_field(shown->csv, shown->places[role]);
    return field.length > 0 && *field.start == '{' && self->spec.count > 0 &&
                   (self->spec.roles[role].flags & MWU_ROLE_NUMBER)
               ? look_up(field, &self->spec.roles[role])
               : field;
}

/* NumPy writes 7 as 7.0e+00, and R writes 100000 as 1e+05. An id like 007 or 2E3 is a name. */
mwu_span mwu_table_read_id(mwu_table *shown, int32_t role, const char *what)
{
    table *self = (table *)shown;
    const mwu_span id = mwu_csv_read_word(shown->csv, shown->places[role], what);
    size_t digits = 0;
    while (digits < id.length && id.start[digits] >= '0' && id.start[digits] <= '9') {
        digits++;
    }
    double value = 0;
    if (digits == id.length) {
        return id;
    }
    if (digits > 0 && (digits == 1 || *id.start != '0') &&
        (id.start[digits] == '.' || memchr(id.start, '+', id.length)) &&
        mwu_span_to_real(id, &value) && value == floor(value) && value < 1e15) {
        self->respelled++;
        return (mwu_span){self->ids[role],
                          (size_t)snprintf(self->ids[role], ID_SIZE, "%lld", (long long)value)};
    }
    if (measure_error(id) > 0) {
        mwu_text_fail(self->text, "expected %s, found \"%.*s\"", what, MWU_SHOW(id));
    } else if (mwu_span_is_missing(id)) {
        table_doubt(
            self,
            "\"%.*s\" on line %lld is taken as a name; if it marks a missing value, delete the row",
            MWU_SHOW(id), (long long)self->text->line);
    }
    return id;
}

double mwu_table_read_real(mwu_table *shown, int32_t role, const char *what, double least,
                           double most)
{
    table *self = (table *)shown;
    const mwu_span whole = mwu_csv_get_field(shown->csv, shown->places[role]);
    const mwu_span field = mwu_table_get(shown, role);
    double value = 0;
    if (field.start != whole.start && whole.length > 0) {
        return text_convert_real(self->text, field.length > 0 ? field : whole, field, what, least,
                                 most);
    }
    if (memchr(field.start, '/', field.length) && csv_to_fraction(field, &value) &&
        value >= least && value <= most) {
        self->fractions++;
        return value;
    }
    return mwu_csv_read_real(shown->csv, shown->places[role], what, least, most);
}

MWU_PRINTF(2, 3) static void append(char *report, const char *format, ...)
{
    const size_t used = strlen(report);
    va_list values;
    va_start(values, format);
    vsnprintf(report + used, REPORT_SIZE - used, format, values);
    va_end(values);
}

static void append_column(const table *self, char *report, int32_t column)
{
    append(report, " %d", column + 1);
    if (self->names && self->names[column].length > 0) {
        append(report, " \"%.*s\"", MWU_SHOW(self->names[column]));
    }
}

static void append_columns(const table *self, char *report)
{
    const mwu_table *shown = &self->shown;
    for (int32_t k = 0; k < self->spec.count; k++) {
        const mwu_role *role = &self->spec.roles[k];
        const int32_t place = self->places[k];
        const bool by_place =
            place >= 0 && self->names && !mwu_span_is_named(self->names[place], role->names);
        if (place >= 0 || !(role->flags & MWU_ROLE_NAMED)) {
            append(report, place >= 0 ? "%s %.*s = column" : "%s no %.*s", k ? "," : "",
                   (int)strcspn(role->names, "|"), role->names);
        }
        if (place >= 0) {
            append_column(self, report, place);
            append(report, "%s", by_place ? " (by position)" : "");
        }
    }
    if (self->spec.count == 0) {
        append(report, " %d column%s of numbers%s", shown->count, shown->count == 1 ? "" : "s",
               shown->index >= 0 ? ", and labels in column 1" : "");
    }
    int listed = 0;
    for (int32_t at = shown->index + 1, next = 0; at < shown->width && listed < MOST_LISTED; at++) {
        bool read = next < shown->count && self->places[next] == at;
        next += read;
        for (int32_t k = 0; !read && k < shown->count; k++) {
            read = self->places[k] == at;
        }
        if (!read && (self->names || self->spec.count == 0)) {
            append(report, listed++ ? "," : "; not read: column");
            append_column(self, report, at);
        }
    }
}

static void log_report(const table *self)
{
    char report[REPORT_SIZE] = "";
    append(report, self->names ? "header on line %lld;" : "no header;",
           (long long)self->header_line);
    append_columns(self, report);
    append(report, "; rows taken: %lld, skipped: %lld", (long long)self->shown.rows,
           (long long)self->titles + self->commented);
    append(report, "%s",
           self->titles && self->commented ? " (a title and comments)"
           : self->titles                  ? " (a title)"
           : self->commented               ? " (comments)"
                                           : "");
    append(report, "%s%s%s",
           self->shown.csv->has_decimal_commas ? "; numbers have a decimal comma" : "",
           self->fractions ? "; a/b is read as a fraction" : "",
           self->respelled ? "; an id such as 10.0 is read as 10" : "");
    for (char *at = report; *at; at++) {
        *at = (char)((unsigned char)*at < ' ' ? ' ' : *at);
    }
    mwu_log(self->text->context, MWU_LOG_NOTE, "%s: %s", self->text->path, report);
    for (int k = 0; k < self->doubt_count; k++) {
        mwu_log(self->text->context, MWU_LOG_WARNING, "%s: %s", self->text->path, self->doubts[k]);
    }
}

void mwu_table_close(mwu_table *shown, bool report)
{
    table *self = (table *)shown;
    if (!self) {
        return;
    }
    if (report && self->text->status == MWU_OK && self->places) {
        log_report(self);
    }
    mwu_csv_close(shown->csv);
    free(self->places);
    free(self->names);
    free(self->name_text);
    free(self);
}
