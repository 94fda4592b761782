/* Cells of a CSV file. Each is followed by `end`: a comma or a newline. */
#ifndef MWU_PROGRAM_CLI_CSV_H
#define MWU_PROGRAM_CLI_CSV_H

#include <stdio.h>

/* Quoted as RFC 4180 asks, and with a ' before what a spreadsheet would take for a formula. */
void csv_put_text(FILE *stream, const char *text, char end);

/* Reads back exactly; empty if it is not finite. */
void csv_put_real(FILE *stream, double value, char end);

#endif
