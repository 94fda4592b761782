/* Running Clp, for the modules that link it. */
#ifndef MWU_CORE_CLP_H
#define MWU_CORE_CLP_H

#include "core/lines.h"

#include <Clp_C_Interface.h>

enum {
    PIVOTS_PER_POLL = 1000,
    PIVOTS_PER_LINE = 50, /* for each row and column; more means that Clp is cycling */
    CLP_OPTIMAL = 0,
    CLP_OUT_OF_PIVOTS = 3
};

/* When rounding breaks a limit, the limits are drawn in by each of these in turn. */
static const double CLP_MARGINS[] = {0, 1e-10, 1e-8};

/* The rows start free. */
static inline Clp_Simplex *clp_load(const lp_lines *columns, int rows)
{
    Clp_Simplex *model = Clp_newModel();
    Clp_setLogLevel(model, 0);
    Clp_loadProblem(model, columns->count, rows, columns->starts, columns->indices,
                    columns->entries, columns->lower, columns->upper, columns->costs, NULL, NULL);
    Clp_scaling(model, 0); /* its tolerances would then apply to rows of another size */
    return model;
}

/* Pivots in bursts, so that a request to stop is seen. Returns whether it reached an optimum. */
static inline bool clp_run(const mwu_context *context, Clp_Simplex *model,
                           int (*simplex)(Clp_Simplex *, int), double tolerance)
{
    int64_t left = PIVOTS_PER_LINE * ((int64_t)Clp_getNumRows(model) + Clp_getNumCols(model));
    Clp_setPrimalTolerance(model, tolerance);
    Clp_setMaximumIterations(model, PIVOTS_PER_POLL);
    do {
        simplex(model, 0);
        left -= PIVOTS_PER_POLL;
    } while (Clp_status(model) == CLP_OUT_OF_PIVOTS && left > 0 && !mwu_context_stopped(context));
    return Clp_status(model) == CLP_OPTIMAL;
}

#endif
