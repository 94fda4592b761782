/* Clp, in a module of its own, since loading it takes longer than many a solve. */
#include "solve/simplex.h"

#include "core/clp.h"
#include "core/context.h"

#include <math.h>
#include <string.h>

/* Well inside the 1e-9 to which the engine checks a solution. */
static const double FEASIBILITY = 1e-10;

static bool solve(const mwu_context *context, const lp_lines *columns, const lp_lines *rows,
                  double *x)
{
    Clp_Simplex *model = clp_load(columns, rows->count);
    Clp_chgRowLower(model, rows->lower);
    Clp_chgRowUpper(model, rows->upper);
    Clp_setPrimalTolerance(model, FEASIBILITY);
    Clp_setColSolution(model, x);
    /* The first pivots, a values pass, take x to a vertex and cannot be resumed. So only the time
     * limit ends it. */
    const double left = context->root->deadline - clock_seconds();
    if (isfinite(left)) {
        Clp_setMaximumSeconds(model, fmax(left, 0));
    }
    Clp_setMaximumIterations(model, columns->count + PIVOTS_PER_POLL);
    Clp_primal(model, 1);
    if (Clp_status(model) == CLP_OUT_OF_PIVOTS && !mwu_context_stopped(context)) {
        clp_run(context, model, Clp_primal, FEASIBILITY);
    }
    /* The primal simplex leaves x a tolerance off its bounds, which the dual simplex mends. */
    const bool solved =
        Clp_status(model) == CLP_OPTIMAL && clp_run(context, model, Clp_dual, FEASIBILITY);
    if (solved) {
        memcpy(x, Clp_getColSolution(model), (size_t)columns->count * sizeof *x);
    }
    Clp_deleteModel(model);
    return solved;
}

const simplex_table mwu_simplex_1 = {solve};
