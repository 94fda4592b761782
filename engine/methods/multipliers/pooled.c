/* The method for any oracle: a proximal bundle method (Lemarechal; Kiwiel) over a pool of the
 * oracle's atoms, in its primal form, the method of multipliers. A round prices every block, puts
 * the trial weights to the descent test, and lowers the augmented Lagrangian over the pool, which
 * gives the next ones. */
#include "methods/multipliers/pooled.h"

#include "methods/builtin.h"

#include <math.h>
#include <stdlib.h>

/* Shifts, and atoms, that would gain less than this share of the error, all together, are ignored.
 */
static const double NEGLIGIBLE = 0.03;

/* Sweeping stops once the regret within the pool is this share of the defect. */
static const double SETTLED = 0.05;

/* The shifts that follow an incremental pricing leave about this share of the regret it found. */
static const double REGRET_LEFT = 0.4;

/* The descent test is repeated on that estimate while it is below this share of the defect; but not
 * after a step that left the next share of the defect, unless step * defect is below the last. */
static const double SMALL_REGRET = 0.06;
static const double UNANSWERED = 0.9;
static const double HARMLESS = 0.015;

/* A call is wasted if the pool already had atoms with this share of the regret that it found, and
 * that is half of the promise. The master problem then gets twice the steps, for a while. */
static const double WASTED_SHARE = 0.5;
static const double MOST_EFFORT = 256;
static const double EFFORT_DECAY = 0.9;

/* The error overstates the gap, so a bound is tried once it is this many times the goal. */
static const double PROOF_REACH = 3;

/* A mix is offered for repair, or its pool to the LP, once its violation is this many times eps. */
static const double NEAR = 10;

/* The method often gets there alone, so the LP waits until the rounds have grown by this share. */
static const double MASTER_WAIT = 0.15;

/* Multipliers this far above the costs suggest that no solution exists. */
static const double OUTGROWN = 1e2;
static const double OVERGROWN = 1e100;

/* An error below this share of the tolerance, and of what the oracle's bound leaves unproved, is no
 * progress. */
static const double IDLE_ERROR = 1e-2;

enum {
    /* A bound is also proved at this round and each double of it, for a solve that is cut short.
     * A plugin that tightens gives one in every round, so it needs these less. */
    FIRST_ROUTINE_PROOF = 4,
    TIGHTENED_ROUTINE_PROOF = 32,
    FEWEST_MASTER_ROUNDS = 5,
    LARGE_MASTER = 1000,  /* in rows */
    EXPLORING_PERIOD = 4, /* while idle, all but one of this many rounds try other weights */
    /* Beyond these, a round's effort is better spent on fresh atoms. */
    MOST_SWEEPS = 8,
    MOST_UPDATES = 4,
    MOST_CLOSING_UPDATES = 10,
    /* Shifts are given up when the error has not halved in this many rounds. */
    SHIFT_PATIENCE = 30,
    /* The solve ends when the error has not halved in this many rounds, and as many again as that
     * last took and as there are resources: the pool may need an atom for each. */
    PATIENCE = 200
};

static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    (void)options;
    return form->has_dense ? "this plugin's atoms are too large to pool" : NULL;
}

static void destroy(void *state)
{
    pooled *self = state;
    passes_clear(&self->pass);
    descent_clear(&self->slope);
    free(self);
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    pooled *self = *state = calloc(1, sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    self->next_routine_proof =
        run->form->has_tighten ? TIGHTENED_ROUTINE_PROOF : FIRST_ROUTINE_PROOF;
    self->effort = 1;
    self->master_steps = mwu_options_integer(options, "master_steps");
    const mwu_status status = passes_init(&self->pass, run);
    if (status != MWU_OK) {
        return status;
    }
    bundle_init(&self->outer, run, &self->pass.field, options);
    self->outer.incremental = self->pass.batches > 1;
    return descent_init(&self->slope, &self->pass.mix->atoms, &self->pass.field)
               ? MWU_OK
               : MWU_OUT_OF_MEMORY(run->context);
}

static double get_value(const pooled *self)
{
    return is_by_cost(self) ? self->pass.field.cost : self->pass.field.worst;
}

static double get_error(const pooled *self)
{
    return self->regret + bundle_get_defect(&self->outer);
}

static bool is_within_limits(const pooled *self)
{
    return !is_by_cost(self) || self->pass.field.worst <= MWU_TOLERANCE / 2;
}

/* Whether the mix would end the solve, if it met the limits. */
static bool is_good_enough(const pooled *self)
{
    const mwu_run *run = self->pass.run;
    const double value = get_value(self);
    return mwu_run_suffices(run, fmin(run->standing.dual, value), fmax(run->standing.dual, value));
}

/* Lets the shifts and the oracle ignore gains that are, all together, a small share of `error`. */
static void set_tolerances(pooled *self, double error)
{
    passes *pass = &self->pass;
    const double size = bundle_get_size(&self->outer);
    const double budget = NEGLIGIBLE * fmax(0, fmin(error, size));
    pass->mover.tolerance = budget / fmax(pass->value_size, size);
    pass->mover.slack = budget / pass->run->form->blocks;
}

/* The master problem: lowers the potential over the pool. */
static mwu_status settle(pooled *self)
{
    mwu_context *context = self->pass.run->context;
    if (self->pass.crowded) {
        const mwu_status status = descent_solve(
            &self->slope, context, (int64_t)(self->effort * (double)self->master_steps),
            bundle_get_centre_value(&self->outer));
        self->pool_regret = self->slope.regret;
        return status;
    }
    const double enough = SETTLED * bundle_get_defect(&self->outer);
    for (int32_t sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        self->pool_regret = passes_sweep(&self->pass);
        if (self->pool_regret <= enough || mwu_context_stopped(context)) {
            break;
        }
    }
    potential_refresh(&self->pass.field);
    return MWU_OK;
}

static mwu_status improve_exactly(pooled *self)
{
    const trial tried = bundle_frame_trial(&self->outer);
    set_tolerances(self, tried.promise);
    const mwu_status status = passes_price(&self->pass, true, &self->regret);
    if (status != MWU_OK || interval_is_met(self->pass.run)) {
        return status;
    }
    bundle_judge(&self->outer, &tried, self->pass.frozen, self->regret);
    const bool wasted = self->pool_regret > fmax(WASTED_SHARE * self->regret, tried.promise / 2);
    self->effort =
        wasted ? fmin(2 * self->effort, MOST_EFFORT) : fmax(EFFORT_DECAY * self->effort, 1);
    return settle(self);
}

/* A heuristic that has nothing new for these weights may have for others nearby. */
static mwu_status explore(pooled *self)
{
    potential *field = &self->pass.field;
    const double jitter = mwu_random_real(&self->pass.random);
    for (int32_t i = 0; i < field->form->resources; i++) {
        field->weights[i] *= 1 + jitter * (2 * mwu_random_real(&self->pass.random) - 1);
    }
    double regret = 0;
    const mwu_status status = passes_price(&self->pass, true, &regret);
    potential_refresh(field);
    return status == MWU_OK ? settle(self) : status;
}

static bool is_proof_due(pooled *self)
{
    const mwu_run *run = self->pass.run;
    if (run->standing.rounds >= self->next_routine_proof) {
        self->next_routine_proof *= 2;
        return true;
    }
    return !is_good_enough(self) &&
           mwu_run_suffices(run, get_value(self) - get_error(self) / PROOF_REACH, get_value(self));
}

static mwu_status prove(const pooled *self, proof_kind kind)
{
    mwu_run *run = self->pass.run;
    const potential *field = &self->pass.field;
    double dual = 0;
    return dual_prove(run, field->weights, field->cost_weight, run->eps, kind, &dual);
}

/* Once the bound suffices and only the last violations are in the way, the dual has nothing to
 * gain, so every step is serious: the plain method of multipliers on the pool. */
static mwu_status update_weights(pooled *self)
{
    bundle *outer = &self->outer;
    mwu_status status = settle(self);
    double earlier = INFINITY;
    for (int32_t update = 0; status == MWU_OK && update < MOST_CLOSING_UPDATES; update++) {
        const bool closing = is_good_enough(self);
        const double defect = bundle_get_defect(outer);
        const double regret = fmax(REGRET_LEFT * self->regret, self->pool_regret);
        const bool unanswered = is_by_cost(self) && defect > UNANSWERED * earlier &&
                                outer->step * defect > HARMLESS * bundle_get_size(outer);
        if (unanswered ||
            (closing ? is_within_limits(self)
                     : update >= MOST_UPDATES || (update > 0 && regret > SMALL_REGRET * defect))) {
            break;
        }
        outer->centre_value = closing ? -INFINITY : outer->centre_value;
        const trial tried = bundle_frame_trial(outer);
        if (!bundle_judge(outer, &tried, self->pass.field.weights, regret)) {
            break;
        }
        earlier = defect;
        set_tolerances(self, get_error(self));
        status = settle(self);
    }
    return status;
}

static mwu_status improve_incrementally(pooled *self)
{
    const mwu_run *run = self->pass.run;
    const bool due = is_proof_due(self);
    /* Under frozen weights all of a packing's fresh atoms push its loads the same way, and round
     * after round they swing. So its proof takes a call of its own. */
    const bool apart = due && self->pass.field.packs;
    mwu_status status = apart ? prove(self, PROOF_PLAIN) : MWU_OK;
    if (status != MWU_OK || interval_is_met(run)) {
        return status;
    }
    set_tolerances(self, get_error(self));
    status = passes_price(&self->pass, due && !apart, &self->regret);
    return status == MWU_OK && !interval_is_met(run) ? update_weights(self) : status;
}

/* On a large pool the LP costs more than many rounds, so it is kept for when mending fails. */
static mwu_status finish_point(pooled *self)
{
    mwu_run *run = self->pass.run;
    const bool large = (int64_t)run->form->resources + run->form->blocks > LARGE_MASTER;
    double mended = INFINITY;
    const mwu_status status = large && run->form->equal == 0 && self->pass.crowded
                                  ? primal_offer_mended(run, self->pass.mix, &mended)
                                  : MWU_OK;
    return status == MWU_OK && mended == INFINITY && self->next_master > 0
               ? mwu_run_offer_vertex(run, self->pass.mix)
               : status;
}

/* The engine's search for a Slater point would take as many calls as this method has left. */
static mwu_status offer(pooled *self)
{
    mwu_run *run = self->pass.run;
    const potential *field = &self->pass.field;
    const int64_t round = run->standing.rounds;
    const bool near = is_within_limits(self) || field->worst <= NEAR * run->eps;
    const bool closing = near && is_good_enough(self);
    const bool due = closing || !self->pass.crowded || mwu_run_is_due(run, NAN);
    const bool mendable =
        near || field->packs || run->form->has_repair || (run->form->flags & MWU_UNBOUNDED_MASS);
    /* For a solve that is cut short: the nearest point, at rounds 1, 2, 4 and so on. */
    const bool routine = (round & (round - 1)) == 0 && run->standing.primal == INFINITY;
    run->slater.deferred = true;
    mwu_status status = ((mendable && due) || routine) && get_value(self) < run->standing.primal
                            ? mwu_run_offer(run, self->pass.mix, 1, NULL)
                            : MWU_OK;
    if (status == MWU_OK && closing && is_by_cost(self) && !(run->form->flags & MWU_APPROXIMATE) &&
        !interval_is_met(run) && round >= self->next_master) {
        status = finish_point(self);
        self->next_master = round + FEWEST_MASTER_ROUNDS + (int64_t)(MASTER_WAIT * (double)round);
    }
    run->slater.deferred = false;
    return status;
}

/* Where no solution exists the multipliers grow without bound, in a direction that proves it. */
static mwu_status check_feasible(pooled *self)
{
    mwu_run *run = self->pass.run;
    const potential *field = &self->pass.field;
    if (field->total > OVERGROWN * self->cost_scale) {
        mwu_run_end(run, "the weights grow without bound: the limits leave no room");
    }
    if (field->total < fmax(self->next_doubt, OUTGROWN * self->cost_scale) ||
        run->standing.primal < INFINITY) {
        return MWU_OK;
    }
    self->next_doubt = 2 * field->total;
    return mwu_run_prove(run, field->weights, 0, 0, NULL);
}

/* Shifts and incremental pricing are given up once they are slow, so in the end the rounds are
 * those that the proof of convergence is about. */
static void review(pooled *self)
{
    mwu_run *run = self->pass.run;
    const int64_t round = run->standing.rounds;
    const double size = fmax(bundle_get_size(&self->outer), fabs(get_value(self)));
    const double doubt = bundle_get_centre_value(&self->outer) - run->standing.dual;
    const bool idle = self->idle = get_error(self) <= IDLE_ERROR * fmin(run->eps * size, doubt);
    const double error = idle ? IDLE_ERROR * run->eps : get_error(self) / size;
    const int64_t lull = stall_count(&self->progress, round, error, 0.5);
    const int64_t gap_lull = stall_count(&self->gap_progress, round, run->standing.gap, 0.9);
    self->pass.crowded |= lull > SHIFT_PATIENCE && !self->pass.slivers;
    if (self->pass.crowded && self->outer.incremental) {
        self->outer.incremental = false;
        self->outer.centre_value = -INFINITY;
    }
    const int64_t patience =
        PATIENCE + (idle ? 0 : self->progress.round + 2 * (int64_t)run->form->resources);
    const double value = run->standing.primal;
    const int64_t value_lull =
        stall_count(&self->value_progress, round, value, 1 - copysign(run->eps, value));
    if (lull > patience && gap_lull > patience && value_lull > patience) {
        mwu_run_end(
            run,
            idle ? "the oracle finds no better atoms, and its bound is too weak to close the gap"
                 : "the gap has stopped narrowing");
    }
}

static mwu_status finish(mwu_run *run, void *state)
{
    const pooled *self = state;
    mwu_status status = mwu_run_offer(run, self->pass.mix, 1, NULL);
    if (status != MWU_OK || run->standing.rounds == 0 || mwu_context_stopped(run->context)) {
        return status;
    }
    return prove(self, PROOF_PLAIN);
}

static mwu_status step(mwu_run *run, void *state)
{
    pooled *self = state;
    mwu_status status = run->standing.rounds == 0 ? pooled_start(self)
                        : self->outer.incremental ? improve_incrementally(self)
                        : self->idle && run->standing.rounds % EXPLORING_PERIOD
                            ? explore(self)
                            : improve_exactly(self);
    if (status == MWU_OK && !interval_is_met(run)) {
        status = offer(self);
    }
    if (status == MWU_OK && !interval_is_met(run)) {
        status = prove(self, PROOF_TIGHTENED);
    }
    if (status == MWU_OK && !interval_is_met(run)) {
        review(self);
        status = is_by_cost(self) ? check_feasible(self) : MWU_OK;
    }
    return status;
}

const mwu_method_table multipliers_pooled = {
    MWU_ABI_VERSION, "multipliers", NULL, bundle_options, refuse, create, step, finish, destroy};
