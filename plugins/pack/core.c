/* Reduces a packing LP to its core, and gives the rows that went their prices. */
#include "pack.h"

/* A row overfilled by this share of its right-hand side is just full, as 0.1 + 0.2 fills 0.3. */
#define FULL_TOLERANCE 1e-12

/* What the lower bounds leave of each right-hand side; below 0 where they overfill it. */
static void measure_rooms(const lp_model *model, double *rooms)
{
    const mwu_columns matrix = cover_model_matrix(model);
    for (int32_t i = 0; i < model->rows; i++) {
        rooms[i] = model->row_upper[i];
    }
    for (int32_t j = 0; j < model->columns; j++) {
        if (model->lower[j] > 0) {
            cover_add_column(&matrix, j, -model->lower[j], rooms);
        }
    }
}

/* The most of a column that fits, and in *tightest the entry that says so, if any does. */
static double implied_bound(const mwu_columns *matrix, int32_t column, const double *rooms,
                            int64_t *tightest)
{
    double most = INFINITY;
    for (int64_t k = matrix->starts[column]; k < matrix->starts[column + 1]; k++) {
        const double room = rooms[matrix->indices[k]];
        const double fits = matrix->loads ? room / matrix->loads[k] : room;
        if (fits < most) {
            most = fits * cover_load(matrix, k) > room ? nextafter(fits, 0) : fits;
            *tightest = k;
        }
    }
    return most > 0 ? most : 0;
}

static mwu_status check_rooms(mwu_context *context, const lp_model *model, const double *rooms)
{
    for (int32_t i = 0; i < model->rows; i++) {
        const double limit = model->row_upper[i];
        if (limit < 0 || rooms[i] < -FULL_TOLERANCE * limit) {
            return MWU_FAIL(context, MWU_INFEASIBLE,
                            "row %s is overfilled: it holds %.15g, and its columns at their lower "
                            "bounds give %.15g",
                            lp_model_name(model, model->row_names, i).text, limit,
                            isinf(limit) ? 0 : limit - rooms[i]);
        }
    }
    return MWU_OK;
}

/* Lists the columns that have a profit and room. `demands` gets what they could put on each row. */
static mwu_status measure_columns(mwu_context *context, const lp_model *model, const double *rooms,
                                  cover_core *core)
{
    const mwu_columns matrix = cover_model_matrix(model);
    for (int32_t j = 0; j < model->columns; j++) {
        core->bases[j] = model->lower[j];
        if (!isfinite(model->lower[j] * model->costs[j])) {
            return cover_refuse_range(context, model, j);
        }
        int64_t tightest = -1;
        const double implied = implied_bound(&matrix, j, rooms, &tightest);
        const double range = model->upper[j] - model->lower[j];
        const double span = range < implied ? range : implied;
        if (model->costs[j] <= 0 || span == 0) {
            continue;
        }
        bool limited = isfinite(span);
        for (int64_t k = matrix.starts[j]; !limited && k < matrix.starts[j + 1]; k++) {
            limited = isfinite(rooms[matrix.indices[k]]);
        }
        if (!limited) {
            return MWU_FAIL(context, MWU_UNBOUNDED,
                            "column %s improves the objective, and no row or bound limits it",
                            lp_model_name(model, model->column_names, j).text);
        }
        if (!isnormal(model->costs[j] * span)) {
            return cover_refuse_range(context, model, j);
        }
        core->model_columns[core->columns] = j;
        core->sufficient[core->columns] = range >= implied;
        core->spans[core->columns++] = span;
        cover_add_column(&matrix, j, span, core->demands);
    }
    return MWU_OK;
}

/* A column in none of the rows that are left goes to its bound. */
static void choose_columns(const lp_model *model, const int32_t *positions, cover_core *core)
{
    int32_t kept = 0;
    for (int32_t column = 0; column < core->columns; column++) {
        const int32_t j = core->model_columns[column];
        const double span = core->spans[column];
        bool contested = false;
        for (int64_t k = model->starts[j]; !contested && k < model->starts[j + 1]; k++) {
            contested = positions[model->indices[k]] >= 0;
        }
        if (contested) {
            core->model_columns[kept] = j;
            core->sufficient[kept] = core->sufficient[column];
            core->spans[kept] = span;
            core->costs[kept++] = -model->costs[j] * span;
        } else {
            core->bases[j] = fmin(model->upper[j], core->bases[j] + span);
        }
    }
    core->columns = kept;
}

mwu_status pack_reduce(mwu_context *context, const lp_model *model, double *rooms,
                       int32_t *positions, cover_core *core)
{
    measure_rooms(model, rooms);
    mwu_status status = check_rooms(context, model, rooms);
    status = status ? status : measure_columns(context, model, rooms, core);
    if (status) {
        return status;
    }
    for (int32_t i = 0; i < model->rows; i++) {
        const bool binds = rooms[i] > 0 && core->demands[i] > rooms[i];
        positions[i] = binds ? core->rows : -1;
        if (binds) {
            core->model_rows[core->rows] = i;
            core->demands[core->rows++] = rooms[i];
        }
    }
    choose_columns(model, positions, core);
    return cover_fill_matrix(context, model, positions, core);
}

/* Where a row, not the column's own bound, is what limits a column, the profit that its price does
 * not explain is charged to that row. That adds to the bound just what the core counted for it. */
void pack_complete_prices(const cover_instance *pack, double *rooms, double *y)
{
    const lp_model *model = &pack->model;
    const mwu_columns matrix = cover_model_matrix(model);
    measure_rooms(model, rooms);
    for (int32_t j = 0; j < model->columns; j++) {
        const double missing = model->costs[j] - cover_least_price(&matrix, j, y);
        int64_t k = -1;
        if (missing > 0 &&
            implied_bound(&matrix, j, rooms, &k) < model->upper[j] - model->lower[j]) {
            /* The price must stay above the profit however the next sum of it rounds. */
            const double margin = 4 * cover_sum_error(&matrix, j) * model->costs[j];
            y[matrix.indices[k]] += (missing + margin) / cover_load(&matrix, k);
        }
    }
}
