/* Which games are played, and for how long. With search=aggregate there is one. With search=bisect
 * each asks whether some solution has the guessed value: "no" is a dual bound above the guess, so
 * it comes with the weights that prove it, and "yes" is an average that nearly does. */
#include "methods/arora_hazan_kale/loop.h"

#include <math.h>
#include <string.h>

/* An adaptive game takes an average for feasible at this share of the tolerance. Repairs usually
 * give a yes before that; it decides the games of problems that have none. */
static const double NEARLY_FEASIBLE = 0.125;

/* A first bound from equal weights, and for a bisection a first solution. */
static mwu_status probe(ahk *self)
{
    const mwu_form *form = self->form;
    const double accuracy = ahk_get_accuracy(self);
    const mwu_reply *reply = NULL;
    for (int32_t k = 0; k < self->limit_expert_count; k++) {
        self->weights[self->limit_experts[k].resource] +=
            self->limit_experts[k].factor / self->limit_expert_count;
    }
    mwu_status status =
        form->goal == MWU_MIN_COST
            ? mwu_run_aggregate(self->run, self->weights, accuracy, true, &reply)
            : mwu_run_respond(self->run, self->weights, 0, 0, form->blocks, accuracy, true, &reply);
    if (status != MWU_OK || !self->bisects) {
        return status;
    }
    self->guess = mwu_reply_sum(reply, form->resources, self->loads);
    status = mwu_mix_add_reply(self->answers, reply, 1);
    return status == MWU_OK ? mwu_run_offer(self->run, self->answers, 1, NULL) : status;
}

static void choose_guess(ahk *self)
{
    const double floor = isfinite(self->standing->dual) ? self->standing->dual : self->guess;
    if (isfinite(self->ceiling) &&
        (self->ceiling <= floor ||
         self->ceiling - floor <= self->tolerance / 2 * fmax(fabs(floor), self->unit))) {
        /* The bracket has closed and the gap has not, so the yeses were too lax. */
        self->ceiling = INFINITY;
        self->tolerance /= 2;
        self->reach = 0;
    }
    const double top = fmin(self->ceiling, self->standing->primal);
    self->reach = fmax(2 * self->reach, floor != 0 ? fabs(floor) : 1);
    self->guess = isfinite(top) ? (floor + top) / 2 : floor + self->reach;
    self->enough = isfinite(top) ? (self->guess + top) / 2 : INFINITY;
    self->unit = fmax(fabs(self->guess), self->guess - floor);
    self->unit = self->unit > 0 ? self->unit : 1;
}

/* Takes in an expert whose violation is a quantity from `low` to `high`, less `level`. */
static void widen(ahk_terms *terms, double low, double high, double level)
{
    const double below = fabs(low - level);
    const double above = fabs(high - level);
    terms->width = fmax(fmax(terms->width, fmax(below, above)), fmax(fabs(low), fabs(high)));
    terms->narrow = fmax(terms->narrow, fmin(below, above));
}

static mwu_status measure_width(const ahk *self, ahk_terms *terms)
{
    const mwu_form *form = self->form;
    const bool signed_loads = form->flags & MWU_SIGNED_LOADS;
    const bool ratio = form->goal != MWU_MIN_COST;
    const double *widths = NULL;
    double cost = 0;
    const mwu_status status = mwu_run_get_widths(self->run, &widths, &cost);
    for (int32_t k = 0; status == MWU_OK && k < self->limit_expert_count; k++) {
        const limit_expert *expert = &self->limit_experts[k];
        const double most = expert->factor * widths[expert->resource];
        widen(terms, signed_loads ? -most : 0, most, ratio ? self->guess : expert->level);
    }
    if (self->expert_count > self->limit_expert_count) {
        widen(terms, -cost / self->unit, cost / self->unit, self->guess / self->unit);
    }
    if (ratio && !self->bisects) {
        /* Then a loss is the difference of two ratios. */
        terms->width *= signed_loads ? 2 : 1;
        terms->narrow = terms->width;
    }
    terms->width = terms->width > 0 ? terms->width : 1;
    return status;
}

/* What the error of a published schedule is relative to. */
static double find_scale(const ahk *self, double width)
{
    if (self->form->goal == MWU_MIN_COST) {
        return 1;
    }
    const double value = self->bisects ? self->unit : fabs(self->standing->dual);
    const bool sized = !(self->form->flags & MWU_SIGNED_LOADS) && value > 0 && isfinite(value);
    return sized ? value : width;
}

/* Sets the width and the rounds of the next game, and gives its eta. */
static mwu_status plan(ahk *self, double *eta)
{
    mwu_context *context = mwu_run_get_context(self->run);
    ahk_terms terms = {.entropy = log(fmax(self->expert_count, 2)),
                       .blocks = self->oracle_side ? self->form->blocks : 0};
    *eta = isnan(self->given_eta) ? MWU_ETA_ADAPTIVE : self->given_eta;
    self->rounds = INFINITY;
    if (!isnan(self->given_width)) {
        terms.width = terms.narrow = self->given_width;
    } else if (self->theory || !isnan(self->given_eta)) {
        const mwu_status status = measure_width(self, &terms);
        if (status != MWU_OK) {
            return status;
        }
    } else {
        terms.width = INFINITY;
    }
    self->width = terms.width;
    if (self->theory) {
        terms.error = self->tolerance * find_scale(self, terms.width);
        const ahk_schedule schedule = self->style->schedule(&terms);
        *eta = isnan(self->given_eta) ? schedule.eta : self->given_eta;
        self->rounds = fmax(1, ceil(schedule.rounds));
        mwu_log(context, MWU_LOG_INFO, "schedule=theory: %.15g rounds%s at eta %.3g and width %.3g",
                self->rounds, self->bisects ? " for this guess," : "", *eta, self->width);
        mwu_report(context, "theory_rounds", self->rounds);
    }
    return MWU_OK;
}

/* Picks the next guess, if there is to be one, and sets up a fresh game. */
static mwu_status begin_game(ahk *self)
{
    mwu_context *context = mwu_run_get_context(self->run);
    const mwu_form *form = self->form;
    const bool needs_bound = self->bisects || (self->theory && form->goal != MWU_MIN_COST);
    mwu_status status = self->games == 0 && needs_bound ? probe(self) : MWU_OK;
    if (status == MWU_OK && self->games == 0) {
        status = mwu_run_prove_start(self->run, NULL);
    }
    self->games++;
    if (self->bisects) {
        choose_guess(self);
        mwu_report(context, "guesses", (double)self->games);
    }
    memset(self->weight_sums, 0, (size_t)form->resources * sizeof *self->weight_sums);
    self->cost_weight_sum = self->played = self->tail_played = 0;
    double eta = 0;
    status = status == MWU_OK ? mwu_mix_scale(self->answers, 0, form->blocks, 0) : status;
    if (status == MWU_OK && self->tail) {
        status = mwu_mix_scale(self->tail, 0, form->blocks, 0);
    }
    status = status == MWU_OK ? plan(self, &eta) : status;
    if (status != MWU_OK) {
        return status;
    }
    return mwu_experts_create(context, self->style->rule, self->expert_count, eta, self->width,
                              &self->experts);
}

/* If there is no solution every guess gets a no, until the weights behind one, the last or their
 * sum, rule out every cost. */
static mwu_status test_feasibility(const ahk *self)
{
    const double *const tries[] = {self->weights, self->weight_sums};
    const mwu_reply *reply = NULL;
    mwu_status status = MWU_OK;
    for (size_t k = 0; status == MWU_OK && k < sizeof tries / sizeof *tries; k++) {
        status = mwu_run_respond(self->run, tries[k], 0, 0, self->form->blocks,
                                 ahk_get_accuracy(self), true, &reply);
    }
    return status;
}

/* Ends the game if it has been decided. */
static mwu_status review_game(ahk *self)
{
    mwu_context *context = mwu_run_get_context(self->run);
    const mwu_standing *standing = self->standing;
    const double violation = -mwu_experts_get_tally(self->experts)->best_loss / self->played;
    const bool nearly_feasible = self->bisects && !self->theory &&
                                 self->form->goal == MWU_MIN_COST &&
                                 violation <= NEARLY_FEASIBLE * self->tolerance;
    const bool no = self->bisects && standing->dual >= self->guess;
    const bool yes = self->played >= self->rounds || nearly_feasible ||
                     (self->bisects && standing->primal < self->enough);
    if (!yes && !no) {
        return MWU_OK;
    }
    if (self->bisects) {
        mwu_log(context, MWU_LOG_DEBUG, "guess %lld: %s, after %.0f rounds", (long long)self->games,
                no ? "no" : "yes", self->played);
    } else {
        mwu_report(context, "average_violation", violation);
        mwu_run_end(self->run, "the published rounds were played");
    }
    if (!no && (nearly_feasible || self->theory)) {
        self->ceiling = self->guess;
    }
    mwu_experts_destroy(self->experts);
    self->experts = NULL;
    const mwu_status status = ahk_finish(self->run, self);
    if (status != MWU_OK || !no) {
        return status == MWU_OK ? ahk_prove(self) : status;
    }
    return isinf(standing->primal) ? test_feasibility(self) : MWU_OK;
}

mwu_status ahk_step(mwu_run *run, void *state)
{
    ahk *self = state;
    mwu_status status = self->experts ? MWU_OK : begin_game(self);
    status = status == MWU_OK ? ahk_play_round(self) : status;
    if (status == MWU_OK && mwu_run_is_due(run, NAN)) {
        /* Without a solution the solve cannot end, so a published schedule runs its course. */
        status = self->theory ? MWU_OK : ahk_finish(run, self);
        status = status == MWU_OK ? ahk_prove(self) : status;
    }
    return status == MWU_OK ? review_game(self) : status;
}
