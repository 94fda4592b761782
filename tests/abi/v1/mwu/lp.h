/* A linear program and its solution as arrays, for the plugins cover, pack and lp. Positions
 * count from 0. */
#ifndef MWU_LP_H
#define MWU_LP_H

#include <mwu/mwu.h>

MWU_BEGIN_DECLS

/* Optimise offset + costs . x, with row_lower <= Ax <= row_upper and lower <= x <= upper. The
 * plugin refuses a program that is not of its kind, as it would a file. */
#define MWU_LP_PROBLEM MWU_EXT_INPUT "lp/1"
typedef struct mwu_lp_problem {
    int32_t rows, columns;
    /* A by columns. Repeated entries are added up, or without `values` count once. */
    const int64_t *starts;  /* [columns + 1], into `indices`, from 0 */
    const int32_t *indices; /* rows */
    const double *values;   /* beside `indices`, or NULL for all 1 */
    const double *costs;    /* [columns] */
    /* [rows] each. A missing side is infinite, and an array of such may be NULL; but not both. */
    const double *row_lower, *row_upper;
    const double *lower; /* [columns], or NULL for all 0 */
    const double *upper; /* [columns], or NULL for all INFINITY */
    double offset;
    bool maximise;
} mwu_lp_problem;

#define MWU_LP_SOLUTION MWU_EXT_OUTPUT "lp/1"
typedef struct mwu_lp_solution {
    int32_t rows, columns;
    const double *x; /* [columns]; NULL if none was found. From lp it is only nearly feasible */
    /* [rows], the prices that prove the bound; NULL without one. From cover and pack they are >= 0.
     * From lp, each has the sign of the objective's change as its row's limit rises. */
    const double *y;
} mwu_lp_solution;

/* mwu_instance_create() and mwu_result_get_arrays(), with the types checked. */
static inline mwu_status mwu_lp_create(mwu_context *context, const mwu_plugin *plugin,
                                       const mwu_lp_problem *problem, const mwu_options *options,
                                       mwu_instance **instance)
{
    return mwu_instance_create(context, plugin, MWU_LP_PROBLEM, problem, options, instance);
}

static inline mwu_status mwu_lp_get_solution(mwu_context *context, mwu_result *result,
                                             mwu_lp_solution *solution)
{
    return mwu_result_get_arrays(context, result, MWU_LP_SOLUTION, solution);
}

MWU_END_DECLS
#endif
