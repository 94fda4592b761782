/* Writes any bytes so that each language reads them as text. Control characters, and bytes that
 * are not UTF-8, become U+FFFD. */
#ifndef MWU_PROGRAM_REPORT_ESCAPE_H
#define MWU_PROGRAM_REPORT_ESCAPE_H

#include "program/report/arena.h"

#include <stdio.h>

void escape_plain(FILE *stream, const char *text);
void escape_html(FILE *stream, const char *text);
void escape_markdown(FILE *stream, const char *text);

/* What pdfLaTeX may have no glyph for becomes \mwuchar{CODE}{CHARACTER}. */
void escape_latex(FILE *stream, const char *text);

/* A string with its quotes, to be shown `noenhanced`. */
void escape_gnuplot(FILE *stream, const char *text);

/* In characters. */
int escape_measure(const char *text);

/* `text` itself if it has at most `width` characters; else that many, without its middle. */
const char *escape_shorten(arena *memory, const char *text, int width);

#endif
