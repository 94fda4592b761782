/* Proves a sparse matrix semidefinite with CHOLMOD. It is a module of its own because CHOLMOD and
 * the BLAS take longer to load than a small solve takes to run. */
#include "cholesky.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <suitesparse/cholmod.h>

/* The upper triangle, by columns. */
static cholmod_sparse *convert(const mwu_symmetric *matrix, double shift, cholmod_common *common)
{
    const size_t order = matrix->order;
    cholmod_sparse *sparse = cholmod_l_allocate_sparse(
        order, order, matrix->starts[order] / 2 + order, false, true, 1, CHOLMOD_REAL, common);
    if (!sparse) {
        return NULL;
    }
    SuiteSparse_long *starts = sparse->p;
    SuiteSparse_long *rows = sparse->i;
    double *values = sparse->x;
    const double *scales = matrix->scales;
    SuiteSparse_long count = 0;
    for (int32_t j = 0; j < matrix->order; j++) {
        for (int64_t k = matrix->starts[j]; k < matrix->starts[j + 1]; k++) {
            const int32_t i = matrix->indices[k];
            if (i < j) {
                rows[count] = i;
                values[count++] = matrix->factor * matrix->values[k] * scales[i] * scales[j];
            }
        }
        rows[count] = j;
        values[count++] = matrix->diagonal[j] * scales[j] * scales[j] + shift;
        starts[j + 1] = count;
    }
    return sparse;
}

/* The computed factor has L L^T = A + E with |E| <= gamma(k + 1) |L| |L^T|, where k is the most
 * entries in a row of L (Higham, Accuracy and Stability of Numerical Algorithms, chapter 10). The
 * greatest row sum of that bounds the norm of E. DBL_EPSILON is two roundings, and the spare one
 * covers the sums here. */
static mwu_status bound_error(mwu_context *context, const cholmod_factor *factor, double *error)
{
    struct {
        double sum;
        int64_t count;
    } *totals = mwu_array_create((int64_t)factor->n, sizeof *totals);
    if (!totals) {
        return MWU_OUT_OF_MEMORY(context);
    }
    const SuiteSparse_long *starts = factor->p;
    const SuiteSparse_long *counts = factor->nz;
    const SuiteSparse_long *rows = factor->i;
    const double *values = factor->x;
    double greatest = 0;
    int64_t longest = 0;
    for (size_t j = 0; j < factor->n; j++) {
        double column = 0;
        for (SuiteSparse_long k = starts[j]; k < starts[j] + counts[j]; k++) {
            column += fabs(values[k]);
        }
        for (SuiteSparse_long k = starts[j]; k < starts[j] + counts[j]; k++) {
            totals[rows[k]].sum += fabs(values[k]) * column;
            totals[rows[k]].count++;
        }
        greatest = isnan(column) ? INFINITY : fmax(greatest, totals[j].sum);
        longest = totals[j].count > longest ? totals[j].count : longest;
    }
    free(totals);
    *error = (double)(longest + 2) * DBL_EPSILON * greatest;
    return MWU_OK;
}

static mwu_status factorise(mwu_context *context, const mwu_symmetric *matrix, double shift,
                            double *error)
{
    cholmod_common common;
    cholmod_l_start(&common);
    common.print = 0;
    common.quick_return_if_not_posdef = true;
    /* Plain columns of L L^T: the default, L D L^T, also exists for indefinite matrices. */
    common.final_asis = false;
    common.final_super = false;
    common.final_ll = true;
    cholmod_sparse *sparse = convert(matrix, shift, &common);
    cholmod_factor *factor = sparse ? cholmod_l_analyze(sparse, &common) : NULL;
    const bool ran = factor && cholmod_l_factorize(sparse, factor, &common);
    mwu_status status = MWU_OK;
    *error = INFINITY;
    if (common.status == CHOLMOD_OUT_OF_MEMORY || common.status == CHOLMOD_TOO_LARGE) {
        status = MWU_FAIL(context, MWU_NO_MEMORY, "the Cholesky factor does not fit in memory");
    } else if (!ran || common.status < CHOLMOD_OK) {
        status = MWU_FAIL(context, MWU_FAILED, "CHOLMOD failed with status %d", common.status);
    } else if (common.status == CHOLMOD_OK && factor->minor == factor->n) {
        status = bound_error(context, factor, error);
    }
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_free_sparse(&sparse, &common);
    cholmod_l_finish(&common);
    return status;
}

const cholesky_table mwu_cholesky_1 = {.factorise = factorise};
