/* Reduces a model to its core: see cover_core. */
#include "cover.h"

#include <math.h>

/* A row short by this share of its right-hand side counts as met, as 0.1 + 0.7 meets 0.8. */
#define ROUNDING_SHARE (64 * DBL_EPSILON)
/* Infeasibility is final, so it must clear the rounding of a long row's sum. */
#define SUPPLY_TOLERANCE 1e-12

typedef struct reduction {
    const lp_model *model;
    mwu_columns matrix;
    double *needs;      /* [model rows]: what the bases leave to cover; 0 if nothing */
    int32_t *positions; /* [model rows]: in the core, or -1 */
    bool unit;          /* every entry and every need is 1, as in a set system */
} reduction;

/* The amount of a column beyond which it meets no further need: max of need / entry. */
static double implied_bound(const reduction *work, int32_t column)
{
    const mwu_columns *matrix = &work->matrix;
    if (work->unit) {
        return matrix->starts[column] < matrix->starts[column + 1];
    }
    double most = 0;
    for (int64_t k = matrix->starts[column]; k < matrix->starts[column + 1]; k++) {
        const double need = work->needs[matrix->indices[k]];
        const double entry = cover_load(matrix, k);
        if (most * entry < need) {
            most = need / entry;
            most = most * entry < need ? nextafter(most, INFINITY) : most;
        }
    }
    return most;
}

/* Starts each column at its lower bound, and one that costs nothing as high as is of use. */
static mwu_status set_bases(mwu_context *context, reduction *work, double *bases)
{
    const lp_model *model = work->model;
    for (int32_t i = 0; i < model->rows; i++) {
        work->needs[i] = model->row_lower[i];
    }
    for (int32_t j = 0; j < model->columns; j++) {
        bases[j] = model->lower[j];
        if (model->costs[j] == 0) {
            bases[j] = fmin(model->upper[j], bases[j] + implied_bound(work, j));
        }
        if (!isfinite(bases[j] * model->costs[j])) {
            return cover_refuse_range(context, model, j);
        }
        if (bases[j] > 0) {
            cover_add_column(&work->matrix, j, -bases[j], work->needs);
        }
    }
    return MWU_OK;
}

static void choose_rows(reduction *work, cover_core *core)
{
    const lp_model *model = work->model;
    work->unit = !model->values;
    for (int32_t i = 0; i < model->rows; i++) {
        const double rounding = ROUNDING_SHARE * fabs(model->row_lower[i]);
        const bool needed = work->needs[i] > rounding;
        work->positions[i] = needed ? core->rows : -1;
        work->needs[i] = needed ? work->needs[i] : 0;
        work->unit = work->unit && work->needs[i] == 1;
        if (needed) {
            core->model_rows[core->rows] = i;
            core->demands[core->rows++] = work->needs[i];
        }
    }
}

static mwu_status choose_columns(mwu_context *context, const reduction *work, cover_core *core)
{
    const lp_model *model = work->model;
    for (int32_t j = 0; j < model->columns; j++) {
        const double room = model->upper[j] - model->lower[j];
        const double implied = implied_bound(work, j);
        const double span = room < implied ? room : implied;
        if (model->costs[j] == 0 || span == 0) {
            continue;
        }
        const int32_t column = core->columns++;
        core->model_columns[column] = j;
        core->spans[column] = span;
        core->sufficient[column] = room >= implied;
        core->costs[column] = model->costs[j] * span;
        if (!isnormal(core->costs[column])) {
            return cover_refuse_range(context, model, j);
        }
    }
    return MWU_OK;
}

/* Names the first row that all the columns together cannot cover. `supplies` is working memory. */
static mwu_status check_supplies(mwu_context *context, const lp_model *model, cover_core *core,
                                 double *supplies)
{
    for (int32_t row = 0; row < core->rows; row++) {
        supplies[row] = 0;
    }
    int32_t met = 0; /* the rows before this one have enough; once all do, the rest is not needed */
    for (int32_t column = 0; column < core->columns && met < core->rows; column++) {
        cover_add_column(&core->matrix, column, 1, supplies);
        while (met < core->rows && supplies[met] >= core->demands[met]) {
            met++;
        }
    }
    for (int32_t row = 0; row < core->rows; row++) {
        const int32_t i = core->model_rows[row];
        const double wanted = model->row_lower[i];
        const double missing = core->demands[row] - supplies[row];
        if (supplies[row] == 0 || missing > SUPPLY_TOLERANCE * wanted) {
            return MWU_FAIL(context, MWU_INFEASIBLE,
                            "row %s cannot be covered: it needs %.15g, and its columns at their "
                            "upper bounds give %.15g",
                            lp_model_name(model, model->row_names, i).text, wanted,
                            wanted - missing);
        }
        core->demands[row] = fmin(core->demands[row], supplies[row]);
    }
    return MWU_OK;
}

mwu_status cover_reduce(mwu_context *context, const lp_model *model, double *rooms,
                        int32_t *positions, cover_core *core)
{
    reduction work = {.model = model, .matrix = cover_model_matrix(model)};
    work.needs = rooms;
    work.positions = positions;
    for (int32_t i = 0; i < model->rows; i++) {
        if (model->row_lower[i] == INFINITY) {
            return MWU_FAIL(context, MWU_INFEASIBLE, "row %s cannot be covered: it needs infinity",
                            lp_model_name(model, model->row_names, i).text);
        }
    }
    mwu_status status = set_bases(context, &work, core->bases);
    if (status) {
        return status;
    }
    choose_rows(&work, core);
    status = choose_columns(context, &work, core);
    status = status ? status : cover_fill_matrix(context, model, positions, core);
    status = status ? status : check_supplies(context, model, core, rooms);
    return status ? status : cover_presolve(context, model, core);
}
