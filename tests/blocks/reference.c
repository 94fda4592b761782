/* The full LP of a block problem, with a column for every atom. It shares no code with a method. */
#include "blocks/problem.h"
#include "support/files.h"

#include <Clp_C_Interface.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Each resource's row is in units of an atom's load on it, which suits Clp's tolerances. */
static double get_row_scale(const block_problem *problem, int32_t i)
{
    return problem->blocks / problem->sizes[i];
}

/* The rows are the resources and then the blocks. The last column is t, fixed at 1 under a cost. */
static void load_columns(Clp_Simplex *model, const block_problem *problem)
{
    const int32_t resources = problem->resources;
    const int atoms = problem->blocks * problem->choices;
    const mwu_goal goal = problem->shape.goal;
    const int64_t room = (int64_t)(atoms + 1) * (resources + 1);
    CoinBigIndex *starts = mwu_array_create(atoms + 2, sizeof *starts);
    int *rows = mwu_array_create(room, sizeof *rows);
    double *entries = mwu_array_create(room, sizeof *entries);
    double *costs = mwu_array_create(atoms + 1, sizeof *costs);
    assert_true(starts && rows && entries && costs);
    CoinBigIndex used = 0;
    for (int k = 0; k <= atoms; k++) {
        for (int32_t i = 0; i < resources; i++) {
            const double load = k < atoms ? problem->atoms[k].loads[i] : -problem->limits[i];
            rows[used] = i;
            entries[used] = load * get_row_scale(problem, i);
            used += load != 0;
        }
        if (k < atoms) {
            rows[used] = resources + k / problem->choices;
            entries[used++] = 1;
            costs[k] = goal == MWU_MIN_COST ? problem->atoms[k].cost / problem->cost_unit : 0;
        }
        starts[k + 1] = used;
    }
    costs[atoms] = problem->blocks * (goal == MWU_MIN_MAX ? 1 : goal == MWU_MAX_MIN ? -1 : 0);
    Clp_loadProblem(model, atoms + 1, resources + problem->blocks, starts, rows, entries, NULL,
                    NULL, costs, NULL, NULL);
    Clp_columnLower(model)[atoms] = goal == MWU_MIN_COST ? 1 : -DBL_MAX;
    Clp_columnUpper(model)[atoms] = goal == MWU_MIN_COST ? 1 : DBL_MAX;
    free(starts);
    free(rows);
    free(entries);
    free(costs);
}

double block_problem_solve(const block_problem *problem)
{
    Clp_Simplex *model = Clp_newModel();
    Clp_setLogLevel(model, 0);
    Clp_setPrimalTolerance(model, 1e-9);
    Clp_setDualTolerance(model, 1e-9);
    load_columns(model, problem);
    double *lower = Clp_rowLower(model);
    double *upper = Clp_rowUpper(model);
    for (int32_t i = 0; i < problem->resources; i++) {
        lower[i] = problem->relations[i] == MWU_AT_MOST ? -DBL_MAX : 0;
        upper[i] = problem->relations[i] == MWU_AT_LEAST ? DBL_MAX : 0;
    }
    for (int32_t row = problem->resources; row < problem->resources + problem->blocks; row++) {
        lower[row] = problem->shape.flags & MWU_OPTIONAL_BLOCKS ? 0 : 1;
        upper[row] = 1;
    }
    Clp_initialDualSolve(model);
    const bool solved = Clp_isProvenOptimal(model);
    assert_true(solved || Clp_isProvenPrimalInfeasible(model));
    const double optimum = problem->shape.goal == MWU_MIN_COST
                               ? Clp_getObjValue(model) * problem->cost_unit
                               : Clp_getColSolution(model)[Clp_getNumCols(model) - 1];
    Clp_deleteModel(model);
    return solved ? optimum : NAN;
}
