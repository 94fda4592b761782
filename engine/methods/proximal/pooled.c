/* The variant for any oracle: the exponential method of multipliers
 * over a pool of the oracle's answers. A round prices every block once, then sweeps the pool and
 * re-centres the weights for as long as the pool is good enough to justify it.
 *
 * Two errors make up the gap, both in units of excess: the regret, by which the mix is not the
 * best answer to the weights, and the spread, by which the weights are not on the worst loads. */
#include "methods/proximal/passes.h"
#include "methods/proximal/variants.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A gentle start spreads the first atoms well; sharper weights then converge in fewer updates. */
static const double FIRST_ETA = 8;
static const double ETA_GROWTH = 1.5;
static const double LAST_ETA = 200;

/* Re-centring on a mix with more regret than this many times the spread makes the weights swing. A
 * further one in the same round has no fresh regret to go by, so it needs a wider berth. */
static const double FIRST_GATE = 2;
static const double LATER_GATE = 0.1;

/* Sweeping stops once the regret within the pool is this share of the spread. */
static const double SETTLED = 0.05;

/* Shifts that would gain less than this share of the error, all together, are not made. */
static const double NEGLIGIBLE = 0.03;

/* Slack resources keep this share of the relative error as their weight, so they can return. */
static const double FLOOR_SHARE = 0.1;

/* The error overstates the gap, so a bound is tried once it is this many times the goal. */
static const double PROOF_REACH = 3;

/* Under MWU_MIN_COST the mix aims inside the limits, so as to end up within them. That may cost
 * this share of the gap asked for, and goes no deeper than the second figure. */
static const double MARGIN_SHARE = 0.4;
static const double WIDEST_MARGIN = 0.05;

/* There the multipliers have a scale to find, and a violation that the pool has no atoms to mend
 * would drive them far past it. So updates are damped: the multipliers rise and fall by at most
 * these factors, and eta times the worst violation stays within the exponent. */
static const double MOST_RISE = 3;
static const double MOST_FALL = 100;
static const double WORST_EXPONENT = 3;
static const double DAMPED_LAST_ETA = 60;
static const double DAMPED_FLOOR_SHARE = 0.5;

/* A packing trades mass between blocks, a step at a time, and sharper weights shorten the steps. */
static const double PACKING_LAST_ETA = 15;

/* Its pool may hold few of the atoms that would answer a change of weights. If an update leaves
 * this share of the spread, repeating it only overshoots, unless its exponent is tiny. */
static const double UNANSWERED_SHARE = 0.9;
static const double HARMLESS_EXPONENT = 0.01;

/* The first multipliers, over the first cost. Limits mostly add little to the cheapest answer,
 * while a packing starts from a mix that was shrunk to fit, and is worth far less than the best. */
static const double DAMPED_LEVEL = 0.03;
static const double PACKING_LEVEL = 10;

/* Multipliers that swell by this factor show that the pool cannot mend a violation. */
static const double PULL_SWELL = 1.05;

/* Multipliers this far above the costs suggest that no solution exists. */
static const double OUTGROWN = 1e4;
static const double OVERGROWN = 1e100;

/* A warm start leaves at least this share to equal multipliers, so that no resource is free. One
 * with less than that share of an equal multiplier counts as idle. */
static const double LEAST_COLD_SHARE = 0.02;

/* A value that can be 0 keeps this share of the first loads as its scale. */
static const double SIGNED_SCALE_SHARE = 0.1;

enum {
    /* Beyond these, a round's effort is better spent on fresh atoms. */
    MOST_SWEEPS = 5,
    MOST_UPDATES = 4,
    MOST_PULLS = 8,
    /* Limits that are only just out of reach swell the multipliers slowly, so this many rounds
     * without a solution raise the doubt too. */
    PATIENT_ROUNDS = 64,
    /* A bound is also proved at this round and each double of it, for a solve that is cut short.
     * A plugin that tightens gives one in every round, so it needs these less. */
    FIRST_ROUTINE_PROOF = 4,
    TIGHTENED_ROUTINE_PROOF = 32
};

typedef struct pooled {
    passes pass;
    double regret;     /* at the last pricing */
    double cost_scale; /* under MWU_MIN_COST */
    int64_t next_routine_proof;
    int64_t next_pull, tried_pulls;
} pooled;

static void destroy(void *state)
{
    pooled *self = state;
    passes_clear(&self->pass);
    free(self);
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    (void)options;
    pooled *self = *state = calloc(1, sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    self->pass.field.eta = FIRST_ETA;
    self->next_routine_proof =
        run->form->has_tighten ? TIGHTENED_ROUTINE_PROOF : FIRST_ROUTINE_PROOF;
    return passes_init(&self->pass, run);
}

static bool is_by_cost(const pooled *self)
{
    return self->pass.run->form->goal == MWU_MIN_COST;
}

static bool aims_inside(const pooled *self)
{
    return is_by_cost(self) && !(self->pass.run->form->flags & MWU_APPROXIMATE);
}

static bool is_damped(const pooled *self)
{
    return aims_inside(self) && !self->pass.field.stiffness;
}

static double get_value(const pooled *self)
{
    return is_by_cost(self) ? self->pass.field.cost : self->pass.field.worst;
}

static double get_error(const pooled *self)
{
    return self->regret + self->pass.field.spread;
}

/* The cheapest answer may cost nothing; then the one that best meets the limits gives the scale. */
static mwu_status find_cost_scale(pooled *self)
{
    mwu_run *run = self->pass.run;
    self->cost_scale = fabs(self->pass.field.cost);
    if (self->cost_scale > 0) {
        return MWU_OK;
    }
    const mwu_reply *reply = NULL;
    const mwu_status status =
        mwu_run_respond(run, run->form->factors, 0, 0, run->form->blocks, 0, true, &reply);
    for (int64_t k = 0; status == MWU_OK && k < reply->count; k++) {
        self->cost_scale += fabs(reply->atoms[k].cost);
    }
    if (!(self->cost_scale > 0)) {
        self->cost_scale = 1;
    }
    return status;
}

/* Weights that lie on a few bottlenecks prove a good bound, but say nothing of how to spread the
 * rest of the load, and starting from them takes more rounds than from equal ones. So under a ratio
 * goal they are trusted as far as they reach: equal multipliers keep the idle resources' share. */
static double find_cold_share(const mwu_form *form, const double *weights)
{
    const int32_t limits = form->at_most + form->at_least;
    int32_t idle = 0;
    for (int32_t i = 0; form->goal != MWU_MIN_COST && i < form->resources; i++) {
        idle += form->factors[i] != 0 && weights[i] / form->factors[i] * limits < LEAST_COLD_SHARE;
    }
    return fmax(LEAST_COLD_SHARE, (double)idle / limits);
}

/* The first mix. A packing's is shrunk to fit. */
static mwu_status place(pooled *self)
{
    potential *field = &self->pass.field;
    const mwu_status status = passes_place(&self->pass, !is_by_cost(self));
    if (status == MWU_OK && field->packs) {
        potential_refresh(field);
        shifter_scale(&self->pass.mover, 1 / (1 + fmax(field->worst, 0)));
    }
    return status;
}

/* Under MWU_MIN_COST, a warm start that proves less than the cheapest answer did is dropped. */
static mwu_status warm_up(pooled *self)
{
    mwu_run *run = self->pass.run;
    potential *field = &self->pass.field;
    bool best = false;
    const mwu_status status = mwu_run_prove_start(run, &best);
    if (best) {
        potential_adopt(field, run->start, find_cold_share(run->form, run->start));
    }
    if (status != MWU_OK || !best || !is_by_cost(self)) {
        return status;
    }
    /* The cheapest answer's violations would undo the weights, so it gives way to theirs. */
    shifter_scale(&self->pass.mover, 0);
    memcpy(field->weights, run->start, (size_t)run->form->resources * sizeof *field->weights);
    return place(self);
}

static mwu_status start(pooled *self)
{
    potential *field = &self->pass.field;
    const bool by_cost = is_by_cost(self);
    potential_level(field, 1);
    mwu_status status = by_cost ? MWU_OK : warm_up(self);
    status = status == MWU_OK ? place(self) : status;
    if (status == MWU_OK && by_cost) {
        status = find_cost_scale(self);
        const double level = field->packs ? PACKING_LEVEL : is_damped(self) ? DAMPED_LEVEL : 1;
        potential_level(field, level * self->cost_scale);
        status = status == MWU_OK ? warm_up(self) : status;
    }
    if (status != MWU_OK) {
        return status;
    }
    potential_refresh(field);
    if (!by_cost && (field->form->flags & MWU_SIGNED_LOADS)) {
        field->least_scale = SIGNED_SCALE_SHARE * field->scale;
    }
    self->regret = field->scale;
    self->pass.value_size = field->total * field->scale + fabs(field->cost_weight * field->cost);
    return MWU_OK;
}

static void set_tolerances(pooled *self)
{
    passes *pass = &self->pass;
    const potential *field = &pass->field;
    const double budget = NEGLIGIBLE * fmin(get_error(self), field->scale) * field->total;
    pass->mover.tolerance = budget / fmax(pass->value_size, field->total * field->scale);
    pass->mover.slack = budget / field->form->blocks;
}

static void set_margin(pooled *self)
{
    const mwu_run *run = self->pass.run;
    const mwu_problem *problem = &run->instance->problem;
    potential *field = &self->pass.field;
    const double objective = fabs(problem->offset / problem->scale + field->cost);
    const double allowed = fmax(run->eps * objective, run->abs_eps / fabs(problem->scale));
    field->margin = fmin(WIDEST_MARGIN, MARGIN_SHARE * allowed / field->total);
}

/* Sweeps until the pool has little left to give. Returns the regret within it. */
static double settle(pooled *self)
{
    potential *field = &self->pass.field;
    double regret = 0;
    for (int32_t sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        regret = passes_sweep(&self->pass) / field->total;
        if (regret <= SETTLED * field->spread || mwu_context_stopped(self->pass.run->context)) {
            break;
        }
    }
    potential_refresh(field);
    return regret;
}

static void recentre(pooled *self)
{
    potential *field = &self->pass.field;
    const bool damped = is_damped(self);
    const double floor =
        (damped ? DAMPED_FLOOR_SHARE : FLOOR_SHARE) * fmin(get_error(self) / field->scale, 1);
    if (damped) {
        potential_restrain(field, MOST_RISE, MOST_FALL);
    }
    potential_recentre(field, floor);
    const double last = field->packs ? PACKING_LAST_ETA : DAMPED_LAST_ETA;
    const double bearable = WORST_EXPONENT / fmax(field->worst, WORST_EXPONENT / last);
    field->eta = fmin(field->eta * ETA_GROWTH, damped ? fmax(FIRST_ETA, bearable) : LAST_ETA);
    if (aims_inside(self)) {
        set_margin(self);
    }
    potential_refresh(field);
    set_tolerances(self);
}

static bool is_within_limits(const potential *field)
{
    return field->worst <= field->margin + FEASIBILITY_TOLERANCE;
}

/* Once the cost would do, only the last violations are in the way, and the pool can often mend
 * those without the oracle. Where it cannot, the weights would only swell, so each try puts off the
 * next for longer. */
static void pull_inside(pooled *self)
{
    const mwu_run *run = self->pass.run;
    const potential *field = &self->pass.field;
    const double most_total = PULL_SWELL * field->total;
    if (run->standing.rounds < self->next_pull) {
        return;
    }
    int32_t pulls = 0;
    for (; pulls < MOST_PULLS && !is_within_limits(field) && field->total <= most_total &&
           interval_suffices(run, run->standing.dual, field->cost) &&
           !mwu_context_stopped(run->context);
         pulls++) {
        recentre(self);
        settle(self);
    }
    if (pulls > 0) {
        self->next_pull = run->standing.rounds + ++self->tried_pulls;
    }
}

static bool would_overshoot(const potential *field, double earlier_spread)
{
    return field->packs && field->spread > UNANSWERED_SHARE * earlier_spread &&
           field->eta * field->spread > HARMLESS_EXPONENT;
}

static void update_weights(pooled *self)
{
    potential *field = &self->pass.field;
    double regret = fmax(self->regret, settle(self));
    for (int32_t update = 0; update < MOST_UPDATES; update++) {
        if (regret > (update == 0 ? FIRST_GATE : LATER_GATE) * field->spread ||
            interval_suffices(self->pass.run, self->pass.run->standing.dual,
                              is_by_cost(self) ? NAN : field->worst)) {
            return;
        }
        const double spread = field->spread;
        recentre(self);
        regret = fmax(regret, settle(self));
        if (would_overshoot(field, spread)) {
            return;
        }
    }
}

static bool is_proof_due(pooled *self)
{
    const mwu_run *run = self->pass.run;
    const double unit = is_by_cost(self) ? self->pass.field.total : 1;
    const double value = get_value(self);
    if (run->standing.rounds >= self->next_routine_proof) {
        self->next_routine_proof *= 2;
        return true;
    }
    return interval_suffices(run, value - unit * get_error(self) / PROOF_REACH, value);
}

static mwu_status prove(const pooled *self, proof_kind kind)
{
    mwu_run *run = self->pass.run;
    const potential *field = &self->pass.field;
    double dual = 0;
    return dual_prove(run, field->weights, field->cost_weight, run->eps, kind, &dual);
}

static mwu_status improve(pooled *self)
{
    potential *field = &self->pass.field;
    const bool due = is_proof_due(self);
    /* Under frozen weights all of a packing's fresh atoms push its loads the same way, and round
     * after round they swing. So its proof takes a call of its own. */
    const bool apart = due && field->packs;
    mwu_status status = apart ? prove(self, PROOF_PLAIN) : MWU_OK;
    if (status != MWU_OK || (apart && interval_is_met(self->pass.run))) {
        return status;
    }
    double regret = 0;
    set_tolerances(self);
    status = passes_price(&self->pass, due && !apart, &regret);
    self->regret = regret / field->total;
    if (status == MWU_OK && !interval_is_met(self->pass.run)) {
        update_weights(self);
        if (aims_inside(self)) {
            pull_inside(self);
        }
    }
    return status;
}

static mwu_status check_feasible(pooled *self)
{
    mwu_run *run = self->pass.run;
    const potential *field = &self->pass.field;
    if (field->total > OVERGROWN * self->cost_scale) {
        mwu_run_end(run, "the weights grow without bound: the limits leave no room");
    }
    const bool doubtful =
        field->total > OUTGROWN * self->cost_scale && run->standing.primal == INFINITY;
    const bool overdue = run->standing.rounds >= PATIENT_ROUNDS && run->standing.primal == INFINITY;
    const mwu_status status = doubtful || overdue ? anchor_seek(run) : MWU_OK;
    return doubtful && status == MWU_OK ? mwu_run_prove(run, field->weights, 0, 0, NULL) : status;
}

static mwu_status finish(mwu_run *run, void *state)
{
    const pooled *self = state;
    const mwu_status status = mwu_run_offer(run, self->pass.mix, 1, NULL);
    if (status != MWU_OK || run->standing.rounds == 0 || mwu_context_stopped(run->context)) {
        return status;
    }
    return prove(self, PROOF_PLAIN);
}

static mwu_status step(mwu_run *run, void *state)
{
    pooled *self = state;
    const potential *field = &self->pass.field;
    mwu_status status = run->standing.rounds == 0 ? start(self) : improve(self);
    if (status != MWU_OK || interval_is_met(run)) {
        return status;
    }
    const bool scalable = run->form->flags & (MWU_OPTIONAL_BLOCKS | MWU_APPROXIMATE);
    const bool usable = !is_by_cost(self) || scalable || run->anchor.mix || is_within_limits(field);
    if (usable && get_value(self) < run->standing.primal) {
        status = mwu_run_offer(run, self->pass.mix, 1, NULL);
    }
    if (status == MWU_OK && !interval_is_met(run)) {
        status = prove(self, PROOF_TIGHTENED);
    }
    return status == MWU_OK && is_by_cost(self) ? check_feasible(self) : status;
}

const proximal_variant proximal_pooled = {NULL, create, step, finish, destroy};
