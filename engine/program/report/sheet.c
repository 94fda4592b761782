#include "program/report/sheet.h"

#include "program/report/escape.h"

#include <string.h>

enum {
    NOTE_WIDTH = 80,
    /* In the terminal a longer name pushes its own row aside, not the whole column. */
    WIDEST_COLUMN = 60
};

void sheet_add(arena *memory, sheet *table, sheet_row row)
{
    table->rows = arena_extend(memory, table->rows, table->count, sizeof row);
    table->rows[table->count++] = row;
}

static const char *get_cell(const sheet *table, const sheet_row *row, int column)
{
    const bool repeated = row != &table->head && !row->opens_group && column < table->group_columns;
    return repeated ? "" : row->cells[column];
}

static void write_html_row(FILE *stream, const sheet *table, const sheet_row *row, const char *tag)
{
    fputs(row->opens_group ? "<tr class=\"group\">" : "<tr>", stream);
    for (int c = 0; table->kinds[c]; c++) {
        fprintf(stream, "<%s%s>", tag, table->kinds[c] == 'r' ? " class=\"number\"" : "");
        escape_html(stream, get_cell(table, row, c));
        fprintf(stream, "</%s>", tag);
    }
    fputs("</tr>\n", stream);
}

void sheet_write_html(FILE *stream, const sheet *table)
{
    fputs("<div class=\"sheet\"><table>\n<thead>", stream);
    write_html_row(stream, table, &table->head, "th");
    fputs("</thead>\n<tbody>\n", stream);
    for (int64_t r = 0; r < table->count; r++) {
        write_html_row(stream, table, &table->rows[r], "td");
    }
    fputs("</tbody></table></div>\n", stream);
    if (table->note) {
        fputs("<p class=\"note\">", stream);
        escape_html(stream, table->note);
        fputs("</p>\n", stream);
    }
}

static void write_latex_row(FILE *stream, const sheet *table, const sheet_row *row)
{
    for (int c = 0; table->kinds[c]; c++) {
        escape_latex(stream, get_cell(table, row, c));
        fputs(table->kinds[c + 1] ? " & " : " \\\\\n", stream);
    }
}

void sheet_write_latex(FILE *stream, const sheet *table)
{
    fputs("% For \\input. It needs no package, and takes the rules of booktabs if that is loaded.\n"
          "\\providecommand{\\toprule}{\\hline}%\n"
          "\\providecommand{\\midrule}{\\hline}%\n"
          "\\providecommand{\\bottomrule}{\\hline}%\n"
          "\\providecommand{\\mwuchar}[2]{[U+#1]}%\n",
          stream);
    fprintf(stream, "\\begin{tabular}{%s}\n\\toprule\n", table->kinds);
    write_latex_row(stream, table, &table->head);
    for (int64_t r = 0; r < table->count; r++) {
        fputs(table->rows[r].opens_group ? "\\midrule\n" : "", stream);
        write_latex_row(stream, table, &table->rows[r]);
    }
    fputs("\\bottomrule\n\\end{tabular}\n", stream);
    if (table->note) {
        fputs("% ", stream);
        escape_latex(stream, table->note);
        putc('\n', stream);
    }
}

static void write_markdown_row(FILE *stream, const sheet *table, const sheet_row *row)
{
    for (int c = 0; table->kinds[c]; c++) {
        fputs("| ", stream);
        escape_markdown(stream, row->cells[c]);
        putc(' ', stream);
    }
    fputs("|\n", stream);
}

void sheet_write_markdown(FILE *stream, const sheet *table)
{
    write_markdown_row(stream, table, &table->head);
    for (int c = 0; table->kinds[c]; c++) {
        fputs(table->kinds[c] == 'r' ? "| ---: " : "| --- ", stream);
    }
    fputs("|\n", stream);
    for (int64_t r = 0; r < table->count; r++) {
        write_markdown_row(stream, table, &table->rows[r]);
    }
    if (table->note) {
        putc('\n', stream);
        escape_markdown(stream, table->note);
        putc('\n', stream);
    }
}

static void write_plain_row(FILE *stream, const sheet *table, const sheet_row *row,
                            const int *widths)
{
    for (int c = 0; table->kinds[c]; c++) {
        const char *cell = get_cell(table, row, c);
        const int spare = widths[c] - escape_measure(cell);
        const int padding = spare > 0 ? spare : 0;
        const int before = table->kinds[c] == 'r' ? padding : 0;
        fprintf(stream, "%*s", before, "");
        escape_plain(stream, cell);
        fprintf(stream, "%*s", table->kinds[c + 1] ? padding - before + 2 : 0, "");
    }
    putc('\n', stream);
}

static void write_wrapped(FILE *stream, const char *text)
{
    int column = 0;
    while (*text) {
        const int length = (int)strcspn(text, " ");
        const bool fits = column + 1 + length <= NOTE_WIDTH;
        fprintf(stream, "%s%.*s", column == 0 ? "" : fits ? " " : "\n", length, text);
        column = length + (fits && column > 0 ? column + 1 : 0);
        text += length + (text[length] == ' ');
    }
    putc('\n', stream);
}

void sheet_write_plain(FILE *stream, const sheet *table)
{
    int widths[SHEET_MOST_COLUMNS] = {0};
    for (int c = 0; table->kinds[c]; c++) {
        widths[c] = escape_measure(table->head.cells[c]);
        for (int64_t r = 0; r < table->count; r++) {
            const int width = escape_measure(table->rows[r].cells[c]);
            widths[c] = width > widths[c] && width <= WIDEST_COLUMN ? width : widths[c];
        }
    }
    write_plain_row(stream, table, &table->head, widths);
    for (int64_t r = 0; r < table->count; r++) {
        write_plain_row(stream, table, &table->rows[r], widths);
    }
    if (table->note) {
        putc('\n', stream);
        write_wrapped(stream, table->note);
    }
}
