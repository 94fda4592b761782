/* The outer loop: when to move the multipliers, sharpen the penalty and widen the factor. */
#include "descent.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The multipliers move once the gradient is this share of what moving them would add to it. */
static const double SETTLED = 0.1;

/* The penalty doubles unless the excess has fallen to this share. */
static const double FAST_ENOUGH = 0.5;
static const double FIRST_PENALTY = 1, LAST_PENALTY = 1e30;

/* A violation below this share of the gap is not what keeps the gap open. */
static const double MINOR_SHARE = 0.1;

/* The gap makes progress when it falls to this share. */
static const double PROGRESS = 0.9;

/* New columns are this long beside the old, which is enough to leave a saddle. */
static const double NOISE = 0.03;

enum {
    FIRST_RANK = 16,
    STEPS_PER_SWEEP = 200,
    /* Without progress, the rank doubles after so many updates, and the solve ends after so many
     * sweeps. */
    UPDATES_PER_RANK = 8,
    PATIENCE = 2000,
    FACTORS = 3 + 2 * HISTORY,
    LISTS = 6
};

void sdp_descent_destroy(sdp_descent *self)
{
    if (self) {
        sdp_sum_clear(&self->sum);
        free(self->factor);
        free(self->units);
        free(self);
    }
}

/* Some optimal X has a rank r with r (r + 1) / 2 at most the count of equations (Barvinok, Pataki),
 * and beyond that the factor has no false minima for almost all costs. */
static int32_t get_most_rank(const sdp_descent *self)
{
    return (int32_t)fmin(self->sdp->model.order, sqrt(2.0 * self->functions)) + 1;
}

static bool widen(sdp_descent *self, int32_t wanted, double noise)
{
    const int32_t rank = wanted < get_most_rank(self) ? wanted : get_most_rank(self);
    const int64_t rows = (int64_t)self->sdp->model.order + 1;
    const int64_t length = rows * rank;
    double *memory = mwu_array_create(FACTORS * length, sizeof *memory);
    if (!memory) {
        return false;
    }
    const double size = noise / sqrt((double)rows * (rank - self->rank));
    for (int64_t i = 0; i < rows; i++) {
        for (int32_t r = 0; r < rank; r++) {
            memory[i * rank + r] = r < self->rank ? self->factor[i * self->rank + r]
                                                  : size * mwu_random_normal(&self->random);
        }
    }
    free(self->factor);
    self->rank = rank;
    self->length = length;
    self->factor = memory;
    self->gradient = memory + length;
    self->direction = memory + 2 * length;
    for (int pair = 0; pair < HISTORY; pair++) {
        self->moves[pair] = memory + (3 + 2 * pair) * length;
        self->changes[pair] = self->moves[pair] + length;
    }
    descent_refresh(self);
    return true;
}

/* Each function is divided by its matrix's Frobenius norm, and by the trace. */
static void choose_units(sdp_descent *self)
{
    const sdpa_model *model = &self->sdp->model;
    const sdp_form *form = &self->sdp->form;
    for (int64_t k = 0; k < model->count; k++) {
        const sdp_place *place = &form->places[k];
        const double size = model->entries[k].value * form->scales[place->row] *
                            form->scales[place->column] *
                            (place->row == place->column ? 1 : M_SQRT2);
        double *unit = &self->units[model->entries[k].matrix];
        *unit = hypot(*unit, size);
    }
    for (int32_t k = 0; k < self->functions; k++) {
        const double unit = form->trace * (k <= model->constraints ? self->units[k] : 1);
        self->units[k] = isnormal(unit) ? unit : 1;
    }
}

static bool begin(const sdp_instance *sdp, sdp_store *store)
{
    const int32_t functions = sdp->model.constraints + 1 + sdp->form.assumed;
    sdp_descent *self = store->descent = calloc(1, sizeof *self);
    double *memory = self ? mwu_array_create(LISTS * (int64_t)functions, sizeof *memory) : NULL;
    if (!memory) {
        return false;
    }
    *self = (sdp_descent){.sdp = sdp,
                          .functions = functions,
                          .penalty = FIRST_PENALTY,
                          .random = {store->seed},
                          .last_excess = INFINITY,
                          .marked_gap = INFINITY};
    double **lists[LISTS] = {&self->units,  &self->multipliers, &self->values,
                             &self->slopes, &self->bends,       &self->weights};
    for (int64_t k = 0; k < LISTS; k++) {
        *lists[k] = memory + k * functions;
    }
    choose_units(self);
    return sdp_sum_init(&self->sum, &sdp->model, &sdp->form) && widen(self, FIRST_RANK, 1);
}

static double get_excess(const sdp_descent *self)
{
    return sqrt(descent_dot(self->functions - 1, self->values + 1, self->values + 1));
}

/* Whether the factor is now near enough to its best for these multipliers. */
static bool settle(const mwu_context *context, sdp_descent *self)
{
    for (int step = 0; step < STEPS_PER_SWEEP && !mwu_context_stopped(context); step++) {
        if (!descent_step(self)) {
            return true;
        }
        const double slope = descent_dot(self->length, self->gradient, self->gradient);
        const double trace = descent_dot(self->length, self->factor, self->factor);
        const double pull = self->penalty * get_excess(self) * sqrt(trace / self->sdp->model.order);
        if (sqrt(slope) <= SETTLED * pull) {
            return true;
        }
    }
    return false;
}

static bool export_factor(const sdp_descent *self, sdp_store *store)
{
    const sdp_form *form = &self->sdp->form;
    const double length = sqrt(form->trace);
    store->count = 0;
    store->mass = 1;
    for (int32_t r = 0; r < self->rank; r++) {
        double *vector = sdp_store_append(store, 1);
        if (!vector) {
            return false;
        }
        for (int64_t i = 0; i < store->order; i++) {
            vector[i] = length * form->scales[i] * self->factor[i * self->rank + r];
        }
    }
    return true;
}

static bool update(sdp_descent *self, double gap)
{
    const sdp_instance *sdp = self->sdp;
    double violation = 0;
    for (int32_t k = 1; k < self->functions; k++) {
        const double size = k <= sdp->model.constraints ? sdp->form.sizes[k - 1] : sdp->form.trace;
        violation = fmax(violation, fabs(self->values[k]) * self->units[k] / size);
        self->multipliers[k] += self->penalty * self->values[k];
    }
    const double excess = get_excess(self);
    const bool feasible = violation < MINOR_SHARE * fmin(gap, MINOR_SHARE);
    if (!feasible && excess > FAST_ENOUGH * self->last_excess) {
        self->penalty *= 2;
    }
    self->last_excess = excess;
    if (feasible && ++self->idle_updates > UPDATES_PER_RANK && self->rank < get_most_rank(self)) {
        self->idle_updates = 0;
        return widen(self, 2 * self->rank,
                     NOISE * sqrt(descent_dot(self->length, self->factor, self->factor)));
    }
    descent_refresh(self);
    return true;
}

mwu_status sdp_sweep(mwu_context *context, const void *instance, void *memory, mwu_sweep *sweep)
{
    const sdp_instance *sdp = instance;
    sdp_store *store = memory;
    if (!store->descent && !begin(sdp, store)) {
        sdp_descent_destroy(store->descent);
        store->descent = NULL;
        return MWU_OUT_OF_MEMORY(context);
    }
    sdp_descent *self = store->descent;
    if (sweep->proved_gap < PROGRESS * self->marked_gap) {
        self->marked_gap = sweep->proved_gap;
        self->idle_updates = self->idle_sweeps = 0;
    }
    const bool settled = !sweep->last && settle(context, self);
    memcpy(sweep->weights, self->weights, (size_t)sdp->model.constraints * sizeof(double));
    sweep->algorithm = "burer-monteiro";
    sweep->ready = true;
    sweep->stalled = ++self->idle_sweeps > PATIENCE || self->penalty > LAST_PENALTY;
    const bool fits = export_factor(self, store) && (!settled || update(self, sweep->proved_gap));
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}
