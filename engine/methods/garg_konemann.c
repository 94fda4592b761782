/* Garg and Koenemann (1998), in Fleischer's phases (2000). A step adds a block's best atom up to
 * its bottleneck, and multiplies each weight by (1 + epsilon)^(load / limit). So some weight
 * changes by a whole factor of 1 + epsilon, and the steps do not depend on the width.
 *
 * A round is a phase, in which each block gets the same mass. For a ratio that is the concurrent
 * flow algorithm. With a cost, the cost weight is Fleischer's threshold: an optional block is
 * served while its best atom's ratio of weight to cost beats it, and it then moves by 1 + epsilon.
 *
 * The published first weight, about m^(-1/epsilon), would underflow; only ratios of weights matter,
 * so their logarithms are kept and shifted. */
#include "methods/builtin.h"
#include "methods/stepping/stepping.h"

#include <math.h>
#include <stdlib.h>

/* The adaptive schedule starts here, and halves epsilon each time that a run ends. */
static const double FIRST_EPSILON = 0.5;

/* Weights are shifted back once a logarithm passes this, long before a sum could overflow. */
static const double LARGEST_EXPONENT = 100;

static const mwu_option OPTIONS[] = {
    {"schedule", MWU_OPTION_CHOICE, "adaptive", "theory makes one run, at the published epsilon",
     "adaptive|theory", 0, 0},
    {"step_size", MWU_OPTION_REAL, NULL, "a constant epsilon", NULL, 1e-9, 0.9},
    {"blocks", MWU_OPTION_CHOICE, "cyclic", "serve one group at a time, in this order, or all",
     "cyclic|random|all", 0, 0},
    {0},
};

typedef struct garg_konemann {
    const mwu_form *form;
    bool theory, scaling;
    double epsilon, rate; /* rate = log(1 + epsilon) */
    mwu_mix *sum;         /* of this run's steps */
    double mass;          /* that the finished phases gave each block */
    double phases;
    /* [resources + 1], the last for the cost. */
    double *exponents, *weights;
    double *mean_weights; /* summed over the run: they prove more than any one phase's */
    double *loads;        /* of the sum */
    double negligible;    /* a row to cover is dropped while its exponent is below this */
    direction change;
    block_order route;
} garg_konemann;

static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    (void)options;
    return stepping_refuse_unless_positive(form);
}

/* The load over limit at which a run ends: log(1 / delta) to the base 1 + epsilon, for the
 * published delta = (m / (1 - epsilon))^(-1 / epsilon). */
static double get_run_length(const garg_konemann *self)
{
    const double rows = self->form->at_most + self->form->at_least;
    return ceil(log(rows / (1 - self->epsilon)) / (self->epsilon * self->rate));
}

static void set_weight(garg_konemann *self, int32_t i)
{
    const double factor = self->form->factors[i];
    const bool dropped = factor < 0 && self->exponents[i] < self->negligible;
    self->weights[i] = dropped || factor == 0 ? 0 : factor * exp(self->exponents[i]);
}

/* Shifts the largest exponent to 0, and sets all weights. */
static void weigh(garg_konemann *self)
{
    const mwu_form *form = self->form;
    const int32_t cost = form->resources;
    double top = -INFINITY;
    for (int32_t i = 0; i < cost; i++) {
        top = form->factors[i] != 0 ? fmax(top, self->exponents[i]) : top;
    }
    for (int32_t i = 0; i < cost; i++) {
        self->exponents[i] -= top;
        set_weight(self, i);
    }
    /* Kept within what a double holds, with room for the costs themselves. */
    const double bound = 4 * LARGEST_EXPONENT;
    self->exponents[cost] = fmax(-bound, fmin(self->exponents[cost] - top, bound));
    self->weights[cost] = form->goal == MWU_MIN_COST ? exp(self->exponents[cost]) : 0;
}

/* A run starts from the last one's weights, raised to epsilon / m of the largest. */
static mwu_status begin_run(garg_konemann *self, double epsilon)
{
    const int32_t resources = self->form->resources;
    self->epsilon = epsilon;
    self->rate = log1p(epsilon);
    self->mass = self->phases = 0;
    const double least = log(epsilon / resources);
    self->negligible = 2 * least;
    weigh(self);
    for (int32_t i = 0; i < resources; i++) {
        self->exponents[i] = fmax(self->exponents[i], least);
        self->loads[i] = self->mean_weights[i] = 0;
    }
    self->mean_weights[resources] = 0;
    return mwu_mix_scale(self->sum, 0, self->form->blocks, 0);
}

/* The most of the direction, up to `mass`, that fits the limits of the rows still in play. */
static double find_bottleneck(const garg_konemann *self, double mass)
{
    const mwu_form *form = self->form;
    for (int32_t k = 0; k < self->change.count; k++) {
        const int32_t i = self->change.touched[k];
        if (i < form->resources && (form->factors[i] > 0 || self->weights[i] != 0)) {
            const double ratio = fabs(form->factors[i]) * self->change.loads[i];
            mass = mass * ratio > 1 ? 1 / ratio : mass;
        }
    }
    return mass;
}

static void add_loads(garg_konemann *self, double mass)
{
    bool large = false;
    for (int32_t k = 0; k < self->change.count; k++) {
        const int32_t i = self->change.touched[k];
        if (i < self->form->resources) {
            const double load = mass * self->change.loads[i];
            self->loads[i] += load;
            self->exponents[i] += self->rate * self->form->factors[i] * load;
            large |= self->form->factors[i] > 0 && self->exponents[i] > LARGEST_EXPONENT;
            set_weight(self, i);
        }
    }
    if (large) {
        weigh(self);
    }
}

/* The blocks of a group share each question and each bottleneck (Karakostas, 2002). */
static mwu_status serve(mwu_run *run, garg_konemann *self, int32_t stop, double remaining)
{
    int32_t first = 0;
    int32_t last = 0;
    order_get_stop(&self->route, stop, &first, &last);
    mwu_status status = MWU_OK;
    while (status == MWU_OK && remaining > 0) {
        const mwu_reply *reply = NULL;
        status =
            mwu_context_stopped(mwu_run_get_context(run))
                ? MWU_STOPPED
                : mwu_run_respond(run, self->weights, self->weights[self->form->resources], first,
                                  last, stepping_get_accuracy(self->epsilon), false, &reply);
        if (status != MWU_OK || reply->count == 0) {
            break;
        }
        direction_reset(&self->change);
        direction_add_reply(&self->change, reply);
        const double mass = find_bottleneck(self, remaining);
        add_loads(self, mass);
        remaining -= mass;
        status = mwu_mix_add_reply(self->sum, reply, mass);
    }
    return status;
}

/* Atoms only get worse during a phase, so one question rules out the optional blocks that have
 * none to give. */
static mwu_status plan_phase(mwu_run *run, garg_konemann *self)
{
    const mwu_form *form = self->form;
    const mwu_reply *reply = NULL;
    mwu_status status = MWU_OK;
    if ((form->flags & MWU_OPTIONAL_BLOCKS) && self->route.order != ORDER_ALL) {
        status = mwu_run_respond(run, self->weights, self->weights[form->resources], 0,
                                 form->blocks, stepping_get_accuracy(self->epsilon), false, &reply);
    }
    if (status == MWU_OK) {
        order_plan(&self->route, reply, NULL);
    }
    return status;
}

/* The demands are scaled so that a phase about fills the limits. */
static double get_phase_mass(const mwu_run *run, const garg_konemann *self)
{
    if (self->form->goal == MWU_MIN_COST) {
        return 1;
    }
    const double size = stepping_size_objective(run, 1);
    const double primal = mwu_run_get_standing(run)->primal;
    return 1 / (self->theory || !isfinite(primal) ? size : fmax(size, primal / 2));
}

/* The worst load over limit, negated for limits from below. */
static double find_worst(const garg_konemann *self)
{
    double worst = -INFINITY;
    for (int32_t i = 0; i < self->form->resources; i++) {
        const double factor = self->form->factors[i];
        worst = factor != 0 ? fmax(worst, factor * self->loads[i]) : worst;
    }
    return worst;
}

static void end_phase(garg_konemann *self, double mass)
{
    const mwu_form *form = self->form;
    const int32_t cost = form->resources;
    weigh(self);
    double total = self->weights[cost];
    for (int32_t i = 0; i < cost && form->goal != MWU_MIN_COST; i++) {
        total += fabs(self->weights[i] * form->limits[i]);
    }
    for (int32_t i = 0; i <= cost; i++) {
        self->mean_weights[i] += self->weights[i] / total;
    }
    self->mass += mass;
    self->phases++;
    self->exponents[cost] += form->at_most > 0 ? self->rate : -self->rate;
}

/* A plugin's own proof may be weaker than the oracle's bound, on which the guarantee rests. */
static mwu_status certify(mwu_run *run, const mwu_form *form, const double *weights)
{
    const double accuracy = stepping_get_accuracy(stepping_get_target(run));
    const double cost_weight = weights[form->resources];
    const mwu_reply *reply = NULL;
    const mwu_status status = mwu_run_prove(run, weights, cost_weight, accuracy, NULL);
    return status == MWU_OK && form->has_tighten
               ? mwu_run_respond(run, weights, cost_weight, 0, form->blocks, accuracy, true, &reply)
               : status;
}

static mwu_status finish(mwu_run *run, void *state)
{
    const garg_konemann *self = state;
    if (self->phases == 0) {
        return MWU_OK;
    }
    mwu_status status = mwu_run_offer(run, self->sum, 1 / self->mass, NULL);
    status = status == MWU_OK ? certify(run, self->form, self->mean_weights) : status;
    return status == MWU_OK ? certify(run, self->form, self->weights) : status;
}

static mwu_status step(mwu_run *run, void *state)
{
    garg_konemann *self = state;
    const double mass = get_phase_mass(run, self);
    weigh(self);
    mwu_status status = plan_phase(run, self);
    for (int32_t stop = 0; status == MWU_OK && stop < self->route.count; stop++) {
        status = serve(run, self, stop, mass);
    }
    if (status != MWU_OK) {
        return status;
    }
    end_phase(self, mass);
    const bool by_cost = self->form->goal == MWU_MIN_COST;
    const double worst = by_cost ? NAN : find_worst(self);
    const bool ended = (self->theory || self->scaling) &&
                       (by_cost ? self->phases : fabs(worst)) >= get_run_length(self);
    if (mwu_run_is_due(run, worst / self->mass) || ended) {
        status = finish(run, self);
    }
    if (status != MWU_OK || !ended) {
        return status;
    }
    if (self->theory) {
        mwu_run_end(run, "the published schedule has ended");
        return MWU_OK;
    }
    return begin_run(self, self->epsilon / 2);
}

static void destroy(void *state)
{
    garg_konemann *self = state;
    free(self->exponents);
    direction_release(&self->change);
    order_release(&self->route);
    free(self);
}

static mwu_status begin(mwu_run *run, garg_konemann *self, double step_size)
{
    const mwu_form *form = self->form;
    const double rows = form->at_most + form->at_least;
    /* The first threshold values the limits at the first dual bound. */
    self->exponents[form->resources] = log(rows) - log(stepping_size_objective(run, 1));
    /* A run ends within (1 - epsilon)^-3 of the optimum. */
    const double published = 1 - 1 / cbrt(1 + stepping_get_target(run));
    self->scaling = !self->theory && isnan(step_size);
    const mwu_status status = begin_run(self, !isnan(step_size) ? step_size
                                              : self->theory    ? published
                                                                : FIRST_EPSILON);
    if (self->theory) {
        /* For the greatest least ratio, the first bound may be m times the optimum. */
        const double slowdown = form->goal == MWU_MAX_MIN ? rows : 1;
        mwu_log(mwu_run_get_context(run), MWU_LOG_INFO,
                "garg-konemann: at most %.0f rounds, with an epsilon of %.6g",
                slowdown * get_run_length(self), self->epsilon);
    }
    return status;
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    garg_konemann *self = *state = calloc(1, sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->form = mwu_run_get_form(run);
    self->theory = stepping_follows_theory(options);
    const int64_t size = (int64_t)self->form->resources + 1;
    self->exponents = mwu_array_create(size, 4 * sizeof(double));
    if (!self->exponents || !direction_init(&self->change, self->form->resources) ||
        !order_init(&self->route, run, (block_order_kind)mwu_options_integer(options, "blocks"))) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->weights = self->exponents + size;
    self->mean_weights = self->weights + size;
    self->loads = self->mean_weights + size;
    mwu_status status = mwu_mix_create(run, &self->sum);
    if (status == MWU_OK) {
        status = stepping_open(run, self->sum, 1, self->weights, self->loads);
    }
    return status == MWU_OK ? begin(run, self, mwu_options_real(options, "step_size")) : status;
}

const mwu_method_table method_garg_konemann = {
    .abi_version = MWU_ABI_VERSION,
    .name = "garg-konemann",
    .summary = "adds each atom up to its bottleneck, in Fleischer's phases; needs no width",
    .options = OPTIONS,
    .refuse = refuse,
    .create = create,
    .step = step,
    .finish = finish,
    .destroy = destroy,
};
