/* The volume algorithm (Barahona and Anbil, 2000): subgradient steps from the best multipliers so
 * far, along the violation of an exponential average of the answers, which is also the solution.
 *
 * Multipliers and violations are relative to the limits: weight = multiplier * factor. Under a
 * ratio goal the multipliers stay on the simplex, by projection. */
#include "methods/builtin.h"
#include "methods/internal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The step is lambda * (target - bound) / |direction|^2. A round is green if it raises the bound
 * and its subgradient agrees with the step, yellow if it only raises the bound, and else red. The
 * factors and counts are those of the authors' code, COIN-OR Vol. */
static const double GREEN_FACTOR = 2, YELLOW_FACTOR = 1.1, RED_FACTOR = 0.67;
static const double LARGEST_LAMBDA = 2;
enum { YELLOW_RUN = 2, RED_RUN = 10 };

/* The least lambda, as a share of eps^2: a step is lambda over the violation, and both must come
 * down to eps. Vol's fixed 5e-4 leaves the bound short of finer gaps. */
static const double LEAST_LAMBDA = 0.01;

/* The target is kept between one and two times this share above the bound. */
static const double TARGET_SHARE = 0.05;

/* The cap on alpha is halved when a period has raised the bound by less than this share. */
static const double SLOW_RISE = 0.01;
static const double ALPHA_RANGE = 10; /* alpha is at least its cap over this */
enum { ALPHA_PERIOD = 100 };

/* Beyond the paper, a period also lasts until its alphas sum to this. Else they have a small sum
 * over all periods, and the first, poor answers never leave the average. */
static const double LEAST_TURNOVER = 1.5;

/* A bound near 0 has no size of its own, so it counts as this share of the first answers'. */
static const double LEAST_SIZE = 0.01;

/* An infeasible problem's bound grows without end. It is tested at each growth by this factor. */
static const double PROBE_GROWTH = 4;
static const double MOST_GROWTH = 1e60; /* far beyond the range of data in one problem */

/* Progress is a rise of the bound by this share of eps, or a fall of the error by this share. The
 * solve ends after as many rounds without any as there were before, and at least LEAST_PATIENCE. */
static const double PROGRESS_SHARE = 0.1;
enum { LEAST_PATIENCE = 5000 };

static const double ORACLE_SHARE = 0.1; /* of eps, for an inexact oracle's error */
static const double LEAST_DECAY = 1e-100;

typedef struct volume {
    const mwu_form *form;
    bool by_cost, begun;
    /* [resources] */
    double *centre, *trial; /* multipliers: the best, and the last */
    double *violation;      /* of the last answer; under a ratio goal, its ratios */
    double *average;        /* the same of the averaged solution */
    double *direction, *weights;
    double *widths; /* the largest violation so far, in size */
    mwu_mix *mix;   /* the averaged solution is decay * mix */
    double decay, average_cost;
    double level, target; /* the Lagrangian at the centre, and the value that steps aim at */
    double unit;          /* the size of the first answers' values */
    double lambda, alpha_cap, least_alpha_cap;
    int yellows, reds;
    int64_t period_start;
    double period_level, turnover; /* the level at its start, and its sum of alphas */
    double probed_size;
    stall progress, bound_progress;
} volume;

static const mwu_option OPTIONS[] = {
    {"lambda", MWU_OPTION_REAL, "0.1", "the first step, as a share of Polyak's", NULL, 1e-9, 2},
    {"alpha", MWU_OPTION_REAL, "0.1", "the first cap on an answer's share in the average", NULL,
     1e-9, 0.99},
    {"least_alpha", MWU_OPTION_REAL, NULL, "the least that this cap falls to; by default eps", NULL,
     1e-12, 0.99},
    {0}};

static void destroy(void *state)
{
    volume *self = state;
    free(self->centre);
    free(self);
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    const mwu_form *form = mwu_run_get_form(run);
    const int64_t resources = form->resources;
    volume *self = *state = calloc(1, sizeof *self);
    double *arrays = self ? mwu_array_create(7 * resources, sizeof(double)) : NULL;
    if (!arrays) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    *self = (volume){.form = form,
                     .by_cost = form->goal == MWU_MIN_COST,
                     .centre = arrays,
                     .trial = arrays + resources,
                     .violation = arrays + 2 * resources,
                     .average = arrays + 3 * resources,
                     .direction = arrays + 4 * resources,
                     .weights = arrays + 5 * resources,
                     .widths = arrays + 6 * resources,
                     .decay = 1,
                     .level = -INFINITY,
                     .target = -INFINITY,
                     .lambda = mwu_options_real(options, "lambda"),
                     .alpha_cap = mwu_options_real(options, "alpha"),
                     .least_alpha_cap = mwu_options_given(options, "least_alpha")
                                            ? mwu_options_real(options, "least_alpha")
                                            : mwu_run_get_standing(run)->eps,
                     .period_level = -INFINITY};
    return mwu_mix_create(run, &self->mix);
}

static double get_size(const volume *self)
{
    return fmax(fabs(self->level), LEAST_SIZE * self->unit);
}

/* Steps depend on the scale of each row. A limit of 0 gives none, so its largest load does. */
static double get_metric(const volume *self, int32_t i)
{
    const double square = self->widths[i] * self->widths[i];
    return self->form->limits[i] == 0 && isnormal(square) ? 1 / square : 1;
}

static const double *weigh(volume *self, const double *multipliers)
{
    for (int32_t i = 0; i < self->form->resources; i++) {
        self->weights[i] = multipliers[i] * self->form->factors[i];
    }
    return self->weights;
}

static mwu_status ask(mwu_run *run, volume *self, const double *multipliers, double cost_weight,
                      const mwu_reply **reply)
{
    const double accuracy = ORACLE_SHARE * mwu_run_get_standing(run)->eps;
    return mwu_run_respond(run, weigh(self, multipliers), cost_weight, 0, self->form->blocks,
                           accuracy, true, reply);
}

static double sum_cost_sizes(const mwu_reply *reply)
{
    double size = 0;
    for (int64_t k = 0; k < reply->count; k++) {
        size += fabs(reply->atoms[k].cost);
    }
    return size;
}

/* Sets the reply's violation and its cost, and returns the Lagrangian at the trial multipliers. */
static double measure(volume *self, const mwu_reply *reply, double *cost)
{
    const mwu_form *form = self->form;
    *cost = mwu_reply_sum(reply, form->resources, self->violation);
    double level = self->by_cost ? *cost : 0;
    double size = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        const double limit = self->by_cost ? form->limits[i] : 0;
        self->violation[i] = form->factors[i] * (self->violation[i] - limit);
        self->widths[i] = fmax(self->widths[i], fabs(self->violation[i]));
        level += self->trial[i] * self->violation[i];
        size += fabs(self->violation[i]) / form->resources;
    }
    if (self->unit == 0) {
        self->unit = self->by_cost ? sum_cost_sizes(reply) : size;
    }
    return level;
}

/* The shift s at which the sum of max(values[i] - s, 0) is `total`, where the term of a resource
 * with unbounded[i] > 0 may be negative too (Michelot, 1986). */
static double find_shift(const mwu_form *form, const double *values, const double *unbounded,
                         double total)
{
    for (double shift = -INFINITY;;) {
        double sum = -total;
        int32_t count = 0;
        for (int32_t i = 0; i < form->resources; i++) {
            if (form->factors[i] != 0 && (values[i] > shift || (unbounded && unbounded[i] > 0))) {
                sum += values[i];
                count++;
            }
        }
        if (count == 0 || !(sum / count > shift)) {
            return shift;
        }
        shift = sum / count;
    }
}

/* The average's violation, less the parts that would take the centre out of its domain. Returns its
 * squared length. */
static double find_direction(volume *self)
{
    const mwu_form *form = self->form;
    const double shift = self->by_cost ? 0 : find_shift(form, self->average, self->centre, 0);
    double square = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        const double slope = form->factors[i] != 0 ? self->average[i] - shift : 0;
        const bool open = slope > 0 || self->centre[i] > 0 || form->relations[i] == MWU_EQUAL;
        self->direction[i] = open ? get_metric(self, i) * slope : 0;
        square += self->direction[i] * slope;
    }
    return square;
}

static void move_trial(volume *self)
{
    const mwu_form *form = self->form;
    const double margin = TARGET_SHARE * get_size(self);
    self->target = fmin(fmax(self->target, self->level + margin), self->level + 2 * margin);
    const double square = find_direction(self);
    double length = self->lambda * (self->target - self->level) / square;
    if (!self->by_cost) {
        length = fmin(length, 1 / sqrt(square)); /* the simplex is about that wide */
    }
    for (int32_t i = 0; i < form->resources; i++) {
        self->trial[i] = self->centre[i] + (isfinite(length) ? length * self->direction[i] : 0);
    }
    const double shift = self->by_cost ? 0 : find_shift(form, self->trial, NULL, 1);
    for (int32_t i = 0; i < form->resources; i++) {
        if (form->relations[i] != MWU_EQUAL) {
            self->trial[i] = form->factors[i] != 0 ? fmax(self->trial[i] - shift, 0) : 0;
        }
    }
}

/* The share of the new answer that makes the next direction shortest, within its range. */
static double choose_alpha(const volume *self)
{
    double along = 0;
    double square = 0;
    double sum = 0;
    int32_t count = 0;
    for (int32_t i = 0; i < self->form->resources; i++) {
        if (self->direction[i] != 0 || self->centre[i] != 0) {
            const double change = self->violation[i] - self->average[i];
            along += change * self->direction[i];
            square += get_metric(self, i) * change * change;
            sum += change;
            count++;
        }
    }
    if (!self->by_cost && count > 0) {
        square -= sum * sum / count;
    }
    const double best = square > 0 ? -along / square : 1;
    return fmin(fmax(best, self->alpha_cap / ALPHA_RANGE), self->alpha_cap);
}

static mwu_status blend(volume *self, const mwu_reply *reply, double cost, double alpha)
{
    for (int32_t i = 0; i < self->form->resources; i++) {
        self->average[i] += alpha * (self->violation[i] - self->average[i]);
    }
    self->average_cost += alpha * (cost - self->average_cost);
    self->decay *= 1 - alpha;
    mwu_status status = MWU_OK;
    if (self->decay < LEAST_DECAY) {
        status = mwu_mix_scale(self->mix, 0, self->form->blocks, self->decay);
        self->decay = 1;
    }
    return status == MWU_OK ? mwu_mix_add_reply(self->mix, reply, alpha / self->decay) : status;
}

static void adapt_lambda(volume *self, double level, double eps)
{
    double ascent = 0;
    for (int32_t i = 0; i < self->form->resources; i++) {
        ascent += self->violation[i] * (self->trial[i] - self->centre[i]);
    }
    const bool rose = level > self->level;
    self->reds = rose ? 0 : self->reds + 1;
    self->yellows = rose && ascent <= 0 ? self->yellows + 1 : 0;
    if (rose && ascent > 0) {
        self->lambda *= GREEN_FACTOR;
    } else if (rose && self->yellows % YELLOW_RUN == 0) {
        self->lambda *= YELLOW_FACTOR;
    } else if (!rose && self->reds % RED_RUN == 0 && self->lambda > LEAST_LAMBDA * eps * eps) {
        self->lambda *= RED_FACTOR;
    }
    self->lambda = fmin(self->lambda, LARGEST_LAMBDA);
}

static void adapt_alpha_cap(volume *self, double alpha, int64_t round)
{
    self->turnover += alpha;
    if (round < self->period_start + ALPHA_PERIOD || self->turnover < LEAST_TURNOVER) {
        return;
    }
    if (self->level - self->period_level < SLOW_RISE * get_size(self) &&
        self->alpha_cap > self->least_alpha_cap) {
        self->alpha_cap /= 2;
    }
    self->period_level = self->level;
    self->period_start = round;
    self->turnover = 0;
}

static void move_centre(volume *self, double level)
{
    memcpy(self->centre, self->trial, (size_t)self->form->resources * sizeof *self->centre);
    self->level = level;
}

/* Makes the trial the centre, and its answer the whole average, if that raises the bound. */
static mwu_status restart(mwu_run *run, volume *self)
{
    const mwu_reply *reply = NULL;
    double cost = 0;
    const mwu_status status = ask(run, self, self->trial, 1, &reply);
    const double level = status == MWU_OK ? measure(self, reply, &cost) : -INFINITY;
    if (!(level > self->level)) {
        return status;
    }
    move_centre(self, level);
    return blend(self, reply, cost, 1);
}

static mwu_status begin(mwu_run *run, volume *self)
{
    const mwu_form *form = self->form;
    const double *start = mwu_run_get_start(run);
    for (int32_t i = 0; !self->by_cost && i < form->resources; i++) {
        self->trial[i] = form->factors[i] != 0 ? 1.0 / (form->at_most + form->at_least) : 0;
    }
    mwu_status status = restart(run, self);
    if (status == MWU_OK && start) {
        for (int32_t i = 0; i < form->resources; i++) {
            self->trial[i] = form->factors[i] != 0 ? start[i] / form->factors[i] : 0;
        }
        status = restart(run, self);
    }
    /* If the cheapest answer is free, the one that best mends its violation shows what costs are.
     */
    if (status == MWU_OK && self->by_cost && self->unit == 0) {
        const mwu_reply *reply = NULL;
        find_direction(self);
        status = ask(run, self, self->direction, 0, &reply);
        self->unit = status == MWU_OK ? sum_cost_sizes(reply) : 0;
    }
    self->unit = self->unit > 0 ? self->unit : 1;
    self->probed_size = self->unit;
    self->begun = true;
    return status;
}

static mwu_status advance(mwu_run *run, volume *self)
{
    const mwu_standing *standing = mwu_run_get_standing(run);
    const mwu_reply *reply = NULL;
    move_trial(self);
    mwu_status status = ask(run, self, self->trial, 1, &reply);
    if (status != MWU_OK) {
        return status;
    }
    double cost = 0;
    const double level = measure(self, reply, &cost);
    const double alpha = choose_alpha(self);
    status = blend(self, reply, cost, alpha);
    adapt_lambda(self, level, standing->eps);
    if (level > self->level) {
        move_centre(self, level);
    }
    adapt_alpha_cap(self, alpha, standing->rounds);
    if (status == MWU_OK && self->by_cost && self->level > PROBE_GROWTH * self->probed_size) {
        self->probed_size = self->level;
        status = ask(run, self, self->centre, 0, &reply);
    }
    return status;
}

/* The average's largest violation; under a ratio goal, its value. */
static double find_worst(const volume *self)
{
    const mwu_form *form = self->form;
    double worst = self->by_cost ? 0 : -INFINITY;
    for (int32_t i = 0; i < form->resources; i++) {
        const bool equation = form->relations[i] == MWU_EQUAL;
        const double violation = equation ? fabs(self->average[i]) : self->average[i];
        worst = form->factors[i] != 0 && violation > worst ? violation : worst;
    }
    return worst;
}

/* Why more rounds would be of no use, or NULL. */
static const char *find_obstacle(volume *self, const mwu_standing *standing, double worst)
{
    const double error = isfinite(standing->gap) || !self->by_cost ? standing->gap : worst;
    if (self->level > MOST_GROWTH * self->unit) {
        return "the weights grow without end: the limits may leave no room";
    }
    const int64_t round = standing->rounds;
    const double target =
        self->bound_progress.least - PROGRESS_SHARE * standing->eps * get_size(self);
    const int64_t bound_lull = stall_count_to(&self->bound_progress, round, -self->level, target);
    const int64_t error_lull = stall_count(&self->progress, round, error, 1 - PROGRESS_SHARE);
    if (2 * (bound_lull < error_lull ? bound_lull : error_lull) <= round + LEAST_PATIENCE) {
        return NULL;
    }
    return standing->primal < INFINITY
               ? "neither the bound nor the averaged solution improves any more"
               : "the bound has stopped rising, and the averaged solution is not accepted as "
                 "feasible";
}

static mwu_status finish(mwu_run *run, void *state)
{
    volume *self = state;
    return self->level > -INFINITY ? mwu_run_offer(run, self->mix, self->decay, NULL) : MWU_OK;
}

static mwu_status step(mwu_run *run, void *state)
{
    volume *self = state;
    const mwu_standing *standing = mwu_run_get_standing(run);
    mwu_status status = self->begun ? advance(run, self) : begin(run, self);
    const double worst = find_worst(self);
    const double estimate = !self->by_cost           ? worst
                            : worst <= standing->eps ? self->average_cost
                                                     : NAN;
    if (status == MWU_OK && mwu_run_is_due(run, estimate)) {
        status = finish(run, self);
        if (status == MWU_OK && self->form->has_tighten) {
            status = mwu_run_prove(run, weigh(self, self->centre), 1, ORACLE_SHARE * standing->eps,
                                   NULL);
        }
    }
    const char *obstacle = find_obstacle(self, standing, worst);
    if (obstacle) {
        mwu_run_end(run, obstacle);
    }
    return status;
}

const mwu_method_table method_volume = {
    .abi_version = MWU_ABI_VERSION,
    .name = "volume",
    .summary = "Barahona and Anbil's subgradient steps along an average of the answers",
    .options = OPTIONS,
    .create = create,
    .step = step,
    .finish = finish,
    .destroy = destroy,
};
