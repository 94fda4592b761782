/* The oracles: a column or nothing for each block, and the knapsack for all blocks at once. */
#include "covering.h"

#include <math.h>

static mwu_atom column_atom(const mwu_columns *matrix, int32_t column)
{
    const int64_t first = matrix->starts[column];
    return (mwu_atom){.block = column,
                      .count = (int32_t)(matrix->starts[column + 1] - first),
                      .indices = matrix->indices + first,
                      .loads = matrix->loads ? matrix->loads + first : NULL,
                      .load = 1,
                      .cost = matrix->costs[column],
                      .lent = true};
}

mwu_status cover_respond(mwu_context *context, const void *instance, void *scratch,
                         const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    (void)scratch;
    const mwu_columns *matrix = &((const cover_instance *)instance)->core.matrix;
    double sum = 0;
    for (int32_t j = query->first; j < query->last; j++) {
        const double value =
            query->cost_weight * matrix->costs[j] + cover_least_price(matrix, j, query->weights);
        if (value < 0) {
            const mwu_atom atom = column_atom(matrix, j);
            mwu_answer_emit(answer, &atom);
            sum += value;
        }
    }
    *bound = sum;
    return MWU_OK;
}

cover_knapsack cover_solve_knapsack(const cover_instance *cover, cover_scratch *scratch,
                                    const double *weights)
{
    const cover_core *core = &cover->core;
    const double *costs = core->matrix.costs;
    mwu_knapsack_item *items = scratch->items;
    const double side = cover->variant->side;
    double demand = 0;
    for (int32_t i = 0; i < core->rows; i++) {
        demand -= side * weights[i] * core->demands[i];
    }
    int32_t count = 0;
    for (int32_t j = 0; j < core->columns; j++) {
        const double price = fabs(cover_least_price(&core->matrix, j, weights));
        scratch->prices[j] = price;
        if (price > 0 || side < 0) {
            const double key = price > 0 ? costs[j] / price : -INFINITY;
            items[count++] = (mwu_knapsack_item){.key = key, .size = price, .id = j};
        }
    }
    cover_knapsack best = {.cost_weight = 1};
    if (count == 0) {
        return best;
    }
    /* Without weights, every column of a packing fits. */
    best.whole =
        side < 0 && demand == 0 ? count : mwu_knapsack_fill(items, count, demand, &best.part);
    double key = best.whole < count ? items[best.whole].key : -INFINITY;
    for (int32_t k = 0; best.whole == count && k < count; k++) {
        key = fmax(key, items[k].key);
    }
    /* Rounded so that the items not taken whole add nothing to the bound. */
    if (key > -INFINITY) {
        best.cost_weight = fmin(fmax((side + 4 * DBL_EPSILON) / key, DBL_MIN), DBL_MAX);
    }
    for (int32_t k = 0; k < count; k++) {
        const double value = best.cost_weight * costs[items[k].id] - side * items[k].size;
        best.bound += value < 0 ? value : 0;
    }
    return best;
}

static mwu_status solve_aggregate(mwu_context *context, const void *instance, void *memory,
                                  const mwu_query *query, mwu_answer *answer, double *cost_weight,
                                  double *bound)
{
    (void)context;
    const cover_core *core = &((const cover_instance *)instance)->core;
    cover_scratch *scratch = memory;
    const cover_knapsack best = cover_solve_knapsack(instance, scratch, query->weights);
    /* The atoms must go out in order of block, so the prices make way for the masses. */
    double *masses = scratch->prices;
    for (int32_t j = 0; j < core->columns; j++) {
        masses[j] = 0;
    }
    for (int32_t k = 0; k < best.whole; k++) {
        masses[scratch->items[k].id] = 1;
    }
    if (best.part > 0) {
        masses[scratch->items[best.whole].id] = best.part;
    }
    for (int32_t j = 0; j < core->columns; j++) {
        if (masses[j] > 0) {
            const mwu_atom atom = column_atom(&core->matrix, j);
            mwu_answer_emit_part(answer, &atom, masses[j]);
        }
    }
    *cost_weight = best.cost_weight;
    *bound = best.bound;
    return MWU_OK;
}

const mwu_ext_aggregate cover_aggregate = {.solve = solve_aggregate};

static void measure_widths(const void *instance, double *widths, double *cost)
{
    const cover_core *core = &((const cover_instance *)instance)->core;
    for (int32_t i = 0; i < core->rows; i++) {
        widths[i] = 0;
    }
    *cost = 0;
    for (int32_t j = 0; j < core->columns; j++) {
        cover_add_column(&core->matrix, j, 1, widths);
        *cost += fabs(core->matrix.costs[j]);
    }
}

const mwu_ext_width cover_width = {.measure = measure_widths};
