/* The passes over the whole matrix: the starting point, and the pricing pass of a point. */
#include "methods/multipliers/columns.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* With unit loads, rows whose limits are within this factor share one scale, so that a step
 * multiplies all its rows' weights alike. Further apart, the large limits would be too stiff. */
#define LIKE_LIMITS 4
/* A matrix may be symmetric if this share of its rows tie as the hardest for equal masses. */
#define TIED_SHARE 0.1
#define TIE_TOLERANCE 1e-9
/* Equal masses are kept as the start if they seem this near to optimal. */
#define GOOD_START 0.02
/* Entries for each thread: with fewer, waking it and summing its rows is a loss. */
#define LEAST_PART 1000000

static void set_scales(columns_point *point)
{
    const mwu_form *form = point->form;
    double least = INFINITY;
    double most = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        if (form->limits[i] > 0) {
            least = form->limits[i] < least ? form->limits[i] : least;
            most = form->limits[i] > most ? form->limits[i] : most;
        }
    }
    point->unit = !point->matrix->loads && most <= LIKE_LIMITS * least;
    point->unit_scale = 1 / least;
    for (int32_t i = 0; i < form->resources; i++) {
        if (form->limits[i] > 0) {
            point->scales[i] = 1 / (point->unit ? least : form->limits[i]);
        }
    }
}

/* Leaves two numbers for each row in the part's share of `part_rows`, side by side so that they
 * take one miss in the cache: its least offer times `side`, and the sum of its loads. */
static void collect_offers(const columns_point *point, int32_t part)
{
    const mwu_columns matrix = *point->matrix;
    const int64_t rows = point->form->resources;
    double *pairs = point->part_rows + 2 * rows * part;
    for (int64_t i = 0; i < rows; i++) {
        pairs[2 * i] = INFINITY;
    }
    const int32_t end = columns_find_part(point, part + 1);
    for (int32_t j = columns_find_part(point, part); j < end; j++) {
        const int64_t first = matrix.starts[j];
        const int64_t last = matrix.starts[j + 1];
        if (point->side * matrix.costs[j] <= 0 || first == last) {
            point->masses[j] = point->side > 0 ? matrix.costs[j] <= 0 : matrix.costs[j] < 0;
            point->price_ratios[j] = -1;
            continue;
        }
        const double share = matrix.costs[j] / (double)(last - first);
        for (int64_t k = first; k < last; k++) {
            double *pair = pairs + 2 * (int64_t)matrix.indices[k];
            const double offer = matrix.loads ? share / matrix.loads[k] : share;
            pair[0] = offer < pair[0] ? offer : pair[0];
            pair[1] += matrix.loads ? matrix.loads[k] : 1;
        }
    }
}

/* Each column shares its cost equally among its rows, and a row takes the least offer (the
 * greatest, under limits from above). No column then has a price ratio above 1. It also sums each
 * row's loads, in `violations`. */
static void start_weights(columns_point *point)
{
    const int64_t rows = point->form->resources;
#pragma omp parallel for num_threads(point->parts) schedule(static, 1)
    for (int32_t part = 0; part < point->parts; part++) {
        collect_offers(point, part);
    }
    for (int64_t i = 0; i < rows; i++) {
        double offer = INFINITY;
        for (int32_t part = 0; part < point->parts; part++) {
            const double *pair = point->part_rows + 2 * (rows * part + i);
            offer = pair[0] < offer ? pair[0] : offer;
            point->violations[i] += pair[1];
        }
        point->weights[i] = isfinite(offer) && point->scales[i] > 0 ? fabs(offer) : 0;
    }
}

/* The mass that just meets every limit when all the free columns have it. */
static double find_equal_mass(const columns_point *point, const double *supplies)
{
    double mass = point->side > 0 ? 0 : INFINITY;
    for (int32_t i = 0; i < point->form->resources; i++) {
        if (point->weights[i] > 0) {
            const double needed = point->form->limits[i] / supplies[i];
            mass = point->side * (needed - mass) > 0 ? needed : mass;
        }
    }
    return mass;
}

/* Returns the sum of the free columns' absolute costs. */
static double set_free_masses(columns_point *point, double mass)
{
    double costs = 0;
    for (int32_t j = 0; j < point->form->blocks; j++) {
        if (point->price_ratios[j] >= 0) {
            point->masses[j] = mass;
            costs += fabs(point->matrix->costs[j]);
        }
    }
    return costs;
}

/* Where all columns are alike, equal masses are optimal, and equal weights on the rows that they
 * just satisfy prove it. Returns whether the point has moved there. `weights` is zeroed memory. */
static bool try_symmetry(columns_point *point, double *weights)
{
    const mwu_form *form = point->form;
    const double *supplies = point->violations;
    const double mass = find_equal_mass(point, supplies);
    int32_t tied = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        if (point->weights[i] > 0 &&
            fabs(mass * supplies[i] - form->limits[i]) <= TIE_TOLERANCE * form->limits[i]) {
            weights[i] = 1 / form->limits[i];
            tied++;
        }
    }
    if (mass > 1 || tied < TIED_SHARE * form->resources) {
        return false;
    }
    const double value = mass * set_free_masses(point, mass);
    for (int32_t i = 0; i < form->resources; i++) {
        weights[i] *= value / tied;
    }
    columns_point trial = *point;
    trial.weights = weights;
    columns_price(&trial);
    point->pricings = trial.pricings;
    if (columns_estimate_gap(&trial) > GOOD_START) {
        set_free_masses(point, 0);
        return false;
    }
    trial.weights = memcpy(point->weights, weights, (size_t)form->resources * sizeof *weights);
    *point = trial;
    return true;
}

bool columns_point_init(columns_point *point, const mwu_form *form, int32_t threads)
{
    point->form = form;
    point->matrix = form->columns;
    const int64_t entries = point->matrix->starts[form->blocks] - point->matrix->starts[0];
    point->parts =
        (int32_t)fmax(1, fmin(fmin(threads, COLUMNS_MOST_PARTS), (double)entries / LEAST_PART));
    point->part_rows =
        mwu_array_create(2 * (int64_t)point->parts * form->resources, sizeof *point->part_rows);
    point->side = form->at_least > 0 ? 1 : -1;
    point->most_mass = point->side > 0 && (form->flags & MWU_SLACK_MASS) ? INFINITY : 1;
    point->scales = mwu_array_create(form->resources, sizeof *point->scales);
    point->weights = mwu_array_create(form->resources, sizeof *point->weights);
    point->violations = mwu_array_create(form->resources, sizeof *point->violations);
    point->masses = mwu_array_create(form->blocks, sizeof *point->masses);
    point->price_ratios = mwu_array_create(form->blocks, sizeof *point->price_ratios);
    if (!point->scales || !point->weights || !point->violations || !point->masses ||
        !point->price_ratios || !point->part_rows) {
        return false;
    }
    set_scales(point);
    start_weights(point);
    double *trial_weights = mwu_array_create(form->resources, sizeof *trial_weights);
    if (!trial_weights) {
        return false;
    }
    if (!try_symmetry(point, trial_weights)) {
        columns_price(point);
    }
    free(trial_weights);
    return true;
}

void columns_point_clear(columns_point *point)
{
    free(point->part_rows);
    free(point->scales);
    free(point->weights);
    free(point->violations);
    free(point->masses);
    free(point->price_ratios);
}

static inline double price_column(const mwu_columns *matrix, int32_t column, const double *weights)
{
    const int32_t *indices = matrix->indices;
    const int64_t last = matrix->starts[column + 1];
    int64_t k = matrix->starts[column];
    double sums[2] = {0, 0};
    for (; !matrix->loads && k + 1 < last; k += 2) {
        sums[0] += weights[indices[k]];
        sums[1] += weights[indices[k + 1]];
    }
    for (; k < last; k++) {
        sums[0] += weights[indices[k]] * (matrix->loads ? matrix->loads[k] : 1);
    }
    return sums[0] + sums[1];
}

typedef struct part_sums {
    double cost, error;
} part_sums;

/* Also sums the part's loads, in its share of `part_rows`. */
static part_sums price_columns(const columns_point *point, int32_t part)
{
    double *loads = point->part_rows + (int64_t)part * point->form->resources;
    memset(loads, 0, (size_t)point->form->resources * sizeof *loads);
    const int32_t last = columns_find_part(point, part + 1);
    const mwu_columns matrix = *point->matrix;
    double cost = 0;
    double error = 0;
    for (int32_t j = columns_find_part(point, part); j < last; j++) {
        const double mass = point->masses[j];
        if (point->price_ratios[j] >= 0) {
            const double price = price_column(&matrix, j, point->weights);
            const double worth = fabs(matrix.costs[j]);
            const double price_ratio = point->side > 0 ? price / worth : worth / price;
            const double gain = point->side * (price - worth);
            point->price_ratios[j] = (float)(price_ratio < FLT_MAX ? price_ratio : FLT_MAX);
            error += mass == point->most_mass && gain > 0 ? 0 : mass * fabs(gain);
        }
        if (mass > 0) {
            cost += mass * matrix.costs[j];
            for (int64_t k = matrix.starts[j]; k < matrix.starts[j + 1]; k++) {
                loads[matrix.indices[k]] += matrix.loads ? mass * matrix.loads[k] : mass;
            }
        }
    }
    return (part_sums){cost, error};
}

/* Leaves the loads at the start of `part_rows`. The parts are summed in order, whoever ends first.
 */
static void price_parts(columns_point *point)
{
    const int32_t rows = point->form->resources;
    part_sums sums[COLUMNS_MOST_PARTS];
#pragma omp parallel for num_threads(point->parts) schedule(static, 1)
    for (int32_t part = 0; part < point->parts; part++) {
        sums[part] = price_columns(point, part);
    }
    point->cost = 0;
    point->column_error = 0;
    for (int32_t part = 0; part < point->parts; part++) {
        point->cost += sums[part].cost;
        point->column_error += sums[part].error;
        for (int32_t i = 0; part > 0 && i < rows; i++) {
            point->part_rows[i] += point->part_rows[(int64_t)part * rows + i];
        }
    }
}

void columns_price(columns_point *point)
{
    const mwu_form *form = point->form;
    const double *loads = point->part_rows;
    point->pricings++;
    price_parts(point);
    double total = 0;
    double error = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        const double shortfall = point->side * (form->limits[i] - loads[i]);
        point->violations[i] = shortfall * point->scales[i];
        total += point->scales[i] > 0 ? point->weights[i] / point->scales[i] : 0;
        error += point->weights[i] * fabs(shortfall);
    }
    /* A row that needs nearly all of every column can take any weight, far above the cost. */
    point->mean_weight =
        (point->cost != 0 ? fmin(total, fabs(point->cost)) : total) / form->resources;
    point->row_error = error;
}

double columns_estimate_gap(const columns_point *point)
{
    const double error = point->row_error + point->column_error;
    return error < fabs(point->cost) ? error / fabs(point->cost) : 1;
}
