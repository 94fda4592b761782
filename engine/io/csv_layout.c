/* Finds how a table is laid out: its separator, its title and its header. */
#include "core/letters.h"
#include "io/csv_table.h"

#include <mwu/table.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    SAMPLED_LINES = 64, /* enough to outvote any title */
    MOST_TITLE_ROWS = 16
};

typedef struct votes {
    int tab, semicolon, comma;
} votes;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* A line votes for each mark that stands outside quotes. A tab beside another mark is padding, and
 * a comma between digits is a decimal comma if the line has a tab or a semicolon. */
static void vote(mwu_span line, bool *quoted, votes *total)
{
    votes own = {0};
    bool any_comma = false;
    char before = ','; /* the last character that is not blank */
    bool after_tab = false;
    for (const char *at = line.start; at < line.start + line.length; at++) {
        if (*at == '\t' || *at == ' ') {
            after_tab |= *at == '\t' && !*quoted;
            continue;
        }
        if (at[0] == '{' && at[1] == '\'' && !*quoted) {
            own.tab |= after_tab && !strchr(",;", before);
            break; /* NetworkX's attributes run to the end of the line */
        }
        own.tab |= after_tab && !strchr(",;", before) && !strchr(",;", *at);
        if (*at == '"') {
            *quoted = !*quoted && (after_tab || strchr(",;\"", before));
        } else if (!*quoted) {
            own.semicolon |= *at == ';';
            any_comma |= *at == ',';
            own.comma |= *at == ',' && !(is_digit(before) && is_digit(at[1]));
        }
        before = *at;
        after_tab = false;
    }
    total->tab += own.tab;
    total->semicolon += own.semicolon;
    total->comma += own.comma || (any_comma && !own.tab && !own.semicolon);
}

static char elect_separator(mwu_text *text)
{
    votes total = {0};
    bool quoted = false;
    for (int line = 0; line < SAMPLED_LINES && enter_line(text); line++) {
        vote(mwu_text_peek_line(text), &quoted, &total);
    }
    if (total.comma > total.semicolon && total.comma > total.tab) {
        return ',';
    }
    if (total.semicolon > total.tab) {
        return ';';
    }
    return total.tab > 0 ? '\t' : '\0';
}

/* Excel's first line sep=X, which may be quoted or padded with separators. Otherwise '\0'. */
static char read_declared_separator(mwu_text *text)
{
    static const char key[] = "sep=";
    const size_t length = sizeof key - 1;
    if (!enter_line(text)) {
        return '\0';
    }
    const char *at = pass_over(text, text->cursor, BLANK);
    at += *at == '"';
    if ((size_t)(text->line_end - at) <= length || !mwu_span_is((mwu_span){at, length}, key) ||
        !strchr(",;\t|: ", at[length])) {
        return '\0';
    }
    return at[length];
}

/* A title is the rows of one piece of text at the top. Wider rows count too, if a header that is
 * wider still comes next: a row with no number, above one with a number. */
static void pass_title(mwu_csv *csv)
{
    mwu_text *text = csv->text;
    const csv_row *row = &csv->row;
    int32_t widest = 0; /* of the rows above */
    bool only_text = true;
    csv_place header = {0};
    for (int index = 0; index <= MOST_TITLE_ROWS; index++) {
        const csv_place place = csv_get_place(text);
        if (csv_split_row(text, csv->separator, &csv->row) != CSV_ROW) {
            break;
        }
        const bool numeric = csv_row_has_number(row);
        if (header.next) {
            csv->body = numeric ? header : csv->body;
            break;
        }
        if (only_text && (row->count > 1 || numeric)) {
            csv->body = row->count > 1 ? place : csv->body;
            only_text = false;
        }
        if (row->count > widest && widest > 1 && !numeric) {
            header = place;
        }
        widest = row->count > widest ? row->count : widest;
    }
    csv->has_title = csv->body.line > csv->top.line;
    csv->row.count = 0;
    csv_go_to(text, csv->body);
}

mwu_status mwu_csv_open(mwu_text *text, mwu_csv **csv)
{
    *csv = NULL;
    mwu_csv *made = calloc(1, sizeof *made);
    if (!made) {
        return mwu_text_fail_memory(text);
    }
    made->text = text;
    made->top = csv_get_place(text);
    made->separator = read_declared_separator(text);
    if (made->separator) {
        made->top = csv_get_place(text);
    } else {
        csv_go_to(text, made->top);
        made->separator = elect_separator(text);
        csv_go_to(text, made->top);
    }
    made->body = made->top;
    pass_title(made);
    if (text->status == MWU_OK) {
        *csv = made;
    } else {
        mwu_csv_close(made);
    }
    return text->status;
}

void mwu_csv_close(mwu_csv *csv)
{
    if (csv) {
        csv_clear_row(&csv->row);
        free(csv->marks);
        free(csv);
    }
}

char mwu_csv_get_separator(const mwu_csv *csv)
{
    return csv->separator;
}

/* The next character of a name that counts, in lower case; 0 at its end or its unit. */
static int take_letter(const char **at, const char *end)
{
    while (*at < end && strchr(" _-.#", **at)) {
        ++*at;
    }
    if (*at == end || **at == '(' || **at == '[') {
        return 0;
    }
    return (unsigned char)lower_case(*(*at)++);
}

int csv_rank_name(mwu_span field, const char *names)
{
    for (int rank = 0;; rank++) {
        const char *end = strchrnul(names, '|');
        const char *at = field.start;
        int letter = 0;
        bool same = true;
        do {
            letter = take_letter(&names, end);
            same = letter == take_letter(&at, field.start + field.length);
        } while (same && letter);
        if (same) {
            return rank;
        }
        if (*end == '\0') {
            return -1;
        }
        names = end + 1;
    }
}

bool mwu_span_is_named(mwu_span span, const char *names)
{
    return csv_rank_name(span, names) >= 0;
}

bool mwu_csv_is_named(const mwu_csv *csv, int32_t column, const char *names)
{
    return csv_rank_name(mwu_csv_get_field(csv, column), names) >= 0;
}

static bool is_among(const int32_t *places, int32_t count, int32_t place)
{
    for (int32_t k = 0; k < count; k++) {
        if (places[k] == place) {
            return true;
        }
    }
    return false;
}

/* Gives columns[k] the free field with its best name. Sets `rival` if another has that name too. */
static void place_column(const csv_row *row, const char *names, int32_t *places, int32_t k,
                         int32_t *rival)
{
    int best = INT_MAX;
    int32_t second = MWU_CSV_ABSENT;
    places[k] = MWU_CSV_ABSENT;
    for (int32_t at = 0; at < row->count; at++) {
        const int rank = is_among(places, k, at) ? -1 : csv_rank_name(row->fields[at], names);
        if (rank == best) {
            second = at;
        } else if (rank >= 0 && rank < best) {
            best = rank;
            places[k] = at;
            second = MWU_CSV_ABSENT;
        }
    }
    *rival = second == MWU_CSV_ABSENT ? *rival : second;
}

static bool match_header(mwu_csv *csv, const mwu_csv_column *columns, int32_t count,
                         int32_t *places)
{
    int32_t rival = MWU_CSV_ABSENT;
    bool any = false;
    for (int32_t k = 0; k < count; k++) {
        place_column(&csv->row, columns[k].names, places, k, &rival);
        if (places[k] == MWU_CSV_ABSENT && !columns[k].optional) {
            return false;
        }
        any |= places[k] != MWU_CSV_ABSENT;
    }
    if (rival != MWU_CSV_ABSENT) {
        mwu_text_fail(csv->text, "column %d, \"%.*s\", has the name of an earlier column",
                      rival + 1, MWU_SHOW(csv->row.fields[rival]));
    }
    return any;
}

static void list_unread(mwu_csv *csv, const int32_t *places, int32_t count)
{
    size_t used = 0;
    for (int32_t at = 0; at < csv->row.count && used < sizeof csv->unread_names; at++) {
        if (csv->row.fields[at].length > 0 && !is_among(places, count, at)) {
            used += (size_t)snprintf(csv->unread_names + used, sizeof csv->unread_names - used,
                                     "%s%.*s", used ? ", " : "", MWU_SHOW(csv->row.fields[at]));
        }
    }
    for (char *at = csv->unread_names; *at; at++) {
        if ((unsigned char)*at < ' ') {
            *at = ' ';
        }
    }
}

void mwu_csv_take_header(mwu_csv *csv)
{
    csv->has_header = true;
    csv->width = csv->row.count;
}

/* A row of data may spell a header by chance, as with nodes named u and v. So a header must be
 * wider than every row above it. */
bool mwu_csv_find_header(mwu_csv *csv, const mwu_csv_column *columns, int32_t count,
                         int32_t *places)
{
    const csv_row *row = &csv->row;
    int32_t widest = 0;
    csv_go_to(csv->text, csv->top);
    for (int index = 0; index <= MOST_TITLE_ROWS; index++) {
        const csv_place place = csv_get_place(csv->text);
        const csv_outcome outcome = csv_split_row(csv->text, csv->separator, &csv->row);
        if (outcome == CSV_END) {
            break;
        }
        if (row->count > widest && match_header(csv, columns, count, places)) {
            csv->body = place;
            csv->has_title = index > 0;
            mwu_csv_take_header(csv);
            list_unread(csv, places, count);
            return true;
        }
        widest = row->count > widest ? row->count : widest;
    }
    for (int32_t k = 0; k < count; k++) {
        places[k] = k;
    }
    csv->row.count = 0;
    csv_go_to(csv->text, csv->body);
    return false;
}

void mwu_csv_log_notes(const mwu_csv *csv)
{
    mwu_context *context = csv->text->context;
    const char *path = csv->text->path;
    if (csv->text->status != MWU_OK) {
        return;
    }
    if (csv->has_title) {
        mwu_log(context, MWU_LOG_NOTE, "%s: the text down to line %lld is taken as a title", path,
                (long long)csv->body.line);
    }
    if (*csv->unread_names) {
        mwu_log(context, MWU_LOG_NOTE, "%s: columns that are not read: %s", path,
                csv->unread_names);
    }
    if (csv->has_decimal_commas) {
        mwu_log(context, MWU_LOG_NOTE, "%s: numbers are read with a decimal comma", path);
    }
}
