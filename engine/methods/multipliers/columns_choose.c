/* Picks the working set: the rows that may bind, the columns with mass and the best of the rest. */
#include "methods/multipliers/columns.h"

#include <string.h>

/* Price ratios are counted in this many classes of equal width, with a price ratio of 1 in the
 * middle. */
#define CLASSES 512
/* Columns without mass join the set up to this share of those with mass, plus a few. */
#define NEWCOMER_SHARE 0.5
#define FEW_NEWCOMERS 32
/* A column at its bound counts as this many, since its rows can only be helped by newcomers. */
#define FULL_COLUMN_WORTH 16
/* A packing has many full columns, which would let in newcomers that stand no chance. So after the
 * first round they need this price ratio. */
#define LEAST_PACKING_RATIO 0.85F
/* A row is left out when its slack is above SAFE_SLACK and its weight is within NEAR_FLOOR times
 * the floor, which is what the floor alone sustains at that slack. */
#define NEAR_FLOOR 5
#define SAFE_SLACK 0.2

static inline int32_t classify(float price_ratio)
{
    return price_ratio < 2 ? (int32_t)(price_ratio * (CLASSES / 2.0F)) : CLASSES - 1;
}

static void choose_rows(columns_set *set, const columns_point *point, double multiplier_floor,
                        bool first)
{
    /* In a packing, the columns of a row that is left out rush in. That is worth the risk only
     * where many rows must be slack, as there are more of them than columns. */
    const bool may_idle = point->side > 0 || point->form->resources > point->form->blocks;
    set->rows = 0;
    for (int32_t i = 0; i < point->form->resources; i++) {
        const double violation = point->violations[i];
        set->pinned[i] |= !first && set->positions[i] < 0 && violation > 0;
        const bool idle = may_idle && !first && !set->pinned[i] && violation < -SAFE_SLACK &&
                          point->weights[i] < NEAR_FLOOR * multiplier_floor * point->scales[i];
        set->positions[i] = point->scales[i] > 0 && !idle ? set->rows++ : -1;
    }
}

/* Returns whether every column that may join was taken. */
static bool choose_by_ratio(columns_set *set, const columns_point *point, bool first)
{
    const int32_t columns = point->form->blocks;
    int32_t counts[CLASSES] = {0};
    int64_t used = 0;
    const double *masses = point->masses;
    const float *price_ratios = point->price_ratios;
    /* Neither loop branches on whether a column has mass, which no processor can guess. */
    for (int32_t j = 0; j < columns; j++) {
        const bool has_mass = masses[j] > 0;
        used += has_mass + (masses[j] >= point->most_mass) * (FULL_COLUMN_WORTH - 1);
        if (price_ratios[j] >= 0) {
            counts[classify(price_ratios[j])] += !has_mass;
        }
    }
    int64_t room = (int64_t)(first ? set->rows : NEWCOMER_SHARE * used) + FEW_NEWCOMERS;
    int32_t last_class = CLASSES - 1;
    for (; last_class > 0 && room >= counts[last_class]; last_class--) {
        room -= counts[last_class];
    }
    if (point->side < 0 && !first && last_class < classify(LEAST_PACKING_RATIO)) {
        last_class = classify(LEAST_PACKING_RATIO);
        room = 0;
    }
    const bool all = room >= counts[last_class];
    bool *chosen = set->chosen;
    for (int32_t j = 0; j < columns; j++) {
        const int32_t rank = classify(price_ratios[j]);
        const int32_t has_mass = masses[j] > 0;
        const int32_t ties = (rank == last_class) & (has_mass ^ 1);
        chosen[j] = (rank >= 0) & (has_mass | (rank > last_class) | (ties & (room > 0)));
        room -= ties;
    }
    return all;
}

/* A number that orders columns by their price ratio, which is above 0, and then by earliness. It is
 * a positive, finite double with the float's bits above the column's. */
static double make_bid(float price_ratio, int32_t column)
{
    uint32_t high = 0;
    memcpy(&high, &price_ratio, sizeof high);
    const uint64_t bits = (uint64_t)high << 32 | (uint32_t)(INT32_MAX - column);
    double bid = 0;
    memcpy(&bid, &bits, sizeof bid);
    return bid;
}

static int32_t get_bidder(double bid)
{
    uint64_t bits = 0;
    memcpy(&bits, &bid, sizeof bits);
    return INT32_MAX - (int32_t)(bits & INT32_MAX);
}

static void collect_bids(const columns_point *point, int32_t part, float least)
{
    const mwu_columns matrix = *point->matrix;
    double *bids = point->part_rows + (int64_t)part * point->form->resources;
    memset(bids, 0, (size_t)point->form->resources * sizeof *bids);
    const int32_t last = columns_find_part(point, part + 1);
    for (int32_t j = columns_find_part(point, part); j < last; j++) {
        if ((point->price_ratios[j] > least) & (point->masses[j] <= 0)) {
            const double bid = make_bid(point->price_ratios[j], j);
            for (int64_t k = matrix.starts[j]; k < matrix.starts[j + 1]; k++) {
                double *best = &bids[matrix.indices[k]];
                *best = *best > bid ? *best : bid;
            }
        }
    }
}

/* The best columns often crowd into a few heavy rows. So each row also gets its own best, among
 * those with a higher price ratio than `least`. */
static void choose_for_rows(columns_set *set, const columns_point *point, float least)
{
    const int32_t rows = point->form->resources;
#pragma omp parallel for num_threads(point->parts) schedule(static, 1)
    for (int32_t part = 0; part < point->parts; part++) {
        collect_bids(point, part, least);
    }
    for (int32_t i = 0; i < rows; i++) {
        double best = 0;
        for (int32_t part = 0; part < point->parts; part++) {
            const double bid = point->part_rows[(int64_t)part * rows + i];
            best = best > bid ? best : bid;
        }
        if (best > 0 && set->positions[i] >= 0) {
            set->chosen[get_bidder(best)] = true;
        }
    }
}

void columns_choose(columns_set *set, const columns_point *point, double multiplier_floor,
                    bool first)
{
    choose_rows(set, point, multiplier_floor, first);
    if (!choose_by_ratio(set, point, first)) {
        choose_for_rows(set, point, first ? 0 : 1);
    }
}

double columns_measure_missed(const columns_set *set, const columns_point *point)
{
    const mwu_form *form = point->form;
    double violation = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        violation += set->positions[i] < 0 && point->violations[i] > 0 ? point->violations[i] : 0;
    }
    float price_ratio = 1;
#pragma omp parallel for num_threads(point->parts) reduction(max : price_ratio)
    for (int32_t j = 0; j < form->blocks; j++) {
        const float left_out = point->price_ratios[j] * (float)(1 - set->chosen[j]);
        price_ratio = left_out > price_ratio ? left_out : price_ratio;
    }
    return violation / form->resources + (1 - 1 / price_ratio);
}
