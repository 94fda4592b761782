/* The interface of the support module "simplex". */
#ifndef MWU_SOLVE_SIMPLEX_H
#define MWU_SOLVE_SIMPLEX_H

#include "core/lines.h"

#define SIMPLEX_MODULE "simplex"
#define SIMPLEX_SYMBOL "mwu_simplex_1"

typedef struct simplex_table {
    /* Minimises the cost. Starts from x[columns], which should be nearly feasible. If it finds an
     * optimum before the context is stopped, it sets x and returns true. */
    bool (*solve)(const mwu_context *context, const lp_lines *columns, const lp_lines *rows,
                  double *x);
} simplex_table;

MWU_API extern const simplex_table mwu_simplex_1;

#endif
