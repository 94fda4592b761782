/* From the weights of a covering core to prices for the whole model. */
#include "cover.h"

/* Scales a column's rows down until it is not overpriced. For a sufficient column, that lowers b.y
 * by no more than its excess cost the bound, and it raises no other price. */
static void lower_price(const mwu_columns *matrix, int32_t column, double *y)
{
    const int64_t first = matrix->starts[column];
    const int64_t last = matrix->starts[column + 1];
    const double price = cover_price(matrix, column, y);
    /* The price must stay below the cost however the next sum of it rounds. */
    const double margin = 1 + 2 * cover_sum_error(matrix, column);
    for (int64_t k = first; price > matrix->costs[column] && k < last; k++) {
        y[matrix->indices[k]] *= matrix->costs[column] / (price * margin);
    }
}

/* The core bounds a sufficient column by the most that is of use, U = max b_i / a_i, and charges U
 * times its excess price. Without the excess, its true bound, even an infinite one, is free. */
static void remove_excess(const cover_instance *cover, double *y)
{
    const lp_model *model = &cover->model;
    const cover_core *core = &cover->core;
    const mwu_columns matrix = cover_model_matrix(model);
    for (int32_t column = 0; column < core->columns + core->dominated_columns; column++) {
        const int32_t j = core->model_columns[column];
        if (model->upper[j] - model->lower[j] != core->spans[column]) {
            lower_price(&matrix, j, y);
        }
    }
}

void cover_complete_prices(const cover_instance *cover, double *rooms, double *y)
{
    const cover_core *core = &cover->core;
    if (core->forced) {
        double *prices = rooms;
        for (int32_t row = 0; row < core->rows; row++) {
            prices[row] = y[core->model_rows[row]];
        }
        /* An excess would be charged again for each column that this one dominates. */
        for (int32_t column = 0; column < core->columns; column++) {
            lower_price(&core->matrix, column, prices);
        }
        for (int32_t row = 0; row < core->rows; row++) {
            y[core->model_rows[row]] = prices[row];
        }
        for (int32_t n = 0; n < core->forced_count; n++) {
            y[core->forced[n].row] = core->forced[n].price;
        }
    }
    remove_excess(cover, y);
}
