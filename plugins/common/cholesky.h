/* The interface of the support module "cholesky". */
#ifndef MWU_CHOLESKY_H
#define MWU_CHOLESKY_H

#include <mwu/power.h>

#define CHOLESKY_MODULE "cholesky"
#define CHOLESKY_SYMBOL "mwu_cholesky_1"

typedef struct cholesky_table {
    /* Factorises the matrix, which has a diagonal and scales, plus shift * I. If that succeeds,
     * its entries as computed form a matrix with no eigenvalue below -*error, rounding in the
     * factorisation included. If not, *error is INFINITY. */
    mwu_status (*factorise)(mwu_context *context, const mwu_symmetric *matrix, double shift,
                            double *error);
} cholesky_table;

MWU_API extern const cholesky_table mwu_cholesky_1;

#endif
