/* Numbers as spreadsheets write them: with either decimal mark, and with thousands separators. */
#include "io/csv_table.h"

/* What numbers show: their decimal mark, and that the other mark parts their thousands. */
enum { POINT = 1, COMMA = 2, GROUPED = 4 };
enum { GROUP = 3, LONGEST_NUMBER = 400 /* the largest double in full, with separators */ };

typedef struct spelling {
    mwu_span plain; /* as C writes it; the field itself if there is nothing to change */
    int mark;       /* the decimal mark that it has or implies, or 0 */
    bool grouped;   /* the other mark parts its thousands */
    bool doubtful;  /* its one mark may as well part thousands */
    char text[LONGEST_NUMBER];
} spelling;

static const char *pass_digits(const char *at, const char *end)
{
    while (at < end && *at >= '0' && *at <= '9') {
        at++;
    }
    return at;
}

/* The length of the thousands separator at `at`, or 0. */
static size_t measure_separator(const char *at, const char *end)
{
    /* After the ASCII ones: a no-break space in UTF-8 and in Latin-1, a narrow one, and ’. */
    static const char *const known[] = {
        ",", ".", " ", "'", "\xC2\xA0", "\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"};
    for (size_t k = 0; k < sizeof known / sizeof *known; k++) {
        const size_t length = strlen(known[k]);
        if ((size_t)(end - at) >= length && memcmp(at, known[k], length) == 0) {
            return length;
        }
    }
    return 0;
}

static int to_mark(char c)
{
    return c == '.' ? POINT : (c == ',') * COMMA;
}

/* The end of the groups of three digits that start at `first`, all after the same separator. */
static const char *pass_groups(const char *first, const char *end, int *groups)
{
    const size_t length = measure_separator(first, end);
    const char *at = first;
    while (length > 0 && (size_t)(end - at) >= length + GROUP && memcmp(at, first, length) == 0 &&
           pass_digits(at + length, end) == at + length + GROUP) {
        at += length + GROUP;
        ++*groups;
    }
    return at;
}

/* Copies the field without the separators from `first` to `rest`, and with a point at `rest`. */
static void respell(mwu_span field, const char *first, const char *rest, spelling *number)
{
    size_t length = 0;
    for (const char *at = field.start; at < field.start + field.length; at++) {
        if (at == rest && *at == ',') {
            number->text[length++] = '.';
        } else if (at < first || at >= rest || (*at >= '0' && *at <= '9')) {
            number->text[length++] = *at;
        }
    }
    number->plain = (mwu_span){number->text, length};
}

/* Typeset tables and Nordic spreadsheets have U+2212 for a minus, and word processors a dash. */
static mwu_span replace_minus(mwu_span field, spelling *number)
{
    static const char minus[] = "\xE2\x88\x92";
    const size_t length = strlen(minus);
    if (field.length <= length || field.length > LONGEST_NUMBER ||
        (memcmp(field.start, minus, length) != 0 &&
         (memcmp(field.start, "\xE2\x80", 2) != 0 ||
          !strchr("\x90\x91\x92\x93\x94", field.start[2])))) {
        return field;
    }
    number->text[0] = '-';
    memcpy(number->text + 1, field.start + length, field.length - length);
    return (mwu_span){number->text, field.length - length + 1};
}

/* `in_thousands` settles a doubt that way. */
static void spell(mwu_span written, bool in_thousands, spelling *number)
{
    const mwu_span field = replace_minus(written, number);
    const char *end = field.start + field.length;
    const char *digits =
        field.start + (field.length > 0 && (*field.start == '-' || *field.start == '+'));
    const char *first = pass_digits(digits, end);
    number->plain = field;
    number->mark = 0;
    number->doubtful = number->grouped = false;
    if (first == end || field.length > LONGEST_NUMBER) {
        return;
    }
    int groups = 0;
    const char *rest = first;
    if (first > digits && first - digits <= GROUP && *digits != '0' &&
        (*first != '.' || pass_digits(first + 1, end) == first + 1 + GROUP)) {
        rest = pass_groups(first, end, &groups);
    }
    const int grouping = groups > 0 ? to_mark(*first) : 0;
    const int decimal = rest < end ? to_mark(*rest) : 0;
    if (grouping && grouping == decimal) {
        return;
    }
    if (grouping && groups == 1 && !decimal && !in_thousands) {
        number->doubtful = rest == end;
        number->mark = grouping;
        rest = first;
    } else {
        number->grouped = grouping != 0;
        number->mark = grouping ? POINT + COMMA - grouping : decimal;
    }
    if (rest > first || *rest == ',') {
        respell(field, first, rest, number);
    }
}

bool csv_is_number(mwu_span field)
{
    spelling number;
    double value = 0;
    spell(field, false, &number);
    return mwu_span_to_real(number.plain, &value);
}

bool csv_to_fraction(mwu_span field, double *value)
{
    spelling number;
    field = replace_minus(field, &number);
    const char *slash = memchr(field.start, '/', field.length);
    const size_t length = slash ? (size_t)(slash - field.start) : 0;
    int64_t above = 0;
    int64_t below = 0;
    const bool valid =
        slash && mwu_span_to_integer((mwu_span){field.start, length}, &above) &&
        mwu_span_to_integer((mwu_span){slash + 1, field.length - length - 1}, &below) &&
        below > 0 && slash[1] != '0' && (*field.start != '0' || length == 1);
    *value = valid ? (double)above / (double)below : 0;
    return valid;
}

bool csv_is_value(mwu_span field)
{
    double value = 0;
    return csv_is_number(field) || csv_to_fraction(field, &value) || mwu_span_is(field, "nan") ||
           (field.length > 1 && *field.start == '{');
}

bool csv_row_has_number(const csv_row *row)
{
    for (int32_t column = 0; column < row->count; column++) {
        if (csv_is_number(row->fields[column])) {
            return true;
        }
    }
    return false;
}

bool mwu_csv_is_number(const mwu_csv *csv, int32_t column)
{
    return csv_is_number(mwu_csv_get_field(csv, column));
}

bool mwu_csv_has_number(const mwu_csv *csv)
{
    return csv_row_has_number(&csv->row);
}

/* Digits may be a number with a unit or a currency, which must not pass for a remark. */
static bool may_be_number(mwu_span field)
{
    for (size_t at = 0; at < field.length; at++) {
        if (field.start[at] >= '0' && field.start[at] <= '9') {
            return true;
        }
    }
    return csv_is_number(field) || mwu_span_is(field, "nan");
}

void mwu_csv_find_remarks(mwu_csv *csv, bool *remarks)
{
    for (int32_t column = 0; column < csv->row.count && !csv->has_header; column++) {
        remarks[column] = remarks[column] && !may_be_number(csv->row.fields[column]);
    }
    csv_find_remarks(csv, csv->row.count, remarks);
}

void csv_find_remarks(mwu_csv *csv, int32_t count, bool *remarks)
{
    mwu_text ahead = *csv->text;
    csv_row row = {0};
    int32_t left = 0;
    for (int32_t column = 0; column < count; column++) {
        left += remarks[column];
    }
    while (left > 0 && csv_split_row(&ahead, csv->separator, &row) == CSV_ROW) {
        for (int32_t column = 0; column < count && column < row.count; column++) {
            if (remarks[column] && may_be_number(row.fields[column])) {
                remarks[column] = false;
                left--;
            }
        }
    }
    csv_clear_row(&row);
    if (ahead.status != MWU_OK) {
        mwu_text_fail_memory(csv->text);
    }
}

static void survey_row(mwu_csv *csv, const csv_row *row)
{
    for (int32_t column = 0; column < row->count && column < csv->mark_count; column++) {
        spelling number;
        double value = 0;
        spell(row->fields[column], false, &number);
        const int shown = number.mark | (number.grouped ? GROUPED : 0);
        if (!number.doubtful && (shown & ~csv->marks[column]) &&
            mwu_span_to_real(number.plain, &value)) {
            csv->marks[column] |= shown;
            csv->all_marks |= number.mark;
        }
    }
}

/* Reads the whole table once more, with a cursor of its own. */
static void survey(mwu_csv *csv)
{
    mwu_text ahead = *csv->text;
    csv_row row = {0};
    csv->marks = mwu_array_create(csv->width, sizeof *csv->marks);
    csv->mark_count = csv->marks ? csv->width : 0;
    csv_go_to(&ahead, csv->body);
    while (csv_split_row(&ahead, csv->separator, &row) == CSV_ROW) {
        survey_row(csv, &row);
    }
    csv_clear_row(&row);
    if (!csv->marks || ahead.status != MWU_OK) {
        mwu_text_fail_memory(csv->text);
    }
}

/* What the other numbers of the column show; else those of the table; else the custom that goes
 * with the separator. */
static int find_habits(mwu_csv *csv, int32_t column)
{
    if (!csv->surveyed) {
        csv->surveyed = true;
        /* Among commas, a decimal comma needs quotes; so most tables need no survey. */
        const char *body = csv->body.next;
        if (csv->separator != ',' || memchr(body, '"', csv->text->end - body)) {
            survey(csv);
        }
    }
    const int shown =
        column < csv->mark_count && csv->marks[column] ? csv->marks[column] : csv->all_marks;
    if (shown) {
        return shown;
    }
    return csv->separator == ';' ? COMMA : POINT;
}

static mwu_span read_spelling(mwu_csv *csv, int32_t column, const char *what, spelling *number)
{
    const mwu_span field = mwu_csv_read_word(csv, column, what);
    spell(field, false, number);
    const int habits = number->doubtful ? find_habits(csv, column) : number->mark;
    if (habits == (GROUPED | (POINT + COMMA - number->mark))) {
        spell(field, true, number);
    } else if ((habits & ~GROUPED) != number->mark) {
        mwu_text_fail(csv->text,
                      "the %s in \"%.*s\" may part thousands or decimals; write %s without "
                      "thousands separators, or with a fourth decimal",
                      number->mark == COMMA ? "comma" : "point", MWU_SHOW(field), what);
    }
    csv->has_decimal_commas |= number->mark == COMMA;
    return field;
}

int64_t mwu_csv_read_integer(mwu_csv *csv, int32_t column, const char *what, int64_t least,
                             int64_t most)
{
    spelling number;
    const mwu_span field = read_spelling(csv, column, what, &number);
    return text_convert_integer(csv->text, field, number.plain, what, least, most);
}

double mwu_csv_read_real(mwu_csv *csv, int32_t column, const char *what, double least, double most)
{
    spelling number;
    const mwu_span field = read_spelling(csv, column, what, &number);
    return text_convert_real(csv->text, field, number.plain, what, least, most);
}
