#include "hull.h"

#include "core/clp.h"

#include <math.h>

/* Well inside the 1e-9 to which the engine checks a solution. */
static const double FEASIBILITY = 1e-11;
static const double OPTIMALITY = 1e-10;

/* In the nearest point, a unit of violation costs this many times the optimum's size: enough to
 * come first, and little enough to leave Clp the digits for the cost. */
static const double PENALTY = 1e4;

/* The rows are the set's and then one for each part. The last column is a ratio goal's value. Marks
 * the rows of which a margin can be asked; not so of a load that cannot go below 0. */
static void fill_columns(lp_lines *columns, const cut_set *set, double size, bool *yielding)
{
    const double load_unit = set->by_cost ? 1 : size;
    for (int64_t k = 0; k < set->count; k++) {
        const cut *each = &set->cuts[k];
        bool moderate = fabs(each->cost / size) <= LARGEST_ENTRY;
        for (int32_t row = 0; row < set->rows; row++) {
            moderate &= fabs(each->loads[row] / load_unit) <= LARGEST_ENTRY;
        }
        lines_begin(columns, 0, moderate ? DBL_MAX : 0, moderate ? each->cost / size : 0);
        for (int32_t row = 0; moderate && row < set->rows; row++) {
            lines_put(columns, row, each->loads[row] / load_unit);
            yielding[row] |= each->loads[row] < 0 || (each->loads[row] > 0 && set->limits[row] > 0);
        }
        lines_put(columns, set->rows + each->part, 1);
    }
    if (!set->by_cost) {
        lines_begin(columns, -DBL_MAX, DBL_MAX, 1);
        for (int32_t row = 0; row < set->rows; row++) {
            lines_put(columns, row, -1);
        }
    }
}

static void set_limits(Clp_Simplex *model, const cut_set *set, const bool *yielding, double margin)
{
    double *lower = Clp_rowLower(model);
    double *upper = Clp_rowUpper(model);
    for (int32_t row = 0; row < set->rows; row++) {
        const bool equation = cuts_is_equation(set, row);
        lower[row] = equation ? set->limits[row] : -DBL_MAX;
        upper[row] = set->limits[row] - (yielding[row] && !equation ? margin : 0);
    }
    for (int row = set->rows; row < set->rows + set->parts; row++) {
        lower[row] = upper[row] = 1;
    }
}

/* The primal simplex leaves masses a tolerance off their bounds, and can miss a thin feasible
 * region. The dual simplex mends both. */
static bool optimise(const mwu_context *context, Clp_Simplex *model)
{
    clp_run(context, model, Clp_primal, FEASIBILITY);
    return Clp_status(model) != CLP_OUT_OF_PIVOTS && clp_run(context, model, Clp_dual, FEASIBILITY);
}

/* Lets every row be broken, at a price. */
static void loosen(Clp_Simplex *model, const cut_set *set)
{
    const CoinBigIndex starts[] = {0, 1, 2};
    const double least[] = {0, 0};
    const double most[] = {DBL_MAX, DBL_MAX};
    const double costs[] = {PENALTY, PENALTY};
    const double entries[] = {-1, 1};
    for (int row = 0; row < set->rows; row++) {
        const int rows[] = {row, row};
        Clp_addColumns(model, cuts_is_equation(set, row) ? 2 : 1, least, most, costs, starts, rows,
                       entries);
    }
}

static mwu_status offer(mwu_run *run, cut_set *set, mwu_mix *mix, const double *masses,
                        double *value)
{
    mwu_status status = mwu_mix_scale(mix, 0, set->form->blocks, 0);
    for (int64_t k = 0; k < set->count; k++) {
        cut *each = &set->cuts[k];
        each->mass = fmin(fmax(masses[k], 0), 1);
        for (int32_t a = 0; each->mass > 0 && a < each->atom_count && status == MWU_OK; a++) {
            status = mwu_mix_add(mix, &each->atoms[a], each->mass);
        }
    }
    return status == MWU_OK ? mwu_run_offer(run, mix, 1, value) : status;
}

static void read_point(const cut_set *set, const double *prices, double size, double *point)
{
    for (int32_t row = 0; row < set->rows; row++) {
        const double weight = -prices[row] * (set->by_cost ? size : 1);
        point[row] = isfinite(weight) && (weight > 0 || cuts_is_equation(set, row)) ? weight : 0;
    }
}

mwu_status hull_offer(mwu_run *run, cut_set *set, mwu_mix *mix, double size, double *point,
                      bool *found)
{
    mwu_context *context = mwu_run_get_context(run);
    lp_lines columns;
    bool *yielding = mwu_array_create(set->rows, sizeof *yielding);
    *found = false;
    if (!yielding || !lines_init(&columns, set->count + 1, (set->count + 1) * (set->rows + 1))) {
        free(yielding);
        return MWU_OUT_OF_MEMORY(context);
    }
    fill_columns(&columns, set, size, yielding);
    Clp_Simplex *model = clp_load(&columns, set->rows + set->parts);
    Clp_setDualTolerance(model, OPTIMALITY);
    mwu_status status = MWU_OK;
    double value = INFINITY;
    const bool approximate = set->form->flags & MWU_APPROXIMATE;
    const size_t tries = approximate ? 1 : sizeof CLP_MARGINS / sizeof *CLP_MARGINS;
    for (size_t k = 0; k < tries && status == MWU_OK && value == INFINITY; k++) {
        set_limits(model, set, yielding, CLP_MARGINS[k]);
        bool solved = optimise(context, model);
        if (!solved && approximate) {
            loosen(model, set);
            solved = optimise(context, model);
        }
        if (!solved) {
            break;
        }
        *found = true;
        read_point(set, Clp_getRowPrice(model), size, point);
        status = offer(run, set, mix, Clp_getColSolution(model), &value);
    }
    Clp_deleteModel(model);
    free(columns.entries);
    free(yielding);
    return status;
}
