/* The inside of a CSV table. */
#ifndef MWU_IO_CSV_TABLE_H
#define MWU_IO_CSV_TABLE_H

#include <mwu/csv.h>

#include "io/scanner.h"

enum { UNREAD_NAMES_SIZE = 200 };

/* As a separator: any run of blanks. A word that starts with # or %, after two others, ends the
 * row. */
#define CSV_BLANKS '\v'

typedef struct csv_row {
    mwu_span *fields;
    int32_t count;   /* up to the last field that is not empty */
    int32_t written; /* with the empty ones after it */
    int64_t field_room;
    int64_t line;
    char *unquoted; /* holds the fields that had a doubled quote */
    int64_t unquoted_room;
} csv_row;

/* A place between two lines, to come back to after looking ahead. */
typedef struct csv_place {
    const char *next;
    int64_t line;
} csv_place;

struct mwu_csv {
    mwu_text *text;
    char separator;
    csv_row row;
    csv_place top, body; /* above and below the title */
    int32_t width;       /* 0 before the header or the first row */
    bool has_header, has_title, has_decimal_commas;
    char unread_names[UNREAD_NAMES_SIZE];

    /* Which decimal marks each column shows beyond doubt. Found when first needed. */
    bool surveyed;
    unsigned char *marks, all_marks;
    int64_t mark_count;
};

typedef enum csv_outcome { CSV_ROW, CSV_END, CSV_OPEN_QUOTE, CSV_AFTER_QUOTE } csv_outcome;

/* Splits the next row that is not empty. Only a lack of memory fails the text. */
csv_outcome csv_split_row(mwu_text *text, char separator, csv_row *row);
void csv_clear_row(csv_row *row);

/* Fails the text if the row just split is malformed or too wide. Returns whether there is one. */
bool csv_judge_row(mwu_csv *csv, csv_outcome outcome);

/* Which of `names`, from 0, the field has; or -1. */
int csv_rank_name(mwu_span field, const char *names);

/* Clears the flag of each of `count` columns in which a later row has a digit, "inf" or "nan". */
void csv_find_remarks(mwu_csv *csv, int32_t count, bool *remarks);

bool csv_to_fraction(mwu_span field, double *value);
bool csv_is_number(mwu_span field);
/* A number, a fraction, NaN or a dictionary: what stands where a number does. */
bool csv_is_value(mwu_span field);
bool csv_row_has_number(const csv_row *row);

static inline csv_place csv_get_place(const mwu_text *text)
{
    return (csv_place){text->next, text->line};
}

static inline void csv_go_to(mwu_text *text, csv_place place)
{
    if (text->status == MWU_OK) {
        text->cursor = text->line_end = place.next > text->bytes.data ? place.next - 1 : place.next;
        text->next = place.next;
        text->line = place.line;
    }
}

#endif
