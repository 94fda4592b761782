/* The inner loops: sweeps over the working set, and the moves of the centres. */
#include "methods/multipliers/columns.h"

/* One step changes an exponent by at most this, where the rational forms below are accurate. */
#define LONGEST_UNIT_STEP 1.0
/* A step on general loads raises no exponent more than this above 0, or above where it was. */
#define LONGEST_RISE 3.0
/* A step that moves no exponent by more than this cannot overshoot, and needs no exp(). */
#define SHORT_STEP 0.25
/* A column that is held at a bound sits out a sweep for each such share by which its price misses
 * its cost. Longer rests than this let the prices run away, and cost rounds. */
#define REST_MARGIN 0.05
#define LONGEST_REST 3
/* Newton's method comes back from an overshoot monotonically, and seldom needs more than 2. */
#define MOST_CORRECTIONS 8
/* A step is corrected if it leaves more than this share of the log error, on the other side. */
#define OVERSHOOT 0.8
/* One move multiplies a centre by at most this: about e^2. */
#define LARGEST_MOVE 8.0
/* exp(-COLUMNS_LARGEST_EXPONENT), rounded down. */
#define SMALLEST_FACTOR 1e-27

/* In batches: enough work to hide a miss in the last cache. */
#define PREFETCH_AHEAD 3

typedef struct stepper {
    double relaxation;
    /* Were these constants, the compiler would turn the clamps into branches and not vectorise. */
    double longest, least_mass, most_mass;
    double rate;    /* how far an exponent falls per unit of mass and of load: side * eta */
    double inverse; /* of that */
} stepper;

/* Unlike fmin() and fmax(), these compile to one instruction. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

/* ---- Unit loads. The exact step takes log(price / cost) off the exponent of each of the column's
 * rows. Pade forms stand in for log and exp: a short step is still a descent, and the error in the
 * factor is of fifth order and is dropped when the next round packs the rows. */

/* Moves the mass, and returns the factor for the weights of its rows. */
static inline double step_unit(stepper by, double price, double cost, double *mass)
{
    const double wanted = 2 * by.relaxation * (price - cost) / (price + cost);
    const double allowed = greater(lesser(wanted, by.longest), -by.longest);
    const double moved = lesser(greater(*mass + allowed * by.inverse, by.least_mass), by.most_mass);
    const double fall = (moved - *mass) * by.rate;
    *mass = moved;
    const double even = 12 + fall * fall;
    return (even - 6 * fall) / (even + 6 * fall);
}

static inline void step_alone(columns_set *set, stepper by, const columns_batch *batch)
{
    const int32_t *rows = set->indices + batch->entry;
    double *weights = set->weights;
    double sums[4] = {0, 0, 0, 0};
    int32_t k = 0;
    for (; k + 4 <= batch->length; k += 4) {
        sums[0] += weights[rows[k]];
        sums[1] += weights[rows[k + 1]];
        sums[2] += weights[rows[k + 2]];
        sums[3] += weights[rows[k + 3]];
    }
    for (; k < batch->length; k++) {
        sums[0] += weights[rows[k]];
    }
    const double price = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    const double cost = set->costs[batch->first];
    if (set->masses[batch->first] == 0 && (price - cost) * by.rate <= 0) {
        return;
    }
    const double factor = step_unit(by, price, cost, &set->masses[batch->first]);
#pragma GCC unroll 4
    for (k = 0; k < batch->length; k++) {
        weights[rows[k]] *= factor;
    }
}

/* Three loops without a branch on the data, the second in SIMD. */
static inline __attribute__((always_inline)) void
step_together(columns_set *set, stepper by, const columns_batch *batch, int32_t length)
{
    const int32_t *rows = set->indices + batch->entry;
    const double *costs = set->costs + batch->first;
    double *masses = set->masses + batch->first;
    double *weights = set->weights;
    const int32_t count = batch->count;
    double values[COLUMNS_BATCH];
    for (int32_t n = 0; n < count; n++) {
        double price = 0;
#pragma GCC unroll 4
        for (int32_t k = 0; k < length; k++) {
            price += weights[rows[n * length + k]];
        }
        values[n] = price;
    }
#pragma omp simd
    for (int32_t n = 0; n < count; n++) {
        values[n] = step_unit(by, values[n], costs[n], &masses[n]);
    }
    for (int32_t n = 0; n < count; n++) {
#pragma GCC unroll 4
        for (int32_t k = 0; k < length; k++) {
            weights[rows[n * length + k]] *= values[n];
        }
    }
}

/* The processor cannot guess the shuffled order, so ask for a batch's data ahead of time. */
static inline void prefetch(const columns_set *set, const columns_batch *batch)
{
    const int32_t last = batch->first + batch->count - 1;
    __builtin_prefetch(set->indices + batch->entry);
    __builtin_prefetch(set->indices + batch->entry + batch->count * batch->length / 2);
    __builtin_prefetch(set->indices + batch->entry + batch->count * batch->length);
    __builtin_prefetch(set->masses + batch->first);
    __builtin_prefetch(set->masses + last);
    __builtin_prefetch(set->costs + batch->first);
    __builtin_prefetch(set->costs + last);
}

static void sweep_unit(columns_set *set, stepper by, int32_t first, int32_t last)
{
    for (int32_t n = first; n < last; n++) {
        const columns_batch *batch = &set->batches[n];
        if (set->window_count > 1 && n + PREFETCH_AHEAD < last) {
            prefetch(set, batch + PREFETCH_AHEAD);
        }
        /* A constant length lets the compiler unroll the shortest columns whole. */
        switch (batch->count == 1 ? -1 : batch->length) {
        case -1:
            step_alone(set, by, batch);
            break;
        case 2:
            step_together(set, by, batch, 2);
            break;
        case 3:
            step_together(set, by, batch, 3);
            break;
        case 4:
            step_together(set, by, batch, 4);
            break;
        default:
            step_together(set, by, batch, batch->length);
        }
    }
}

/* ---- General loads. The log of a column's price is convex in its mass, so a Newton step on it
 * falls short when the weights shrink, and may overshoot when they grow. */

typedef struct column_view {
    const int32_t *rows;
    const double *loads;
    int32_t length;
    double price, slope; /* the sums of load * weight, and of load^2 * weight */
    double heaviest;     /* the largest load */
} column_view;

static inline void weigh(const columns_set *set, column_view *view)
{
    const double *weights = set->weights;
    const int32_t *rows = view->rows;
    const double *loads = view->loads;
    double price = 0;
    double slope = 0;
    double heaviest = 0;
    for (int32_t k = 0; k < view->length; k++) {
        const double term = loads[k] * weights[rows[k]];
        price += term;
        slope += term * loads[k];
        heaviest = greater(loads[k], heaviest);
    }
    view->price = price;
    view->slope = slope;
    view->heaviest = heaviest;
}

/* Lowers each exponent by fall * load. */
static void shift(columns_set *set, const column_view *view, double fall)
{
    for (int32_t k = 0; k < view->length; k++) {
        const int32_t row = view->rows[k];
        set->exponents[row] -= fall * view->loads[k];
        set->weights[row] = set->centres[row] * columns_exp(set->exponents[row]);
    }
}

/* The same for a short step, by a series. Its error is dropped when the next round packs the rows.
 * A weight whose exponent is out of range stays where it was held. */
static void nudge(columns_set *set, const column_view *view, double fall)
{
    for (int32_t k = 0; k < view->length; k++) {
        const int32_t row = view->rows[k];
        const double rise = -fall * view->loads[k];
        const double exponent = set->exponents[row] += rise;
        if (fabs(exponent) < COLUMNS_LARGEST_EXPONENT) {
            set->weights[row] *=
                1 + rise * (1 + rise * (1.0 / 2 + rise * (1.0 / 6 + rise * (1.0 / 24))));
        }
    }
}

static double limit_rise(const columns_set *set, const column_view *view, double fall)
{
    for (int32_t k = 0; k < view->length; k++) {
        const double exponent = set->exponents[view->rows[k]];
        const double room = LONGEST_RISE - (exponent < 0 ? exponent : 0);
        fall = -fall * view->loads[k] > room ? -room / view->loads[k] : fall;
    }
    return fall;
}

static void step_general(columns_set *set, stepper by, column_view *view, int32_t column)
{
    const double cost = set->costs[column];
    const double mass = set->masses[column];
    weigh(set, view);
    const double gain = (view->price - cost) * by.rate;
    if (gain > 0 ? mass == by.most_mass : mass == 0) {
        const double margin = fabs(view->price - cost) / greater(view->price, cost);
        set->rests[column] = (uint8_t)lesser(margin / REST_MARGIN, LONGEST_REST);
        return;
    }
    if (!(view->slope > 0)) {
        set->masses[column] = by.rate < 0; /* no row of the set prices it */
        return;
    }
    const double error = log(view->price / cost);
    /* Far from the cost, a longer step than Newton's would only overshoot. */
    const double relaxation = fabs(error) < 1 ? by.relaxation : 1;
    double fall = relaxation * error * (view->price / view->slope);
    double moved = lesser(greater(mass + fall * by.inverse, 0), by.most_mass);
    if (fabs((moved - mass) * by.rate) * view->heaviest <= SHORT_STEP) {
        nudge(set, view, (moved - mass) * by.rate);
        set->masses[column] = moved;
        return;
    }
    fall = fall < 0 ? limit_rise(set, view, fall) : fall;
    moved = fmin(fmax(mass + fall * by.inverse, 0), by.most_mass);
    shift(set, view, (moved - mass) * by.rate);
    for (int round = 0; error < 0 && round < MOST_CORRECTIONS; round++) {
        weigh(set, view);
        if (view->price <= cost * (1 - OVERSHOOT * error)) {
            break;
        }
        const double back = log(view->price / cost) * (view->price / view->slope) * by.inverse;
        const double corrected = fmin(fmax(moved + back, 0), by.most_mass);
        shift(set, view, (corrected - moved) * by.rate);
        moved = corrected;
    }
    set->masses[column] = moved;
}

static void sweep_general(columns_set *set, stepper by, int32_t first, int32_t last)
{
    for (int32_t n = first; n < last; n++) {
        const columns_batch *batch = &set->batches[n];
        for (int32_t k = 0; k < batch->count; k++) {
            if (set->rests[batch->first + k] > 0) {
                set->rests[batch->first + k]--;
                continue;
            }
            const int64_t entry = batch->entry + (int64_t)k * batch->length;
            column_view view = {
                .rows = set->indices + entry, .loads = set->loads + entry, .length = batch->length};
            step_general(set, by, &view, batch->first + k);
        }
    }
}

static void shuffle_batches(columns_batch *batches, int32_t count, mwu_random *random)
{
    for (int32_t left = count; left > 1; left--) {
        const int32_t pick = mwu_random_below(random, left);
        const columns_batch batch = batches[pick];
        batches[pick] = batches[left - 1];
        batches[left - 1] = batch;
    }
}

void columns_sweep(columns_set *set, const columns_point *point, const step_parameters *parameters,
                   mwu_random *random)
{
    const double rate = point->side * parameters->eta * (point->unit ? point->unit_scale : 1);
    const stepper by = {
        parameters->relaxation, LONGEST_UNIT_STEP, 0, point->most_mass, rate, 1 / rate};
    /* In a fixed order, moving the centres before the sweeps have converged can diverge. */
    mwu_random_shuffle(random, set->window_order, set->window_count);
    for (int32_t sweep = 0; sweep < parameters->sweeps; sweep++) {
        for (int32_t n = 0; n < set->window_count; n++) {
            const int32_t first = set->window_order[n] * COLUMNS_WINDOW;
            const int32_t last = first + set->windows[set->window_order[n]].batch_count;
            if (sweep % 2 == 0) {
                shuffle_batches(set->batches + first, last - first, random);
            }
            (point->unit ? sweep_unit : sweep_general)(set, by, first, last);
        }
    }
}

void columns_recentre(columns_set *set, const step_parameters *parameters, bool averaged)
{
    double *weights = set->weights;
    double *centres = set->centres;
    double *sums = set->weight_sums;
    const double *ceilings = set->ceilings;
    const double multiplier_floor = parameters->multiplier_floor;
    const double share = averaged;
#pragma omp simd
    for (int32_t row = 0; row < set->rows; row++) {
        const double factor = greater(weights[row] / centres[row], SMALLEST_FACTOR);
        const double centre = lesser(centres[row] * lesser(factor, LARGEST_MOVE), ceilings[row]);
        sums[row] += share * centre;
        centres[row] = centre + multiplier_floor;
        weights[row] = (centre + multiplier_floor) * factor;
    }
    const int32_t columns = averaged ? set->columns : 0;
#pragma omp simd
    for (int32_t column = 0; column < columns; column++) {
        set->mass_sums[column] += set->masses[column];
    }
}
