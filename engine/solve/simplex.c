/* Clp, in a module of its own, since loading it takes longer than many a solve. */
#include "simplex.h"

#include <Clp_C_Interface.h>

#include <string.h>

/* Well inside the 1e-9 to which the engine checks a solution. */
static const double FEASIBILITY = 1e-10;

enum {
    PIVOTS_PER_POLL = 500,
    PIVOTS_PER_ROW = 50, /* more means that Clp is cycling */
    CLP_OPTIMAL = 0,
    CLP_OUT_OF_PIVOTS = 3
};

/* Goes on in bursts, so that a request to stop is seen. */
static void pivot(const mwu_context *context, Clp_Simplex *model,
                  int (*simplex)(Clp_Simplex *, int))
{
    for (int64_t left = PIVOTS_PER_ROW * (int64_t)Clp_numberRows(model);
         left > 0 && Clp_status(model) == CLP_OUT_OF_PIVOTS && !mwu_context_stopped(context);
         left -= PIVOTS_PER_POLL) {
        simplex(model, 0);
    }
}

static bool solve(const mwu_context *context, const simplex_program *program, double *x)
{
    Clp_Simplex *model = Clp_newModel();
    Clp_setLogLevel(model, 0);
    Clp_loadProblem(model, program->columns, program->rows, program->starts, program->indices,
                    program->entries, NULL, program->most, program->costs, program->lower,
                    program->upper);
    Clp_scaling(model, 0); /* its tolerances would then apply to rows of another size */
    Clp_setPrimalTolerance(model, FEASIBILITY);
    Clp_setColSolution(model, x);
    /* The first pivots, a values pass, take x to a vertex and must not be cut short. */
    Clp_setMaximumIterations(model, program->columns + PIVOTS_PER_POLL);
    Clp_primal(model, 1);
    Clp_setMaximumIterations(model, PIVOTS_PER_POLL);
    pivot(context, model, Clp_primal);
    /* The primal simplex leaves x a tolerance off its bounds, which the dual simplex mends. */
    if (Clp_status(model) == CLP_OPTIMAL) {
        Clp_dual(model, 0);
        pivot(context, model, Clp_dual);
    }
    const bool solved = Clp_status(model) == CLP_OPTIMAL;
    if (solved) {
        memcpy(x, Clp_getColSolution(model), (size_t)program->columns * sizeof *x);
    }
    Clp_deleteModel(model);
    return solved;
}

const simplex_table mwu_simplex_1 = {solve};
