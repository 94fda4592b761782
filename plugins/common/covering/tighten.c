/* The dual bound. The knapsack finds the best scale for all the weights together. Scaling each row
 * by itself, until its most overpriced column is priced at cost, often does better. In a packing
 * all is mirrored: weights shrink where they grow here, and columns are underpriced. */
#include "covering.h"

#include <math.h>

/* No weight grows by more than this factor, so only the columns priced within it of their cost
 * can become overpriced, and the passes skip the rest. */
#define MOST_GROWTH 1.05
/* Later passes raise the rows that the first left without a tight column; few remain after 3. */
#define SCALING_PASSES 3

static int32_t list_near_columns(const cover_core *core, double side, cover_scratch *scratch,
                                 double cost_weight)
{
    /* The second factor is room for rounding. */
    const double reach = side * pow(MOST_GROWTH * MOST_GROWTH, side);
    int32_t count = 0;
    for (int32_t j = 0; j < core->columns; j++) {
        scratch->listed[count] = j;
        count += scratch->prices[j] * reach >= cost_weight * core->matrix.costs[j];
    }
    return count;
}

/* A column whose upper bound binds may be priced above its cost, so its price is only kept from
 * rising. Any other is brought down to its cost, which loses no more than its excess did. */
static void scale_rows(const cover_core *core, double side, cover_scratch *scratch, int32_t count,
                       const double *start, double cost_weight, double *weights)
{
    const mwu_columns *matrix = &core->matrix;
    double *factors = scratch->row_values[1]; /* times the side, so that the least wins */
    const double growth = pow(MOST_GROWTH, side);
    for (int32_t i = 0; i < core->rows; i++) {
        factors[i] = side * (weights[i] != 0 ? growth * (start[i] / weights[i]) : 1);
    }
    for (int32_t n = 0; n < count; n++) {
        const int32_t j = cover_get_listed(&core->matrix, scratch->listed, n, count);
        const double cost = cost_weight * matrix->costs[j];
        const double allowed = core->sufficient[j] ? cost : fmax(cost, side * scratch->prices[j]);
        const double price = fabs(cover_least_price(matrix, j, weights));
        const double factor = price > 0 ? allowed / price : INFINITY;
        for (int64_t k = matrix->starts[j]; k < matrix->starts[j + 1]; k++) {
            double *least = &factors[matrix->indices[k]];
            *least = factor < *least ? factor : *least;
        }
    }
    for (int32_t i = 0; i < core->rows; i++) {
        weights[i] *= side * factors[i];
    }
}

static mwu_status prove(mwu_context *context, const void *instance, void *memory,
                        const mwu_query *query, mwu_proof *proof)
{
    const cover_core *core = &((const cover_instance *)instance)->core;
    const double side = ((const cover_instance *)instance)->variant->side;
    cover_scratch *scratch = memory;
    const cover_knapsack best = cover_solve_knapsack(instance, scratch, query->weights);
    proof->cost_weight = best.cost_weight;
    proof->bound = best.bound;

    double *weights = scratch->row_values[0];
    for (int32_t i = 0; i < core->rows; i++) {
        weights[i] = query->weights[i];
    }
    const int32_t count = list_near_columns(core, side, scratch, best.cost_weight);
    for (int pass = 0; pass < SCALING_PASSES && !mwu_context_stopped(context); pass++) {
        scale_rows(core, side, scratch, count, query->weights, best.cost_weight, weights);
    }
    double bound = 0;
    for (int32_t n = 0; n < count; n++) {
        const int32_t j = cover_get_listed(&core->matrix, scratch->listed, n, count);
        const double value =
            best.cost_weight * core->matrix.costs[j] + cover_least_price(&core->matrix, j, weights);
        bound += value < 0 ? value : 0;
    }
    double gain = bound - best.bound;
    for (int32_t i = 0; i < core->rows; i++) {
        gain += (query->weights[i] - weights[i]) * core->demands[i];
    }
    if (gain > 0 && isfinite(gain)) {
        proof->bound = bound;
        for (int32_t i = 0; i < core->rows; i++) {
            proof->weights[i] = weights[i];
        }
    }
    return MWU_OK;
}

const mwu_ext_tighten cover_tighten = {.prove = prove};
