/* The outer loop: when to move the multipliers, sharpen the penalty and widen the factor. */
#include "descent.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The multipliers move once the gradient is this share of what moving them would add to it. The
 * share falls where that proves too lax, down to the second figure. */
static const double LAXEST = 0.03, STRICTEST = 1e-7;

/* The multipliers are too slow unless the excess falls to this share with each move. */
static const double FAST_ENOUGH = 0.5;
static const double FIRST_PENALTY = 1, LAST_PENALTY = 1e15;

/* A violation below this share of the gap is not what keeps the gap open. */
static const double MINOR_SHARE = 0.1;

/* The gap makes progress when it falls to this share. */
static const double PROGRESS = 0.9;

/* The reward for trace may cost this share of the gap asked for. */
static const double REWARD_SHARE = 0.3;

/* New columns are this long beside the old, which is enough to leave a saddle. */
static const double NOISE = 0.03;

enum {
    FIRST_RANK = 16,
    STEPS_PER_SWEEP = 200,
    /* The steps between two moves of the multipliers: at least and at most; few enough to show a
     * lax test; and so many that a sharper penalty would cost more than it gains. */
    FEWEST_STEPS = 6,
    MOST_STEPS = 1000,
    FEW_STEPS = 15,
    MANY_STEPS = 400,
    /* Without progress, the rank doubles after so many updates, and the solve ends after so many
     * sweeps. */
    UPDATES_PER_RANK = 2,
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
    self->pairs = 0;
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

/* Each constraint is divided by its matrix's Frobenius norm, and by the span. The objective's
 * entries all count as their geometric mean, as a few may be penalties. */
static void choose_units(sdp_descent *self)
{
    const sdpa_model *model = &self->sdp->model;
    const sdp_form *form = &self->sdp->form;
    double logs = 0;
    double count = 0;
    for (int64_t k = 0; k < model->count; k++) {
        const sdp_place *place = &form->places[k];
        const double size = model->entries[k].value * form->scales[place->row] *
                            form->scales[place->column] *
                            (place->row == place->column ? 1 : M_SQRT2);
        double *unit = &self->units[model->entries[k].matrix];
        *unit = hypot(*unit, size);
        if (model->entries[k].matrix == 0 && size != 0) {
            logs += log(fabs(size));
            count++;
        }
    }
    self->units[0] = fmin(self->units[0], 2 * exp(logs / count) * sqrt(count));
    for (int32_t k = 0; k < self->functions; k++) {
        const double unit = k <= model->constraints ? self->span * self->units[k] : form->trace;
        self->units[k] = isnormal(unit) ? unit : 1;
    }
}

static bool begin(const sdp_instance *sdp, sdp_store *store)
{
    const int32_t functions = sdp->model.constraints + 1 + sdp->form.assumed;
    sdp_descent *self = store->descent = calloc(1, sizeof *self);
    double *memory =
        self ? mwu_array_create(LISTS * (int64_t)functions + sdp->model.order + 1, sizeof *memory)
             : NULL;
    if (!memory) {
        return false;
    }
    *self = (sdp_descent){.sdp = sdp,
                          .functions = functions,
                          .penalty = FIRST_PENALTY,
                          .span = sdp->form.assumed
                                      ? fmin(sdp->form.trace, sdp_estimate_trace(&sdp->model) *
                                                                  sqrt(sdp->model.order))
                                      : sdp->form.trace,
                          .strictness = LAXEST,
                          .eases = memory + LISTS * (int64_t)functions,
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

/* What errors in the objective are relative to. */
static double get_size(const sdp_descent *self)
{
    const double size = fmax(fabs(self->values[0]), SDP_CANCELLED * self->terms);
    return size > 0 ? size : 1;
}

static double measure_violation(const sdp_descent *self)
{
    const sdp_instance *sdp = self->sdp;
    double violation = 0;
    for (int32_t k = 1; k < self->functions; k++) {
        const double size = k <= sdp->model.constraints ? sdp->form.sizes[k - 1] : sdp->form.trace;
        violation = fmax(violation, fabs(self->values[k]) * self->units[k] / size);
    }
    return violation;
}

/* What the excesses are worth at the multipliers, relative to the objective. */
static double measure_worth(const sdp_descent *self)
{
    double worth = 0;
    for (int32_t k = 1; k < self->functions; k++) {
        worth += (self->multipliers[k] + self->penalty * self->values[k]) * self->values[k];
    }
    return fabs(worth) / get_size(self);
}

/* Whether the factor is now near enough to its best for these multipliers. */
static bool settle(const mwu_context *context, sdp_descent *self)
{
    for (int step = 0; step < STEPS_PER_SWEEP && !mwu_context_stopped(context); step++) {
        self->steps++;
        if (!descent_step(self)) {
            return true;
        }
        const double slope = descent_dot(self->length, self->gradient, self->gradient);
        const double trace = descent_dot(self->length, self->factor, self->factor);
        const double pull = self->penalty * get_excess(self) * sqrt(trace / self->sdp->model.order);
        if (self->steps >= FEWEST_STEPS && sqrt(slope) <= self->strictness * pull) {
            return true;
        }
    }
    return self->steps >= MOST_STEPS;
}

static bool export_factor(const sdp_descent *self, sdp_store *store)
{
    const sdp_form *form = &self->sdp->form;
    const double length = sqrt(self->span);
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

/* A sharper penalty speeds the multipliers up but slows the descent down, so it rises only while
 * the violation lags and the descent is cheap, and falls when the reverse holds. */
static void adapt(sdp_descent *self, bool feasible)
{
    const double excess = get_excess(self);
    const bool slow = !feasible && excess > FAST_ENOUGH * self->last_excess;
    const double before = self->penalty;
    if (self->steps >= MANY_STEPS) {
        self->penalty /= feasible && self->steps >= MOST_STEPS ? 2 : 1;
        self->strictness = fmin(self->strictness * (feasible ? 1 : 2), LAXEST);
    } else if (feasible || (slow && self->steps < FEW_STEPS && self->strictness > STRICTEST)) {
        self->strictness = fmax(self->strictness / 2, STRICTEST);
    } else if (slow) {
        self->penalty *= 2;
    }
    self->pairs = self->penalty == before ? self->pairs : 0;
    self->last_excess = excess;
}

static bool update(sdp_descent *self, const mwu_sweep *sweep)
{
    const double error = fmax(measure_violation(self), measure_worth(self));
    const bool feasible = error < MINOR_SHARE * fmin(sweep->proved_gap, MINOR_SHARE);
    const double trace = descent_dot(self->length - self->rank, self->factor, self->factor);
    for (int32_t k = 1; k < self->functions; k++) {
        self->multipliers[k] += self->penalty * self->values[k];
    }
    adapt(self, feasible);
    self->idle_updates += feasible || self->steps >= STEPS_PER_SWEEP;
    self->steps = 0;
    if (self->sdp->form.assumed && trace > 0) {
        self->reward = REWARD_SHARE * sweep->wanted_gap * get_size(self) * self->units[0] /
                       (self->span * trace);
    }
    if (self->idle_updates < UPDATES_PER_RANK || self->rank == get_most_rank(self)) {
        return true;
    }
    self->idle_updates = 0;
    return widen(self, 2 * self->rank, NOISE * sqrt(trace));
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
    /* Without a strictly feasible X, a tiny violation can buy much of the objective, and the bound
     * be as far off. Such a point must not end the solve. */
    sweep->ready = sweep->last || measure_violation(self) > sweep->wanted_gap ||
                   measure_worth(self) <= sweep->wanted_gap;
    sweep->stalled = ++self->idle_sweeps > PATIENCE || self->penalty > LAST_PENALTY;
    const bool fits = export_factor(self, store) && (!settled || update(self, sweep));
    descent_refresh(self);
    sweep->terms = self->terms * self->units[0];
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}
