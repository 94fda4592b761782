/* An interval for people to read. */
#ifndef MWU_PROGRAM_CLI_INTERVAL_H
#define MWU_PROGRAM_CLI_INTERVAL_H

enum { NUMBER_TEXT_SIZE = 32 };

typedef struct interval_text {
    char lower[NUMBER_TEXT_SIZE], upper[NUMBER_TEXT_SIZE], gap[NUMBER_TEXT_SIZE];
} interval_text;

/* Rounds outward, so that what is printed still holds the optimum, and keeps enough digits to
 * show the gap. The gap is a percentage, rounded up. */
interval_text interval_format(double lower, double upper, double gap);

/* The same for a table, whose columns have no room for more digits at a smaller gap. */
interval_text interval_format_cells(double lower, double upper, double gap);

#endif
