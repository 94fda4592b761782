/* The one reader of tables: it finds the header, the index and what each column is for, by the rule
 * in docs/formats.md, and says how it read them. Errors stick to the text. */
#ifndef MWU_TABLE_H
#define MWU_TABLE_H

#include <mwu/csv.h>
#include <mwu/options.h>

MWU_BEGIN_DECLS

/* For a plugin's table of options. While it opens an instance, its tables obey them. */
/* clang-format off */
#define MWU_TABLE_OPTIONS \
    {"header", MWU_OPTION_CHOICE, "auto", "whether a table's first row names its columns", \
     "auto|yes|no", 0, 0}, \
    {"columns", MWU_OPTION_TEXT, NULL, \
     "a table's columns, by name or from 1: '2 3 5' in their usual order, or 'ROLE:COLUMN ...'", \
     NULL, 0, 0}, \
    {"comments", MWU_OPTION_CHOICE, "auto", "whether a row that starts with # is a comment", \
     "auto|yes|no", 0, 0}, \
    {"sheet", MWU_OPTION_TEXT, NULL, "a workbook's sheet, by name or from 1; by default the first", \
     NULL, 0, 0}
/* clang-format on */

/* Bits of mwu_role.flags. Without MWU_ROLE_NUMBER, the column holds ids. */
enum {
    MWU_ROLE_NUMBER = 1 << 0,
    MWU_ROLE_OPTIONAL = 1 << 1,
    MWU_ROLE_SPARE = 1 << 2, /* if no column has its name, it takes the only one that is left */
    MWU_ROLE_NAMED = 1 << 3  /* it is never found by position */
};

typedef struct mwu_role {
    const char *names; /* as in mwu_csv_column; the first is the role's own */
    uint32_t flags;
} mwu_role;

typedef enum mwu_guess { MWU_GUESS = 0, MWU_YES = 1, MWU_NO = 2 } mwu_guess;

typedef struct mwu_table_spec {
    /* In the order of a table without a header. With none, the table is a grid of numbers. */
    const mwu_role *roles;
    int32_t count;
    mwu_guess header;   /* unless the option says */
    mwu_guess index;    /* of a grid: whether its first column labels the rows */
    const char *labels; /* of a grid: names of columns that label the rows; or NULL */
    const char *hidden; /* marks that start a comment even on what looks like a row; or NULL */
    const char *others; /* the roles of the plugin's other table, parted by |; or NULL */
    bool secondary;     /* a bare list in columns= is for that other table */
    const mwu_options *options; /* NULL for those of the instance being opened */
} mwu_table_spec;

/* Allocated by the library, and may grow at the end. */
typedef struct mwu_table {
    mwu_csv *csv;          /* at the current row, for mwu_csv_get_field() and the like */
    int32_t width;         /* the count of columns */
    int32_t count;         /* of roles, or of a grid's columns of numbers */
    const int32_t *places; /* [count]: their columns; MWU_CSV_ABSENT for a missing optional role */
    int32_t index;         /* the column that labels a grid's rows, or MWU_CSV_ABSENT */
    const mwu_span *names; /* [width], or NULL without a header */
    bool named;            /* every role of ids was found by its name */
    int64_t rows;          /* taken so far */
} mwu_table;

/* Starts at the top of the text. *table is NULL only if the text has failed. */
MWU_API mwu_status mwu_table_open(mwu_text *text, const mwu_table_spec *spec, mwu_table **table);

/* With `report`, and if the text has not failed, it logs how the table was read, and any doubts. */
MWU_API void mwu_table_close(mwu_table *table, bool report);

/* Moves to the next row of data; false at the end or after a failure. */
MWU_API bool mwu_table_next(mwu_table *table);

/* These take a role's position, or that of a grid's column of numbers. An id is valid until the
 * next row; a whole number is spelled plainly, so 10.0 is 10. */
MWU_API mwu_span mwu_table_get(const mwu_table *table, int32_t role);
MWU_API mwu_span mwu_table_read_id(mwu_table *table, int32_t role, const char *what);
MWU_API double mwu_table_read_real(mwu_table *table, int32_t role, const char *what, double least,
                                   double most);

/* Whether the span has one of `names`, as in mwu_csv_column. */
MWU_API bool mwu_span_is_named(mwu_span span, const char *names);

/* Whether it is what programs write for a value that they lack: NA, NaN, #N/A and the like. */
MWU_API bool mwu_span_is_missing(mwu_span span);

MWU_END_DECLS
#endif
