/* Splits the lines of a table into fields. */
#include "io/csv_table.h"

#include <stdlib.h>

static inline bool is_padding(char c, char separator)
{
    return (c == ' ' || c == '\t') && c != separator;
}

static inline mwu_span trim(const char *start, const char *end)
{
    while (start < end && is_padding(*start, '\0')) {
        start++;
    }
    while (end > start && is_padding(end[-1], '\0')) {
        end--;
    }
    return (mwu_span){start, (size_t)(end - start)};
}

/* The quote that closes a field whose content starts at `at`, or NULL. */
static const char *find_closing_quote(const mwu_text *text, const char *at, bool *doubled)
{
    while ((at = memchr(at, '"', text->end - at)) && at[1] == '"') {
        *doubled = true;
        at += 2;
    }
    return at;
}

/* Extends the current line over the line breaks within a quoted field. */
static void reach(mwu_text *text, const char *at)
{
    while (text->line_end < at) {
        text->line_end = memchr(text->next, '\n', text->end - text->next + 1);
        text->next = text->line_end + 1;
        text->line++;
    }
}

/* Only a quoted field starts just after a quote or its padding, and only there is "" one quote. */
static bool was_quoted(const mwu_text *text, mwu_span field, char separator)
{
    const char *at = field.start;
    while (at > text->cursor && is_padding(at[-1], '\0')) {
        at--;
    }
    return at > text->cursor && at[-1] == '"' && !memchr(at, separator, (size_t)(field.start - at));
}

static void undouble_quotes(mwu_text *text, char separator, csv_row *row)
{
    if (!mwu_array_reserve(&row->unquoted, &row->unquoted_room, text->line_end - text->cursor, 1)) {
        mwu_text_fail_memory(text);
        return;
    }
    char *out = row->unquoted;
    for (int32_t column = 0; column < row->count; column++) {
        const mwu_span field = row->fields[column];
        if (was_quoted(text, field, separator)) {
            const char *start = out;
            for (size_t at = 0; at < field.length; at += 1 + (field.start[at] == '"')) {
                *out++ = field.start[at];
            }
            row->fields[column] = (mwu_span){start, (size_t)(out - start)};
        }
    }
}

static inline bool add_field(mwu_text *text, csv_row *row, mwu_span field)
{
    if (row->written == INT32_MAX ||
        (row->written == row->field_room &&
         !mwu_array_reserve(&row->fields, &row->field_room, row->written + 1, sizeof field))) {
        mwu_text_fail_memory(text);
        return false;
    }
    row->fields[row->written++] = field;
    row->count = field.length > 0 ? row->written : row->count;
    return true;
}

static csv_outcome split_line(mwu_text *text, char separator, csv_row *row)
{
    bool doubled = false;
    row->line = text->line;
    for (const char *at = text->cursor; at <= text->line_end; at++) {
        while (is_padding(*at, separator)) {
            at++;
        }
        const char *start = at;
        const char *end = NULL;
        if (*at == '"') {
            end = find_closing_quote(text, ++start, &doubled);
            if (!end) {
                return CSV_OPEN_QUOTE;
            }
            reach(text, end);
            for (at = end + 1; is_padding(*at, separator);) {
                at++;
            }
            if (*at != separator && *at != '\n') {
                return CSV_AFTER_QUOTE;
            }
        } else {
            const bool attributes = row->written > 1 && at[0] == '{' && at[1] == '\'';
            while ((attributes || *at != separator) && *at != '\n') {
                at++;
            }
            end = at;
        }
        if (!add_field(text, row, trim(start, end))) {
            return CSV_END;
        }
    }
    if (doubled) {
        undouble_quotes(text, separator, row);
    }
    return text->status == MWU_OK ? CSV_ROW : CSV_END;
}

/* A word that opens with a quote runs to the next quote, and one that opens with a brace, as
 * NetworkX's attributes do, to the end of the line. */
static csv_outcome split_words(mwu_text *text, csv_row *row)
{
    row->line = text->line;
    for (const char *at = pass_over(text, text->cursor, BLANK); at < text->line_end;
         at = pass_over(text, at, BLANK)) {
        const char *start = at;
        const bool late = row->written > 1;
        if (late && (*at == '#' || *at == '%')) {
            break;
        }
        const bool quoted = *at == '"';
        at = quoted               ? memchr(at + 1, '"', (size_t)(text->line_end - at - 1))
             : late && *at == '{' ? text->line_end
                                  : at;
        if (quoted && (!at || !is_kind(text, at + 1, BLANK | LINE_END))) {
            return at ? CSV_AFTER_QUOTE : CSV_OPEN_QUOTE;
        }
        while (!quoted && !is_kind(text, at, BLANK | LINE_END)) {
            at++;
        }
        if (!add_field(text, row, (mwu_span){start + quoted, (size_t)(at - start - quoted)})) {
            return CSV_END;
        }
        at += quoted;
    }
    return CSV_ROW;
}

csv_outcome csv_split_row(mwu_text *text, char separator, csv_row *row)
{
    csv_outcome outcome = CSV_ROW;
    for (row->count = 0; outcome == CSV_ROW && row->count == 0;) {
        row->written = 0;
        outcome = !enter_line(text)         ? CSV_END
                  : separator == CSV_BLANKS ? split_words(text, row)
                                            : split_line(text, separator, row);
    }
    if (outcome != CSV_ROW) {
        row->count = 0;
    }
    return outcome;
}

void csv_clear_row(csv_row *row)
{
    free(row->fields);
    free(row->unquoted);
}

bool mwu_csv_next_row(mwu_csv *csv)
{
    return csv_judge_row(csv, csv_split_row(csv->text, csv->separator, &csv->row));
}

bool csv_judge_row(mwu_csv *csv, csv_outcome outcome)
{
    const csv_row *row = &csv->row;
    if (outcome == CSV_OPEN_QUOTE) {
        mwu_text_fail_at(csv->text, row->line, "a quote is not closed");
    } else if (outcome == CSV_AFTER_QUOTE) {
        mwu_text_fail_at(csv->text, row->line,
                         "column %d goes on after its closing quote; within quotes, write a quote "
                         "twice",
                         row->written + 1);
    } else if (csv->width == 0) {
        csv->width = row->written;
    } else if (row->count > csv->width) {
        mwu_text_fail(csv->text, "this row has %d fields, but the %s has %d%s", row->count,
                      csv->has_header ? "header" : "first row", csv->width,
                      csv->separator == ',' ? "; a field that holds a comma needs quotes" : "");
    }
    return outcome == CSV_ROW && csv->text->status == MWU_OK;
}

int32_t mwu_csv_get_count(const mwu_csv *csv)
{
    return csv->row.count;
}

mwu_span mwu_csv_get_field(const mwu_csv *csv, int32_t column)
{
    return column >= 0 && column < csv->row.count ? csv->row.fields[column] : (mwu_span){"", 0};
}

mwu_span mwu_csv_read_word(mwu_csv *csv, int32_t column, const char *what)
{
    const mwu_span field = mwu_csv_get_field(csv, column);
    if (field.length == 0) {
        mwu_text_fail(csv->text, "expected %s in column %lld, which is empty", what, column + 1LL);
    }
    return csv->text->status == MWU_OK ? field : (mwu_span){"", 0};
}
