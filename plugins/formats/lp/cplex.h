/* A CPLEX LP file as it is being read: cplex_tokens.c cuts it into tokens, cplex.c parses those,
 * and cplex_model.c makes the model. Failures are left in the text. */
#ifndef MWU_FORMATS_LP_CPLEX_H
#define MWU_FORMATS_LP_CPLEX_H

#include "formats/lp/general.h"
#include "formats/lp/labels.h"
#include "formats/names.h"

typedef enum cplex_section {
    SECTION_NONE,
    SECTION_MINIMISE,
    SECTION_MAXIMISE,
    SECTION_ROWS,
    SECTION_CUTS,
    SECTION_BOUNDS,
    SECTION_INTEGERS,
    SECTION_BINARIES,
    SECTION_SEMI,
    SECTION_SOS,
    SECTION_NOT_LINEAR,
    SECTION_END
} cplex_section;

typedef enum cplex_kind {
    TOKEN_NONE, /* the file has ended, or failed */
    TOKEN_HEADER,
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_SIGN,
    TOKEN_RELATION,
    TOKEN_ARROW,
    TOKEN_OTHER
} cplex_kind;

/* A relation is the sides from which it limits what stands on its left. */
enum { FROM_BELOW = 1, FROM_ABOVE = 2, FROM_BOTH = FROM_BELOW | FROM_ABOVE };

typedef struct cplex_token {
    cplex_kind kind;
    mwu_span text;
    int64_t line;
    bool first;   /* on its line */
    double value; /* of a number, or 1 or -1 for a sign */
    int relation;
    cplex_section section; /* that a header begins */
} cplex_token;

typedef struct cplex_row {
    double lower, upper;
    int64_t line;
} cplex_row;

typedef struct cplex_column {
    double cost, lower, upper;
    int64_t line, semi_line; /* the second is 0 unless it is semi-continuous */
    bool integer, binary;
} cplex_column;

typedef struct cplex_draft {
    mwu_text *text;
    const char *at, *end; /* the rest of the line, without its comment */
    cplex_token token;    /* the next one */
    cplex_section section;
    size_t header_indent; /* how the first header is written */
    bool header_capital;

    lp_labels row_names;
    name_table column_names;
    cplex_row *rows;
    cplex_column *columns;
    int64_t row_capacity, column_capacity;
    lp_entries entries;
    bool maximise;
    double offset, commented_offset;
    int64_t huge_limits, moved_constants, cuts, unused_columns, trailing_line;
    mwu_span resumed;     /* what follows a comment of C on its line */
    int64_t comment_line; /* where one began that is still open; else 0 */
} cplex_draft;

/* Moves on by one token. */
void cplex_advance(cplex_draft *draft);

/* If "LABEL:" begins at the token, gives the label; otherwise an empty span. */
mwu_span cplex_peek_label(const cplex_draft *draft);
/* The same, and moves past it. */
mwu_span cplex_take_label(cplex_draft *draft);

mwu_status cplex_finish(mwu_context *context, cplex_draft *draft, lp_model *model);

#endif
