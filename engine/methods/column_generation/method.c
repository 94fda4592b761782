/* Column generation (Dantzig and Wolfe, 1960) with the dual smoothing of Wentges (1997). The rule
 * for alpha and the mis-pricing schedule are those of Pessoa, Sadykov, Uchoa and Vanderbeck (2018).
 * A round is one pricing call, after a master solve if the last one changed the LP. */
#include "master.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Pessoa et al.: alpha starts at a half, falls by a tenth, and rises a tenth of the way to 1. */
static const double FIRST_ALPHA = 0.5, ALPHA_STEP = 0.1;
static const double LARGEST_ALPHA = 0.99; /* so a run of mis-pricings ends within 100 rounds */

/* With a penalty of M a unit, value - bound >= (1 - |y| / M) * penalty paid, where |y| is the
 * largest entry of any optimal dual solution. So a gap below this share of the penalty shows M < 2
 * |y|. */
static const double PENALTY_SHARE = 0.5;

static const double ORACLE_SHARE = 0.1; /* of eps, for an inexact oracle's error */

/* A degenerate master can keep its value for some multiple of its rows in rounds. */
enum { PATIENCE_PER_ROW = 20, LEAST_PATIENCE = 1000 };

typedef struct column_generation {
    master *lp;
    /* [resources]: the weights of the best bound, those put to the oracle, and its answer. */
    double *centre, *weights, *loads;
    double level; /* the Lagrangian at the centre */
    double alpha;
    bool automatic, begun;
    bool changed;    /* the LP, since it was solved */
    int mispricings; /* since then */
    int64_t idle_rounds;
} column_generation;

static const mwu_option OPTIONS[] = {
    {"smoothing", MWU_OPTION_REAL, NULL,
     "the share of the best weights so far in those priced; 0 for none; by default it adapts", NULL,
     0, 0.99},
    {"spare_columns", MWU_OPTION_REAL, "2",
     "delete columns once there are this many idle ones for each resource", NULL, 0, INFINITY},
    {0}};

static void destroy(void *state)
{
    column_generation *self = state;
    master_destroy(self->lp);
    free(self->centre);
    free(self);
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    const int64_t resources = mwu_run_get_form(run)->resources;
    column_generation *self = *state = calloc(1, sizeof *self);
    if (self) {
        self->lp = master_create(run, mwu_options_real(options, "spare_columns"));
        self->centre = mwu_array_create(3 * resources, sizeof(double));
    }
    if (!self || !self->lp || !self->centre) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->weights = self->centre + resources;
    self->loads = self->weights + resources;
    self->level = -INFINITY;
    self->automatic = !mwu_options_given(options, "smoothing");
    self->alpha = self->automatic ? FIRST_ALPHA : mwu_options_real(options, "smoothing");
    return MWU_OK;
}

/* Asks the oracle, which gives a Lagrangian bound, and adds its improving atoms to the LP. `level`
 * gets the Lagrangian. A cost weight of 0 tests whether the weights prove infeasibility. */
static mwu_status price(mwu_run *run, column_generation *self, const double *weights,
                        double cost_weight, double *level)
{
    const mwu_form *form = mwu_run_get_form(run);
    const double accuracy = ORACLE_SHARE * mwu_run_get_standing(run)->eps;
    const mwu_reply *reply = NULL;
    mwu_status status =
        mwu_run_respond(run, weights, cost_weight, 0, form->blocks, accuracy, true, &reply);
    if (status != MWU_OK) {
        return status;
    }
    /* From the atoms and not the bound, so that a weak bound does not misplace the centre. */
    const bool by_cost = form->goal == MWU_MIN_COST;
    const double cost = mwu_reply_sum(reply, form->resources, self->loads);
    *level = by_cost ? cost : 0;
    for (int32_t i = 0; i < form->resources; i++) {
        *level += weights[i] * (self->loads[i] - (by_cost ? form->limits[i] : 0));
    }
    int64_t added = 0;
    status = master_add(self->lp, reply, self->loads, &added);
    self->changed |= added > 0;
    return status;
}

static void move_centre(column_generation *self, int32_t resources, const double *weights,
                        double level)
{
    if (level > self->level) {
        memcpy(self->centre, weights, (size_t)resources * sizeof *weights);
        self->level = level;
        self->idle_rounds = 0;
    }
}

static mwu_status solve(column_generation *self)
{
    const master_optimum *optimum = master_get_optimum(self->lp);
    const double before = optimum->value;
    const mwu_status status = master_get_obstacle(self->lp) ? MWU_OK : master_solve(self->lp);
    self->changed = false;
    self->mispricings = 0;
    if (optimum->value < before) {
        self->idle_rounds = 0;
    }
    return status;
}

/* The first columns are the cheapest atoms, or those best for equal weights, and a warm start's. */
static mwu_status begin(mwu_run *run, column_generation *self)
{
    const mwu_form *form = mwu_run_get_form(run);
    const double *start = mwu_run_get_start(run);
    double level = -INFINITY;
    for (int32_t i = 0; form->goal != MWU_MIN_COST && i < form->resources; i++) {
        self->weights[i] = form->factors[i] / (form->at_most + form->at_least);
    }
    mwu_status status = price(run, self, self->weights, 1, &level);
    move_centre(self, form->resources, self->weights, level);
    if (status == MWU_OK && start) {
        status = price(run, self, start, 1, &level);
        move_centre(self, form->resources, start, level);
    }
    self->begun = self->changed = true;
    return status;
}

/* If the Lagrangian still rises towards the LP's weights, they were smoothed too much. */
static void adapt_alpha(column_generation *self, const mwu_form *form, const double *outer)
{
    double slope = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        const double limit = form->goal == MWU_MIN_COST ? form->limits[i] : 0;
        slope += (self->loads[i] - limit) * (outer[i] - self->centre[i]);
    }
    self->alpha = slope > 0 ? fmax(self->alpha - ALPHA_STEP, 0)
                            : fmin(self->alpha + ALPHA_STEP * (1 - self->alpha), LARGEST_ALPHA);
}

/* `exhausted` gets whether the oracle has no improving atom at the LP's own weights. */
static mwu_status price_smoothed(mwu_run *run, column_generation *self, bool *exhausted)
{
    const mwu_form *form = mwu_run_get_form(run);
    const double *outer = master_get_optimum(self->lp)->weights;
    const double alpha = fmax(0, 1 - (self->mispricings + 1) * (1 - self->alpha));
    for (int32_t i = 0; i < form->resources; i++) {
        self->weights[i] = alpha * self->centre[i] + (1 - alpha) * outer[i];
    }
    double level = -INFINITY;
    const mwu_status status = price(run, self, self->weights, 1, &level);
    if (self->automatic && self->mispricings == 0) {
        adapt_alpha(self, form, outer);
    }
    move_centre(self, form->resources, self->weights, level);
    self->mispricings += !self->changed;
    *exhausted = !self->changed && alpha == 0;
    return status;
}

static mwu_status finish(mwu_run *run, void *state)
{
    column_generation *self = state;
    return master_offer(self->lp, !mwu_context_stopped(mwu_run_get_context(run)));
}

static mwu_status certify(mwu_run *run, column_generation *self, bool last)
{
    const mwu_form *form = mwu_run_get_form(run);
    const mwu_standing *standing = mwu_run_get_standing(run);
    const master_optimum *optimum = master_get_optimum(self->lp);
    const bool usable = optimum->penalty == 0 || (form->flags & MWU_APPROXIMATE) || form->columns ||
                        form->has_dense || form->has_repair;
    const double estimate = optimum->value - optimum->penalty;
    if (!last && (!usable || !mwu_run_is_due(run, estimate))) {
        return MWU_OK;
    }
    const bool closing = mwu_run_measure_gap(run, standing->dual, estimate) <= standing->eps;
    const mwu_status status = master_offer(self->lp, (last || closing) && !self->changed);
    return status == MWU_OK && form->has_tighten
               ? mwu_run_prove(run, self->centre, 1, ORACLE_SHARE * standing->eps, NULL)
               : status;
}

static mwu_status advance(mwu_run *run, column_generation *self)
{
    const mwu_standing *standing = mwu_run_get_standing(run);
    const master_optimum *optimum = master_get_optimum(self->lp);
    mwu_status status = self->changed ? solve(self) : MWU_OK;
    if (status != MWU_OK || master_get_obstacle(self->lp)) {
        return status;
    }
    status = certify(run, self, false);
    if (status != MWU_OK || standing->gap <= standing->eps) {
        return status;
    }
    bool exhausted = false;
    status = price_smoothed(run, self, &exhausted);
    if (status == MWU_OK && optimum->penalty > 0 &&
        (exhausted || optimum->value - self->level < PENALTY_SHARE * optimum->penalty)) {
        /* As the penalty grows the weights tend to those of phase one: a Farkas proof, if any. */
        double unused = 0;
        master_raise_penalty(self->lp);
        self->changed = true;
        return price(run, self, optimum->weights, 0, &unused);
    }
    if (status == MWU_OK && exhausted) {
        status = certify(run, self, true);
        const bool met =
            standing->primal < INFINITY || (mwu_run_get_form(run)->flags & MWU_APPROXIMATE);
        mwu_run_end(run, met ? "the oracle has no improving column, and its bound comes no closer"
                             : "the master LP is optimal, but rounding makes it break a limit");
    }
    return status;
}

static mwu_status step(mwu_run *run, void *state)
{
    column_generation *self = state;
    const int64_t rows = mwu_run_get_form(run)->resources;
    const mwu_status status = self->begun ? advance(run, self) : begin(run, self);
    if (master_get_obstacle(self->lp)) {
        mwu_run_end(run, master_get_obstacle(self->lp));
    } else if (++self->idle_rounds > LEAST_PATIENCE + PATIENCE_PER_ROW * rows) {
        mwu_run_end(run, "new columns no longer improve the master LP or the bound");
    }
    return status;
}

MWU_METHOD = {
    .abi_version = MWU_ABI_VERSION,
    .name = "column-generation",
    .summary = "Dantzig-Wolfe over Clp, with Wentges smoothing",
    .options = OPTIONS,
    .create = create,
    .step = step,
    .finish = finish,
    .destroy = destroy,
};
