/* The interface of the support module "simplex". */
#ifndef MWU_SOLVE_SIMPLEX_H
#define MWU_SOLVE_SIMPLEX_H

#include <mwu/base.h>

#define SIMPLEX_MODULE "simplex"
#define SIMPLEX_SYMBOL "mwu_simplex_1"

/* The least costs . x with lower <= A x <= upper and 0 <= x <= most. A is stored by columns. */
typedef struct simplex_program {
    int rows, columns;
    int *starts; /* [columns + 1] */
    int *indices;
    double *entries;
    double *costs, *most;  /* [columns] */
    double *lower, *upper; /* [rows] */
} simplex_program;

typedef struct simplex_table {
    /* Starts from x[columns], which should be nearly feasible. If it finds an optimum before the
     * context is stopped, it sets x and returns true. */
    bool (*solve)(const mwu_context *context, const simplex_program *program, double *x);
} simplex_table;

MWU_API extern const simplex_table mwu_simplex_1;

#endif
