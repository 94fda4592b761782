/* A table of text, and its forms in HTML, LaTeX, Markdown and the terminal. */
#ifndef MWU_PROGRAM_REPORT_SHEET_H
#define MWU_PROGRAM_REPORT_SHEET_H

#include "program/report/arena.h"

#include <stdio.h>

enum { SHEET_MOST_COLUMNS = 10 };

typedef struct sheet_row {
    const char *cells[SHEET_MOST_COLUMNS];
    bool opens_group;
} sheet_row;

typedef struct sheet {
    const char *kinds; /* a letter for each column: l for text, r for numbers */
    sheet_row head;
    sheet_row *rows;
    int64_t count;
    int group_columns; /* so many are shown only in a row that opens a group */
    const char *note;  /* below the table; may be NULL */
} sheet;

void sheet_add(arena *memory, sheet *table, sheet_row row);

void sheet_write_html(FILE *stream, const sheet *table);
void sheet_write_latex(FILE *stream, const sheet *table);
void sheet_write_markdown(FILE *stream, const sheet *table);
void sheet_write_plain(FILE *stream, const sheet *table);

#endif
