/* The solution as arrays, and prices for a warm start. */
#include "common/arrays.h"
#include "covering.h"

static mwu_status lend_arrays(mwu_context *context, const void *instance, void *solution,
                              void *arrays)
{
    (void)context;
    const lp_model *model = &((const cover_instance *)instance)->model;
    const cover_answer *found = solution;
    *(mwu_lp_solution *)arrays = (mwu_lp_solution){
        .rows = model->rows, .columns = model->columns, .x = found->x, .y = found->y};
    return MWU_OK;
}

const mwu_ext_output cover_output = {.lend = lend_arrays};

static int32_t count_prices(const void *instance)
{
    return ((const cover_instance *)instance)->model.rows;
}

static const double *lend_prices(const void *solution)
{
    return ((const cover_answer *)solution)->y;
}

static mwu_status translate_prices(mwu_context *context, const void *instance, const double *y,
                                   double *weights)
{
    const cover_instance *cover = instance;
    array_check check = {context, MWU_OK};
    array_check_reals(&check, "weights", y, cover->model.rows,
                      (array_range){0, DBL_MAX, "at least 0, as the price of a row"});
    for (int32_t row = 0; row < cover->core.rows; row++) {
        weights[row] = -cover->variant->side * y[cover->core.model_rows[row]];
    }
    return check.status;
}

const mwu_ext_weights cover_weights = {
    .count = count_prices, .lend = lend_prices, .translate = translate_prices};
