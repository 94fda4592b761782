/* The inside of the table reader. */
#ifndef MWU_IO_TABLE_H
#define MWU_IO_TABLE_H

#include "io/csv_table.h"

#include <mwu/table.h>

enum { SAMPLED_ROWS = 40, MOST_ROLES = 16, MOST_DOUBTS = 4, DOUBT_SIZE = 240, ID_SIZE = 24 };

typedef struct table {
    mwu_table shown;
    mwu_table_spec spec;
    mwu_text *text;
    mwu_guess comments;
    int32_t *places;
    mwu_span *names;
    char *name_text;
    int64_t header_line, titles, commented, respelled, fractions;
    int32_t least_width; /* that a row needs */
    int32_t attributes;  /* the column of NetworkX's dictionaries, or MWU_CSV_ABSENT */
    bool numbered;       /* the first rows have numbers for ids */
    bool guessed_index;  /* from the first row's text alone */
    char ids[MOST_ROLES][ID_SIZE];
    char doubts[MOST_DOUBTS][DOUBT_SIZE];
    int doubt_count;
} table;

/* Splits the next line that is not empty. *marked tells if it starts with the mark of a comment;
 * such a line has no fields if it is not well formed. */
csv_outcome table_split(table *self, csv_row *row, bool *marked);

/* Keeps a warning for the report, unless one starts alike. */
void table_doubt(table *self, const char *format, ...) MWU_PRINTF(2, 3);

/* The first rows, below any title and comments. */
typedef struct sample {
    csv_row rows[SAMPLED_ROWS];
    csv_place places[SAMPLED_ROWS];
    bool marked[SAMPLED_ROWS];
    int count;
    int first;     /* the first row of data */
    int32_t width; /* the usual one */
} sample;

/* Whether all the sampled data in a column is numbers; is no number; and counts up by 1 from 0 or
 * 1, over at least `rows` rows. */
bool sample_has_numbers(const sample *seen, int32_t column);
bool sample_has_text(const sample *seen, int32_t column);
bool sample_counts(const sample *seen, int32_t column, int rows);

/* These set the places, once the header is known. `option` is columns=, or NULL. */
void table_place_roles(table *self, const sample *seen, const char *option);
void table_place_grid(table *self, const sample *seen, const char *option);

#endif
