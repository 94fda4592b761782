/* A sparse set system seen from both sides, while rows and columns are dominated out of it. */
#ifndef MWU_COVER_PRESOLVE_H
#define MWU_COVER_PRESOLVE_H

#include "cover.h"

/* A row, whose members are columns, or a column, whose members are rows. */
typedef struct presolve_line {
    int32_t first, length; /* in `members`; some of these may be dominated out */
    int32_t left;          /* members not dominated out; -1 once the line itself is */
    bool waiting;          /* to be examined */
} presolve_line;

typedef struct presolve_side {
    int32_t count;
    presolve_line *lines;
    int32_t *members;
    int32_t *list; /* [count]: a stack of lines to examine again; later, the order of the rest */
    int32_t listed;
} presolve_side;

/* dominance.c: removes what is forced or dominated, and records the forced columns in the core. */
void presolve_dominance(presolve_side *rows, presolve_side *columns, cover_core *core);

#endif
