/* An MPS file as it is being read: mps.c finds its sections and fields, mps_records.c gives the
 * fields their meaning, and mps_model.c makes the model. Failures are left in the text. */
#ifndef MWU_FORMATS_LP_MPS_H
#define MWU_FORMATS_LP_MPS_H

#include "formats/lp/general.h"
#include "formats/names.h"

typedef struct mps_row {
    double side, range; /* NaN until given */
    int64_t line;
    char type; /* 'L', 'G' or 'E' */
} mps_row;

typedef struct mps_column {
    double cost, lower, upper;
    int64_t line;
    bool integer, has_cost, has_lower, has_bound;
} mps_column;

/* The first named vector of RHS, RANGES or BOUNDS, which is the one that counts. */
typedef struct mps_vector {
    mwu_span name;
    int64_t ignored; /* lines of other vectors */
} mps_vector;

typedef struct mps_draft {
    mwu_text *text;
    name_table row_names, free_row_names, column_names;
    mps_row *rows;
    mps_column *columns;
    int64_t row_capacity, column_capacity;
    lp_entries entries;
    mwu_span objective_name; /* from OBJNAME */
    int32_t objective;       /* among the free rows, or NAME_NONE */
    int32_t column;          /* the latest one named, or NAME_NONE */
    double objective_side;   /* NaN until given */
    mps_vector sides, ranges, bounds;
    int64_t repeated_costs, huge_limits, cuts;
    int64_t trailing_line; /* where text follows ENDATA, or 0 */
    bool has_sense, maximise, in_integers;
} mps_draft;

/* The words of a free line, or the fields of a fixed one that are not blank. */
enum { MPS_MOST_FIELDS = 6 };
typedef struct mps_line {
    mwu_span fields[MPS_MOST_FIELDS];
    int count;
} mps_line;

/* Reads one data line. */
typedef void mps_reader(mps_draft *draft, const mps_line *line);
mps_reader mps_read_sense, mps_read_objective_name, mps_read_row, mps_read_cut, mps_read_column;
mps_reader mps_read_side, mps_read_range, mps_read_bound;

mwu_status mps_finish(mwu_context *context, mps_draft *draft, lp_model *model);

#endif
